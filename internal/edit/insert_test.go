package edit_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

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
