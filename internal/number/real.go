package number

import (
	"cmp"
	"math"
	"strconv"
)

// A Real is a number of any Go type, or one written as text, to be compared.
type Real struct {
	sort    sort
	integer Int
	float   float64
	decimal Decimal
	whole   bool // if it is ready: integer is its value too
	ready   bool // float is the one nearest to decimal, and is finite
}

type sort uint8

const (
	integer sort = iota
	decimal
	float
)

// RealOf returns n, which must not be Huge, as a Real.
func RealOf(n Int) Real { return Real{integer: n} }

// RealOfFloat returns a float of the given size as a Real. A float32 stands for its
// shortest text, as it does when it is encoded.
func RealOfFloat(f float64, bitSize int) Real {
	if bitSize == 32 && f != math.Trunc(f) {
		var buf [32]byte
		f, _ = strconv.ParseFloat(string(strconv.AppendFloat(buf[:0], f, 'e', -1, 32)), 64)
	}
	return Real{sort: float, float: f}
}

// Parse sets r to text, and reports whether that is a JSON number.
func (r *Real) Parse(text string) (ok bool) {
	if r.integer, ok = Plain(text); ok && !r.integer.Huge {
		r.sort, r.ready = integer, false
		return true
	}
	r.sort, r.ready = decimal, false
	r.decimal, ok = ParseDecimal(text)
	return ok
}

// Float returns the float64 that compares with every other as r, which is not one, does.
// It reports false for an integer that has none.
func (r *Real) Float() (float64, bool) {
	if r.ready {
		return r.float, true
	} else if r.sort == decimal {
		f, _ := strconv.ParseFloat(r.decimal.Compact(), 64)
		return max(-math.MaxFloat64, min(f, math.MaxFloat64)), !math.IsInf(f, 0)
	}
	i, _ := r.integer.Int64()
	return float64(i), r.integer.Abs <= 1<<53
}

// Prepare makes r quick to compare with many others.
func (r *Real) Prepare() {
	if r.sort == decimal {
		r.float, r.ready = r.Float()
		r.integer, r.whole = r.decimal.Int()
	}
}

// Compare orders a and b, and reports false if either is NaN. It is exact, except that
// beside a float, text with a point or an exponent stands for the float nearest to it.
func Compare(a, b *Real) (order int, ok bool) {
	switch {
	case a.sort > b.sort:
		order, ok = Compare(b, a)
		return -order, ok
	case b.sort == integer:
		return compareInts(a.integer, b.integer), true
	case b.sort == decimal && a.sort == integer:
		if b.ready && b.whole {
			return compareInts(a.integer, b.integer), true
		} else if f, exact := a.Float(); exact && b.ready && f != b.float { // Rounding keeps the order.
			return cmp.Compare(f, b.float), true
		}
		d, _ := ParseDecimal(a.integer.String())
		return compareDecimals(d, b.decimal), true
	case b.sort == decimal:
		return compareDecimals(a.decimal, b.decimal), true
	case a.sort == float:
		return cmp.Compare(a.float, b.float), !math.IsNaN(a.float) && !math.IsNaN(b.float)
	case a.sort == decimal:
		f, finite := a.Float()
		if !finite && f == b.float {
			return cmp.Compare(f, 0), true
		}
		return cmp.Compare(f, b.float), !math.IsNaN(b.float)
	}
	whole, fraction := math.Modf(b.float)
	n, ok := Whole(whole)
	return cmp.Or(compareInts(a.integer, n), cmp.Compare(0, fraction)), ok
}

// compareInts orders two integers, of which only b may be Huge.
func compareInts(a, b Int) int {
	order := cmp.Compare(a.Abs, b.Abs)
	if b.Huge || a.Neg != b.Neg {
		order = -1
	}
	if b.Neg {
		return -order
	}
	return order
}

func compareDecimals(a, b Decimal) int {
	sign := func(d Decimal, digits string) int {
		if d.neg {
			return -min(len(digits), 1)
		}
		return min(len(digits), 1)
	}
	x, i := a.digits()
	y, j := b.digits()
	return cmp.Or(cmp.Compare(sign(a, x), sign(b, y)), sign(a, x)*cmp.Or(cmp.Compare(i, j), cmp.Compare(x, y)))
}
