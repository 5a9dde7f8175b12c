package read

import (
	"reflect"
	"sync/atomic"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/shape"
)

// This file is the fast path for every value that can be read without calling a method.

// pathTyped is Path from args[i], the first step that hop did not take.
// If p is not nil, args are its hops.
func pathTyped[T any](x any, lax bool, args []any, i int, p *Program, exprs Exprs, absent *bool) (T, bool) {
	var t T
	var v shape.Value
	rv, next := reflect.ValueOf(x), i
	if rv.Kind() != reflect.Map {
		rv, next = through(rv, args, i, p)
	}
	if next == len(args) && next > i {
		if text, ok := any(&t).(*string); ok && rv.Type() == reflect.TypeFor[string]() {
			*text = rv.String()
			return t, true
		} else if t, ok := convert.Typed[T](rv); ok {
			return t, true
		}
	}

	var fault shape.Fault
	if i, fault = advance(&v, x, rv, next > i, args, next, p); fault == shape.OK {
		if text, ok := any(&t).(*string); ok {
			if *text, ok = v.PlainText(); ok {
				return t, true
			}
		}
		if t, ok := convert.Quick[T](&v); ok {
			return t, true
		}
		fault = shape.Unsure
	}
	if lax && fault != shape.Nil {
		fault = shape.Unsure
	}
	switch {
	case absent != nil:
		*absent = fault.Class().Absent() && (p != nil || plain(args[i:]))
	case fault != shape.Unsure || p == &Invalid:
	case p != nil:
		return resume[T](&v, lax, p, i)
	default:
		return path[T](&v, lax, args, i, exprs)
	}
	return t, false
}

// advance sets v to x or, if typed is set, to rv, and moves it along args from i. After
// each unusual step it goes back to the fast paths. It returns the first step that it
// did not take, and why.
func advance(v *shape.Value, x any, rv reflect.Value, typed bool, args []any, i int, p *Program) (int, shape.Fault) {
	if typed {
		v.SetReflect(rv)
	} else {
		v.Set(x)
	}
	for i < len(args) {
		if !v.Shortcut(args[i]) {
			if fault := step(v, args[i], i, p); fault != shape.OK {
				return i, fault
			}
		}
		if i++; i == len(args) {
			break
		}
		if j, ok := v.JSON(); ok {
			j, i = throughJSON(j, args, i)
			v.SetJSON(j)
			continue
		}
		if x, boxed := v.Boxed(); boxed {
			x, n := hop(x, args[i:])
			if v.Set(x); n < 0 {
				return i + ^n, shape.NoKey
			}
			i += n
		}
		if i < len(args) {
			if rv, next := through(v.Typed(), args, i, p); next > i {
				v.SetReflect(rv)
				i = next
			}
		}
	}
	return i, shape.OK
}

// step takes any one step, arg or else step i of p. It leaves v as it is if it cannot.
func step(v *shape.Value, arg any, i int, p *Program) shape.Fault {
	parent, fault := *v, shape.Unsure
	if p == nil && (isString(arg) || isInt(arg)) {
		fault = v.Literal(nil, arg, nil)
	} else if p != nil && p != &Invalid && !p.steps[i].Branches() && !p.steps[i].Anchors {
		_, fault = v.Step(nil, &p.steps[i].Key)
	}
	if fault == shape.OK && v.Sealed() {
		fault = shape.Unsure
	}
	if fault != shape.OK {
		*v = parent
	}
	return fault
}

// through follows args from i through structs, slices and pointers to them. It
// returns the value reached, and the first step that it did not take.
func through(v reflect.Value, args []any, i int, p *Program) (reflect.Value, int) {
	var t *shape.Type // of the next struct, if the last field has settled that
	for ; i < len(args); i++ {
		parent := v
		if parent.Kind() == reflect.Interface {
			parent = parent.Elem()
		}
		if parent.Kind() == reflect.Pointer {
			parent = parent.Elem()
		}
		if name, ok := args[i].(string); ok && parent.Kind() == reflect.Struct {
			if t == nil {
				t = shape.TypeOf(parent.Type())
			}
			var f *shape.Field
			if p == nil {
				f = t.Field(name)
			} else if known := p.memos[i].Load(); known != nil && known.in == t {
				f = known.field
			} else {
				f = p.memos[i].find(t, name)
			}
			if f == nil {
				break
			} else if f.Outer == nil {
				v = parent.Field(f.Index)
			} else if field, fault := shape.FieldAt(parent, f.Outer); fault == shape.OK {
				v = field
			} else {
				break
			}
			t = f.Next()
		} else if j, ok := args[i].(int); ok && parent.Kind() == reflect.Slice {
			n := parent.Len()
			if j = fromStart(j, n); uint(j) >= uint(n) {
				break
			}
			element := parent.Index(j)
			if element.Kind() == reflect.Uint8 { // It may be a byte of JSON text.
				break
			}
			v = element
		} else {
			break
		}
	}
	return v, i
}

// throughJSON is through for JSON text.
func throughJSON(j rawjson.Value, args []any, i int) (rawjson.Value, int) {
	for ; i < len(args); i++ {
		child, ok := j.Child(args[i])
		if !ok {
			break
		}
		j = child
	}
	return j, i
}

// A memo holds the fields that one step found in the first few struct types that it
// met. None is ever replaced, so goroutines that bring different types soon stop writing.
type memo struct{ atomic.Pointer[fieldOfType] }

type fieldOfType struct {
	in    *shape.Type
	field *shape.Field
	next  *fieldOfType
}

// remembers is the number of struct types in a memo.
const remembers = 4

// find returns the field that name, read from text, means in the struct t, or nil.
func (m *memo) find(t *shape.Type, name string) *shape.Field {
	first, n := m.Load(), 0
	for known := first; known != nil; known, n = known.next, n+1 {
		if known.in == t {
			return known.field
		}
	}
	field := t.PublicField(name)
	if field != nil && n < remembers {
		m.CompareAndSwap(first, &fieldOfType{t, field, first})
	}
	return field
}
