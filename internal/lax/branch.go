package lax

import (
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file has the lax rules for a value in which a path is to branch.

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
