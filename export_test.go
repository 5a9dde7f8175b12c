package safe

import (
	"github.com/safe/safe/internal/read"
	"github.com/safe/safe/internal/status"
)

// SlowPath is Path with no fast path.
func SlowPath[T any](root any, steps ...any) (T, bool) {
	v, code := read.Slow[T](root, steps, stepList(steps).expr)
	return v, code == status.OK
}
