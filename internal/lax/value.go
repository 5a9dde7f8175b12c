package lax

import (
	"reflect"
	"strings"
	"unicode/utf8"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file has the lax rules for the value found; scalar.go has those between scalars.
//
// Where a function takes strict, that is the failure of the strict rules. It returns that
// if no lax rule applies.

// Set is called for every value under a lax root: both on the first try, which is strict,
// and on the second.
func (Rules) Set(c *convert.Converter, dst convert.Target, n value.Node, from *value.Type, unwraps int) failure.Failure {
	// Even on the first try, as the bytes "10.0.0.1" would strictly make a net.IP of eight bytes.
	if from.IsPlainBytes() && dst.Type.Codec.UnmarshalsText() {
		ok := unmarshalBytes(c, dst, n)
		if ok {
			return failure.Failure{}
		}
	}
	if !c.Resolver.Lax {
		return c.SetStrictly(dst, n, from, unwraps)
	}
	if n.Omitted() {
		return dst.Fail(status.Omitted, n)
	}

	if (from.Codec.Marshals() || from.IsValuer()) && (unwraps > 0 || from.Scalar != value.NoScalar) {
		f, isFinal := setFromMarshaler(c, dst, n, from, max(unwraps, 1))
		if isFinal {
			return f
		}
		dst.Value.SetZero()
	}
	strict := c.SetStrictly(dst, n, from, unwraps)
	if len(strict.At) > 0 {
		return strict // The part that failed has been through these rules.
	}
	switch strict.Code {
	case status.Mismatch, status.NotADuration, status.RejectedText, status.Inexact:
		return setLaxly(c, dst, n, from, unwraps, strict)
	}
	return strict
}

// wantsList reports whether dst is a slice of which one value may be the only element.
func wantsList(dst convert.Target) bool {
	return dst.Value.Kind() == reflect.Slice && !value.IsBytes(dst.Value.Type())
}

// unmarshalBytes gives the bytes n to the UnmarshalText of dst, if they are printable,
// and reports whether it has taken them.
func unmarshalBytes(c *convert.Converter, dst convert.Target, n value.Node) bool {
	bytes := n.Reflect().Bytes()
	code := c.Resolver.VisitText(n)
	if code != status.OK || len(bytes) == 0 || !value.IsPrintable(bytes) {
		return false
	}
	text := string(bytes)
	f := c.Unmarshal(dst, n, text)
	trimmed := strings.TrimSpace(text)
	if !f.OK() && trimmed != text && trimmed != "" {
		f = c.Unmarshal(dst, n, trimmed)
	}
	return f.OK()
}

// setFromMarshaler sets dst to n by the strict rules, or else to the marshalled form of n.
// If the result is not final, the lax rules are still to be applied to the insides of n.
func setFromMarshaler(c *convert.Converter, dst convert.Target, n value.Node, from *value.Type, unwraps int) (f failure.Failure, isFinal bool) {
	r := c.Resolver
	r.Lax = false
	strict := c.SetStrictly(dst, n, from, unwraps)
	r.Lax = true
	if !convert.MayBeLax(strict.Code) {
		return strict, true
	}

	marshalled, code := formOf(c, n, from)
	if code.Final() {
		return dst.Fail(convert.CodeFor(code), n), true
	}
	if code != status.OK {
		return strict, r.Dry && from.Codec.Marshals()
	}

	kind := value.Leaf
	inner, innerType, code := r.Indirect(marshalled)
	if code == status.OK {
		kind = innerType.Kind(inner, 0)
	}
	if code == status.OK && kind != value.List && wantsList(dst) && !spellsList(r, n, from) {
		// A list of the value itself is nearer to what is stored than one of its text.
		r.Lax = false
		f = setSingle(c, dst, n, unwraps-1)
		r.Lax = true
		if f.OK() {
			return f, true
		}
	}

	f = c.Retry(dst, marshalled, unwraps-1)
	switch {
	case convert.IsMismatch(f):
		f = strict
	case !f.OK() && len(f.At) == 0:
		f.Found = n
	}
	return f, kind == value.Leaf || !convert.MayBeLax(f.Code)
}

// formOf returns what n marshals to or, if it has no marshaler, the text that it gives to a database.
func formOf(c *convert.Converter, n value.Node, from *value.Type) (value.Node, status.Code) {
	if from.Codec.Marshals() {
		return c.Resolver.Unwrap(n, from, value.ForLax, c.Mode)
	}
	text, ok := c.Resolver.ColumnText(n, from, c.Mode)
	if !ok {
		return value.Node{}, status.Mismatch
	}
	return text, status.OK
}

// spellsList reports whether n is or wraps text that is not to be taken for a list of one:
// it is blank, or holds a JSON array, or was meant to.
func spellsList(r *value.Resolver, n value.Node, t *value.Type) bool {
	text, t := r.WrappedString(n, t)
	if t == nil {
		return false
	}
	if isBlank(r, text) {
		return true
	}
	embedded, code := r.Embedded(text, t)
	j, _ := embedded.JSON()
	return code == status.BrokenArray || code == status.OK && j.Kind() == rawjson.Array
}

// setLaxly picks the lax rule for n and dst.
func setLaxly(c *convert.Converter, dst convert.Target, n value.Node, from *value.Type, unwraps int, strict failure.Failure) failure.Failure {
	to := dst.Type
	wantsScalar := to.Scalar != value.NoScalar || to.Codec.UnmarshalsText() || to.Codec.UnmarshalsJSON()
	isSlice := dst.Value.Kind() == reflect.Slice
	switch {
	case dst.Value.Kind() == reflect.Pointer:
		return strict // What it points to has been through these rules.
	case from.Scalar != value.NoScalar && wantsScalar:
		return setScalar(c, dst, n, from, strict)
	case from.IsPlainBytes():
		return setFromBytes(c, dst, n, unwraps)
	case from.Scalar == value.Text && isSlice && isBlank(c.Resolver, n):
		return dst.Fail(status.Empty, n)
	case unwraps == 0:
		return strict
	}

	embedded, code := c.Resolver.Embedded(n, from)
	if code.Final() {
		return dst.Fail(convert.CodeFor(code), n)
	}
	if code == status.BrokenArray && wantsList(dst) {
		return dst.Fail(code, n)
	}
	j, _ := embedded.JSON()
	if code == status.OK && (!isSlice || j.Kind() == rawjson.Array) {
		f := c.Retry(dst, embedded, unwraps-1)
		if !convert.IsMismatch(f) {
			return f
		}
	}

	isList := from.Kind(n, c.Mode|keys.Entries) == value.List
	switch {
	case isList && wantsScalar && !from.Codec.Marshals():
		return setFromOnlyElement(c, dst, n, from, unwraps-1)
	case !isList && wantsList(dst):
		return setSingle(c, dst, n, unwraps-1)
	}
	return strict
}

// isBlank reports whether the text n is empty or all white space.
func isBlank(r *value.Resolver, n value.Node) bool {
	r.VisitText(n)
	return strings.TrimSpace(n.Text()) == ""
}

// setSingle sets dst to a slice of just n.
func setSingle(c *convert.Converter, dst convert.Target, n value.Node, unwraps int) failure.Failure {
	want := dst.Value.Type()
	c.Resolver.Meter.Spend(limit.Call)
	dst.Value.Set(reflect.MakeSlice(want, 1, 1))
	f := c.Set(convert.TargetOf(dst.Value.Index(0)), n, unwraps)
	if !f.OK() && len(f.At) == 0 {
		f.Want = want
	}
	return f
}

// setFromOnlyElement sets the scalar dst to the element of a list of one.
func setFromOnlyElement(c *convert.Converter, dst convert.Target, list value.Node, from *value.Type, unwraps int) failure.Failure {
	children, code := c.Resolver.Children(list, from, c.Mode)
	defer children.Close()
	switch {
	case code != status.OK:
		return dst.Fail(convert.CodeFor(code), list)
	case children.Len() == 0:
		return dst.Fail(status.Empty, list)
	case children.Len() > 1:
		return dst.Fail(status.Several, list)
	}
	element, _ := children.At(0)
	return c.Retry(dst, element, unwraps)
}

// setFromBytes reads the bytes n as text.
func setFromBytes(c *convert.Converter, dst convert.Target, n value.Node, unwraps int) failure.Failure {
	bytes := n.Reflect().Bytes()
	if bytes == nil {
		return dst.Fail(status.Nil, n)
	}
	code := c.Resolver.Visit(n, len(bytes)/limit.TextUnit) // The caller may keep the copy.
	if code != status.OK {
		return dst.Fail(code, n)
	}
	if !utf8.Valid(bytes) {
		return dst.Fail(status.NotUTF8, n)
	}
	f := c.Retry(dst, c.Resolver.MadeText(string(bytes)), unwraps)
	if !f.OK() && len(f.At) == 0 {
		f.Found = n
	}
	return f
}
