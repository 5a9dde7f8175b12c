// Package convert turns a value that was found into the type that was asked for, exactly or
// not at all. It knows no path.
//
// Start in convert.go, at [To] and then [Converter.Convert]. The rules here are strict. Package lax
// adds the others through [LaxRules], and uses the exported methods for that.
//
// A [Target] is the variable that is to be set. To unwrap is to take a value out of a wrapper such
// as a sql.NullString, and to wrap, which only an edit does, is to put it in one.
package convert

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// A Converter converts the values of one call.
type Converter struct {
	Resolver *value.Resolver
	Mode     keys.Mode // Trusted, if no step was text

	// KeepWrappers is set if a match is not to be unwrapped, since the search will come to
	// what it wraps.
	KeepWrappers bool

	// ForText is set if the result is to be written into JSON text. A value may then not be
	// read past a marshaler that is never called, which may be there to hide it.
	ForText bool

	depth limit.Depth
	wrap  wrapFunc // set for an edit; see ForEdit

	// filled has the wrappers that the last Convert has put around its value as a whole.
	filled []reflect.Value

	// scratch is a pointer to a zero value of the last type that To was asked for.
	scratch any
}

// LaxRules is what package lax adds to a Converter. The [value.LaxRules] of a root have it too.
type LaxRules interface {
	// Set is called in place of Converter.SetStrictly.
	Set(c *Converter, dst Target, n value.Node, from *value.Type, unwraps int) failure.Failure
}

// A Target is a variable that is to be set.
type Target struct {
	Value reflect.Value
	Type  *value.Type
}

// TargetOf returns the Target for a variable.
func TargetOf(v reflect.Value) Target {
	return Target{v, value.TypeOf(v.Type())}
}

// Fail returns the failure of setting dst to n.
func (dst Target) Fail(code status.Code, n value.Node) failure.Failure {
	if code == status.OK {
		return failure.Failure{}
	}
	return failure.Failure{Code: code, Found: n, Want: dst.Value.Type()}
}

// CodeFor returns the code of a conversion in which the Resolver has given that one.
func CodeFor(code status.Code) status.Code {
	switch code {
	case status.OK, status.Nil, status.BadJSON, status.HugeJSON, status.TooDeep, status.TooMuch:
		return code
	}
	return status.Mismatch
}

// IsMismatch reports whether f says that the value itself, and not a part of it, is of
// the wrong kind. Only then may another rule apply.
func IsMismatch(f failure.Failure) bool {
	return f.Code == status.Mismatch && len(f.At) == 0
}

// MayBeLax reports whether a lax rule could apply after a strict one has given that code.
func MayBeLax(code status.Code) bool {
	return code.Class() == status.WrongType || code == status.Inexact
}

// To returns n as a T, or the zero value and why not.
func To[T any](c *Converter, n value.Node) (T, failure.Failure) {
	result, code := Quick[T](n)
	if code == status.OK {
		return result, failure.Failure{}
	}
	return ByRules[T](c, n)
}

// ByRules is To with no fast path.
func ByRules[T any](c *Converter, n value.Node) (T, failure.Failure) {
	// The rules let their target escape, so a local variable would be allocated for each match.
	p, ok := c.scratch.(*T)
	if !ok {
		p = new(T)
		c.scratch = p
	}
	var result, zero T
	f := c.Convert(reflect.ValueOf(p).Elem(), n)
	if f.OK() {
		result = *p
	}
	*p = zero
	return result, f
}

// Convert sets the zero value dst to n. The strict rules always come first.
// The locations of a failure lead from n to the part of it that failed.
func (c *Converter) Convert(dst reflect.Value, n value.Node) failure.Failure {
	unwraps := value.MaxUnwraps
	if c.KeepWrappers {
		unwraps = 0
	}
	target := TargetOf(dst)
	lax := c.Resolver.Lax
	c.filled = nil

	c.Resolver.Lax = false
	f := c.Set(target, n, unwraps)
	c.Resolver.Lax = lax
	if lax && MayBeLax(f.Code) {
		f = c.Retry(target, n, unwraps)
	}
	slices.Reverse(f.At) // They were added on the way back up.
	return f
}

// Set is Convert for any part of a value. It takes off no more wrappers than unwraps.
// After a failure, dst may hold anything.
func (c *Converter) Set(dst Target, n value.Node, unwraps int) failure.Failure {
	f := c.setAsRead(dst, n, unwraps)
	if f.OK() || c.wrap == nil {
		return f
	}
	return c.wrap(c, dst, n, unwraps, f)
}

// Retry is Set after a failure.
func (c *Converter) Retry(dst Target, n value.Node, unwraps int) failure.Failure {
	dst.Value.SetZero()
	return c.Set(dst, n, unwraps)
}

// setAsRead is Set by the rules of a read.
func (c *Converter) setAsRead(dst Target, n value.Node, unwraps int) failure.Failure {
	want := dst.Value.Type()
	if want == reflect.TypeFor[any]() {
		return c.setAny(dst, n)
	}
	if want == reflect.TypeFor[Something]() {
		return dst.Fail(c.Resolver.Presence(n), n)
	}
	n, code := c.Resolver.Deref(n, want)
	if code != status.OK {
		return dst.Fail(CodeFor(code), n)
	}
	if n.Is(want) {
		dst.Value.Set(n.Reflect())
		c.PassOnLax(dst)
		return failure.Failure{}
	}

	n, from, code := c.indirect(dst, n)
	if _, ok := n.JSON(); ok && holderOf(want).IsJSON() {
		return c.setUndecoded(dst, n)
	}
	if code == status.OK {
		code = c.countCopy(n, from)
	}
	if code != status.OK {
		return dst.Fail(CodeFor(code), n)
	}
	if c.ForText && from.HasUncalledMarshaler() && !from.Codec.Marshals() {
		return dst.Fail(status.WriteUnmarshalled, n)
	}
	if c.Resolver.Rules != nil {
		return c.Resolver.Rules.(LaxRules).Set(c, dst, n, from, unwraps)
	}
	return c.SetStrictly(dst, n, from, unwraps)
}

// indirect is Resolver.Indirect, but where bytes are wanted, bytes stay as they are stored,
// whatever they hold. A type that parses text, as net.IP does, wants what JSON text says.
func (c *Converter) indirect(dst Target, n value.Node) (value.Node, *value.Type, status.Code) {
	want := dst.Value.Type()
	kind := want.Kind()
	wantsBytes := (kind == reflect.Slice || kind == reflect.Array) && want.Elem().Kind() == reflect.Uint8
	if !wantsBytes || n.GoType() == nil {
		return c.Resolver.Indirect(n)
	}
	from := value.TypeOf(n.GoType())
	isRaw := from.Holder == value.RawJSON
	if (isRaw || from.Codec.MarshalsJSON()) && dst.Type.Codec.UnmarshalsText() {
		return c.Resolver.Indirect(n)
	}
	if from.IsBytes || isRaw && kind == reflect.Slice {
		return n, from, status.OK
	}
	return c.Resolver.Indirect(n)
}

// SetStrictly is Set for a value of type from, which is not that of dst. The parts of n are
// still read by the lax rules, if those apply.
func (c *Converter) SetStrictly(dst Target, n value.Node, from *value.Type, unwraps int) failure.Failure {
	f := c.setByKind(dst, n, from, unwraps)
	isWrongKind := len(f.At) == 0 && (f.Code == status.Mismatch || f.Code == status.NoUnit)
	if !isWrongKind || unwraps == 0 {
		return f
	}
	return c.setFromWrapper(dst, n, from, unwraps-1, f)
}

// setByKind picks the rule for the kind of dst.
func (c *Converter) setByKind(dst Target, n value.Node, from *value.Type, unwraps int) failure.Failure {
	want := dst.Value.Type()
	unmarshals := from.Scalar == value.Text && dst.Type.Codec.UnmarshalsText()
	if unmarshals || from.Scalar == value.Decimal || from.Scalar == value.Text && methods.IsDuration(want) {
		code := c.Resolver.VisitText(n) // It is about to be parsed.
		if code != status.OK {
			return dst.Fail(code, n)
		}
	}

	kind := want.Kind()
	switch {
	case unmarshals:
		return c.Unmarshal(dst, n, n.Text())
	case dst.Type.Scalar != value.NoScalar:
		code, cause := setScalar(dst.Value, dst.Type.Scalar, n, from.Scalar)
		f := dst.Fail(code, n)
		f.Cause = cause
		return f
	case kind == reflect.Pointer:
		return c.setPointer(dst, n, unwraps)
	case kind == reflect.Slice && c.Resolver.Lax && from.IsBytes && !value.IsBytes(want):
		return dst.Fail(status.Mismatch, n) // To the lax rules they are text, and not a list of numbers.
	case (kind == reflect.Slice || kind == reflect.Array) && from.Kind(n, c.Mode) == value.List:
		return c.setCollection(dst, n, from, c.Mode)
	case kind == reflect.Map && from.Kind(n, c.Mode|keys.Entries) == value.Map:
		return c.setCollection(dst, n, from, c.Mode|keys.Entries)
	}
	return dst.Fail(status.Mismatch, n)
}

// Unmarshal gives text, which is that of n, to the UnmarshalText of dst.
func (c *Converter) Unmarshal(dst Target, n value.Node, text string) failure.Failure {
	made, err := dst.Type.Codec.FromText(&c.Resolver.Meter, text)
	if err != nil {
		f := dst.Fail(status.RejectedText, n)
		f.Cause = err
		return f
	}
	if !made.IsValid() {
		return dst.Fail(status.Mismatch, n)
	}
	dst.Value.Set(made)
	return failure.Failure{}
}

// setPointer sets dst to a new scalar, or to a new value that is made from text.
func (c *Converter) setPointer(dst Target, n value.Node, unwraps int) failure.Failure {
	want := dst.Value.Type()
	if !c.mayPointTo(want.Elem(), n) {
		return dst.Fail(status.Mismatch, n)
	}
	c.Resolver.Meter.Spend(limit.Call)
	p := reflect.New(want.Elem())
	f := c.Set(TargetOf(p.Elem()), n, unwraps)
	if f.OK() {
		dst.Value.Set(p)
		return f
	}
	if len(f.At) == 0 {
		f.Want = want
	}
	return f
}

// mayPointTo reports whether n may be converted to a new variable of type elem. It may not
// to a copy of a struct, which the caller would take for the original.
func (c *Converter) mayPointTo(elem reflect.Type, n value.Node) bool {
	to := value.TypeOf(elem)
	if to.Scalar != value.NoScalar {
		return true
	}
	if n.GoType() == elem && !to.IsTime {
		return false
	}
	return to.Codec.UnmarshalsText() || c.Resolver.Lax && to.Codec.UnmarshalsJSON()
}

// setFromWrapper sets dst to what n wraps, or to the time or duration that it gives.
// If there is none, it returns outer, the failure of n itself.
func (c *Converter) setFromWrapper(dst Target, n value.Node, from *value.Type, unwraps int, outer failure.Failure) failure.Failure {
	inner, code := c.Resolver.Unwrap(n, from, value.ForStrict, c.Mode)
	if code == status.Nil {
		return dst.Fail(status.Nil, n)
	}
	if code == status.OK {
		f := c.Retry(dst, inner, unwraps)
		if !IsMismatch(f) {
			return f
		}
	}

	result, code := c.Resolver.ReadClock(n, from, dst.Value.Type(), c.Mode)
	if code == status.Mismatch {
		return outer
	}
	if code == status.OK {
		dst.Value.Set(result)
	}
	return dst.Fail(code, n)
}
