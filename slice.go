package safe

import "golang.org/x/exp/constraints"

// At returns the element at index i and true, or the zero value and false if
// there is none. A negative index counts from the end: -1 is the last element
// and -len(s) the first. Use [Get] where a negative index should be a miss.
func At[S ~[]E, E any, I constraints.Integer](s S, i I) (E, bool) {
	if j := offset(len(s), uint64(i), i < 0); j < uint64(len(s)) {
		return s[j], true
	}
	var zero E
	return zero, false
}

// AtOr is like [At] but returns def on a miss.
// A stored zero value is returned as it is.
func AtOr[S ~[]E, E any, I constraints.Integer](s S, i I, def E) E {
	if j := offset(len(s), uint64(i), i < 0); j < uint64(len(s)) {
		return s[j]
	}
	return def
}

// AtOrElse is like [AtOr] but calls def for the default, and only on a miss.
// A nil def yields the zero value.
func AtOrElse[S ~[]E, E any, I constraints.Integer](s S, i I, def func() E) E {
	if j := offset(len(s), uint64(i), i < 0); j < uint64(len(s)) {
		return s[j]
	}
	if def != nil {
		return def()
	}
	var zero E
	return zero
}

// First returns the first element of s and true,
// or the zero value and false if s is empty or nil.
func First[S ~[]E, E any](s S) (E, bool) {
	if len(s) > 0 {
		return s[0], true
	}
	var zero E
	return zero, false
}

// FirstOr returns the first element of s, or def if s is empty or nil.
func FirstOr[S ~[]E, E any](s S, def E) E {
	if len(s) > 0 {
		return s[0]
	}
	return def
}

// Last returns the last element of s and true,
// or the zero value and false if s is empty or nil.
func Last[S ~[]E, E any](s S) (E, bool) {
	if len(s) > 0 {
		return s[len(s)-1], true
	}
	var zero E
	return zero, false
}

// LastOr returns the last element of s, or def if s is empty or nil.
func LastOr[S ~[]E, E any](s S, def E) E {
	if len(s) > 0 {
		return s[len(s)-1]
	}
	return def
}

// Pop returns the last element of s, the elements before it and true, or the
// zero value, s and false if s is empty. It does not modify s. As in a stack,
// rest keeps the capacity of s, so appending to it overwrites the last element.
func Pop[S ~[]E, E any](s S) (last E, rest S, ok bool) {
	if len(s) > 0 {
		return s[len(s)-1], s[:len(s)-1], true
	}
	return last, s, false
}

// Slice returns s[lo:hi]. A negative bound counts from the end, both are then
// clamped to s, and the result is empty unless lo is before hi. It shares memory
// with s but has no spare capacity, so appending to it cannot overwrite s.
// Use [GetRange] where a range that does not fit should be a miss.
func Slice[S ~[]E, E any, I constraints.Integer](s S, lo, hi I) S {
	j := min(bound(len(s), uint64(hi), hi < 0), uint64(len(s)))
	return s[min(bound(len(s), uint64(lo), lo < 0), j):j:j]
}

// Position returns the index, from 0 to n-1, that [At] would read among n
// elements, or 0 and false if there is none. Use it to write to an element,
// or to index something that is not a slice.
func Position[I constraints.Integer](n int, i I) (int, bool) {
	if j := offset(n, uint64(i), i < 0); n >= 0 && j < uint64(n) {
		return int(j), true
	}
	return 0, false
}

// offset returns the distance of the sign-extended index i from the start of n
// elements. An index before the start wraps around to more than any length.
func offset(n int, i uint64, negative bool) uint64 {
	if negative {
		i += uint64(n)
	}
	return i
}

// bound is like offset but returns 0 for an index before the start.
func bound(n int, i uint64, negative bool) uint64 {
	if negative {
		i = uint64(max(int64(i)+int64(n), 0))
	}
	return i
}
