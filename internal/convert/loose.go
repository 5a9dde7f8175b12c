package convert

import (
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/lax"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/shape"
	"github.com/safe/safe/internal/status"
)

// setLoosely is setOpened by the rules of a lax read, after the strict ones have left
// their failure. That stays if no rule applies.
func (c *Converter) setLoosely(dst reflect.Value, to *shape.Type, v *shape.Value, from *shape.Type, wraps int) bool {
	want := dst.Type()
	toScalar := to.Scalar != shape.NoScalar || to.Unmarshals() || to.UnmarshalsJSON() && from.Scalar != shape.NoScalar
	switch {
	case want.Kind() == reflect.Pointer: // setPointer has been through these rules.
		return false
	case from.Scalar != shape.NoScalar && toScalar:
		return c.setScalarLoosely(dst, to, v, from)
	case from.Bytes && !from.Marshals():
		return c.setFromBytes(dst, to, v, wraps)
	case wraps == 0:
		return false
	}

	strict := c.Failure
	toScalar = toScalar || to.UnmarshalsJSON()
	if inner, fault := lax.Reread(c.Context, from, v, c.Mode); fault.Final() {
		return c.fail(reasonFor(fault), v, want)
	} else if fault == status.OK && (want.Kind() != reflect.Slice || c.isList(inner)) {
		if c.setAgain(dst, to, &inner, wraps-1) {
			return true
		} else if c.Reason != Mismatch || len(c.Trail) > 0 {
			return false
		}
		c.Failure = strict
	}

	switch form := from.Form(v, c.Mode|keys.Entries); {
	case form == shape.List && toScalar && !from.Marshals():
		return c.setFromOne(dst, to, v, from, wraps-1)
	case form != shape.List && want.Kind() == reflect.Slice && !isBytes(want):
		dst.Set(reflect.MakeSlice(want, 1, 1))
		c.Spend(costSlice)
		if c.setAgain(dst.Index(0), shape.TypeOf(want.Elem()), v, wraps-1) {
			return true
		} else if len(c.Trail) == 0 {
			c.Want = want
		}
	}
	return false
}

// setAgain is set after a failure.
func (c *Converter) setAgain(dst reflect.Value, to *shape.Type, v *shape.Value, wraps int) bool {
	c.Failure = Failure{}
	dst.SetZero()
	return c.set(dst, to, v, wraps)
}

func (c *Converter) isList(v shape.Value) bool {
	t, fault := v.Open(c.Context)
	return fault == status.Nil || fault == status.OK && t.Form(&v, 0) == shape.List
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

// setScalarLoosely is setLoosely from one scalar to another, or to a type that
// unmarshals one.
func (c *Converter) setScalarLoosely(dst reflect.Value, to *shape.Type, v *shape.Value, from *shape.Type) bool {
	want := dst.Type()
	text, why := plainText(v, from)
	if !c.Scan(text, costParse) {
		return c.fail(TooMuch, v, want)
	}
	switch isDuration := want == reflect.TypeFor[time.Duration](); {
	case from.Scalar == shape.Text:
		why = setFromText(dst, to.Scalar, strings.TrimSpace(text))
	case to.Scalar == shape.Text && !to.Unmarshals() || to.Scalar == shape.Decimal && from.Scalar.IsNumber():
		if why == None {
			dst.SetString(text)
		}
	case to.Unmarshals() && why == None:
		return c.unmarshal(dst, to, v, text)
	case to.Unmarshals():
	case to.Scalar == shape.Bool && !to.UnmarshalsJSON():
		var n uint8
		if why = Mismatch; setNumber(reflect.ValueOf(&n).Elem(), v, from.Scalar) == None && n <= 1 {
			dst.SetBool(n == 1)
			why = None
		}
	case to.Scalar.IsNumber() && from.Scalar == shape.Bool && !isDuration && !to.UnmarshalsJSON():
		why = setFromText(dst, to.Scalar, map[bool]string{false: "0", true: "1"}[v.Bool()])
	case why == None:
		why = Mismatch
	}

	if why == Mismatch || why == NotANumber || why == NotABool {
		if to.UnmarshalsJSON() && !to.Unmarshals() {
			return c.unmarshalJSON(dst, to, v, from, text)
		} else if why == Mismatch || to.Unmarshals() {
			return false
		}
	}
	c.Cause = nil
	return why == None || c.fail(why, v, want)
}

func (c *Converter) unmarshalJSON(dst reflect.Value, to *shape.Type, v *shape.Value, from *shape.Type, text string) bool {
	ok := text != ""
	if from.Scalar == shape.Text || v.GoType() == reflect.TypeFor[time.Duration]() {
		text, ok = rawjson.Quote(text)
	}
	if !ok {
		return false
	}
	fresh, cause := to.UnmarshalFromJSON(&c.Meter, text)
	if c.Cause = cause; cause != nil {
		return c.fail(RejectedJSON, v, dst.Type())
	} else if fresh.IsValid() {
		dst.Set(fresh)
	}
	return fresh.IsValid()
}

// plainText returns the exact text of the scalar v, with no exponent.
func plainText(v *shape.Value, from *shape.Type) (string, Reason) {
	switch from.Scalar {
	case shape.Text:
		return v.Text(), None
	case shape.Bool:
		return strconv.FormatBool(v.Bool()), None
	case shape.Integer:
		if v.GoType() == reflect.TypeFor[time.Duration]() {
			return time.Duration(v.Typed().Int()).String(), None
		}
		return v.Int().String(), None
	case shape.Decimal:
		d, ok := number.ParseDecimal(v.Text())
		if !ok {
			return "", NotANumber
		}
		if text, ok := d.Plain(); ok {
			return text, None
		}
		return "", DoesNotFit
	}
	f, t := v.Float(), v.GoType()
	switch {
	case math.IsNaN(f) || math.IsInf(f, 0):
		return "", NotANumber
	case math.Abs(f) >= float64(uint64(1)<<number.Precision(t.Kind())):
		return "", MaybeRounded
	}
	return strconv.FormatFloat(f, 'f', -1, t.Bits()), None
}

// setFromText sets dst, a number, a bool, a time or a duration, to text that has no
// spaces around it.
func setFromText(dst reflect.Value, to shape.Scalar, text string) Reason {
	want := dst.Type()
	switch isTime := want == reflect.TypeFor[time.Time](); {
	case !isTime && to != shape.Bool && !to.IsNumber():
		return Mismatch
	case text == "":
		return Empty
	case isTime:
		when, ok := lax.ParseTime(text)
		if !ok {
			return NotATime
		}
		dst.Set(reflect.ValueOf(when))
		return None
	case want == reflect.TypeFor[time.Duration]():
		d, err := time.ParseDuration(text)
		if err != nil {
			return NotADuration
		}
		dst.SetInt(int64(d))
		return None
	case to == shape.Bool:
		for i, word := range [...]string{"false", "true", "f", "t", "no", "yes", "off", "on", "0", "1"} {
			if len(text) == len(word) && strings.EqualFold(text, word) {
				dst.SetBool(i%2 == 1)
				return None
			}
		}
		return NotABool
	}

	decimal, ok := number.Normalize(text)
	switch {
	case ok && to == shape.Decimal:
		dst.SetString(decimal)
		return None
	case ok:
		return setFromDecimal(dst, decimal)
	case strings.Trim(text, "0123456789+-.,") == "" && strings.Contains(text, ","):
		return HasComma
	case strings.Trim(text, "0123456789+-._' ") == "" && strings.ContainsAny(text, "_' "):
		return HasSeparator
	}
	return NotANumber
}
