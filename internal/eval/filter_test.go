package eval_test

import (
	"encoding/json"
	"math"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// passes returns the indexes of the values that pass a filter.
func passes(t *testing.T, filter string, values ...any) (indexes []int) {
	t.Helper()
	e := safe.MustParse("[?" + filter + "]")
	for where := range safe.Matches[any](values, e) {
		indexes = append(indexes, where[0].(int))
	}
	assert.Len(t, slices.Collect(safe.All[any](values, e)), len(indexes), "by the fast path: %s", filter)
	return indexes
}

func TestNumbersCompareExactly(t *testing.T) {
	const n = 9007199254740993
	big := []any{int64(n - 1), int64(n), uint64(n), float64(n), json.Number("9007199254740993.0"), json.RawMessage("9007199254740993"), "9007199254740993"}
	assert.Equal(t, []int{1, 2, 4, 5}, passes(t, "@ == 9007199254740993", big...))
	assert.Equal(t, []int{0, 3}, passes(t, "9007199254740993 > @", big...))
	assert.Equal(t, []int{0, 1, 2, 3}, passes(t, "@ == 0.1", 0.1, float32(0.1), Ptr(0.1), json.Number("1e-1"), json.Number("x"), math.NaN()))
	assert.Equal(t, []int{0, 2, 4}, passes(t, "@ < -1.5", -2, -1, math.Inf(-1), uint8(1), json.Number("-1e400"), math.NaN(), json.Number("0.0")))
	assert.Equal(t, []int{1, 2}, passes(t, "@ >= 18446744073709551617", uint64(math.MaxUint64), json.Number("18446744073709551617"), 1e20, json.Number("18446744073709551616")))
	assert.Equal(t, []int{0}, passes(t, "@ < 1e400", math.MaxFloat64, math.Inf(1)))
	assert.Equal(t, []int{0, 1}, passes(t, "@ <= $[0]", 2.5, 2, 3, 1e300, math.NaN()))
	assert.Equal(t, []int{0, 2}, passes(t, "@ < 0", -0.5, 0.5, -1e300))
}

func TestFiltersOnGoValues(t *testing.T) {
	type Inner struct{ N int }
	type account struct {
		Name     string `json:"name"`
		Boss     *account
		Password string `json:"-"`
		*Inner
	}
	ann := &account{Name: "ann", Password: "p"}
	bo := account{Name: "bo", Boss: ann, Inner: &Inner{1}}
	assert.Equal(t, []int{0}, passes(t, "@.Boss == null", ann, bo))
	assert.Equal(t, []int{1}, passes(t, "@.Boss.name == 'ann' && @.Boss == $[0]", ann, bo))
	assert.Empty(t, passes(t, "@.Password || @.Password == 'p' || @..[?@ == 'p']", ann, bo))
	assert.Equal(t, []int{0}, passes(t, "length(@) == 2", ann, bo))
	assert.Equal(t, []int{0, 1, 2, 3}, passes(t, "@ == $[0]", ann, map[string]any{"name": Label("ann"), "Boss": nil},
		json.RawMessage(`{"Boss": null, "name": "ann"}`), []struct{ Key, Value any }{{"name", "ann"}, {"Boss", nil}},
		map[string]any{"name": "ann", "Password": "p"}, bo))
	assert.Equal(t, []int{0, 1}, passes(t, "@ == $[0]", map[int]bool{1: true, 2: false}, map[any]any{2.0: false, uint8(1): true}, map[int]bool{1: true, 3: false}))
	assert.Equal(t, []int{0, 1}, passes(t, "@ == $[0]", &Vector{Elems: []int{0, 1, 4}}, []any{0, 1.0, 4}, []int{0, 1, 5}))

	now := time.Now()
	assert.Equal(t, []int{0, 1}, passes(t, "@ <= $[0]", now, now.Add(-1).UTC(), now.Add(1), struct{}{}))
	assert.Equal(t, []int{0, 2}, passes(t, "@ == $[0]", netip.IPv6Loopback(), netip.IPv6Unspecified(), netip.IPv6Loopback(), func() {}))

	inline := struct {
		Rest map[string]int `yaml:",inline"`
	}{map[string]int{"a": 1, "b": 2}}
	assert.Equal(t, []int{0}, passes(t, "length(@) == 2 && count(@[?@]) == 2", inline))
}

func TestRootOfAFilter(t *testing.T) {
	const text = `{"want": 2, "items": [{"id": 1, "want": 5, "sub": [5, 6]}, {"id": 2, "want": 6, "sub": [5, 6]}]}`
	wanted, sub := safe.MustParse("items[?@.id == $.want]"), safe.MustParse("sub[?@ == $.want]")
	for _, doc := range []any{Decode(t, text), ParseJSON(t, text)} {
		Finds(t, 2, doc, wanted, "id")
		Finds(t, 6, []any{doc}, 0, wanted, sub)
		all, err := safe.Collect[int](doc, safe.MustParse("items[?@.id <= $.want]"), sub)
		assert.NoError(t, err)
		assert.Equal(t, []int{5, 6}, all)
		assert.Equal(t, "$.items[1].id", Fails[string](t, safe.ErrType, doc, wanted, "id").At)
		assert.Equal(t, "safe: $.items[?@.id == 3]: no match", Fails[any](t, safe.ErrNotFound, doc, safe.MustParse("items[?@.id\n== 3 ]")).Message)
	}
}

func TestPatterns(t *testing.T) {
	matches := func(pattern, text string) bool {
		return safe.Has([]any{[]string{text, pattern}}, safe.MustParse("[?match(@[0], @[1])]"))
	}
	for pattern, text := range map[string]string{
		"": "", "a|b": "b", `(a{2,3}){2}`: "aaaaa", "a{01,}": "aa", `[-a-c\]-]+`: "-]b", `[^\p{Lu}]\P{Nd}`: "éa", `\n\.[&~]`: "\n.~", "^a$": "a", ".": "\u2028",
	} {
		assert.True(t, matches(pattern, text), pattern)
	}
	for pattern, text := range map[string]string{
		"a|b": "ab", ".": "\r", `\d`: "1", "(?i)a": "a", "a*?": "a", "a{,2}": "a", "a{2,1}": "a", "[b-a]": "a", "[]": "", "[[:alpha:]]": "a",
		`\p{Greek}`: "α", `\p{L`: "a", "(a": "a", "a)": "a", `a\`: "a", "[a": "a", "\xff": "\xff",
	} {
		assert.False(t, matches(pattern, text), pattern)
	}
	assert.ErrorContains(t, ErrorOf[any]([]string{"1"}, safe.MustParse(`[?match(@, '\\d')]`)), "no I-Regexp")

	var own []string // Each is its own pattern, and there are more than are kept.
	for i := range 100 {
		own = append(own, strconv.Itoa(i))
	}
	Matches(t, own, own, "[?match(@, @)]")
	CollectError[any](t, safe.ErrLimit, []string{"(a{1000}){1000}"}, "[?search(@, @)]")
}

func TestFiltersCountAsWork(t *testing.T) {
	ScaleBudget(t)
	cycle := []any{nil, 1}
	cycle[0] = cycle
	CollectError[any](t, safe.ErrLimit, cycle, "[?@ == $]")
	CollectError[any](t, safe.ErrLimit, cycle, "[?@..x]")
	CollectError[any](t, safe.ErrLimit, Nest(300), "..[?count(@..[?count(@..[?count(@..*) > 0]) > 0]) < 0]")

	var shared any = 1
	for range 60 {
		shared = []any{shared, shared}
	}
	CollectError[any](t, safe.ErrLimit, shared, "[?@ == $[1]]")
	CollectError[any](t, safe.ErrLimit, []string{strings.Repeat("a", 1<<20)}, "[?search(@, '(a?){900}b')]")

	// A query from the root is run once, not for each element.
	list := Counting(20_000)
	Matches(t, []int{19_999}, list, "[?@ >= 19999 && count($[*]) == 20000]")
}

func TestFilterReportsBadJSONAmongDecodedValues(t *testing.T) {
	CollectError[any](t, safe.ErrSyntax, []any{1.0, json.RawMessage(`{`)}, "[?@ == 1]")
}

func TestStructEqualsTheObjectThatItEncodesTo(t *testing.T) {
	type point struct {
		X int `json:"x"`
	}
	list := []any{point{1}, map[string]any{"x": 1.0}, map[string]any{"x": 2.0}}
	Matches(t, list[:2], list, "[?@ == $[1]]")
	Matches(t, list[:2], list, "[?@ == $[0]]")
}
