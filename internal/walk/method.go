package walk

import (
	"reflect"
	"sync"
)

// A methodSet holds the methods that make a type a container.
// Any of them may be nil.
type methodSet struct {
	length, at *method // Len() int, with At(int) E or Get(int) E
	get        *method // Get(K) (V, bool) or Load(K) (V, bool)
}

// Each name must be a constant at the call of MethodByName. Otherwise the linker
// keeps every exported method of every program that imports this package.

func lenMethod(t reflect.Type) (reflect.Method, bool)  { return t.MethodByName("Len") }
func atMethod(t reflect.Type) (reflect.Method, bool)   { return t.MethodByName("At") }
func getMethod(t reflect.Type) (reflect.Method, bool)  { return t.MethodByName("Get") }
func loadMethod(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("Load") }

func unmarshalMethod(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("UnmarshalText") }

func methodSetOf(t reflect.Type) (set methodSet) {
	integer, boolean := reflect.TypeFor[int](), reflect.TypeFor[bool]()
	if m := findMethod(t, lenMethod); m.takes(0, 1) && m.fn.Type().Out(0) == integer {
		set.length = m
	}
	at, get, load := findMethod(t, atMethod), findMethod(t, getMethod), findMethod(t, loadMethod)
	for _, m := range [...]*method{at, get} {
		if set.at == nil && m.takes(1, 1) && m.fn.Type().In(1) == integer {
			set.at = m
		}
	}
	for _, m := range [...]*method{get, load} {
		if set.get == nil && m.takes(1, 2) && m.fn.Type().Out(1) == boolean {
			set.get = m
		}
	}
	return set
}

// takes reports whether m exists and has these numbers of parameters and results.
func (m *method) takes(in, out int) bool {
	if m == nil {
		return false
	}
	t := m.fn.Type()
	return t.NumIn() == 1+in && t.NumOut() == out && !t.IsVariadic()
}

// methodsOf returns the methods that can be called on v, which is no pointer.
func (info *typeInfo) methodsOf(v reflect.Value) *methodSet {
	if v.CanAddr() {
		return &info.byPointer
	}
	return &info.byValue
}

// receiver returns v in the form that the methods of methodsOf take.
func receiver(v reflect.Value) reflect.Value {
	if v.CanAddr() {
		return v.Addr()
	}
	return v
}

func (set *methodSet) isList() bool { return set.length != nil && set.at != nil }
func (set *methodSet) isMap() bool  { return set.get != nil }

// list returns v as a list. It calls Len.
func (set *methodSet) list(v reflect.Value) (list, Fault) {
	v = receiver(v)
	for _, m := range [...]*method{set.length, set.at} {
		if fault := m.check(v); fault != OK {
			return list{}, fault
		}
	}
	n := v.Interface().(interface{ Len() int }).Len()
	return list{v: v, at: set.at.fn, n: max(n, 0)}, OK
}

// table returns v as a map.
func (set *methodSet) table(v reflect.Value) (table, Fault) {
	t := table{v: receiver(v), get: set.get.fn, key: set.get.fn.Type().In(1)}
	t.shared, _ = As[*sync.Map](t.v)
	return t, set.get.check(t.v)
}
