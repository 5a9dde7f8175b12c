package safe_test

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
)

// matches checks that Collect and All give want, and Query the first of it.
func matches[T any](t *testing.T, want []T, root any, expr string) {
	t.Helper()
	e := safe.MustParse(expr)
	all, err := safe.Collect[T](root, e)
	assert.NoError(t, err, expr)
	assert.Equal(t, want, all, expr)
	assert.Equal(t, want, slices.Collect(safe.All[T](root, e)), expr)
	assert.Equal(t, got(safe.First(want)), got(safe.Query[T](root, expr)), expr)
}

func collectError[T any](t *testing.T, sentinel error, root any, expr string) failure {
	t.Helper()
	all, err := safe.Collect[T](root, safe.MustParse(expr))
	assert.Nil(t, all)
	assert.Equal(t, []error{sentinel}, sentinelsOf(err), "%v", err)
	var pathErr *safe.PathError
	require.ErrorAs(t, err, &pathErr)
	return failure{pathErr.Path, pathErr.At, err.Error()}
}

func TestSelectors(t *testing.T) {
	for expr, want := range map[string][]int{
		"*": {0, 1, 2, 3, 4}, "[1:3]": {1, 2}, "[-2:]": {3, 4}, "[::2]": {0, 2, 4}, "[::-2]": {4, 2, 0},
		"[3:0:-1]": {3, 2, 1}, "[-99:99]": {0, 1, 2, 3, 4}, "[99:-99:-3]": {4, 1}, "[3:1]": nil, "[::0]": nil,
		"[1::9007199254740991]": {1}, "[::-9007199254740991]": {4}, "[4,0,0,9,'a']": {4, 0, 0}, "[:1,*,-1]": {0, 0, 1, 2, 3, 4, 4},
	} {
		matches(t, want, counting(5), expr)
		matches(t, want, []any{0, 1, 2, 3, 4}, expr)
		matches(t, want, &vector{counting(5)}, expr)
	}
	doc := decode(t, `{"b": [{"n": 2}, {"n": 3, "c": {"n": 4}}], "n": 0, "a": {"n": 1}}`)
	matches(t, []int{0, 1, 2, 3, 4}, doc, "..n")
	matches(t, []int{2, 3}, doc, "..[0:2].n")
	matches(t, []int{4}, doc, "..c..n")
	matches(t, []int{0}, doc, "[1:,'n']")
}

func TestBranchesThatLeadNowhere(t *testing.T) {
	doc := decode(t, `{"items": [null, 1, {}, {"name": null}, {"name": "a"}, [], {"name": "b"}], "text": "s", "null": null}`)
	matches(t, []string{"a", "b"}, doc, "items[*].name")
	matches(t, []any{nil, "a", "b"}, doc, "items[*].name")
	matches(t, []string{"s"}, doc, "text")
	matches[string](t, nil, doc, "items[*].title")
	fails[string](t, safe.ErrNotFound, doc, safe.MustParse("items[*].title"))
	finds(t, "a", doc, safe.MustParse("items[*]"), "name")

	assert.Equal(t, "$.itmes", collectError[string](t, safe.ErrNotFound, doc, "itmes[*].name").At)
	assert.Equal(t, "$.text[*]", collectError[string](t, safe.ErrType, doc, "text[*].name").At)
	collectError[string](t, safe.ErrNil, doc, "null[*]")
	collectError[string](t, safe.ErrNil, doc, "null")
}

func TestMatchesThatAreNoT(t *testing.T) {
	doc := decode(t, `{"a": [{"n": "x"}, {"n": 1}, {"n": 2.5}], "b": {"7": {"c": [[1, null]]}}}`)
	assert.Equal(t, []int{1}, slices.Collect(safe.All[int](doc, safe.MustParse("a[*].n"))))
	fails[int](t, safe.ErrType, doc, safe.MustParse("a[*].n"))

	err := collectError[int](t, safe.ErrRange, doc, "a[1:].n")
	assert.Equal(t, []string{"$.a[1:].n", "$.a[2].n"}, []string{err.Path, err.At})
	assert.Equal(t, "$.a[1].n", collectError[string](t, safe.ErrType, doc, "..n").At)
	assert.Equal(t, "$.a[-1].n", collectError[string](t, safe.ErrType, doc, "a[0,-1].n").At)
	assert.Equal(t, `$.b["7"].c[0][1]`, collectError[[]int](t, safe.ErrType, doc, "*.7..c.0").At)
	assert.Equal(t, "$.Name", collectError[int](t, safe.ErrType, entity{}, "*").At)
}

func TestMapsAreListedBySortedKey(t *testing.T) {
	type pair struct {
		A [1]int
		B any
	}
	var cells [2]int
	keys := []any{
		nil, false, true, math.NaN(), int64(math.MinInt64), int64(math.MinInt64 + 1), -1, 1, uint8(1), 1.0, 1.5, 2, 10,
		uint64(math.MaxUint64 - 1), uint64(math.MaxUint64), "", "B", label("a"), "a", &cells[0], &cells[1], 1i, 2i,
		pair{[1]int{1}, 2}, pair{[1]int{1}, "a"}, pair{[1]int{2}, nil},
	}
	m := map[any]int{}
	for i, key := range keys {
		m[key] = i
	}
	for range 10 {
		matches(t, counting(len(keys)), m, "*")
	}
}

func TestAllIsLazyAndReusable(t *testing.T) {
	reads := 0
	list := safe.ListOf(1000, func(i int) int { reads++; return i })
	for _, root := range []any{list, []any{list, list}} {
		reads = 0
		steps := []any{safe.MustParse("..*")}
		seq := safe.All[int](root, steps...)
		steps[0] = "changed"
		assert.Zero(t, reads)
		for range 2 {
			assert.Equal(t, hit(2), got(safe.SeqAt(seq, 2)))
		}
		assert.Equal(t, 6, reads)
	}
	for _, root := range []any{decode(t, `[{"n": 1}, {"n": 2}]`), []any{map[string]int{"n": 1}, map[string]int{"n": 2}}} {
		assert.Equal(t, hit(1.0), got(safe.SeqAt(safe.All[float64](root, safe.MustParse("*.n")), 0)))
	}
}

func TestAllStopsAtAString(t *testing.T) {
	names := safe.All[string](decode(t, `[{"n": "a"}, {"n": "b"}]`), safe.MustParse("*.n"))
	assert.Equal(t, hit("a"), got(safe.SeqAt(names, 0)))
}

func TestComplianceSuite(t *testing.T) {
	file := os.Getenv("JSONPATH_CTS")
	if file == "" {
		t.Skip("JSONPATH_CTS does not name the suite's cts.json")
	}
	data, err := os.ReadFile(file)
	require.NoError(t, err)
	var suite struct {
		Tests []struct {
			Name, Selector string
			Document       any
			Result         []any
			Results        [][]any
			Invalid        bool `json:"invalid_selector"`
		}
	}
	require.NoError(t, json.Unmarshal(data, &suite))

	plain, filters := 0, 0
	for _, c := range suite.Tests {
		group, _, _ := strings.Cut(c.Name, ",")
		filter := strings.Contains(c.Selector, "?") &&
			!slices.Contains([]string{"basic", "name selector", "index selector", "slice selector"}, group)
		if filter {
			filters++
		} else {
			plain++
		}
		e, err := safe.Parse(c.Selector)
		if filter || c.Invalid {
			assert.ErrorIs(t, err, safe.ErrSyntax, c.Name)
		} else if assert.NoError(t, err, c.Name) {
			if c.Results == nil {
				c.Results = [][]any{c.Result}
			}
			assert.Contains(t, c.Results, slices.AppendSeq([]any{}, safe.All[any](c.Document, e)), c.Name)
		}
	}
	assert.Equal(t, []int{321, 382}, []int{plain, filters})
}
