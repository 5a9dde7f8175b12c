package value

import (
	"reflect"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
)

// This file says where a container keeps a child, which only an edit needs to know.
// Only a program that edits links these methods.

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

// The rest makes each kind of container a writer.
//
// A method of the data may give another value at each call, so a read may have been of another
// container than the one in hand. No writer relies on more than it has checked.

func (*slice) locate(_ *Resolver, n Node, read *Read, s *Slot) status.Code {
	list := n.Reflect()
	length := list.Len()
	if read.Code != status.OK {
		s.Kind = Element
		s.Value = reflect.Zero(list.Type().Elem())
		return s.pastEnd(read, length, list.Kind() == reflect.Slice)
	}
	i := read.At.Index
	if i == NoIndex || i >= length {
		return status.Unsure
	}
	s.Kind = Element
	s.Value = list.Index(i)
	s.Index = i
	s.Listed = true
	return status.OK
}

// pastEnd completes s for a read that has failed in a list of that length.
func (s *Slot) pastEnd(read *Read, length int, canGrow bool) status.Code {
	if read.Code != status.NoIndex {
		return read.Code
	}
	s.Absent = true
	s.Listed = true
	if !canGrow || !read.At.Key.Appends(length) {
		return status.NoIndex
	}
	s.Index = length
	return status.OK
}

func (object) locate(_ *Resolver, _ Node, read *Read, s *Slot) status.Code {
	s.Key = read.key()
	if !s.Key.IsValid() {
		return status.Mismatch
	}
	s.Kind = Entry
	s.Absent = read.Code != status.OK
	if !s.Absent {
		s.Value = read.Child.Reflect()
	}
	return status.OK
}

func (labels) locate(_ *Resolver, n Node, read *Read, s *Slot) status.Code {
	name := read.key()
	if !name.IsValid() {
		return status.Mismatch
	}
	s.setEntry(n.Reflect(), name)
	return status.OK
}

func (*goMap) locate(_ *Resolver, n Node, read *Read, s *Slot) status.Code {
	m := n.Reflect()
	key := read.Tried.Key
	switch {
	case read.At.Children != nil:
		key = read.key()
		if !key.IsValid() {
			key = reflect.Zero(m.Type().Key())
		}
	case read.Code != status.OK && read.Code != status.NoKey:
		return read.Code
	case read.Code == status.OK && (!key.IsValid() || !key.Type().AssignableTo(m.Type().Key())):
		return status.Unsure
	case !key.IsValid() && read.Tried.Uncopyable:
		s.Absent = true
		return status.UncopyableKey
	case !key.IsValid():
		s.Absent = true
		return status.KeyOverflow
	}
	s.setEntry(m, key)
	return status.OK
}

// setEntry makes s the slot of the Go map m under key.
func (s *Slot) setEntry(m, key reflect.Value) {
	s.Kind = Entry
	s.Key = key
	s.Value = m.MapIndex(key)
	if !s.Value.IsValid() {
		s.Value = reflect.Zero(m.Type().Elem())
		s.Absent = true
	}
}

func (rec *record) locate(r *Resolver, n Node, read *Read, s *Slot) status.Code {
	if read.At.Children != nil {
		rec.locateListed(read.At, s)
		return status.OK
	}
	k := read.At.Key
	f := rec.field(k.Name, k.Mode.Scope())
	if k.IsName && f != nil {
		s.Fields = f.Index
		return status.OK
	}

	t := TypeOf(n.GoType())
	switch {
	case t.IsPair:
		s.Fields = []int{t.PairValueIndex()}
		s.Again = true
	case read.Code != status.OK && read.Code != status.NoKey:
		return read.Code
	case len(rec.table.Maps(k.Mode.Scope())) == 0:
		return status.Unsure
	default:
		s.Fields = rec.inlineMapFor(r, n, k)
		s.Again = true
	}
	return status.OK
}

// locateListed is locate for one of all the children: a field, or an entry of an inline map.
func (rec *record) locateListed(at *Location, s *Slot) {
	name := at.Children.Key(at.Index)
	s.Key = name.Reflect()
	if at.Children.entries == nil {
		s.Fields = rec.table.Children[at.Index].Index
		return
	}
	for _, f := range rec.table.Listed {
		if name.Addr() == any(&f.Name) {
			s.Fields = f.Index
			return
		}
	}
	for _, l := range at.Children.lenders {
		if l.first <= at.Index {
			s.Fields = l.field
		}
	}
	s.Again = true
}

// inlineMapFor returns the index of the inline map in which a read finds k, or else of the first.
func (rec *record) inlineMapFor(r *Resolver, n Node, k *keys.Key) []int {
	inline := rec.table.Maps(k.Mode.Scope())
	if len(inline) == 1 {
		return inline[0]
	}
	for _, index := range inline {
		_, code := r.inlineChild(n, index, k, new(Location))
		if code == status.OK {
			return index
		}
	}
	return inline[0]
}

// locate gives, for a name, the pair and then its Value. So a name and an index lead through one element.
func (p *pairs) locate(r *Resolver, n Node, read *Read, s *Slot) status.Code {
	k := read.At.Key
	if k == nil || !k.IsName || read.At.Index != NoIndex {
		return p.elements.locate(r, n, read, s)
	}
	list := n.Reflect()
	s.Kind = Element
	s.Fields = []int{p.valueField}
	s.Index = p.find(list, k)
	if s.Index != NoIndex {
		s.Value = list.Index(s.Index)
		return status.OK
	}

	s.Absent = true
	s.Key = read.key()
	s.Value = reflect.New(list.Type().Elem()).Elem()
	key := s.Value.Field(p.keyField)
	key.Set(s.Key.Convert(key.Type()))
	return status.OK
}

// locate lets a field be changed, and nothing that the methods give.
func (m *byMethods) locate(r *Resolver, n Node, read *Read, s *Slot) status.Code {
	at := read.At
	isListedField := at.Children != nil && at.Children.Kind == Struct
	isNamedField := at.Key != nil && (m.hasEarlyField(at.Key) || at.isLateField && m.record != nil)
	if isListedField || isNamedField {
		return m.record.locate(r, n, read, s)
	}
	return s.setGiven(read)
}

func (jsonArray) locate(_ *Resolver, n Node, read *Read, s *Slot) status.Code {
	array, _ := n.JSON()
	s.Kind = Part
	if read.Code != status.OK {
		return s.pastEnd(read, array.Len(), true)
	}
	s.Listed = true
	return s.setPart(array, read.Child)
}

func (jsonObject) locate(_ *Resolver, n Node, read *Read, s *Slot) status.Code {
	object, _ := n.JSON()
	s.Kind = Part
	switch read.Code {
	case status.OK:
		return s.setPart(object, read.Child)
	case status.NoKey:
		s.Key = read.key()
		s.Absent = true
		return status.OK
	}
	return read.Code
}

// setPart completes s for a child that a read has found in JSON text.
func (s *Slot) setPart(parent rawjson.Value, child Node) status.Code {
	s.JSON, _ = child.JSON()
	i, ok := parent.IndexOf(s.JSON)
	if !ok {
		return status.Unsure
	}
	s.Index = i
	return status.OK
}
