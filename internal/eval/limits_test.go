package eval_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

const maxDepth = 10_000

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
		{Nest(1025), "$" + strings.Repeat("[0]", 1024), "$" + strings.Repeat("[0]", 1025)},
		{Nest(5), strings.Repeat("..0", 4), strings.Repeat("..0", 5)},
		{Nest(1), union(4096), union(4097)},
		{Nest(2), union(64) + union(64), union(17) + union(241)},
	} {
		assert.True(t, safe.Has(c.root, safe.MustParse(c.below)))
		assert.True(t, Got(safe.Query[any](c.root, c.below)).OK)
		assert.False(t, Got(safe.Query[any](c.root, c.past)).OK)
		_, err := safe.Parse(c.past)
		assert.Equal(t, []error{safe.ErrLimit}, SentinelsOf(err))
		assert.Less(t, len(err.Error()), 200)
	}
}

func TestPointerChainLimit(t *testing.T) {
	var v any = []string{"leaf"}
	for range maxDepth {
		v = Ptr(v)
	}
	Finds(t, "leaf", v, 0)
	Finds(t, []string{"leaf"}, v)
	v = Ptr(v)
	assert.True(t, !safe.Has(v, 0) && !Got(safe.Path[[]string](v)).OK)
	assert.ErrorIs(t, ErrorOf[string](v, 0), safe.ErrLimit)
	assert.ErrorIs(t, ErrorOf[[]string](v), safe.ErrLimit)

	type pointer *pointer
	var p pointer
	p = &p
	var self any
	self = &self
	for _, loop := range []any{p, self} {
		Fails[string](t, safe.ErrLimit, loop)
		Fails[string](t, safe.ErrLimit, loop, "k")
		for _, expr := range []string{"*", "*.k", "*.*", "..k"} {
			root := []any{loop, "after", map[string]any{"k": "after"}}
			CollectError[string](t, safe.ErrLimit, root, expr)
			assert.Empty(t, slices.Collect(safe.All[string](root, safe.MustParse(expr))), "the whole call ends")
		}
	}
}

func TestDescentLimit(t *testing.T) {
	all, err := safe.Collect[any](Nest(maxDepth), safe.MustParse("..*"))
	assert.NoError(t, err)
	assert.Equal(t, maxDepth, len(all))
	assert.Equal(t, "$..[*]", CollectError[any](t, safe.ErrLimit, Nest(maxDepth+1), "..*").At)
}

func TestConversionLimit(t *testing.T) {
	type tree []tree
	var v any = []any{}
	for range maxDepth - 1 {
		v = []any{v}
	}
	assert.NoError(t, ErrorOf[tree](v))
	assert.Equal(t, "$", Fails[tree](t, safe.ErrLimit, []any{v}).At)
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
	assert.Less(t, Allocated(func() {
		Fails[tree](t, safe.ErrLimit, list)
		Fails[index](t, safe.ErrLimit, object)
		Fails[any](t, safe.ErrLimit, list, safe.MustParse("..absent"))
		Fails[any](t, safe.ErrLimit, object, safe.MustParse("..*..*..absent"))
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
	Matches(t, []string{"root", "a", "shared", "b", "c", "d"}, root, "..Name")

	bag := map[string]any{}
	bag["node"] = &node{Name: "in", Bag: bag}
	Matches(t, []string{"in"}, bag, "..Name")

	type Family struct{ Members []struct{ *Family } }
	family := &Family{}
	family.Members = append(family.Members, struct{ *Family }{family})
	Matches[any](t, nil, family, "..absent")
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
	Matches(t, []int{1, 1}, []any{shared, shared}, "..n")

	// The first descent passes over target inside viaPointer; the second must not.
	target := &node{Name: "target"}
	viaPointer := []any{wide, target}
	Matches(t, []string{"target", "target"}, []any{[]any{target, viaPointer}, []any{viaPointer}}, "*..Name")
}
