package methods

import (
	"cmp"
	"math"
	"reflect"
	"time"

	"github.com/safe/safe/internal/status"
)

func findAsTime(t reflect.Type) (reflect.Method, bool)     { return t.MethodByName("AsTime") }
func findTime(t reflect.Type) (reflect.Method, bool)       { return t.MethodByName("Time") }
func findAsDuration(t reflect.Type) (reflect.Method, bool) { return t.MethodByName("AsDuration") }

// IsTime reports whether t is time.Time. To name that type would link all its methods.
func IsTime(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t.Name() == "Time" && t.PkgPath() == "time"
}

// IsDuration reports whether t is time.Duration.
func IsDuration(t reflect.Type) bool {
	return t == reflect.TypeFor[time.Duration]()
}

// A Clock holds the methods that give a value as a time or a duration. Any may be nil.
type Clock struct {
	asTime, time, asDuration *Method
}

// ClockOf returns the Clock of t.
func ClockOf(t reflect.Type) Clock {
	return Clock{
		asTime:     accessor(t, findAsTime, IsTime),
		time:       accessor(t, findTime, IsTime),
		asDuration: accessor(t, findAsDuration, IsDuration),
	}
}

// accessor returns the method of a pointer to t, if it takes nothing and gives such a type.
func accessor(t reflect.Type, find finder, gives func(reflect.Type) bool) *Method {
	m := methodOf(reflect.PointerTo(t), find)
	if m.takes(0, 1) && gives(m.out(0)) {
		return m
	}
	return nil
}

// IsInstant reports whether a value of the type is a time. One that merely has a Time
// method may be more, such as an identifier.
func (k *Clock) IsInstant() bool {
	return k.asTime != nil
}

// Read returns the time.Time or time.Duration, as want says, that a method of v gives.
// The code is Mismatch if there is none, or if it panics, as that of a bson.RawValue of
// another sort does.
func (k *Clock) Read(c Caller, v reflect.Value, want reflect.Type) (result reflect.Value, code status.Code) {
	m := cmp.Or(k.asTime, k.time)
	if IsDuration(want) {
		m = k.asDuration
	}
	if !m.Allowed(c.Access) || m.out(0) != want {
		return reflect.Value{}, status.Mismatch
	}
	self := c.receiver(v)
	if c.prepare(m, self) != status.OK {
		return reflect.Value{}, status.Mismatch
	}

	defer func() {
		if recover() != nil {
			code = status.Mismatch
		}
	}()
	result = m.fn.Call([]reflect.Value{self})[0]
	if m == k.asDuration && isSaturated(v, result.Int()) {
		return reflect.Value{}, status.DoesNotFit
	}
	if m == k.time && !v.IsZero() && isZeroTime(result) {
		return reflect.Value{}, status.Mismatch // It is how such a method says that it has no time.
	}
	return result, status.OK
}

func isZeroTime(when reflect.Value) bool {
	return when.Interface().(interface{ IsZero() bool }).IsZero()
}

// isSaturated reports whether v is longer than the nanoseconds that it has given.
func isSaturated(v reflect.Value, given int64) bool {
	if given != math.MaxInt64 && given != math.MinInt64 {
		return false
	}
	seconds, nanos, ok := SecondsAndNanos(v.Type())
	return !ok || v.Field(seconds).Int() != given/1e9 || v.Field(nanos).Int() != given%1e9
}

// SecondsAndNanos returns the indexes of the fields in which protobuf keeps a time or a duration,
// and reports whether t has them.
func SecondsAndNanos(t reflect.Type) (seconds, nanos int, ok bool) {
	if t.Kind() != reflect.Struct {
		return 0, 0, false
	}
	seconds, nanos = -1, -1
	for i := range t.NumField() {
		field := t.Field(i)
		if field.Name == "Seconds" && field.Type.Kind() == reflect.Int64 {
			seconds = i
		}
		if field.Name == "Nanos" && field.Type.Kind() == reflect.Int32 {
			nanos = i
		}
	}
	return seconds, nanos, seconds >= 0 && nanos >= 0
}
