package methods

import (
	"cmp"
	"reflect"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
)

// This file calls the methods by which a value is written as text, or read from it.

func findMarshalText(t reflect.Type) (reflect.Method, bool)   { return t.MethodByName("MarshalText") }
func findMarshalJSON(t reflect.Type) (reflect.Method, bool)   { return t.MethodByName("MarshalJSON") }
func findUnmarshalText(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("UnmarshalText") }
func findUnmarshalJSON(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("UnmarshalJSON") }
func findScan(t reflect.Type) (reflect.Method, bool)          { return t.MethodByName("Scan") }

func findMarshalJSONTo(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("MarshalJSONTo") }

// MarshalsToEncoder reports whether t has the marshaler of encoding/json/v2, MarshalJSONTo.
// That cannot be called without importing the package of its argument.
func MarshalsToEncoder(t reflect.Type) bool {
	m := methodOf(reflect.PointerTo(t), findMarshalJSONTo)
	return m.takes(1, 1) && m.out(0) == reflect.TypeFor[error]()
}

func findAppendText(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("AppendText") }

// AppendsText reports whether t has AppendText, which encoding/json/v2 takes for a marshaler,
// and encoding/json does not. So it is not known which form is wanted.
func AppendsText(t reflect.Type) bool {
	m := methodOf(reflect.PointerTo(t), findAppendText)
	bytes := reflect.TypeFor[[]byte]()
	return m.takes(1, 2) && m.in() == bytes && m.out(0) == bytes && m.out(1) == reflect.TypeFor[error]()
}

// Scans reports whether t is filled from a database column, as a sql.Scanner is.
func Scans(t reflect.Type) bool {
	return methodOf(reflect.PointerTo(t), findScan).takes(1, 1)
}

func findValue(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("Value") }

// ValuerOf returns the method by which the struct t gives its value to a database, as a
// driver.Valuer does, or nil. Those of package sql are left out, as they only give what they wrap.
func ValuerOf(t reflect.Type) *Method {
	if t.Kind() != reflect.Struct || t.PkgPath() == "database/sql" {
		return nil
	}
	m := methodOf(reflect.PointerTo(t), findValue)
	if !m.takes(0, 2) || m.out(0).Kind() != reflect.Interface || m.out(1) != reflect.TypeFor[error]() {
		return nil
	}
	for i := range t.NumField() {
		m.hidden = m.hidden || fields.IsHidden(t.Field(i).Tag) // The value may well hold that field.
	}
	return m
}

// ValueText calls m, which is such a method, on v. It reports whether that gives a string.
func (m *Method) ValueText(c Caller, v reflect.Value) (text string, ok bool) {
	result, code := m.call(c, v)
	if code != status.OK {
		return "", false
	}
	text, ok = result.Interface().(string)
	return text, ok
}

// A Codec holds the marshalers and unmarshalers of a pointer to a type. Any may be nil.
type Codec struct {
	marshalText, marshalJSON     *Method
	unmarshalText, unmarshalJSON *Method
}

// CodecOf returns the Codec of t.
func CodecOf(t reflect.Type) Codec {
	return Codec{
		marshalText:   marshaler(t, findMarshalText),
		marshalJSON:   marshaler(t, findMarshalJSON),
		unmarshalText: unmarshaler(t, findUnmarshalText),
		unmarshalJSON: unmarshaler(t, findUnmarshalJSON),
	}
}

func marshaler(t reflect.Type, find finder) *Method {
	m := methodOf(reflect.PointerTo(t), find)
	if m.takes(0, 2) && m.out(0) == reflect.TypeFor[[]byte]() && m.out(1) == reflect.TypeFor[error]() {
		return m
	}
	return nil
}

func unmarshaler(t reflect.Type, find finder) *Method {
	m := methodOf(reflect.PointerTo(t), find)
	if m.takes(1, 1) && m.in() == reflect.TypeFor[[]byte]() && m.out(0) == reflect.TypeFor[error]() {
		return m
	}
	return nil
}

// Marshals reports whether the type has MarshalText or MarshalJSON.
func (c *Codec) Marshals() bool {
	return c.marshalText != nil || c.marshalJSON != nil
}

// MarshalsJSON reports whether the type has MarshalJSON.
func (c *Codec) MarshalsJSON() bool {
	return c.marshalJSON != nil
}

// DeclaresMarshaler is Marshals for a method that is not promoted from an embedded field.
func (c *Codec) DeclaresMarshaler() bool {
	isOwn := func(m *Method) bool { return m != nil && len(m.from) == 0 }
	return isOwn(c.marshalText) || isOwn(c.marshalJSON)
}

// Marshaler returns the method by which encoding/json would write the type, or nil.
func (c *Codec) Marshaler() *Method {
	return cmp.Or(c.marshalJSON, c.marshalText)
}

// TextMarshaler returns the method MarshalText, or nil.
func (c *Codec) TextMarshaler() *Method {
	return c.marshalText
}

// Marshal calls m, which is one of those, on v.
func (m *Method) Marshal(c Caller, v reflect.Value) (string, status.Code) {
	result, code := m.call(c, v)
	if code != status.OK {
		return "", code
	}
	return string(result.Bytes()), status.OK
}

// call calls m, which takes nothing and gives a result and an error, on v.
func (m *Method) call(c Caller, v reflect.Value) (result reflect.Value, code status.Code) {
	self := c.receiver(v)
	code = c.prepare(m, self)
	if code != status.OK {
		return reflect.Value{}, code
	}

	code = status.Unsure
	defer recoverIfBlank(v, &code)
	results := m.fn.Call([]reflect.Value{self})
	if !results[1].IsNil() {
		return reflect.Value{}, status.MarshalFailed
	}
	return results[0], status.OK
}

// UnmarshalsText reports whether the type has UnmarshalText.
func (c *Codec) UnmarshalsText() bool {
	return c.unmarshalText != nil
}

// UnmarshalsJSON reports whether the type has UnmarshalJSON.
func (c *Codec) UnmarshalsJSON() bool {
	return c.unmarshalJSON != nil
}

// FromText returns a new value of the type, which must have UnmarshalText. The value is
// not valid if the method returns an error, or is behind a nil embedded field.
func (c *Codec) FromText(meter *limit.Meter, text string) (reflect.Value, error) {
	return c.unmarshalText.unmarshal(meter, func(receiver any) error {
		return receiver.(interface{ UnmarshalText([]byte) error }).UnmarshalText([]byte(text))
	})
}

// FromJSON is FromText for the method UnmarshalJSON.
func (c *Codec) FromJSON(meter *limit.Meter, text string) (reflect.Value, error) {
	return c.unmarshalJSON.unmarshal(meter, func(receiver any) error {
		return receiver.(interface{ UnmarshalJSON([]byte) error }).UnmarshalJSON([]byte(text))
	})
}

// unmarshal makes a receiver for m, and passes it to call. It is no part of the data, so
// even a dry read may do this.
func (m *Method) unmarshal(meter *limit.Meter, call func(receiver any) error) (reflect.Value, error) {
	receiver := reflect.New(m.fn.Type().In(0).Elem())
	meter.Spend(limit.Call)
	c := Caller{Meter: meter, Access: Trusted}
	if c.reach(m, receiver) != status.OK {
		return reflect.Value{}, nil
	}
	err := call(receiver.Interface())
	if err != nil {
		return reflect.Value{}, err
	}
	return receiver.Elem(), nil
}
