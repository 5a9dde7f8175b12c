package convert

import (
	"reflect"
	"time"

	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/methods"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
)

// This file holds what an edit adds to a conversion: it fills the wrappers that a read takes off.

// ForStoring returns a Converter for the values that an edit stores.
func ForStoring(c *shape.Context) Converter {
	return Converter{Context: c, Mode: keys.Trusted, wrap: wrap}
}

// Overwrite sets the scalar dst to the scalar x, if that is plain. If not, it does nothing.
func Overwrite(dst reflect.Value, x any) bool {
	to := shape.TypeOf(dst.Type())
	return to.Scalar != shape.NoScalar && dst.Type() != reflect.TypeFor[time.Duration]() && setQuickly(dst, to, shape.Of(x)) == status.OK
}

// wrap sets dst, which v does not suit, to a wrapper of v. If it is none, the failure stays.
func wrap(c *Converter, dst reflect.Value, to *shape.Type, v shape.Value, wraps int) bool {
	outer, null := c.Failure, c.Class() == status.Null
	if wraps == 0 || len(c.Trail) > 0 || !null && c.Class() != status.WrongType {
		return false
	}
	dst.SetZero()
	cell := dst
	if dst.Kind() == reflect.Pointer && !null {
		dst.Set(reflect.New(dst.Type().Elem()))
		cell, to = dst.Elem(), shape.TypeOf(dst.Type().Elem())
	}

	var ok bool
	inner, valid := to.Wrapped(cell)
	switch seconds, nanos := methods.Seconds(cell); {
	case !inner.IsValid() && !seconds.IsValid():
		return false
	case cell != dst:
		ok = c.setAgain(cell, to, &v, wraps-1)
	case seconds.IsValid():
		ok = c.setClock(cell, to, &v, seconds, nanos)
	case null:
		ok = valid.IsValid() || shape.Nullable(inner.Kind())
	default:
		if ok = c.setAgain(inner, shape.TypeOf(inner.Type()), &v, wraps-1); valid.IsValid() {
			valid.SetBool(true)
		}
	}
	if !ok && c.Reason == Mismatch && len(c.Trail) == 0 {
		c.Failure = outer
	}
	return ok
}

// setClock sets the fields of dst so that it gives the time or the duration v.
func (c *Converter) setClock(dst reflect.Value, to *shape.Type, v *shape.Value, seconds, nanos reflect.Value) bool {
	var when time.Time
	var span time.Duration
	want := reflect.ValueOf(&span).Elem()
	if to.Clock.IsInstant() {
		want = reflect.ValueOf(&when).Elem()
	}
	if _, fault := to.Clock.Read(&c.Meter, dst, want.Type(), c.Mode.Access()); fault != status.OK || !c.setAgain(want, shape.TypeOf(want.Type()), v, 1) {
		return false
	} else if to.Clock.IsInstant() {
		seconds.SetInt(when.Unix())
		nanos.SetInt(int64(when.Nanosecond()))
	} else {
		seconds.SetInt(int64(span / time.Second))
		nanos.SetInt(int64(span % time.Second))
	}
	return true
}
