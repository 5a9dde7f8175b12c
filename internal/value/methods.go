package value

import (
	"math"
	"reflect"
	"slices"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/status"
)

// This file reads the types that are a list or a map by their methods.

// A byMethods is a type that is a list or a map by its methods. If it is a struct, its own
// fields come before those, and the late ones after; see [fields.Field].
type byMethods struct {
	record *record // nil if it is no struct
	set    methods.Set
	keys   *keys.Type // nil if it is no map

	elementSize, valueSize  int
	isValueList, isValueMap bool // those methods need no pointer
}

// hasContainerMethods reports whether a pointer to t is a list or a map by its methods.
func hasContainerMethods(t reflect.Type) bool {
	set := methods.SetOf(reflect.PointerTo(t))
	return set.IsList() || set.IsMap()
}

func newByMethods(t reflect.Type, r *record) *byMethods {
	onValue := methods.SetOf(t)
	m := &byMethods{
		record:      r,
		set:         methods.SetOf(reflect.PointerTo(t)),
		isValueList: onValue.IsList(),
		isValueMap:  onValue.IsMap(),
	}
	if m.set.IsList() {
		m.elementSize = sizeOfCopy(m.set.ElementType())
	}
	if m.set.IsMap() {
		key, value := m.set.EntryTypes()
		m.keys = keys.TypeOf(key)
		m.valueSize = sizeOfCopy(value)
	}
	return m
}

// allowed returns the methods that may be called on v.
func (m *byMethods) allowed(v reflect.Value, mode keys.Mode) methods.Set {
	set := m.set.Allowed(v, mode.Access())
	if !v.CanAddr() && m.isValueMap && !m.isValueList {
		return set.WithoutList() // What is a map as it stands does not become a list through a copy.
	}
	return set
}

// hasEarlyField reports whether k names a field that comes before the methods.
func (m *byMethods) hasEarlyField(k *keys.Key) bool {
	if m.record == nil || !k.IsName {
		return false
	}
	f := m.record.field(k.Name, k.Mode.Scope())
	return f != nil && !f.Late
}

func (m *byMethods) kind(n Node, mode keys.Mode) Kind {
	v := n.Reflect()
	set := m.allowed(v, mode)
	hasFields := m.record != nil && len(m.record.table.Children) > 0

	// A search takes the fields of a copy, rather than call methods that want a pointer.
	prefersFields := hasFields && mode.Has(keys.Wild|keys.Descent) && !v.CanAddr() && !m.isValueList
	switch {
	case set.IsList() && !prefersFields:
		return List
	case hasFields || !set.IsMap(): // Only a struct can have methods that may not be called.
		return Struct
	case set.TellsKeys():
		return Map
	}
	return Unlisted
}

func (m *byMethods) byName(r *Resolver, n Node, k *keys.Key, at *Location) (Node, status.Code) {
	if m.hasEarlyField(k) {
		return m.record.byName(r, n, k, at)
	}
	v := n.Reflect()
	set := m.allowed(v, k.Mode)
	if set.IsList() && k.IsEnd() {
		_, code := set.Len(m.caller(r, n, k.Mode), v)
		if code != status.OK {
			return Node{}, code
		}
		return Node{}, status.NoIndex
	}

	var child reflect.Value
	table, code := m.asMap(r, n, &set, k.Mode)
	if code == status.OK {
		child, code = table.ByName(k)
	}
	if m.record == nil || code != status.Mismatch && code != status.NoKey {
		return r.returned(OfReflect(child)), code
	}
	return m.lateField(r, n, k, at, code)
}

// lateField tries the rest of the struct's names, after the methods have failed with that code.
func (m *byMethods) lateField(r *Resolver, n Node, k *keys.Key, at *Location, failed status.Code) (Node, status.Code) {
	field, code := m.record.byName(r, n, k, at)
	if code != status.OK && failed == status.NoKey {
		return Node{}, status.NoKey
	}
	if code == status.OK && k.IsIndex {
		_, asIndex := m.byIndex(r, n, k, at)
		if asIndex == status.OK {
			return Node{}, status.Mismatch // A late name gives way to an index as well.
		}
	}
	at.isLateField = code == status.OK
	return field, code
}

func (m *byMethods) byIndex(r *Resolver, n Node, k *keys.Key, at *Location) (Node, status.Code) {
	v := n.Reflect()
	set := m.allowed(v, k.Mode)
	if !set.IsList() {
		table, code := m.asMap(r, n, &set, k.Mode)
		if code != status.OK {
			return Node{}, code
		}
		child, code := table.ByIndex(k)
		return r.returned(OfReflect(child)), code
	}

	length, code := set.Len(m.caller(r, n, k.Mode), v)
	if code != status.OK {
		return Node{}, code
	}
	i, code := at.element(k, length)
	if code != status.OK {
		return Node{}, code
	}
	return r.returned(m.element(r, v, i)), status.OK
}

func (m *byMethods) table(r *Resolver, n Node, k *keys.Key) (keys.Table, status.Code) {
	set := m.allowed(n.Reflect(), k.Mode)
	if m.hasEarlyField(k) || k.IsIndex && set.IsList() {
		return keys.Table{}, status.Mismatch
	}
	return m.asMap(r, n, &set, k.Mode)
}

// asMap returns n, on which those methods may be called, as a map.
func (m *byMethods) asMap(r *Resolver, n Node, set *methods.Set, mode keys.Mode) (keys.Table, status.Code) {
	getter, code := set.Getter(m.caller(r, n, mode), n.Reflect())
	return keys.Table{Keys: m.keys, Getter: getter, Meter: &r.Meter}, code
}

// caller returns the Caller for a method of n. A call is work even if it finds nothing,
// so n earns for it now.
func (*byMethods) caller(r *Resolver, n Node, mode keys.Mode) methods.Caller {
	if r.Meter.InDebt() {
		r.Earn(n, TypeOf(n.GoType()).size)
	}
	return r.Caller(mode)
}

// element returns element i of the list v.
func (m *byMethods) element(r *Resolver, v reflect.Value, i int) Node {
	x, typed := m.set.At(r.Caller(0), v, i)
	if typed.IsValid() {
		return OfReflect(typed)
	}
	return Of(x)
}

func (m *byMethods) list(r *Resolver, c *Children) status.Code {
	c.Kind = m.kind(c.parent, c.mode)
	switch c.Kind {
	case List:
		return m.listElements(r, c)
	case Map:
		return m.listEntries(r, c)
	case Struct:
		return m.record.list(r, c)
	}
	return status.OK
}

func (m *byMethods) listElements(r *Resolver, c *Children) status.Code {
	c.source = m
	c.leaves = TypeOf(m.set.ElementType()).holdsNothing
	if c.leaves && c.mode.Has(keys.Sparse) {
		return status.OK
	}
	length, code := m.set.Len(r.Caller(c.mode), c.parent.Reflect())
	c.n = length
	c.size = c.typ.size

	// A length that no memory could hold is not that of data.
	perElement := limit.Call + m.elementSize
	if length < math.MaxInt32 {
		c.size += min(length, math.MaxInt/2/perElement) * perElement
	}
	return code
}

func (m *byMethods) listEntries(r *Resolver, c *Children) status.Code {
	v := c.parent.Reflect()
	set := m.allowed(v, c.mode)
	entries, code := set.Entries(r.Caller(c.mode), v, r.keptValue)
	if !set.IsOrdered() {
		sortEntries(entries)
	}
	c.setEntries(entries, 2*limit.Call, m.valueSize)
	c.size += c.typ.size
	for i := 0; i < len(c.entries) && !r.HoldsChildren; i++ {
		c.entries[i].value = r.AsGiven(c.entries[i].value)
	}
	return code
}

func (m *byMethods) at(c *Children, i int) (Node, bool) {
	r := c.resolver
	return r.returned(m.element(r, c.parent.Reflect(), i)), true
}

// A call knows JSON text by its address, and checks it once. But a container's method may refill
// one buffer for each row. So once one has been called, the call reads its own copy of each text.

// A textCopy is a copy of some bytes, which were equal to it after so many calls of methods.
type textCopy struct {
	id       limit.ID
	bytes    []byte
	original []byte // kept so that its address is not used again
	calls    int
	given    Node // what a method has returned, if the copy stands for that
}

// copyOf returns a copy of b, whose identity is id. It is the same one for as long as b stays the same.
func (r *Resolver) copyOf(id limit.ID, b []byte) textCopy {
	c, ok := r.copies[id]
	if ok && c.calls == r.calls {
		return c
	}
	if r.copies == nil {
		r.copies = map[limit.ID]textCopy{}
	}
	c.calls = r.calls
	if !ok || string(c.bytes) != string(b) {
		c.bytes = slices.Clone(b)
		c.id = bytesID(reflect.ValueOf(c.bytes))
		r.copies[c.id] = c // It needs no copy itself.
	}
	c.original = b
	r.copies[id] = c
	return c
}

// bytesID returns the identity of a slice of bytes, whatever its type.
func bytesID(bytes reflect.Value) limit.ID {
	return limit.ID{Addr: bytes.Pointer(), Len: bytes.Len()}
}

// returned notes that a method has just given child. It returns that or, if it is to be held while
// others are called, what kept does.
func (r *Resolver) returned(child Node) Node {
	if r.HoldsChildren {
		return r.kept(child)
	}
	r.calls++
	return child
}

// kept returns child, which a method has just given, in a form that another call cannot change.
// That is a copy if it may be JSON text.
func (r *Resolver) kept(child Node) Node {
	r.calls++
	v := child.Reflect()
	if !isBytes(v) {
		return child
	}
	if t := TypeOf(v.Type()); t.Holder != RawJSON && !t.Codec.MarshalsJSON() {
		return child
	}
	c := r.copyOf(bytesID(v), v.Bytes())
	c.given = child
	r.copies[c.id] = c

	text := reflect.New(v.Type()).Elem()
	text.SetBytes(c.bytes)
	return Of(text.Interface())
}

// keptValue is kept for the value of an entry.
func (r *Resolver) keptValue(v reflect.Value) reflect.Value {
	if isBytes(v) || v.Kind() == reflect.Interface && isBytes(v.Elem()) {
		return r.kept(OfReflect(v)).Reflect()
	}
	r.calls++
	return v
}

// isBytes reports whether v is a slice that has some bytes.
func isBytes(v reflect.Value) bool {
	return v.Kind() == reflect.Slice && v.Len() > 0 && IsBytes(v.Type())
}

// AsGiven undoes the copy of n, if it is one, and the bytes that the method gave are still the same.
// So a caller gets the very slice that the container has.
func (r *Resolver) AsGiven(n Node) Node {
	v := n.Reflect()
	if len(r.copies) == 0 || !isBytes(v) {
		return n
	}
	given := r.copies[bytesID(v)].given
	if given.GoType() != v.Type() || string(given.Reflect().Bytes()) != string(v.Bytes()) {
		return n
	}
	return given
}
