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
	costParse   = 3 // for each byte
)

// A Converter converts the values of one read, and keeps its last failure.
type Converter struct {
	*shape.Context
	Failure
	Mode  shape.Mode // Trusted, if no step was text
	Bare  bool       // a match is not unwrapped, since the search will come to what it wraps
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
	if ok = c.set(dst, to, v, c.unwraps()); ok {
		out = *dst.Addr().Interface().(*T)
	}
	to.Return(dst)
	return out, ok
}

// maxWraps is the number of wrappers that one value may be inside.
const maxWraps = 8

func (c *Converter) unwraps() int {
	if c.Bare {
		return 0
	}
	return maxWraps
}

// set sets dst, a zero value of type to, to v, and reports whether it could. It takes
// off at most that many wrappers.
func (c *Converter) set(dst reflect.Value, to *shape.Type, v *shape.Value, wraps int) bool {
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
	case same:
		dst.SetString(v.Text())
		return true
	case c.setOpened(dst, to, v, from, wraps):
		return true
	}
	return wraps > 0 && c.isMismatch() && c.unwrap(dst, to, v, from, wraps-1)
}

// setOpened is set for an opened value of type from, which is not that of dst.
func (c *Converter) setOpened(dst reflect.Value, to *shape.Type, v *shape.Value, from *shape.Type, wraps int) bool {
	want := dst.Type()
	isDuration := want == reflect.TypeFor[time.Duration]()
	switch kind := want.Kind(); {
	case (from.Scalar == shape.Decimal || from.Scalar == shape.Text && (to.Unmarshals() || isDuration)) && !c.Scan(v.Text(), costParse):
		return c.fail(TooMuch, v, want)
	case from.Scalar == shape.Text && to.Unmarshals():
		return c.unmarshal(dst, to, v, v.Text())
	case to.Scalar != shape.NoScalar:
		why, cause := setScalar(dst, to.Scalar, v, from.Scalar)
		c.Cause = cause
		return why == None || c.fail(why, v, want)
	case kind == reflect.Pointer:
		return c.setPointer(dst, v, wraps)
	case (kind == reflect.Slice || kind == reflect.Array) && from.Form(v, c.Mode) == shape.List:
		return c.setCollection(dst, to, v, from, c.Mode)
	case kind == reflect.Map && from.Form(v, c.Mode|shape.Entries) == shape.Map:
		return c.setCollection(dst, to, v, from, c.Mode|shape.Entries)
	}
	return c.fail(Mismatch, v, want)
}

// setPointer sets dst to a new scalar, or a new value made from text. It never points
// to a copy of a struct, which the caller would take for the original.
func (c *Converter) setPointer(dst reflect.Value, v *shape.Value, wraps int) bool {
	want := dst.Type().Elem()
	to := shape.TypeOf(want)
	if to.Scalar == shape.NoScalar && (!to.Unmarshals() || v.GoType() == want && want != reflect.TypeFor[time.Time]()) {
		return c.fail(Mismatch, v, dst.Type())
	}
	c.Spend(costSlice)
	p := reflect.New(want)
	if !c.set(p.Elem(), to, v, wraps) {
		if len(c.Trail) == 0 {
			c.Want = dst.Type()
		}
		return false
	}
	dst.Set(p)
	return true
}

// unwrap sets dst to what v stands for. If that is nothing, the failure stays.
func (c *Converter) unwrap(dst reflect.Value, to *shape.Type, v *shape.Value, from *shape.Type, wraps int) bool {
	outer := c.Failure
	switch inner, fault := from.Unwrap(v); fault {
	case shape.Nil:
		return c.fail(Null, v, dst.Type())
	case shape.OK:
		c.Failure = Failure{}
		if c.set(dst, to, &inner, wraps) {
			return true
		} else if c.Reason != Mismatch || len(c.Trail) > 0 {
			return false
		}
		c.Failure = outer
	}
	result, ok := from.Clock(c.Context, v, dst.Type(), c.Mode)
	if ok {
		dst.Set(result)
	}
	return ok
}
