package lax

import (
	"errors"
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/times"
	"github.com/safe/safe/internal/value"
)

// This file has the lax rules from one scalar to another, or to a type that unmarshals one.

// setScalar tries in turn the UnmarshalText of dst, the rules for its kind, and its UnmarshalJSON.
func setScalar(c *convert.Converter, dst convert.Target, n value.Node, from *value.Type, strict failure.Failure) failure.Failure {
	code := c.Resolver.VisitText(n)
	if code != status.OK {
		return dst.Fail(code, n)
	}
	text, code := plainText(n, from.Scalar)
	if strict.Code == status.Inexact {
		setNearest(dst.Value, text)
		return failure.Failure{}
	}

	codec, isText := &dst.Type.Codec, from.Scalar == value.Text
	offered := text
	if isText {
		offered = strings.TrimSpace(text)
	}
	// The strict rules have offered text as it is, and no other scalar.
	isNewOffer := code == status.OK && (!isText || offered != text && offered != "")
	rejected := strict
	if codec.UnmarshalsText() && isNewOffer {
		rejected = c.Unmarshal(dst, n, offered)
		if rejected.OK() {
			return rejected
		}
	}

	if isText {
		code = setFromText(dst, offered)
	} else {
		code = setFromNumberOrBool(dst, n, from.Scalar, text, code)
	}
	switch {
	case code != status.Mismatch && code != status.NotANumber && code != status.NotABool:
		return dst.Fail(code, n)
	case codec.UnmarshalsJSON():
		return unmarshalJSON(c, dst, n, isText, text, rejected)
	case code == status.Mismatch || codec.UnmarshalsText():
		return rejected
	}
	return dst.Fail(code, n)
}

// plainText returns the exact text of the scalar n, with no exponent.
func plainText(n value.Node, from value.Scalar) (string, status.Code) {
	switch from {
	case value.Text:
		return n.Text(), status.OK
	case value.Bool:
		return strconv.FormatBool(n.Bool()), status.OK
	case value.Integer:
		if methods.IsDuration(n.GoType()) {
			return time.Duration(n.Reflect().Int()).String(), status.OK
		}
		return n.Int().String(), status.OK
	case value.Decimal:
		return plainDecimal(n.Text())
	}
	return plainFloat(n.Float(), n.GoType())
}

func plainDecimal(text string) (string, status.Code) {
	d, ok := number.ParseDecimal(text)
	if !ok {
		return "", status.NotANumber
	}
	plain, ok := d.Plain()
	if !ok {
		return "", status.DoesNotFit
	}
	return plain, status.OK
}

// plainFloat is plainText for f, which is stored as a t.
func plainFloat(f float64, t reflect.Type) (string, status.Code) {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return "", status.NotANumber
	}
	if math.Abs(f) >= float64(uint64(1)<<number.Precision(t.Kind())) {
		return "", status.MaybeRounded
	}
	return strconv.FormatFloat(f, 'f', -1, t.Bits()), status.OK
}

// setFromNumberOrBool sets dst to n, for which plainText has given that text and code.
func setFromNumberOrBool(dst convert.Target, n value.Node, from value.Scalar, text string, code status.Code) status.Code {
	to, codec := dst.Type.Scalar, &dst.Type.Codec
	hasOwnRules := codec.UnmarshalsText() || codec.UnmarshalsJSON()
	switch {
	case to == value.Text && !codec.UnmarshalsText() || to == value.Decimal && from.IsNumber():
		if code == status.OK {
			dst.Value.SetString(text)
		}
		return code
	case to == value.Bool && !hasOwnRules:
		return setBoolFromNumber(dst.Value, n, from)
	case to.IsNumber() && from == value.Bool && !hasOwnRules && !methods.IsDuration(dst.Value.Type()):
		if n.Bool() {
			return setFromNumeral(dst, "1")
		}
		return setFromNumeral(dst, "0")
	case code != status.OK:
		return code
	}
	return status.Mismatch
}

// setBoolFromNumber takes 0 and 1.
func setBoolFromNumber(dst reflect.Value, n value.Node, from value.Scalar) status.Code {
	var bit uint8
	code := convert.SetNumber(reflect.ValueOf(&bit).Elem(), n, from)
	if code != status.OK || bit > 1 {
		return status.Mismatch
	}
	dst.SetBool(bit == 1)
	return status.OK
}

// unmarshalJSON gives n, whose plain text that is, to the UnmarshalJSON of dst. If that refuses
// it and UnmarshalText has too, the failure is rejected, which is that of UnmarshalText.
func unmarshalJSON(c *convert.Converter, dst convert.Target, n value.Node, isText bool, text string, rejected failure.Failure) failure.Failure {
	if isText || methods.IsDuration(n.GoType()) {
		if !utf8.ValidString(text) {
			return rejected
		}
		text = rawjson.Quote(text)
	}
	if text == "" {
		return rejected // It is a number that has no plain text.
	}

	made, err := dst.Type.Codec.FromJSON(&c.Resolver.Meter, text)
	if made.IsValid() {
		dst.Value.Set(made)
		c.PassOnLax(dst)
		return failure.Failure{}
	}
	if err == nil || dst.Type.Codec.UnmarshalsText() {
		return rejected
	}
	f := dst.Fail(status.RejectedJSON, n)
	f.Cause = err
	return f
}

// setFromText sets dst, a number, a bool, a time or a duration, to text that has no spaces around it.
func setFromText(dst convert.Target, text string) status.Code {
	to, want := dst.Type, dst.Value.Type()
	isParsed := to.IsTime || to.Scalar == value.Bool || to.Scalar.IsNumber()
	switch {
	case text == "" && (isParsed || to.Codec.UnmarshalsText()):
		return status.Empty
	case !isParsed:
		return status.Mismatch
	case to.IsTime:
		return setTime(dst.Value, text)
	case methods.IsDuration(want):
		return setDuration(dst.Value, text)
	case want.Name() == "FileMode" && want.PkgPath() == "io/fs":
		return setFileMode(dst.Value, text)
	case to.Scalar == value.Bool:
		return setBool(dst.Value, text)
	}
	return setFromNumeral(dst, text)
}

func setTime(dst reflect.Value, text string) status.Code {
	when, form := times.Parse(text)
	if form == times.None {
		return status.NotATime
	}
	dst.Set(reflect.ValueOf(when))
	return status.OK
}

func setDuration(dst reflect.Value, text string) status.Code {
	d, err := time.ParseDuration(text)
	if err != nil {
		return status.NotADuration
	}
	dst.SetInt(int64(d))
	return status.OK
}

// setFileMode takes only text that is plainly octal, since "644" could be meant either way.
func setFileMode(dst reflect.Value, text string) status.Code {
	mode, err := strconv.ParseUint(strings.TrimPrefix(strings.ToLower(text), "0o"), 8, 32)
	if text[0] != '0' || errors.Is(err, strconv.ErrSyntax) {
		return status.NotOctal
	}
	if err != nil {
		return status.DoesNotFit
	}
	for _, bit := range specialBits {
		if mode&bit.chmod != 0 {
			mode = mode&^bit.chmod | bit.mode
		}
	}
	dst.SetUint(mode)
	return status.OK
}

// specialBits pairs the bits that chmod has above the permissions with those of an fs.FileMode.
// To import io/fs for their names would add to every program.
var specialBits = [...]struct{ chmod, mode uint64 }{
	{0o4000, 1 << 23}, // ModeSetuid
	{0o2000, 1 << 22}, // ModeSetgid
	{0o1000, 1 << 20}, // ModeSticky
}

var boolWords = [...]struct {
	word  string
	value bool
}{
	{"true", true}, {"t", true}, {"yes", true}, {"on", true}, {"1", true},
	{"false", false}, {"f", false}, {"no", false}, {"off", false}, {"0", false},
}

func setBool(dst reflect.Value, text string) status.Code {
	for _, b := range boolWords {
		// The lengths keep out letters beyond ASCII that fold to these.
		if len(text) == len(b.word) && strings.EqualFold(text, b.word) {
			dst.SetBool(b.value)
			return status.OK
		}
	}
	return status.NotABool
}

// setFromNumeral is setFromText for a number.
func setFromNumeral(dst convert.Target, text string) status.Code {
	decimal, ok := number.Normalize(text)
	if !ok {
		return whyNoNumeral(text)
	}
	if dst.Type.Scalar == value.Decimal {
		dst.Value.SetString(decimal)
		return status.OK
	}
	code := convert.SetFromDecimal(dst.Value, decimal)
	if code == status.Inexact {
		setNearest(dst.Value, decimal)
		return status.OK
	}
	return code
}

func whyNoNumeral(text string) status.Code {
	const numeral = "0123456789+-."
	switch {
	case strings.Trim(text, numeral+",") == "" && strings.Contains(text, ","):
		return status.HasComma
	case strings.Trim(text, numeral+"_' ") == "" && strings.ContainsAny(text, "_' "):
		return status.HasSeparator
	}
	return status.NotANumber
}

// setNearest sets the float dst to the one that is nearest to an integer within its range.
func setNearest(dst reflect.Value, integer string) {
	d, _ := number.ParseDecimal(integer)
	f, _ := d.Float(dst.Type().Bits())
	dst.SetFloat(f)
}
