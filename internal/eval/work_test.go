package eval_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func nestedObjects(depth int) (v any) {
	for range depth {
		v = map[string]any{"a": v}
	}
	return v
}

func records(n int) []any {
	list := make([]any, n)
	for i := range list {
		list[i] = map[string]any{"id": float64(i), "tags": []any{"a"}, "owner": map[string]any{"name": "n"}}
	}
	return list
}

func TestTooManyMatches(t *testing.T) {
	ScaleBudget(t)
	root, e := nestedObjects(200), "$..*..*..*..*"
	assert.Less(t, Allocated(func() {
		assert.Contains(t, CollectError[any](t, safe.ErrLimit, root, e).Message, "far more work")
	}), uint64(64<<20))

	// All starts its count again at each match, but not at one that it skips.
	assert.True(t, Got(safe.SeqAt(safe.All[any](root, safe.MustParse(e)), Scaled(1_000_000))).OK)
	assert.Empty(t, slices.Collect(safe.All[string](root, safe.MustParse(e))))
}

// These are ErrNotFound, so they end within the budget.
func TestFruitlessSearchesAreNotRepeated(t *testing.T) {
	stars := safe.MustParse("$..[" + strings.Repeat("*,", 4095) + "*]..*..*..zz")
	assert.ErrorIs(t, ErrorOf[any](records(2000), stars), safe.ErrNotFound)

	root := &node{}
	for range 4000 {
		root.Kids = append(root.Kids, &node{Parent: root})
	}
	assert.ErrorIs(t, ErrorOf[any](root, safe.MustParse("..*..*..zz")), safe.ErrNotFound)

	type pair struct{ A, B any }
	var structs, arrays any
	for range 60 {
		structs, arrays = pair{structs, structs}, [2]any{arrays, arrays}
	}
	for _, root := range []any{structs, arrays} {
		assert.ErrorIs(t, ErrorOf[any](root, safe.MustParse("..zz")), safe.ErrNotFound)
	}
}

func TestConvertingSharedValues(t *testing.T) {
	ScaleBudget(t)
	type tree []tree
	type index map[string]index
	var list, object any = []any{}, map[string]any{}
	for range 30 {
		list, object = []any{list, list}, map[string]any{"a": object, "b": object}
	}
	assert.ErrorIs(t, ErrorOf[tree](list), safe.ErrLimit)
	assert.ErrorIs(t, ErrorOf[index](object), safe.ErrLimit)
}

func TestListsThatTakeNoMemory(t *testing.T) {
	TightBudget(t)
	const huge = 1 << (strconv.IntSize - 2)
	Fails[any](t, safe.ErrNotFound, make([]struct{}, huge), safe.MustParse("..x"))
	Fails[any](t, safe.ErrLimit, make([][0]int, huge), safe.MustParse("..x"))
	Fails[any](t, safe.ErrLimit, make([]struct{}, huge), safe.MustParse("*.x"))
	Fails[[]any](t, safe.ErrLimit, make([]struct{}, huge))
	CollectError[struct{}](t, safe.ErrLimit, make([]struct{}, huge), "*")
	if strconv.IntSize == 64 {
		Fails[any](t, safe.ErrLimit, safe.ListOf(huge, func(int) any { return 1 }), safe.MustParse("..x"))
	}
}

func TestOverlappingSlicesCountOnce(t *testing.T) {
	TightBudget(t)
	whole, suffixes := Counting(3000), [][]int{}
	for i := range whole {
		suffixes = append(suffixes, whole[i:])
	}
	CollectError[int](t, safe.ErrLimit, suffixes, "*.*")
}

func TestLinearWorkIsNeverRefused(t *testing.T) {
	TightBudget(t)
	n := Scaled(20_000)
	type item struct {
		ID    int `json:"id"`
		Inner struct{ A, B struct{ C int } }
	}
	type link struct {
		ID   int `json:"id"`
		Kids any
	}
	var pointers []*item
	var boxed, chains, texts []any
	byKey, dynamic := map[int]item{}, map[any]any{}
	for i := range n {
		pointers, boxed = append(pointers, &item{}), append(boxed, link{i, [2]any{link{Kids: i}, i}})
		chains, texts = append(chains, nestedObjects(20)), append(texts, strings.Repeat("0", 200+i%2)+"1s")
		byKey[i], dynamic[i] = item{}, map[any]any{"id": i}
	}
	var comb any
	for range 3000 {
		comb = append([]any{comb}, make([]any, 50)...)
	}
	for name, c := range map[string]struct {
		root any
		expr string
		want int
	}{
		"decoded":   {records(n), "..id", n},
		"all":       {records(n), "..*", 6 * n},
		"wildcards": {records(n), "[*].tags[*]", n},
		"structs":   {make([]item, n), "..id", n},
		"pointers":  {pointers, "..*", 7 * n},
		"boxed":     {boxed, "..id", 2 * n},
		"copies":    {byKey, "..C", 2 * n},
		"YAML":      {dynamic, "..id", n},
		"methods":   {&Vector{Elems: Counting(n)}, "..*", n},
		"bytes":     {make([]byte, n), "*", n},
		"steps":     {chains, "*" + strings.Repeat(".a", 20), n},
		"comb":      {comb, "..*", 3000 * 51},
	} {
		all, err := safe.Collect[any](c.root, safe.MustParse(c.expr))
		require.NoError(t, err, name)
		assert.Equal(t, c.want, len(all), name)
	}
	assert.NoError(t, ErrorOf[[]map[any]any](records(n)))
	assert.NoError(t, ErrorOf[[]time.Duration](texts))
}

func TestAMissInALargeMapGetsNoHint(t *testing.T) {
	object, typed := map[string]any{"Key": 1}, map[Label]int{"Key": 1}
	for _, root := range []any{object, typed} {
		assert.ErrorContains(t, ErrorOf[int](root, "key"), "did you mean")
	}
	for i := range 100_000 {
		object[strconv.Itoa(i)], typed[Label(strconv.Itoa(i))] = i, i
	}
	assert.Less(t, Allocated(func() {
		for _, root := range []any{object, typed} {
			assert.NotContains(t, Fails[int](t, safe.ErrNotFound, root, "key").Message, "(")
		}
	}), uint64(1<<18))
}

func TestTheLimitDoesNotDependOnWhereDataLies(t *testing.T) {
	TightBudget(t)
	const length = 1100
	array := make([]int, 4*length)
	outcomes := map[bool]int{}
	for width := 2; width < 16; width++ {
		stars := safe.MustParse("[" + strings.Repeat("*,", width-1) + "*]")
		_, first := safe.Collect[int](array[:length], stars)
		for offset := 1; offset < 3*length; offset += 97 {
			_, err := safe.Collect[int](array[offset:offset+length], stars)
			require.Equal(t, first == nil, err == nil, "%d stars at offset %d", width, offset)
		}
		outcomes[first == nil]++
	}
	assert.Len(t, outcomes, 2, "the widths must lie on both sides of the limit")
}

func TestFiltersThatEachGoThroughTheRootAreStopped(t *testing.T) {
	TightBudget(t)
	const length = 2000
	calls := 0
	list := safe.ListOf(length, func(int) any { calls++; return 0 })
	CollectError[any](t, safe.ErrLimit, list, "$[?"+strings.Repeat("count($[?@ == 0]) < 0 || ", 198)+"count($[?@ == 0]) < 0]")
	assert.Less(t, calls, 50*length)

	Matches(t, Counting(3), Counting(3), "$[?count($[?@ > 0]) == 2]")
}

// What a read makes from its data has a new address each time.
func TestCopiesThatAReadMakesAreNoNewData(t *testing.T) {
	TightBudget(t)
	long := strings.Repeat("1", 5000)
	again := "[" + strings.Repeat("0,", 999) + "0]"
	CollectError[string](t, safe.ErrLimit, safe.Lax([]any{[]byte(long)}), again)
	CollectError[[]string](t, safe.ErrLimit, safe.Lax([]any{[]byte(` ["` + long + `"]`)}), again)
	CollectError[map[echo]int](t, safe.ErrLimit, ParseJSON(t, `[{"\n`+long+`": 1}]`), again)
	CollectError[string](t, safe.ErrLimit, safe.Lax([]any{map[int]verbose{1: {}}}), again+"[1]")
}

// An echo takes any text.
type echo struct{ length int }

func (e *echo) UnmarshalText(text []byte) error {
	e.length = len(text)
	return nil
}

// A verbose marshals to far more than it holds.
type verbose struct{}

func (verbose) MarshalText() ([]byte, error) { return []byte(strings.Repeat("x", 5000)), nil }
