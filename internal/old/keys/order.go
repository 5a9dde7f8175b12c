package keys

import (
	"cmp"
	"reflect"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/old/work"
)

// Compare orders any two map keys: nil, then bools, numbers and strings by
// value, then the rest by type. Structs and arrays go by their parts, pointers
// and channels by address.
func Compare(a, b reflect.Value) int {
	if a.Kind() == reflect.Interface {
		a, b = a.Elem(), b.Elem()
	}
	order := cmp.Compare(rank(a), rank(b))
	switch {
	case order != 0 || !a.IsValid():
		return order
	case a.Kind() == reflect.String:
		order = cmp.Compare(a.String(), b.String())
	case number.IsNumber(a.Kind()):
		order = compareNumbers(a, b)
	case a.Kind() == reflect.Bool:
		order = compareBools(a.Bool(), b.Bool())
	case a.Type() == b.Type():
		return compareComposites(a, b)
	}
	if order != 0 {
		return order
	}
	return cmp.Or(cmp.Compare(a.Type().String(), b.Type().String()), cmp.Compare(work.TypeID(a.Type()), work.TypeID(b.Type())))
}

func rank(v reflect.Value) int {
	switch {
	case !v.IsValid():
		return 0
	case v.Kind() == reflect.Bool:
		return 1
	case number.IsNumber(v.Kind()):
		return 2
	case v.Kind() == reflect.String:
		return 3
	}
	return 4
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}

// compareNumbers goes by the nearest float64 first, which suits all types, and
// then by the exact value of integers that share it.
func compareNumbers(a, b reflect.Value) int {
	m, _ := number.Of(a)
	n, _ := number.Of(b)
	exact := cmp.Compare(m.Abs, n.Abs)
	if m.Neg {
		exact = -exact
	}
	return cmp.Or(cmp.Compare(nearest(a), nearest(b)), compareBools(a.CanFloat(), b.CanFloat()), exact)
}

func nearest(v reflect.Value) float64 {
	switch {
	case v.CanInt():
		return float64(v.Int())
	case v.CanUint():
		return float64(v.Uint())
	}
	return v.Float()
}

// compareComposites orders two keys of one type that is of the last rank.
func compareComposites(a, b reflect.Value) (order int) {
	switch a.Kind() {
	case reflect.Struct:
		for i := 0; order == 0 && i < a.NumField(); i++ {
			order = Compare(a.Field(i), b.Field(i))
		}
	case reflect.Array:
		for i := 0; order == 0 && i < a.Len(); i++ {
			order = Compare(a.Index(i), b.Index(i))
		}
	case reflect.Complex64, reflect.Complex128:
		x, y := a.Complex(), b.Complex()
		order = cmp.Or(cmp.Compare(real(x), real(y)), cmp.Compare(imag(x), imag(y)))
	default:
		order = cmp.Compare(a.Pointer(), b.Pointer())
	}
	return order
}
