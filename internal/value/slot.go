package value

import (
	"reflect"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
)

// This file says what an edit needs of a container, and writers.go gives that for each kind.
// Only a program that edits links those methods.

// A Slot is where a container keeps one child, or would.
type Slot struct {
	Kind SlotKind

	// Value is the child. If that is Absent it is a zero value, and for a Field it is not set.
	// It is also the zero Value for the nil in a map of interfaces.
	Value reflect.Value
	JSON  rawjson.Value // in place of Value, for a Part

	Key   reflect.Value // of an entry, or the name of what is new or was listed; it may not be set
	Index int           // of an element or a part, or NoIndex

	// Fields leads on to the child: from the container for a Field, and else from the Value.
	Fields []int

	Absent bool
	Listed bool // the step was taken as a position in a list
	Again  bool // the step is for what the slot holds: an inline map, or the Value of a pair
}

// A SlotKind says how a child is changed.
type SlotKind uint8

// The kinds of slot.
const (
	Field   SlotKind = iota // of a struct
	Element                 // of a slice or an array
	Entry                   // of a Go map
	Part                    // of JSON text
	Given                   // by a method, and so a copy that cannot be stored
)

// A Read is the outcome of going to one child.
type Read struct {
	At    *Location
	Child Node
	Code  status.Code
	Tried keys.Tried // the Resolver's, just after the read
}

// A writer is a container that tells an edit where its children are. In any other, they are Given.
type writer interface {
	// locate is Resolver.Locate for the container n. It is given an empty slot.
	locate(r *Resolver, n Node, read *Read, s *Slot) status.Code
}

// Locate sets s to the slot that a read has come to in n, which is of type t.
// On a failure, the slot is Absent if there is no such child and none can be made.
//
// The code is Unsure if the read cannot have been of n, and has to be made there.
func (r *Resolver) Locate(n Node, t *Type, read *Read, s *Slot) status.Code {
	*s = Slot{Index: NoIndex}
	listing := read.At.Children
	switch {
	case t.container == nil:
		return status.Mismatch
	case read.Code.Final():
		return read.Code
	case listing != nil && listing.typ != t && listing.parent.GoType() != n.GoType():
		return status.Unsure
	}
	w, ok := t.container.(writer)
	if !ok {
		return s.setGiven(read)
	}
	return w.locate(r, n, read, s)
}

// key returns the key of a child that was listed, or else the name that was looked for.
// It is the zero Value for any other step, and for the key nil.
func (read *Read) key() reflect.Value {
	at := read.At
	switch {
	case at.Children != nil:
		return reflect.ValueOf(at.Children.KeyValue(at.Index))
	case at.Key.IsName:
		return reflect.ValueOf(&at.Key.Name).Elem() // To box the name would allocate.
	}
	return reflect.Value{}
}

// setGiven makes s the slot of a child that cannot be replaced.
func (s *Slot) setGiven(read *Read) status.Code {
	if read.Code.Absent() {
		s.Absent = true
		return status.ReadOnly
	}
	if read.Code != status.OK {
		return read.Code
	}

	at := read.At
	s.Kind = Given
	s.Value = read.Child.Reflect()
	switch {
	case at.Index != NoIndex && (at.Children == nil || at.Children.Kind == List):
		s.Index = at.Index
		s.Listed = true
	case at.Children != nil || at.ByName:
		s.Key = read.key()
	case at.Key.Borrowed:
		s.Key = reflect.ValueOf(at.Key) // It is equal to no other step.
	case at.Key.Type != nil:
		s.Key = reflect.ValueOf(at.Key.Step())
	default:
		s.Key = reflect.ValueOf(at.Key.Integer())
	}
	return status.OK
}
