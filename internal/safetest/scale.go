package safetest

import (
	"testing"

	"github.com/safe/safe/internal/limit"
)

// Scaled returns n, or a small part of it under -short. It is for the runs of a random test,
// and for the size of large data.
func Scaled(n int) int {
	if testing.Short() {
		return n / 25
	}
	return n
}

// ScaleBudget scales the fixed part of the limit on work as Scaled does, until the test ends.
// So scaled data meets the limit where the whole would, and a refusal comes sooner.
func ScaleBudget(t *testing.T) {
	setBudget(t, Scaled(int(limit.Default.Fixed)), Scaled(int(limit.Default.Grace)))
}

// TightBudget makes the fixed part of the limit on work small until the test ends, so that
// small data shows what large data does by default.
func TightBudget(t *testing.T) {
	setBudget(t, 1<<14, 1<<7)
}

func setBudget(t *testing.T, fixed, grace int) {
	usual := limit.Default
	limit.Default.Fixed = int64(fixed)
	limit.Default.Grace = int64(grace)
	t.Cleanup(func() { limit.Default = usual })
}
