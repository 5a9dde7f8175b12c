package safe_test

import (
	"go/token"
	"go/types"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func TestListOnATuple(t *testing.T) {
	a := types.NewVar(token.NoPos, nil, "a", types.Typ[types.Int])
	b := types.NewVar(token.NoPos, nil, "b", types.Typ[types.Int])
	tuple := types.NewTuple(a, b)
	assert.Equal(t, Hit(a), Got(safe.ListGet(tuple, 0)))
	assert.Equal(t, Hit(b), Got(safe.ListAt(tuple, -1)))
	assert.Same(t, a, safe.ListGetOr(tuple, -1, a))
	assert.Same(t, b, safe.ListAtOr(tuple, -3, b))
	assert.Equal(t, Miss[*types.Var](), Got(safe.ListAt(types.NewTuple(), 0)), "a nil *Tuple")
}

func TestEmptyLists(t *testing.T) {
	for name, l := range map[string]safe.List[int]{
		"nil":             nil,
		"negative Len":    Backwards{},
		"ListOf negative": safe.ListOf(-1, Backwards{}.At),
		"ListOf nil":      safe.ListOf[int](3, nil),
	} {
		for _, i := range []int{0, -1, -2} {
			assert.Equal(t, Miss[int](), Got(safe.ListGet(l, i)), name)
			assert.Equal(t, Miss[int](), Got(safe.ListAt(l, i)), name)
			assert.Equal(t, 9, safe.ListGetOr(l, i, 9), name)
			assert.Equal(t, 9, safe.ListAtOr(l, i, 9), name)
		}
	}
}

func TestListOf(t *testing.T) {
	l := safe.ListOf(2, (&Vector{Elems: []int{5, 6}}).At)
	assert.Equal(t, 2, l.Len())
	assert.Equal(t, Hit(6), Got(safe.ListAt(l, -1)))
	assert.Equal(t, 0, l.At(2), "the function is never called out of range")
}
