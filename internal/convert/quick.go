package convert

import (
	"reflect"

	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file is the fast path for the commonest conversions. It needs no Converter, calls no
// method of the value or of T, and gives only answers that the rules would.

// Anything is the T for asking only whether there is a value. It takes all that any takes,
// without boxing it.
type Anything struct{}

// Something is the T for asking only whether there is a value that is not absent.
type Something struct{}

// plainlyPasses reports whether p is the address of one of those two, and x is plainly what that
// asks for. It is not generic, and so is in a program once, not for each T.
func plainlyPasses(p, x any) bool {
	switch p.(type) {
	case *Anything:
		return true
	case *Something:
		switch x.(type) {
		case string, float64, bool, map[string]any, []any:
			return true
		}
	}
	return false
}

// Boxed returns x, and true, if it is a T already, or a float64 that plainly makes one.
func Boxed[T any](x any) (T, bool) {
	var result T
	if f, ok := x.(float64); ok && -1<<31 <= f && f < 1<<31 && f == float64(int32(f)) {
		switch p := any(&result).(type) {
		case *int:
			*p = int(f)
			return result, true
		case *int64:
			*p = int64(f)
			return result, true
		}
	}
	same, ok := x.(T)
	if !ok {
		return result, plainlyPasses((*T)(nil), x)
	}
	v := reflect.ValueOf(x)
	if (v.Kind() == reflect.Pointer || v.Kind() == reflect.Struct) && !isAsStored(x, v) {
		return result, false
	}
	return same, true
}

// isAsStored reports whether a read returns the pointer or struct x, which is v, just as it is.
// It does not a nil pointer, nor a safe.JSON, which as any is decoded, and from a lax root is lax.
func isAsStored(x any, v reflect.Value) bool {
	isNil := v.Kind() == reflect.Pointer && v.IsNil()
	return !isNil && !rawjson.Embeds(x)
}

// maxQuickText is the length up to which to parse or copy a text is not worth counting as work.
const maxQuickText = 64

// Digits returns the text of a plain integer, and true, if T is an int or an int64 that holds it.
// It is a lax rule.
func Digits[T any](text string) (T, bool) {
	var result T
	integer, isPlain := number.Plain(text[:min(len(text), maxQuickText)])
	i, fits := integer.Int64()
	if !isPlain || !fits {
		return result, false
	}
	switch p := any(&result).(type) {
	case *int:
		if i == int64(int(i)) {
			*p = int(i)
			return result, true
		}
	case *int64:
		*p = i
		return result, true
	}
	return result, false
}

// Quick returns n if it is a T already, or is a scalar that makes one. Otherwise the code is
// Nil for a null, Mismatch if no strict rule could succeed, and else Unsure.
func Quick[T any](n value.Node) (T, status.Code) {
	if x, ok := n.Interface(); ok {
		if _, isText := x.(string); isText {
			if result, ok := x.(T); ok {
				return result, status.OK // It saves a call for the commonest match.
			}
		}
		result, ok := Boxed[T](x)
		if ok {
			return result, status.OK
		}
	}
	if p, ok := n.Addr().(*T); ok && !rawjson.Embeds(p) {
		return *p, status.OK
	}
	var result T
	code := convertQuickly(&result, n)
	return result, code
}

// convertQuickly is the part of Quick that is the same for every T, of which p is the address.
func convertQuickly(p any, n value.Node) status.Code {
	switch p.(type) {
	case *Anything:
		return status.OK
	case *Something:
		return n.Presence()
	}
	return setQuickly(reflect.ValueOf(p).Elem(), n)
}

// setQuickly sets dst to n, if both are scalars, and only on success.
func setQuickly(dst reflect.Value, n value.Node) status.Code {
	to := value.TypeOf(dst.Type())
	if to.Scalar == value.NoScalar {
		return status.Unsure
	}
	n, from, code := n.AsScalar()
	if code != status.OK {
		return code
	}
	if from == value.Text && to.Codec.UnmarshalsText() {
		return status.Unsure
	}
	isParsed := from == value.Decimal || from == value.Text && methods.IsDuration(dst.Type())
	if isLong(n, isParsed) {
		return status.Unsure
	}

	code, _ = setScalar(dst, to.Scalar, n, from)
	if code == status.OK {
		return status.OK
	}
	switch x, _ := n.Interface(); x.(type) {
	case string, float64, bool:
		return status.Mismatch // These have no methods that could do better.
	}
	return status.Unsure
}

// isLong reports whether to read the scalar n would parse or copy a long text.
func isLong(n value.Node, isParsed bool) bool {
	if j, ok := n.JSON(); ok {
		return (isParsed || !j.Shares()) && j.Size() > maxQuickText
	}
	return isParsed && len(n.Text()) > maxQuickText
}

// setDecoded is Set for a string or a float64 that plainly makes the element dst.
// It reports whether n is one.
func setDecoded(dst Target, n value.Node) bool {
	if dst.Type.Scalar == value.Text && !dst.Type.Codec.UnmarshalsText() {
		text, ok := n.PlainString()
		dst.Value.SetString(text)
		return ok
	}
	x, _ := n.Interface()
	if _, ok := x.(float64); !ok || dst.Type.Scalar == value.NoScalar {
		return false
	}
	code, _ := setScalar(dst.Value, dst.Type.Scalar, n, value.Float64)
	return code == status.OK
}
