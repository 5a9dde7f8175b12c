package edit_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// A chooser makes documents and edits from a string of choices, for seeded tests and for the fuzzer.
type chooser struct{ choices []byte }

func (c *chooser) pick(n int) int {
	if len(c.choices) == 0 {
		return 0
	}
	choice := int(c.choices[0]) % n
	c.choices = c.choices[1:]
	return choice
}

func oneOf[T any](c *chooser, options ...T) T { return options[c.pick(len(options))] }

func (c *chooser) name() string { return oneOf(c, "a", "a", "b", "b", "0") }

func (c *chooser) document(depth int) any {
	kind := c.pick(8)
	if depth == 0 || kind == 0 {
		return oneOf[any](c, nil, nil, 1.0, 2.0, "text", true, []any{}, map[string]any{})
	}
	list, object := make([]any, 1+c.pick(3)), map[string]any{}
	for i := range list {
		list[i] = c.document(depth - 1)
		object[c.name()] = list[i]
	}
	if kind < 4 {
		return list
	}
	return object
}

// A trial is an edit: a path that may branch, and then steps that do not.
type trial struct {
	head  string
	tail  []any
	op    string
	value any
}

func (c *chooser) trial() trial {
	t := trial{head: "$", op: oneOf(c, "set", "set", "append", "delete", "insert", "insert", "update", "deleteFunc"), value: c.document(c.pick(3))}
	for range c.pick(3) {
		t.head += oneOf(c, "", "", ".a", "[0]") + oneOf(c, ".*", ".*", "..a", "..*", "[1:]", "[0,-1]", "['a','b']", "[?@.a]", "[?@ != 1]")
	}
	for range c.pick(4) {
		t.tail = append(t.tail, oneOf[any](c, c.name(), c.name(), c.pick(4)-1))
	}
	if t.op == "insert" && c.pick(4) > 0 {
		t.tail = append(t.tail, oneOf(c, 0, 0, 1, -1))
	}
	return t
}

func (t trial) hasFunction() bool { return t.op == "update" || t.op == "deleteFunc" }

// text returns the whole path.
func (t trial) text() string {
	text := t.head
	for _, step := range t.tail {
		text += fmt.Sprintf("[%#v]", step)
	}
	return text
}

// isChosen says which values the function of a trial changes, in a way that is the same for every holder.
func isChosen(v any) bool {
	switch v.(type) {
	case float64, int64, uint64, json.Number:
		return true
	case json.RawMessage: // A root is given as it is stored.
		parsed, _ := safe.Path[*safe.JSON](v)
		return isChosen(safe.PathOr[any](parsed, nil))
	case []pair: // It is an object, though it has indexes.
		return safe.Has(v, "b")
	}
	return safe.Has(v, "b") || safe.Has(v, 1)
}

// result is what Update makes of those. It is equal to none of them.
func (t trial) result() any { return []any{t.value, "new"} }

// on makes the edit, with its tail as steps or as a part of the expression.
func (t trial) on(root any, parsed bool) error {
	return t.observed(root, parsed, func(any) {})
}

// observed is on, and gives see each value that the function gets.
func (t trial) observed(root any, parsed bool, see func(any)) error {
	text, steps := t.head, t.tail
	if parsed {
		text, steps = t.text(), nil
	}
	if text != "$" {
		steps = append([]any{expr(text)}, steps...)
	}
	switch e := safe.Edit(root, steps...); t.op {
	case "set":
		return e.Set(t.value)
	case "append":
		return e.Append(t.value)
	case "insert":
		return e.Insert(t.value)
	case "update":
		return safe.Update(root, func(v any) (any, error) {
			see(v)
			if isChosen(v) {
				return t.result(), nil
			}
			return v, nil
		}, steps...)
	case "deleteFunc":
		return safe.DeleteFunc(root, func(_ []any, v any) bool { see(v); return isChosen(v) }, steps...)
	default:
		return e.Delete()
	}
}

// gone marks what the model has deleted, until all places are done.
type gone struct{}

// modelOfFunction is model for Update and DeleteFunc. It also returns what the function gets.
func (t trial) modelOfFunction(doc any) (_ any, offered []any, failures []error) {
	path := expr(t.text())
	_, err := safe.Require[any](doc, path)
	if t.op == "deleteFunc" && t.text() == "$" {
		err = safe.ErrType
	}
	if err != nil && (t.op == "update" || !IsAbsent(err)) {
		return doc, nil, SentinelsOf(err)
	}

	change := trial{op: "delete"}
	if t.op == "update" {
		change = trial{op: "set", value: t.result()}
	}
	var seen, changed [][]any
	result := doc
	for where, v := range safe.Matches[any](doc, path) {
		isHere := func(place []any) bool { return slices.Equal(place, where) }
		if slices.ContainsFunc(seen, isHere) || slices.ContainsFunc(changed, func(outer []any) bool { return isPrefix(outer, where) }) {
			continue
		}
		seen, offered = append(seen, where), append(offered, v)
		if isChosen(v) {
			changed = append(changed, where)
			result, _ = change.at(result, where)
		}
	}
	return sweep(result), offered, nil
}

func isPrefix(outer, place []any) bool {
	return len(outer) <= len(place) && slices.Equal(outer, place[:len(outer)])
}

// lastFirst orders places so that an insertion at one moves none of those after it.
func lastFirst(a, b []any) int {
	return slices.CompareFunc(b, a, func(x, y any) int { return strings.Compare(fmt.Sprintf("%#v", x), fmt.Sprintf("%#v", y)) })
}

// model returns a new document, or the sentinels of the places that fail.
func (t trial) model(doc any) (_ any, failures []error) {
	head := expr(t.head)
	if _, err := safe.Collect[any](doc, head); errors.Is(err, safe.ErrType) {
		return doc, []error{safe.ErrType}
	}
	var places [][]any
	for where := range safe.Matches[any](doc, head) {
		place := append(where, t.tail...)
		for i := range place { // Count from the start, so that equal places look alike.
			if index, ok := place[i].(int); ok && index < 0 {
				if list, _ := safe.Path[[]any](doc, place[:i]); index+len(list) >= 0 {
					place[i] = index + len(list)
				}
			}
		}
		if t.op != "delete" || t.head == "$" || safe.Has(doc, place) {
			places = append(places, place)
		}
	}
	if len(places) == 0 && t.op != "delete" {
		return doc, []error{safe.ErrNotFound}
	}
	if t.op == "insert" {
		slices.SortFunc(places, lastFirst)
	}
	result := doc
	for i, place := range places {
		covers := func(outer []any) bool {
			stays := t.op == "insert" && len(outer) < len(place) && safe.Has(doc, outer)
			return isPrefix(outer, place) && !stays
		}
		if slices.ContainsFunc(places[:i], covers) || slices.ContainsFunc(places[i+1:], func(p []any) bool { return len(p) < len(place) && covers(p) }) {
			continue
		}
		_, err := t.at(doc, place) // Each place is judged in the document as it was.
		if t.op == "delete" && len(place) == 0 {
			err = safe.ErrType
		}
		if err == nil {
			result, err = t.at(result, place)
		}
		if err != nil {
			failures = append(failures, err)
		}
		if err != nil && slices.ContainsFunc(places, func(other []any) bool { return conflict(place, other) }) {
			failures = append(failures, safe.ErrType)
		}
	}
	return sweep(result), failures
}

// conflict reports whether one of the places wants a map where the other wants a list.
func conflict(a, b []any) bool {
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			return reflect.TypeOf(a[i]) != reflect.TypeOf(b[i])
		}
	}
	return false
}

func (t trial) at(v any, place []any) (_ any, err error) {
	list, isList := v.([]any)
	object, isObject := v.(map[string]any)
	switch {
	case len(place) == 0 && t.op == "set":
		return t.value, nil
	case len(place) == 0 && t.op == "delete":
		return gone{}, nil
	case len(place) == 0 && t.op == "insert":
		return v, safe.ErrType
	case v == nil && t.op == "delete":
		return nil, nil
	case len(place) == 0 && (isList || v == nil):
		return append(slices.Clone(list), t.value), nil
	case len(place) == 0:
		return v, safe.ErrType
	}
	if name, isName := place[0].(string); isName {
		if _, present := object[name]; !isObject && v != nil {
			return v, safe.ErrType
		} else if !present && t.op == "delete" {
			return v, nil
		}
		fresh := map[string]any{}
		maps.Copy(fresh, object)
		fresh[name], err = t.at(object[name], place[1:])
		return fresh, err
	}
	switch i := place[0].(int); {
	case !isList && v != nil:
		return v, safe.ErrType
	case t.op == "delete" && (i < 0 || i >= len(list)):
		return v, nil
	case i < 0 || i > len(list):
		return v, safe.ErrNotFound
	case t.op == "insert" && len(place) == 1:
		return slices.Insert(slices.Clone(list), i, t.value), nil
	default:
		fresh := append(slices.Clone(list), nil)[:max(len(list), i+1)]
		fresh[i], err = t.at(fresh[i], place[1:])
		return fresh, err
	}
}

// sweep returns a copy of v without what is gone.
func sweep(v any) any {
	switch v := v.(type) {
	case []any:
		list := []any{}
		for _, child := range v {
			if child != (gone{}) {
				list = append(list, sweep(child))
			}
		}
		return list
	case map[string]any:
		object := map[string]any{}
		for name, child := range v {
			if child != (gone{}) {
				object[name] = sweep(child)
			}
		}
		return object
	}
	return v
}

// A holder keeps a document in its own way.
type holder func(t *testing.T, doc any) (root any, read func() any)

type (
	object map[string]any
	array  []any
	fields struct {
		Rest map[string]any `yaml:",inline"`
	}
)

// rebuilt returns a holder that makes each list and object anew.
func rebuilt(list func([]any) any, members func(map[string]any) any) holder {
	var build func(v any) any
	build = func(v any) any {
		switch v := sweep(v).(type) {
		case []any:
			for i := range v {
				v[i] = build(v[i])
			}
			return list(v)
		case map[string]any:
			for name := range v {
				v[name] = build(v[name])
			}
			return members(v)
		}
		return v
	}
	return func(t *testing.T, doc any) (any, func() any) {
		root := build(doc)
		return &root, func() any { return plain(t, root) }
	}
}

// plain returns v as decoded JSON.
func plain(t *testing.T, v any) any {
	if raw, ok := v.(json.RawMessage); ok {
		return Decode(t, string(raw))
	} else if members, ok := safe.Path[map[string]any](v); ok {
		object := map[string]any{}
		for name, child := range members {
			object[name] = plain(t, child)
		}
		return object
	} else if elements, ok := safe.Path[[]any](v); ok {
		list := []any{}
		for _, child := range elements {
			list = append(list, plain(t, child))
		}
		return list
	} else if f, ok := v.(fields); ok {
		return plain(t, f.Rest)
	}
	return v
}

func encode(t *testing.T, v any, indent string) json.RawMessage {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	require.NoError(t, encoder.Encode(v))
	return bytes.TrimSuffix(text.Bytes(), []byte("\n"))
}

var holders = map[string]holder{
	"decoded":  rebuilt(func(l []any) any { return l }, func(m map[string]any) any { return m }),
	"named":    rebuilt(func(l []any) any { return array(l) }, func(m map[string]any) any { return object(m) }),
	"pointers": rebuilt(func(l []any) any { return &l }, func(m map[string]any) any { return Ptr(any(&m)) }),
	"typed keys": rebuilt(func(l []any) any { return slices.Grow(l, 2) }, func(m map[string]any) any {
		return safe.PathOr[map[Label]any](m, nil)
	}),
	"text": func(t *testing.T, doc any) (any, func() any) {
		raw := encode(t, doc, "")
		return &raw, func() any { return Decode(t, string(raw)) }
	},
	"parsed": func(t *testing.T, doc any) (any, func() any) {
		parsed := ParseJSON(t, string(encode(t, doc, " ")))
		return &parsed, func() any { return Decode(t, parsed.String()) }
	},
}

// byName holds those in which an integer, or a wildcard, means something else than in JSON.
var byName = map[string]holder{
	"YAML": rebuilt(func(l []any) any { return l }, func(m map[string]any) any { return safe.PathOr[map[any]any](m, nil) }),
	"pairs": rebuilt(func(l []any) any { return l }, func(m map[string]any) any {
		list := []pair{}
		for _, name := range slices.Sorted(maps.Keys(m)) {
			list = append(list, pair{name, m[name]})
		}
		return list
	}),
	"structs": rebuilt(func(l []any) any { return l }, func(m map[string]any) any { return fields{m} }),
}

// checkEdit holds one edit to the model, in every holder. The model makes the change that was
// asked for and no other, or none: those are the laws. It returns the kind of edit, if anything has changed.
func checkEdit(t *testing.T, choices []byte) string {
	c := &chooser{choices}
	edit, parsed, doc := c.trial(), c.pick(2) == 0, c.document(4)
	var want any
	var offered []any
	var failures []error
	if edit.hasFunction() {
		want, offered, failures = edit.modelOfFunction(doc)
	} else {
		want, failures = edit.model(doc)
	}
	if failures != nil {
		want = doc
	}
	all := maps.Clone(holders)
	if edit.head == "$" && edit.op != "append" && !slices.ContainsFunc(edit.tail, func(step any) bool { _, ok := step.(int); return ok }) {
		maps.Copy(all, byName)
	}
	for name, hold := range all {
		root, read := hold(t, doc)
		var seen []any
		err := edit.observed(root, parsed, func(v any) { seen = append(seen, plain(t, v)) })
		what := fmt.Sprintf("%+v on %s as %s: %v", edit, encode(t, doc, ""), name, err)
		if failures == nil {
			require.NoError(t, err, what)
		} else {
			require.Len(t, SentinelsOf(err), 1, what)
			require.Contains(t, failures, SentinelsOf(err)[0], what)
		}
		require.Equal(t, want, read(), what)
		require.Equal(t, offered, seen, what)
	}

	for _, indent := range []string{"", "  ", "\t"} {
		raw := encode(t, doc, indent)
		if edit.on(&raw, parsed) == nil && (indent == "" || bytes.Contains(encode(t, doc, indent), []byte("\n"))) {
			require.Equal(t, string(encode(t, raw, indent)), string(raw), "the layout after %+v on %s", edit, encode(t, doc, indent))
		}
	}
	if reflect.DeepEqual(want, doc) {
		return ""
	}
	return edit.op
}

func TestEditsFollowTheModel(t *testing.T) {
	runs := Scaled(8000)
	r, changes := rand.New(rand.NewPCG(1, 2)), map[string]int{}
	for range runs {
		changes[checkEdit(t, RandomChoices(r))]++
	}
	assert.Greater(t, runs-changes[""], runs/8, "changes must be common")
	for _, op := range ops {
		assert.Greater(t, changes[op], runs/200, "changes by %s must be common", op)
	}
}

func FuzzEditJSON(f *testing.F) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 20 {
		f.Add(RandomChoices(r))
	}
	f.Fuzz(func(t *testing.T, choices []byte) { checkEdit(t, choices) })
}
