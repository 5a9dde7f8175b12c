// Package number moves numbers between types without changing their value.
//
// Start in int.go. An [Int] is an integer of any Go type, a [Decimal] is a number as JSON writes
// it, and a [Real] is either of those or a float, ready to be compared.
package number

import (
	"math"
	"math/bits"
	"reflect"
	"strconv"
)

// An Int is an integer of any Go type, or one too large for all of them.
type Int struct {
	Abs  uint64
	Neg  bool // never set for zero
	Huge bool // the magnitude is 2^64 or more, and Abs is meaningless
}

// Signed returns i as an Int.
func Signed(i int64) Int {
	if i < 0 {
		return Int{Abs: -uint64(i), Neg: true}
	}
	return Int{Abs: uint64(i)}
}

// Of returns the value of v, and false if v is not of an integer kind.
func Of(v reflect.Value) (Int, bool) {
	switch {
	case v.CanInt():
		return Signed(v.Int()), true
	case v.CanUint():
		return Int{Abs: v.Uint()}, true
	}
	return Int{}, false
}

// Whole returns f as an Int, and false if f is NaN or has a fraction.
func Whole(f float64) (Int, bool) {
	switch abs := math.Abs(f); {
	case f != math.Trunc(f):
		return Int{}, false
	case abs >= 1<<64:
		return Int{Neg: f < 0, Huge: true}, true
	default:
		return Int{Abs: uint64(abs), Neg: f < 0}, true
	}
}

// Plain returns the integer that s spells in plain decimal: digits with no
// leading zero, perhaps after a minus sign. "-0" is not plain.
func Plain(s string) (n Int, ok bool) {
	if len(s) > 1 && s[0] == '-' {
		n.Neg, s = true, s[1:]
	}
	if s == "" || s[0] == '0' && (n.Neg || len(s) > 1) {
		return Int{}, false
	}
	for i := range len(s) {
		if !isDigit(s[i]) {
			return Int{}, false
		}
		n.push(s[i])
	}
	return n, true
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// push appends a decimal digit to n.
func (n *Int) push(digit byte) {
	high, low := bits.Mul64(n.Abs, 10)
	sum, carry := bits.Add64(low, uint64(digit-'0'), 0)
	n.Abs, n.Huge = sum, n.Huge || high != 0 || carry != 0
}

// Int64 returns n, and whether it fits an int64.
func (n Int) Int64() (int64, bool) {
	if n.Neg {
		return -int64(n.Abs), !n.Huge && n.Abs <= 1<<63
	}
	return int64(n.Abs), !n.Huge && n.Abs < 1<<63
}

// Uint64 returns n, and whether it fits a uint64.
func (n Int) Uint64() (uint64, bool) { return n.Abs, !n.Neg && !n.Huge }

// Position returns the element that n selects in a list of the given length,
// counting from the end if n is negative.
func (n Int) Position(length int) (int, bool) {
	i := n.Abs
	if n.Neg {
		i = uint64(length) - i
	}
	return int(i), !n.Huge && n.Abs <= uint64(length) && i < uint64(length)
}

// Store sets dst, an integer or a float, to n. It reports false, and does
// nothing, if dst cannot hold exactly that value.
func (n Int) Store(dst reflect.Value) bool {
	switch {
	case dst.CanInt():
		i, ok := n.Int64()
		if !ok || dst.OverflowInt(i) {
			return false
		}
		dst.SetInt(i)
	case dst.CanUint():
		u, ok := n.Uint64()
		if !ok || dst.OverflowUint(u) {
			return false
		}
		dst.SetUint(u)
	default:
		if n.Huge || bits.Len64(n.Abs)-bits.TrailingZeros64(n.Abs) > Precision(dst.Kind()) {
			return false
		}
		f := float64(n.Abs)
		if n.Neg {
			f = -f
		}
		dst.SetFloat(f)
	}
	return true
}

// String returns n, which must not be Huge, in decimal.
func (n Int) String() string {
	if n.Neg {
		return "-" + strconv.FormatUint(n.Abs, 10)
	}
	return strconv.FormatUint(n.Abs, 10)
}

// Precision returns the number of significant bits in a kind of float.
func Precision(k reflect.Kind) int {
	if k == reflect.Float32 {
		return 24
	}
	return 53
}

// IsNumber reports whether k is a kind of integer or float.
func IsNumber(k reflect.Kind) bool { return reflect.Int <= k && k <= reflect.Float64 }
