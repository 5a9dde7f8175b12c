package shape

import (
	"reflect"
	"sync"
)

// A byMethods is a type that is a list or a map by its methods. If it is a
// struct, its fields come first.
type byMethods struct {
	record             *record
	byValue, byPointer methodSet
}

// A methodSet holds the methods that make a type a container.
// Any of them may be nil.
type methodSet struct {
	length, element *method // Len() int, with At(int) E or Get(int) E
	get             *method // Get(K) (V, bool) or Load(K) (V, bool)
}

// withMethods returns the container for t, whose fields, if it has any, are r.
func withMethods(t reflect.Type, r *record) container {
	m := &byMethods{r, methodSetOf(t), methodSetOf(reflect.PointerTo(t))}
	switch {
	case m.byPointer.isList() || m.byPointer.isMap():
		return m
	case r != nil:
		return r
	}
	return nil
}

// Each name must be a constant at the call of MethodByName. Otherwise the linker
// keeps every exported method of every program that imports this package.

func lenMethod(t reflect.Type) (reflect.Method, bool)  { return t.MethodByName("Len") }
func atMethod(t reflect.Type) (reflect.Method, bool)   { return t.MethodByName("At") }
func getMethod(t reflect.Type) (reflect.Method, bool)  { return t.MethodByName("Get") }
func loadMethod(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("Load") }

func methodSetOf(t reflect.Type) (set methodSet) {
	integer, boolean := reflect.TypeFor[int](), reflect.TypeFor[bool]()
	if m := findMethod(t, lenMethod); m.takes(0, 1) && m.fn.Type().Out(0) == integer {
		set.length = m
	}
	at, get, load := findMethod(t, atMethod), findMethod(t, getMethod), findMethod(t, loadMethod)
	for _, m := range [...]*method{at, get} {
		if set.element == nil && m.takes(1, 1) && m.fn.Type().In(1) == integer {
			set.element = m
		}
	}
	for _, m := range [...]*method{get, load} {
		if set.get == nil && m.takes(1, 2) && m.fn.Type().Out(1) == boolean {
			set.get = m
		}
	}
	return set
}

func (set *methodSet) isList() bool { return set.length != nil && set.element != nil }
func (set *methodSet) isMap() bool  { return set.get != nil }

// methodsOf returns the methods that can be called on v, and their receiver.
func (m *byMethods) methodsOf(v reflect.Value) (*methodSet, reflect.Value) {
	if v.CanAddr() {
		return &m.byPointer, v.Addr()
	}
	return &m.byValue, v
}

// NeedsPointer reports whether v would be more of a container behind a pointer.
func (t *Type) NeedsPointer(v *Value) bool {
	m, ok := t.container.(*byMethods)
	return ok && !v.rv.CanAddr() && (m.byPointer.isList() && !m.byValue.isList() || m.byPointer.isMap() && !m.byValue.isMap())
}

func (m *byMethods) form(v Value) Form {
	switch set, _ := m.methodsOf(v.rv); {
	case set.isList():
		return List
	case m.record != nil:
		return Struct
	case set.isMap():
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
	if set, receiver := m.methodsOf(v.rv); set.isList() && k.isEnd() {
		if _, f := set.count(c, receiver); f != OK {
			return Value{}, f
		}
		return Value{}, NoIndex
	}
	t, f := m.asMap(c, v)
	if f == OK {
		child, f = t.named(&k)
	}
	if f == Mismatch {
		return Value{}, fault
	}
	return child, f
}

func (m *byMethods) indexed(c *Context, v Value, k Key) (Value, Fault) {
	set, receiver := m.methodsOf(v.rv)
	if !set.isList() {
		t, fault := m.asMap(c, v)
		if fault != OK {
			return Value{}, fault
		}
		return t.indexed(&k)
	}
	i, fault := set.count(c, receiver)
	if fault == OK {
		i, fault = k.position(i)
	}
	if fault != OK {
		return Value{}, fault
	}
	return set.index(receiver, i), OK
}

func (m *byMethods) table(c *Context, v Value, k Key) (table, Fault) {
	if k.IsName && m.record != nil {
		if _, fault := m.record.named(c, v, k); fault == OK || fault == Nil {
			return table{}, Mismatch
		}
	}
	if set, _ := m.methodsOf(v.rv); k.IsIndex && set.isList() {
		return table{}, Mismatch
	}
	return m.asMap(c, v)
}

func (m *byMethods) asMap(c *Context, v Value) (table, Fault) {
	set, receiver := m.methodsOf(v.rv)
	switch {
	case !set.isMap():
		return table{}, Mismatch
	case c == nil:
		return table{}, Unsure
	}
	t := newTable(receiver, set.get.fn.Type().In(1))
	t.get = set.get.fn
	t.shared, _ = As[*sync.Map](receiver)
	return t, set.get.check(receiver)
}

func (m *byMethods) list(c *Context, l *Listing) (fault Fault) {
	switch l.Form = m.form(l.parent); l.Form {
	case List:
		set, receiver := m.methodsOf(l.parent.rv)
		l.source = m
		l.n, fault = set.count(c, receiver)
	case Struct:
		return m.record.list(c, l)
	}
	return fault
}

func (m *byMethods) at(l *Listing, i int) (Value, bool) {
	set, receiver := m.methodsOf(l.parent.rv)
	return set.index(receiver, i), true
}

// count calls Len.
func (set *methodSet) count(c *Context, receiver reflect.Value) (int, Fault) {
	if c == nil {
		return 0, Unsure
	}
	for _, m := range [...]*method{set.length, set.element} {
		if fault := m.check(receiver); fault != OK {
			return 0, fault
		}
	}
	return max(receiver.Interface().(interface{ Len() int }).Len(), 0), OK
}

func (set *methodSet) index(receiver reflect.Value, i int) Value {
	return OfReflect(set.element.fn.Call([]reflect.Value{receiver, reflect.ValueOf(i)})[0])
}
