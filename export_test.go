package safe

import (
	"iter"

	"github.com/safe/safe/internal/old/read"
)

// SlowPath is Path with no fast path.
func SlowPath[T any](root any, steps ...any) (T, bool) {
	return read.Slow[T](root, steps, stepList(steps).program)
}

// SlowAll is All with no fast path.
func SlowAll[T any](root any, steps ...any) iter.Seq[T] {
	return read.All[T](root, steps, stepList(steps).program, false)
}
