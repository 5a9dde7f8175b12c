package shape

import "reflect"

// A methodSet holds the methods that make a type a container.
// Any of them may be nil.
type methodSet struct {
	length, element *method // Len() int, with At(int) E or Get(int) E
	get             *method // Get(K) (V, bool) or Load(K) (V, bool), or Peek beside either
	keys, each      *method // beside get: Keys and Range
}

// Each name must be a constant at the call of MethodByName. Otherwise the linker
// keeps every exported method of every program that imports this package.

func lenMethod(t reflect.Type) (reflect.Method, bool)   { return t.MethodByName("Len") }
func atMethod(t reflect.Type) (reflect.Method, bool)    { return t.MethodByName("At") }
func getMethod(t reflect.Type) (reflect.Method, bool)   { return t.MethodByName("Get") }
func loadMethod(t reflect.Type) (reflect.Method, bool)  { return t.MethodByName("Load") }
func peekMethod(t reflect.Type) (reflect.Method, bool)  { return t.MethodByName("Peek") }
func keysMethod(t reflect.Type) (reflect.Method, bool)  { return t.MethodByName("Keys") }
func rangeMethod(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("Range") }

func methodSetOf(t reflect.Type) (set methodSet) {
	if t.NumMethod() == 0 {
		return set
	}
	integer, boolean := reflect.TypeFor[int](), reflect.TypeFor[bool]()
	if m := findMethod(t, lenMethod); m.takes(0, 1) && m.out(0) == integer {
		set.length = m
	}
	at, get, load := findMethod(t, atMethod), findMethod(t, getMethod), findMethod(t, loadMethod)
	for _, m := range [...]*method{at, get} {
		if set.element == nil && m.takes(1, 1) && m.in() == integer {
			set.element = m
		}
	}
	if set.length == nil {
		set.element = nil
	}
	for _, m := range [...]*method{get, load} {
		if set.get == nil && m.takes(1, 2) && m.out(1) == boolean {
			set.get = m
		}
	}
	if set.get == nil {
		return set
	}

	// The Get of a cache is a write. But a type that overrides it means to be asked.
	peek := findMethod(t, peekMethod)
	if peek != nil && peek.fn.Type() == set.get.fn.Type() && len(peek.from) <= len(set.get.from) {
		set.get = peek
	}
	if m := findMethod(t, keysMethod); listsKeys(m, set.get.in()) {
		set.keys = m
	}
	// A Range promoted from deeper than Get would give what Get may be there to hide.
	if m := findMethod(t, rangeMethod); m.takes(1, 0) && isYield(m.in(), 2, set.get.in()) && len(m.from) <= len(set.get.from) {
		set.each = m
	}
	return set
}
