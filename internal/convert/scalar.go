package convert

import (
	"math"
	"reflect"
	"time"

	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file has the strict rules from one scalar to another. They do not let dst escape.

// setScalar sets dst, a scalar of the kind to, to n, one of the kind from.
// The error is that of a parser.
func setScalar(dst reflect.Value, to value.Scalar, n value.Node, from value.Scalar) (status.Code, error) {
	switch {
	case methods.IsDuration(dst.Type()):
		return setDuration(dst, n, from)
	case to.IsNumber() && to != value.Decimal:
		return SetNumber(dst, n, from), nil
	case to != from:
		return status.Mismatch, nil
	case to == value.Bool:
		dst.SetBool(n.Bool())
	default:
		dst.SetString(n.Text())
	}
	return status.OK, nil
}

// SetNumber sets dst, an integer or a float, to n, if that is a number that it can hold.
func SetNumber(dst reflect.Value, n value.Node, from value.Scalar) status.Code {
	switch from {
	case value.Float32:
		return setFromFloat(dst, n.Float(), reflect.Float32)
	case value.Float64:
		return setFromFloat(dst, n.Float(), reflect.Float64)
	case value.Integer:
		return setFromInt(dst, n.Int())
	case value.Decimal:
		return SetFromDecimal(dst, n.Text())
	}
	return status.Mismatch
}

// SetFromDecimal is SetNumber for text in JSON's notation.
func SetFromDecimal(dst reflect.Value, text string) status.Code {
	d, ok := number.ParseDecimal(text)
	if !ok {
		return status.NotANumber
	}
	if !dst.CanFloat() {
		integer, whole := d.Int()
		if !whole {
			return status.NotWhole
		}
		return setFromInt(dst, integer)
	}

	f, ok := d.Float(dst.Type().Bits())
	switch {
	case ok:
		dst.SetFloat(f)
		return status.OK
	case f != 0: // It is near, but the text is an integer, and must be exact.
		return status.Inexact
	}
	return status.DoesNotFit
}

func setFromInt(dst reflect.Value, integer number.Int) status.Code {
	fits := integer.Store(dst)
	switch {
	case fits:
		return status.OK
	case dst.CanFloat():
		return status.Inexact
	}
	return status.DoesNotFit
}

// float32Overflow is the least magnitude that does not round to a float32.
const float32Overflow = 0x1.ffffffp127

// setFromFloat is SetNumber for f, which was stored as the given kind.
func setFromFloat(dst reflect.Value, f float64, stored reflect.Kind) status.Code {
	if dst.CanFloat() {
		if dst.Kind() == reflect.Float32 && math.Abs(f) >= float32Overflow && !math.IsInf(f, 0) {
			return status.DoesNotFit
		}
		dst.SetFloat(f)
		return status.OK
	}

	integer, whole := number.Whole(f)
	switch {
	case !whole:
		return status.NotWhole
	case math.IsInf(f, 0):
		return status.DoesNotFit
	case integer.Huge || integer.Abs >= 1<<number.Precision(stored):
		return status.MaybeRounded
	}
	return setFromInt(dst, integer)
}

// setDuration takes text, another duration, or zero. Any other number has no unit.
func setDuration(dst reflect.Value, n value.Node, from value.Scalar) (status.Code, error) {
	if from == value.Text {
		d, err := time.ParseDuration(n.Text())
		if err != nil {
			return status.NotADuration, err
		}
		dst.SetInt(int64(d))
		return status.OK, nil
	}
	if n.GoType() == dst.Type() {
		return setFromInt(dst, n.Int()), nil
	}

	var nanos int64
	code := SetNumber(reflect.ValueOf(&nanos).Elem(), n, from)
	switch {
	case code == status.Mismatch || code == status.NotANumber:
		return code, nil
	case code != status.OK || nanos != 0:
		return status.NoUnit, nil
	}
	return status.OK, nil
}
