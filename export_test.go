package safe

import "github.com/safe/safe/internal/read"

// SlowPath is Path with no fast path for the steps.
func SlowPath[T any](root any, steps ...any) (T, bool) {
	return read.Slow[T](root, steps, stepList(steps).expr)
}
