package safe

import (
	"iter"
	"reflect"
	"slices"

	"github.com/safe/safe/internal/walk"
)

// Query is like [Path] with one expression as the path; see [Parse] for the
// notations. It parses expr on each call, and reports false if expr is malformed.
// To learn why a read fails, pass the result of Parse to [Require].
func Query[T any](root any, expr string) (T, bool) {
	return lookupText[T](root, expr)
}

// QueryOr is like [Query] but returns def on any failure.
func QueryOr[T any](root any, expr string, def T) T {
	if v, ok := Query[T](root, expr); ok {
		return v
	}
	return def
}

// All returns the matches of steps that convert to T, and skips the others:
// lists by index, structs by field, maps by sorted key. Each range over the
// sequence reads root anew, and only as far as the loop goes. It ends early,
// with no sign, where [Collect] would return [ErrLimit].
func All[T any](root any, steps ...any) iter.Seq[T] {
	args := slices.Clone(steps)
	path := appendSteps(nil, args)
	return func(yield func(T) bool) {
		if items, rest, ok := spread(root, path); ok {
			eachItem(items, rest, yield, func(item any) bool { return readAll(reflect.ValueOf(item), rest, nil, yield) })
		} else {
			readAll(reflect.ValueOf(root), path, args, yield)
		}
	}
}

// Collect returns every match of steps as a T, in the order of [All]; with no
// matches, the slice is nil. It returns a [*PathError] if a match is no T, or if
// a step fails before the path has branched. After that, a branch that leads
// nowhere is no match, and nor is a null unless T is any.
func Collect[T any](root any, steps ...any) ([]T, error) {
	var buf stepBuffer
	var matches []T
	path := appendSteps(buf[:0], steps)
	add := func(v T) bool {
		matches = append(matches, v)
		return true
	}
	if items, rest, sure := spread(root, path); sure {
		if eachItem(items, rest, add, func(any) bool { sure = false; return false }); sure {
			return matches, nil
		}
		matches = nil
	}
	var r report
	if each(&r, reflect.ValueOf(root), path, steps, true, add); r.class() != walk.Fine {
		return nil, r.err(path, steps)
	}
	return matches, nil
}
