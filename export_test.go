package safe

import (
	"iter"

	"github.com/safe/safe/internal/walk"
)

// SlowPath is Path with no shortcuts.
func SlowPath[T any](root any, steps ...any) (T, bool) { return read[T](walk.ValueOf(root), steps) }

// SlowAll is All with no shortcuts.
func SlowAll[T any](root any, steps ...any) iter.Seq[T] {
	return func(yield func(T) bool) { readAll(walk.ValueOf(root), appendSteps(nil, steps), steps, yield) }
}
