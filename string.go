package safe

import (
	"unicode/utf8"

	"golang.org/x/exp/constraints"
)

// RuneAt is like [At] for the runes of s, counted as a range loop counts them:
// each byte of invalid UTF-8 is one [utf8.RuneError]. It takes O(|i|) time and
// does not allocate. To read a byte, use Get([]byte(s), i), which copies nothing.
func RuneAt[S ~string, I constraints.Integer](s S, i I) (r rune, ok bool) {
	inline(func() {
		if i < 0 {
			r, ok = runeFromEnd(string(s), ^uint64(i))
		} else {
			r, ok = runeFromStart(string(s), uint64(i))
		}
	})
	return r, ok
}

// RuneAtOr is like [RuneAt] but returns def on a miss.
func RuneAtOr[S ~string, I constraints.Integer](s S, i I, def rune) rune {
	if r, ok := RuneAt(s, i); ok {
		return r
	}
	return def
}

// Substring is like [Slice] for the runes of s, counted as [RuneAt] counts them.
// The result holds the original bytes, invalid UTF-8 included, and shares memory
// with s. It takes O(|lo| + |hi|) time. For offsets in bytes, such as those of
// [strings.Index], use [ByteRange].
func Substring[S ~string, I constraints.Integer](s S, lo, hi I) S {
	inline(func() {
		if 0 <= lo && lo <= hi {
			s = s[offsetFromStart(string(s), uint64(lo)):]
			s = s[:offsetFromStart(string(s), uint64(hi-lo))]
		} else {
			s = S(between(string(s), uint64(lo), uint64(hi), lo < 0, hi < 0))
		}
	})
	return s
}

// runeFromStart returns the rune that has skip runes before it.
func runeFromStart(s string, skip uint64) (rune, bool) {
	for _, r := range s {
		if skip == 0 {
			return r, true
		}
		skip--
	}
	return 0, false
}

// runeFromEnd returns the rune that has skip runes after it.
func runeFromEnd(s string, skip uint64) (rune, bool) {
	if s = dropLast(s, skip); s == "" {
		return 0, false
	}
	r, _ := utf8.DecodeLastRuneInString(s)
	return r, true
}

// between is Substring for sign-extended indexes of either sign.
func between(s string, lo, hi uint64, loNegative, hiNegative bool) string {
	locate := func(i uint64, negative bool) int {
		if negative {
			return len(dropLast(s, -i))
		}
		return offsetFromStart(s, i)
	}
	start := locate(lo, loNegative)
	return s[start:max(start, locate(hi, hiNegative))]
}

// offsetFromStart returns the length of the first n runes of s, or of all.
func offsetFromStart(s string, n uint64) int {
	for offset := range s {
		if n == 0 {
			return offset
		}
		n--
	}
	return len(s)
}

// dropLast returns s without its last n runes.
func dropLast(s string, n uint64) string {
	for ; n > 0 && s != ""; n-- {
		size := 1
		if s[len(s)-1] >= utf8.RuneSelf {
			_, size = utf8.DecodeLastRuneInString(s)
		}
		s = s[:len(s)-size]
	}
	return s
}
