package methods

import (
	"cmp"
	"reflect"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
)

// This file calls the methods of a Set.

// excuses reports whether a panic of v is to be put down to its being blank. One that the
// caller has named by its address is the caller's to have made.
func (c Caller) excuses(v reflect.Value) bool {
	return c.Branched || !v.CanAddr()
}

// Len returns the length of the list v.
func (set *Set) Len(c Caller, v reflect.Value) (n int, code status.Code) {
	self := c.receiver(v)
	code = c.prepare(set.length, self)
	if code == status.OK {
		code = c.reach(set.element, self) // so that At cannot fail
	}
	if code != status.OK {
		return 0, code
	}

	code = status.Unsure
	if c.excuses(v) {
		defer recoverIfBlank(v, &code)
	}
	n = self.Interface().(interface{ Len() int }).Len()
	return max(n, 0), status.OK
}

// At returns element i of the list v, whose Len has been called. The element is in x if
// the method returns an any, and otherwise in typed.
func (set *Set) At(c Caller, v reflect.Value, i int) (x any, typed reflect.Value) {
	c.Meter.Spend(limit.Call)
	self := c.receiver(v)
	if set.isAnyList {
		return self.Interface().(anyList).At(i), reflect.Value{}
	}
	return nil, set.element.fn.Call([]reflect.Value{self, reflect.ValueOf(i)})[0]
}

// A Getter is the Get method of one map.
type Getter struct {
	method   *Method
	self     reflect.Value
	isAnyMap bool
	excused  bool // see Caller.excuses
}

// Getter returns that of the map v. The code is Mismatch if set makes no map.
func (set *Set) Getter(c Caller, v reflect.Value) (Getter, status.Code) {
	if set.get == nil {
		return Getter{}, status.Mismatch
	}
	self := c.receiver(v)
	g := Getter{method: set.get, self: self, isAnyMap: set.isAnyMap, excused: c.excuses(v)}
	return g, c.prepare(set.get, self)
}

// Exists reports whether g is not the zero Getter.
func (g *Getter) Exists() bool {
	return g.method != nil
}

// Receiver returns the pointer on which g calls its method.
func (g *Getter) Receiver() any {
	return g.self.Interface()
}

// Get returns the value under key.
func (g *Getter) Get(key reflect.Value) (child reflect.Value, code status.Code) {
	code = status.Unsure
	if g.excused {
		defer recoverIfBlank(g.self.Elem(), &code)
	}
	if !g.isAnyMap {
		results := g.method.fn.Call([]reflect.Value{g.self, key})
		return results[0], status.Found(results[1].Bool())
	}

	x, ok := g.Receiver().(anyMap).Get(key.String())
	child = reflect.ValueOf(x)
	if child.Kind() == reflect.Struct || child.Kind() == reflect.Array {
		// Such a value is known again only by the interface that holds it.
		boxed := x
		child = reflect.ValueOf(&boxed).Elem()
	}
	return child, status.Found(ok)
}

// An Entry is a key of a map and its value.
type Entry struct {
	Key, Value reflect.Value
}

// IsOrdered reports whether the order in which a map gives its entries counts.
// That of Keys does, and that of Range does not.
func (set *Set) IsOrdered() bool {
	return set.keys != nil
}

// Entries returns those of the map v, through Keys or else through Range.
func (set *Set) Entries(c Caller, v reflect.Value) (entries []Entry, code status.Code) {
	self := c.receiver(v)
	code = c.prepare(cmp.Or(set.keys, set.each), self)
	if code == status.OK {
		code = c.reach(set.get, self)
	}
	if code != status.OK {
		return nil, code
	}

	code = status.Unsure
	defer recoverIfBlank(v, &code)
	if set.keys == nil {
		return collect(set.each.fn, self), status.OK
	}
	for _, key := range set.keysOf(self) {
		results := set.get.fn.Call([]reflect.Value{self, key})
		if results[1].Bool() {
			entries = append(entries, Entry{key, results[0]})
		}
	}
	return entries, status.OK
}

// keysOf calls Keys. It takes all of them before any is used, as an iterator may hold a lock.
func (set *Set) keysOf(self reflect.Value) []reflect.Value {
	var keys []reflect.Value
	result := set.keys.fn.Call([]reflect.Value{self})[0]
	if result.Kind() == reflect.Slice {
		for i := range result.Len() {
			keys = append(keys, result.Index(i))
		}
		return keys
	}
	if result.IsNil() {
		return nil
	}
	for _, entry := range collect(result) {
		keys = append(keys, entry.Key)
	}
	return keys
}

// collect calls fn with args and then a yield function, and returns all that is yielded.
func collect(fn reflect.Value, args ...reflect.Value) []Entry {
	var entries []Entry
	yield := reflect.MakeFunc(fn.Type().In(len(args)), func(yielded []reflect.Value) []reflect.Value {
		entries = append(entries, Entry{yielded[0], yielded[len(yielded)-1]})
		return []reflect.Value{reflect.ValueOf(true)}
	})
	fn.Call(append(args, yield))
	return entries
}
