package convert

import (
	"reflect"
	"time"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/rawjson"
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
		if rv := reflect.ValueOf(x); rv.Kind() < reflect.Pointer || isWhole(x, rv) {
			return same, true
		}
	}
	return t, wantsAnything[T]()
}

// isWhole reports whether x, which is rv, is neither a nil pointer nor parsed JSON,
// which as any is decoded, and from a lax root is lax.
func isWhole(x any, rv reflect.Value) bool {
	return rv.Kind() != reflect.Pointer && rv.Kind() != reflect.Struct || (rv.Kind() == reflect.Struct || !rv.IsNil()) && !rawjson.Embeds(x)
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
	same, ok := shape.As[T](rv)
	if !ok || rv.Kind() >= reflect.Pointer && rawjson.Embeds(same) {
		return t, false
	}
	return same, true
}

// The lengths of a number, and of a string to be copied, that are not worth counting as work.
const short, long = 32, 64

// Digits returns the text of a plain integer as a T that is an int or an int64.
func Digits[T any](text string) (t T, ok bool) {
	n, plain := number.Plain(text[:min(len(text), short)])
	i, fits := n.Int64()
	switch p := any(&t).(type) {
	case *int:
		if ok = plain && fits && i == int64(int(i)); ok {
			*p = int(i)
		}
	case *int64:
		if ok = plain && fits; ok {
			*p = i
		}
	}
	return t, ok
}

// Quick returns v if it is already a T, or is a scalar that makes one. For a null or a
// decoded scalar that makes no such T, the fault is Nil or Mismatch; else it is Unsure.
func Quick[T any](v *shape.Value) (t T, _ status.Fault) {
	var ok bool
	if x, boxed := v.Boxed(); boxed {
		t, ok = Boxed[T](x)
	} else {
		t, ok = Typed[T](v.Typed())
	}
	if ok {
		return t, status.OK
	}
	to := shape.TypeOf(reflect.TypeFor[T]())
	if to.Scalar == shape.NoScalar {
		return t, status.Unsure
	}
	fault := setQuickly(reflect.ValueOf(&t).Elem(), to, *v)
	return t, fault
}

func setQuickly(dst reflect.Value, to *shape.Type, v shape.Value) status.Fault {
	refusal := status.Unsure
	switch x, _ := v.Boxed(); x.(type) {
	case string, float64, bool:
		refusal = status.Mismatch
	}
	from, fault := v.Open(nil)
	if fault == status.Nil {
		return status.Nil
	} else if j, isJSON := v.JSON(); fault != status.OK || isJSON && !j.Shares() && j.Size() > long {
		return status.Unsure
	}
	parses := from.Scalar == shape.Decimal || from.Scalar == shape.Text && dst.Type() == reflect.TypeFor[time.Duration]()
	if parses && len(v.Text()) > short || from.Scalar == shape.Text && to.Unmarshals() {
		return status.Unsure
	}
	if why, _ := setScalar(dst, to.Scalar, &v, from.Scalar); why != None {
		return refusal
	}
	return status.OK
}

// setPlain is set for a string or a float64 that makes a scalar without more ado.
func setPlain(dst reflect.Value, to *shape.Type, v *shape.Value) bool {
	if to.Scalar == shape.Text && !to.Unmarshals() {
		text, ok := v.PlainText()
		dst.SetString(text)
		return ok
	}
	x, _ := v.Boxed()
	if _, isFloat := x.(float64); !isFloat || to.Scalar == shape.NoScalar {
		return false
	}
	why, _ := setScalar(dst, to.Scalar, v, shape.Float64)
	return why == None
}

// Any is Into, after the functions above that need no type parameter.
func (c *Converter) Any(dst reflect.Value, to *shape.Type, v *shape.Value) bool {
	return dst.Type() == reflect.TypeFor[Anything]() || to.Scalar != shape.NoScalar && setQuickly(dst, to, *v) == status.OK || c.Into(dst, to, v)
}
