// The race detector makes a sync.Pool drop items at random, and slices.Grow allocate twice.
//go:build !race

package read_test

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// keep stops the compiler from dropping the call that made its arguments.
//
//go:noinline
func keep[T any](T) {}

func TestTypedAccessorsDoNotAllocate(t *testing.T) {
	type link struct {
		text string
		next *link
	}
	long := strings.Repeat("é", 1<<19) // 1 MiB
	for outcome, in := range map[string]struct {
		s    []int
		m    map[int]int
		text string
		p    *int
		i    int
	}{
		"hit":          {Counting(1000), map[int]int{300: 1}, long, Ptr(1), 300},
		"from the end": {Counting(1000), map[int]int{-300: 1}, long, Ptr(1), -300},
		"miss":         {nil, map[int]int{1: 1}, long, nil, 1 << 21},
	} {
		s, m, text, p, i := in.s, in.m, in.text, in.p, in.i
		chain := &link{next: &link{}}
		l := &Vector{Elems: s}
		adapted := safe.ListOf(len(s), l.At)
		for name, read := range map[string]func(){
			"Get":               func() { keep(Got(safe.Get(s, i))) },
			"Get a byte":        func() { keep(Got(safe.Get([]byte(text), i))) },
			"GetOr":             func() { keep(safe.GetOr(s, i, 1)) },
			"GetOrElse":         func() { keep(safe.GetOrElse(s, i, func() int { return i })) },
			"GetRange":          func() { keep(Got(safe.GetRange(s, 1, i))) },
			"ByteRange":         func() { keep(Got(safe.ByteRange(text, 1, i))) },
			"At":                func() { keep(Got(safe.At(s, i))) },
			"AtOr":              func() { keep(safe.AtOr(s, i, 1)) },
			"AtOrElse":          func() { keep(safe.AtOrElse(s, i, func() int { return i })) },
			"First":             func() { keep(Got(safe.First(s))) },
			"FirstOr":           func() { keep(safe.FirstOr(s, 1)) },
			"Last":              func() { keep(Got(safe.Last(s))) },
			"LastOr":            func() { keep(safe.LastOr(s, 1)) },
			"Pop":               func() { _, rest, ok := safe.Pop(s); keep(Got(rest, ok)) },
			"Slice":             func() { keep(safe.Slice(s, 1, i)) },
			"Position":          func() { keep(Got(safe.Position(len(s), i))) },
			"MapGet":            func() { keep(Got(safe.MapGet(m, i))) },
			"MapGetOr":          func() { keep(safe.MapGetOr(m, i, 1)) },
			"MapGetOrElse":      func() { keep(safe.MapGetOrElse(m, i, func() int { return i })) },
			"LookupOr":          func() { keep(safe.LookupOr(func(k int) (int, bool) { return safe.MapGet(m, k) }, i, 1)) },
			"ListGet":           func() { keep(Got(safe.ListGet(l, i))) },
			"ListGetOr":         func() { keep(safe.ListGetOr(l, i, 1)) },
			"ListAt":            func() { keep(Got(safe.ListAt(l, i))) },
			"ListAtOr":          func() { keep(safe.ListAtOr(adapted, i, 1)) },
			"RuneAt":            func() { keep(Got(safe.RuneAt(text, i))) },
			"RuneAtOr":          func() { keep(safe.RuneAtOr(text, i, '?')) },
			"Substring":         func() { keep(safe.Substring(text, 1, i)) },
			"OrZero":            func() { keep(*safe.OrZero(p)) },
			"OrZero in a chain": func() { keep(safe.OrZero(safe.OrZero(safe.OrZero(chain).next).next).text) },
			"Deref":             func() { keep(Got(safe.Deref(p))) },
			"DerefOr":           func() { keep(safe.DerefOr(p, 1)) },
		} {
			assert.Zero(t, testing.AllocsPerRun(5, read), "%s, %s", name, outcome)
		}
	}
}

func TestPathsDoNotAllocate(t *testing.T) {
	type Extra struct{ C string }
	type pod struct {
		Labels map[string]string
		Args   []string
		Kids   []*pod
		*Extra
	}
	items := make([]any, 1000)
	items[300] = map[string]any{"title": "t", "cost": 300.0, "exact": json.Number("300")}
	var doc any = map[string]any{
		"corp":   map[string]any{"hand": items},
		"labels": map[string]string{"title": "t"},
		"names":  slices.Repeat([]string{"t"}, 1000),
		"tables": slices.Repeat([]map[string]any{{"title": "t"}}, 1000),
		"yaml":   map[any]any{"title": map[any]any{int64(300): "t"}},
		"shared": SyncMap("title", "t"),
	}
	parsed, err := safe.ParseJSON(`{"hand": [` + strings.Repeat(`{"title": "t", "cost": 300, "\u00e9": 0},`, 999) + `{}]}`)
	require.NoError(t, err)
	lax := safe.Lax(doc)
	kid := &pod{Labels: map[string]string{"title": "t"}, Args: []string{"t"}}
	root := &pod{Kids: slices.Repeat([]*pod{kid}, 1000)}

	for _, in := range []struct {
		key   string
		index int
		hit   bool
	}{{"title", 300, true}, {"rules", 3000, false}} {
		// The compiler cannot foresee these, so a step that escaped would be allocated.
		key, i, n := in.key, in.index, strconv.Itoa(in.index)
		dotted, pointer := "corp.hand["+n+"]."+key, "/corp/hand/"+n+"/"+key
		quoted, fields := `$.tables[`+n+`]['`+key+`']`, "Kids."+n+".Labels."+key
		expr, fieldExpr, wild := safe.MustParse(dotted), safe.MustParse(fields), safe.MustParse("corp.hand[*]."+key)
		tokens := []string{"corp", "hand", n, key}
		for name, read := range map[string]func() bool{
			"Path":              func() bool { return Got(safe.Path[string](doc, "corp", "hand", i, key)).OK },
			"PathOr":            func() bool { return safe.PathOr(doc, "", "corp", "hand", i, key) != "" },
			"PathOrElse":        func() bool { return safe.PathOrElse(doc, func() int { return 0 }, "corp", "hand", i, "cost") != 0 },
			"Has":               func() bool { return safe.Has(root, "Kids", i, "Labels", key) },
			"Present":           func() bool { return safe.Present(root, "Kids", i, "Labels", key) },
			"Present, decoded":  func() bool { return safe.Present(doc, "corp", "hand", i, key) },
			"Optional":          func() bool { v, _ := safe.Optional(doc, "", "labels", key); return v != "" },
			"float64 as int":    func() bool { return Got(safe.Path[int](doc, "corp", "hand", i, "cost")).OK },
			"float64 as uint16": func() bool { return Got(safe.Path[uint16](doc, "corp", "hand", int64(i), "cost")).OK },
			"json.Number":       func() bool { return Got(safe.Path[int](doc, "corp", "hand", i, "exact")).OK },
			"named string":      func() bool { return Got(safe.Path[Label](doc, "corp", "hand", i, Label(key))).OK },
			"tokens":            func() bool { return Got(safe.Path[string](doc, tokens)).OK },
			"Expr":              func() bool { return Got(safe.Path[string](doc, expr)).OK },
			"Expr with *":       func() bool { return Got(safe.Path[string](doc, wild)).OK },
			"Query":             func() bool { return Got(safe.Query[string](doc, dotted)).OK },
			"Query pointer":     func() bool { return Got(safe.Query[string](doc, pointer)).OK },
			"Query quoted":      func() bool { return Got(safe.Query[string](doc, quoted)).OK },
			"map[string]string": func() bool { return Got(safe.Path[string](doc, "labels", key)).OK },
			"[]string":          func() bool { return Got(safe.Path[string](doc, "names", i)).OK },
			"[]map[string]any":  func() bool { return Got(safe.Path[string](doc, "tables", i, key)).OK },
			"map[any]any":       func() bool { return Got(safe.Path[string](doc, "yaml", key, i)).OK },
			"sync.Map":          func() bool { return Got(safe.Path[string](doc, "shared", key)).OK },
			"Into":              func() bool { v := ""; return safe.Into(&v, doc, "corp", "hand", i, key) == nil && v != "" },
			"Lax":               func() bool { return Got(safe.Path[string](lax, "corp", "hand", i, key)).OK },
			"JSON":              func() bool { return Got(safe.Path[string](parsed, "hand", i, key)).OK },
			"Len":               func() bool { return Got(safe.Len(doc, "corp", "hand", i)).OK },
			"JSON Len":          func() bool { return Got(safe.Len(parsed, "hand", i)).OK },
			"JSON number":       func() bool { return Got(safe.Path[int](parsed, "hand", i, "cost")).OK },
			"JSON Query":        func() bool { return Got(safe.Query[string](parsed, dotted[len("corp."):])).OK },
			"JSON Optional":     func() bool { v, _ := safe.Optional(parsed, "", "hand", i, key); return v != "" },
			"struct":            func() bool { return Got(safe.Path[string](root, "Kids", i, "Args", 0)).OK },
			"struct Expr":       func() bool { return Got(safe.Path[string](root, fieldExpr)).OK },
			"struct Query":      func() bool { return Got(safe.Query[string](root, fields)).OK },
		} {
			assert.Equal(t, in.hit, read(), name)
			assert.Zero(t, testing.AllocsPerRun(100, func() { read() }), "%s, hit: %t", name, in.hit)
		}
	}

	for name, read := range map[string]func() bool{
		"wrong type":    func() bool { return Got(safe.Path[int](doc, "corp", "hand", 300, "title")).OK },
		"out of range":  func() bool { return Got(safe.Path[int8](doc, "corp", "hand", 300, "cost")).OK },
		"no such field": func() bool { return Got(safe.Path[string](root, "Nmae")).OK },
		"nil embedded":  func() bool { return Got(safe.Path[string](root, "C")).OK },
		"malformed":     func() bool { return Got(safe.Query[string](doc, "corp[")).OK },
	} {
		assert.False(t, read(), name)
		assert.Zero(t, testing.AllocsPerRun(100, func() { read() }), name)
	}
}

func TestPlainBytesAllocateWhatARawMessageDoes(t *testing.T) {
	for _, padding := range []int{0, 10_000} {
		text := `{"a": [{"b": 1}]}` + strings.Repeat(" ", padding)
		for _, path := range []string{"a[0].b", "..b"} {
			e := safe.MustParse(path)
			allocs := func(root any) float64 {
				assert.Equal(t, 1, safe.PathOr(root, 0, e))
				return testing.AllocsPerRun(20, func() { keep(Got(safe.Path[int](root, e))) })
			}
			assert.Equal(t, allocs(json.RawMessage(text)), allocs([]byte(text)), path)
		}
	}
}

func TestAllAllocatesTheSameForAnyLength(t *testing.T) {
	e := safe.MustParse("items[*].name")
	for _, item := range []any{map[string]any{"name": "n"}, &struct {
		Name string `json:"name"`
	}{"n"}} {
		allocs := func(n int) float64 {
			var doc any = map[string]any{"items": slices.Repeat([]any{item}, n)}
			count := 0
			allocs := testing.AllocsPerRun(5, func() {
				count = 0
				for range safe.All[string](doc, e) {
					count++
				}
			})
			assert.Equal(t, n, count)
			return allocs
		}
		assert.Equal(t, allocs(10), allocs(1000), "%T", item)
	}
}

func TestConvertingAListDoesNotAllocateForEachElement(t *testing.T) {
	allocs := func(n int) float64 {
		var list any = slices.Repeat([]any{1.0}, n)
		assert.Len(t, safe.PathOr[[]int](list, nil), n)
		return testing.AllocsPerRun(5, func() { keep(Got(safe.Path[[]int](list))) })
	}
	assert.Equal(t, allocs(10), allocs(1000))
}

func TestALongPathIsCopiedOnlyOnce(t *testing.T) {
	const n, bytesPerStep = 100_000, 128
	tokens, steps := slices.Repeat([]string{"a"}, n), slices.Repeat([]any{Label("a")}, n)
	object, shared := map[string]any{}, SyncMap("b", 1)
	for name, read := range map[string]func() bool{
		"tokens":         func() bool { return safe.Has(shared, tokens) },
		"a group":        func() bool { return safe.Has(object, steps) },
		"steps":          func() bool { return safe.Has(object, steps...) },
		"after a branch": func() bool { return safe.Has([]any{object}, safe.MustParse("*"), tokens) },
	} {
		assert.Less(t, Allocated(func() { assert.False(t, read()) }), uint64(n*bytesPerStep), name)
	}
	assert.Less(t, Allocated(func() { assert.False(t, safe.Has(object, tokens)) }), uint64(n), "a fast path copies none")
}
