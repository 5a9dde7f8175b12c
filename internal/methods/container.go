package methods

import (
	"cmp"
	"reflect"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
)

// This file finds the methods that make a type a container, and calls them.

func findLen(t reflect.Type) (reflect.Method, bool)   { return t.MethodByName("Len") }
func findAt(t reflect.Type) (reflect.Method, bool)    { return t.MethodByName("At") }
func findGet(t reflect.Type) (reflect.Method, bool)   { return t.MethodByName("Get") }
func findLoad(t reflect.Type) (reflect.Method, bool)  { return t.MethodByName("Load") }
func findPeek(t reflect.Type) (reflect.Method, bool)  { return t.MethodByName("Peek") }
func findKeys(t reflect.Type) (reflect.Method, bool)  { return t.MethodByName("Keys") }
func findRange(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("Range") }

// A Set holds the methods that make a type a list, a map, or both. Any may be nil.
type Set struct {
	length  *Method // Len() int
	element *Method // At(int) E or Get(int) E
	get     *Method // Get(K) (V, bool) or Load(K) (V, bool), or Peek beside either
	keys    *Method // Keys, beside get
	each    *Method // Range, beside get

	// These say that a method can be called through an interface, which is much
	// faster than through reflect.
	isAnyList, isAnyMap bool
}

// The commonest signatures, which are those of decoded documents.
type (
	anyList interface{ At(int) any }
	anyMap  interface{ Get(string) (any, bool) }
)

// SetOf returns the Set of t.
func SetOf(t reflect.Type) Set {
	var set Set
	if t.NumMethod() > 0 {
		set.findList(t)
		set.findMap(t)
	}
	return set
}

func (set *Set) findList(t reflect.Type) {
	integer := reflect.TypeFor[int]()
	length := methodOf(t, findLen)
	if !length.takes(0, 1) || length.out(0) != integer {
		return
	}
	for _, m := range [...]*Method{methodOf(t, findAt), methodOf(t, findGet)} {
		if m.takes(1, 1) && m.in() == integer {
			set.length = length
			set.element = m
			set.isAnyList = t.Implements(reflect.TypeFor[anyList]())
			return
		}
	}
}

func (set *Set) findMap(t reflect.Type) {
	get := methodOf(t, findGet)
	switch load := methodOf(t, findLoad); {
	case isLookup(get):
		set.get = get
	case isLookup(load):
		set.get = load
	default:
		return
	}

	// The Get of a cache is a write. But a type that overrides it means to be asked.
	peek := methodOf(t, findPeek)
	if peek != nil && peek.fn.Type() == set.get.fn.Type() && len(peek.from) <= len(set.get.from) {
		set.get = peek
	}
	set.isAnyMap = set.get == get && t.Implements(reflect.TypeFor[anyMap]())

	key := set.get.in()
	keys := methodOf(t, findKeys)
	if listsKeys(keys, key) {
		set.keys = keys
	}

	// A Range promoted from deeper than Get would give what Get may be there to hide.
	each := methodOf(t, findRange)
	if each.takes(1, 0) && isYield(each.in(), 2, key) && len(each.from) <= len(set.get.from) {
		set.each = each
	}
}

// isLookup reports whether m takes a key, and returns a value and a bool.
func isLookup(m *Method) bool {
	return m.takes(1, 2) && m.out(1) == reflect.TypeFor[bool]()
}

// listsKeys reports whether m returns a slice or an iterator of keys.
func listsKeys(m *Method, key reflect.Type) bool {
	if !m.takes(0, 1) {
		return false
	}
	t := m.out(0)
	if t.Kind() == reflect.Slice {
		return t.Elem().AssignableTo(key)
	}
	return t.Kind() == reflect.Func && t.NumIn() == 1 && t.NumOut() == 0 && isYield(t.In(0), 1, key)
}

// isYield reports whether t is a function of n values, of which the first is a key,
// that says whether to go on.
func isYield(t reflect.Type, n int, key reflect.Type) bool {
	if t.Kind() != reflect.Func || t.IsVariadic() || t.NumIn() != n || t.NumOut() != 1 {
		return false
	}
	return t.In(0).AssignableTo(key) && t.Out(0) == reflect.TypeFor[bool]()
}

// IsList reports whether the type has an element for each index.
func (set *Set) IsList() bool {
	return set.element != nil
}

// IsMap reports whether the type has a value for each key.
func (set *Set) IsMap() bool {
	return set.get != nil
}

// TellsKeys reports whether a map can be listed.
func (set *Set) TellsKeys() bool {
	return set.keys != nil || set.each != nil
}

// ElementType returns the type of the elements of a list.
func (set *Set) ElementType() reflect.Type {
	return set.element.out(0)
}

// EntryTypes returns the types of the keys and the values of a map.
func (set *Set) EntryTypes() (key, value reflect.Type) {
	return set.get.in(), set.get.out(0)
}

// Allowed returns those methods of set that may be called on v with the given access.
func (set *Set) Allowed(v reflect.Value, access Access) Set {
	if !v.CanInterface() {
		return Set{}
	}
	if access&Descent != 0 && isBlank(v) {
		return Set{} // A descent comes to many that nobody has made.
	}
	allowed := *set
	if !set.element.Allowed(access) || !set.length.Allowed(access) {
		allowed.element = nil
	}
	if !set.get.Allowed(access) {
		allowed.get = nil
	}
	if !set.keys.Allowed(access) {
		allowed.keys = nil
	}
	if !set.each.Allowed(access) {
		allowed.each = nil
	}
	return allowed
}

// WithoutList returns set, less the methods that make a list.
func (set *Set) WithoutList() Set {
	rest := *set
	rest.element = nil
	return rest
}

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

// Entries returns those of the map v, through Keys or else through Range. Each value goes
// through keep before the next is asked for.
func (set *Set) Entries(c Caller, v reflect.Value, keep func(reflect.Value) reflect.Value) (entries []Entry, code status.Code) {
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
		return collect(set.each.fn, keep, self), status.OK
	}
	for _, key := range set.keysOf(self) {
		results := set.get.fn.Call([]reflect.Value{self, key})
		if results[1].Bool() {
			entries = append(entries, Entry{key, keep(results[0])})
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
	for _, entry := range collect(result, func(key reflect.Value) reflect.Value { return key }) {
		keys = append(keys, entry.Key)
	}
	return keys
}

// collect calls fn with args and then a yield function, and returns all that is yielded.
func collect(fn reflect.Value, keep func(reflect.Value) reflect.Value, args ...reflect.Value) []Entry {
	var entries []Entry
	yield := reflect.MakeFunc(fn.Type().In(len(args)), func(yielded []reflect.Value) []reflect.Value {
		entries = append(entries, Entry{yielded[0], keep(yielded[len(yielded)-1])})
		return []reflect.Value{reflect.ValueOf(true)}
	})
	fn.Call(append(args, yield))
	return entries
}
