// Package walk applies steps to values. It knows nothing of the type that the
// caller wants in the end.
//
// Many functions take args, the steps as the caller wrote them, beside the
// [Step] values made from those. Nothing here may store an element of args or
// hand it to reflect as a key or an argument: the compiler would then move every
// variable step of every call to the heap. See key.go.
package walk

import "reflect"

// MaxDepth limits a chain of pointers, a descent and a conversion.
const MaxDepth = 10_000

// A Value is a value on the way. The zero Value is null.
type Value struct {
	rv reflect.Value

	// A string from a map[string]string is kept here, with rv an empty string,
	// since putting it in a reflect.Value would allocate.
	text string
}

// ValueOf returns x as a Value.
func ValueOf(x any) Value { return Value{rv: reflect.ValueOf(x)} }

// Reflected returns rv as a Value.
func Reflected(rv reflect.Value) Value { return Value{rv: rv} }

func textValue(s string) Value { return Value{reflect.ValueOf(""), s} }

// Shape returns v for a look at anything but the text of a string.
func (v Value) Shape() reflect.Value { return v.rv }

// Text returns the text of v, which must be of a string kind.
func (v Value) Text() string {
	if v.text != "" {
		return v.text
	}
	return v.rv.String()
}

// Reflect returns v whole, which may allocate.
func (v Value) Reflect() reflect.Value {
	if v.text != "" {
		return reflect.ValueOf(v.text)
	}
	return v.rv
}

// Until follows interfaces and pointers to the first value that is of type want
// or implements it, and reports whether there is one. If not, it returns the
// end of the chain, which is null or a nil pointer if the fault is Nil.
func (v Value) Until(want reflect.Type) (end Value, found bool, fault Fault) {
	for hops := 0; ; hops++ {
		if v.rv.Kind() == reflect.Interface {
			v.rv = v.rv.Elem()
		}
		pointer := v.rv.Kind() == reflect.Pointer
		switch {
		case !v.rv.IsValid() || pointer && v.rv.IsNil():
			return v, false, Nil
		case want != nil && (v.rv.Type() == want || want.Kind() == reflect.Interface && v.rv.Type().Implements(want)):
			return v, true, OK
		case !pointer:
			return v, false, OK
		case hops == MaxDepth:
			return v, false, TooDeep
		}
		v.rv = v.rv.Elem()
	}
}

// indirect follows interfaces and pointers to the end.
func indirect(rv reflect.Value) (reflect.Value, Fault) {
	end, _, fault := Value{rv: rv}.Until(nil)
	return end.rv, fault
}
