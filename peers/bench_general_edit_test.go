package peers

import (
	"encoding/json"
	"maps"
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

// generalEdits do more than overwrite a value. Each starts from the same data
// every time, and its answer comes from the data, so that an edit cannot be skipped.
func generalEdits(t testing.TB) []contest {
	return []contest{
		addAndDelete(t), addAndDeleteInRows(t), appendToList(t), appendInRows(t), setMapInRows(t),
		setByFilter(t), deleteEverywhere(t), deleteByFilter(t), newKeyBelowStructs(), setLargeRawValue(),
	}
}

// addedAndDeleted returns work that calls add and then remove. Its answer is 1 if m gains a key, and loses it.
func addedAndDeleted(m map[string]any, add, remove func() error) func() int {
	before := len(m)
	return func() int {
		if add() != nil || len(m) != before+1 {
			return 0
		}
		if remove() != nil || len(m) != before {
			return 0
		}
		return 1
	}
}

// addAndDelete adds a key that is four steps down, and deletes it.
func addAndDelete(t testing.TB) contest {
	doc := decoded(t, json.Unmarshal, `{"a": {"b": {"c": {"d": "x"}}}}`).(map[string]any)
	inner := safe.PathOr[map[string]any](doc, nil, "a", "b", "c")
	inGabs := gabs.Wrap(doc)
	inOJG := jp.MustParseString("a.b.c.new")

	return contest{"AddAndDelete", 1, []contender{
		{"Edit", addedAndDeleted(inner,
			func() error { return safe.Edit(doc, "a", "b", "c", "new").Set("x") },
			func() error { return safe.Edit(doc, "a", "b", "c", "new").Delete() },
		)},
		{"gabs", addedAndDeleted(inner,
			func() error {
				_, err := inGabs.Set("x", "a", "b", "c", "new")
				return err
			},
			func() error { return inGabs.Delete("a", "b", "c", "new") },
		)},
		{"ojg", addedAndDeleted(inner,
			func() error { return inOJG.SetOne(doc, "x") },
			func() error { return inOJG.DelOne(doc) },
		)},
		{"unstructured", addedAndDeleted(inner,
			func() error { return unstructured.SetNestedField(doc, "x", "a", "b", "c", "new") },
			func() error {
				unstructured.RemoveNestedField(doc, "a", "b", "c", "new")
				return nil
			},
		)},
	}}
}

// thousandRows returns a document with a list of rows, of which every second one is sold.
func thousandRows(t testing.TB) (doc map[string]any, rows []any) {
	text := strings.Repeat(`{"id": 1, "sold": true}, {"id": 2, "sold": false},`, 500)
	rows = decoded(t, json.Unmarshal, "["+strings.TrimSuffix(text, ",")+"]").([]any)
	return map[string]any{"rows": rows}, rows
}

func addAndDeleteInRows(t testing.TB) contest {
	doc, rows := thousandRows(t)
	last := rows[len(rows)-1].(map[string]any)
	each := safe.MustParse("rows[*].new")
	inOJG := jp.MustParseString("rows[*].new")

	// gabs has no wildcard for an edit.
	inEachRow := func(edit func(row *gabs.Container) error) func() error {
		return func() error {
			for _, row := range gabs.Wrap(doc).Search("rows").Children() {
				if err := edit(row); err != nil {
					return err
				}
			}
			return nil
		}
	}

	return contest{"AddAndDeleteInRows", 1, []contender{
		{"Edit", addedAndDeleted(last,
			func() error { return safe.Edit(doc, each).Set("x") },
			func() error { return safe.Edit(doc, each).Delete() },
		)},
		{"gabs", addedAndDeleted(last,
			inEachRow(func(row *gabs.Container) error {
				_, err := row.Set("x", "new")
				return err
			}),
			inEachRow(func(row *gabs.Container) error { return row.Delete("new") }),
		)},
		{"ojg", addedAndDeleted(last,
			func() error { return inOJG.Set(doc, "x") },
			func() error { return inOJG.Del(doc) },
		)},
	}}
}

// appendToList appends one element to a list of three that is four steps down, and has no room.
func appendToList(t testing.TB) contest {
	doc := decoded(t, json.Unmarshal, `{"a": {"b": {"c": {}}}}`)
	inner := safe.PathOr[map[string]any](doc, nil, "a", "b", "c")
	var original any = []any{"x", "y", "z"}
	inGabs := gabs.Wrap(doc)
	inOJG := jp.MustParseString("a.b.c.list")

	lengthAfter := func(edit func() error) func() int {
		return func() int {
			inner["list"] = original
			return done(edit()) * len(inner["list"].([]any))
		}
	}

	return contest{"Append", 4, []contender{
		{"Edit", lengthAfter(func() error { return safe.Edit(doc, "a", "b", "c", "list").Append("new") })},
		{"gabs", lengthAfter(func() error { return inGabs.ArrayAppend("new", "a", "b", "c", "list") })},
		{"ojg", lengthAfter(func() error {
			_, err := inOJG.ModifyOne(doc, func(list any) (any, bool) { return append(list.([]any), "new"), true })
			return err
		})},
	}}
}

// appendInRows appends one element to a list of three in each row. The lists are put back by hand.
func appendInRows(t testing.TB) contest {
	doc, rows := thousandRows(t)
	var original any = []any{"x", "y", "z"}
	each, inOJG := safe.MustParse("rows[*].list"), jp.MustParseString("rows[*].list")

	lengthAfter := func(edit func() error) func() int {
		return func() int {
			for _, row := range rows {
				row.(map[string]any)["list"] = original
			}
			return done(edit()) * len(safe.PathOr[[]any](rows, nil, -1, "list"))
		}
	}
	return contest{"AppendInRows", 4, []contender{
		{"Edit", lengthAfter(func() error { return safe.Edit(doc, each).Append("new") })},
		{"ojg", lengthAfter(func() error {
			_, err := inOJG.Modify(doc, func(list any) (any, bool) { return append(list.([]any), "new"), true })
			return err
		})},
	}}
}

// setMapInRows gives each row a small map of its own.
func setMapInRows(t testing.TB) contest {
	doc, _ := thousandRows(t)
	limits := map[string]any{"cpu": 2.0, "memory": "1Gi"}
	each, inOJG := safe.MustParse("rows[*].sold"), jp.MustParseString("rows[*].sold")
	return contest{"SetMapInRows", 1, []contender{
		{"Edit", func() int { return done(safe.Edit(doc, each).Set(limits)) }},
		{"ojg", func() int {
			_, err := inOJG.Modify(doc, func(any) (any, bool) { return maps.Clone(limits), true })
			return done(err)
		}},
	}}
}

// setByFilter adds a key to every second row. It is deleted by hand, in the last of those.
func setByFilter(t testing.TB) contest {
	doc, rows := thousandRows(t)
	last := rows[len(rows)-1].(map[string]any)
	some, inOJG := safe.MustParse("rows[?@.id == 2].new"), jp.MustParseString("rows[?(@.id == 2)].new")
	remove := func() error {
		delete(last, "new")
		return nil
	}
	return contest{"SetByFilter", 1, []contender{
		{"Edit", addedAndDeleted(last, func() error { return safe.Edit(doc, some).Set("x") }, remove)},
		{"ojg", addedAndDeleted(last, func() error { return inOJG.Set(doc, "x") }, remove)},
	}}
}

// deleteEverywhere deletes a key at any depth. It is added by hand, in the last row.
func deleteEverywhere(t testing.TB) contest {
	doc, rows := thousandRows(t)
	last := rows[len(rows)-1].(map[string]any)
	secrets, inOJG := safe.MustParse("..password"), jp.MustParseString("$..password")
	add := func() error {
		last["password"] = "x"
		return nil
	}
	return contest{"DeleteEverywhere", 1, []contender{
		{"Edit", addedAndDeleted(last, add, func() error { return safe.Edit(doc, secrets).Delete() })},
		{"ojg", addedAndDeleted(last, add, func() error { return inOJG.Del(doc) })},
	}}
}

func deleteByFilter(t testing.TB) contest {
	doc, rows := thousandRows(t)
	sold := safe.MustParse("rows[?@.sold == true]")
	inOJG := jp.MustParseString("rows[?(@.sold == true)]")

	// Each makes a new slice, so rows stays whole.
	lengthAfter := func(edit func() error) func() int {
		return func() int {
			doc["rows"] = rows
			return done(edit()) * len(doc["rows"].([]any))
		}
	}

	return contest{"DeleteByFilter", len(rows) / 2, []contender{
		{"hand", lengthAfter(func() error {
			doc["rows"] = slices.DeleteFunc(slices.Clone(rows), func(row any) bool {
				object, _ := row.(map[string]any)
				return object["sold"] == true
			})
			return nil
		})},
		{"Edit", lengthAfter(func() error { return safe.Edit(doc, sold).Delete() })},
		{"ojg", lengthAfter(func() error {
			_, err := inOJG.Remove(doc)
			return err
		})},
	}}
}

// newKeyBelowStructs adds a key to a map that is three fields down. It is deleted by hand.
func newKeyBelowStructs() contest {
	type (
		metadata   struct{ Labels map[string]any }
		template   struct{ Metadata *metadata }
		deployment struct{ Template *template }
	)
	labels := map[string]any{"app": "web"}
	root := &deployment{&template{&metadata{labels}}}
	inOJG := jp.MustParseString("Template.Metadata.Labels.tier")
	inPointerstructure := pointerstructure.MustParse("/Template/Metadata/Labels/tier")

	remove := func() error {
		delete(labels, "tier")
		return nil
	}
	return contest{"NewKeyBelowStructs", 1, []contender{
		{"Edit", addedAndDeleted(labels, func() error { return safe.Edit(root, "Template", "Metadata", "Labels", "tier").Set("x") }, remove)},
		{"ojg", addedAndDeleted(labels, func() error { return inOJG.SetOne(root, "x") }, remove)},
		{"pointerstructure", addedAndDeleted(labels, func() error {
			_, err := inPointerstructure.Set(root, "x")
			return err
		}, remove)},
	}}
}

// setLargeRawValue sets 3 MB of JSON text into a small text. The answer is the length of the result.
func setLargeRawValue() contest {
	text := []byte(`{"id":1,"payload":null}`)
	value := json.RawMessage("[" + strings.Repeat(`{"id":12345,"name":"a record"},`, 100_000) + "0]")

	bySJSON := func() int {
		result, err := sjson.SetRawBytes(text, "payload", value)
		return done(err) * len(result)
	}
	return contest{"SetLargeRawValue", len(text) - len("null") + len(value), []contender{
		{"Edit", func() int {
			raw := json.RawMessage(text)
			err := safe.Edit(&raw, "payload").Set(value)
			return done(err) * len(raw)
		}},
		{"sjsonChecked", func() int {
			if !gjson.ValidBytes(text) || !gjson.ValidBytes(value) {
				return 0
			}
			return bySJSON()
		}},
		{"sjson", bySJSON},
	}}
}
