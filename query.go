package safe

import (
	"iter"

	"github.com/safe/safe/internal/read"
)

// Query is like [Path] with one expression as the path; see [Parse] for the
// notations. It parses expr on each call, and reports false if expr is malformed.
// To learn why a read fails, pass the result of Parse to [Require].
func Query[T any](root any, expr string) (T, bool) {
	return read.Query[T](root, expr)
}

// QueryOr is like [Query] but returns def on any failure.
func QueryOr[T any](root any, expr string, def T) T {
	if v, ok := Query[T](root, expr); ok {
		return v
	}
	return def
}

// All returns the matches of steps that convert to T, and skips the others:
// lists by index, structs by field, Go maps by sorted key. For more than one
// match, a step must be an [Expr]; a string is one key.
//
// Each range over the sequence reads root anew, and only as far as the loop goes.
// At a limit it just ends, with no sign; [Collect] returns [ErrLimit] there. One pass
// over the data, with up to 200 terms in its filters, never reaches the limit on work.
func All[T any](root any, steps ...any) iter.Seq[T] {
	return read.All[T](root, steps, stepList(steps).expr)
}

// Matches is like [All] but also gives the location of each match: its keys, field names
// and non-negative indexes from root, in a new slice. As one step, that slice leads to
// the same value, and [Last] of it is the key. Like All, it ends with no sign at a limit
// that [Collect] reports.
func Matches[T any](root any, steps ...any) iter.Seq2[[]any, T] {
	return read.Matches[T](root, steps, stepList(steps).expr)
}

// Collect returns every match of steps as a T, in the order of [All]; with no
// matches, the slice is nil. It returns a [*PathError] if a match is no T, or if
// a step fails up to the first "*", "..", slice, union or filter. After that, a
// value that lacks the next step is no match, and nor is a null unless T is any.
func Collect[T any](root any, steps ...any) ([]T, error) {
	matches, report := read.Collect[T](root, steps, stepList(steps).expr)
	return matches, errorFor(report)
}
