package keys

import (
	"cmp"
	"reflect"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/number"
)

// A rank is a group of keys. The groups are sorted in this order.
type rank uint8

const (
	rankNil rank = iota
	rankBool
	rankNumber
	rankString
	rankOther
)

func rankOf(v reflect.Value) rank {
	switch {
	case !v.IsValid():
		return rankNil
	case v.Kind() == reflect.Bool:
		return rankBool
	case number.IsNumber(v.Kind()):
		return rankNumber
	case v.Kind() == reflect.String:
		return rankString
	}
	return rankOther
}

// Compare orders any two keys of one map: nil, then bools, numbers and strings by value,
// then the rest by type. Structs and arrays go by their parts, pointers and channels by address.
func Compare(a, b reflect.Value) int {
	if a.Kind() == reflect.Interface {
		a, b = a.Elem(), b.Elem()
	}
	group := rankOf(a)
	order := cmp.Compare(group, rankOf(b))
	if order != 0 || group == rankNil {
		return order
	}
	switch {
	case group == rankString:
		order = cmp.Compare(a.String(), b.String())
	case group == rankNumber:
		order = compareNumbers(a, b)
	case group == rankBool:
		order = compareBools(a.Bool(), b.Bool())
	case a.Type() == b.Type():
		return compareComposites(a, b)
	}
	if order != 0 {
		return order
	}
	return compareTypes(a.Type(), b.Type())
}

func compareTypes(a, b reflect.Type) int {
	order := cmp.Compare(a.String(), b.String())
	if order != 0 {
		return order
	}
	return cmp.Compare(limit.TypeID(a), limit.TypeID(b)) // Local types may have the same name.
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

// compareNumbers goes by the nearest float64 first, which suits all types. Of numbers
// that share one, integers come first, by their exact value.
func compareNumbers(a, b reflect.Value) int {
	if a.CanInt() && b.CanInt() {
		return cmp.Compare(a.Int(), b.Int())
	}
	order := cmp.Or(cmp.Compare(nearestFloat(a), nearestFloat(b)), compareBools(a.CanFloat(), b.CanFloat()))
	if order != 0 {
		return order
	}
	m, _ := number.Of(a)
	n, _ := number.Of(b)
	if m.Neg {
		return cmp.Compare(n.Abs, m.Abs)
	}
	return cmp.Compare(m.Abs, n.Abs)
}

func nearestFloat(v reflect.Value) float64 {
	switch {
	case v.CanInt():
		return float64(v.Int())
	case v.CanUint():
		return float64(v.Uint())
	}
	return v.Float()
}

// compareComposites orders two keys of one type that is of the last rank.
func compareComposites(a, b reflect.Value) int {
	order := 0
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
