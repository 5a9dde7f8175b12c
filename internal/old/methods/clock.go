package methods

import (
	"cmp"
	"math"
	"reflect"
	"time"

	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
)

func asTimeMethod(t reflect.Type) (reflect.Method, bool)     { return t.MethodByName("AsTime") }
func timeMethod(t reflect.Type) (reflect.Method, bool)       { return t.MethodByName("Time") }
func asDurationMethod(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("AsDuration") }
func scanMethod(t reflect.Type) (reflect.Method, bool)       { return t.MethodByName("Scan") }

// Scans reports whether t is filled from a database column, as a sql.Scanner is.
func Scans(t reflect.Type) bool { return findMethod(reflect.PointerTo(t), scanMethod).takes(1, 1) }

// IsTime reports whether t is time.Time. To name that type would link all its methods.
func IsTime(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t.Name() == "Time" && t.PkgPath() == "time"
}

func isDuration(t reflect.Type) bool { return t == reflect.TypeFor[time.Duration]() }

// A Clock holds the methods that give a value as a time or a duration. Any may be nil.
type Clock struct{ asTime, time, duration *Method }

// ClockOf returns the Clock of t.
func ClockOf(t reflect.Type) Clock {
	return Clock{getter(t, asTimeMethod, IsTime), getter(t, timeMethod, IsTime), getter(t, asDurationMethod, isDuration)}
}

// getter returns the method of a pointer to t that lookUp finds, if it just gives such a type.
func getter(t reflect.Type, lookUp func(reflect.Type) (reflect.Method, bool), gives func(reflect.Type) bool) *Method {
	if m := findMethod(reflect.PointerTo(t), lookUp); m.takes(0, 1) && gives(m.out(0)) {
		return m
	}
	return nil
}

// IsInstant reports whether a value of the type is a time. One that merely has a Time
// method may be more, such as an identifier.
func (k *Clock) IsInstant() bool { return k.asTime != nil }

// Read returns the time.Time or time.Duration, as want says, that a method of v gives.
// The fault is Mismatch if there is none, or if it panics, as that of a bson.RawValue of
// another sort does.
func (k *Clock) Read(c *work.Meter, v reflect.Value, want reflect.Type, mode Access) (result reflect.Value, fault status.Fault) {
	m := cmp.Or(k.asTime, k.time)
	if isDuration(want) {
		m = k.duration
	}
	if !m.Allowed(mode) || m.out(0) != want {
		return result, status.Mismatch
	}
	self := receiver(c, v)
	if m.ready(c, self, mode) != status.OK {
		return result, status.Mismatch
	}
	defer func() {
		if recover() != nil {
			fault = status.Mismatch
		}
	}()
	switch result = m.fn.Call([]reflect.Value{self})[0]; {
	case m == k.duration && isSaturated(v, result.Int()):
		return result, status.Overflow
	case m == k.time && !v.IsZero() && result.Interface().(interface{ IsZero() bool }).IsZero():
		return result, status.Mismatch // It is how such a method says that it has no time.
	}
	return result, status.OK
}

// isSaturated reports whether v is longer than the nanoseconds that it has given.
func isSaturated(v reflect.Value, nanos int64) bool {
	if nanos != math.MaxInt64 && nanos != math.MinInt64 {
		return false
	}
	whole, part := Seconds(v)
	return !whole.IsValid() || whole.Int() != nanos/1e9 || part.Int() != nanos%1e9
}

// Seconds returns the fields in which protobuf keeps a time or a duration, if v has them.
func Seconds(v reflect.Value) (seconds, nanos reflect.Value) {
	for i := 0; v.Kind() == reflect.Struct && i < v.NumField(); i++ {
		switch f := v.Type().Field(i); {
		case f.Name == "Seconds" && f.Type.Kind() == reflect.Int64:
			seconds = v.Field(i)
		case f.Name == "Nanos" && f.Type.Kind() == reflect.Int32:
			nanos = v.Field(i)
		}
	}
	if !nanos.IsValid() {
		return nanos, nanos
	}
	return seconds, nanos
}
