package edit

import (
	"reflect"
	"time"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file gives a result of Update the form of an old text or number. See form.go.

// withTypeOf returns x, which is text, digits or a bool, with the type of old, unless that is in JSON text.
func withTypeOf(old value.Node, x any) any {
	if old.GoType() == nil {
		return x
	}
	return reflect.ValueOf(x).Convert(old.GoType()).Interface()
}

// asText returns the text from which a read would make v, with the type of the text old.
func (e *editor) asText(old value.Node, v reflect.Value) (any, failure.Failure) {
	n, t := value.OfReflect(v), value.TypeOf(v.Type())
	switch {
	case t.Codec.UnmarshalsText() && t.Codec.TextMarshaler() != nil:
		text, ok := e.resolver.KeyText(n, t, keys.Trusted)
		if !ok {
			return nil, failure.Failure{Code: status.MarshalFailed, Found: n}
		}
		return withTypeOf(old, text), failure.Failure{}
	case t.Scalar == value.Text:
		return withTypeOf(old, v.String()), failure.Failure{}
	case methods.IsDuration(v.Type()):
		return withTypeOf(old, time.Duration(v.Int()).String()), failure.Failure{}
	case t.Codec.UnmarshalsText():
		return nil, refusal(status.NoText, v.Type())
	case t.Scalar == value.Integer: // Only a key is read so.
		return withTypeOf(old, n.Int().String()), failure.Failure{}
	}
	return v.Interface(), failure.Failure{}
}

// keepNumberType is convertBack for a v that was given as it is stored, and so may be of any type
// now. Only a plain number that replaces one is converted: other types mean more than their digits.
func (e *editor) keepNumberType(old value.Node, v reflect.Value) any {
	old, t, code := e.resolver.Indirect(old)
	if code != status.OK || !isPlainNumber(t, old.GoType()) || !isPlainNumber(value.TypeOf(v.Type()), v.Type()) {
		return v.Interface()
	}
	return asNumber(old, t, v)
}

// isPlainNumber reports whether t is that of a number with no unit and no marshaler. Its Go type may be nil.
func isPlainNumber(t *value.Type, goType reflect.Type) bool {
	hasUnit := goType != nil && methods.IsDuration(goType)
	return t.Scalar.IsNumber() && !hasUnit && !t.Codec.Marshals() && !t.MarshalsToEncoder
}

// asNumber returns v with the type of the number old, which is t, if it is a number that fits that.
func asNumber(old value.Node, t *value.Type, v reflect.Value) any {
	from := value.TypeOf(v.Type()).Scalar
	if t.Scalar == value.Decimal {
		return asDigits(old, v, from)
	}
	fitted := reflect.New(old.GoType()).Elem()
	code := convert.SetNumber(fitted, value.OfReflect(v), from)
	if code != status.OK {
		return v.Interface()
	}
	if from == value.Decimal {
		return fitted.Interface()
	}

	// It does not fit if a float has rounded it, or is too large to be read as an integer again.
	back := reflect.New(v.Type()).Elem()
	code = convert.SetNumber(back, value.OfReflect(fitted), t.Scalar)
	if code != status.OK || !back.Equal(v) {
		return v.Interface()
	}
	return fitted.Interface()
}

// asDigits is asNumber for a json.Number, or a number in JSON text.
func asDigits(old value.Node, v reflect.Value, from value.Scalar) any {
	if !from.IsNumber() {
		return v.Interface()
	}
	var w rawjson.Writer
	f := writeNumber(&w, v)
	if !f.OK() {
		return v.Interface()
	}
	return withTypeOf(old, value.Digits(w.Text))
}
