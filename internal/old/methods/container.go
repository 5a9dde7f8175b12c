package methods

import (
	"cmp"
	"reflect"

	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
)

// This file calls the methods of a Set. A nil Meter asks for no call, and for the fault Unsure.

// Len returns the length of the list v.
func (set *Set) Len(c *work.Meter, v reflect.Value, mode Access) (n int, fault status.Fault) {
	if c == nil {
		return 0, status.Unsure
	}
	self := receiver(c, v)
	for _, m := range [...]*Method{set.length, set.element} {
		if fault := m.ready(c, self, mode); fault != status.OK {
			return 0, fault
		}
	}
	if fault = status.Unsure; c.Branched || !v.CanAddr() {
		defer excuse(v, &fault)
	}
	return max(self.Interface().(interface{ Len() int }).Len(), 0), status.OK
}

// At returns element i of the list v, whose Len has been called, as one or the other.
func (set *Set) At(c *work.Meter, v reflect.Value, i int) (any, reflect.Value) {
	c.Spend(work.CostCall)
	self := receiver(c, v)
	if set.isAt {
		if list, ok := self.Interface().(interface{ At(int) any }); ok {
			return list.At(i), reflect.Value{}
		}
	}
	return nil, set.element.fn.Call([]reflect.Value{self, reflect.ValueOf(i)})[0]
}

type plainGetter interface{ Get(string) (any, bool) }

// A Getter is the Get method of one map.
type Getter struct {
	fn     *Method
	Self   reflect.Value // its receiver
	plain  bool          // it is Get(string) (any, bool), as for most documents
	excuse bool          // nobody named the map, or it is a copy
}

// Getter returns that of the map v.
func (set *Set) Getter(c *work.Meter, v reflect.Value, mode Access) (Getter, status.Fault) {
	switch {
	case set.get == nil:
		return Getter{}, status.Mismatch
	case c == nil:
		return Getter{}, status.Unsure
	}
	g := Getter{set.get, receiver(c, v), set.isPlainGet, c.Branched || !v.CanAddr()}
	return g, set.get.ready(c, g.Self, mode)
}

// Exists reports whether g is not the zero Getter.
func (g *Getter) Exists() bool { return g.fn != nil }

// Get returns the value under key.
func (g *Getter) Get(key reflect.Value) (child reflect.Value, fault status.Fault) {
	if fault = status.Unsure; g.excuse {
		defer excuse(g.Self.Elem(), &fault)
	}
	if g.plain {
		x, ok := g.Self.Interface().(plainGetter).Get(key.String())
		if child = reflect.ValueOf(x); child.Kind() == reflect.Struct || child.Kind() == reflect.Array {
			boxed := x // Such a value is known again only by its box.
			child = reflect.ValueOf(&boxed).Elem()
		}
		return child, status.Found(ok)
	}
	results := g.fn.fn.Call([]reflect.Value{g.Self, key})
	return results[0], status.Found(results[1].Bool())
}

// Entries returns the keys and values of the map v through Keys, whose order counts, or
// else through Range. No other method is called until that has returned, as it may hold a lock.
func (set *Set) Entries(c *work.Meter, v reflect.Value, mode Access) (found [][2]reflect.Value, ordered bool, fault status.Fault) {
	m, self := cmp.Or(set.keys, set.each), receiver(c, v)
	for _, m := range [...]*Method{m, set.get} {
		if fault := m.ready(c, self, mode); fault != status.OK {
			return nil, false, fault
		}
	}
	fault = status.Unsure
	defer excuse(v, &fault)

	var all [][2]reflect.Value
	yield := func(t reflect.Type) reflect.Value {
		return reflect.MakeFunc(t, func(args []reflect.Value) []reflect.Value {
			all = append(all, [2]reflect.Value{args[0], args[len(args)-1]})
			return []reflect.Value{reflect.ValueOf(true)}
		})
	}
	if m == set.each {
		m.fn.Call([]reflect.Value{self, yield(m.in())})
		return all, false, status.OK
	}
	switch keys := m.fn.Call([]reflect.Value{self})[0]; {
	case keys.Kind() == reflect.Slice:
		for i := range keys.Len() {
			all = append(all, [2]reflect.Value{keys.Index(i)})
		}
	case !keys.IsNil():
		keys.Call([]reflect.Value{yield(keys.Type().In(0))})
	}
	present := all[:0]
	for _, pair := range all {
		if results := set.get.fn.Call([]reflect.Value{self, pair[0]}); results[1].Bool() {
			present = append(present, [2]reflect.Value{pair[0], results[0]})
		}
	}
	return present, true, status.OK
}
