package value

import (
	"errors"
	"reflect"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/reuse"
	"github.com/safe/safe/internal/status"
)

// This file takes one step: from a value, through its pointers, to one child.

// A Resolver finds the children of values, and holds the state of one call.
// It can be used again after Reset, and then seldom allocates.
type Resolver struct {
	Meter limit.Meter

	// Rules is set if the root is lax. They apply only while Lax is set too: a lax read
	// first tries the strict rules, and a filter is always strict.
	Rules LaxRules
	Lax   bool

	// Branched is set once the path has branched, so that nobody named the values it meets.
	Branched bool

	// HoldsChildren is set if a child that a method gives may be held while others are called,
	// as a filter does; see AsGiven.
	HoldsChildren bool

	// Repeats is set once some container is found to have been listed before.
	Repeats bool

	// Dry is set for a read that only looks for a hint. It calls no method of the data, and
	// looks through nothing large. Skipped is the last type whose marshaler it did not call.
	Dry     bool
	Skipped *Type

	// JSONError has the details for the latest BadJSON or HugeJSON.
	JSONError *rawjson.Error

	// Tried is set by an edit, which needs the key that a step has come to in a Go map.
	Tried *keys.Tried

	documents  map[limit.ID]document
	marshalled map[limit.ID]marshalled
	texts      map[string]string // see intern
	lastEarned *rawjson.Doc      // see earnDocument
	rootText   plainText         // see AsText

	calls  int                   // of the methods of containers
	copies map[limit.ID]textCopy // see copyOf

	// The listings are a stack, of which the first open are in use, and the first used have been.
	listings   []*Children
	open, used int
}

// Reset drops all that r knows of the data, and readies it for another call.
func (r *Resolver) Reset() {
	for _, children := range r.listings[:r.used] {
		children.forget()
	}
	r.releaseDocuments()
	listings, documents := r.listings, r.documents
	*r = Resolver{}
	r.documents = documents
	if reuse.IsFew(len(listings)) {
		r.listings = listings
	}
}

// Caller returns r as package methods needs it.
func (r *Resolver) Caller(mode keys.Mode) methods.Caller {
	return methods.Caller{Meter: &r.Meter, Access: mode.Access(), Branched: r.Branched, Dry: r.Dry}
}

// Indirect follows n through pointers, interfaces and holders, and returns the value at the
// end and its type. Wherever a function takes a Node and a Type, they are such a result.
//
// On a failure it returns the value at which it stopped, such as a nil pointer.
func (r *Resolver) Indirect(n Node) (Node, *Type, status.Code) {
	switch n.x.(type) {
	case map[string]any:
		return n, &objectType, status.OK
	case []any:
		return n, &arrayType, status.OK
	case string:
		return n, &stringType, status.OK
	case float64:
		return n, &floatType, status.OK
	case *rawjson.Doc:
		return withJSONType(n)
	}

	// A Lax can hold a pointer to itself.
	for range limit.MaxDepth {
		var code status.Code
		n, code = r.Deref(n, nil)
		if code != status.OK {
			return n, nil, code
		}
		t := TypeOf(n.GoType())
		switch {
		case t.IsBytes:
			return r.indirectBytes(n, t)
		case t.Holder == NoHolder:
			return n, t, status.OK
		case t.Holder.IsJSON():
			return r.indirectJSON(n)
		}
		n = Of(n.Reflect().Field(0).Interface())
	}
	return n, nil, status.TooDeep
}

// AsScalar is Indirect for a fast path. It goes through at most one pointer, and the
// code is Unsure if that gives no scalar.
func (n Node) AsScalar() (Node, Scalar, status.Code) {
	switch n.x.(type) {
	case string:
		return n, Text, status.OK
	case float64:
		return n, Float64, status.OK
	case *rawjson.Doc:
		n, t, code := withJSONType(n)
		if code != status.OK {
			return n, NoScalar, code
		}
		return scalarOrUnsure(n, t)
	}
	v := n.Reflect()
	if v.Kind() == reflect.Pointer {
		v = v.Elem()
		n = n.pointee(v)
	}
	if !v.IsValid() {
		return n, NoScalar, status.Nil
	}
	return scalarOrUnsure(n, TypeOf(v.Type()))
}

func scalarOrUnsure(n Node, t *Type) (Node, Scalar, status.Code) {
	if t.Scalar == NoScalar {
		return n, NoScalar, status.Unsure
	}
	return n, t.Scalar, status.OK
}

// freePointers is the length up to which a chain of pointers is part of the element that holds it.
const freePointers = 8

// Deref follows n through pointers and interfaces. If want is not nil, it stops at the first
// value that [Node.Is] one.
func (r *Resolver) Deref(n Node, want reflect.Type) (Node, status.Code) {
	if n.form == inJSON || n.isVariable() {
		return n, status.OK
	}
	for depth := 0; ; depth++ {
		v := n.Reflect()
		switch {
		case !v.IsValid():
			return n, status.Nil
		case v.Kind() != reflect.Pointer:
			return n, status.OK
		case v.IsNil():
			return n, status.Nil
		case want != nil && n.Is(want):
			return n, status.OK
		case depth == limit.MaxDepth:
			return n, status.TooDeep
		}
		if depth >= freePointers {
			r.Meter.Spend(1)
		}
		n = n.pointee(v.Elem())
	}
}

// pointee is OfReflect for target, to which n points. It saves taking the address again.
func (n Node) pointee(target reflect.Value) Node {
	if n.Sealed() || target.Kind() == reflect.Interface || target.Kind() == reflect.Pointer {
		return OfReflect(target)
	}
	return Node{x: n.x, form: variable}
}

// Is reports whether n is of the Go type want, or implements it.
func (n Node) Is(want reflect.Type) bool {
	t := n.GoType()
	if t == nil {
		return false
	}
	return t == want || want.Kind() == reflect.Interface && t.Implements(want)
}

// A container is a kind of value that holds others. Each method is given a value that
// Indirect has returned.
type container interface {
	kind(n Node, mode keys.Mode) Kind

	// byName returns the child that has the name of k, and byIndex the one at its index.
	// The code is Mismatch if this kind of container has no names, or no indexes.
	byName(r *Resolver, n Node, k *keys.Key, at *Location) (Node, status.Code)
	byIndex(r *Resolver, n Node, k *keys.Key, at *Location) (Node, status.Code)

	// list fills in c, whose parent is the container.
	list(r *Resolver, c *Children) status.Code
}

// withTable is a container that may have keys of any type.
type withTable interface {
	// table returns n as a map. The code is Mismatch if k is not to be taken for a key.
	table(r *Resolver, n Node, k *keys.Key) (keys.Table, status.Code)
}

// Child returns the child of n that k selects, and sets at to its location.
//
// On a failure it returns the value that has no such child. That is n after Indirect, or
// else what n wraps.
func (r *Resolver) Child(n Node, k *keys.Key, at *Location) (Node, status.Code) {
	at.start(n, k)
	if k.Type != nil {
		return r.childAsWritten(n, k, nil, at)
	}

	// This is what Step would do for the commonest step of all, in a quarter of the time.
	if object, ok := n.x.(map[string]any); ok && k.IsName && len(k.Name) <= limit.ShortText {
		child, ok := object[k.Name]
		at.ByName = true
		if ok {
			r.countStep(n, &objectType)
			return Of(child), status.OK
		}
		if !r.Lax {
			return n, status.NoKey
		}
	}
	return r.Step(n, k, at)
}

// ChildByLent is Child for a key that may be Borrowed. If it is, lent is its step, which
// does not escape.
func (r *Resolver) ChildByLent(n Node, k *keys.Key, lent any, at *Location) (Node, status.Code) {
	if !k.Borrowed {
		return r.Child(n, k, at)
	}
	at.start(n, k)
	return r.childAsWritten(n, k, lent, at)
}

// childAsWritten is Child for a step that is no plain string or int, which a map may have as
// a key just as it is written.
func (r *Resolver) childAsWritten(n Node, k *keys.Key, lent any, at *Location) (Node, status.Code) {
	child, asWritten := r.asWritten(n, k, lent)
	if asWritten != status.NoKey && asWritten != status.Mismatch {
		return child, asWritten
	}
	child, code := r.Step(child, k, at)
	if asWritten == status.NoKey && code.Class() == status.WrongType {
		return child, status.NoKey
	}
	return child, code
}

// asWritten looks for the step of k itself among the keys of n.
func (r *Resolver) asWritten(n Node, k *keys.Key, lent any) (Node, status.Code) {
	n, t, code := r.Indirect(n)
	if code != status.OK {
		return n, code
	}
	keyed, ok := t.container.(withTable)
	if !ok {
		return n, status.Mismatch
	}
	table, code := keyed.table(r, n, k)
	if code != status.OK {
		return n, code
	}
	child, code := table.AsWritten(k, lent)
	if code != status.OK {
		return n, code
	}
	r.countStep(n, t)
	if table.Getter.Exists() {
		return r.returned(OfReflect(child)), status.OK
	}
	return OfReflect(child), status.OK
}

// Step is the part of Child that goes by the name or the index of k. It tries n itself,
// then the Value of a pair, and then the lax rules. Those call it again for what n wraps.
func (r *Resolver) Step(n Node, k *keys.Key, at *Location) (Node, status.Code) {
	n, code := r.ownChild(n, k, at)
	if code == status.OK {
		return n, status.OK
	}
	if (code == status.NoField || code == status.Mismatch) && !k.Mode.Has(keys.Descent|keys.Bare) {
		inner, ok := n.PairValue()
		if ok {
			return r.stepInPair(n, inner, k, at, code)
		}
	}
	if r.Lax {
		return r.Rules.Child(r, n, k, at, code)
	}
	return n, code
}

// ownChild asks the container n, and nothing else.
func (r *Resolver) ownChild(n Node, k *keys.Key, at *Location) (Node, status.Code) {
	if len(k.Name) > limit.ShortText && r.Branched {
		r.Meter.Spend(limit.TextCost(len(k.Name)))
	}
	n, t, code := r.Indirect(n)
	if code != status.OK {
		at.ByName = false
		return n, code
	}
	if t.container == nil {
		at.ByName = k.IsName
		return n, status.Mismatch
	}

	child, code := r.byNameOrIndex(t.container, n, k, at)
	if code != status.OK {
		return n, code
	}
	r.countStep(n, t)
	return child, status.OK
}

// byNameOrIndex takes k as whichever it is. A token is a name if that finds something,
// and else the integer that it spells.
func (r *Resolver) byNameOrIndex(c container, n Node, k *keys.Key, at *Location) (Node, status.Code) {
	asName := status.Mismatch
	if k.IsName {
		var child Node
		child, asName = c.byName(r, n, k, at)
		if asName == status.OK {
			at.ByName = true
			return child, status.OK
		}
	}
	if !k.IsIndex {
		at.ByName = k.IsName
		return Node{}, asName
	}

	child, asIndex := c.byIndex(r, n, k, at)
	// If neither finds anything, the failure is that of the one that suits the container.
	if asIndex == status.Mismatch || asIndex != status.OK && asName == status.NoKey {
		at.ByName = k.IsName
		return Node{}, asName
	}
	at.ByName = false
	return child, asIndex
}

// A Lax marks its Root as loose about types.
type Lax struct {
	Root  any
	Rules LaxRules
}

// MarshalJSON fails, since the fields of a Lax would otherwise be written in place of its root.
func (Lax) MarshalJSON() ([]byte, error) {
	return nil, errors.New("safe: a result of Lax cannot be marshalled")
}

// LaxRules is what package lax adds to a Resolver. A lax root brings the rules with it,
// so that only a program that makes one links them.
type LaxRules interface {
	// Child is Resolver.Step for n, in which the strict rules have failed with that code.
	Child(r *Resolver, n Node, k *keys.Key, at *Location, strict status.Code) (Node, status.Code)

	// Indirect is Resolver.Indirect where a path is to branch in n.
	Indirect(r *Resolver, n Node) (Node, *Type, status.Code)

	// IndirectList is Indirect for a branch that suits only a list.
	IndirectList(r *Resolver, n Node) (Node, *Type, status.Code)
}

// A Location says where a child is: in which container, and under what key, field or index.
type Location struct {
	// Parent is the container, as it was before Indirect.
	Parent Node

	// Either a Key has selected the child, or it is one of all the Children.
	Key      *keys.Key
	Children *Children

	// Index is the position of the child among the Children or, for a Key, in a list,
	// counted from the start. It is NoIndex if the Key was not taken as a position.
	Index int

	ByName  bool  // the Key was taken as a name
	Unwraps uint8 // the number of wrappers that the lax rules went through

	// IsParent is set if the lax rules took the parent for a list of one, and so for its own child.
	IsParent bool

	isLateField bool // the Key names a field that comes after the methods of its struct
}

// NoIndex is the Index of a child that was found by its key.
const NoIndex = -1

// start makes at the location of a step that is about to be taken.
//
// It sets the fields one by one, as a composite literal would be built and then copied.
func (at *Location) start(parent Node, k *keys.Key) {
	at.Parent = parent
	at.Key = k
	at.Children = nil
	at.Index = NoIndex
	at.ByName, at.IsParent, at.isLateField = false, false, false
	at.Unwraps = 0
}

// SetMember makes at the location of the member of parent that has the name of k.
func (at *Location) SetMember(parent Node, k *keys.Key) {
	at.start(parent, k)
	at.ByName = true
}

// element sets at to the element that k selects among n, and returns its position.
func (at *Location) element(k *keys.Key, n int) (int, status.Code) {
	i, code := k.Position(n)
	if code == status.OK {
		at.Index = i
	}
	return i, code
}

// A speller is a container whose names mean one thing in text, and another in Go.
type speller interface {
	// spell returns the step, as written in Go, that selects what the name of k does.
	spell(k *keys.Key) any
}

// StepTo returns the step, as written in Go, that leads from the parent to the child at.
// It reports false if the child needs none; see [Single].
func (r *Resolver) StepTo(at *Location) (step any, ok bool) {
	switch {
	case at.Children != nil:
		return at.Children.stepTo(at.Index)
	case at.ByName && !at.Key.Mode.Has(keys.Trusted):
		return r.spell(at.Parent, at.Key), true
	case at.IsParent && at.Parent.form == barePair:
		return 0, r.isOwnFirstElement(at.Parent)
	case at.Index != NoIndex:
		return at.Index, true
	case at.Key.Mode.Has(keys.Trusted):
		return at.Key.Step(), true
	}
	return at.Key.Integer(), true
}

// ContainerFor is Indirect for a value in which a name is looked for. A pair that has no such
// field passes the name on to its Value.
func (r *Resolver) ContainerFor(n Node, name string) (Node, *Type, status.Code) {
	n, t, code := r.Indirect(n)
	if code != status.OK || !t.IsPair || t.HasField(name) {
		return n, t, code
	}
	inner, ok := n.PairValue()
	if !ok {
		return n, t, code
	}
	return r.Indirect(inner)
}

// spell returns the step that selects in n what the name of k has.
func (r *Resolver) spell(n Node, k *keys.Key) any {
	_, t, code := r.ContainerFor(n, k.Name)
	if code != status.OK {
		return k.Name // The read has run out of work.
	}
	return t.spell(k)
}

func (t *Type) spell(k *keys.Key) any {
	if t.record != nil {
		return t.record.spell(k)
	}
	if s, ok := t.container.(speller); ok {
		return s.spell(k)
	}
	return k.Name
}
