package value

import (
	"reflect"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/status"
)

// This file makes each kind of container a writer. One that is not cannot be edited.

func (*slice) slot(_ *Plan, list reflect.Value, read probe) (Slot, status.Code) {
	if read.code == status.OK {
		i := read.at.Index
		return Slot{Variable: list.Index(i), ID: i, Listed: true, index: i}, status.OK
	}
	if read.code != status.NoIndex {
		return Slot{}, read.code
	}
	n := list.Len()
	if list.Kind() != reflect.Slice || !read.at.Key.Appends(n) {
		return Slot{Absent: true, Listed: true}, status.NoIndex
	}
	element := reflect.New(list.Type().Elem()).Elem()
	return Slot{Variable: element, ID: n, Absent: true, Listed: true, index: n}, status.OK
}

func (*slice) store(p *Plan, list reflect.Value, slots []Slot) (changed bool, _ status.Code) {
	isArray := list.Kind() == reflect.Array
	var removed []int
	var added []reflect.Value
	for i := range slots {
		s := &slots[i]
		switch {
		case s.Action == Remove:
			removed = append(removed, s.index)
		case s.Action == Change && s.Absent:
			added = append(added, s.Variable)
		case s.Action == Change:
			changed = isArray // The elements of a slice are not part of its variable.
		}
	}
	if removed == nil && added == nil {
		return changed, status.OK
	}
	if isArray {
		return false, status.FixedLength
	}
	p.Splice(list, removed, added)
	return true, status.OK
}

func (*goMap) slot(_ *Plan, m reflect.Value, read probe) (Slot, status.Code) {
	switch {
	case read.code != status.OK && read.code != status.NoKey:
		return Slot{}, read.code
	case read.tried.Key.IsValid():
		return entrySlot(m, read.tried.Key), status.OK
	case read.tried.Uncopyable:
		return Slot{Absent: true}, status.UncopyableKey
	}
	return Slot{Absent: true}, status.KeyOverflow
}

func (object) slot(_ *Plan, m reflect.Value, read probe) (Slot, status.Code) {
	if !read.at.Key.IsName {
		return Slot{}, status.Mismatch
	}
	return entrySlot(m, reflect.ValueOf(read.at.Key.Name)), status.OK
}

func (labels) slot(p *Plan, m reflect.Value, read probe) (Slot, status.Code) {
	return object{}.slot(p, m, read)
}

// entrySlot returns the slot of any Go map under key.
func entrySlot(m, key reflect.Value) Slot {
	old := m.MapIndex(key)
	return Slot{Variable: NewVariable(m.Type().Elem(), old), ID: key.Interface(), Absent: !old.IsValid(), key: key}
}

func (*goMap) store(p *Plan, variable reflect.Value, slots []Slot) (bool, status.Code) {
	return storeEntries(p, variable, slots), status.OK
}

func (object) store(p *Plan, variable reflect.Value, slots []Slot) (bool, status.Code) {
	return storeEntries(p, variable, slots), status.OK
}

// storeEntries is store for any Go map. It makes the map if that is nil.
func storeEntries(p *Plan, variable reflect.Value, slots []Slot) (changed bool) {
	m := NewVariable(variable.Type(), variable) // Another write may set the variable first.
	for i := range slots {
		s := &slots[i]
		if s.Action == Keep {
			continue
		}
		if m.IsNil() {
			m = reflect.MakeMap(variable.Type())
			p.Set(variable, m)
			changed = true
		}
		key, element := s.key, s.Variable
		if s.Action == Remove {
			element = reflect.Value{}
		}
		p.call(func() { m.SetMapIndex(key, element) })
	}
	return changed
}

func (s *record) slot(p *Plan, v reflect.Value, read probe) (Slot, status.Code) {
	k := read.at.Key
	f := s.field(k.Name, k.Mode.Scope())
	if k.IsName && f != nil {
		return p.fieldSlot(v, f.Index)
	}

	// The step is for the Value of a pair, or for an inline map.
	var index []int
	switch t := TypeOf(v.Type()); {
	case t.IsPair:
		index = []int{t.wrapper.field}
	case read.code == status.OK || read.code == status.NoKey:
		index = s.inlineMapFor(v, read)
	default:
		return Slot{}, read.code
	}
	slot, code := p.fieldSlot(v, index)
	slot.Again = true
	return slot, code
}

// inlineMapFor returns the index of the inline map that has the name, or else of the first.
func (s *record) inlineMapFor(v reflect.Value, read probe) []int {
	k := read.at.Key
	inline := s.table.Maps(k.Mode.Scope())
	for _, index := range inline[1:] {
		field, code := methods.FieldAt(v, index)
		if code != status.OK {
			continue
		}
		_, code = read.resolver.ownChild(OfReflect(field), k, new(Location))
		if code == status.OK {
			return index
		}
	}
	return inline[0]
}

// fieldSlot returns the slot of a field, with a new struct for each nil pointer on the way.
func (p *Plan) fieldSlot(v reflect.Value, index []int) (Slot, status.Code) {
	var s Slot
	for _, i := range index {
		if v.Kind() == reflect.Pointer && v.IsNil() {
			s.Absent = true
			if !v.CanSet() {
				return s, status.Private
			}
			made := p.structFor(v)
			s.links = append(s.links, link{v, made})
			v = made
		}
		v = reflect.Indirect(v).Field(i)
	}
	s.Variable = v
	s.ID = limit.ID{Type: limit.TypeID(v.Type()), Addr: v.UnsafeAddr()}
	return s, status.OK
}

// structFor returns the address of the one new struct for a nil embedded pointer.
func (p *Plan) structFor(pointer reflect.Value) reflect.Value {
	id := limit.IDOf(pointer)
	made, ok := p.made[id]
	if ok {
		return made
	}
	if p.made == nil {
		p.made = map[limit.ID]reflect.Value{}
	}
	made = reflect.New(pointer.Type().Elem())
	p.made[id] = made
	return made
}

func (*record) store(p *Plan, _ reflect.Value, slots []Slot) (changed bool, _ status.Code) {
	for i := range slots {
		s := &slots[i]
		if s.Action == Keep {
			continue
		}
		changed = true
		if s.Action == Remove {
			p.Set(s.Variable, reflect.Zero(s.Variable.Type()))
		}
		for _, l := range s.links {
			p.Set(l.pointer, l.made)
		}
	}
	return changed, status.OK
}

func (p *pairs) slot(plan *Plan, list reflect.Value, read probe) (Slot, status.Code) {
	k := read.at.Key
	if !k.IsName || read.at.Index != NoIndex {
		return p.elements.slot(plan, list, read)
	}
	i := p.find(list, k)
	if i != NoIndex {
		return Slot{Variable: list.Index(i).Field(p.valueField), ID: k.Name, index: i}, status.OK
	}
	pair := reflect.New(list.Type().Elem()).Elem()
	key := pair.Field(p.keyField)
	key.Set(reflect.ValueOf(k.Name).Convert(key.Type()))
	return Slot{Variable: pair.Field(p.valueField), ID: k.Name, Absent: true, key: pair}, status.OK
}

// store also removes each pair that has the key of a later one on the path.
func (p *pairs) store(plan *Plan, list reflect.Value, slots []Slot) (bool, status.Code) {
	onPath := map[any]int{}
	for i := range slots {
		s := &slots[i]
		switch {
		case s.key.IsValid():
			s.Variable = s.key // What is appended is the whole of the new pair.
		case !s.Listed:
			onPath[p.identity(list, s.index)] = s.index
		}
	}
	for i := 0; len(onPath) > 0 && i < list.Len(); i++ {
		id := p.identity(list, i)
		if id != nil && i < onPath[id] {
			slots = append(slots, Slot{Action: Remove, index: i})
		}
	}
	return p.elements.store(plan, list, slots)
}

// identity returns the key of pair i as a step would match it, or nil if none would.
func (p *pairs) identity(list reflect.Value, i int) any {
	key := p.keyAt(list, i)
	if key.Kind() == reflect.String {
		return key.String()
	}
	if integer, ok := number.Of(key); ok {
		return integer
	}
	return nil
}

// fromMethod is the index of a slot that a method has given.
const fromMethod = -1

func (m *byMethods) slot(p *Plan, v reflect.Value, read probe) (Slot, status.Code) {
	k := read.at.Key
	if m.hasEarlyField(k) || read.at.isLateField {
		return m.record.slot(p, v, read)
	}
	if read.code.Absent() {
		return Slot{Absent: true}, status.ReadOnly
	}
	if read.code != status.OK {
		return Slot{}, read.code
	}
	child := read.child.Reflect()
	if !child.IsValid() {
		child = reflect.Zero(reflect.TypeFor[any]())
	}
	s := Slot{Variable: NewVariable(child.Type(), child), Listed: read.at.Index != NoIndex, index: fromMethod}
	s.ID = methodSlotID(&s, k, read.at.Index)
	return s, status.OK
}

func methodSlotID(s *Slot, k *keys.Key, index int) any {
	switch {
	case s.Listed:
		return index
	case k.IsName:
		return k.Name
	}
	return s.Variable.UnsafeAddr() // It is equal to no other.
}

// store allows a change to a field, and none to what the methods give.
func (m *byMethods) store(p *Plan, v reflect.Value, slots []Slot) (bool, status.Code) {
	for i := range slots {
		if slots[i].index == fromMethod && slots[i].Action != Keep {
			return false, status.ReadOnly
		}
	}
	return m.record.store(p, v, slots)
}
