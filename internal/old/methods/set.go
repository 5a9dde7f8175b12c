package methods

import "reflect"

// A Set holds the methods that make a type a container.
// Any of them may be nil.
type Set struct {
	length, element  *Method                // Len() int, with At(int) E or Get(int) E
	get              *Method                // Get(K) (V, bool) or Load(K) (V, bool), or Peek beside either
	keys, each       *Method                // beside get: Keys and Range
	allowed          *[2][allAccess + 1]Set // the results of On
	isAt, isPlainGet bool                   // element is At; get is that of a plainGetter
}

func lenMethod(t reflect.Type) (reflect.Method, bool)   { return t.MethodByName("Len") }
func atMethod(t reflect.Type) (reflect.Method, bool)    { return t.MethodByName("At") }
func getMethod(t reflect.Type) (reflect.Method, bool)   { return t.MethodByName("Get") }
func loadMethod(t reflect.Type) (reflect.Method, bool)  { return t.MethodByName("Load") }
func peekMethod(t reflect.Type) (reflect.Method, bool)  { return t.MethodByName("Peek") }
func keysMethod(t reflect.Type) (reflect.Method, bool)  { return t.MethodByName("Keys") }
func rangeMethod(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("Range") }

// SetOf returns the Set of t.
func SetOf(t reflect.Type) Set {
	set := find(t)
	if set.IsList() || set.IsMap() {
		allowed := new([2][allAccess + 1]Set)
		for mode := range allAccess + 1 {
			allowed[0][mode], allowed[1][mode] = set.restricted(mode, false), set.restricted(mode, true)
		}
		set.allowed = allowed
	}
	return set
}

func find(t reflect.Type) (set Set) {
	if t.NumMethod() == 0 {
		return set
	}
	integer, boolean := reflect.TypeFor[int](), reflect.TypeFor[bool]()
	if m := findMethod(t, lenMethod); m.takes(0, 1) && m.out(0) == integer {
		set.length = m
	}
	at, get, load := findMethod(t, atMethod), findMethod(t, getMethod), findMethod(t, loadMethod)
	for _, m := range [...]*Method{at, get} {
		if set.element == nil && m.takes(1, 1) && m.in() == integer {
			set.element = m
		}
	}
	if set.length == nil {
		set.element = nil
	}
	set.isAt = set.element == at
	for _, m := range [...]*Method{get, load} {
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
	set.isPlainGet = set.get == get && t.Implements(reflect.TypeFor[plainGetter]())
	if m := findMethod(t, keysMethod); listsKeys(m, set.get.in()) {
		set.keys = m
	}
	// A Range promoted from deeper than Get would give what Get may be there to hide.
	if m := findMethod(t, rangeMethod); m.takes(1, 0) && isYield(m.in(), 2, set.get.in()) && len(m.from) <= len(set.get.from) {
		set.each = m
	}
	return set
}

// listsKeys reports whether m returns a slice or an iterator of keys.
func listsKeys(m *Method, key reflect.Type) bool {
	if !m.takes(0, 1) {
		return false
	}
	t := m.out(0)
	return t.Kind() == reflect.Slice && t.Elem().AssignableTo(key) ||
		t.Kind() == reflect.Func && t.NumIn() == 1 && t.NumOut() == 0 && isYield(t.In(0), 1, key)
}

// isYield reports whether t is a function of n values, of which the first is a key,
// that says whether to go on.
func isYield(t reflect.Type, n int, key reflect.Type) bool {
	return t.Kind() == reflect.Func && !t.IsVariadic() && t.NumIn() == n && t.In(0).AssignableTo(key) &&
		t.NumOut() == 1 && t.Out(0) == reflect.TypeFor[bool]()
}

// IsList reports whether the type has an element for each index.
func (set *Set) IsList() bool { return set.element != nil }

// IsMap reports whether the type has a value for each key.
func (set *Set) IsMap() bool { return set.get != nil }

// TellsKeys reports whether a map can be listed.
func (set *Set) TellsKeys() bool { return set.keys != nil || set.each != nil }

// Element returns the type of the elements of a list.
func (set *Set) Element() reflect.Type { return set.element.out(0) }

// Entry returns the types of the keys and the values of a map.
func (set *Set) Entry() (key, value reflect.Type) { return set.get.in(), set.get.out(0) }

var none Set

// On returns the methods that may be called on v. If list is not set, v is no list.
func (set *Set) On(v reflect.Value, mode Access, list bool) *Set {
	if !v.CanInterface() || mode&Descent != 0 && isBlank(v) {
		return &none
	} else if list {
		return &set.allowed[1][mode&allAccess]
	}
	return &set.allowed[0][mode&allAccess]
}

func (set *Set) restricted(mode Access, list bool) Set {
	on := *set
	if !list || !on.element.Allowed(mode) || !on.length.Allowed(mode) {
		on.element = nil
	}
	for _, m := range [...]**Method{&on.get, &on.keys, &on.each} {
		if !(*m).Allowed(mode) {
			*m = nil
		}
	}
	return on
}
