package peers

import (
	"slices"
	"testing"
	"time"

	"github.com/safe/safe/internal/safetest"
)

// BenchmarkInTurn runs the contenders of each contest in turn, for a millisecond or one
// call each, so that a busy machine slows them alike. It reports the median time of each,
// and the bytes that it allocates.
func BenchmarkInTurn(b *testing.B) {
	for work := range contests(b) {
		b.Run(work.name, func(b *testing.B) {
			calls, times := make([]int, len(work.contenders)), make([][]float64, len(work.contenders))
			for i, c := range work.contenders {
				for calls[i] = 1; timed(c, calls[i]) < time.Millisecond; {
					calls[i] *= 2
				}
			}
			for b.Loop() {
				for i, c := range work.contenders {
					times[i] = append(times[i], float64(timed(c, calls[i]))/float64(calls[i]))
				}
			}
			b.ReportMetric(0, "ns/op")
			for i, c := range work.contenders {
				slices.Sort(times[i])
				b.ReportMetric(times[i][len(times[i])/2], c.name+"-ns")
				b.ReportMetric(allocated(c, calls[i]), c.name+"-B")
			}
		})
	}
}

func timed(c contender, calls int) time.Duration {
	start := time.Now()
	for range calls {
		c.read()
	}
	return time.Since(start)
}

// allocated returns the bytes that one call allocates, as the mean of several.
func allocated(c contender, calls int) float64 {
	c.read() // A collection may have emptied a pool that it uses.

	bytes := safetest.Allocated(func() { timed(c, calls) })
	return float64(bytes / uint64(calls))
}
