package peers

import (
	"encoding/json"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/Jeffail/gabs/v2"
	"github.com/go-openapi/jsonpointer"
	"github.com/mitchellh/pointerstructure"
	"github.com/ohler55/ojg/jp"
	"github.com/samber/lo"
	"github.com/stretchr/objx"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/theory/jsonpath"

	"github.com/safe/safe"
)

// A contender is one way to do a piece of work. All that can be prepared, such
// as a parsed path, is prepared outside read.
type contender struct {
	name string
	read func() int
}

// A contest is a piece of work, with the answer that every contender must give.
// The answer for a string is its length, and for a miss 0.
type contest struct {
	name       string
	want       int
	contenders []contender
}

func contests(t testing.TB) iter.Seq[contest] {
	return func(yield func(contest) bool) {
		// One group at a time, so that none pays for the garbage collection of another's data.
		for _, group := range []func(testing.TB) []contest{onOneDocument, inOrdinaryGo, onShapes, onText, onLargeJSON, searches, edits, generalEdits, textEdits, updates, merges} {
			for _, work := range group(t) {
				if !yield(work) {
					return
				}
			}
		}
	}
}

func onOneDocument(t testing.TB) []contest {
	doc := decoded(t, json.Unmarshal, gameJSON)
	return []contest{
		{"JSONHit", len("Ice Wall"), onJSON(t, doc, "title")},
		{"JSONMiss", 0, onJSON(t, doc, "rules")},
		{"JSONInt", 3, onJSONNumber(doc)},
		{"Text", len("Ice Wall"), fromText(doc)},
		{"Struct", len("Ice Wall"), onStructs(t)},
		{"Wildcard", 1000 * len("item 0000"), overItems()},
		atOr(),
		depth(4), depth(40),
	}
}

func BenchmarkPeers(b *testing.B) {
	for work := range contests(b) {
		for _, c := range work.contenders {
			b.Run("task="+work.name+"/by="+c.name, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					c.read()
				}
			})
		}
	}
}

func TestContendersAgree(t *testing.T) {
	for work := range contests(t) {
		for _, c := range work.contenders {
			assert.Equal(t, work.want, c.read(), "%s by %s", work.name, c.name)
		}
	}
}

const gameJSON = `{"id": "g1", "turn": 4, "active": "corp", "runner": {}, "corp": {
	"name": "Weyland", "credits": 5, "clicks": 3, "deck": [], "hand": [
		{"code": "01110", "type": "operation", "cost": 5, "rezzed": false, "title": "Hedge Fund"},
		{"code": "01103", "type": "ice", "cost": 3, "rezzed": false, "title": "Ice Wall"}]}}`

type (
	game struct {
		ID           string
		Turn         int
		Active       string
		Runner, Corp *player
	}
	player struct {
		Name            string
		Credits, Clicks int
		Deck, Hand      []*card
	}
	card struct {
		Code, Type string
		Cost       int
		Rezzed     bool
		Title      string
	}
)

func newGame(t testing.TB) (g *game) {
	require.NoError(t, json.Unmarshal([]byte(gameJSON), &g))
	return g
}

func length(v any) int {
	s, _ := v.(string)
	return len(s)
}

func onJSON(t testing.TB, doc any, last string) []contender {
	expr := safe.MustParse("corp.hand[1]." + last)
	wrapped := gabs.Wrap(doc)
	ojg := jp.C("corp").C("hand").N(1).C(last)
	object, selector := objx.Map(doc.(map[string]any)), "corp.hand[1]."+last
	openapi, err := jsonpointer.New("/corp/hand/1/" + last)
	require.NoError(t, err)
	structure := pointerstructure.MustParse("/corp/hand/1/" + last)
	theory := jsonpath.MustParse("$.corp.hand[1]." + last)
	return []contender{
		{"hand", func() int {
			root, _ := doc.(map[string]any)
			corp, _ := root["corp"].(map[string]any)
			if hand, _ := corp["hand"].([]any); len(hand) > 1 {
				card, _ := hand[1].(map[string]any)
				return length(card[last])
			}
			return 0
		}},
		{"Path", func() int { s, _ := safe.Path[string](doc, "corp", "hand", 1, last); return len(s) }},
		{"PathOr", func() int { return len(safe.PathOr(doc, "", "corp", "hand", 1, last)) }},
		{"Expr", func() int { s, _ := safe.Path[string](doc, expr); return len(s) }},
		{"gabs", func() int {
			if found := wrapped.Search("corp", "hand", "1", last); found != nil {
				return length(found.Data())
			}
			return 0
		}},
		{"ojg", func() int { return length(ojg.First(doc)) }},
		{"objx", func() int { return len(object.Get(selector).Str()) }},
		{"jsonpointer", func() int { v, _, _ := openapi.Get(doc); return length(v) }},
		{"pointerstructure", func() int { v, _ := structure.Get(doc); return length(v) }},
		{"theory", func() int { return length(safe.FirstOr(theory.Select(doc), nil)) }},
	}
}

func onJSONNumber(doc any) []contender {
	return []contender{
		{"hand", func() int {
			root, _ := doc.(map[string]any)
			corp, _ := root["corp"].(map[string]any)
			if hand, _ := corp["hand"].([]any); len(hand) > 1 {
				card, _ := hand[1].(map[string]any)
				if f, ok := card["cost"].(float64); ok && f == float64(int(f)) {
					return int(f)
				}
			}
			return 0
		}},
		{"Path", func() int { n, _ := safe.Path[int](doc, "corp", "hand", 1, "cost"); return n }},
		{"Require", func() int { n, _ := safe.Require[int](doc, "corp", "hand", 1, "cost"); return n }},
	}
}

// fromText lists the ways to read a path that is parsed on each call.
func fromText(doc any) []contender {
	wrapped, object := gabs.Wrap(doc), objx.Map(doc.(map[string]any))
	return []contender{
		{"gabs", func() int { return length(wrapped.Path("corp.hand.1.title").Data()) }},
		{"Query", func() int { s, _ := safe.Query[string](doc, "corp.hand.1.title"); return len(s) }},
		{"QueryBrackets", func() int { s, _ := safe.Query[string](doc, "corp.hand[1].title"); return len(s) }},
		{"QueryPointer", func() int { s, _ := safe.Query[string](doc, "/corp/hand/1/title"); return len(s) }},
		{"QueryJSONPath", func() int { s, _ := safe.Query[string](doc, "$.corp.hand[1].title"); return len(s) }},
		{"ojg", func() int { return length(jp.MustParseString("corp.hand[1].title").First(doc)) }},
		{"objx", func() int { return len(object.Get("corp.hand[1].title").Str()) }},
		{"jsonpointer", func() int {
			p, _ := jsonpointer.New("/corp/hand/1/title")
			v, _, _ := p.Get(doc)
			return length(v)
		}},
		{"pointerstructure", func() int { v, _ := pointerstructure.Get(doc, "/corp/hand/1/title"); return length(v) }},
		{"theory", func() int { return length(jsonpath.MustParse("$.corp.hand[1].title").Select(doc)[0]) }},
	}
}

// onStructs leaves out gabs, objx and theory, which do not read structs.
func onStructs(t testing.TB) []contender {
	g := newGame(t)
	expr := safe.MustParse("Corp.Hand[1].Title")
	structure := pointerstructure.MustParse("/Corp/Hand/1/Title")
	ojg := jp.C("Corp").C("Hand").N(1).C("Title")

	// jsonpointer sees only fields that have a json tag.
	var tagged struct {
		Corp *struct {
			Hand []*struct {
				Title string `json:"title"`
			} `json:"hand"`
		} `json:"corp"`
	}
	require.NoError(t, json.Unmarshal([]byte(gameJSON), &tagged))
	openapi, err := jsonpointer.New("/corp/hand/1/title")
	require.NoError(t, err)

	return []contender{
		{"pointerstructure", func() int { v, _ := structure.Get(g); return length(v) }},
		{"hand", func() int {
			if g != nil && g.Corp != nil && len(g.Corp.Hand) > 1 && g.Corp.Hand[1] != nil {
				return len(g.Corp.Hand[1].Title)
			}
			return 0
		}},
		{"Path", func() int { s, _ := safe.Path[string](g, "Corp", "Hand", 1, "Title"); return len(s) }},
		{"Expr", func() int { s, _ := safe.Path[string](g, expr); return len(s) }},
		{"ojg", func() int { return length(ojg.First(g)) }},
		{"jsonpointer", func() int { v, _, _ := openapi.Get(&tagged); return length(v) }},
	}
}

func overItems() []contender {
	items := make([]any, 1000)
	for i := range items {
		items[i] = map[string]any{"id": float64(i), "name": fmt.Sprintf("item %04d", i), "stock": true}
	}
	var doc any = map[string]any{"items": items}
	expr, ojg := safe.MustParse("items[*].name"), jp.C("items").W().C("name")
	wrapped, theory := gabs.Wrap(doc), jsonpath.MustParse("$.items[*].name")
	total := func(names []any) (sum int) {
		for _, name := range names {
			sum += length(name)
		}
		return sum
	}
	return []contender{
		{"hand", func() (sum int) {
			root, _ := doc.(map[string]any)
			items, _ := root["items"].([]any)
			for _, item := range items {
				object, _ := item.(map[string]any)
				sum += length(object["name"])
			}
			return sum
		}},
		{"All", func() (sum int) {
			for name := range safe.All[string](doc, expr) {
				sum += len(name)
			}
			return sum
		}},
		{"Collect", func() (sum int) {
			names, _ := safe.Collect[string](doc, expr)
			for _, name := range names {
				sum += len(name)
			}
			return sum
		}},
		{"ojg", func() int { return total(ojg.Get(doc)) }},
		{"gabs", func() int { return total(wrapped.Search("items", "*", "name").Data().([]any)) }},
		{"theory", func() int { return total(theory.Select(doc)) }},
	}
}

// atOr reads 1,024 seeded random indexes, of either sign, hits and misses mixed.
func atOr() contest {
	r := rand.New(rand.NewPCG(1, 2))
	s, indexes := r.Perm(100), make([]int, 1024)
	for i := range indexes {
		indexes[i] = r.IntN(240) - 120
	}
	hand := func() (sum int) {
		for _, i := range indexes {
			if i < 0 {
				i += len(s)
			}
			v := 1
			if i >= 0 && i < len(s) {
				v = s[i]
			}
			sum += v
		}
		return sum
	}
	return contest{"AtOr", hand(), []contender{
		{"hand", hand},
		{"AtOr", func() (sum int) {
			for _, i := range indexes {
				sum += safe.AtOr(s, i, 1)
			}
			return sum
		}},
		{"lo", func() (sum int) {
			for _, i := range indexes {
				sum += lo.NthOr(s, i, 1)
			}
			return sum
		}},
	}}
}

type link struct {
	Name string
	Next *link
}

// depth reads a string that is n steps down, in maps and in structs.
func depth(n int) contest {
	var doc any = map[string]any{"Name": "leaf"}
	chain := &link{Name: "leaf"}
	for range n - 1 {
		doc, chain = map[string]any{"Name": "", "Next": doc}, &link{Next: chain}
	}
	steps := append(slices.Repeat([]any{"Next"}, n-1), "Name")
	text := strings.Repeat("Next.", n-1) + "Name"
	expr := safe.MustParse(text)
	return contest{fmt.Sprint("Depth", n), len("leaf"), []contender{
		{"Path", func() int { return len(safe.PathOr(doc, "", steps...)) }},
		{"Expr", func() int { return len(safe.PathOr(doc, "", expr)) }},
		{"Query", func() int { return len(safe.QueryOr(doc, text, "")) }},
		{"StructPath", func() int { return len(safe.PathOr(chain, "", steps...)) }},
		{"StructExpr", func() int { return len(safe.PathOr(chain, "", expr)) }},
	}}
}
