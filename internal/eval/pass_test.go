package eval_test

import (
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

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	"github.com/safe/safe/internal/limit"
	. "github.com/safe/safe/internal/safetest"
)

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
