package value

import (
	"reflect"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/status"
)

// This file says what an edit needs of a container, and store.go gives that for each kind.
// Only a program that edits links those methods.

// A writer is a container that an edit can go into. Each method is given it in a variable
// that can be set, though perhaps only a copy.
type writer interface {
	// slot returns the place of the child that a read has looked for.
	slot(p *Plan, variable reflect.Value, read probe) (Slot, status.Code)

	// store plans the actions of the slots, and reports whether that sets the variable itself.
	store(p *Plan, variable reflect.Value, slots []Slot) (changed bool, code status.Code)
}

// A probe is the outcome of a read of one step.
type probe struct {
	resolver *Resolver
	child    Node
	code     status.Code
	at       *Location
	tried    keys.Tried
}

// A Slot is where a container keeps one child, or would.
type Slot struct {
	Variable reflect.Value // the child, a copy of it, or a zero value
	ID       any           // equal for the same child of one container
	Absent   bool
	Listed   bool // it is an element, taken by its index
	Again    bool // the step is to be taken again, in the Variable
	Action   Action

	key   reflect.Value // of a map; the whole of a new pair
	index int           // of a list
	links []link        // the nil pointers on the way to a field
}

// A link is a nil embedded pointer, and the struct that it is to point to.
type link struct {
	pointer, made reflect.Value
}

// An Action is what an edit does to a Slot.
type Action uint8

// The actions.
const (
	Keep   Action = iota
	Change        // its Variable is set
	Remove
)

// Locate returns the slot for k in the container of type t that is in variable. If k is
// Borrowed, lent is its step. On a failure, the slot is Absent if there is no such child
// and none can be made.
func (r *Resolver) Locate(p *Plan, t *Type, variable reflect.Value, k *keys.Key, lent any) (Slot, status.Code) {
	w, ok := t.container.(writer)
	if !ok {
		return Slot{}, status.Mismatch
	}
	p.tried = keys.Tried{}
	r.tried = &p.tried
	child, code := r.ChildByLent(OfReflect(variable), k, lent, &p.at)
	r.tried = nil
	if code.Final() {
		return Slot{}, code
	}
	return w.slot(p, variable, probe{r, child, code, &p.at, p.tried})
}

// Store plans the actions of the slots of that container, and reports whether that sets the variable.
func (t *Type) Store(p *Plan, variable reflect.Value, slots []Slot) (changed bool, code status.Code) {
	return t.container.(writer).store(p, variable, slots)
}
