package safe_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func TestGet(t *testing.T) {
	s := []int{7, 0}
	assert.Equal(t, Hit(7), Got(safe.Get(s, 0)))
	assert.Equal(t, Hit(0), Got(safe.Get(s, uint8(1))))
	assert.Equal(t, Miss[int](), Got(safe.Get(s, 2)))
	assert.Equal(t, Miss[int](), Got(safe.Get([]int{7}, -1)))
	assert.Equal(t, Miss[int](), Got(safe.Get(s, slices.Index(s, 5))))
	assert.Equal(t, Miss[int](), Got(safe.Get(s, int64(1)<<32)), "not narrowed to 0")
	assert.Equal(t, Miss[int](), Got(safe.Get(s, uint64(math.MaxUint64))))
	assert.Equal(t, Miss[int](), Got(safe.Get(Counting(1000), int8(-1))), "not read as 255")
	assert.Equal(t, Miss[int](), Got(safe.Get([]int(nil), 0)))
	assert.Equal(t, Miss[int](), Got(safe.Get(s[:1], 1)), "capacity is not length")
}

func TestGetOr(t *testing.T) {
	s := []int{7, 0}
	assert.Equal(t, 0, safe.GetOr(s, 1, 9))
	assert.Equal(t, 9, safe.GetOr(s, 2, 9))
	assert.Equal(t, 9, safe.GetOr(s, -1, 9))
}

func TestOrElseCallsOnlyOnAMiss(t *testing.T) {
	s, m := []int{0}, map[int]int{0: 0}
	for name, read := range map[string]func(i int, def func() int) int{
		"GetOrElse":    func(i int, def func() int) int { return safe.GetOrElse(s, i, def) },
		"AtOrElse":     func(i int, def func() int) int { return safe.AtOrElse(s, i, def) },
		"MapGetOrElse": func(i int, def func() int) int { return safe.MapGetOrElse(m, i, def) },
	} {
		calls := 0
		def := func() int { calls++; return 9 }
		assert.Equal(t, 0, read(0, def), name)
		assert.Equal(t, 0, calls, name)
		assert.Equal(t, 9, read(1, def), name)
		assert.Equal(t, 1, calls, name)
		assert.Equal(t, 0, read(1, nil), name)
	}
	assert.Len(t, m, 1)
}

func TestGetRange(t *testing.T) {
	s := []int{0, 1, 2, 3}
	part, ok := safe.GetRange(s, 1, 3)
	assert.Equal(t, Hit([]int{1, 2}), Got(part, ok))
	assert.Same(t, &s[1], &part[0])

	assert.Equal(t, Hit([]int{}), Got(safe.GetRange(s, 4, 4)))
	assert.Equal(t, Hit([]int(nil)), Got(safe.GetRange([]int(nil), 0, 0)))
	assert.Equal(t, Miss[[]int](), Got(safe.GetRange(s[:2], 0, 3)), "capacity does not count")
	assert.Equal(t, Miss[[]int](), Got(safe.GetRange(s, 2, 1)))
	assert.Equal(t, Miss[[]int](), Got(safe.GetRange(s, -2, -1)))
}
