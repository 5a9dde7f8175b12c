package shape

import "reflect"

// This file calls the methods by which a value is written as text, or read from it.

func marshalTextMethod(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("MarshalText") }
func marshalJSONMethod(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("MarshalJSON") }
func unmarshalTextMethod(t reflect.Type) (reflect.Method, bool) {
	return t.MethodByName("UnmarshalText")
}

func unmarshalJSONMethod(t reflect.Type) (reflect.Method, bool) {
	return t.MethodByName("UnmarshalJSON")
}

// A codec holds those methods of a pointer to a type. Any of them may be nil.
type codec struct{ marshalText, marshalJSON, unmarshalText, unmarshalJSON *method }

func codecOf(t reflect.Type) codec {
	return codec{
		marshaler(t, marshalTextMethod), marshaler(t, marshalJSONMethod),
		unmarshaler(t, unmarshalTextMethod), unmarshaler(t, unmarshalJSONMethod),
	}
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
	if m.takes(1, 1) && m.in() == reflect.TypeFor[[]byte]() && m.out(0) == reflect.TypeFor[error]() {
		return m
	}
	return nil
}

// marshalsItself reports whether the type declares a method that marshals it.
func (c *codec) marshalsItself() bool {
	return c.marshalText != nil && len(c.marshalText.from) == 0 || c.marshalJSON != nil && len(c.marshalJSON.from) == 0
}

// Unmarshals reports whether a pointer to the type has UnmarshalText.
func (t *Type) Unmarshals() bool { return t.unmarshalText != nil }

// UnmarshalsJSON reports whether a pointer to the type has UnmarshalJSON.
func (t *Type) UnmarshalsJSON() bool { return t.unmarshalJSON != nil }

// UnmarshalText returns a new value of the type, which must have that method. The
// value is not valid if the method refuses the text, or is behind a nil embedded field.
func (t *Type) UnmarshalText(c *Context, text string) (reflect.Value, error) {
	return t.unmarshalText.unmarshal(c, func(p any) error {
		return p.(interface{ UnmarshalText([]byte) error }).UnmarshalText([]byte(text))
	})
}

// UnmarshalFromJSON is UnmarshalText for the method UnmarshalJSON.
func (t *Type) UnmarshalFromJSON(c *Context, text string) (reflect.Value, error) {
	return t.unmarshalJSON.unmarshal(c, func(p any) error {
		return p.(interface{ UnmarshalJSON([]byte) error }).UnmarshalJSON([]byte(text))
	})
}

func (m *method) unmarshal(c *Context, call func(receiver any) error) (reflect.Value, error) {
	fresh := reflect.New(m.fn.Type().In(0).Elem()) // The method may keep its receiver.
	if m.reaches(c, fresh, Trusted) != OK {
		return reflect.Value{}, nil
	}
	if err := call(fresh.Interface()); err != nil {
		return reflect.Value{}, err
	}
	return fresh.Elem(), nil
}

// Marshals reports whether a pointer to the type has MarshalText or MarshalJSON.
func (t *Type) Marshals() bool { return t.marshalText != nil || t.marshalJSON != nil }

// Marshal returns what v, an opened value of type t, marshals to. The fault is Mismatch
// if it has no method for that, or if the method fails. It is called once in a read.
func (c *Context) Marshal(t *Type, v *Value, mode Mode) (out Value, fault Fault) {
	// A type's own MarshalJSON says more of it than the MarshalText of a field.
	m := t.marshalText
	if m == nil || t.marshalJSON != nil && len(t.marshalJSON.from) < len(m.from) {
		m = t.marshalJSON
	}
	if !m.allowed(mode) || v.Sealed() {
		return out, Mismatch
	}
	if c.Dry {
		c.Skipped = c.Skipped || m == t.marshalJSON
		c.SkippedText = c.SkippedText || m == t.marshalText
		return out, Mismatch
	}
	place := c.Identify(t, v)
	made, known := c.marshalled[place]
	if !known {
		made.from = v.rv
		if made.value, made.fault = c.marshal(t, m, v.rv, place, mode); place != (Place{}) {
			if c.marshalled == nil {
				c.marshalled = map[Place]marshalled{}
			}
			c.marshalled[place] = made
		}
	}
	if !c.Spend(costCall) {
		return out, TooMuch
	}
	return made.value, made.fault
}

// A marshalled is what Marshal has returned for one value.
type marshalled struct {
	from  reflect.Value // kept so that its place is not used again
	value Value
	fault Fault
}

func (c *Context) marshal(t *Type, m *method, v reflect.Value, place Place, mode Mode) (out Value, fault Fault) {
	self := receiver(c, v)
	if fault := m.ready(c, self, mode); fault != OK {
		return out, fault
	}
	fault = Unsure
	defer excuse(v, &fault)
	results := m.fn.Call([]reflect.Value{self})
	text := string(results[0].Bytes())
	c.SpendEach(len(text), costMarshal)
	if !results[1].IsNil() {
		return out, Mismatch
	}

	// A copy has no place, and may be met again. So all those of one type count as one.
	if place == (Place{}) {
		place.typ = t.id
	}
	c.earn(Place{place.typ, place.addr, -2 - max(place.length, 0)}, v, len(text)/2)
	if m == t.marshalText {
		return OfText(text), OK
	}
	c.unpaid = true
	root, fault := c.parse(Place{addr: reflect.ValueOf(text).Pointer(), length: len(text)}, text, nil)
	if c.unpaid = false; fault == BadJSON {
		fault = Mismatch
	}
	return OfJSON(root), fault
}
