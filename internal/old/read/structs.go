package read

import (
	"reflect"
	"sync/atomic"

	"github.com/safe/safe/internal/old/shape"
)

// This file is the fast path for structs, slices and pointers to them.
//
// Helpers that call reflect are too large to be inlined, and each call shows in a read this
// short. So both loops follow pointers and take a plain field by themselves, and pathTyped
// picks its loop without through.

// through follows args from i. It returns the value reached, and the first step that
// it did not take. If p is not nil, args are its hops.
func through(v reflect.Value, args []any, i int, p *Program) (reflect.Value, int) {
	if p != nil {
		return p.through(v, i)
	}
	return throughLiterals(v, args, i)
}

func throughLiterals(v reflect.Value, args []any, i int) (reflect.Value, int) {
	var t *shape.Type // of the next struct, if the last field has settled that
	for ; i < len(args); i++ {
		parent := v
		if parent.Kind() == reflect.Interface {
			parent = parent.Elem()
		}
		if parent.Kind() == reflect.Pointer {
			parent = parent.Elem()
		}
		var child reflect.Value
		if parent.Kind() != reflect.Struct {
			child = element(parent, args[i])
		} else if isString(args[i]) {
			if t == nil {
				t = shape.TypeOf(parent.Type())
			}
			f := t.Field(args[i].(string))
			if f == nil {
				break
			} else if t = f.Next(); f.Outer == nil {
				child = parent.Field(f.Index)
			} else {
				child = f.In(parent)
			}
		}
		if !child.IsValid() {
			break
		}
		v = child
	}
	return v, i
}

// through is throughLiterals for the steps of p, which remember their fields.
func (p *Program) through(v reflect.Value, i int) (reflect.Value, int) {
	for ; i < len(p.memos); i++ {
		parent := v
		if parent.Kind() == reflect.Interface {
			parent = parent.Elem()
		}
		if parent.Kind() == reflect.Pointer {
			parent = parent.Elem()
		}
		var child reflect.Value
		if parent.Kind() != reflect.Struct {
			if child = element(parent, p.hops[i]); child.Kind() == reflect.Struct && p.steps[i].Numeric && shape.TypeOf(parent.Type()).IsPairs() {
				break // The token may be a key.
			}
		} else if known := p.memos[i].Load(); known != nil && known.in == parent.Type() && known.field.Outer == nil {
			v = parent.Field(known.field.Index)
			continue
		} else if f := p.memos[i].find(parent.Type(), p.hops[i]); f != nil {
			child = f.In(parent)
		}
		if !child.IsValid() {
			break
		}
		v = child
	}
	return v, i
}

// element returns the element that step selects in a slice, or else the zero Value.
func element(list reflect.Value, step any) reflect.Value {
	if list.Kind() != reflect.Slice || !isInt(step) {
		return reflect.Value{}
	}
	n := list.Len()
	if i := fromStart(step.(int), n); uint(i) < uint(n) {
		if v := list.Index(i); v.Kind() != reflect.Uint8 { // It may be a byte of JSON text.
			return v
		}
	}
	return reflect.Value{}
}

// textIn returns the string under a name in a map of labels or of decoded values, in which
// a path through structs often ends.
func textIn(m reflect.Value, step any) (text string, ok bool) {
	if name, isName := step.(string); isName {
		switch m := m.Interface().(type) {
		case map[string]string:
			text, ok = m[name]
		case map[string]any:
			text, ok = m[name].(string)
		}
	}
	return text, ok
}

// lacks reports whether it is plain that step finds nothing in v, which is then null or
// too short a slice. A token may be a name in a list of pairs.
func lacks(v reflect.Value, step any, lax, token bool) bool {
	switch v.Kind() {
	case reflect.Invalid, reflect.Pointer, reflect.Interface:
		return (!v.IsValid() || v.IsNil()) && (isString(step) || isInt(step)) // Any other may be no step at all.
	case reflect.Slice:
		i, isIndex := step.(int)
		if n := v.Len(); isIndex && !lax && uint(fromStart(i, n)) >= uint(n) {
			kind := v.Type().Elem().Kind()
			return kind != reflect.Uint8 && (kind != reflect.Struct || !token)
		}
	}
	return false
}

// A memo holds the fields that one step found in the first few struct types that it
// met. None is ever replaced, so goroutines that bring different types soon stop writing.
type memo struct{ atomic.Pointer[fieldOfType] }

type fieldOfType struct {
	in    reflect.Type
	field *shape.Field
	next  *fieldOfType
}

// remembers is the number of struct types in a memo.
const remembers = 4

// find returns the field that a hop, read from text, means in the struct t, or nil.
func (m *memo) find(t reflect.Type, hop any) *shape.Field {
	first, n := m.Load(), 0
	for known := first; known != nil; known, n = known.next, n+1 {
		if known.in == t {
			return known.field
		}
	}
	name, isName := hop.(string)
	if !isName {
		return nil
	}
	field := shape.TypeOf(t).FieldFor(name, 0)
	if field != nil && n < remembers {
		m.CompareAndSwap(first, &fieldOfType{t, field, first})
	}
	return field
}
