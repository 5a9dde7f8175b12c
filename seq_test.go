package safe_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func TestSeqAt(t *testing.T) {
	seq := slices.Values([]int{0, 1, 2})
	assert.Equal(t, Hit(2), Got(safe.SeqAt(seq, 2)))
	assert.Equal(t, Hit(0), Got(safe.SeqAt(seq, -3)))
	assert.Equal(t, Miss[int](), Got(safe.SeqAt(seq, 3)))
	assert.Equal(t, Miss[int](), Got(safe.SeqAt(seq, -4)))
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
	assert.Equal(t, Hit(5), Got(safe.SeqAt(endless, 4)))
	assert.Equal(t, 5, produced)
}

func TestSeqAtMemory(t *testing.T) {
	short, long := slices.Values(Counting(3)), slices.Values(Counting(1e6))
	assert.Less(t, Allocated(func() {
		assert.Equal(t, Miss[int](), Got(safe.SeqAt(short, math.MinInt)))
		assert.Equal(t, Miss[int](), Got(safe.SeqAt(short, -1<<24)))
		assert.Equal(t, Hit(999_998), Got(safe.SeqAt(long, -2)))
	}), uint64(64<<10))
}
