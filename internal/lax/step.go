// Package lax holds the rules that a lax read tries after the strict ones have failed: for steps,
// and for the value found.
//
// Packages value and convert call it through interfaces, so that a program that makes no lax root
// need not link it. They keep the few rules that need their insides, such as which bytes are text.
//
// Start in step.go, at [Rules.Child], and go on to [Rules.Set] in value.go. A name is near another
// if the two differ only in case, or in white space at their ends.
package lax

import (
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// Rules implements [value.LaxRules] and [convert.LaxRules].
type Rules struct{}

// A step is one in which the strict rules have failed.
type step struct {
	resolver *value.Resolver
	key      *keys.Key
	at       *value.Location
	strict   status.Code // how they failed

	// The value that it was taken in.
	node value.Node
	typ  *value.Type
	kind value.Kind
}

// Child tries in turn: a field in another letter case, the same step in what n wraps or holds
// as JSON, n as a list of one, and a key in another letter case.
func (Rules) Child(r *value.Resolver, n value.Node, k *keys.Key, at *value.Location, strict status.Code) (value.Node, status.Code) {
	if strict == status.Nil || strict == status.NoIndex || strict == status.Sealed || strict.Final() {
		return n, strict
	}
	n, t, code := r.Indirect(n)
	if code != status.OK {
		return n, code
	}
	if n.Omitted() {
		return n, status.Omitted
	}
	s := step{resolver: r, key: k, at: at, strict: strict, node: n, typ: t, kind: t.Kind(n, k.Mode)}
	asksForOne := s.asksForOnlyElement()

	// The names of a wrapper come before those of what it wraps.
	namesFirst := k.IsName && s.isPlainStruct()
	if namesFirst && !asksForOne {
		child, code := s.nearName()
		if code != status.NoKey {
			return child, code
		}
	}

	if s.mayGoInside() {
		inner, code := inside(r, n, t, k.Mode)
		switch {
		case code == status.OK:
			child, code, isFinal := s.takeIn(inner, asksForOne)
			if isFinal {
				return child, code
			}
		case code.Final() || code == status.Nil && !asksForOne:
			return n, code
		case code == status.BrokenArray && k.IsIndex:
			return n, code
		case t.IsBytes && s.kind == value.Leaf:
			asksForOne = false // Bytes in brackets are JSON, or are refused.
		}
	}

	if asksForOne {
		at.Index = 0
		at.IsParent = true
		at.ByName = false
		return n, status.OK
	}
	if k.IsName && !namesFirst {
		child, code := s.nearName()
		if code != status.NoKey {
			return child, code
		}
	}
	return n, strict
}

// isPlainStruct reports whether the value is a struct that has no marshaler.
func (s *step) isPlainStruct() bool {
	return s.kind == value.Struct && !s.typ.Codec.Marshals()
}

// asksForOnlyElement reports whether the step is the index 0 or -1, in a value that may be
// taken for a list of one.
func (s *step) asksForOnlyElement() bool {
	k := s.key
	if !k.IsIndex || k.Mode.Has(keys.Descent) || s.at.Unwraps > 0 || s.kind == value.List {
		return false
	}
	// In a map, an index or a token that finds nothing was meant as a key.
	if s.strict == status.NoKey || k.IsName && hasNames(s.typ, s.kind) {
		return false
	}
	_, code := k.Position(1)
	return code == status.OK
}

// hasNames reports whether a value of type t and that kind could answer a name.
func hasNames(t *value.Type, kind value.Kind) bool {
	if kind == value.Struct {
		return len(t.Fields().Children) > 0
	}
	return kind == value.Map || kind == value.Unlisted
}

// mayGoInside reports whether the step may be taken in what the value wraps. A descent comes
// to that by itself, and a map that tells its keys has shown all that it has.
func (s *step) mayGoInside() bool {
	if s.key.Mode.Has(keys.Descent) || s.at.Unwraps >= value.MaxUnwraps {
		return false
	}
	return s.strict != status.NoKey || s.kind == value.Unlisted
}

// takeIn takes the step in inner, which the value wraps. It reports whether the result
// is final, or whether the other rules are still to be tried.
func (s *step) takeIn(inner value.Node, asksForOne bool) (child value.Node, code status.Code, isFinal bool) {
	byName := s.at.ByName
	s.at.Unwraps++
	child, code = s.resolver.Step(inner, s.key, s.at)

	isNoBetter := code == status.Mismatch || code == status.NoKey && s.strict == status.NoKey
	wrapsList := code == status.OK || code == status.NoIndex || code == status.BrokenArray || code.Final()
	if isNoBetter || asksForOne && s.isPlainStruct() && !wrapsList {
		s.at.Unwraps--
		s.at.ByName = byName
		return value.Node{}, code, false
	}
	return child, code, true
}

// nearName returns the child whose name is nearest to that of the step. If there is none,
// the code is NoKey.
func (s *step) nearName() (value.Node, status.Code) {
	child, code := findNear(s.resolver, s.node, s.typ, s.key)
	if code != status.NoKey {
		s.at.ByName = true
	}
	if code != status.OK {
		return s.node, code
	}
	return child, status.OK
}

// inside returns the JSON object or array that the text n holds, or else what n unwraps to.
func inside(r *value.Resolver, n value.Node, t *value.Type, mode keys.Mode) (value.Node, status.Code) {
	if !t.Codec.Marshals() {
		embedded, code := r.Embedded(n, t)
		if code != status.Mismatch {
			return embedded, code
		}
	}
	return r.Unwrap(n, t, value.ForLax, mode)
}

// The rest is for a value in which a path is to branch.

// Indirect returns n if it has children to branch in, and else the first thing inside it that has.
func (Rules) Indirect(r *value.Resolver, n value.Node) (value.Node, *value.Type, status.Code) {
	n, t, code := r.Indirect(n)
	if code != status.OK {
		return n, t, code
	}
	hasChildren := func(t *value.Type, kind value.Kind) bool {
		return kind == value.List || kind != value.Unlisted && hasNames(t, kind)
	}
	inner, innerType, code := unwrapUntil(r, n, t, hasChildren)
	if code == status.Mismatch || code == status.BrokenArray {
		return n, t, status.OK
	}
	return inner, innerType, code
}

// IndirectList returns n if it is a list, or else the first list inside it, or else a list of n alone.
func (Rules) IndirectList(r *value.Resolver, n value.Node) (value.Node, *value.Type, status.Code) {
	n, t, code := r.Indirect(n)
	if code != status.OK {
		return n, t, code
	}
	isList := func(_ *value.Type, kind value.Kind) bool {
		return kind == value.List
	}
	inner, innerType, code := unwrapUntil(r, n, t, isList)
	if code != status.Mismatch {
		return inner, innerType, code
	}
	if t.IsBytes && innerType == t {
		return n, t, status.OK // Bytes in brackets are JSON, or are refused.
	}
	n, t = value.Single(n)
	return n, t, status.OK
}

// unwrapUntil goes inside n until it comes to a value that suits. If there is none, the code
// is Mismatch, and the value is the innermost that it has come to.
func unwrapUntil(r *value.Resolver, n value.Node, t *value.Type, suits func(*value.Type, value.Kind) bool) (value.Node, *value.Type, status.Code) {
	for range value.MaxUnwraps {
		if suits(t, t.Kind(n, keys.Wild)) {
			return n, t, status.OK
		}
		if n.Omitted() {
			return n, t, status.Omitted
		}
		var innerType *value.Type
		inner, code := inside(r, n, t, 0)
		if code == status.OK {
			inner, innerType, code = r.Indirect(inner)
		}
		if code.Final() || code == status.Nil && t.Codec.Marshals() {
			return inner, innerType, code
		}
		if code == status.BrokenArray {
			return n, t, code
		}
		if code != status.OK {
			break
		}
		n, t = inner, innerType
	}
	return n, t, status.Mismatch
}
