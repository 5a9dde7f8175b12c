package safe_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
)

const maxDepth = 10_000

// nest returns depth lists, one inside another, around "leaf".
func nest(depth int) any {
	var v any = "leaf"
	for range depth {
		v = []any{v}
	}
	return v
}

func TestExpressionLimits(t *testing.T) {
	union := func(width int) string { return "[" + strings.Repeat("0,", width-1) + "0]" }
	loop := map[string]any{}
	loop["a"], loop[strings.Repeat("k", 65536)], loop[strings.Repeat("k", 65537)] = loop, 1, 1
	for _, c := range []struct {
		root        any
		below, past string
	}{
		{loop, strings.Repeat("k", 65536), strings.Repeat("k", 65537)},
		{loop, "a" + strings.Repeat(".a", 1023), "a" + strings.Repeat(".a", 1024)},
		{loop, strings.Repeat("/a", 1024), strings.Repeat("/a", 1025)},
		{nest(1025), "$" + strings.Repeat("[0]", 1024), "$" + strings.Repeat("[0]", 1025)},
		{nest(5), strings.Repeat("..0", 4), strings.Repeat("..0", 5)},
		{nest(1), union(4096), union(4097)},
		{nest(2), union(64) + union(64), union(17) + union(241)},
	} {
		assert.True(t, safe.Has(c.root, safe.MustParse(c.below)))
		assert.True(t, got(safe.Query[any](c.root, c.below)).OK)
		assert.False(t, got(safe.Query[any](c.root, c.past)).OK)
		_, err := safe.Parse(c.past)
		assert.Equal(t, []error{safe.ErrLimit}, sentinelsOf(err))
		assert.Less(t, len(err.Error()), 200)
	}
}

func TestPointerChainLimit(t *testing.T) {
	var v any = []string{"leaf"}
	for range maxDepth {
		v = ptr(v)
	}
	finds(t, "leaf", v, 0)
	finds(t, []string{"leaf"}, v)
	v = ptr(v)
	assert.True(t, !safe.Has(v, 0) && !got(safe.Path[[]string](v)).OK)
	assert.ErrorIs(t, errorOf[string](v, 0), safe.ErrLimit)
	assert.ErrorIs(t, errorOf[[]string](v), safe.ErrLimit)

	type pointer *pointer
	var p pointer
	p = &p
	var self any
	self = &self
	for _, loop := range []any{p, self} {
		fails[string](t, safe.ErrLimit, loop)
		fails[string](t, safe.ErrLimit, loop, "k")
		for _, expr := range []string{"*", "*.k", "*.*", "..k"} {
			root := []any{loop, "after", map[string]any{"k": "after"}}
			collectError[string](t, safe.ErrLimit, root, expr)
			assert.Empty(t, slices.Collect(safe.All[string](root, safe.MustParse(expr))), "the whole call ends")
		}
	}
}

func TestDescentLimit(t *testing.T) {
	all, err := safe.Collect[any](nest(maxDepth), safe.MustParse("..*"))
	assert.NoError(t, err)
	assert.Equal(t, maxDepth, len(all))
	assert.Equal(t, "$..[*]", collectError[any](t, safe.ErrLimit, nest(maxDepth+1), "..*").At)
}

func TestConversionLimit(t *testing.T) {
	type tree []tree
	var v any = []any{}
	for range maxDepth - 1 {
		v = []any{v}
	}
	assert.NoError(t, errorOf[tree](v))
	assert.Equal(t, "$", fails[tree](t, safe.ErrLimit, []any{v}).At)
}

// A value that holds itself must be refused before the walk has been through it
// 10,000 times, which for a wide one would exhaust memory.
func TestValuesThatHoldThemselves(t *testing.T) {
	type tree []tree
	type index map[string]index
	list, object := make([]any, 1000), map[string]any{}
	for i := range list {
		list[i], object[strconv.Itoa(i)] = []any{}, map[string]any{}
	}
	list[999], object["self"] = []any{[]any{list}}, object
	assert.Less(t, allocated(func() {
		fails[tree](t, safe.ErrLimit, list)
		fails[index](t, safe.ErrLimit, object)
		fails[any](t, safe.ErrLimit, list, safe.MustParse("..absent"))
		fails[any](t, safe.ErrLimit, object, safe.MustParse("..*..*..absent"))
	}), uint64(100<<20))
	assert.Len(t, safe.PathOr[[][]any](list, nil), 1000, "a T of fixed depth does not follow the cycle")
}

type node struct {
	Name   string
	Parent *node
	Kids   []*node
	Inline []node
	Bag    map[string]any
}

func TestDescentEntersEachPointerOnce(t *testing.T) {
	root, shared := &node{Name: "root"}, &node{Name: "shared"}
	root.Kids = []*node{{Name: "a", Parent: root, Kids: []*node{shared}}, {Name: "b", Parent: root, Kids: []*node{shared}}}
	root.Inline = []node{{Name: "c", Parent: root}}
	root.Inline[0].Kids = []*node{{Name: "d", Parent: &root.Inline[0]}}
	matches(t, []string{"root", "a", "shared", "b", "c", "d"}, root, "..Name")

	bag := map[string]any{}
	bag["node"] = &node{Name: "in", Bag: bag}
	matches(t, []string{"in"}, bag, "..Name")

	type Family struct{ Members []struct{ *Family } }
	family := &Family{}
	family.Members = append(family.Members, struct{ *Family }{family})
	matches[any](t, nil, family, "..absent")
}

// Each of these has about 2^60 ways through, and no match at the end of any.
func TestSharedValuesAreSearchedOnce(t *testing.T) {
	var list, object any
	for range 60 {
		list, object = []any{list, list}, map[string]any{"a": object, "b": object}
	}
	ring := &node{}
	ring.Kids = []*node{ring, ring}
	for _, root := range []any{list, object, ring} {
		for _, expr := range []string{strings.Repeat("*.", 120) + "absent", "..absent", "..*..*..*..absent"} {
			e := safe.MustParse(expr)
			assert.False(t, safe.Has(root, e))
			assert.Empty(t, slices.Collect(safe.All[any](root, e)))
		}
	}
}

func TestSharedValuesStillMatchEachTime(t *testing.T) {
	wide := slices.Repeat([]any{[]any{}}, 200)
	shared := []any{wide, map[string]any{"n": 1}}
	matches(t, []int{1, 1}, []any{shared, shared}, "..n")

	// The first descent passes over target inside viaPointer; the second must not.
	target := &node{Name: "target"}
	viaPointer := []any{wide, target}
	matches(t, []string{"target", "target"}, []any{[]any{target, viaPointer}, []any{viaPointer}}, "*..Name")
}
