package convert

import (
	"reflect"

	"github.com/safe/safe/internal/walk"
)

// The functions here give the answer of To in the commonest cases. When they
// report false, To decides.

// Anything is the T for asking only whether there is a value. It takes all that
// any takes, without boxing it.
type Anything struct{}

func wantsAnything[T any]() bool {
	_, ok := any((*T)(nil)).(*Anything)
	return ok
}

// Quick returns v if it is already a T.
func Quick[T any](v reflect.Value) (t T, ok bool) {
	switch {
	case v.Kind() == reflect.Interface:
		return Decoded[T](v.Interface())
	case wantsAnything[T]():
		return t, true
	case !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil():
		return t, false
	}
	return walk.As[T](v)
}

// Decoded returns v if it is already a T, or is a float64 that plainly makes one.
func Decoded[T any](v any) (t T, ok bool) {
	if f, ok := v.(float64); ok && -1<<31 <= f && f < 1<<31 && f == float64(int32(f)) {
		switch p := any(&t).(type) {
		case *int:
			*p = int(f)
			return t, true
		case *int64:
			*p = int64(f)
			return t, true
		}
	}
	if same, ok := v.(T); ok {
		if rv := reflect.ValueOf(v); rv.Kind() != reflect.Pointer || !rv.IsNil() {
			return same, true
		}
	}
	return t, wantsAnything[T]()
}
