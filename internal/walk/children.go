package walk

import (
	"maps"
	"reflect"
	"slices"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/syntax"
)

// A Form is the way in which a value holds others.
type Form uint8

// The forms of value.
const (
	Scalar   Form = iota // holds none
	List                 // a slice, an array, or a list by its methods
	Map                  // a Go map
	Struct               // a struct that is not a list by its methods
	Unlisted             // a map by its methods that is not a struct
)

// FormOf returns the form of v, which is no pointer or interface.
func FormOf(v reflect.Value) Form {
	switch v.Kind() {
	case reflect.Slice, reflect.Array:
		return List
	case reflect.Map:
		return Map
	}
	switch methods := infoOf(v.Type()).methodsOf(v); {
	case methods.isList():
		return List
	case v.Kind() == reflect.Struct:
		return Struct
	case methods.isMap():
		return Unlisted
	}
	return Scalar
}

// Children lists what a value holds: a list by index, a struct by field, and a
// map by sorted key.
type Children struct {
	list // with v and n set for every form
	form Form

	fields  []*fields.Field
	entries []entry
	object  map[string]any // v, if it is of this type; names then stands for entries
	names   []string
}

type entry struct{ key, value reflect.Value }

// ChildrenOf returns the children of v, which is of the given form.
func ChildrenOf(v reflect.Value, form Form) (c Children, fault Fault) {
	c.v, c.form = v, form
	switch {
	case v.Kind() == reflect.Slice || v.Kind() == reflect.Array:
		c.n = v.Len()
	case form == List:
		c.list, fault = infoOf(v.Type()).methodsOf(v).list(v)
	case form == Struct:
		c.fields = infoOf(v.Type()).fields.Listed
		c.n = len(c.fields)
	case form == Map:
		c.n = v.Len()
		if c.object, _ = As[map[string]any](v); c.object != nil {
			c.names = slices.AppendSeq(make([]string, 0, c.n), maps.Keys(c.object))
			slices.Sort(c.names)
			break
		}
		c.entries = make([]entry, 0, c.n)
		for e := v.MapRange(); e.Next(); {
			c.entries = append(c.entries, entry{e.Key(), e.Value()})
		}
		slices.SortFunc(c.entries, func(a, b entry) int { return compareKeys(a.key, b.key) })
	}
	return c, fault
}

// Len returns the number of children.
func (c *Children) Len() int { return c.n }

// At returns child i, and false if it is behind a nil embedded pointer.
func (c *Children) At(i int) (Value, bool) {
	switch {
	case c.form == List:
		return Value{rv: c.index(i)}, true
	case c.form == Struct:
		field, fault := fieldAt(c.v, c.fields[i].Index)
		return Value{rv: field}, fault == OK
	case c.object != nil:
		return Value{rv: reflect.ValueOf(c.object[c.names[i]])}, true
	}
	return Value{rv: c.entries[i].value}, true
}

// Key returns the key of child i of a Map.
func (c *Children) Key(i int) Value {
	if c.object != nil {
		return Value{reflect.ValueOf(""), c.names[i]}
	}
	return Value{rv: c.entries[i].key}
}

// Label returns the selector that leads to child i.
func (c *Children) Label(i int) syntax.Selector {
	switch c.form {
	case List:
		return syntax.Selector{Kind: syntax.Index, Index: number.Signed(int64(i))}
	case Struct:
		return syntax.Selector{Kind: syntax.Name, Name: c.fields[i].Name}
	}
	key := c.Key(i)
	return keyLabel(key.Reflect())
}
