package eval_test

import (
	"encoding"
	"encoding/json"
	"errors"
	"log/slog"
	"maps"
	"math/rand/v2"
	"net/netip"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/safe/safe"
	"github.com/safe/safe/internal/limit"
	. "github.com/safe/safe/internal/safetest"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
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

// holders put elements into every kind of container.
var holders = map[string]func([]any) any{
	"list":  func(items []any) any { return items },
	"typed": func(items []any) any { return typedList(items).Interface() },
	"object": func(items []any) any {
		m := map[string]any{}
		for i, item := range items {
			m[strconv.Itoa(i)] = item
		}
		return m
	},
	"typed map": func(items []any) any {
		m := reflect.MakeMap(reflect.MapOf(reflect.TypeFor[int](), reflect.TypeOf(items[0])))
		for i, item := range items {
			m.SetMapIndex(reflect.ValueOf(i), reflect.ValueOf(item))
		}
		return m.Interface()
	},
	"sync.Map": func(items []any) any {
		m := new(sync.Map)
		for i, item := range items {
			m.Store(i, item)
		}
		return m
	},
	"methods": func(items []any) any { return safe.ListOf(len(items), func(i int) any { return items[i] }) },
	"pairs": func(items []any) any {
		pairs := make([]struct{ Key, Value any }, len(items))
		for i, item := range items {
			pairs[i].Key, pairs[i].Value = i, item
		}
		return pairs
	},
	"RawMessage": func(items []any) any { text, _ := json.Marshal(items); return json.RawMessage(text) },
	"JSON":       func(items []any) any { text, _ := json.Marshal(items); doc, _ := safe.ParseJSON(text); return doc },
}

func typedList(items []any) reflect.Value {
	list := reflect.MakeSlice(reflect.SliceOf(reflect.TypeOf(items[0])), len(items), len(items))
	for i, item := range items {
		list.Index(i).Set(reflect.ValueOf(item))
	}
	return list
}

type member struct {
	A any    `json:"a"`
	B any    `json:"b"`
	S string `json:"s"`
}

// elements make the elements of a pass, small and large. None passes any of terms.
var elements = []func(i int) any{
	func(i int) any { return i % 10 },
	func(i int) any { return "shared@example.com" },
	func(i int) any { return strings.Repeat("ab", 1+i%200) },
	func(i int) any { return slog.Level(i % 10) },
	func(i int) any { return time.Unix(int64(i), 0).UTC() },
	func(i int) any { return netip.AddrFrom4([4]byte{10, 0, byte(i >> 8), byte(i)}) },
	func(i int) any { return map[string]any{"a": 1.5, "b": 2.5, "s": "a\n" + strconv.Itoa(i)} },
	func(i int) any {
		return &member{append(Counting(30), 1), append(Counting(30), 2), strings.Repeat("é", 50)}
	},
	func(i int) any { return member{map[string]int{"x": i, "y": 1}, map[string]int{"x": i, "y": 2}, "s"} },
	func(i int) any {
		wide := map[string]any{"a": 1.0}
		for j := range 40 {
			wide["member"+strconv.Itoa(j)] = true
		}
		return wide
	},
}

var terms = []string{"@ == -1", "@ <= -1.25e3", "@ == 'text'", "@.a == -1", "@.none", "@.a[0] < -1", "length(@) < 0", "length(@.s) < 0",
	"count(@.*) < 0", "@.a == @.b && @.none", "@ < '1900-01-01' && @.none", "@.a == $.none && @.none", "@[?@ == -1]"}

func TestOnePassIsNeverRefused(t *testing.T) {
	TightBudget(t)
	limit.Default.Fixed = 1 << 17 // It pays for one element, as the usual one does for far larger.
	r := rand.New(rand.NewPCG(1, 2))
	for _, name := range slices.Sorted(maps.Keys(holders)) {
		for kind, element := range elements {
			items := make([]any, Scaled(400))
			for i := range items {
				items[i] = element(i)
			}
			var filter []string
			for term, n := terms[r.IntN(len(terms))], 0; n < 196; n += 1 + strings.Count(filter[len(filter)-1], "&&") + strings.Count(filter[len(filter)-1], "?") {
				if filter = append(filter, term); r.IntN(50) == 0 {
					term = terms[r.IntN(len(terms))]
				}
			}
			filter = append(filter, []string{"match(@, 'z[a-z]{1,990}')", "match(@.s, 'z[a-z]{1,990}')"}[r.IntN(2)])
			text := []string{"", "", ".."}[r.IntN(3)] + "[?" + strings.Join(filter, " || ") + "]"
			_, err := safe.Collect[any](holders[name](items), safe.MustParse(text))
			assert.NoError(t, errors.Unwrap(err), "element %d in %s: %.80s", kind, name, text)
		}
	}
}

// Each of these terms does the most that one may on its element, so that 200 use all of the allowance.
func TestTheDearestTermsAreNotRefused(t *testing.T) {
	TightBudget(t)
	type inline struct {
		A    int
		Rest map[string]int `yaml:",inline"`
	}
	for _, c := range []struct {
		holder, start, term string
		element             func(i int) any
	}{
		{"list", "..", "count(@.*) < count(@.*)", func(i int) any { return []any{[]any{[]any{i}}} }},
		{"JSON", "..", "count(@.*) < count(@.*)", func(i int) any { return []any{[]any{[]any{0}}} }},
		{"list", "", "count(@..*) < count(@..*)", func(i int) any { return map[string]any{"a": []any{i}} }},
		{"list", "", "@['x','y']", func(int) any { return []any{} }},
		{"list", "", "@ != @", func(i int) any { return map[int]int{i: i} }},
		{"list", "", "@.a != @.a", func(int) any { return map[netip.Addr]int{} }},
		{"list", "", "@.a != @.a", func(i int) any { return []struct{ Key, Value any }{{"a", i}, {"b", i}, {"c", i}} }},
		{"list", "", "@ < @", func(i int) any { return Ptr(Ptr(Ptr(Ptr(i)))) }},
		{"typed map", "", "@ != @", func(i int) any { return inline{i, map[string]int{"b": i}} }},
	} {
		items := make([]any, Scaled(500))
		for i := range items {
			items[i] = c.element(i)
		}
		text := c.start + "[?" + strings.Repeat(c.term+" || ", 199) + c.term + "]"
		_, err := safe.Collect[any](holders[c.holder](items), safe.MustParse(text))
		assert.NoError(t, errors.Unwrap(err), "%s%s on %T", c.start, c.term, items[0])
	}
}

func TestALongFilterBuysNoMatches(t *testing.T) {
	TightBudget(t)
	root, long := records(300), strings.Repeat("@.x || ", 199)+"@"
	short := Allocated(func() { CollectError[any](t, safe.ErrLimit, root, "["+strings.Repeat("*,", 999)+"*]..*") })
	assert.Less(t, Allocated(func() { CollectError[any](t, safe.ErrLimit, root, "["+strings.Repeat("*,", 999)+"?"+long+"]..*") }), 2*short+1<<20)
}

func TestPartsOfARawMessageShareOneCopy(t *testing.T) {
	text := json.RawMessage(strings.Repeat(`{"a":`, 1000) + `"` + strings.Repeat("x", 100_000) + `"` + strings.Repeat("}", 1000))
	var parts []*safe.JSON
	assert.Less(t, Allocated(func() { parts, _ = safe.Collect[*safe.JSON](text, safe.MustParse("..a")) }), uint64(20*len(text)))
	clear(text)
	require.Len(t, parts, 1000)
	assert.Len(t, safe.PathOr(parts[998], "", "a"), 100_000)
}

// The first elements are much work and the last earn nothing, so what the list itself earns must last.
func TestALopsidedPassIsNotRefused(t *testing.T) {
	TightBudget(t)
	var list []any
	for i := range 20_000 {
		if list = append(list, 1); i < 1500 {
			list[i] = Counting(60)
		}
	}
	for _, text := range []string{"..*", "[?@[?@ < 0] || " + strings.Repeat("@ == -1 || ", 30) + "@ == -2]"} {
		_, err := safe.Collect[any](list, safe.MustParse(text))
		assert.NoError(t, err)
	}
}

func TestCopiesOfATextAreNoNewData(t *testing.T) {
	TightBudget(t)
	text := json.RawMessage(`[["` + strings.Repeat("a", 20_000) + `"]]`)
	CollectError[any](t, safe.ErrLimit, text, "[0,0,0,0][?!search(@, 'b{900}')]")
}

// whole checks that a read gives want or ErrLimit, wherever its budget runs out.
func whole[T any](t *testing.T, want []T, root any, steps ...any) {
	t.Helper()
	defer func(usual limit.Budget) { limit.Default = usual }(limit.Default)
	for units := int64(0); ; units++ {
		limit.Default = limit.Budget{Fixed: units}
		got, err := safe.Collect[T](root, steps...)
		if !errors.Is(err, safe.ErrLimit) {
			require.NoError(t, err, "%v with %d units", steps, units)
			assert.Equal(t, want, got, "%v with %d units", steps, units)
			assert.Positive(t, units, "%v is not counted", steps)
			return
		}
		require.Less(t, units, int64(20_000), "%v never ends", steps)
	}
}

func TestRunningOutOfWorkIsNeverAnotherResult(t *testing.T) {
	type pair struct{ Key, Value any }
	type open struct {
		Rest map[string]int `yaml:",inline"`
	}
	type named struct {
		encoding.TextMarshaler
		Other int
	}
	each, long, key := safe.MustParse("*"), strings.Repeat("x", 200), Ptr(1)
	address := netip.MustParseAddr("::1")

	whole(t, []int{1}, json.RawMessage(`[{"a": 1, "b": 2}]`), safe.MustParse("*.a"))
	whole(t, []int{1}, []any{[]pair{{"a", 1}, {"b", 2}}}, safe.MustParse("*.a"))
	whole(t, []int{1}, []any{map[*int]int{key: 1}}, each, key)
	whole(t, []int{1}, []any{Ptr(Ptr(Ptr(Ptr(1))))}, each)
	whole(t, []int{1}, open{map[string]int{"a": 1}}, safe.MustParse("[?@ == 1]"))
	whole(t, []int{1}, json.RawMessage(`[{"a": "\n", "n": 1}]`), safe.MustParse(`[?@.a == "\n"].n`))
	whole(t, []string{long}, []string{long}, safe.MustParse("[?@ == $[0] && @ <= $[0]]"))
	whole(t, []string{"aa"}, []any{"aa", 1.0}, safe.MustParse("[?match(@, $[0])]"))
	whole(t, []any{[]any{1.0}}, []any{[]any{1.0}}, safe.MustParse("[?@[0] == 1 && @ == @]"))

	whole(t, []int{12}, safe.Lax([]any{[]byte("12")}), each)
	whole(t, []int{12}, safe.Lax([]any{"12"}), each)
	whole(t, [][]int{{1}}, safe.Lax([]any{"[1]"}), each)
	whole(t, []int{1}, safe.Lax([]any{`{"a": 1}`}), safe.MustParse("*.a"))
	whole(t, []int{1}, safe.Lax([]any{`{"a": 1}`}), safe.MustParse("*.*"))
	whole(t, []int{1}, safe.Lax([]any{map[string]any{"A": 1}}), safe.MustParse("*.a"))
	whole(t, []int{1}, safe.Lax([]any{map[string]int{"A": 1}}), safe.MustParse("*.a"))
	whole(t, []string{"::1"}, safe.Lax([]any{address}), each)
	whole(t, []string{"::1"}, safe.Lax([]any{named{named{address, 1}, 2}}), each)
}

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
