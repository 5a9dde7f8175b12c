package edit_test

import (
	"container/list"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"net/netip"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var expr = safe.MustParse

// refused checks that err is a PathError that wraps sentinel alone, and returns its message.
func refused(t *testing.T, sentinel, err error) string {
	t.Helper()
	var pathErr *safe.PathError
	require.ErrorAs(t, err, &pathErr)
	assert.Equal(t, []error{sentinel}, SentinelsOf(err), "%v", err)
	return err.Error()
}

// A change is an edit of a document, as Go values and as text.
type change struct {
	doc   string
	step  any
	do    func(safe.Editor) error
	want  string // the document afterwards or, with a sentinel, a part of the message
	fails error
}

// check makes the change in each form of the document.
func (c change) check(t *testing.T) {
	t.Helper()
	checkInEachForm(t, c.doc, c.want, c.fails, func(root any) error { return c.do(safe.Edit(root, c.step)) })
}

// checkInEachForm is change.check for any edit.
func checkInEachForm(t *testing.T, doc, want string, fails error, edit func(root any) error) {
	t.Helper()
	decoded, raw, parsed := Decode(t, doc), json.RawMessage(doc), ParseJSON(t, doc)
	for _, root := range []any{&decoded, &raw, &parsed} {
		err, after := edit(root), want
		if fails != nil {
			assert.Contains(t, refused(t, fails, err), want, "in %s", doc)
			after = doc
		} else {
			assert.NoError(t, err, "in %s", doc)
		}
		assert.Equal(t, after, marshal(t, root), "in %s, as %T", doc, root)
	}
}

func set(v any) func(safe.Editor) error { return func(e safe.Editor) error { return e.Set(v) } }
func add(vs ...any) func(safe.Editor) error {
	return func(e safe.Editor) error { return e.Append(vs...) }
}

var remove = safe.Editor.Delete

func TestDocuments(t *testing.T) {
	for _, c := range []change{
		{`null`, expr("a.b[0].c"), set(1), `{"a":{"b":[{"c":1}]}}`, nil},
		{`{"a":null}`, expr("/a/-/-"), set(nil), `{"a":[[null]]}`, nil},
		{`{"l":[1]}`, expr("l.1"), set(2), `{"l":[1,2]}`, nil},
		{`{"l":[1,2]}`, expr("l[-1]"), set(3), `{"l":[1,3]}`, nil},
		{`{"l":[]}`, expr("l[2000000000]"), set(1), `$.l[2000000000]: index out of range (length 0)`, safe.ErrNotFound},
		{`{}`, expr("l[1]"), set(1), `$.l[1]: index out of range`, safe.ErrNotFound},
		{`{"a":"text"}`, expr("a.b.c"), set(1), `$.a.b: found`, safe.ErrType},
		{`{"a":"text"}`, expr("a.b"), remove, `$.a.b: found`, safe.ErrType},
		{`{"a":{}}`, "a", add(1), `want a slice`, safe.ErrType},
		{`{}`, "a", add(), `{"a":[]}`, nil},
		{`[1]`, expr(""), add(2, []int{3}), `[1,2,[3]]`, nil},
		{`[1]`, expr("$"), set("x"), `"x"`, nil},
		{`[1]`, expr("$"), remove, `root cannot be deleted`, safe.ErrType},
		{`{"a":null}`, expr("a.b[3]"), remove, `{"a":null}`, nil},
		{`[1]`, expr("/-"), remove, `[1]`, nil},

		{`{}`, expr("codes.404"), set(1), `$.codes[404]: the step could make a list or a map`, safe.ErrType},
		{`{}`, expr(`codes["404"]`), set(1), `{"codes":{"404":1}}`, nil},
		{`{"codes":{}}`, expr("codes.404"), set(1), `{"codes":{"404":1}}`, nil},
		{`{"args":[1]}`, expr("args.-1"), set(2), `write [-1]`, safe.ErrType},
		{`{"args":[]}`, []string{"args", "-1"}, set(2), `use Append`, safe.ErrType},
		{`{"args":[1]}`, expr("args.-1"), remove, `{"args":[]}`, nil},
		{`{"a":{"b":1}}`, "a.b", set(2), `use MustParse`, safe.ErrType},
		{`{"a":{"b":1}}`, "a.b", remove, `use MustParse`, safe.ErrType},
		{`{"a":{"b":1}}`, []any{"a.b"}, set(2), `{"a":{"b":1},"a.b":2}`, nil},
		{`{}`, "tls.crt", set(2), `{"tls.crt":2}`, nil},
		{`{}`, nil, set(2), `the step is nil`, safe.ErrType},

		{`[1,2,2,3]`, expr("[?@ == 2]"), remove, `[1,3]`, nil},
		{`[1,2,2,3]`, expr("[0,0,-4]"), remove, `[2,2,3]`, nil},
		{`[[1]]`, expr("[0,0]"), add(2), `[[1,2]]`, nil},
		{`[{},{},"x"]`, expr("[*].ok"), set(true), `$[2].ok: found`, safe.ErrType},
		{`[{"ok":1},"x"]`, expr("[*].ok"), remove, `[{},"x"]`, nil},
		{`[{},null]`, expr("[*].a.b"), set(1), `[{"a":{"b":1}},{"a":{"b":1}}]`, nil},
		{`{"a":{"a":[1]},"b":[{"a":2}]}`, expr("..a"), set(0), `{"a":0,"b":[{"a":0}]}`, nil},
		{`{"a":[{"a":[]}]}`, expr("..a"), add(0), `{"a":[{"a":[]},0]}`, nil},
		{`{"a":1}`, expr("['a','b']"), set(0), `{"a":0}`, nil},
		{`{"l":[]}`, expr("l[*].x"), set(0), `no match`, safe.ErrNotFound},
		{`{"l":null}`, expr("l[*].x"), add(0), `no match`, safe.ErrNotFound},
		{`{}`, expr("l[*].x"), set(0), `$.l: no such key`, safe.ErrNotFound},
		{`{}`, expr("l[*].x"), remove, `{}`, nil},
		{`{"l":1}`, expr("l[*].x"), remove, `$.l[*]: found`, safe.ErrType},

		{`{"port":80}`, "port", set(safe.Lax("08080")), `{"port":8080}`, nil},
		{`{"on":true}`, "on", set(safe.Lax("no")), `{"on":false}`, nil},
		{`{"name":"a"}`, "name", set(safe.Lax("80")), `{"name":"80"}`, nil},
		{`{"port":80}`, "port", set(safe.Lax("http")), `not a valid number`, safe.ErrType},
		{`{"port":80}`, "port", set(safe.Lax(" ")), `blank`, safe.ErrType},
	} {
		c.check(t)
	}
}

type (
	spec struct {
		Count uint8
		Tags  []string
	}
	Base  struct{ ID int }
	inner struct{ Note string }
	thing struct {
		*Base
		*inner
		Spec    *spec
		Wait    time.Duration
		Name    sql.NullString
		Nick    *string
		Grid    [2]int
		Any     any
		Shape   fmt.Stringer
		Secret  string `json:"-"`
		private int
	}
	pair struct {
		Key   string
		Value any
	}
)

func TestTypedSlots(t *testing.T) {
	var v thing
	for step, c := range map[string]struct {
		value any
		fails error
	}{
		"Spec.Count": {300, safe.ErrRange}, "Spec.Tags[0]": {65, safe.ErrType}, "Spec.Tags": {[]any{"a", 1}, safe.ErrType}, "ID": {nil, safe.ErrType},
		"Note": {"n", safe.ErrType}, "Wait": {30, safe.ErrType}, "Name": {1, safe.ErrType}, "Grid[2]": {1, safe.ErrNotFound}, "Shape": {1, safe.ErrType},
		"Shape.x": {1, safe.ErrType}, "Secret": {"s", safe.ErrType}, "private": {1, safe.ErrType}, "Spec.Cuont": {1, safe.ErrType},
	} {
		refused(t, c.fails, safe.Edit(&v, expr(step)).Set(c.value))
		require.Zero(t, v, step)
	}
	assert.Contains(t, refused(t, safe.ErrType, safe.Edit(&v, "Spec").Set(spec{})), "pass its address")
	refused(t, safe.ErrType, safe.Edit(&v, "Grid", 0).Delete())
	refused(t, safe.ErrType, safe.Edit(&v, "Grid").Append(1))
	refused(t, safe.ErrType, safe.Edit(&v, "Spec", "Tags").Append("a", 1))
	require.NoError(t, errors.Join(safe.Edit(&v, "Spec", "Count").Delete(), safe.Edit(&v, "ID").Delete(), safe.Edit(&v, "Note").Delete()))
	require.Zero(t, v)

	old := "old"
	v.Nick = &old
	for step, value := range map[string]any{"Spec.Count": 3.0, "Spec.Tags": []any{"a"}, "ID": 7, "Wait": "30s", "Name": "ann", "Nick": "new", "Grid[-1]": 2, "Any": int8(1), "Shape": time.May} {
		assert.NoError(t, safe.Edit(&v, expr(step)).Set(value))
	}
	assert.NoError(t, safe.Edit(&v, "Secret").Set("s"))
	assert.Equal(t, thing{&Base{7}, nil, &spec{3, []string{"a"}}, 30 * time.Second, sql.NullString{String: "ann", Valid: true}, Ptr("new"), [2]int{0, 2}, int8(1), time.May, "s", 0}, v)
	assert.Equal(t, "old", old)

	for _, name := range []string{"Spec", "Name", "Nick", "Any", "Shape"} {
		assert.NoError(t, safe.Edit(&v, name).Set(nil))
	}
	assert.NoError(t, safe.Edit(&v, expr("['Wait','Grid','Base']")).Delete())
	assert.Equal(t, thing{Secret: "s"}, v)

	var names []sql.NullString
	assert.NoError(t, safe.Edit(&names).Set([]any{"a", nil}))
	assert.Equal(t, []sql.NullString{{String: "a", Valid: true}, {}}, names)
}

func TestCopiesAreStoredBack(t *testing.T) {
	servers := map[string]spec{"web": {Count: 1}}
	var boxed any = [1]any{spec{}}
	before := boxed
	require.NoError(t, errors.Join(safe.Edit(servers, "web", "Count").Set(2), safe.Edit(servers, "db", "Tags").Append("a"), safe.Edit(&boxed, 0, "Count").Set(3)))
	assert.Equal(t, map[string]spec{"web": {Count: 2}, "db": {Tags: []string{"a"}}}, servers)
	assert.Equal(t, []any{[1]any{spec{}}, [1]any{spec{Count: 3}}}, []any{before, boxed})
}

func TestKeys(t *testing.T) {
	type point struct{ x int }
	numbered, loose, points, addresses := map[uint8]string{}, map[any]any{nil: 0, int64(1): 0}, map[point]int{{1}: 0}, map[netip.Addr]int{}
	require.NoError(t, errors.Join(
		safe.Edit(numbered, expr("7")).Set("a"), safe.Edit(numbered, 300).Delete(),
		safe.Edit(loose, expr("*")).Set(1), safe.Edit(loose, 1).Set(2), safe.Edit(loose, "a", true, "b").Set(3),
		safe.Edit(points, point{1}).Set(1), safe.Edit(points, []any{point{2}}).Set(2), safe.Edit([]any{[]any{points}}, expr("*"), 0, point{1}, expr("")).Set(3),
		safe.Edit(addresses, "::1").Set(1),
	))
	refused(t, safe.ErrRange, safe.Edit(numbered, 300).Set("b"))
	refused(t, safe.ErrType, safe.Edit(numbered, "x").Set("b"))
	assert.Contains(t, refused(t, safe.ErrType, safe.Edit(points, point{3}).Set(3)), "[]any{key}")
	refused(t, safe.ErrType, safe.Edit(map[float64]int{math.NaN(): 1}, expr("*")).Delete())
	assert.Equal(t, []any{map[uint8]string{7: "a"}, map[any]any{nil: 1, int64(1): 2, "a": map[any]any{true: map[any]any{"b": 3}}},
		map[point]int{{1}: 3, {2}: 2}, map[netip.Addr]int{netip.IPv6Loopback(): 1}}, []any{numbered, loose, points, addresses})

	assert.NoError(t, safe.Edit([]any{points}, expr("*"), point{2}).Delete())
	assert.Len(t, points, 1)
}

func TestRoots(t *testing.T) {
	doc := ParseJSON(t, `{}`)
	for _, root := range []any{nil, (*spec)(nil), spec{}, map[string]int(nil), 7, json.RawMessage(`{}`), doc, *doc, safe.Lax(&spec{}), Ptr(safe.Lax(&spec{}))} {
		assert.Regexp(t, `address|Lax`, refused(t, safe.ErrType, safe.Edit(root, "Count").Set(1)), "%T", root)
	}
	refused(t, safe.ErrType, safe.Editor{}.Set(1))
	list := make([]int, 1, 2)
	assert.NoError(t, safe.Edit(list, 0).Set(1))
	refused(t, safe.ErrType, safe.Edit(list).Append(2))
	refused(t, safe.ErrType, safe.Edit(list, 0).Delete())
	assert.Equal(t, []int{1, 0}, list[:2])
}

func TestSlicesThatShareAnArray(t *testing.T) {
	all := []string{"a", "b", "c"}
	longer, shorter := all[:2], all[:2]
	require.NoError(t, errors.Join(safe.Edit(&longer).Append("x"), safe.Edit(&shorter, 0).Delete()))
	assert.Equal(t, "[a b x] [b] [a b c]", fmt.Sprint(longer, shorter, all))
}

func TestValuesAreCopiedForEachPlace(t *testing.T) {
	pointed := Ptr(1)
	value := map[string]any{"l": []any{spec{Tags: []string{"a"}}}, "p": pointed}
	items := []any{nil, nil}
	require.NoError(t, errors.Join(safe.Edit(items, expr("[*].v")).Set(value), safe.Edit(items, expr("[0].v.l[0].Tags[0]")).Set("b")))
	Matches(t, []string{"b", "a", "a"}, []any{items, value}, "..Tags[0]")
	assert.Same(t, pointed, safe.PathOr[*int](items, nil, 1, "v", "p"))
}

func TestPairLists(t *testing.T) {
	list := []pair{{"a", 1}, {"b", 1}, {"a", 2}, {"c", 1}, {"c", nil}}
	require.NoError(t, errors.Join(safe.Edit(&list, "a").Set(3), safe.Edit(&list, "c", "none").Delete(), safe.Edit(&list, "d", "e").Set(4)))
	assert.Equal(t, []pair{{"b", 1}, {"a", 3}, {"c", nil}, {"d", []pair{{"e", 4}}}}, list)
	require.NoError(t, errors.Join(safe.Edit(&list, expr("[?@ == 1]")).Delete(), safe.Edit(&list, expr("[?@.e].f")).Set(5), safe.Edit(&list, expr("[?@ == 3]")).Set(6),
		safe.Edit(&list, 1).Set(pair{"g", 7})))
	assert.Equal(t, []pair{{"a", 6}, {"g", 7}, {"d", []pair{{"e", 4}, {"f", 5}}}}, list)
	refused(t, safe.ErrType, safe.Edit(&list, 3, "x").Set(1))
	refused(t, safe.ErrType, safe.Edit(&list, 3).Set(1))
}

func TestInlineMaps(t *testing.T) {
	var v struct {
		Name string
		Rest map[string]int `yaml:",inline"`
	}
	require.NoError(t, errors.Join(safe.Edit(&v, "a").Set(1), safe.Edit(&v, "b").Set(2), safe.Edit(&v, expr("[?@ == 1]")).Delete()))
	assert.Equal(t, map[string]int{"b": 2}, v.Rest)
}

func TestAKeyThatTwoInlineMapsHave(t *testing.T) {
	var v struct {
		First  map[string]int `yaml:",inline"`
		Second map[string]int `mapstructure:",remain"`
	}
	v.First, v.Second = map[string]int{"a": 1}, map[string]int{"a": 2, "b": 2}
	require.NoError(t, errors.Join(safe.Edit(&v, "a").Set(3), safe.Edit(&v, "b").Set(4)))
	Finds(t, 3, v, "a")
	require.NoError(t, errors.Join(safe.Edit(&v, expr("[?@ == 3]")).Set(5), safe.Edit(&v, expr("[?@ == 2]")).Delete()))
	assert.Equal(t, "{map[a:5] map[b:4]}", fmt.Sprint(v))
}

func TestContainersByMethods(t *testing.T) {
	held := &spec{}
	store, byValue := NewStore("a", held), NewStore("a", spec{})
	require.NoError(t, errors.Join(safe.Edit(store, "a", "Count").Set(1), safe.Edit(store, "Title").Set("new"), safe.Edit(store, "b").Delete()))
	assert.Equal(t, []any{uint8(1), "new"}, []any{held.Count, store.Title})
	for _, err := range []error{safe.Edit(store, "a").Delete(), safe.Edit(store, "b").Set(held), safe.Edit(byValue, "a", "Count").Set(1),
		safe.Edit(&Vector{Elems: []int{1}}, 0).Set(2), safe.Edit(&Vector{}).Append(2), safe.Edit(SyncMap("a", 1), expr("*")).Set(2)} {
		assert.Contains(t, refused(t, safe.ErrType, err), "methods")
	}
}

func TestAMisspeltFieldDoesNotLeaveASecret(t *testing.T) {
	type user struct {
		Password string
		Keys     []struct{ Secret string }
	}
	root := map[string]any{"users": []any{&user{"x", []struct{ Secret string }{{"y"}}}, spec{}, time.Time{}}}
	assert.Contains(t, refused(t, safe.ErrType, safe.Edit(root, expr("users[*].password")).Delete()), `$.users[0].password: no such field in edit_test.user (did you mean "Password"?)`)
	refused(t, safe.ErrType, safe.Edit(root, expr("users[*].Kyes[*].Secret")).Delete())
	refused(t, safe.ErrType, safe.Edit(root, expr("users[*]['Password','Token']")).Delete())
	refused(t, safe.ErrType, safe.Edit(root, expr("users[*]"), "Pasword").Delete())
	Finds(t, "x", root, "users", 0, "Password")
	require.NoError(t, errors.Join(safe.Edit(root, expr("..Pasword")).Delete(), safe.Edit(root, expr("users[2:].x")).Delete(), safe.Edit(root, expr("users[*].Password")).Delete()))
	Finds(t, "", root, "users", 0, "Password")
}

func TestASliceDoesNotGrowPastTheLargestLength(t *testing.T) {
	var none struct{}
	list := make([]struct{}, math.MaxInt)
	tooLong := func(err error) {
		t.Helper()
		assert.Contains(t, refused(t, safe.ErrLimit, err), "longer than an int")
	}
	tooLong(safe.Edit(&list).Append(none))
	tooLong(safe.Edit(&list, math.MaxInt).Set(none))
	tooLong(safe.Edit(&list, expr("/-")).Set(none))
	tooLong(safe.Edit(&list, 0).Insert(none))
	tooLong(safe.Edit(&list, math.MaxInt).Insert(none))

	require.NoError(t, safe.Edit(&list, 1).Delete())
	tooLong(safe.Edit(&list).Append(none, none))
	tooLong(safe.Edit(&list, 0).Insert(none, none))
	// With 64 bits, the first of these places is too much work already.
	refused(t, safe.ErrLimit, safe.Edit(&list, expr("[0,1]")).Insert(none))
	assert.Equal(t, math.MaxInt-1, len(list))
}

func TestLimits(t *testing.T) {
	ScaleBudget(t)
	cycle, list := map[string]any{}, []any{nil}
	cycle["a"], list[0] = cycle, list
	var shared, boxed, self any
	for range 40 {
		shared, boxed = []any{shared, shared}, [2]any{boxed, boxed}
	}
	self = &self
	for _, value := range []any{cycle, list, shared, boxed, Nest(10_002), make([]struct{}, math.MaxInt)} {
		var doc any
		raw := json.RawMessage(`{}`)
		refused(t, safe.ErrLimit, safe.Edit(&doc, "a").Set(value))
		refused(t, safe.ErrLimit, safe.Edit(&raw, "a").Set(value))
		assert.Nil(t, doc)
	}
	refused(t, safe.ErrLimit, safe.Edit(cycle, expr("..b")).Set(1))
	refused(t, safe.ErrLimit, safe.Edit(self, "a").Set(1))
	refused(t, safe.ErrLimit, safe.Edit(new(any), slices.Repeat([]string{"a"}, 1e6)).Set(1))
	refused(t, safe.ErrLimit, safe.Edit(make([]any, 5000), expr("*")).Set(Counting(100_000)))
	refused(t, safe.ErrLimit, safe.Edit(Ptr(Nest(200)), expr("..*..*..*..*")).Set(1))

	large := make([]any, Scaled(300_000))
	assert.NoError(t, safe.Edit(large, expr("[*].tags")).Set([]string{"a", "b"}))
	assert.NoError(t, safe.Edit(&large, expr("[::2]")).Delete())
	assert.Len(t, large, Scaled(150_000))
}

func TestNoMessageHoldsAValue(t *testing.T) {
	count := 0
	for _, value := range []any{"hunter2", safe.Lax("hunter2"), 31337, []any{"hunter2"}, []byte("hunter2"), json.Number("hunter2"), json.RawMessage("hunter2"), "hunter2\xff", spec{Tags: []string{"hunter2"}}} {
		for _, root := range []any{new(int8), new(time.Time), new(time.Duration), new([]int8), Ptr(json.RawMessage("31337"))} {
			for _, err := range []error{safe.Edit(root).Set(value), safe.Edit(root).Append(value), safe.Edit(root, "a").Set(value)} {
				if err != nil {
					assert.NotRegexp(t, "hunter2|31337", err.Error())
					count++
				}
			}
		}
	}
	assert.Greater(t, count, 100)
}

func TestARootOfBytesIsJSONText(t *testing.T) {
	const text, scrubbed = `{"user": {"name": "n", "password": "p"}}`, `{"user": {"name": "n"}}`
	old := []byte(text)
	body, pointer, boxed := old, Ptr(old), any(old)
	for _, root := range []any{&body, &pointer, &boxed} {
		require.NoError(t, safe.Edit(root, expr("..password")).Delete())
	}
	assert.Equal(t, []any{[]byte(scrubbed), []byte(scrubbed), []byte(scrubbed)}, []any{body, *pointer, boxed})

	for _, step := range []any{"user", expr("..password"), expr("..none"), expr("[?@.name]")} {
		assert.Contains(t, refused(t, safe.ErrType, safe.Edit(old, step).Delete()), "a []byte; pass its address")
	}
	assert.Equal(t, text, string(old))
}

func TestARootOfBytesIsEditedAsARawMessage(t *testing.T) {
	texts := []string{
		``, `{}`, `[]`, `{"a": {"b": 1, "0": [2]}, "0": {"b": "x"}, "a": {"b": [3]}}`, "\ufeff\n[{\"b\": 7}, [1, [2]], null]\n",
		`{"a": {"b": 1}`, `[[1]] x`, "[\x00\xff",
	}
	steps := []any{"a", "0", "a.b", true, []any{0, "b"}, []string{"1", "0"}}
	for _, path := range strings.Fields(`a a.b n.m[0] 0.b [1][0] /1/- /-1 ["0"] [0,"a"] *.b [?@.b] [?@.b].b ..b ..[0] ..[?@==1] ..*.b`) {
		steps = append(steps, expr(path))
	}
	edits := []func(safe.Editor) error{set(5), set(safe.Lax("6")), set([]byte("x")), add('x', "y"), remove}

	changed := 0
	for _, text := range texts {
		for _, step := range steps {
			for i, edit := range edits {
				body, raw := []byte(text), json.RawMessage(text)
				want := fmt.Sprint(edit(safe.Edit(&raw, step)))
				assert.Equal(t, want, fmt.Sprint(edit(safe.Edit(&body, step))), "edit %d of %q at %v", i, text, step)
				assert.Equal(t, string(raw), string(body), "edit %d of %q at %v", i, text, step)
				if string(body) != text {
					changed++
				}
			}
		}
	}
	assert.Greater(t, changed, 100)
}

func TestTheBytesOfValidJSONAreNotEdited(t *testing.T) {
	for _, text := range []string{`["a","b"]`, "\ufeff {}\n"} {
		body := []byte(text)
		errs := []error{safe.Edit(&body).Append(10), safe.Edit(&body).Append("c"), safe.Edit(&body).Append('\n', 1.0), safe.Edit(body, 0).Set('(')}
		for _, step := range []any{0, -1, 99, []string{"0"}, expr("/-"), expr("[0,1]"), expr("[1:]"), expr("*"), expr("..*")} {
			editor := safe.Edit(&body, step)
			errs = append(errs, editor.Delete(), editor.Set(byte('x')), editor.Append('x'))
		}
		for _, err := range errs {
			assert.Contains(t, refused(t, safe.ErrType, err), "(*json.RawMessage)(&b)")
		}
		assert.Equal(t, text, string(body))
	}
}

func TestOtherEditsOfBytesChangeBytes(t *testing.T) {
	for _, c := range []change{
		{"[\x00\xff]", 0, remove, "\x00\xff]", nil},
		{"[\x00", expr("*"), set(0), "\x00\x00", nil},
		{"[section]", expr("..*"), set('x'), "xxxxxxxxx", nil},
		{`[1`, expr(""), add(93), `[1]`, nil},
		{`12`, 0, set('3'), `32`, nil},
		{``, 0, set('a'), `a`, nil},
		{``, expr(""), add(97), `a`, nil},
		{`a-b`, expr("[?@ == 45]"), remove, `ab`, nil},
		{`{}`, expr(""), add('\r', byte('\n')), "{}\r\n", nil},
		{`{}`, expr(""), add(), `{}`, nil},
		{`{}`, expr(""), set([]byte("new")), `new`, nil},
		{`{}`, expr(""), set([]int{97}), `a`, nil},
	} {
		body := []byte(c.doc)
		assert.NoError(t, c.do(safe.Edit(&body, c.step)), "%v in %q", c.step, c.doc)
		assert.Equal(t, c.want, string(body), "%v in %q", c.step, c.doc)
	}

	type named []byte
	own, row := named(`[1]`), map[string][]byte{"body": []byte(`[1]`)}
	require.NoError(t, safe.Edit(&own, 0).Delete())
	require.NoError(t, safe.Edit(row, "body", 0).Delete())
	assert.Equal(t, []string{"1]", "1]"}, []string{string(own), string(row["body"])})
	assert.Contains(t, refused(t, safe.ErrType, safe.Edit(row, "body", "a").Set(1)), "(*json.RawMessage)(&b)")
}

func TestADescentInBytesThatAreNoJSONIsRefused(t *testing.T) {
	type named []byte
	for _, root := range []any{Ptr([]byte("password: p")), []byte("password=p"), Ptr(named(`{"password": "p"}`)), Ptr[any]([]byte(`"{}"`))} {
		editor := safe.Edit(root, expr("..password"))
		for _, err := range []error{editor.Delete(), editor.Set("x"), editor.Append("x")} {
			assert.Contains(t, refused(t, safe.ErrType, err), "not read as JSON")
		}
	}
	for _, root := range []any{new([]byte), Ptr([]byte("null")), new(named), (*[]byte)(nil), map[string]any{"body": []byte("password=p")}} {
		assert.NoError(t, safe.Edit(root, expr("..password")).Delete(), "%T", root)
	}

	body := []byte("a-b")
	assert.NoError(t, safe.Edit(&body, expr("..[?@ == 45]")).Delete())
	assert.NoError(t, safe.Edit(&body, expr("[?@ == 45]")).Delete())
	assert.Equal(t, "ab", string(body))
}

func insert(vs ...any) func(safe.Editor) error {
	return func(e safe.Editor) error { return e.Insert(vs...) }
}

func TestInsert(t *testing.T) {
	for _, c := range []change{
		{`[1,2]`, 0, insert(8, 9), `[8,9,1,2]`, nil},
		{`[1,2]`, -1, insert(9), `[1,9,2]`, nil},
		{`[1,2]`, 2, insert(8, 9), `[1,2,8,9]`, nil},
		{`[1,2]`, expr("/-"), insert(9), `[1,2,9]`, nil},
		{`[1,2]`, expr("/1"), insert(nil), `[1,null,2]`, nil},
		{`[null]`, 0, insert([]int{9}), `[[9],null]`, nil},
		{`[1]`, 0, insert(), `[1]`, nil},
		{`[]`, 0, insert(), `[]`, nil},

		{`null`, expr("a[0].b[0]"), insert(8, 9), `{"a":[{"b":[8,9]}]}`, nil},
		{`{}`, expr("a[0]"), insert(), `{"a":[]}`, nil},
		{`{"a":{"l":[1]},"b":{"l":[]},"c":{},"d":{"l":null}}`, expr("*.l[0]"), insert(9), `{"a":{"l":[9,1]},"b":{"l":[9]},"c":{"l":[9]},"d":{"l":[9]}}`, nil},

		{`[1,2,1]`, expr("[?@ == 1]"), insert(9), `[9,1,2,9,1]`, nil},
		{`[1,2,3]`, expr("[2,0,-1,7]"), insert(9), `[9,1,2,9,3]`, nil},
		{`[[1],[2]]`, expr("..[0]"), insert(9), `[9,[9,1],[9,2]]`, nil},
		{`{"l":[{"l":[1]}]}`, expr("..l[0]"), insert(9), `{"l":[9,{"l":[9,1]}]}`, nil},

		{`[1]`, 2, insert(9), `$[2]: index out of range (length 1)`, safe.ErrNotFound},
		{`[]`, -1, insert(9), `index out of range`, safe.ErrNotFound},
		{`{}`, expr("l[1]"), insert(9), `index out of range`, safe.ErrNotFound},
		{`[]`, expr("*"), insert(9), `no match`, safe.ErrNotFound},
		{`[1]`, expr("-1"), insert(9), `write [-1]`, safe.ErrType},
		{`[1]`, expr("/-1"), insert(9), `no negative index`, safe.ErrType},
		{`[1]`, expr("$"), insert(9), `$: the place is not in a list`, safe.ErrType},
		{`{"l":[1]}`, "l", insert(9), `$.l: the place is not in a list`, safe.ErrType},
		{`{}`, expr("a.b"), insert(9), `$.a.b: the place is not in a list`, safe.ErrType},
		{`{"0":1}`, expr("/0"), insert(9), `not in a list`, safe.ErrType},
		{`[[1],{"a":1}]`, expr("*.*"), insert(9), `$[1].a: the place is not in a list`, safe.ErrType},
		{`{"l":[1]}`, "l.0", insert(9), `use MustParse`, safe.ErrType},
	} {
		c.check(t)
	}
}

func TestInsertInTypedSlices(t *testing.T) {
	all := []time.Duration{1, 2, 0, 0}
	v := struct {
		Waits []time.Duration
		None  []string
		Grid  [2]int
		ByID  map[int]int
	}{Waits: all[:2], ByID: map[int]int{0: 1}}
	require.NoError(t, errors.Join(safe.Edit(&v, "Waits", 2).Insert("3ns"), safe.Edit(&v, "Waits", 0).Insert("4ns"), safe.Edit(&v, "None", 0).Insert(safe.Lax(5))))
	const want = "{[4ns 1ns 2ns 3ns] [5] [0 0] map[0:1]} [1ns 2ns 0s 0s]"
	assert.Equal(t, want, fmt.Sprint(v, all), "even at the end, the slice is new")

	refused(t, safe.ErrType, safe.Edit(&v, "Waits", 0).Insert("1s", 2))
	refused(t, safe.ErrType, safe.Edit(&v, "ByID", 0).Insert(2))
	for _, index := range []any{0, 2, 3, expr("*")} {
		assert.Contains(t, refused(t, safe.ErrType, safe.Edit(&v, "Grid", index).Insert(1)), "array")
	}
	assert.Contains(t, refused(t, safe.ErrType, safe.Edit(v.Waits, 0).Insert("1s")), "address")
	assert.Equal(t, want, fmt.Sprint(v, all))

	refused(t, safe.ErrNotFound, safe.Edit(&[1][]int{}, 1, 0).Insert(1))
	assert.Contains(t, refused(t, safe.ErrType, safe.Edit(&Vector{Elems: []int{1}}, 0).Insert(2)), "methods")
	assert.Contains(t, refused(t, safe.ErrType, safe.Edit(Ptr([]byte(`[1]`)), 0).Insert(2)), "RawMessage")
	refused(t, safe.ErrLimit, safe.Edit(Ptr(make([]any, 5000)), expr("*")).Insert(Counting(100_000)))
}

func TestInsertInPairs(t *testing.T) {
	list := []pair{{"a", 1}, {"b", []any{1}}}
	require.NoError(t, errors.Join(safe.Edit(&list, 1).Insert(pair{"c", 2}), safe.Edit(&list, "b", 0).Insert(0)))
	assert.Equal(t, []pair{{"a", 1}, {"c", 2}, {"b", []any{0, 1}}}, list)
	for _, step := range []any{"a", "new", expr("/0")} {
		refused(t, safe.ErrType, safe.Edit(&list, step).Insert(pair{"d", 3}))
	}
	refused(t, safe.ErrType, safe.Edit(&list, 0).Insert(3))

	// One route takes the list by a name, which drops the overridden pair, and one by an index.
	doubled := []pair{{"a", 1}, {"a", []any{2}}}
	root := []any{&doubled, map[string]any{"a": &doubled}}
	require.NoError(t, safe.Edit(root, expr("*.a[0]")).Insert(pair{"n", 9}))
	assert.Equal(t, []pair{{"n", 9}, {"a", []any{pair{"n", 9}, 2}}}, doubled)
}

func TestAnInsertedElementIsLaidOutLikeItsNeighbours(t *testing.T) {
	for _, c := range []struct{ text, path, want string }{
		{`[1,2]`, "[1]", `[1,{"k":[9]},2]`},
		{`{"l": [1.0]}`, "l[0]", `{"l": [{"k": [9]}, 1.0]}`},
		{`[ 1, 2 ]`, "[0]", `[ {"k": [9]}, 1, 2 ]`},
		{"[\r\n\t1\r\n]", "[0]", "[\r\n\t{\r\n\t\t\"k\": [\r\n\t\t\t9\r\n\t\t]\r\n\t},\r\n\t1\r\n]"},
	} {
		raw := json.RawMessage(c.text)
		require.NoError(t, safe.Edit(&raw, expr(c.path)).Insert(map[string]any{"k": []int{9}}))
		assert.Equal(t, c.want, string(raw))
	}

	raw := json.RawMessage("[\n  1\n]")
	require.NoError(t, safe.Edit(&raw, 0).Insert(json.RawMessage(`[ 1.0 ]`), 2))
	assert.Equal(t, "[\n  [ 1.0 ],\n  2,\n  1\n]", string(raw))
}

// A tracked is a wrapper with state of its own.
type tracked[T any] struct {
	Value T
	Valid bool
	id    int
}

func TestAnElementOfAListStaysLinked(t *testing.T) {
	l := list.New()
	first, second := l.PushBack(1), l.PushBack(2)
	require.NoError(t, errors.Join(safe.Edit(first).Set(9), safe.Edit(second).Set(nil)))
	assert.Same(t, second, first.Next())
	assert.Same(t, first, second.Prev())
	assert.Equal(t, []any{9, nil}, []any{first.Value, second.Value})
}

func TestOnlyWhatAWrapperWrapsIsSet(t *testing.T) {
	old := tracked[int]{1, true, 7}
	type row struct {
		Field, Null, Whole, Lax tracked[int]
		Nested                  tracked[tracked[int]]
		Entries                 map[string]tracked[int]
		Pointer                 *tracked[int]
		List                    []tracked[int]
	}
	v := row{old, old, old, old, tracked[tracked[int]]{old, false, 8}, map[string]tracked[int]{"a": old}, &old, []tracked[int]{old}}
	require.NoError(t, errors.Join(
		safe.Edit(&v, "Field").Set(2),
		safe.Edit(&v, "Null").Set(nil),
		safe.Edit(&v, "Whole").Set(tracked[int]{Value: 2}),
		safe.Edit(&v, "Lax").Set(safe.Lax("2")),
		safe.Edit(&v, "Nested").Set(2),
		safe.Edit(&v, "Entries", "a").Set(2),
		safe.Edit(&v, "Entries", "b").Set(2),
		safe.Edit(&v, "Pointer").Set(2),
		safe.Edit(&v, "List").Set([]int{2}),
	))
	kept, fresh := tracked[int]{2, true, 7}, tracked[int]{2, true, 0}
	assert.Equal(t, row{
		Field:   kept,
		Null:    tracked[int]{id: 7},
		Whole:   tracked[int]{Value: 2},
		Lax:     kept,
		Nested:  tracked[tracked[int]]{kept, true, 8},
		Entries: map[string]tracked[int]{"a": kept, "b": fresh},
		Pointer: &fresh,
		List:    []tracked[int]{fresh},
	}, v)
	assert.Equal(t, tracked[int]{1, true, 7}, old)
}

func TestADurationIsNotWrappedInAnotherUnit(t *testing.T) {
	slotOf := func(name string, zero any) any {
		fields := []reflect.StructField{{Name: name, Type: reflect.TypeOf(zero)}, {Name: "Valid", Type: reflect.TypeFor[bool]()}}
		return reflect.New(reflect.StructOf(fields)).Interface()
	}
	for _, name := range strings.Fields("Microseconds Millis TimeoutMs TimeoutMS Seconds UnixSec Days") {
		for _, span := range []any{time.Second, Ptr(time.Second), safe.Lax(time.Second), sql.Null[time.Duration]{V: 1, Valid: true}} {
			for _, zero := range []any{int64(0), 0.0, (*int64)(nil)} {
				slot := slotOf(name, zero)
				assert.Contains(t, refused(t, safe.ErrType, safe.Edit(slot).Set(span)), "another unit", name)
				assert.Equal(t, slotOf(name, zero), slot)
			}
		}
		assert.NoError(t, safe.Edit(slotOf(name, int64(0))).Set(5))
		assert.NoError(t, safe.Edit(slotOf(name, time.Second)).Set(time.Second))
	}
	for _, name := range strings.Fields("Int64 Nanoseconds NanoSeconds Min Items Status") {
		slot := slotOf(name, int64(0))
		require.NoError(t, safe.Edit(slot).Set(time.Second), name)
		Finds(t, time.Second.Nanoseconds(), slot, name)
	}
}

// A port is a number or a name.
type port struct {
	Number int
	Name   string
}

func (p port) MarshalJSON() ([]byte, error) {
	if p.Name != "" {
		return json.Marshal(p.Name)
	}
	return json.Marshal(p.Number)
}

func (p *port) UnmarshalJSON(text []byte) error {
	if text[0] == '"' {
		return json.Unmarshal(text, &p.Name)
	}
	return json.Unmarshal(text, &p.Number)
}

func TestLaxTextIsANumberFirstWhereTheVariableIsOne(t *testing.T) {
	for text, want := range map[string]port{"8080": {Number: 8080}, " +80 ": {Number: 80}, "http": {Name: "http"}, "1.5": {Name: "1.5"}} {
		slots := struct {
			Field   port
			Pointer *port
			Map     map[string]port
			List    []port
		}{Field: port{Number: 1}}
		lax := safe.Lax(text)
		require.NoError(t, errors.Join(
			safe.Edit(&slots, "Field").Set(lax), safe.Edit(&slots, "Pointer").Set(lax),
			safe.Edit(&slots, "Map", "new").Set(lax), safe.Edit(&slots, "List").Append(lax),
		))
		assert.Equal(t, []port{want, want, want, want}, []port{slots.Field, *slots.Pointer, slots.Map["new"], slots.List[0]}, text)
	}

	named := port{Name: "http"}
	require.NoError(t, safe.Edit(&named).Set(safe.Lax("8080")))
	assert.Equal(t, port{Name: "8080"}, named)
}
