package shape

import (
	"math"
	"reflect"
	"slices"

	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/methods"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
)

// A byMethods is a type that is a list or a map by its methods. If it is a
// struct, its fields come first.
type byMethods struct {
	record                  *record
	set                     methods.Set
	keys                    *keys.Type
	element, entry          int  // the weights of a child
	listByValue, mapByValue bool // the methods need no pointer
}

// withMethods returns the container for t, whose fields, if it has any, are r.
func withMethods(t reflect.Type, r *record) container {
	switch set := methods.SetOf(reflect.PointerTo(t)); {
	case set.IsList() || set.IsMap():
		byValue := methods.SetOf(t)
		m := &byMethods{record: r, set: set, listByValue: byValue.IsList(), mapByValue: byValue.IsMap()}
		if set.IsMap() {
			key, value := set.Entry()
			m.keys, m.entry = keys.TypeOf(key), copyWeight(value)
		}
		if set.IsList() {
			m.element = copyWeight(set.Element())
		}
		return m
	case r != nil:
		return r
	}
	return nil
}

// methodsOf returns the methods that may be called on v. A value that is a map as it
// stands does not become a list through a copy.
func (m *byMethods) methodsOf(v reflect.Value, mode keys.Mode) *methods.Set {
	return m.set.On(v, mode.Access(), v.CanAddr() || !m.mapByValue || m.listByValue)
}

func (m *byMethods) form(v Value, mode keys.Mode) Form {
	hasFields := m.record != nil && len(m.record.table.Children) > 0
	switch set := m.methodsOf(v.rv, mode); {
	case set.IsList() && (v.rv.CanAddr() || m.listByValue || !hasFields || mode&(keys.Wild|keys.Descent) == 0):
		return List
	case hasFields || !set.IsMap(): // Only a struct can have methods that may not be called.
		return Struct
	case set.TellsKeys():
		return Map
	}
	return Unlisted
}

func (m *byMethods) named(c *Context, v Value, k keys.Key) (Value, status.Fault) {
	if m.record != nil && m.record.hasEarly(&k) {
		return m.record.named(c, v, k)
	}
	set := m.methodsOf(v.rv, k.Mode)
	if set.IsList() && k.IsEnd() {
		if _, f := set.Len(c.meter(), v.rv, k.Mode.Access()); f != status.OK {
			return Value{}, f
		}
		return Value{}, status.NoIndex
	}
	var child Value
	t, fault := m.asMap(c, set, v.rv, k.Mode)
	if fault == status.OK {
		child, fault = childOf(t.Named(&k))
	}
	if m.record == nil || fault != status.Mismatch && fault != status.NoKey {
		return child, fault
	}
	field, f := m.record.named(c, v, k)
	if f == status.OK && k.IsIndex { // A late name gives way to an index as well.
		if _, f := m.indexed(c, v, k); f == status.OK || f == status.Unsure {
			return Value{}, status.Mismatch
		}
	}
	if f == status.OK || f == status.Unsure || fault == status.Mismatch {
		if c != nil {
			c.lateField = f == status.OK
		}
		return field, f
	}
	return child, fault
}

func (m *byMethods) indexed(c *Context, v Value, k keys.Key) (Value, status.Fault) {
	set := m.methodsOf(v.rv, k.Mode)
	if !set.IsList() {
		t, fault := m.asMap(c, set, v.rv, k.Mode)
		if fault != status.OK {
			return Value{}, fault
		}
		return childOf(t.Indexed(&k))
	}
	i, fault := set.Len(c.meter(), v.rv, k.Mode.Access())
	if fault == status.OK {
		i, fault = c.position(&k, i)
	}
	if fault != status.OK {
		return Value{}, fault
	}
	return m.elementAt(c, v.rv, i), status.OK
}

func (m *byMethods) table(c *Context, v Value, k keys.Key) (keys.Table, status.Fault) {
	set := m.methodsOf(v.rv, k.Mode)
	if k.IsName && m.record != nil && m.record.hasEarly(&k) || k.IsIndex && set.IsList() {
		return keys.Table{}, status.Mismatch
	}
	return m.asMap(c, set, v.rv, k.Mode)
}

func (m *byMethods) list(c *Context, l *Listing) (fault status.Fault) {
	set := m.methodsOf(l.parent.rv, l.mode)
	switch l.Form = m.form(l.parent, l.mode); l.Form {
	case List:
		l.source = m
		if l.leaves = TypeOf(set.Element()).leaf; l.leaves && l.mode&keys.Sparse != 0 {
			return status.OK
		}
		// A length that no memory could hold is not that of data.
		if l.n, fault = set.Len(&c.Meter, l.parent.rv, l.mode.Access()); l.n < math.MaxInt32 {
			l.size = l.n * (1 + m.element)
		}
	case Map:
		found, ordered, fault := set.Entries(&c.Meter, l.parent.rv, l.mode.Access())
		l.setPairs(found, ordered)
		l.size, l.cost = l.size+len(found)*(2+m.entry), l.cost+2*work.CostCall*len(found)
		return fault
	case Struct:
		return m.record.list(c, l)
	}
	return fault
}

func (m *byMethods) elementAt(c *Context, v reflect.Value, i int) Value {
	x, rv := m.set.At(&c.Meter, v, i)
	if rv.IsValid() {
		return OfReflect(rv)
	}
	return Of(x)
}

func (m *byMethods) at(c *Context, l *Listing, i int) bool {
	l.child = m.elementAt(c, l.parent.rv, i)
	return true
}

// asMap returns v, which has those methods, as a map.
func (m *byMethods) asMap(c *Context, set *methods.Set, v reflect.Value, mode keys.Mode) (keys.Table, status.Fault) {
	get, fault := set.Getter(c.meter(), v, mode.Access())
	return keys.Table{Type: m.keys, Meter: c.meter(), Get: get}, fault
}

func (m *byMethods) slot(p *Plan, cell reflect.Value, k keys.Key, read probe) (Slot, status.Fault) {
	if k.IsName && m.record != nil && (m.record.hasEarly(&k) || read.lateField) {
		return m.record.slot(p, cell, k, read)
	}
	switch child := read.child.Reflect(); {
	case read.fault.Class().Absent():
		return Slot{Absent: true}, status.ReadOnly
	case read.fault != status.OK:
		return Slot{}, read.fault
	case !child.IsValid():
		child = reflect.Zero(reflect.TypeFor[any]())
		fallthrough
	default:
		s := Slot{Cell: Cell(child.Type(), child), ID: k.Name, Listed: read.position >= 0, index: -1}
		if s.Listed {
			s.ID = read.position
		} else if !k.IsName {
			s.ID = s.Cell.UnsafeAddr()
		}
		return s, status.OK
	}
}

// store allows a change to a field, and none to what the methods give.
func (m *byMethods) store(p *Plan, cell reflect.Value, slots []Slot) (bool, status.Fault) {
	if slices.ContainsFunc(slots, func(s Slot) bool { return s.index < 0 && s.Fate != Kept }) {
		return false, status.ReadOnly
	}
	return m.record.store(p, cell, slots)
}

// HasMethods reports whether v is, or points to, a container by its methods.
func (v *Value) HasMethods() bool {
	rv := v.Typed()
	if rv.Kind() == reflect.Pointer {
		rv = rv.Elem()
	}
	if rv.Kind() != reflect.Struct {
		return false
	}
	_, ok := TypeOf(rv.Type()).container.(*byMethods)
	return ok
}
