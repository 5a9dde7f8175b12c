package shape

import (
	"reflect"
	"sync"
	"sync/atomic"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/methods"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/rawjson"
)

// This file holds what the fast paths need, to take a step with no more ado.

// A Field is a field of a struct that nothing else can come before.
type Field struct {
	name  string
	Index int
	Outer []int // the index instead, if it is in an embedded or inline struct

	scopes [3]bool // those of package fields in which the name means this field

	inner reflect.Type // the struct that its type leads to by pointers and slices, or nil
	next  atomic.Pointer[Type]
}

// In returns the field of the struct v, or the zero Value if a nil pointer is in the way.
func (f *Field) In(v reflect.Value) reflect.Value {
	if f.Outer == nil {
		return v.Field(f.Index)
	} else if field, fault := methods.FieldAt(v, f.Outer); fault == status.OK {
		return field
	}
	return reflect.Value{}
}

// Next returns the type of the first struct that is reached from the field through
// pointers and slices, or nil if its type does not settle that.
func (f *Field) Next() *Type {
	if t := f.next.Load(); t != nil || f.inner == nil {
		return t
	}
	return f.resolve()
}

func (f *Field) resolve() *Type {
	t := TypeOf(f.inner)
	f.next.Store(t)
	return t
}

// A directory holds the Fields of a struct, by bucket of their name. For the few names
// of a struct this is faster than a map.
type directory [32][]*Field

func bucket(name string) uint {
	if name == "" {
		return 0
	}
	return (uint(len(name)) + uint(name[0]) + uint(name[len(name)-1])) % uint(len(directory{}))
}

func (d *directory) fill(t reflect.Type, table *fields.Table) {
	hasMethods := withMethods(t, nil) != nil
	for _, name := range table.Names(fields.All) {
		found := table.Lookup(name, fields.All)
		if found.Sealed || found.Late && hasMethods {
			continue
		}
		f := &Field{name: name, Index: found.Index[0]}
		if len(found.Index) > 1 {
			f.Outer = found.Index
		}
		for in := range f.scopes {
			seen := table.Lookup(name, fields.Scope(in))
			f.scopes[in] = fields.Same(seen, found) && (!seen.Late || !hasMethods)
		}
		inner := t
		for _, i := range found.Index {
			inner = methods.Pointee(inner).Field(i).Type
		}
		for range 4 { // A type may be a slice of itself.
			if inner.Kind() == reflect.Pointer || inner.Kind() == reflect.Slice {
				inner = inner.Elem()
			}
		}
		if inner.Kind() == reflect.Struct {
			f.inner = inner
		}
		d[bucket(name)] = append(d[bucket(name)], f)
	}
}

// Field returns the field that a literal step names in the struct t, or nil if there
// is more to say than that.
func (t *Type) Field(name string) *Field {
	for _, f := range t.record.directory[bucket(name)] {
		if f.name == name {
			return f
		}
	}
	return nil
}

// FieldFor is Field for a step in any mode, and for any type.
func (t *Type) FieldFor(name string, mode keys.Mode) *Field {
	if t.record == nil || t.Holder != NoHolder {
		return nil
	} else if f := t.Field(name); f != nil && f.scopes[mode.Scope()] {
		return f
	}
	return nil
}

// The setters write only the fields that they need, which is faster than copying a Value.
// A stale text or node does no harm: it is read only if x marks it.

// Set makes v the value x.
func (v *Value) Set(x any) { v.x, v.rv = x, reflect.Value{} }

// SetJSON makes v the value j.
func (v *Value) SetJSON(j rawjson.Value) { v.x, v.rv, v.node = j.Doc, reflect.Value{}, j.Node }

// SetReflect makes v the value rv.
func (v *Value) SetReflect(rv reflect.Value) {
	if rv.Kind() == reflect.Interface {
		v.Set(rv.Interface())
	} else {
		v.x, v.rv = nil, rv
	}
}

// Shortcut moves v to the child that a string or an int selects, if v is a common kind
// of map, a list of pairs or parsed JSON, and that child is there. It reports whether it has.
func (v *Value) Shortcut(step any) bool {
	rv := v.rv
	if v.x != nil {
		rv = reflect.ValueOf(v.x)
	}
	name, isName := step.(string)
	switch {
	case rv.Kind() == reflect.Pointer && isName && rv.Type() == reflect.TypeFor[*sync.Map]() && !rv.IsNil():
		child, ok := rv.Interface().(*sync.Map).Load(step)
		if ok {
			v.Set(child)
		}
		return ok
	case rv.Kind() == reflect.Pointer:
		j, ok := parsed(v.x, rv)
		if ok {
			if j, ok = j.Child(step); ok {
				v.SetJSON(j)
			}
		}
		return ok
	case rv.Kind() == reflect.Slice && isName:
		list, ok := TypeOf(rv.Type()).container.(*pairs)
		if ok {
			at := list.find(rv, &keys.Key{Name: name})
			if ok = at >= 0; ok {
				v.SetReflect(rv.Index(at).Field(list.value))
			}
		}
		return ok
	case rv.Kind() != reflect.Map || !isName:
		return false
	}
	x := v.x
	if x == nil {
		x = rv.Interface()
	}
	members, isObject := x.(map[string]any)
	texts, isLabels := x.(map[string]string)
	if !isObject && !isLabels {
		switch m := TypeOf(rv.Type()).container.(type) {
		case *goMap:
			child := m.keys.Text(rv, name)
			if child.IsValid() {
				v.SetReflect(child)
			}
			return child.IsValid()
		case object:
			members = unnamed[map[string]any](x)
		case labels:
			texts = unnamed[map[string]string](x)
		}
	}
	if members != nil {
		child, ok := members[name]
		if ok {
			v.Set(child)
		}
		return ok
	}
	text, ok := texts[name]
	if ok {
		*v = Value{x: loose{}, text: text}
	}
	return ok
}

// PlainText returns v, and true, if it is a string that is not in typed memory, and
// needs no copy.
func (v *Value) PlainText() (string, bool) {
	switch x := v.x.(type) {
	case string:
		return x, true
	case loose:
		return v.text, true
	case *rawjson.Doc:
		if j := (rawjson.Value{Doc: x, Node: v.node}); j.Kind() == rawjson.String && j.Shares() {
			return j.Text(), true
		}
	}
	return "", false
}
