package shape

import (
	"reflect"

	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
)

// This file holds what all containers share for an edit. Only a program that edits links
// their methods for that.

// A writer is a container that an edit can go into. Each method is given it in a cell:
// a variable that can be set, though perhaps only a copy.
type writer interface {
	// slot returns the place of the child that k names, which a read has looked for.
	slot(p *Plan, cell reflect.Value, k keys.Key, read probe) (Slot, status.Fault)

	// store plans what has become of the slots, and reports whether that sets the cell itself.
	store(p *Plan, cell reflect.Value, slots []Slot) (changed bool, fault status.Fault)
}

// A probe is the outcome of a read of one step.
type probe struct {
	child     Value
	byName    bool
	fault     status.Fault
	position  int
	lateField bool
	keys.Tried
}

// A Slot is where a container keeps one child, or would.
type Slot struct {
	Cell   reflect.Value // the child, a copy of it, or a zero value
	ID     any           // equal for the same child of one container
	Absent bool
	Listed bool // it is an element, taken by its index
	Again  bool // the step is to be taken again, in the Cell
	Fate   Fate

	key   reflect.Value // of a map; the whole of a new pair
	index int           // of a list
	links []link        // the nil pointers on the way to a field
}

type link struct{ pointer, fresh reflect.Value }

// A Fate is what an edit does to a Slot.
type Fate uint8

// The fates.
const (
	Kept    Fate = iota
	Changed      // its Cell is set
	Removed
)

// Locate returns the slot for k in the container of type t that is in cell. If step is not nil,
// it stands in place of k, as for Value.Literal. With a fault, the slot is Absent if there is
// no such child and none can be made.
func (c *Context) Locate(p *Plan, t *Type, cell reflect.Value, k keys.Key, step, kept any) (Slot, status.Fault) {
	w, ok := t.container.(writer)
	if !ok {
		return Slot{}, status.Mismatch
	}
	read := probe{child: Value{rv: cell}}
	p.tried, c.tried, c.Position, c.lateField = keys.Tried{}, &p.tried, -1, false
	if step != nil {
		read.fault = read.child.Literal(c, step, kept)
	} else {
		read.byName, read.fault = read.child.Step(c, &k)
	}
	if read.Tried, read.position, read.lateField, c.tried = p.tried, c.Position, c.lateField, nil; read.fault.Final() {
		return Slot{}, read.fault
	}
	return w.slot(p, cell, k, read)
}

// Store plans what has become of the slots of that container, and reports whether that sets the cell.
func (t *Type) Store(p *Plan, cell reflect.Value, slots []Slot) (changed bool, fault status.Fault) {
	return t.container.(writer).store(p, cell, slots)
}

// Cell returns a new variable of type t that holds v, if that is valid.
func Cell(t reflect.Type, v reflect.Value) reflect.Value {
	cell := reflect.New(t).Elem()
	if v.IsValid() {
		cell.Set(v)
	}
	return cell
}

// A Plan holds the writes of an edit until all are known to be possible. They are made in
// order, and each reads its value only then, so a copy is stored after its own changes.
type Plan struct {
	writes []write
	fresh  map[work.Place]reflect.Value // for each nil embedded pointer
	tried  keys.Tried
}

type write struct {
	cell, value reflect.Value
	text        []byte
	other       func()
}

// Set plans to set cell to value.
func (p *Plan) Set(cell, value reflect.Value) {
	p.writes = append(p.writes, write{cell: cell, value: value})
}

// SetBytes is Set for bytes that are not nil.
func (p *Plan) SetBytes(cell reflect.Value, text []byte) {
	p.writes = append(p.writes, write{cell: cell, text: text})
}

func (p *Plan) do(f func()) { p.writes = append(p.writes, write{other: f}) }

// Commit makes the writes, none of which can fail.
func (p *Plan) Commit() {
	for i := range p.writes {
		switch w := &p.writes[i]; {
		case w.other != nil:
			w.other()
		case w.text != nil:
			w.cell.SetBytes(w.text)
		default:
			w.cell.Set(w.value)
		}
	}
}

// Reset empties p.
func (p *Plan) Reset() {
	clear(p.writes)
	*p = Plan{writes: p.writes[:0]}
}
