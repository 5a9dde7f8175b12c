package convert

import (
	"math"
	"reflect"
	"time"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/old/shape"
)

// setScalar sets dst, a scalar of the sort to, to v, an opened value of the sort
// from. The error is that of a parser.
func setScalar(dst reflect.Value, to shape.Scalar, v *shape.Value, from shape.Scalar) (Reason, error) {
	switch {
	case dst.Type() == reflect.TypeFor[time.Duration]():
		return setDuration(dst, v, from)
	case to.IsNumber() && to != shape.Decimal:
		return setNumber(dst, v, from), nil
	case to != from:
		return Mismatch, nil
	case to == shape.Bool:
		dst.SetBool(v.Bool())
	default:
		dst.SetString(v.Text())
	}
	return None, nil
}

func setNumber(dst reflect.Value, v *shape.Value, from shape.Scalar) Reason {
	switch from {
	case shape.Float32:
		return setFromFloat(dst, v.Float(), reflect.Float32)
	case shape.Float64:
		return setFromFloat(dst, v.Float(), reflect.Float64)
	case shape.Integer:
		return store(dst, v.Int())
	case shape.Decimal:
		return setFromDecimal(dst, v.Text())
	}
	return Mismatch
}

func setFromDecimal(dst reflect.Value, text string) Reason {
	d, ok := number.ParseDecimal(text)
	if !ok {
		return NotANumber
	}
	if dst.CanFloat() {
		f, ok := d.Float(dst.Type().Bits())
		if !ok && f != 0 {
			return Inexact
		} else if !ok {
			return DoesNotFit
		}
		dst.SetFloat(f)
		return None
	}
	n, whole := d.Int()
	if !whole {
		return NotWhole
	}
	return store(dst, n)
}

func store(dst reflect.Value, n number.Int) Reason {
	switch {
	case n.Store(dst):
		return None
	case dst.CanFloat():
		return Inexact
	}
	return DoesNotFit
}

// float32Overflow is the least magnitude that does not round to a float32.
const float32Overflow = 0x1.ffffffp127

// setFromFloat sets the number dst to f, which was stored as the given kind.
func setFromFloat(dst reflect.Value, f float64, stored reflect.Kind) Reason {
	if dst.CanFloat() {
		if dst.Kind() == reflect.Float32 && math.Abs(f) >= float32Overflow && !math.IsInf(f, 0) {
			return DoesNotFit
		}
		dst.SetFloat(f)
		return None
	}
	switch n, whole := number.Whole(f); {
	case !whole:
		return NotWhole
	case math.IsInf(f, 0):
		return DoesNotFit
	case n.Huge || n.Abs >= 1<<number.Precision(stored):
		return MaybeRounded
	default:
		return store(dst, n)
	}
}

func setDuration(dst reflect.Value, v *shape.Value, from shape.Scalar) (Reason, error) {
	switch {
	case from == shape.Text:
		d, err := time.ParseDuration(v.Text())
		if err != nil {
			return NotADuration, err
		}
		dst.SetInt(int64(d))
		return None, nil
	case v.GoType() == dst.Type():
		return store(dst, v.Int()), nil
	}
	var n int64
	switch why := setNumber(reflect.ValueOf(&n).Elem(), v, from); {
	case why == Mismatch || why == NotANumber:
		return why, nil
	case why != None || n != 0:
		return NoUnit, nil
	}
	return None, nil
}

// unmarshal sets dst, whose address is an encoding.TextUnmarshaler, to the text of v.
func (c *Converter) unmarshal(dst reflect.Value, to *shape.Type, v *shape.Value, text string) bool {
	var fresh reflect.Value
	switch fresh, c.Cause = to.UnmarshalText(&c.Meter, text); {
	case c.Cause != nil:
		return c.fail(Rejected, v, dst.Type())
	case !fresh.IsValid():
		return c.fail(Mismatch, v, dst.Type())
	}
	dst.Set(fresh)
	return true
}
