package edit

import (
	"reflect"
	"sync"

	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/reuse"
	"github.com/safe/safe/internal/value"
)

// This file holds the writes of an edit until all are known to be possible, and then makes them.
//
// There are two sorts. A write puts a given value in a variable, and to make it twice does no
// harm. A draft changes what a variable holds already, so it must gather the changes from
// every route to that variable.

// A variable is where a Go value is kept: in memory that has an address, or in an entry of a map.
type variable struct {
	// For an entry, value is a copy, and the zero Value stands for a nil interface.
	value reflect.Value
	m     reflect.Value // the map of an entry
	key   reflect.Value

	owner *draft // what it is a part of
}

// typ returns the type that v is declared with.
func (v *variable) typ() reflect.Type {
	if v.m.IsValid() {
		return v.m.Type().Elem()
	}
	return v.value.Type()
}

// held returns what v holds, less any interface. It is the zero Value for a nil interface.
func (v *variable) held() reflect.Value {
	if v.value.Kind() == reflect.Interface {
		return v.value.Elem()
	}
	return v.value
}

// canSet reports whether v can be set, as an embedded struct of an unexported type cannot.
func (v *variable) canSet() bool {
	return v.m.IsValid() || v.value.CanSet()
}

// set stores x in v at once. The zero Value removes an entry.
func (v *variable) set(x reflect.Value) {
	if v.m.IsValid() {
		v.m.SetMapIndex(v.key, x)
		return
	}
	v.value.Set(x)
}

// A variableID is the same for all routes to one variable.
type variableID struct {
	address uintptr // of the variable, or of its map
	kind    reflect.Kind
	entry   childID
}

// id returns the identity of v. The type is no part of it, as one variable may be seen under two names.
func (v *variable) id() variableID {
	if v.m.IsValid() {
		return variableID{address: v.m.Pointer(), entry: idOf(value.Entry, value.NoIndex, v.key)}
	}
	return variableID{address: v.value.UnsafeAddr(), kind: v.value.Kind()}
}

// A draft is the next value of a variable that cannot be changed in place. It is a copy of a
// struct or an array that has no address, something that is made for a nil, a slice of another
// length, or new JSON text. It is stored only if something changes it.
type draft struct {
	to    variable // if only its owner is set, the draft is not stored by itself
	value reflect.Value

	isChanged bool
	inner     []*draft // the changed drafts of its parts
	writes    *write   // to its parts

	resize *resize // for a slice

	// For JSON text.
	root      *place
	isPatched bool
	bytes     []byte
}

// A write is one of a list.
type write struct {
	to    *variable
	value reflect.Value
	next  *write
}

// variable returns the value of d, for changes to it.
func (d *draft) variable() variable {
	return variable{value: d.value, owner: d}
}

// change marks d, and each draft that it is a part of, as one to be stored.
func (d *draft) change() {
	for !d.isChanged && d.to.owner != nil {
		d.isChanged = true
		outer := d.to.owner
		outer.inner = append(outer.inner, d)
		d = outer
	}
	d.isChanged = true
}

// A plan holds the writes and the drafts of one edit.
type plan struct {
	data draft // stands for the caller's data, and owns each variable there

	writes arena[write]
	drafts arena[draft]
	byID   map[draftID]*draft

	slices slicePlan
	texts  map[rawjson.Value][]newText // what has been made of each text; see shared
}

var writeChunks, draftChunks sync.Pool

func (p *plan) reset() {
	p.writes.reset(&writeChunks)
	p.drafts.reset(&draftChunks)
	p.data = draft{inner: reuse.Slice(p.data.inner)}
	p.byID = reuse.Map(p.byID)
	p.slices = slicePlan{}
	p.texts = reuse.Map(p.texts)
}

// inData returns the variable v, which is in the caller's data.
func (p *plan) inData(v reflect.Value) variable {
	return variable{value: v, owner: &p.data}
}

// detached returns a variable with a copy of v that cannot be stored anywhere, such as a root
// that is no pointer. The edit must fail if its owner is changed.
func (p *plan) detached(v reflect.Value) variable {
	if !v.IsValid() {
		v = reflect.Zero(reflect.TypeFor[any]())
	}
	d := p.drafts.new(&draftChunks)
	d.value = newVariable(v)
	return d.variable()
}

// A draftID is the same for all routes to one variable.
type draftID struct {
	purpose  purpose
	variable variableID
}

// A purpose is what a draft is for.
type purpose uint8

const (
	forValue purpose = iota
	forResize
	forText
)

// draftOf returns the draft of v for that purpose. If it is new, it has no value yet.
func (p *plan) draftOf(v *variable, purpose purpose) (d *draft, isNew bool) {
	id := draftID{purpose, v.id()}
	d, ok := p.byID[id]
	if ok {
		return d, false
	}
	if p.byID == nil {
		p.byID = map[draftID]*draft{}
	}
	d = p.drafts.new(&draftChunks)
	d.to = *v
	p.byID[id] = d
	return d, true
}

// write plans to store x in v. The zero Value removes an entry.
func (p *plan) write(v *variable, x reflect.Value) {
	w := p.writes.new(&writeChunks)
	*w = write{to: v, value: x, next: v.owner.writes}
	v.owner.writes = w
	v.owner.change()
}

// commit makes the changes, none of which can fail.
func (p *plan) commit() {
	p.store(&p.data)
	p.slices.fill()
}

// store completes d, and puts it in its variable.
func (p *plan) store(d *draft) {
	for _, inner := range d.inner {
		p.store(inner)
	}
	// To replace a value wins over a change inside it. So the writes come after the drafts,
	// and those of structs and arrays come last, as a pointer may have led to a part of one.
	var last []*write
	for w := d.writes; w != nil; w = w.next {
		if kind := w.to.value.Kind(); kind == reflect.Struct || kind == reflect.Array {
			last = append(last, w)
			continue
		}
		w.to.set(w.value)
	}
	for _, w := range last {
		w.to.set(w.value)
	}
	if d.resize != nil {
		d.value = p.slices.resized(d.resize)
	}
	if d.to.value.IsValid() || d.to.m.IsValid() {
		d.to.set(d.value)
	}
}

// newVariable returns a new variable that holds v.
func newVariable(v reflect.Value) reflect.Value {
	variable := reflect.New(v.Type()).Elem()
	variable.Set(v)
	return variable
}
