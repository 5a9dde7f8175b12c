package safe_test

import (
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
)

func TestSeqAt(t *testing.T) {
	seq := slices.Values([]int{0, 1, 2})
	assert.Equal(t, hit(2), got(safe.SeqAt(seq, 2)))
	assert.Equal(t, hit(0), got(safe.SeqAt(seq, -3)))
	assert.Equal(t, miss[int](), got(safe.SeqAt(seq, 3)))
	assert.Equal(t, miss[int](), got(safe.SeqAt(seq, -4)))
	assert.Equal(t, 0, safe.SeqAtOr(seq, 0, 9))
	assert.Equal(t, 9, safe.SeqAtOr(nil, -1, 9))
}

func TestSeqAtStopsAtTheElement(t *testing.T) {
	produced := 0
	endless := func(yield func(int) bool) {
		for produced++; yield(produced); {
			produced++
		}
	}
	assert.Equal(t, hit(5), got(safe.SeqAt(endless, 4)))
	assert.Equal(t, 5, produced)
}

// allocated returns the number of bytes that f allocates.
func allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestSeqAtMemory(t *testing.T) {
	short, long := slices.Values(counting(3)), slices.Values(counting(1e6))
	assert.Less(t, allocated(func() {
		assert.Equal(t, miss[int](), got(safe.SeqAt(short, math.MinInt)))
		assert.Equal(t, miss[int](), got(safe.SeqAt(short, -1<<24)))
		assert.Equal(t, hit(999_998), got(safe.SeqAt(long, -2)))
	}), uint64(64<<10))
}
