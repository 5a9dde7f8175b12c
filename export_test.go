package safe

import (
	"iter"
	"reflect"
)

// SlowPath is Path with no shortcuts.
func SlowPath[T any](root any, steps ...any) (T, bool) { return read[T](reflect.ValueOf(root), steps) }

// SlowAll is All with no shortcuts.
func SlowAll[T any](root any, steps ...any) iter.Seq[T] {
	return func(yield func(T) bool) { readAll(reflect.ValueOf(root), appendSteps(nil, steps), steps, yield) }
}
