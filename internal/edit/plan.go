package edit

import (
	"maps"
	"math"
	"reflect"
	"slices"
	"sync"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/reuse"
	"github.com/safe/safe/internal/status"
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

	atEnd func() // if not nil, it makes the last changes
}

var writeChunks, draftChunks sync.Pool

func (p *plan) reset() {
	p.writes.reset(&writeChunks)
	p.drafts.reset(&draftChunks)
	p.data = draft{inner: reuse.Slice(p.data.inner)}
	p.byID = reuse.Map(p.byID)
	p.slices = slicePlan{}
	p.atEnd = nil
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
	forMerge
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
	if p.atEnd != nil {
		p.atEnd()
	}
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

// The rest changes the length of a slice.

// A resize is what an edit does to the length of the slice in one variable.
type resize struct {
	old      reflect.Value
	removed  []int
	inserted map[int][]reflect.Value // the values of Insert, by the index that they go before

	// Each of these is an element past the end, or a pair with a new key. It counts if it has been changed.
	added     []*draft
	addedByID map[childID]*draft

	appended []reflect.Value // the values of Append; not nil once that has come here
}

// resizeOf returns the draft for the length of the slice c.
func (p *plan) resizeOf(c *container) *draft {
	d, isNew := p.draftOf(&c.variable, forResize)
	if isNew {
		// The variable itself is about to change, so this is a copy of it.
		d.resize = &resize{old: newVariable(c.variable.held())}
	}
	return d
}

// addElement returns the variable for a new element of the slice c, which starts as initial.
func (p *plan) addElement(c *container, id childID, initial reflect.Value) variable {
	list := p.resizeOf(c)
	d, ok := list.resize.addedByID[id]
	if ok {
		return d.variable()
	}
	d = p.drafts.new(&draftChunks)
	d.to.owner = list
	d.value = newVariable(initial)
	if list.resize.added == nil {
		list.resize.addedByID = map[childID]*draft{}
	}
	list.resize.added = append(list.resize.added, d)
	list.resize.addedByID[id] = d
	return d.variable()
}

// checkGrowth returns SliceTooLong if the length of list cannot grow by n. That is in reach
// where an int has 32 bits, or where the elements take no memory.
func checkGrowth(list reflect.Value, n int64) status.Code {
	if n > int64(math.MaxInt-list.Len()) {
		return status.SliceTooLong
	}
	return status.OK
}

// countGrowth counts the work of making the slice c longer. Each variable that holds it may get
// a copy of its own.
func (e *editor) countGrowth(c *container) {
	const elementsInUnit = 16 // They are copied all at once.
	e.resolver.Visit(c.node, c.node.Reflect().Len()/elementsInUnit)
}

// A slicePlan makes the new slices of an edit.
//
// Their elements are copied from the old ones last of all. Another route may change an old
// element at any time before that, and a slice may even hold itself.
type slicePlan struct {
	fills []fill

	// shorter has the fills that only remove, by their old slice.
	shorter map[limit.ID][]fill
}

// A fill copies the elements of a slice, less those at some sorted indexes, to another.
type fill struct {
	to, from reflect.Value
	removed  []int
}

// resized returns the slice that r makes, which may still have to be filled.
func (s *slicePlan) resized(r *resize) reflect.Value {
	if r.inserted != nil {
		s.makeInsertions(r)
	}
	var added []reflect.Value
	for _, d := range r.added {
		if d.isChanged {
			added = append(added, d.value)
		}
	}
	if added == nil {
		added = r.appended
	} else {
		added = append(added, r.appended...)
	}
	slices.Sort(r.removed)
	removed := slices.Compact(r.removed)

	switch {
	case len(removed) > 0 && len(added) == 0:
		return s.shortened(r.old, removed)
	case len(removed) > 0 || r.old.IsNil():
		rest := s.copyWithout(r.old, removed, len(added))
		return reflect.Append(rest.to, added...)
	}
	return s.grown(r.old, added)
}

// makeInsertions turns r into the resize of a new slice that has the inserted values, and is
// still to be filled with the old ones.
func (s *slicePlan) makeInsertions(r *resize) {
	indexes := slices.Sorted(maps.Keys(r.inserted))
	each := len(r.inserted[indexes[0]]) // All places get as many values.
	length := r.old.Len() + each*len(indexes)
	longer := reflect.MakeSlice(r.old.Type(), length, length)

	from, to := 0, 0
	copyUpTo := func(end int) {
		s.fills = append(s.fills, fill{to: longer.Slice(to, length), from: r.old.Slice(from, end)})
		to += end - from
		from = end
	}
	for _, index := range indexes {
		copyUpTo(index)
		for _, element := range r.inserted[index] {
			longer.Index(to).Set(element)
			to++
		}
	}
	copyUpTo(r.old.Len())

	r.old = longer
	for i, index := range r.removed {
		insertionsBefore, _ := slices.BinarySearch(indexes, index+1)
		r.removed[i] += each * insertionsBefore
	}
}

// shortened returns a copy of old without some elements. Variables that held one slice, and lose
// the same elements, get one new slice.
func (s *slicePlan) shortened(old reflect.Value, removed []int) reflect.Value {
	id := limit.IDOf(old)
	for _, f := range s.shorter[id] {
		if slices.Equal(f.removed, removed) {
			return f.to
		}
	}
	if s.shorter == nil {
		s.shorter = map[limit.ID][]fill{}
	}
	f := s.copyWithout(old, removed, 0)
	s.shorter[id] = append(s.shorter[id], f)
	return f.to
}

// copyWithout plans a copy of old without some elements, and with room for more.
func (s *slicePlan) copyWithout(old reflect.Value, removed []int, more int) fill {
	length := old.Len() - len(removed)
	f := fill{reflect.MakeSlice(old.Type(), length, length+more), old, removed}
	s.fills = append(s.fills, f)
	return f
}

// grown appends to old. It does so in place only over zero values, as the rest of the array may
// belong to a longer slice.
func (s *slicePlan) grown(old reflect.Value, added []reflect.Value) reflect.Value {
	if hasRoom(old, len(added)) {
		return reflect.Append(old, added...)
	}
	n := old.Len()
	longer := reflect.Append(old.Slice3(0, n, n), added...)
	s.fills = append(s.fills, fill{to: longer, from: old})
	return longer
}

// hasRoom reports whether n zero values follow the slice in its array.
func hasRoom(list reflect.Value, n int) bool {
	if list.Cap()-list.Len() < n {
		return false
	}
	spare := list.Slice(list.Len(), list.Len()+n)
	for i := range n {
		if !spare.Index(i).IsZero() {
			return false
		}
	}
	return true
}

// fill copies the elements of each new slice.
func (s *slicePlan) fill() {
	for _, f := range s.fills {
		// Copy each run of elements that stay, up to the next that is removed.
		start := 0
		for gone, end := range f.removed {
			if start < end {
				reflect.Copy(f.to.Slice(start-gone, end-gone), f.from.Slice(start, end))
			}
			start = end + 1
		}
		to, from := f.to, f.from
		if start > 0 {
			to = to.Slice(start-len(f.removed), to.Len())
			from = from.Slice(start, from.Len())
		}
		reflect.Copy(to, from)
	}
}
