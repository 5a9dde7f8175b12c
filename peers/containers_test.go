package peers

import (
	"slices"
	"testing"

	"github.com/emirpasic/gods/lists/arraylist"
	"github.com/emirpasic/gods/maps/hashmap"
	"github.com/emirpasic/gods/maps/treemap"
	"github.com/gammazero/deque"
	"github.com/stretchr/testify/assert"
	orderedmap "github.com/wk8/go-ordered-map/v2"

	"github.com/safe/safe"
)

func TestDeque(t *testing.T) {
	var q deque.Deque[string] // At panics out of range
	q.PushBack("b")
	q.PushFront("a")
	assert.Equal(t, "b", safe.ListAtOr(&q, -1, ""))
	assert.Equal(t, "none", safe.ListGetOr(&q, 2, "none"))
	finds(t, "b", map[string]any{"queue": &q}, "queue", -1)
	finds(t, []string{"a", "b"}, &q)
	fails[string](t, safe.ErrNotFound, &q, 2)
	fails[string](t, safe.ErrNil, (*deque.Deque[string])(nil), 0)
	fails[string](t, safe.ErrNil, struct{ *deque.Deque[string] }{}, 0)
	assert.Equal(t, []string{"b", "a"}, slices.Collect(safe.All[string](&q, safe.MustParse("[::-1]"))))
}

func TestOrderedMap(t *testing.T) {
	m := orderedmap.New[string, []int]()
	m.Set("list", []int{1, 2}) // also the name of an unexported field
	assert.Equal(t, []int{9}, safe.LookupOr(m.Get, "absent", []int{9}))
	finds(t, 2, m, "list", -1)
	fails[int](t, safe.ErrNotFound, m, "pairs")
	fails[int](t, safe.ErrType, m, 0)
	fails[any](t, safe.ErrType, m, safe.MustParse("*.port")) // It has neither Keys nor Range.

	byNumber := orderedmap.New[int16, string]()
	byNumber.Set(-1, "minus")
	finds(t, "minus", byNumber, safe.MustParse("-1"))
	fails[string](t, safe.ErrNotFound, byNumber, 65535)
}

func TestGods(t *testing.T) {
	// This list has Size for Len, and Get(int) (any, bool), so it reads as a map.
	list := arraylist.New("a", "b")
	finds(t, "b", list, 1)
	fails[string](t, safe.ErrNotFound, list, -1)
	adapted := safe.ListOf(list.Size(), func(i int) any { return safe.LookupOr(list.Get, i, nil) })
	finds(t, "b", adapted, -1)

	hash := hashmap.New()
	hash.Put(int64(1), list)
	finds(t, "a", hash, 1, 0)
	fails[any](t, safe.ErrType, hash, []int{1})

	// This map's comparator panics on a key that is not an int.
	tree := treemap.NewWithIntComparator()
	tree.Put(1, "one")
	finds(t, "one", tree, 1)
	finds(t, "one", tree, safe.MustParse("/1"))
	fails[string](t, safe.ErrNotFound, tree, 2)
	fails[string](t, safe.ErrType, tree, safe.MustParse("/text"))
}
