package edit_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// These tests reach one variable by several routes.

func TestValuesThatHoldThemselves(t *testing.T) {
	list := []any{1, nil, 2}
	list[1] = list
	root := []any{list}
	require.NoError(t, safe.Edit(&root, expr("[0][0,1,1][0,2]")).Delete())
	Finds(t, 1, root, 0, 0)
	assert.Len(t, safe.PathOr[[]any](root, nil, 0, 1, 0, 0, 0), 1, "the new slice holds itself")

	type node struct {
		Next *node
		Tags []string
	}
	ring := &node{}
	ring.Next = &node{Next: ring}
	require.NoError(t, safe.Edit(ring, expr("..Tags")).Append("a"))
	assert.Equal(t, [][]string{{"a"}, {"a"}}, [][]string{ring.Tags, ring.Next.Tags})
	require.NoError(t, safe.Edit(ring, "Next", "Next", "Next").Delete())
	assert.Nil(t, ring.Next)
}

// A fickle is a list whose method gives another value at each call.
type fickle struct {
	values []any
	calls  *int
}

func (fickle) Len() int { return 1 }

func (f fickle) At(int) any {
	*f.calls++
	return f.values[*f.calls%len(f.values)]
}

func TestAMethodThatGivesAnotherValueEachTime(t *testing.T) {
	values := func() []any {
		return []any{
			[]any{1, []any{2}, 3}, []int{1}, map[string]any{"a": 1}, map[int]any{0: 1}, map[string]string{"a": "b"}, &spec{Tags: []string{"a"}},
			&fields{map[string]any{"a": 1}}, &[]pair{{"a", 1}}, Ptr(json.RawMessage(`[1,[2]]`)), Ptr(json.RawMessage(`{"a":1}`)), NewStore("a", &spec{}), nil,
		}
	}
	succeeded := 0
	for i := range values() {
		for j := range values() {
			for _, path := range []string{"[0,0].*", "[0,0].a", "[0,0][2]", "[0,0].0.*", "[0,0].Tags.*", "..*..*", "[0,0].*.*"} {
				for _, do := range []func(safe.Editor) error{set(1), add(1), remove} {
					root := &fickle{[]any{values()[i], values()[j]}, new(int)}
					before := marshal(t, root.values)
					err := do(safe.Edit(root, expr(path)))
					if err == nil {
						succeeded++
						continue
					}
					require.Len(t, SentinelsOf(err), 1)
					require.Equal(t, before, marshal(t, root.values))
				}
			}
		}
	}
	assert.Greater(t, succeeded, 100)
}

func marshal(t *testing.T, v any) string {
	t.Helper()
	return string(encode(t, v, ""))
}

func TestChangesToOneVariableAddUp(t *testing.T) {
	type point struct {
		X int
		Y struct{ X int }
	}
	for _, c := range []struct {
		held any
		path string
		do   func(safe.Editor) error
		want string
	}{
		{json.RawMessage(`{"x":1,"y":{"x":2}}`), "*.*.*.x", remove, `{"y":{}}`},
		{ParseJSON(t, `{"x":1,"y":{"x":2}}`), "*.*.*.x", remove, `{"y":{}}`},
		{point{1, struct{ X int }{2}}, "*.*.*.X", remove, `{"X":0,"Y":{"X":0}}`},
		{[]any{1, []any{2, 3}}, "*.*.*[0]", remove, `[[3]]`},
		{[]any{[]any{}}, "*.*.*", add(1), `[[1],1]`},
		{json.RawMessage(`[[]]`), "*.*.*", add(1), `[[1],1]`},
	} {
		m := map[string]any{"held": c.held}
		require.NoError(t, c.do(safe.Edit([]any{m, []any{m}}, expr(c.path))))
		assert.Equal(t, c.want, marshal(t, m["held"]), "%s in a %T", c.path, c.held)
	}
}

func TestAVariableIsChangedOnce(t *testing.T) {
	list := append(make([]int, 0, 8), 1, 2, 3)
	text := json.RawMessage(`[1,2,3]`)
	var absent map[string][]int
	require.NoError(t, safe.Edit([]any{&list, &text, &list, &text}, expr("*")).Append(4))
	require.NoError(t, safe.Edit([]any{&list, &text, &list, &text}, expr("*[0]")).Delete())
	require.NoError(t, safe.Edit([]any{&absent, &absent}, expr("*.a")).Append(5))
	assert.Equal(t, `[[2,3,4],[2,3,4],{"a":[5]}]`, marshal(t, []any{list, text, absent}))
}

func TestToReplaceAValueWinsOverAChangeInside(t *testing.T) {
	type inner struct{ List []int }
	type outer struct{ List inner }
	for _, order := range []func([]any){func([]any) {}, slices.Reverse[[]any]} {
		v := &outer{inner{[]int{1, 2}}}
		routes := []any{[]any{v}, &v.List}
		order(routes)
		require.NoError(t, safe.Edit(routes, expr("*[0,'List'][0,'List']")).Delete())
		assert.Zero(t, *v)

		array := &[1][1]any{}
		routes = []any{array, &array[0]}
		order(routes)
		require.NoError(t, safe.Edit(routes, expr("*[0]")).Set([1]any{1}))
		assert.Equal(t, &[1][1]any{{1}}, array)
	}
}

func TestAMapIsEditedThoughItsVariableIsReplaced(t *testing.T) {
	m := map[string]any{"a": 1}
	v := &struct{ M map[string]any }{m}
	require.NoError(t, safe.Edit([]any{[]any{v}, v}, expr("*.*.*")).Set(nil))
	assert.Nil(t, v.M)
	assert.Equal(t, map[string]any{"a": nil}, m)
}

func TestAppendToAPairThatHoldsText(t *testing.T) {
	list := []pair{{"a", json.RawMessage(`[1]`)}}
	require.NoError(t, safe.Edit(list, expr("[0,'a']")).Append(2))
	assert.Equal(t, `[1,2]`, marshal(t, list[0].Value))
}

func TestAppendsBelowOneAnotherAreTheSameInText(t *testing.T) {
	for _, held := range []any{[]any{[]any{[]any{}}}, json.RawMessage(`[[[]]]`)} {
		list := []pair{{"a", held}}
		require.NoError(t, safe.Edit(list, expr("['a',0][?@[0]][0]")).Append(1))
		assert.Equal(t, `[[[1],1]]`, marshal(t, list[0].Value), "%T", held)
	}
}

func TestAFieldBehindAPointerIsNoCopy(t *testing.T) {
	base := &Base{1}
	require.NoError(t, safe.Edit(NewStore("a", thing{Base: base}), "a", "ID").Set(2))
	assert.Equal(t, 2, base.ID)
}

func TestAMatchInsideAPairOrAnInlineFieldIsNested(t *testing.T) {
	list := []pair{{"auth", json.RawMessage(`{"auth":1,"pw":2}`)}}
	require.NoError(t, safe.Edit(list, expr("..auth")).Set("x"))
	assert.Equal(t, []pair{{"auth", "x"}}, list)

	rest := map[string]any{"a": 1}
	v := &fields{rest}
	require.NoError(t, safe.Edit(v, expr("['a','Rest']")).Delete())
	assert.Nil(t, v.Rest)
	assert.Len(t, rest, 1)
}

func TestAnErrorInAnArrayNamesTheElementToBeRemoved(t *testing.T) {
	array := [2]any{1, []any{1}}
	assert.Contains(t, refused(t, safe.ErrType, safe.Edit(&array, expr("..[0]")).Delete()), "$[0]: ")
}

func TestEveryHolderOfATextGetsTheNewOne(t *testing.T) {
	const text = `{"secret":"s","id":7}`
	j, raw := ParseJSON(t, text), json.RawMessage(text)
	for _, path := range []string{"..secret", "*.secret"} {
		for _, held := range []any{j, *j, raw, Ptr(j), Ptr(any(j)), Ptr(raw)} {
			root := map[string]any{"req": held, "copy": held}
			require.NoError(t, safe.Edit(root, expr(path)).Delete())
			assert.Equal(t, `{"copy":{"id":7},"req":{"id":7}}`, marshal(t, root), "%s in a %T", path, held)
		}
	}
	assert.Equal(t, []string{text, text}, []string{j.String(), string(raw)})
}

func TestEveryHolderLosesItsOverriddenKeys(t *testing.T) {
	// The filler makes a search of the text costly enough to be remembered.
	text := `{"a":{"secret":1},"a":0,"filler":[` + strings.Repeat(`{"n":[1]},`, 20_000) + `0]}`
	root := slices.Repeat([]any{ParseJSON(t, text)}, 3)
	require.NoError(t, safe.Edit(root, expr("..secret")).Delete())
	assert.Zero(t, strings.Count(marshal(t, root), "secret"))
}

func TestADescentEntersAPointerThatIsAlsoBelowAMatch(t *testing.T) {
	type user struct{ Secret any }
	u := &user{"s"}
	root := map[string]any{"Secret": u, "owner": u}
	require.NoError(t, safe.Edit(root, expr("..Secret")).Delete())
	assert.Equal(t, map[string]any{"owner": &user{}}, root)

	// Here the match lies past the last branch.
	u = &user{map[string]any{}}
	root = map[string]any{"Secret": map[string]any{"x": u}, "owner": u}
	require.NoError(t, safe.Edit(root, expr("..Secret.x")).Set(1))
	assert.Equal(t, `{"Secret":{"x":1},"owner":{"Secret":{"x":1}}}`, marshal(t, root))

	u = &user{"s"}
	require.NoError(t, safe.Edit(map[string]any{"Secret": u}, expr("..Secret")).Delete())
	assert.Equal(t, "s", u.Secret, "it is reached only through a match")
}

func TestHoldersOfOneSliceGetOneNewSlice(t *testing.T) {
	const n = 3000
	for name, holder := range map[string]func(list *[]int) any{
		"pointers": func(list *[]int) any { return list },
		"copies":   func(list *[]int) any { return *list },
	} {
		old := Counting(n)
		root := slices.Repeat([]any{holder(Ptr(old))}, n)
		used := Allocated(func() { require.NoError(t, safe.Edit(root, expr("*[0]")).Delete()) })
		assert.Less(t, used, uint64(n*2000), name)

		first, last := safe.PathOr[[]int](root, nil, 0), safe.PathOr[[]int](root, nil, -1)
		assert.Equal(t, Counting(n)[1:], first, name)
		assert.Same(t, &first[0], &last[0], name)
		assert.Equal(t, Counting(n), old, name)
	}
}

func TestHoldersOfOneTextGetOneNewText(t *testing.T) {
	raw := json.RawMessage(`{"x":1,"y":{"x":2}}`)
	root := []any{[]any{raw, raw}, raw}
	require.NoError(t, safe.Edit(root, expr("*.*.x")).Delete())
	assert.Equal(t, `[[{"y":{"x":2}},{"y":{"x":2}}],{"x":1,"y":{}}]`, marshal(t, root))
	texts := safe.PathOr[[]json.RawMessage](root, nil, 0)
	assert.Same(t, &texts[0][0], &texts[1][0])
}

func TestAppendGivesEachHolderItsOwnElements(t *testing.T) {
	shared := []string{"a"}
	root := [][]string{shared, shared}
	require.NoError(t, safe.Edit(root, expr("*")).Append("b"))
	root[0][1] = "c"
	assert.Equal(t, [][]string{{"a", "c"}, {"a", "b"}}, root)

	long := slices.Repeat([]any{make([]any, 30_000)}, 30_000)
	refused(t, safe.ErrLimit, safe.Edit(long, expr("*")).Append(1))
}

// An asserting is a sorted map whose Get takes only an int.
type asserting struct{}

func (asserting) Get(key any) (any, bool) { return key.(int), true }

// Each of these had another result in commit 75ba0f7, by a rule that docs/upgrading.md lists.
func TestRareMeetingsOfRules(t *testing.T) {
	// A slice selects a pair, and "*" its own Key, though a name has led to its Value too.
	pairs := []pair{{"a", []int{1}}, {"b", "text"}, {"a", []int{2}}}
	assert.Contains(t, refused(t, safe.ErrType, safe.Edit(&pairs, expr(`["a",1:][*]`)).Delete()), "is a pair")

	// An inline map leads to a list, and its entry to a number in that list.
	inline := struct {
		Rest map[string]any `yaml:",inline"`
	}{map[string]any{"0": []any{[]any{2}}}}
	refused(t, safe.ErrType, safe.Edit(&inline, expr("[*].0[0]")).Append(1))

	// The value holds the root, and the lone string is still a path.
	doc := map[string]any{"b": []any{1}}
	assert.Contains(t, refused(t, safe.ErrType, safe.Edit(doc, "b.*").Append(doc)), "use MustParse")

	// All places are found before any is checked, so the second one's method is called.
	assert.Panics(t, func() { _ = safe.Edit([]any{"text", asserting{}}, expr("*"), "new").Set(1) })
}
