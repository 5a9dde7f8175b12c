package shape

import "reflect"

// This file calls the methods by which a value is written as text, or read from it.

func marshalTextMethod(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("MarshalText") }
func marshalJSONMethod(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("MarshalJSON") }
func unmarshalTextMethod(t reflect.Type) (reflect.Method, bool) {
	return t.MethodByName("UnmarshalText")
}

func marshaler(t reflect.Type, lookUp func(reflect.Type) (reflect.Method, bool)) *method {
	m := findMethod(reflect.PointerTo(t), lookUp)
	if m.takes(0, 2) && m.out(0) == reflect.TypeFor[[]byte]() && m.out(1) == reflect.TypeFor[error]() {
		return m
	}
	return nil
}

func unmarshaler(t reflect.Type, lookUp func(reflect.Type) (reflect.Method, bool)) *method {
	m := findMethod(reflect.PointerTo(t), lookUp)
	if m.takes(1, 1) && m.in(0) == reflect.TypeFor[[]byte]() && m.out(0) == reflect.TypeFor[error]() {
		return m
	}
	return nil
}

// marshalsItself reports whether t declares a method that marshals it.
func marshalsItself(t reflect.Type) bool {
	text, json := marshaler(t, marshalTextMethod), marshaler(t, marshalJSONMethod)
	return text != nil && len(text.from) == 0 || json != nil && len(json.from) == 0
}

// Unmarshals reports whether a pointer to the type has UnmarshalText.
func (t *Type) Unmarshals() bool { return t.unmarshalText != nil }

// UnmarshalText returns a new value of the type, which must have that method. The
// value is not valid if the method refuses the text, or is behind a nil embedded field.
func (t *Type) UnmarshalText(c *Context, text string) (reflect.Value, error) {
	fresh := reflect.New(t.unmarshalText.fn.Type().In(0).Elem()) // The method may keep its receiver.
	if t.unmarshalText.ready(c, fresh, Trusted) != OK {
		return reflect.Value{}, nil
	}
	if err := fresh.Interface().(interface{ UnmarshalText([]byte) error }).UnmarshalText([]byte(text)); err != nil {
		return reflect.Value{}, err
	}
	return fresh.Elem(), nil
}
