package safe_test

import (
	"go/token"
	"go/types"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
)

// A vector is a List whose At panics out of range.
type vector struct{ elems []int }

func (v *vector) Len() int     { return len(v.elems) }
func (v *vector) At(i int) int { return v.elems[i] }

// A backwards list claims a negative length.
type backwards struct{}

func (backwards) Len() int   { return -1 }
func (backwards) At(int) int { panic("At called out of range") }

func TestListOnATuple(t *testing.T) {
	a := types.NewVar(token.NoPos, nil, "a", types.Typ[types.Int])
	b := types.NewVar(token.NoPos, nil, "b", types.Typ[types.Int])
	tuple := types.NewTuple(a, b)
	assert.Equal(t, hit(a), got(safe.ListGet(tuple, 0)))
	assert.Equal(t, hit(b), got(safe.ListAt(tuple, -1)))
	assert.Same(t, a, safe.ListGetOr(tuple, -1, a))
	assert.Same(t, b, safe.ListAtOr(tuple, -3, b))
	assert.Equal(t, miss[*types.Var](), got(safe.ListAt(types.NewTuple(), 0)), "a nil *Tuple")
}

func TestEmptyLists(t *testing.T) {
	for name, l := range map[string]safe.List[int]{
		"nil":             nil,
		"negative Len":    backwards{},
		"ListOf negative": safe.ListOf(-1, backwards{}.At),
		"ListOf nil":      safe.ListOf[int](3, nil),
	} {
		for _, i := range []int{0, -1, -2} {
			assert.Equal(t, miss[int](), got(safe.ListGet(l, i)), name)
			assert.Equal(t, miss[int](), got(safe.ListAt(l, i)), name)
			assert.Equal(t, 9, safe.ListGetOr(l, i, 9), name)
			assert.Equal(t, 9, safe.ListAtOr(l, i, 9), name)
		}
	}
}

func TestListOf(t *testing.T) {
	l := safe.ListOf(2, (&vector{[]int{5, 6}}).At)
	assert.Equal(t, 2, l.Len())
	assert.Equal(t, hit(6), got(safe.ListAt(l, -1)))
	assert.Equal(t, 0, l.At(2), "the function is never called out of range")
}
