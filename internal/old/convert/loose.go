package convert

import (
	"reflect"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/lax"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/rawjson"
)

// Lax holds the rules of a lax read.
var Lax = shape.Rules{StepRules: lax.Steps{}, Values: looseRules(setLoosely)}

// looseRules is the type of setLoosely. It takes v by value, as a pointer would escape.
type looseRules func(c *Converter, dst reflect.Value, to *shape.Type, v shape.Value, from *shape.Type, wraps int) bool

// setLoosely is setStrictly under a lax root, on the first try and on the second.
func setLoosely(c *Converter, dst reflect.Value, to *shape.Type, v shape.Value, from *shape.Type, wraps int) bool {
	if from.Bytes && !from.Marshals() && to.Unmarshals() && c.offerAsText(dst, to, &v) {
		return true
	} else if !c.Lax {
		return c.setStrictly(dst, to, &v, from, wraps)
	}
	if from.Marshals() && (wraps > 0 || from.Scalar != shape.NoScalar) {
		if ok, settled := c.setFromCostume(dst, to, v, from, max(wraps, 1)); settled {
			return ok
		}
		c.Failure = Failure{}
		dst.SetZero()
	}
	return c.setStrictly(dst, to, &v, from, wraps) || len(c.Trail) == 0 && c.Reason.isLoose() && c.mend(dst, to, &v, from, wraps)
}

// offerAsText gives the bytes v to the UnmarshalText of dst, if they are printable.
func (c *Converter) offerAsText(dst reflect.Value, to *shape.Type, v *shape.Value) bool {
	bytes := v.Typed().Bytes()
	if len(bytes) == 0 || !c.Search(v.Typed(), len(bytes), costParse) || !shape.IsPrintable(bytes) {
		return false
	}
	text, before := string(bytes), c.Failure
	trimmed := strings.TrimSpace(text)
	ok := c.unmarshal(dst, to, v, text) || trimmed != text && trimmed != "" && c.unmarshal(dst, to, v, trimmed)
	c.Failure = before
	return ok
}

// setFromCostume sets dst to v by the strict rules, or else to what v marshals to. If that
// does not settle the matter, the lax rules apply to the insides of v.
func (c *Converter) setFromCostume(dst reflect.Value, to *shape.Type, v shape.Value, from *shape.Type, wraps int) (ok, settled bool) {
	want, stored := dst.Type(), v
	c.Lax = false
	ok = c.setStrictly(dst, to, &stored, from, wraps)
	if c.Lax = true; ok || !c.mendable() {
		return ok, true
	}
	strict := c.Failure
	inner, fault := c.StandsFor(from, &v, shape.Loose, c.Mode)
	if fault.Final() {
		return c.fail(reasonFor(fault), &v, want), true
	} else if fault != status.OK {
		c.Failure = strict
		return false, c.Dry
	}

	opened := inner
	t, fault := opened.Open(c.Context)
	holds := fault == status.OK && !t.IsLeaf()
	if want.Kind() == reflect.Slice && !isBytes(want) && fault == status.OK && t.Form(&opened, 0) != shape.List {
		c.Lax = false
		ok = c.setSingle(dst, v, wraps-1)
		c.Lax = true
	}
	if ok || c.setAgain(dst, to, &inner, wraps-1) {
		return true, true
	}
	if len(c.Trail) == 0 && c.Reason == Mismatch {
		c.Failure = strict
	} else if len(c.Trail) == 0 {
		c.Found = v
	}
	return false, !holds || !c.mendable()
}

// mend applies the lax rules after the strict ones have left their failure. That stays if none applies.
func (c *Converter) mend(dst reflect.Value, to *shape.Type, v *shape.Value, from *shape.Type, wraps int) bool {
	want := dst.Type()
	toScalar := to.Scalar != shape.NoScalar || to.Unmarshals() || to.UnmarshalsJSON() && from.Scalar != shape.NoScalar
	switch {
	case want.Kind() == reflect.Pointer: // setPointer has been through these rules.
		return false
	case from.Scalar != shape.NoScalar && toScalar:
		return c.setScalarLoosely(dst, to, v, from)
	case from.Bytes && !from.Marshals():
		return c.setFromBytes(dst, to, v, wraps)
	case from.Scalar == shape.Text && want.Kind() == reflect.Slice && c.isBlank(v.Text()):
		return c.fail(Empty, v, want)
	case wraps == 0:
		return false
	}

	strict := c.Failure
	if inner, fault := c.Embedded(from, v); fault.Final() {
		return c.fail(reasonFor(fault), v, want)
	} else if j, _ := inner.JSON(); fault == status.OK && (want.Kind() != reflect.Slice || j.Kind() == rawjson.Array) {
		if c.setAgain(dst, to, &inner, wraps-1) {
			return true
		} else if c.Reason != Mismatch || len(c.Trail) > 0 {
			return false
		}
		c.Failure = strict
	}

	switch form := from.Form(v, c.Mode|keys.Entries); {
	case form == shape.List && (toScalar || to.UnmarshalsJSON()) && !from.Marshals():
		return c.setFromOne(dst, to, v, from, wraps-1)
	case form != shape.List && want.Kind() == reflect.Slice && !isBytes(want):
		return c.setSingle(dst, *v, wraps-1)
	}
	return false
}

func (c *Converter) isBlank(text string) bool {
	rest := strings.TrimLeftFunc(text, unicode.IsSpace)
	c.Scan(text[:len(text)-len(rest)], 1)
	return rest == ""
}

// setSingle sets dst to a slice of just v.
func (c *Converter) setSingle(dst reflect.Value, v shape.Value, wraps int) bool {
	want := dst.Type()
	dst.Set(reflect.MakeSlice(want, 1, 1))
	c.Spend(costSlice)
	ok := c.setAgain(dst.Index(0), shape.TypeOf(want.Elem()), &v, wraps)
	if !ok && len(c.Trail) == 0 {
		c.Want = want
	}
	return ok
}

// setFromBytes reads the bytes v as text.
func (c *Converter) setFromBytes(dst reflect.Value, to *shape.Type, v *shape.Value, wraps int) bool {
	bytes := v.Typed().Bytes()
	switch {
	case bytes == nil:
		return c.fail(Null, v, dst.Type())
	case !c.Search(v.Typed(), len(bytes), costParse):
		return c.fail(TooMuch, v, dst.Type())
	case !utf8.Valid(bytes):
		return c.fail(NotUTF8, v, dst.Type())
	}
	text := shape.OfText(string(bytes))
	ok := c.setAgain(dst, to, &text, wraps)
	if !ok && len(c.Trail) == 0 {
		c.Found = *v
	}
	return ok
}

// setFromOne sets the scalar dst to the only element of the list v.
func (c *Converter) setFromOne(dst reflect.Value, to *shape.Type, v *shape.Value, from *shape.Type, wraps int) bool {
	children, fault := c.List(v, from, c.Mode)
	defer c.Close()
	switch {
	case fault != status.OK:
		return c.fail(reasonFor(fault), v, dst.Type())
	case children.Len() == 0:
		return c.fail(Empty, v, dst.Type())
	case children.Len() > 1:
		return c.fail(Several, v, dst.Type())
	}
	return c.setAgain(dst, to, children.At(0), wraps)
}
