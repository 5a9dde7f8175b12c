package read

import (
	"reflect"
	"sync/atomic"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/shape"
)

// This file is the fast path for every value that can be read without calling a method.

// pathTyped is Path from args[i], the first step that is not in decoded JSON.
// If p is not nil, args are its hops.
func pathTyped[T any](x any, lax bool, args []any, i int, p *Program, exprs Exprs, absent *bool) (T, bool) {
	rv, next := through(reflect.ValueOf(x), args, i, p)
	if next == len(args) {
		if t, ok := convert.Typed[T](rv); ok {
			return t, true
		}
	}

	var zero T
	v := shape.Of(x)
	if next > i {
		v = shape.OfReflect(rv)
	} else if j, ok := shape.Parsed(x); ok && i < len(args) {
		v = shape.OfJSON(j)
	}
	i, fault := advance(&v, args, next, p)
	if fault == shape.OK {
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
		return resume[T](&v, lax, p.steps[i:])
	default:
		return path[T](&v, lax, args, i, exprs)
	}
	return zero, false
}

// advance moves v along args from i. It returns the first step that it did not
// take, and why.
func advance(v *shape.Value, args []any, i int, p *Program) (int, shape.Fault) {
	for i < len(args) {
		if j, ok := v.JSON(); ok {
			var next int
			if j, next = throughJSON(j, args, i); next > i {
				*v, i = shape.OfJSON(j), next
				continue
			}
		}
		parent, fault := *v, shape.Unsure
		if p == nil && (isString(args[i]) || isInt(args[i])) {
			fault = v.Literal(nil, args[i], nil)
		} else if p != nil && p != &Invalid && !p.steps[i].Branches() && !p.steps[i].Anchors {
			_, fault = v.Step(nil, &p.steps[i].Key)
		}
		if fault == shape.OK && v.Sealed() {
			fault = shape.Unsure
		}
		if fault != shape.OK {
			*v = parent
			return i, fault
		}
		if rv, next := through(v.Typed(), args, i+1, p); next > i+1 {
			*v, i = shape.OfReflect(rv), next
		} else {
			i++
		}
	}
	return i, shape.OK
}

// through follows args from i through structs, slices and pointers to them. It
// returns the value reached, and the first step that it did not take.
func through(v reflect.Value, args []any, i int, p *Program) (reflect.Value, int) {
	for ; i < len(args); i++ {
		parent := v
		if parent.Kind() == reflect.Interface {
			parent = parent.Elem()
		}
		if parent.Kind() == reflect.Pointer {
			parent = parent.Elem()
		}
		switch arg := args[i]; {
		case parent.Kind() == reflect.Struct && isString(arg):
			var index []int
			if t := parent.Type(); p == nil {
				index = shape.TypeOf(t).FieldIndex(arg.(string))
			} else if known := p.memos[i].Load(); known != nil && known.typ == t {
				index = known.index
			} else {
				index = p.memos[i].find(t, arg.(string))
			}
			if len(index) == 1 {
				v = parent.Field(index[0])
			} else if field, fault := shape.FieldAt(parent, index); index != nil && fault == shape.OK {
				v = field
			} else {
				return v, i
			}
		case parent.Kind() == reflect.Slice && isInt(arg):
			j, n := arg.(int), parent.Len()
			if j < 0 {
				j += n
			}
			if uint(j) >= uint(n) {
				return v, i
			}
			element := parent.Index(j)
			if element.Kind() == reflect.Uint8 { // It may be a byte of JSON text.
				return v, i
			}
			v = element
		default:
			return v, i
		}
	}
	return v, i
}

// throughJSON is through for JSON text.
func throughJSON(j rawjson.Value, args []any, i int) (rawjson.Value, int) {
	for ; i < len(args); i++ {
		switch arg, kind := args[i], j.Kind(); {
		case kind == rawjson.Object && isString(arg):
			member, _, ok := j.Lookup(arg.(string))
			if !ok {
				return j, i
			}
			j = member
		case kind == rawjson.Array && isInt(arg):
			at, ok := number.Signed(int64(arg.(int))).Position(j.Len())
			if !ok {
				return j, i
			}
			j = j.At(at)
		default:
			return j, i
		}
	}
	return j, i
}

// A memo holds the fields that one step found in the first few struct types that it
// met. None is ever replaced, so goroutines that bring different types soon stop writing.
type memo struct{ atomic.Pointer[fieldOfType] }

type fieldOfType struct {
	typ   reflect.Type
	index []int
	next  *fieldOfType
}

// remembers is the number of struct types in a memo.
const remembers = 4

// find returns the index of the field that name, read from text, means in the
// struct t, or nil.
func (m *memo) find(t reflect.Type, name string) []int {
	first, n := m.Load(), 0
	for field := first; field != nil; field, n = field.next, n+1 {
		if field.typ == t {
			return field.index
		}
	}
	index := shape.TypeOf(t).PublicFieldIndex(name)
	if index != nil && n < remembers {
		m.CompareAndSwap(first, &fieldOfType{t, index, first})
	}
	return index
}
