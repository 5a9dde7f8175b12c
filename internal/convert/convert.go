// Package convert turns a value that was found into the type that was asked for,
// exactly or not at all. It knows no path.
package convert

import (
	"reflect"
	"time"

	"github.com/safe/safe/internal/shape"
)

// What the operations of a conversion cost, in the units of [shape.Budget].
const (
	costElement = 8 // and half of its size, up to maxCostSize
	maxCostSize = 32
	costSlice   = 16
	costMap     = 64
	costEntry   = 24
	costParse   = 2 // for each byte
)

// A Converter converts the values of one read, and keeps its last failure.
type Converter struct {
	*shape.Context
	Failure
	Mode  shape.Mode // Trusted, if no step was text
	depth shape.Depth
}

// To returns v as a T, or the zero value and false. It changes v.
func To[T any](c *Converter, v *shape.Value) (out T, ok bool) {
	if out, ok = Quick[T](v); ok {
		return out, true
	}
	c.Failure, c.depth = Failure{}, shape.Depth{}

	// The rules let their destination escape, so it is not out.
	to := shape.TypeOf(reflect.TypeFor[T]())
	dst := to.Spare()
	if ok = c.set(dst, to, v); ok {
		out = *dst.Addr().Interface().(*T)
	}
	to.Return(dst)
	return out, ok
}

// set sets dst, a zero value of type to, to v, and reports whether it could.
func (c *Converter) set(dst reflect.Value, to *shape.Type, v *shape.Value) bool {
	want := dst.Type()
	same, fault := want == reflect.TypeFor[any](), shape.OK
	if !same {
		same, fault = v.Until(c.Context, want)
	}
	if same && to.Scalar != shape.Text { // Text gives the same result below, with no need to box it.
		if rv := v.Reflect(); rv.IsValid() {
			dst.Set(rv)
		}
		return true
	}
	var from *shape.Type
	if fault == shape.OK {
		from, fault = v.Open(c.Context)
	}

	switch {
	case fault != shape.OK:
		return c.fail(reasonFor(fault), v, want)
	case !same && (from.Scalar == shape.Decimal || from.Scalar == shape.Text && (to.Unmarshals() || want == reflect.TypeFor[time.Duration]())) &&
		!c.Scan(v.Text(), costParse):
		return c.fail(TooMuch, v, want)
	case !same && from.Scalar == shape.Text && to.Unmarshals() && want != reflect.TypeFor[time.Duration]():
		return c.unmarshal(dst, to, v)
	case to.Scalar != shape.NoScalar:
		why, cause := setScalar(dst, to.Scalar, v, from.Scalar)
		c.Cause = cause
		return why == None || c.fail(why, v, want)
	case want.Kind() == reflect.Slice && from.Form(v, c.Mode) == shape.List, want.Kind() == reflect.Map && from.Form(v, c.Mode) == shape.Map:
		return c.setCollection(dst, to, v, from)
	}
	return c.fail(Mismatch, v, want)
}
