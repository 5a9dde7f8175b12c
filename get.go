package safe

import "golang.org/x/exp/constraints"

// Converting an index to uint64 loses nothing and turns every negative value
// into one above any length, so a single comparison checks both ends. Indexing
// with that same value lets the compiler drop its own bounds check.

// Get returns s[i] and true, or the zero value and false if i is out of range.
// A negative index is a miss, so Get(s, i-1) never wraps around to the last
// element; use [At] to count from the end. Read an array as a[:].
func Get[S ~[]E, E any, I constraints.Integer](s S, i I) (E, bool) {
	if uint64(i) < uint64(len(s)) {
		return s[uint64(i)], true
	}
	var zero E
	return zero, false
}

// GetOr returns s[i], or def if i is negative or past the end.
// A stored zero value is returned as it is.
func GetOr[S ~[]E, E any, I constraints.Integer](s S, i I, def E) E {
	if uint64(i) < uint64(len(s)) {
		return s[uint64(i)]
	}
	return def
}

// GetOrElse is like [GetOr] but calls def for the default, and only on a miss.
// A nil def yields the zero value.
func GetOrElse[S ~[]E, E any, I constraints.Integer](s S, i I, def func() E) (e E) {
	if uint64(i) < uint64(len(s)) {
		return s[uint64(i)]
	}
	if def != nil {
		return def()
	}
	return e // With a variable for the zero value, Go 1.23 would not inline this.
}

// GetRange returns s[lo:hi] and true if 0 <= lo <= hi <= len(s), and otherwise nil
// and false. Nothing past len(s) is in range, whatever the capacity. The result shares
// memory with s but has no spare capacity, so appending to it cannot overwrite s.
// To clamp the bounds or count from the end, use [Slice].
func GetRange[S ~[]E, E any, I constraints.Integer](s S, lo, hi I) (S, bool) {
	if i, j := uint64(lo), uint64(hi); i <= j && j <= uint64(len(s)) {
		return s[i:j:j], true
	}
	return nil, false
}

// ByteRange is like [GetRange] for a string, and returns "" on a miss. It counts
// bytes, as s[lo:hi] and [strings.Index] do, so the -1 of a failed search is a miss,
// and a range may split a rune. To count runes, use [Substring].
func ByteRange[S ~string, I constraints.Integer](s S, lo, hi I) (S, bool) {
	if i, j := uint64(lo), uint64(hi); i <= j && j <= uint64(len(s)) {
		return s[i:j], true
	}
	return "", false
}
