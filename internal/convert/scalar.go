package convert

import (
	"encoding"
	"math"
	"reflect"
	"time"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/walk"
)

// setScalar sets dst, a string, a bool or a number, to v.
func setScalar(dst reflect.Value, v *walk.Value, failure *Failure) bool {
	src, want := v.Shape(), dst.Type()
	why := mismatch
	switch {
	case want == reflect.TypeFor[time.Duration]():
		why = setDuration(dst, v, failure)
	case number.IsNumber(dst.Kind()):
		why = setNumber(dst, v)
	case src.Kind() != dst.Kind():
	case src.Kind() == reflect.Bool:
		dst.SetBool(src.Bool())
		return true
	case src.Type() == want || !isJSONNumber(src.Type()) && !isJSONNumber(want):
		dst.SetString(v.Text())
		return true
	}
	return why == none || failure.fail(why, v, want)
}

func setNumber(dst reflect.Value, v *walk.Value) reason {
	src := v.Shape()
	if src.CanFloat() {
		return setFromFloat(dst, src.Float(), src.Kind())
	}
	if n, ok := number.Of(src); ok {
		return store(dst, n)
	}
	if !isJSONNumber(src.Type()) {
		return mismatch
	}
	d, ok := number.ParseDecimal(v.Text())
	if !ok {
		return notANumber
	}
	if dst.CanFloat() {
		f, ok := d.Float(dst.Type().Bits())
		if !ok {
			return doesNotFit
		}
		dst.SetFloat(f)
		return none
	}
	n, whole := d.Int()
	if !whole {
		return notWhole
	}
	return store(dst, n)
}

func store(dst reflect.Value, n number.Int) reason {
	if !n.Store(dst) {
		return doesNotFit
	}
	return none
}

// float32Overflow is the least magnitude that does not round to a float32.
const float32Overflow = 0x1.ffffffp127

// setFromFloat sets the number dst to f, which was stored as the given kind.
func setFromFloat(dst reflect.Value, f float64, stored reflect.Kind) reason {
	if dst.CanFloat() {
		if dst.Kind() == reflect.Float32 && math.Abs(f) >= float32Overflow && !math.IsInf(f, 0) {
			return doesNotFit
		}
		dst.SetFloat(f)
		return none
	}
	switch n, whole := number.Whole(f); {
	case !whole:
		return notWhole
	case math.IsInf(f, 0):
		return doesNotFit
	case n.Huge || n.Abs >= 1<<number.Precision(stored):
		return maybeRounded
	default:
		return store(dst, n)
	}
}

func setDuration(dst reflect.Value, v *walk.Value, failure *Failure) reason {
	if isText(v) {
		d, err := time.ParseDuration(v.Text())
		if err != nil {
			failure.Cause = err
			return notADuration
		}
		dst.SetInt(int64(d))
		return none
	}
	var n int64
	switch why := setNumber(reflect.ValueOf(&n).Elem(), v); {
	case why == mismatch || why == notANumber:
		return why
	case why != none || n != 0:
		return noUnit
	}
	return none
}

// unmarshal sets dst, whose address is an encoding.TextUnmarshaler, to the text v.
func unmarshal(dst reflect.Value, v *walk.Value, failure *Failure) bool {
	if !walk.CanUnmarshal(dst) {
		return failure.fail(mismatch, v, dst.Type())
	}
	if err := dst.Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(v.Text())); err != nil {
		failure.Cause = err
		return failure.fail(rejected, v, dst.Type())
	}
	return true
}
