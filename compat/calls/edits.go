package calls

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/safe/safe"
)

// Each edit finds its data the same every time. Unless it only overwrites a value, its answer
// comes from the data, so that one which does nothing cannot pass for a fast one.
func init() {
	All["edit: overwrite"] = overwrites(decode(text), "corp", "hand", 1, "title")
	All["edit: overwrite a field"] = overwrites(&game{Corp: &player{Hand: []*card{{}, {}}}}, "Corp", "Hand", 1, "Title")
	All["edit: overwrite in rows"] = overwrites(decode(rowsText(1000)), safe.MustParse("[*].sold"))

	All["edit: add and delete"] = addAndDelete()
	All["edit: add and delete in rows"] = addAndDeleteInRows()
	All["edit: new key below structs"] = newKeyBelowStructs()
	All["edit: Append"] = appendToList()
	All["edit: Delete by filter"] = deleteByFilter()

	// On these a fast path gives up, as late as it can.
	All["gives up: Set in rows"] = overwrites(rowsAndAnother(), safe.MustParse("[*].sold"))
	All["gives up: Set by descent"] = overwrites(rowsAndAnother(), safe.MustParse("..sold"))
	All["gives up: Update"] = updates(rowsAndAnother(), safe.MustParse("[*].id"))
	All["gives up: wildcard"] = collects[bool](1001, rowsAndAnother(), "[*].sold")
	All["gives up: descent"] = collects[bool](1001, rowsAndAnother(), "..sold")
	All["gives up: filter"] = collects[bool](501, rowsAndAnother(), "[?@.id == 2].sold")
	All["gives up: text, 200 bytes"] = setInText(text, "x", "corp", "new", "title")
	All["gives up: text, 2 KB"] = setInText(rowsText(78), "x", 70, "new", "title")

	All["edit: Update in rows"] = updates(decode(rowsText(1000)), safe.MustParse("[*].id"))
	All["edit: Update in structs"] = updates(make([]card, 1000), safe.MustParse("[*].Cost"))
	All["edit: Update of a list"] = updatesList()
	All["edit: Update of every int"] = updates(decode(rowsText(1000)), safe.MustParse("..*"))
	All["edit text: Update of objects"] = updatesObjects()
	All["edit text: 200 bytes"] = setInText(text, "x", "corp", "hand", 1, "title")
	All["edit text: 25 KB"] = setInText(rowsText(1000), "x", 900, "sold")
	All["edit text: raw value of 3 MB"] = setInText(`{"payload": null}`, json.RawMessage(rowsText(120_000)), "payload")
}

// rowsText returns a list of n objects, of which every second one is sold. n must be even.
func rowsText(n int) string {
	rows := strings.Repeat(`{"id": 10, "sold": true},{"id": 2, "sold": false},`, n/2)
	return "[" + strings.TrimSuffix(rows, ",") + "]"
}

// rowsAndAnother returns a thousand decoded rows, and then one of another type.
func rowsAndAnother() []any {
	return append(decode(rowsText(1000)).([]any), named{"id": 2.0, "sold": true})
}

func updates(root any, steps ...any) func() bool {
	return func() bool { return safe.Update(root, func(n int) (int, error) { return 1 - n, nil }, steps...) == nil }
}

// updatesList changes one element of a decoded list, which it reads as strings.
func updatesList() func() bool {
	doc := decode(`{"tags": ["a", "b", "c", "d", "e", "f"]}`)
	next := func(tags []string) ([]string, error) {
		changed := slices.Clone(tags)
		changed[0] = map[string]string{"a": "z", "z": "a"}[tags[0]]
		return changed, nil
	}
	return func() bool { return safe.Update(doc, next, "tags") == nil }
}

// updatesObjects changes one member of each object in a text, which it reads as a map.
func updatesObjects() func() bool {
	original, each := json.RawMessage(rowsText(100)), safe.MustParse("*")
	rename := func(row map[string]any) (map[string]any, error) {
		changed := maps.Clone(row)
		changed["id"] = "another"
		return changed, nil
	}
	var raw json.RawMessage
	return func() bool {
		raw = original
		return safe.Update(&raw, rename, each) == nil && len(raw) != len(original)
	}
}

// Where a function is inlined, the calls in the closure that it returns are not. Edit then
// allocates, as it does not for a usual caller. So such functions are kept from being inlined.

//go:noinline
func overwrites(root any, steps ...any) func() bool {
	return func() bool { return safe.Edit(root, steps...).Set("x") == nil }
}

// addsAndDeletes sets an absent key, and deletes it. The path must lead into m, among others.
//
//go:noinline
func addsAndDeletes(m map[string]any, root any, steps ...any) func() bool {
	before := len(m)
	return func() bool {
		err := safe.Edit(root, steps...).Set("x")
		if err != nil || len(m) != before+1 {
			return false
		}
		err = safe.Edit(root, steps...).Delete()
		return err == nil && len(m) == before
	}
}

func addAndDelete() func() bool {
	doc := decode(`{"a": {"b": {"c": {"d": "x"}}}}`)
	inner := safe.PathOr[map[string]any](doc, nil, "a", "b", "c")
	return addsAndDeletes(inner, doc, "a", "b", "c", "new")
}

func addAndDeleteInRows() func() bool {
	rows := decode(rowsText(1000))
	last := safe.PathOr[map[string]any](rows, nil, -1)
	return addsAndDeletes(last, rows, safe.MustParse("[*].new"))
}

//go:noinline
func newKeyBelowStructs() func() bool {
	labels := map[string]string{"a": "x"}
	root := &game{Corp: &player{Labels: labels}}
	return func() bool {
		delete(labels, "new")
		err := safe.Edit(root, "Corp", "Labels", "new").Set("x")
		return err == nil && len(labels) == 2
	}
}

func appendToList() func() bool {
	doc := decode(`{"a": {"b": {"c": {}}}}`)
	inner := safe.PathOr[map[string]any](doc, nil, "a", "b", "c")
	var original any = []any{"x", "y", "z"} // It has no room to grow.
	return func() bool {
		inner["list"] = original
		err := safe.Edit(doc, "a", "b", "c", "list").Append("new")
		return err == nil && len(inner["list"].([]any)) == 4
	}
}

func deleteByFilter() func() bool {
	original := decode(rowsText(1000))
	sold := safe.MustParse("rows[?@.sold == true]")
	doc := map[string]any{}
	return func() bool {
		doc["rows"] = original // Delete makes a new slice, so this stays whole.
		err := safe.Edit(doc, sold).Delete()
		return err == nil && len(doc["rows"].([]any)) == 500
	}
}

// setInText sets a value whose text has another length than that of the old one.
//
//go:noinline
func setInText(text string, value any, steps ...any) func() bool {
	original := json.RawMessage(text)
	var raw json.RawMessage
	return func() bool {
		raw = original // An edit never writes to the old bytes.
		err := safe.Edit(&raw, steps...).Set(value)
		return err == nil && len(raw) != len(original)
	}
}
