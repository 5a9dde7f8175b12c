// Package calls lists the calls that .ci/timing compares. It is compiled once with each
// version of the library. This file uses only what the first release has.
package calls

import (
	"encoding/json"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/safe/safe"
)

// All holds each call by name. Each reports whether it got the right answer.
var All = map[string]func() bool{}

const text = `{"id": "g1", "wait": "1s", "none": null, "labels": {"a": "x", "b": "y"}, "corp": {"credits": 5, "port": "80", "hand": [
	{"cost": 5, "title": "Hedge Fund"}, {"cost": 3, "title": "Ice Wall"}]}}`

type (
	game   struct{ Corp, Runner *player }
	player struct {
		Hand   []*card
		Labels map[string]string
	}
	card struct {
		Cost  int
		Title string `json:"title"`
	}
	named  map[string]any
	vector struct{ cards []*card }
	store  struct{ m map[string]any }
)

func (v *vector) Len() int                { return len(v.cards) }
func (v *vector) At(i int) *card          { return v.cards[i] }
func (s *store) Get(k string) (any, bool) { v, ok := s.m[k]; return v, ok }

func decode(text string) (v any) {
	if err := json.Unmarshal([]byte(text), &v); err != nil {
		panic(err)
	}
	return v
}

// deck returns a hundred cards as text and as structs.
func deck() (string, []*card) {
	var texts []string
	var cards []*card
	for i := range 100 {
		texts, cards = append(texts, fmt.Sprintf(`{"cost": %d, "title": "t"}`, i)), append(cards, &card{i, "t"})
	}
	return "[" + strings.Join(texts, ",") + "]", cards
}

func finds[T any](root any, steps ...any) func() bool {
	return func() bool { _, ok := safe.Path[T](root, steps...); return ok }
}

func misses[T any](root any, steps ...any) func() bool {
	return func() bool { _, ok := safe.Path[T](root, steps...); return !ok }
}

func fails[T any](root any, steps ...any) func() bool {
	return func() bool { _, err := safe.Require[T](root, steps...); return err != nil }
}

func queries(root any, expr string) func() bool {
	return func() bool { _, ok := safe.Query[string](root, expr); return ok }
}

func collects[T any](n int, root any, expr string) func() bool {
	e := safe.MustParse(expr)
	return func() bool { all, _ := safe.Collect[T](root, e); return len(all) == n }
}

func init() {
	doc, hand := decode(text), []*card{{5, "Hedge Fund"}, {3, "Ice Wall"}}
	typed := &game{Corp: &player{hand, map[string]string{"a": "x"}}}
	list, cards := deck()
	shared := new(sync.Map)
	shared.Store("a", "x")

	All["decoded: hit"] = finds[string](doc, "corp", "hand", 1, "title")
	All["decoded: int"] = finds[int](doc, "corp", "hand", 1, "cost")
	All["decoded: uint16"] = finds[uint16](doc, "corp", "hand", 1, "cost")
	All["decoded: no key"] = misses[string](doc, "corp", "hand", 1, "rules")
	All["decoded: null"] = misses[string](doc, "none", "a")
	All["decoded: wrong type"] = misses[int](doc, "id")
	All["decoded: Expr"] = finds[string](doc, safe.MustParse("corp.hand[1].title"))
	All["decoded: Query"] = queries(doc, "corp.hand[1].title")
	All["decoded: tokens"] = finds[string](doc, []string{"corp", "hand", "1", "title"})
	All["decoded: Has"] = func() bool { return safe.Has(doc, "corp", "hand", 1) }
	All["decoded: Optional"] = func() bool { n, _ := safe.Optional(doc, 1, "corp", "debt"); return n == 1 }
	All["decoded: wildcard"] = collects[string](100, decode(list), "[*].title")
	All["decoded: descent"] = collects[string](100, decode(list), "..title")
	All["maps: YAML"] = finds[string](map[any]any{"a": map[any]any{"b": []any{"x"}}}, "a", "b", 0)
	All["maps: named"] = finds[string](named{"a": named{"b": "x"}}, "a", "b")
	All["maps: typed"] = finds[string](map[string]*card{"a": hand[0]}, "a", "Title")
	All["maps: integer keys"] = finds[string](map[int]*card{7: hand[0]}, 7, "Title")
	All["structs: hit"] = finds[string](typed, "Corp", "Hand", 1, "Title")
	All["structs: Expr"] = finds[string](typed, safe.MustParse("Corp.Hand[1].title"))
	All["structs: Query"] = queries(typed, "Corp.Hand[1].title")
	All["structs: nil pointer"] = misses[string](typed, "Runner", "Hand", 1, "Title")
	All["structs: then a map"] = finds[string](typed, "Corp", "Labels", "a")
	All["structs: wildcard"] = collects[string](100, cards, "[*].title")
	All["structs: descent"] = collects[string](100, cards, "..title")
	All["methods: list"] = finds[string](&vector{hand}, 1, "Title")
	All["methods: map"] = finds[string](&store{map[string]any{"a": "x"}}, "a")
	All["methods: sync.Map"] = finds[string](shared, "a")
	All["convert: duration"] = finds[time.Duration](doc, "wait")
	All["convert: time"] = finds[time.Time]([]any{"2024-06-01T10:30:00Z"}, 0)
	All["convert: list"] = finds[[]string]([]any{"a", "b", "c", "d"})
	All["convert: map"] = finds[map[string]string](doc, "labels")
	All["error: no key"] = fails[string](doc, "corp", "hand", 1, "rules")
	All["error: wrong type"] = fails[int](doc, "corp", "hand", 1, "title")
	All["Parse"] = func() bool { _, err := safe.Parse("corp.hand[1].title"); return err == nil }
}
