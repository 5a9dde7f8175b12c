// Package convert turns a value that was found into the type that was asked for,
// exactly or not at all. It knows no path.
package convert

import (
	"reflect"
	"time"

	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
)

// What the operations of a conversion cost, in the units of [work.Budget].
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
	Mode  keys.Mode // Trusted, if no step was text
	Bare  bool      // a match is not unwrapped, since the search will come to what it wraps
	depth work.Depth
	wrap  func(c *Converter, dst reflect.Value, to *shape.Type, v shape.Value, wraps int) bool // for an edit
}

// To returns v as a T, or the zero value and false. It changes v.
func To[T any](c *Converter, v *shape.Value) (out T, ok bool) {
	if t, fault := Quick[T](v); fault == status.OK {
		return t, true
	}
	// The rules let their destination escape, so it is not out.
	to := shape.TypeOf(reflect.TypeFor[T]())
	dst := to.Lend()
	if ok = c.Into(dst.Value, to, v); ok {
		out = *dst.Pointer.(*T)
	}
	to.Return(dst)
	return out, ok
}

// Into sets dst, a zero value of type to, to v, and reports whether it could. It changes v.
// The strict rules always come first.
func (c *Converter) Into(dst reflect.Value, to *shape.Type, v *shape.Value) bool {
	wraps, stored, loose := shape.MaxWraps, *v, c.Lax
	if c.Bare {
		wraps = 0
	}
	c.Failure, c.depth, c.Lax = Failure{}, work.Depth{}, false
	ok := c.set(dst, to, v, wraps)
	if c.Lax = loose; !ok && loose && c.mendable() {
		ok = c.setAgain(dst, to, &stored, wraps)
	}
	return ok
}

// setAgain is set after a failure.
func (c *Converter) setAgain(dst reflect.Value, to *shape.Type, v *shape.Value, wraps int) bool {
	c.Failure = Failure{}
	dst.SetZero()
	return c.set(dst, to, v, wraps)
}

// set is Into for any part of a value. It takes off at most that many wrappers.
func (c *Converter) set(dst reflect.Value, to *shape.Type, v *shape.Value, wraps int) bool {
	if setPlain(dst, to, v) {
		return true
	} else if c.wrap != nil {
		stored := *v
		return c.setFound(dst, to, v, wraps) || c.wrap(c, dst, to, stored, wraps)
	}
	return c.setFound(dst, to, v, wraps)
}

// setFound is set by the rules of a read.
func (c *Converter) setFound(dst reflect.Value, to *shape.Type, v *shape.Value, wraps int) bool {
	want := dst.Type()
	if want == reflect.TypeFor[any]() {
		return c.setAny(dst, v)
	}
	same, fault := v.Until(c.Context, want)
	if same && to.Scalar != shape.Text { // Text gives the same result below, with no need to box it.
		dst.Set(v.Reflect())
		return c.passOnLax(dst)
	}
	var from *shape.Type
	if fault == status.OK {
		if from = storedBytes(want, to, v); from == nil {
			from, fault = v.Open(c.Context)
		}
	}
	if j, ok := v.JSON(); ok {
		if holder := holderOf(want); holder == shape.ParsedJSON || holder == shape.RawJSON {
			return c.setUndecoded(dst, v, j)
		} else if fault == status.OK && from.Scalar != shape.NoScalar && !j.Shares() && !c.ScanJSON(j, j.Size()) {
			fault = status.TooMuch
		}
	}

	switch {
	case fault != status.OK:
		return c.fail(reasonFor(fault), v, want)
	case same:
		dst.SetString(v.Text())
		return true
	case c.Rules != nil:
		return c.Rules.Values.(looseRules)(c, dst, to, *v, from, wraps)
	}
	return c.setStrictly(dst, to, v, from, wraps)
}

// setStrictly is set for an opened value of type from, which is not that of dst. The parts
// of v are read laxly if the read is.
func (c *Converter) setStrictly(dst reflect.Value, to *shape.Type, v *shape.Value, from *shape.Type, wraps int) bool {
	return c.setOpened(dst, to, v, from, wraps) || wraps > 0 && c.isMismatch() && c.unwrap(dst, to, v, from, wraps-1)
}

// storedBytes returns the type of v if it is bytes that stay as they are stored, whatever
// they hold, because bytes are wanted.
func storedBytes(want reflect.Type, to *shape.Type, v *shape.Value) *shape.Type {
	if kind := want.Kind(); kind != reflect.Slice && kind != reflect.Array || want.Elem().Kind() != reflect.Uint8 || v.GoType() == nil {
		return nil
	} else if from := shape.TypeOf(v.GoType()); from.Bytes || from.Holder == shape.RawJSON && kind == reflect.Slice && !to.Unmarshals() {
		return from
	}
	return nil
}

// setOpened is setStrictly for what needs no unwrapping.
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
	case c.Lax && from.Bytes && kind == reflect.Slice && !isBytes(want): // They are text, not a list of numbers.
	case (kind == reflect.Slice || kind == reflect.Array) && from.Form(v, c.Mode) == shape.List:
		return c.setCollection(dst, to, v, from, c.Mode)
	case kind == reflect.Map && from.Form(v, c.Mode|keys.Entries) == shape.Map:
		return c.setCollection(dst, to, v, from, c.Mode|keys.Entries)
	}
	return c.fail(Mismatch, v, want)
}

// setPointer sets dst to a new scalar, or a new value made from text. It never points
// to a copy of a struct, which the caller would take for the original.
func (c *Converter) setPointer(dst reflect.Value, v *shape.Value, wraps int) bool {
	want := dst.Type().Elem()
	to := shape.TypeOf(want)
	if to.Scalar == shape.NoScalar && (!to.Unmarshals() && (!c.Lax || !to.UnmarshalsJSON()) || v.GoType() == want && !to.IsTime) {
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
	switch inner, fault := c.StandsFor(from, v, shape.Strict, c.Mode); fault {
	case status.Nil:
		return c.fail(Null, v, dst.Type())
	case status.OK:
		if c.setAgain(dst, to, &inner, wraps) {
			return true
		} else if c.Reason != Mismatch || len(c.Trail) > 0 {
			return false
		}
		c.Failure = outer
	}
	switch result, fault := from.Clock.Read(&c.Meter, v.Typed(), dst.Type(), c.Mode.Access()); fault {
	case status.OK:
		dst.Set(result)
		return true
	case status.Overflow:
		c.fail(DoesNotFit, v, dst.Type())
	}
	return false
}
