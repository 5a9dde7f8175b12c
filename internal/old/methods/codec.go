package methods

import (
	"cmp"
	"reflect"

	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
)

// This file calls the methods by which a value is written as text, or read from it.

func marshalTextMethod(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("MarshalText") }
func marshalJSONMethod(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("MarshalJSON") }
func unmarshalTextMethod(t reflect.Type) (reflect.Method, bool) {
	return t.MethodByName("UnmarshalText")
}

func unmarshalJSONMethod(t reflect.Type) (reflect.Method, bool) {
	return t.MethodByName("UnmarshalJSON")
}

// A Codec holds those methods of a pointer to a type. Any of them may be nil.
type Codec struct{ marshalText, marshalJSON, unmarshalText, unmarshalJSON *Method }

// CodecOf returns the Codec of t.
func CodecOf(t reflect.Type) Codec {
	return Codec{
		marshaler(t, marshalTextMethod), marshaler(t, marshalJSONMethod),
		unmarshaler(t, unmarshalTextMethod), unmarshaler(t, unmarshalJSONMethod),
	}
}

func marshaler(t reflect.Type, lookUp func(reflect.Type) (reflect.Method, bool)) *Method {
	m := findMethod(reflect.PointerTo(t), lookUp)
	if m.takes(0, 2) && m.out(0) == reflect.TypeFor[[]byte]() && m.out(1) == reflect.TypeFor[error]() {
		return m
	}
	return nil
}

func unmarshaler(t reflect.Type, lookUp func(reflect.Type) (reflect.Method, bool)) *Method {
	m := findMethod(reflect.PointerTo(t), lookUp)
	if m.takes(1, 1) && m.in() == reflect.TypeFor[[]byte]() && m.out(0) == reflect.TypeFor[error]() {
		return m
	}
	return nil
}

// MarshalsItself reports whether the type declares a method that marshals it.
func (c *Codec) MarshalsItself() bool {
	return c.marshalText != nil && len(c.marshalText.from) == 0 || c.marshalJSON != nil && len(c.marshalJSON.from) == 0
}

// Unmarshals reports whether a pointer to the type has UnmarshalText.
func (t *Codec) Unmarshals() bool { return t.unmarshalText != nil }

// UnmarshalsJSON reports whether a pointer to the type has UnmarshalJSON.
func (t *Codec) UnmarshalsJSON() bool { return t.unmarshalJSON != nil }

// UnmarshalText returns a new value of the type, which must have that method. The
// value is not valid if the method refuses the text, or is behind a nil embedded field.
func (t *Codec) UnmarshalText(c *work.Meter, text string) (reflect.Value, error) {
	return t.unmarshalText.unmarshal(c, func(p any) error {
		return p.(interface{ UnmarshalText([]byte) error }).UnmarshalText([]byte(text))
	})
}

// UnmarshalFromJSON is UnmarshalText for the method UnmarshalJSON.
func (t *Codec) UnmarshalFromJSON(c *work.Meter, text string) (reflect.Value, error) {
	return t.unmarshalJSON.unmarshal(c, func(p any) error {
		return p.(interface{ UnmarshalJSON([]byte) error }).UnmarshalJSON([]byte(text))
	})
}

func (m *Method) unmarshal(c *work.Meter, call func(receiver any) error) (reflect.Value, error) {
	fresh := reflect.New(m.fn.Type().In(0).Elem()) // The method may keep its receiver.
	if m.reaches(c, fresh, Trusted) != status.OK {
		return reflect.Value{}, nil
	}
	if err := call(fresh.Interface()); err != nil {
		return reflect.Value{}, err
	}
	return fresh.Elem(), nil
}

// Marshals reports whether a pointer to the type has MarshalText or MarshalJSON.
func (t *Codec) Marshals() bool { return t.marshalText != nil || t.marshalJSON != nil }

// Marshaler returns the method by which encoding/json would write the type, or nil, and
// whether that gives JSON.
func (t *Codec) Marshaler() (m *Method, isJSON bool) {
	return cmp.Or(t.marshalJSON, t.marshalText), t.marshalJSON != nil
}

// TextMarshaler returns the method MarshalText, or nil.
func (t *Codec) TextMarshaler() *Method { return t.marshalText }

// Marshal calls m, which is such a method, on v. The fault is Refused if it fails.
func (m *Method) Marshal(c *work.Meter, v reflect.Value, mode Access) (text string, fault status.Fault) {
	self := receiver(c, v)
	if fault := m.ready(c, self, mode); fault != status.OK {
		return "", fault
	}
	fault = status.Unsure
	defer excuse(v, &fault)
	results := m.fn.Call([]reflect.Value{self})
	if text = string(results[0].Bytes()); !results[1].IsNil() {
		return text, status.Refused
	}
	return text, status.OK
}
