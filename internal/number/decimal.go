package number

import (
	"cmp"
	"strconv"
	"strings"
)

// A Decimal is a number in JSON's notation, read exactly. No method does work
// in proportion to the exponent.
type Decimal struct {
	text     string
	neg      bool
	whole    string // the digits before the point
	fraction string // the digits after it
	exponent int64  // at most maxExponent in magnitude
}

// maxExponent is more than the length of any text, so cutting an exponent down
// to it changes no result.
const maxExponent = 1 << 50

// ParseDecimal reads s, and reports whether it is a JSON number.
func ParseDecimal(s string) (Decimal, bool) {
	d := Decimal{text: s}
	s, d.neg = strings.CutPrefix(s, "-")
	if d.whole, s = cutDigits(s); d.whole == "" || len(d.whole) > 1 && d.whole[0] == '0' {
		return d, false
	}
	if rest, ok := strings.CutPrefix(s, "."); ok {
		if d.fraction, s = cutDigits(rest); d.fraction == "" {
			return d, false
		}
	}
	if s == "" || s[0] != 'e' && s[0] != 'E' {
		return d, s == ""
	}
	s, small := strings.CutPrefix(s[1:], "-")
	if !small {
		s = strings.TrimPrefix(s, "+")
	}
	digits, rest := cutDigits(s)
	for i := range len(digits) {
		d.exponent = min(d.exponent*10+int64(digits[i]-'0'), maxExponent)
	}
	if small {
		d.exponent = -d.exponent
	}
	return d, digits != "" && rest == ""
}

func cutDigits(s string) (digits, rest string) {
	i := 0
	for i < len(s) && isDigit(s[i]) {
		i++
	}
	return s[:i], s[i:]
}

// Int returns d as an Int, and false if d has a fraction.
func (d Decimal) Int() (n Int, whole bool) {
	places := int64(len(d.whole)) + d.exponent // the digits left before the point
	for _, digits := range [...]string{d.whole, d.fraction} {
		for i := range len(digits) {
			if places > 0 {
				n.push(digits[i])
				places--
			} else if digits[i] != '0' {
				return Int{}, false
			}
		}
	}
	for ; places > 0 && n.Abs != 0 && !n.Huge; places-- {
		n.push('0')
	}
	n.Neg = d.neg && (n.Abs != 0 || n.Huge)
	return n, true
}

// Float returns the float of the given size that is nearest to d. It reports
// false, with 0, on overflow. It also does if d is written as an integer that no such float equals.
func (d Decimal) Float(bitSize int) (float64, bool) {
	f, err := strconv.ParseFloat(d.Compact(), bitSize)
	if err != nil {
		return 0, false
	}
	if strings.TrimPrefix(d.text, "-") != d.whole {
		return f, true
	}
	var buf [32]byte
	return f, string(strconv.AppendFloat(buf[:0], f, 'f', 0, 64)) == d.text
}

// Compact returns the text of d, with the point moved to the first digit if it
// is long: strconv cuts long exponents short, and so misreads a number in which
// thousands of digits make up for one.
func (d Decimal) Compact() string {
	if len(d.text) < 500 {
		return d.text
	}
	digits, point := d.digits()
	text := "0." + digits + "0e" + strconv.FormatInt(point, 10)
	if d.neg {
		return "-" + text
	}
	return text
}

// Normalize returns in JSON's notation a decimal number that may also have a plus sign,
// leading zeros, or no digit on one side of its point.
func Normalize(s string) (string, bool) {
	if _, ok := ParseDecimal(s); ok {
		return s, true
	}
	sign := ""
	if rest, negative := strings.CutPrefix(s, "-"); negative {
		sign, s = "-", rest
	} else {
		s = strings.TrimPrefix(s, "+")
	}
	whole, s := cutDigits(s)
	fraction := ""
	if rest, ok := strings.CutPrefix(s, "."); ok {
		fraction, s = cutDigits(rest)
	}
	if whole == "" && fraction == "" || s != "" && s[0]|0x20 != 'e' {
		return "", false
	}
	if fraction != "" {
		fraction = "." + fraction
	}
	s = sign + cmp.Or(strings.TrimLeft(whole, "0"), "0") + fraction + s
	_, ok := ParseDecimal(s)
	return s, ok
}

// maxZeros is more than the exponent of any float64.
const maxZeros = 400

// Plain returns d with no exponent, and false if that takes very many zeros.
func (d Decimal) Plain() (string, bool) {
	if !strings.ContainsAny(d.text, "eE") {
		return d.text, true
	}
	digits, point := d.digits()
	var text string
	switch n := int64(len(digits)); {
	case n == 0:
		text = "0"
	case point < -maxZeros || point > n+maxZeros:
		return "", false
	case point <= 0:
		text = "0." + strings.Repeat("0", int(-point)) + digits
	case point >= n:
		text = digits + strings.Repeat("0", int(point-n))
	default:
		text = digits[:point] + "." + digits[point:]
	}
	if d.neg {
		text = "-" + text
	}
	return text, true
}

// digits returns the significant digits of d, and how many of them come before its point.
func (d Decimal) digits() (digits string, point int64) {
	digits = strings.TrimLeft(d.whole+d.fraction, "0")
	return strings.TrimRight(digits, "0"), d.exponent + int64(len(digits)-len(d.fraction))
}
