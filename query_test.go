package safe_test

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func TestSelectors(t *testing.T) {
	for expr, want := range map[string][]int{
		"*": {0, 1, 2, 3, 4}, "[1:3]": {1, 2}, "[-2:]": {3, 4}, "[::2]": {0, 2, 4}, "[::-2]": {4, 2, 0},
		"[3:0:-1]": {3, 2, 1}, "[-99:99]": {0, 1, 2, 3, 4}, "[99:-99:-3]": {4, 1}, "[3:1]": nil, "[::0]": nil,
		"[1::9007199254740991]": {1}, "[::-9007199254740991]": {4}, "[4,0,0,9,'a']": {4, 0, 0}, "[:1,*,-1]": {0, 0, 1, 2, 3, 4, 4},
	} {
		Matches(t, want, Counting(5), expr)
		Matches(t, want, []any{0, 1, 2, 3, 4}, expr)
		Matches(t, want, &Vector{Elems: Counting(5)}, expr)
	}
	doc := Decode(t, `{"b": [{"n": 2}, {"n": 3, "c": {"n": 4}}], "n": 0, "a": {"n": 1}}`)
	Matches(t, []int{0, 1, 2, 3, 4}, doc, "..n")
	Matches(t, []int{2, 3}, doc, "..[0:2].n")
	Matches(t, []int{4}, doc, "..c..n")
	Matches(t, []int{0}, doc, "[1:,'n']")
}

func TestBranchesThatLeadNowhere(t *testing.T) {
	doc := Decode(t, `{"items": [null, 1, {}, {"name": null}, {"name": "a"}, [], {"name": "b"}], "text": "s", "null": null}`)
	Matches(t, []string{"a", "b"}, doc, "items[*].name")
	Matches(t, []any{nil, "a", "b"}, doc, "items[*].name")
	Matches(t, []string{"s"}, doc, "text")
	Matches[string](t, nil, doc, "items[*].title")
	Fails[string](t, safe.ErrNotFound, doc, safe.MustParse("items[*].title"))
	Finds(t, "a", doc, safe.MustParse("items[*]"), "name")

	assert.Equal(t, "$.itmes", CollectError[string](t, safe.ErrNotFound, doc, "itmes[*].name").At)
	assert.Equal(t, "$.text[*]", CollectError[string](t, safe.ErrType, doc, "text[*].name").At)
	CollectError[string](t, safe.ErrNil, doc, "null[*]")
	CollectError[string](t, safe.ErrNil, doc, "null")
}

func TestMatchesThatAreNoT(t *testing.T) {
	doc := Decode(t, `{"a": [{"n": "x"}, {"n": 1}, {"n": 2.5}], "b": {"7": {"c": [[1, null]]}}}`)
	assert.Equal(t, []int{1}, slices.Collect(safe.All[int](doc, safe.MustParse("a[*].n"))))
	Fails[int](t, safe.ErrType, doc, safe.MustParse("a[*].n"))

	err := CollectError[int](t, safe.ErrRange, doc, "a[1:].n")
	assert.Equal(t, []string{"$.a[1:].n", "$.a[2].n"}, []string{err.Path, err.At})
	assert.Equal(t, "$.a[1].n", CollectError[string](t, safe.ErrType, doc, "..n").At)
	assert.Equal(t, "$.a[-1].n", CollectError[string](t, safe.ErrType, doc, "a[0,-1].n").At)
	assert.Equal(t, `$.b["7"].c[0][1]`, CollectError[[]int](t, safe.ErrType, doc, "*.7..c.0").At)
	assert.Equal(t, "$.Name", CollectError[int](t, safe.ErrType, struct{ Name string }{}, "*").At)
}

func TestMapsAreListedBySortedKey(t *testing.T) {
	type pair struct {
		A [1]int
		B any
	}
	var cells [2]int
	keys := []any{
		nil, false, true, math.NaN(), int64(math.MinInt64), int64(math.MinInt64 + 1), -1, 1, uint8(1), 1.0, 1.5, 2, 10,
		uint64(math.MaxUint64 - 1), uint64(math.MaxUint64), "", "B", Label("a"), "a", &cells[0], &cells[1], 1i, 2i,
		pair{[1]int{1}, 2}, pair{[1]int{1}, "a"}, pair{[1]int{2}, nil},
	}
	m := map[any]int{}
	for i, key := range keys {
		m[key] = i
	}
	for range 10 {
		Matches(t, Counting(len(keys)), m, "*")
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
			assert.Equal(t, Hit(2), Got(safe.SeqAt(seq, 2)))
		}
		assert.Equal(t, 6, reads)
	}
	for _, root := range []any{Decode(t, `[{"n": 1}, {"n": 2}]`), []any{map[string]int{"n": 1}, map[string]int{"n": 2}}} {
		assert.Equal(t, Hit(1.0), Got(safe.SeqAt(safe.All[float64](root, safe.MustParse("*.n")), 0)))
	}
}

func TestAllStopsAtAString(t *testing.T) {
	names := safe.All[string](Decode(t, `[{"n": "a"}, {"n": "b"}]`), safe.MustParse("*.n"))
	assert.Equal(t, Hit("a"), Got(safe.SeqAt(names, 0)))
}

// places returns the places of the matches, each checked to lead to its value.
func places(t *testing.T, root any, steps ...any) (all [][]any) {
	t.Helper()
	var values []any
	for where, v := range safe.Matches[any](root, steps...) {
		assert.Equal(t, Hit(v), Got(safe.Path[any](root, where)), "%#v", where)
		all, values = append(all, where), append(values, v)
	}
	assert.Equal(t, slices.Collect(safe.All[any](root, steps...)), values)
	return all
}

func TestMatches(t *testing.T) {
	game, e := Decode(t, Game), safe.MustParse
	assert.Equal(t, [][]any{{}}, places(t, 1))
	assert.Equal(t, [][]any{{"corp", "hand", 1, "cost"}}, places(t, game, "corp", []string{"hand"}, -1, []any{"cost"}))
	assert.Equal(t, [][]any{{"corp", "hand", 0, "cost"}, {"corp", "hand", 1, "cost"}}, places(t, game, e("..cost")))
	assert.Equal(t, [][]any{{"corp", "hand", 1}, {"corp", "hand", 1}, {"corp", "hand", 0}}, places(t, game, e("*.hand[-1,::-1]")))
	assert.Equal(t, [][]any{{int8(-1)}, {int8(3)}}, places(t, map[int8]int{3: 1, -1: 2}, e("*")))
	assert.Equal(t, [][]any{{-1, 2}}, places(t, map[int8]Squares{-1: 3}, e("-1.-1")))
	assert.Equal(t, [][]any{{uint64(1 << 63)}}, places(t, map[uint64]int{1 << 63: 1}, e("9223372036854775808")))
	assert.Equal(t, [][]any{{true}, {"1"}}, places(t, map[any]int{"1": 1, true: 2}, e("*")))
	assert.Empty(t, places(t, game, nil))

	// For a literal step, the hidden field has the name.
	type twice struct {
		ID    int `json:"-"`
		Shown int `json:"ID"`
	}
	assert.Equal(t, [][]any{{"Shown"}}, places(t, twice{1, 2}, e("ID")))

	for where := range safe.Matches[string](game, e("..*")) {
		assert.Equal(t, []any{"corp", "hand", 0, "title"}, where)
		break
	}
}

func TestErrorsInALargeObjectNameTheKey(t *testing.T) {
	object := map[string]any{}
	for i := range 40 {
		object["k"+strconv.Itoa(i)] = map[string]any{"n": 1.0}
	}
	object["k7"] = map[string]any{"n": "x"}
	assert.Equal(t, "$.k7.n", CollectError[int](t, safe.ErrType, object, "*.n").At)
}

type (
	// shadowed has a hidden field with the name of one that it promotes.
	shadowed struct {
		Promoted
		Name string `json:"-"`
	}
	Promoted struct{ Name string }

	// shadowedKey has one with the name of a key that it is lent.
	shadowedKey struct {
		Rest map[string]string `yaml:",inline"`
		Name string            `json:"-"`
	}
)

func TestMatchesGivesPlacesThatLeadBack(t *testing.T) {
	type pair struct{ Key, Value any }
	for _, c := range []struct {
		root any
		expr string
	}{
		{[]pair{{"a", "found"}}, "a"},
		{[]pair{{"7", "found"}}, "7"},
		{[]pair{{"1", "other"}, {"b", "found"}}, "[1].Value"},
		{shadowed{Promoted{"found"}, "secret"}, "Name"},
		{shadowedKey{map[string]string{"Name": "found"}, "secret"}, "Name"},
	} {
		places := 0
		for where, v := range safe.Matches[string](c.root, safe.MustParse(c.expr)) {
			places++
			assert.Equal(t, "found", v)
			Finds(t, v, c.root, where...)
		}
		assert.Equal(t, 1, places, "%T %s", c.root, c.expr)
	}
}

func TestMatchesGivesANullKeyAsNil(t *testing.T) {
	var places [][]any
	for where := range safe.Matches[int](map[any]int{nil: 1}, safe.MustParse("*")) {
		places = append(places, where)
	}
	assert.Equal(t, [][]any{{nil}}, places)
}
