package convert

import (
	"reflect"

	"github.com/safe/safe/internal/shape"
)

// The functions here give the answer of To in the commonest cases. They call no
// method of the value or of T. When they report false, To decides.

// Anything is the T for asking only whether there is a value. It takes all that
// any takes, without boxing it.
type Anything struct{}

func wantsAnything[T any]() bool {
	_, ok := any((*T)(nil)).(*Anything)
	return ok
}

// Boxed returns x if it is already a T, or is a float64 that plainly makes one.
func Boxed[T any](x any) (t T, ok bool) {
	if f, ok := x.(float64); ok && -1<<31 <= f && f < 1<<31 && f == float64(int32(f)) {
		switch p := any(&t).(type) {
		case *int:
			*p = int(f)
			return t, true
		case *int64:
			*p = int64(f)
			return t, true
		}
	}
	if same, ok := x.(T); ok {
		if rv := reflect.ValueOf(x); rv.Kind() != reflect.Pointer || !rv.IsNil() {
			return same, true
		}
	}
	return t, wantsAnything[T]()
}

// Typed is Boxed for a value in typed memory.
func Typed[T any](rv reflect.Value) (t T, ok bool) {
	switch {
	case rv.Kind() == reflect.Interface:
		return Boxed[T](rv.Interface())
	case wantsAnything[T]():
		return t, true
	case !rv.IsValid() || rv.Kind() == reflect.Pointer && rv.IsNil():
		return t, false
	}
	return shape.As[T](rv)
}

// short is the length of a number that is not worth counting as work.
const short = 32

// Quick returns v if it is already a T, or is a scalar that makes one.
func Quick[T any](v *shape.Value) (t T, ok bool) {
	if x, boxed := v.Boxed(); boxed {
		t, ok = Boxed[T](x)
	} else {
		t, ok = Typed[T](v.Typed())
	}
	if ok {
		return t, true
	}
	to := shape.TypeOf(reflect.TypeFor[T]())
	if to.Scalar == shape.NoScalar {
		return t, false
	}
	opened := *v
	from, fault := opened.Open(nil)
	if fault != shape.OK || from.Scalar == shape.Text && (to.Scalar != shape.Text || to.Unmarshals()) ||
		from.Scalar == shape.Decimal && len(opened.Text()) > short {
		return t, false
	}
	why, _ := setScalar(reflect.ValueOf(&t).Elem(), to.Scalar, &opened, from.Scalar)
	return t, why == None
}
