package bounds

import (
	"maps"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// changed returns t and its model m with n more entries set.
func changed(r *rand.Rand, t *table[int], m map[int]int, n int) (*table[int], map[int]int) {
	m = maps.Clone(m)
	for range n {
		id, entry := 1+r.IntN(500), 1+r.IntN(3)
		t, m[id] = t.with(id, entry), entry
	}
	return t, m
}

func TestTablesFollowTheModel(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		common, inCommon := changed(r, nil, map[int]int{}, r.IntN(300))
		a, inA := changed(r, common, inCommon, r.IntN(10))
		b, inB := changed(r, common, inCommon, r.IntN(10))

		calls := 0
		merged := a.merge(b, func(x, y int) int {
			calls++
			return min(x, y)
		})
		assert.Less(t, calls, 20)
		for id := range 501 {
			require.Equal(t, inCommon[id], common.get(id), "a table has been changed")
			require.Equal(t, min(inA[id], inB[id]), merged.get(id))
		}
	}
}
