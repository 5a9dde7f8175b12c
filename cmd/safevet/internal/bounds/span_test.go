package bounds

import (
	"go/constant"
	"go/token"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func (s span) has(n int64) bool {
	return s.least <= n && n <= s.most && s.holes&bit(n) == 0
}

// A set is the model of a span, for the integers from -5 to 74.
type set [80]bool

const lowest = -5

// randomSpan returns a span that has passed a few tests, and the integers that pass them.
func randomSpan(r *rand.Rand) (span, set) {
	comparisons := slices.Sorted(maps.Keys(opposite))
	s := anyInteger
	var passing set
	for i := range passing {
		passing[i] = true
	}

	for range r.IntN(6) {
		op := []token.Token{token.NEQ, comparisons[r.IntN(len(comparisons))]}[r.IntN(2)]
		n := []int64{-2, -1, 0, 1, 2, 3, 4, 62, 63, 64, 65}[r.IntN(11)]
		s = s.where(op, n)
		for i := range passing {
			passing[i] = passing[i] && constant.Compare(constant.MakeInt64(int64(i+lowest)), op, constant.MakeInt64(n))
		}
	}
	return s, passing
}

// A span never loses a member, and from 0 to 63 it has no others.
func TestSpansFollowTheModel(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		s, inS := randomSpan(r)
		u, inU := randomSpan(r)
		if s.isEmpty() || u.isEmpty() {
			continue
		}
		shift := int64(r.IntN(7) - 3)
		for i := range inS {
			n := int64(i + lowest)
			check := func(want bool, got span) {
				if want || bit(n) != 0 {
					require.Equal(t, want, got.has(n), "%d in %v, from %v and %v", n, got, s, u)
				}
			}
			check(inS[i], s)
			check(inS[i] && inU[i], s.intersection(u))
			check(inS[i] || inU[i], s.union(u))
			require.True(t, !inS[i] || s.plus(shift).has(n+shift))
		}
	}
}
