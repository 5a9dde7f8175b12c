package shape

import (
	"reflect"
	"time"

	"github.com/safe/safe/internal/fields"
)

// A wrapper says how a value may stand for another, to be converted in its place.
type wrapper struct {
	inner, valid   []int // the indexes of fields, or nil
	hidden         bool  // one of them is tagged `json:"-"`
	time, duration *method
}

func asTimeMethod(t reflect.Type) (reflect.Method, bool)     { return t.MethodByName("AsTime") }
func timeMethod(t reflect.Type) (reflect.Method, bool)       { return t.MethodByName("Time") }
func asDurationMethod(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("AsDuration") }

func wrapperOf(t reflect.Type, c *codec) (w wrapper) {
	w.time = getter[time.Time](t, asTimeMethod)
	if w.time == nil {
		w.time = getter[time.Time](t, timeMethod)
	}
	w.duration = getter[time.Duration](t, asDurationMethod)
	if t.Kind() != reflect.Struct {
		return w
	}

	var others []reflect.StructField
	var valid []int
	private := false
	for i := range t.NumField() {
		switch f := t.Field(i); {
		case !f.IsExported():
			private = true
			continue
		case f.Name == "Valid" && f.Type == reflect.TypeFor[bool]():
			valid = f.Index
		default:
			others = append(others, f)
		}
		w.hidden = w.hidden || fields.IsHidden(t.Field(i).Tag)
	}
	// A type that marshals unexported state is more than its one exported field: that of
	// Kubernetes' resource.Quantity is only its format.
	if len(others) == 1 && (valid != nil || others[0].Name == "Value" || others[0].Anonymous && (!private || !c.marshalsItself())) {
		w.inner, w.valid = others[0].Index, valid
	}
	return w
}

// getter returns the method of a pointer to t that lookUp finds, if it is a func() T.
func getter[T any](t reflect.Type, lookUp func(reflect.Type) (reflect.Method, bool)) *method {
	if m := findMethod(reflect.PointerTo(t), lookUp); m.takes(0, 1) && m.out(0) == reflect.TypeFor[T]() {
		return m
	}
	return nil
}

// Unwrap returns the one field that v, an opened value of type t, stands for. The fault
// is Nil if v says that it is not valid, and Mismatch if it is no such struct.
func (t *Type) Unwrap(v *Value) (Value, Fault) {
	switch w := &t.wrapper; {
	case w.inner == nil || w.hidden:
		return Value{}, Mismatch
	case w.valid != nil && !v.rv.Field(w.valid[0]).Bool():
		return Value{}, Nil
	default:
		return OfReflect(v.rv.Field(w.inner[0])), OK
	}
}

// Clock returns the time.Time or time.Duration, as want says, that a method of v gives.
// It reports false if there is none, or if it panics, as that of a bson.RawValue of
// another sort does.
func (t *Type) Clock(c *Context, v *Value, want reflect.Type, mode Mode) (result reflect.Value, ok bool) {
	m := t.wrapper.time
	if want == reflect.TypeFor[time.Duration]() {
		m = t.wrapper.duration
	}
	if !m.allowed(mode) || m.out(0) != want {
		return result, false
	}
	self := receiver(c, v.rv)
	if m.ready(c, self, mode) != OK {
		return result, false
	}
	defer func() { ok = recover() == nil }()
	return m.fn.Call([]reflect.Value{self})[0], true
}
