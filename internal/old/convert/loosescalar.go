package convert

import (
	"errors"
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/old/lax"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/rawjson"
)

// This file holds the lax rules from one scalar to another, or to a type that unmarshals one.

func (c *Converter) setScalarLoosely(dst reflect.Value, to *shape.Type, v *shape.Value, from *shape.Type) bool {
	want := dst.Type()
	text, why := plainText(v, from)
	if !c.Scan(text, costParse) {
		return c.fail(TooMuch, v, want)
	}
	switch isDuration := want == reflect.TypeFor[time.Duration](); {
	case c.Reason == Inexact:
		why = setNearest(dst, text)
	case from.Scalar == shape.Text:
		trimmed := strings.TrimSpace(text)
		if to.Unmarshals() && trimmed != text && trimmed != "" && c.unmarshal(dst, to, v, trimmed) {
			return true
		}
		why = setFromText(dst, to, trimmed)
	case to.Scalar == shape.Text && !to.Unmarshals() || to.Scalar == shape.Decimal && from.Scalar.IsNumber():
		if why == None {
			dst.SetString(text)
		}
	case to.Unmarshals() && why == None:
		if c.unmarshal(dst, to, v, text) {
			return true
		}
		why = Mismatch
	case to.Unmarshals():
	case to.Scalar == shape.Bool && !to.UnmarshalsJSON():
		var n uint8
		if why = Mismatch; setNumber(reflect.ValueOf(&n).Elem(), v, from.Scalar) == None && n <= 1 {
			dst.SetBool(n == 1)
			why = None
		}
	case to.Scalar.IsNumber() && from.Scalar == shape.Bool && !isDuration && !to.UnmarshalsJSON():
		why = setFromNumeral(dst, to, map[bool]string{false: "0", true: "1"}[v.Bool()])
	case why == None:
		why = Mismatch
	}

	if why == Mismatch || why == NotANumber || why == NotABool {
		if to.UnmarshalsJSON() {
			return c.unmarshalJSON(dst, to, v, from, text)
		} else if why == Mismatch || to.Unmarshals() {
			return false
		}
	}
	c.Cause = nil
	return why == None || c.fail(why, v, want)
}

// unmarshalJSON gives v, whose text that is, to the UnmarshalJSON of dst. If UnmarshalText
// has refused it too, that failure stays.
func (c *Converter) unmarshalJSON(dst reflect.Value, to *shape.Type, v *shape.Value, from *shape.Type, text string) bool {
	ok := text != ""
	if from.Scalar == shape.Text || v.GoType() == reflect.TypeFor[time.Duration]() {
		text, ok = rawjson.Quote(text), utf8.ValidString(text)
	}
	if !ok {
		return false
	}
	fresh, cause := to.UnmarshalFromJSON(&c.Meter, text)
	if fresh.IsValid() {
		dst.Set(fresh)
		return c.passOnLax(dst)
	} else if cause != nil && !to.Unmarshals() {
		c.Cause = cause
		c.fail(RejectedJSON, v, dst.Type())
	}
	return false
}

// setNearest sets the float dst to the one that is nearest to an integer that it can reach.
func setNearest(dst reflect.Value, integer string) Reason {
	d, _ := number.ParseDecimal(integer)
	f, _ := d.Float(dst.Type().Bits())
	dst.SetFloat(f)
	return None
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
func setFromText(dst reflect.Value, to *shape.Type, text string) Reason {
	want := dst.Type()
	switch parses := to.IsTime || to.Scalar == shape.Bool || to.Scalar.IsNumber(); {
	case text == "" && (parses || to.Unmarshals()):
		return Empty
	case !parses:
		return Mismatch
	case to.IsTime:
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
	case want.Name() == "FileMode" && want.PkgPath() == "io/fs":
		mode, err := strconv.ParseUint(strings.TrimPrefix(strings.ToLower(text), "0o"), 8, 32)
		if text[0] != '0' || errors.Is(err, strconv.ErrSyntax) {
			return NotOctal
		} else if err != nil {
			return DoesNotFit
		}
		dst.SetUint(mode)
		return None
	case to.Scalar == shape.Bool:
		for i, word := range [...]string{"false", "true", "f", "t", "no", "yes", "off", "on", "0", "1"} {
			if len(text) == len(word) && strings.EqualFold(text, word) {
				dst.SetBool(i%2 == 1)
				return None
			}
		}
		return NotABool
	}
	return setFromNumeral(dst, to, text)
}

// setFromNumeral is setFromText for a number.
func setFromNumeral(dst reflect.Value, to *shape.Type, text string) Reason {
	decimal, ok := number.Normalize(text)
	switch {
	case ok && to.Scalar == shape.Decimal:
		dst.SetString(decimal)
		return None
	case ok:
		if why := setFromDecimal(dst, decimal); why != Inexact {
			return why
		}
		return setNearest(dst, decimal)
	case strings.Trim(text, "0123456789+-.,") == "" && strings.Contains(text, ","):
		return HasComma
	case strings.Trim(text, "0123456789+-._' ") == "" && strings.ContainsAny(text, "_' "):
		return HasSeparator
	}
	return NotANumber
}
