package shape

import "reflect"

// This file lists a map by its methods.

// listsKeys reports whether m returns a slice or an iterator of keys.
func listsKeys(m *method, key reflect.Type) bool {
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

// listEntries fills l through Keys, or else through Range. No other method is called
// until that has returned, as it may hold a lock.
func (set *methodSet) listEntries(c *Context, l *Listing) (fault Fault) {
	m, self := set.keys, receiver(c, l.parent.rv)
	if m == nil {
		m = set.each
	}
	for _, m := range [...]*method{m, set.get} {
		if fault := m.ready(c, self, l.mode); fault != OK {
			return fault
		}
	}
	fault = Unsure
	defer excuse(l.parent.rv, &fault)

	var found [][2]reflect.Value
	yield := func(t reflect.Type) reflect.Value {
		return reflect.MakeFunc(t, func(args []reflect.Value) []reflect.Value {
			found = append(found, [2]reflect.Value{args[0], args[len(args)-1]})
			return []reflect.Value{reflect.ValueOf(true)}
		})
	}
	if m == set.each {
		m.fn.Call([]reflect.Value{self, yield(m.in())})
		l.setSorted(found)
	} else {
		switch keys := m.fn.Call([]reflect.Value{self})[0]; {
		case keys.Kind() == reflect.Slice:
			for i := range keys.Len() {
				found = append(found, [2]reflect.Value{keys.Index(i)})
			}
		case !keys.IsNil():
			keys.Call([]reflect.Value{yield(keys.Type().In(0))})
		}
		l.entries = make([]entry, 0, len(found))
		for _, pair := range found {
			if results := set.get.fn.Call([]reflect.Value{self, pair[0]}); results[1].Bool() {
				l.entries = append(l.entries, entry{OfReflect(pair[0]), OfReflect(results[0])})
			}
		}
		l.setEntries()
	}
	l.size, l.cost = l.size+len(found)*(2+TypeOf(set.get.out(0)).weight), l.cost+2*costCall*len(found)
	return OK
}
