package shape

import (
	"math"
	"reflect"
	"sync"
)

// A byMethods is a type that is a list or a map by its methods. If it is a
// struct, its fields come first.
type byMethods struct {
	record             *record
	byValue, byPointer methodSet
}

// withMethods returns the container for t, whose fields, if it has any, are r.
func withMethods(t reflect.Type, r *record) container {
	m := &byMethods{r, methodSetOf(t), methodSetOf(reflect.PointerTo(t))}
	switch {
	case m.byPointer.element != nil || m.byPointer.get != nil:
		return m
	case r != nil:
		return r
	}
	return nil
}

// methodsOf returns the methods that may be called on v.
func (m *byMethods) methodsOf(v reflect.Value, mode Mode) methodSet {
	set := m.byValue
	if v.CanAddr() {
		set = m.byPointer
	}
	if mode&Descent != 0 && isBlank(v) {
		return methodSet{}
	}
	if !set.element.allowed(mode) || !set.length.allowed(mode) {
		set.element = nil
	}
	if !set.get.allowed(mode) {
		set.get = nil
	}
	return set
}

// receiver returns v in the form that m takes.
func receiver(v reflect.Value) reflect.Value {
	if v.CanAddr() {
		return v.Addr()
	}
	return v
}

// NeedsPointer reports whether v would be more of a container behind a pointer.
func (t *Type) NeedsPointer(v *Value) bool {
	m, ok := t.container.(*byMethods)
	return ok && !v.rv.CanAddr() && (m.byPointer.element != nil && m.byValue.element == nil || m.byPointer.get != nil && m.byValue.get == nil)
}

func (m *byMethods) form(v Value, mode Mode) Form {
	switch set := m.methodsOf(v.rv, mode); {
	case set.element != nil:
		return List
	case m.record != nil:
		return Struct
	case set.get != nil:
		return Unlisted
	}
	return Leaf
}

func (m *byMethods) named(c *Context, v Value, k Key) (child Value, fault Fault) {
	fault = Mismatch
	if m.record != nil {
		if child, fault = m.record.named(c, v, k); fault == OK || fault == Nil {
			return child, fault
		}
	}
	set := m.methodsOf(v.rv, k.Mode)
	if set.element != nil && k.isEnd() {
		if _, f := set.count(c, v.rv, k.Mode); f != OK {
			return Value{}, f
		}
		return Value{}, NoIndex
	}
	if child, f := set.find(c, v.rv, &k, true); f != Mismatch {
		return child, f
	}
	return Value{}, fault
}

func (m *byMethods) indexed(c *Context, v Value, k Key) (Value, Fault) {
	set := m.methodsOf(v.rv, k.Mode)
	if set.element == nil {
		return set.find(c, v.rv, &k, false)
	}
	i, fault := set.count(c, v.rv, k.Mode)
	if fault == OK {
		i, fault = k.position(i)
	}
	if fault != OK {
		return Value{}, fault
	}
	return set.element.index(c, v.rv, i), OK
}

func (m *byMethods) table(c *Context, v Value, k Key) (table, Fault) {
	if k.IsName && m.record != nil {
		if _, fault := m.record.named(c, v, k); fault == OK || fault == Nil {
			return table{}, Mismatch
		}
	}
	set := m.methodsOf(v.rv, k.Mode)
	if k.IsIndex && set.element != nil {
		return table{}, Mismatch
	}
	return set.table(c, v.rv, k.Mode)
}

func (m *byMethods) list(c *Context, l *Listing) (fault Fault) {
	switch l.Form = m.form(l.parent, l.mode); l.Form {
	case List:
		set := m.methodsOf(l.parent.rv, l.mode)
		l.source = set.element
		if l.leaves = TypeOf(set.element.out(0)).leaf; l.leaves && l.mode&Sparse != 0 {
			return OK
		}
		// A length that no memory could hold is not that of data.
		if l.n, fault = set.count(c, l.parent.rv, l.mode); l.n < math.MaxInt32 {
			l.size = l.n * (1 + TypeOf(set.element.out(0)).weight)
		}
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
	t := newTable(c, receiver(v), set.get.in(0))
	t.get = set.get.fn
	t.shared, _ = As[*sync.Map](t.v)
	return t, set.get.ready(c, t.v, mode)
}

// find looks for k in v, as a map.
func (set *methodSet) find(c *Context, v reflect.Value, k *Key, asName bool) (child Value, fault Fault) {
	t, fault := set.table(c, v, k.Mode)
	if fault != OK {
		return Value{}, fault
	}
	if fault = Unsure; c.Branched {
		defer excuse(v, &fault)
	}
	if asName {
		return t.named(k)
	}
	return t.indexed(k)
}

// count calls Len.
func (set *methodSet) count(c *Context, v reflect.Value, mode Mode) (n int, fault Fault) {
	if c == nil {
		return 0, Unsure
	}
	self := receiver(v)
	for _, m := range [...]*method{set.length, set.element} {
		if fault := m.ready(c, self, mode); fault != OK {
			return 0, fault
		}
	}
	if fault = Unsure; c.Branched {
		defer excuse(v, &fault)
	}
	return max(self.Interface().(interface{ Len() int }).Len(), 0), OK
}

// index calls m, which is At or Get.
func (m *method) index(c *Context, v reflect.Value, i int) Value {
	c.Spend(costCall)
	return OfReflect(m.fn.Call([]reflect.Value{receiver(v), reflect.ValueOf(i)})[0])
}

func (m *method) at(c *Context, l *Listing, i int) (Value, bool) {
	return m.index(c, l.parent.rv, i), true
}
