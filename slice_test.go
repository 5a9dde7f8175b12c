package safe_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func TestAt(t *testing.T) {
	one := []int{7}
	assert.Equal(t, Hit(7), Got(safe.At(one, 0)))
	assert.Equal(t, Hit(7), Got(safe.At(one, -1)))
	assert.Equal(t, Miss[int](), Got(safe.At(one, 1)))
	assert.Equal(t, Miss[int](), Got(safe.At(one, -2)))
	assert.Equal(t, Miss[int](), Got(safe.At(one, math.MinInt)))
	assert.Equal(t, Miss[int](), Got(safe.At(one, uint64(math.MaxUint64))))
	assert.Equal(t, Hit(999), Got(safe.At(Counting(1000), int8(-1))))
	assert.Equal(t, Hit(872), Got(safe.At(Counting(1000), int8(math.MinInt8))))
	assert.Equal(t, 0, safe.AtOr([]int{0}, -1, 9))
	assert.Equal(t, 9, safe.AtOr([]int(nil), -1, 9))
}

func TestFirstAndLast(t *testing.T) {
	s := []string{"", "b", "c"}
	assert.Equal(t, Hit(""), Got(safe.First(s)))
	assert.Equal(t, Hit("c"), Got(safe.Last(s)))
	assert.Equal(t, "", safe.FirstOr(s, "x"))
	assert.Equal(t, "c", safe.LastOr(s, "x"))
	s = nil
	assert.Equal(t, Miss[string](), Got(safe.First(s)))
	assert.Equal(t, Miss[string](), Got(safe.Last(s)))
	assert.Equal(t, "x", safe.FirstOr(s, "x"))
	assert.Equal(t, "x", safe.LastOr(s, "x"))
}

func TestPop(t *testing.T) {
	type stack []int
	s := stack{1, 2}
	last, rest, ok := safe.Pop(s)
	assert.Equal(t, Hit(2), Got(last, ok))
	assert.Equal(t, stack{1}, rest)
	assert.Equal(t, stack{1, 2}, s)
	assert.Equal(t, cap(s), cap(rest))

	last, rest, ok = safe.Pop(s[:0])
	assert.Equal(t, Miss[int](), Got(last, ok))
	assert.Empty(t, rest)
	assert.Equal(t, cap(s), cap(rest))
}

func TestSlice(t *testing.T) {
	s := []int{0, 1, 2, 3}
	assert.Equal(t, []int{1, 2}, safe.Slice(s, 1, -1))
	assert.Equal(t, []int{2, 3}, safe.Slice(s, -2, math.MaxInt))
	assert.Equal(t, s, safe.Slice(s, math.MinInt, 99))
	assert.Equal(t, s, safe.Slice(s, 0, uint64(math.MaxUint64)))
	assert.Empty(t, safe.Slice(s, 3, 1))
	assert.Nil(t, safe.Slice([]int(nil), 0, 1))
	assert.Same(t, &s[1], &safe.Slice(s, 1, 2)[0])

	assert.Equal(t, []int{0, 9}, append(safe.Slice(s, 0, 1), 9))
	assert.Equal(t, []int{9}, append(safe.Slice(s, 3, 1), 9))
	assert.Equal(t, []int{0, 1, 2, 3}, s)
}

func TestPosition(t *testing.T) {
	assert.Equal(t, Hit(2), Got(safe.Position(3, -1)))
	assert.Equal(t, Hit(0), Got(safe.Position(math.MaxInt, -math.MaxInt)))
	assert.Equal(t, Miss[int](), Got(safe.Position(math.MaxInt, math.MinInt)))
	for _, n := range []int{0, -1, math.MinInt} {
		for _, i := range []int{0, 1, -1, math.MinInt} {
			assert.Equal(t, Miss[int](), Got(safe.Position(n, i)), "Position(%d, %d)", n, i)
		}
	}
}
