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
// It is too large for registers, so it is changed in place where speed matters.
type Value struct {
	rv reflect.Value

	// A string from a map[string]string is kept here, with rv an empty string,
	// since putting it in a reflect.Value would allocate.
	text string
}

// Shape returns v for a look at anything but the text of a string.
func (v *Value) Shape() reflect.Value { return v.rv }

// Text returns the text of v, which must be of a string kind.
func (v *Value) Text() string {
	if v.text != "" {
		return v.text
	}
	return v.rv.String()
}

// Reflect returns v whole, which may allocate.
func (v *Value) Reflect() reflect.Value {
	if v.text != "" {
		return reflect.ValueOf(v.text)
	}
	return v.rv
}

// Until moves v through interfaces and pointers to the first value that is of
// type want or implements it, and reports whether there is one. If not, v is the
// end of the chain, which is null or a nil pointer if the fault is Nil.
func (v *Value) Until(want reflect.Type) (found bool, fault Fault) {
	v.rv, found, fault = until(v.rv, want)
	return found, fault
}

// indirect follows interfaces and pointers to the end.
func indirect(v reflect.Value) (reflect.Value, Fault) {
	v, _, fault := until(v, nil)
	return v, fault
}

func until(v reflect.Value, want reflect.Type) (reflect.Value, bool, Fault) {
	for hops := 0; ; hops++ {
		if v.Kind() == reflect.Interface {
			v = v.Elem()
		}
		pointer := v.Kind() == reflect.Pointer
		switch {
		case !v.IsValid() || pointer && v.IsNil():
			return v, false, Nil
		case want != nil && (v.Type() == want || want.Kind() == reflect.Interface && v.Type().Implements(want)):
			return v, true, OK
		case !pointer:
			return v, false, OK
		case hops == MaxDepth:
			return v, false, TooDeep
		}
		v = v.Elem()
	}
}
