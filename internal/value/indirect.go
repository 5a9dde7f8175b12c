package value

import (
	"reflect"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
)

// Indirect follows n through pointers, interfaces and holders, and returns the value at the
// end and its type. Wherever a function takes a Node and a Type, they are such a result.
//
// On a failure it returns the value at which it stopped, such as a nil pointer.
func (r *Resolver) Indirect(n Node) (Node, *Type, status.Code) {
	switch n.x.(type) {
	case map[string]any:
		return n, &objectType, status.OK
	case []any:
		return n, &arrayType, status.OK
	case string:
		return n, &stringType, status.OK
	case float64:
		return n, &floatType, status.OK
	case *rawjson.Doc:
		return withJSONType(n)
	}

	// A Lax can hold a pointer to itself.
	for range limit.MaxDepth {
		var code status.Code
		n, code = r.Deref(n, nil)
		if code != status.OK {
			return n, nil, code
		}
		t := TypeOf(n.GoType())
		switch {
		case t.IsBytes:
			return r.indirectBytes(n, t)
		case t.Holder == NoHolder:
			return n, t, status.OK
		case t.Holder.IsJSON():
			return r.indirectJSON(n)
		}
		n = Of(n.Reflect().Field(0).Interface())
	}
	return n, nil, status.TooDeep
}

// AsScalar is Indirect for a fast path. It goes through at most one pointer, and the
// code is Unsure if that gives no scalar.
func (n Node) AsScalar() (Node, Scalar, status.Code) {
	switch n.x.(type) {
	case string:
		return n, Text, status.OK
	case float64:
		return n, Float64, status.OK
	case *rawjson.Doc:
		n, t, code := withJSONType(n)
		if code != status.OK {
			return n, NoScalar, code
		}
		return scalarOrUnsure(n, t)
	}
	v := n.Reflect()
	if v.Kind() == reflect.Pointer {
		v = v.Elem()
		n = n.pointee(v)
	}
	if !v.IsValid() {
		return n, NoScalar, status.Nil
	}
	return scalarOrUnsure(n, TypeOf(v.Type()))
}

func scalarOrUnsure(n Node, t *Type) (Node, Scalar, status.Code) {
	if t.Scalar == NoScalar {
		return n, NoScalar, status.Unsure
	}
	return n, t.Scalar, status.OK
}

// freePointers is the length up to which a chain of pointers is part of the element that holds it.
const freePointers = 8

// Deref follows n through pointers and interfaces. If want is not nil, it stops at the first
// value that [Node.Is] one.
func (r *Resolver) Deref(n Node, want reflect.Type) (Node, status.Code) {
	if n.form == inJSON || n.isVariable() {
		return n, status.OK
	}
	for depth := 0; ; depth++ {
		v := n.Reflect()
		switch {
		case !v.IsValid():
			return n, status.Nil
		case v.Kind() != reflect.Pointer:
			return n, status.OK
		case v.IsNil():
			return n, status.Nil
		case want != nil && n.Is(want):
			return n, status.OK
		case depth == limit.MaxDepth:
			return n, status.TooDeep
		}
		if depth >= freePointers {
			r.Meter.Spend(1)
		}
		n = n.pointee(v.Elem())
	}
}

// pointee is OfReflect for target, to which n points. It saves taking the address again.
func (n Node) pointee(target reflect.Value) Node {
	if n.Sealed() || target.Kind() == reflect.Interface || target.Kind() == reflect.Pointer {
		return OfReflect(target)
	}
	return Node{x: n.x, form: variable}
}

// Is reports whether n is of the Go type want, or implements it.
func (n Node) Is(want reflect.Type) bool {
	t := n.GoType()
	if t == nil {
		return false
	}
	return t == want || want.Kind() == reflect.Interface && t.Implements(want)
}
