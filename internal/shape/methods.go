package shape

import (
	"math"
	"reflect"
	"sync"
)

// A byMethods is a type that is a list or a map by its methods. If it is a
// struct, its fields come first.
type byMethods struct {
	record *record
	methodSet
	listByValue, mapByValue bool // the methods need no pointer
}

// withMethods returns the container for t, whose fields, if it has any, are r.
func withMethods(t reflect.Type, r *record) container {
	switch set := methodSetOf(reflect.PointerTo(t)); {
	case set.element != nil || set.get != nil:
		byValue := methodSetOf(t)
		return &byMethods{r, set, byValue.element != nil, byValue.get != nil}
	case r != nil:
		return r
	}
	return nil
}

// methodsOf returns the methods that may be called on v.
func (m *byMethods) methodsOf(v reflect.Value, mode Mode) methodSet {
	if !v.CanInterface() || mode&Descent != 0 && isBlank(v) {
		return methodSet{}
	}
	set := m.methodSet
	// A value that is a map as it stands does not become a list through a copy.
	if !set.element.allowed(mode) || !set.length.allowed(mode) || !v.CanAddr() && m.mapByValue && !m.listByValue {
		set.element = nil
	}
	for _, method := range [...]**method{&set.get, &set.keys, &set.each} {
		if !(*method).allowed(mode) {
			*method = nil
		}
	}
	return set
}

// receiver returns the address of v or, if it has none, of a copy.
func receiver(c *Context, v reflect.Value) reflect.Value {
	if v.CanAddr() {
		return v.Addr()
	}
	c.Spend(costCall + int(v.Type().Size()/bytesInUnit))
	p := reflect.New(v.Type())
	p.Elem().Set(v)
	return p
}

func (m *byMethods) form(v Value, mode Mode) Form {
	hasFields := m.record != nil && len(m.record.table.Children) > 0
	switch set := m.methodsOf(v.rv, mode); {
	case set.element != nil && (v.rv.CanAddr() || m.listByValue || !hasFields || mode&(Wild|Descent) == 0):
		return List
	case hasFields || set.get == nil: // Only a struct can have methods that may not be called.
		return Struct
	case set.keys != nil || set.each != nil:
		return Map
	}
	return Unlisted
}

func (m *byMethods) named(c *Context, v Value, k Key) (Value, Fault) {
	if m.record != nil && m.record.hasEarly(&k) {
		return m.record.named(c, v, k)
	}
	set := m.methodsOf(v.rv, k.Mode)
	if set.element != nil && k.isEnd() {
		if _, f := set.count(c, v.rv, k.Mode); f != OK {
			return Value{}, f
		}
		return Value{}, NoIndex
	}
	child, fault := set.find(c, v.rv, &k, true)
	if m.record == nil || fault != Mismatch && fault != NoKey {
		return child, fault
	}
	field, f := m.record.named(c, v, k)
	if f == OK && k.IsIndex { // A late name gives way to an index as well.
		if _, f := m.indexed(c, v, k); f == OK || f == Unsure {
			return Value{}, Mismatch
		}
	}
	if f == OK || f == Unsure || fault == Mismatch {
		return field, f
	}
	return child, fault
}

func (m *byMethods) indexed(c *Context, v Value, k Key) (Value, Fault) {
	set := m.methodsOf(v.rv, k.Mode)
	if set.element == nil {
		return set.find(c, v.rv, &k, false)
	}
	i, fault := set.count(c, v.rv, k.Mode)
	if fault == OK {
		i, fault = k.position(c, i)
	}
	if fault != OK {
		return Value{}, fault
	}
	return set.element.index(c, v.rv, i), OK
}

func (m *byMethods) table(c *Context, v Value, k Key) (table, Fault) {
	set := m.methodsOf(v.rv, k.Mode)
	if k.IsName && m.record != nil && m.record.hasEarly(&k) || k.IsIndex && set.element != nil {
		return table{}, Mismatch
	}
	return set.table(c, v.rv, k.Mode)
}

func (m *byMethods) list(c *Context, l *Listing) (fault Fault) {
	set := m.methodsOf(l.parent.rv, l.mode)
	switch l.Form = m.form(l.parent, l.mode); l.Form {
	case List:
		l.source = set.element
		if l.leaves = TypeOf(set.element.out(0)).leaf; l.leaves && l.mode&Sparse != 0 {
			return OK
		}
		// A length that no memory could hold is not that of data.
		if l.n, fault = set.count(c, l.parent.rv, l.mode); l.n < math.MaxInt32 {
			l.size = l.n * (1 + TypeOf(set.element.out(0)).weight)
		}
	case Map:
		return set.listEntries(c, l)
	case Struct:
		return m.record.list(c, l)
	}
	return fault
}

// table returns v as a map.
func (set *methodSet) table(c *Context, v reflect.Value, mode Mode) (table, Fault) {
	switch {
	case set.get == nil:
		return table{}, Mismatch
	case c == nil:
		return table{}, Unsure
	}
	t := newTable(c, receiver(c, v), set.get.in())
	t.get, t.copied = set.get.fn, !v.CanAddr()
	t.shared, _ = As[*sync.Map](t.v)
	return t, set.get.ready(c, t.v, mode)
}

// find looks for k in v, as a map.
func (set *methodSet) find(c *Context, v reflect.Value, k *Key, asName bool) (Value, Fault) {
	t, fault := set.table(c, v, k.Mode)
	switch {
	case fault != OK:
		return Value{}, fault
	case asName:
		return t.named(k)
	}
	return t.indexed(k)
}

// count calls Len.
func (set *methodSet) count(c *Context, v reflect.Value, mode Mode) (n int, fault Fault) {
	if c == nil {
		return 0, Unsure
	}
	self := receiver(c, v)
	for _, m := range [...]*method{set.length, set.element} {
		if fault := m.ready(c, self, mode); fault != OK {
			return 0, fault
		}
	}
	if fault = Unsure; c.Branched || !v.CanAddr() {
		defer excuse(v, &fault)
	}
	return max(self.Interface().(interface{ Len() int }).Len(), 0), OK
}

// index calls m, which is At or Get.
func (m *method) index(c *Context, v reflect.Value, i int) Value {
	c.Spend(costCall)
	return OfReflect(m.fn.Call([]reflect.Value{receiver(c, v), reflect.ValueOf(i)})[0])
}

func (m *method) at(c *Context, l *Listing, i int) bool {
	l.child = m.index(c, l.parent.rv, i)
	return true
}
