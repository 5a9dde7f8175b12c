package methods

import (
	"cmp"
	"reflect"
	"time"

	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/work"
)

func asTimeMethod(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("AsTime") }

func timeMethod(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("Time") }

func asDurationMethod(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("AsDuration") }

// getter returns the method of a pointer to t that lookUp finds, if it is a func() T.
func getter[T any](t reflect.Type, lookUp func(reflect.Type) (reflect.Method, bool)) *Method {
	if m := findMethod(reflect.PointerTo(t), lookUp); m.takes(0, 1) && m.out(0) == reflect.TypeFor[T]() {
		return m
	}
	return nil
}

// A Clock holds the methods that give a value as a time or a duration. Either may be nil.
type Clock struct{ time, duration *Method }

// ClockOf returns the Clock of t.
func ClockOf(t reflect.Type) Clock {
	return Clock{cmp.Or(getter[time.Time](t, asTimeMethod), getter[time.Time](t, timeMethod)), getter[time.Duration](t, asDurationMethod)}
}

// Read returns the time.Time or time.Duration, as want says, that a method of v gives.
// It reports false if there is none, or if it panics, as that of a bson.RawValue of
// another sort does.
func (k *Clock) Read(c *work.Meter, v reflect.Value, want reflect.Type, mode Access) (result reflect.Value, ok bool) {
	m := k.time
	if want == reflect.TypeFor[time.Duration]() {
		m = k.duration
	}
	if !m.Allowed(mode) || m.out(0) != want {
		return result, false
	}
	self := receiver(c, v)
	if m.ready(c, self, mode) != status.OK {
		return result, false
	}
	defer func() { ok = recover() == nil }()
	return m.fn.Call([]reflect.Value{self})[0], true
}
