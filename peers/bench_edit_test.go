package peers

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/Jeffail/gabs/v2"
	"github.com/mitchellh/pointerstructure"
	"github.com/ohler55/ojg/jp"
	"github.com/tidwall/gjson"
	"github.com/tidwall/sjson"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"

	"github.com/safe/safe"
)

// done is the answer of an edit: 1 if it has succeeded.
func done(err error) int {
	if err != nil {
		return 0
	}
	return 1
}

// edits changes Go values.
func edits(t testing.TB) []contest {
	doc := decoded(t, json.Unmarshal, gameJSON)
	parsed, inGabs, inOJG, pointer := safe.MustParse("corp.hand[1].title"), gabs.Wrap(doc), jp.MustParseString("corp.hand[1].title"), pointerstructure.MustParse("/corp/hand/1/title")
	maps := decoded(t, json.Unmarshal, `{"a": {"b": {"c": {"d": "x"}}}}`).(map[string]any)
	typed := &game{Corp: &player{Hand: []*card{{}, {Title: "x"}}}}
	inStructs := jp.MustParseString("Corp.Hand[1].Title")
	items := decoded(t, json.Unmarshal, `{"items": [`+strings.Repeat(`{"id": 1, "x": 0},`, 999)+`{}]}`)
	each, eachOJG := safe.MustParse("items[*].x"), jp.MustParseString("items[*].x")
	all := []contest{
		{"SetDecoded", 1, []contender{
			{"hand", func() int {
				root, _ := doc.(map[string]any)
				corp, _ := root["corp"].(map[string]any)
				if hand, _ := corp["hand"].([]any); len(hand) > 1 {
					if card, _ := hand[1].(map[string]any); card != nil {
						card["title"] = "new"
						return 1
					}
				}
				return 0
			}},
			{"Edit", func() int { return done(safe.Edit(&doc, "corp", "hand", 1, "title").Set("new")) }},
			{"EditExpr", func() int { return done(safe.Edit(&doc, parsed).Set("new")) }},
			{"gabs", func() int { _, err := inGabs.Set("new", "corp", "hand", "1", "title"); return done(err) }},
			{"ojg", func() int { return done(inOJG.SetOne(doc, "new")) }},
			{"pointerstructure", func() int { _, err := pointer.Set(doc, "new"); return done(err) }},
		}},
		{"SetMaps", 1, []contender{
			{"Edit", func() int { return done(safe.Edit(maps, "a", "b", "c", "d").Set("new")) }},
			{"SetNestedField", func() int { return done(unstructured.SetNestedField(maps, "new", "a", "b", "c", "d")) }},
		}},
		{"SetStructs", 1, []contender{
			{"Path", func() int { return min(len(safe.PathOr(typed, "", "Corp", "Hand", 1, "Title")), 1) }},
			{"Edit", func() int { return done(safe.Edit(typed, "Corp", "Hand", 1, "Title").Set("new")) }},
			{"ojg", func() int { return done(inStructs.SetOne(typed, "new")) }},
		}},
		{"SetEach", 1, []contender{
			{"Edit", func() int { return done(safe.Edit(items, each).Set(true)) }},
			{"ojg", func() int { return done(eachOJG.Set(items, true)) }},
		}},
	}
	everySecond := safe.MustParse("[::2]")
	for _, n := range sizes(100_000) {
		long := slices.Repeat([]any{"x"}, n)
		all = append(all, contest{fmt.Sprint("Lists", n), n / 2, []contender{
			{"Append", func() int {
				doc := map[string]any{}
				for range n {
					_ = safe.Edit(doc, "list").Append("x")
				}
				return len(doc["list"].([]any)) / 2
			}},
			{"Delete", func() int { list := long; _ = safe.Edit(&list, everySecond).Delete(); return len(list) }},
		}})
	}
	return all
}

// sizes returns n and, unless the tests are short, ten times that.
func sizes(n int) []int {
	if testing.Short() {
		return []int{n}
	}
	return []int{n, 10 * n}
}

// textEdits sets and deletes one member of each sample. The answer is the length of the result.
func textEdits(t testing.TB) (all []contest) {
	for _, s := range append(smallSamples(), samples(t)...) {
		if s.name == "TwentyTwitters" || strings.HasSuffix(s.name, "Indented") {
			continue
		}
		path, steps := s.paths[0], stepsOf(s.paths[0])
		for name, c := range map[string]struct {
			ours   func(safe.Editor) error
			theirs func() ([]byte, error)
		}{
			"Set":    {func(e safe.Editor) error { return e.Set("new") }, func() ([]byte, error) { return sjson.SetBytes(s.text, path, "new") }},
			"Delete": {safe.Editor.Delete, func() ([]byte, error) { return sjson.DeleteBytes(s.text, path) }},
		} {
			var raw json.RawMessage
			var body []byte
			var doc any
			onText, onBytes, onDecoded := safe.Edit(&raw, steps...), safe.Edit(&body, steps...), safe.Edit(&doc, steps...)
			bySJSON := func() int { text, _ := c.theirs(); return len(text) }
			want := bySJSON()
			all = append(all, contest{"Text" + name + s.name, want, []contender{
				{"Edit", func() int { raw = s.text; return done(c.ours(onText)) * len(raw) }},
				{"bytes", func() int { body = s.text; return done(c.ours(onBytes)) * len(body) }},
				{"sjsonChecked", func() int {
					if !gjson.ValidBytes(s.text) {
						return 0
					}
					return bySJSON()
				}},
				{"sjson", bySJSON},
				{"recode", func() int {
					doc = nil
					ok := done(json.Unmarshal(s.text, &doc)) * done(c.ours(onDecoded))
					_, err := json.Marshal(doc)
					return ok * done(err) * want
				}},
			}})
		}
	}

	secrets := safe.MustParse("..password")
	for _, n := range sizes(10_000) {
		scrub := func(every int) func() int {
			text := "[" + strings.Repeat(strings.Repeat(`{"id":1,"nickname":"x"},`, every-1)+`{"id":1,"password":"x"},`, n/every) + "0]"
			var raw json.RawMessage
			original := []byte(text)
			return func() int { raw = original; return done(safe.Edit(&raw, secrets).Delete()) }
		}
		all = append(all, contest{fmt.Sprint("Scrub", n), 1, []contender{{"all", scrub(1)}, {"tenth", scrub(10)}}})
	}
	return all
}
