package value_test

import (
	"encoding/json"
	"math/bits"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	. "github.com/safe/safe/internal/safetest"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

func newResolver() *value.Resolver {
	r := new(value.Resolver)
	r.Meter.Start(limit.Default)
	return r
}

// plain returns n in a form that can be compared.
func plain(n value.Node) any {
	if j, ok := n.JSON(); ok {
		return j.Raw()
	}
	if n.GoType() == nil {
		return nil
	}
	return n.Reflect().Interface()
}

// containers has one of each kind, with the steps that lead to its children.
func containers(t *testing.T) []struct {
	root  any
	steps []any
} {
	type pair struct{ Key, Value any }
	type object map[string]any
	return []struct {
		root  any
		steps []any
	}{
		{[]any{"x", nil}, []any{0, 1}},
		{&[2]string{"x", "y"}, []any{0, 1}},
		{map[string]any{"b": 1, "a": 2}, []any{"a", "b"}},
		{object{"0": 1}, []any{"0"}},
		{map[string]string{"b": "x", "a": "y"}, []any{"a", "b"}},
		{map[int]string{10: "x", 9: "y"}, []any{9, 10}},
		{map[any]any{"a": 1, 2: 2, true: 3}, []any{true, 2, "a"}},
		{&struct{ B, A int }{1, 2}, []any{"B", "A"}},
		{[]pair{{"b", 1}, {"a", 2}}, []any{0, 1}},
		{&Vector{Elems: []int{5, 6}}, []any{0, 1}},
		{SyncMap("a", 1), []any{"a"}},
		{json.RawMessage(`[1, [2]]`), []any{0, 1}},
		{ParseJSON(t, `{"b": 1, "a": 2, "b": 3}`), []any{"a", "b"}},
	}
}

func TestEachLocationLeadsBackToItsChild(t *testing.T) {
	for _, c := range containers(t) {
		r := newResolver()
		n, typ, code := r.Indirect(value.Of(c.root))
		require.Equal(t, status.OK, code)
		children, code := r.Children(n, typ, keys.Wild)
		require.Equal(t, status.OK, code)

		var steps []any
		for i := range children.Len() {
			var listed, stepped value.Location
			children.Locate(i, &listed)
			step, _ := r.StepTo(&listed)
			steps = append(steps, step)

			key := keys.Keep(step)
			want, _ := children.At(i)
			got, code := r.Child(value.Of(c.root), &key, &stepped)
			assert.Equal(t, status.OK, code)
			assert.Equal(t, plain(want), plain(got))
			again, _ := r.StepTo(&stepped)
			assert.Equal(t, step, again)
			assert.Equal(t, c.root, plain(stepped.Parent))
		}
		assert.Equal(t, c.steps, steps, "%T", c.root)
	}
}

func TestALocationSaysHowAKeyWasTaken(t *testing.T) {
	for _, c := range []struct {
		root   any
		token  string
		index  int
		byName bool
	}{
		{[]int{1, 2, 3}, "-1", 2, false},
		{map[string]int{"1": 1}, "1", value.NoIndex, true},
		{map[int]int{1: 1}, "1", value.NoIndex, false},
	} {
		var at value.Location
		key := keys.Token(c.token)
		_, code := newResolver().Child(value.Of(c.root), &key, &at)
		assert.Equal(t, status.OK, code)
		assert.Equal(t, c.index, at.Index, "%T", c.root)
		assert.Equal(t, c.byName, at.ByName, "%T", c.root)
	}
}

func TestACursorGivesOnlyTheAnswersOfAResolver(t *testing.T) {
	all := []keys.Key{keys.Keep(0), keys.Keep(-1), keys.Keep(9), keys.Keep("a"), keys.Keep("A"), keys.Keep("z"), keys.Keep("0")}
	for _, token := range []string{"0", "-1", "2", "9", "a", "B", "z"} {
		all = append(all, keys.Token(token))
	}
	sure := 0
	for _, c := range containers(t) {
		for _, key := range all {
			var cursor value.Cursor
			cursor.Start(c.root)
			quick := cursor.Step(&key)
			child, code := newResolver().Child(value.Of(c.root), &key, new(value.Location))
			if quick != status.Unsure {
				sure++
				assert.Equal(t, code, quick, "%v in %T", key, c.root)
			}
			if quick == status.OK {
				assert.Equal(t, plain(child), plain(cursor.Node()), "%v in %T", key, c.root)
			}
			cursor.Release()
		}
	}
	assert.Greater(t, sure, len(containers(t))*len(all)/3, "it must often be sure")
}

func TestANodeIsFourWords(t *testing.T) {
	if bits.UintSize < 64 {
		t.Skip("a position in JSON text is more than one word here")
	}
	assert.LessOrEqual(t, int(reflect.TypeFor[value.Node]().Size()), 4*8)
}
