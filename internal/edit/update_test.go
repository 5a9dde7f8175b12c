package edit_test

import (
	"container/list"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// to returns a function for Update that gives v for any value.
func to[T any](v T) func(T) (T, error) { return func(T) (T, error) { return v, nil } }

func same[T any](v T) (T, error)       { return v, nil }
func upper(s string) (string, error)   { return strings.ToUpper(s), nil }
func plusOne(n int) (int, error)       { return n + 1, nil }
func always[T any](_ []any, _ T) bool  { return true }
func isEven(_ []any, n int) bool       { return n%2 == 0 }
func isSecret(where []any, _ any) bool { return safe.LastOr(where, nil) == "secret" }

// A call is Update or DeleteFunc with its function.
type call func(root any, steps ...any) error

func updating[T any](f func(T) (T, error)) call {
	return func(root any, steps ...any) error { return safe.Update(root, f, steps...) }
}

func deleting[T any](del func([]any, T) bool) call {
	return func(root any, steps ...any) error { return safe.DeleteFunc(root, del, steps...) }
}

// offers returns where and with what DeleteFunc calls its function, and holds the other two to the same.
func offers[T any](t *testing.T, root any, path string) []string {
	t.Helper()
	var calls []string
	var toDelete, toUpdate []T
	require.NoError(t, safe.DeleteFunc(root, func(where []any, v T) bool {
		calls, toDelete = append(calls, fmt.Sprint(where, v)), append(toDelete, v)
		return false
	}, expr(path)))
	require.NoError(t, safe.Update(root, func(v T) (T, error) {
		toUpdate = append(toUpdate, v)
		return v, nil
	}, expr(path)))
	assert.Equal(t, toDelete, toUpdate)

	var withWhere []string
	require.NoError(t, safe.UpdateMatches(root, func(where []any, v T) (T, error) {
		withWhere = append(withWhere, fmt.Sprint(where, v))
		return v, nil
	}, expr(path)))
	assert.Equal(t, calls, withWhere)
	return calls
}

func TestUpdateAndDeleteFunc(t *testing.T) {
	for _, c := range []struct {
		doc   string
		step  any
		do    call
		want  string
		fails error
	}{
		{`[{"a":"x"},{},{"a":null},null,7]`, expr("*.a"), updating(upper), `[{"a":"X"},{},{"a":null},null,7]`, nil},
		{`[1,2]`, expr("-1"), updating(plusOne), `[1,3]`, nil},
		{`[1,2]`, expr("[0,0,-2]"), updating(plusOne), `[2,2]`, nil},
		{`1`, expr("$"), updating(plusOne), `2`, nil},
		{`{"a":null}`, "a", updating(to[any](1)), `{"a":1}`, nil},
		{`{"a":1}`, "a", updating(to[any](nil)), `{"a":null}`, nil},
		{`{"a":1}`, "a", updating(to(safe.Lax("2"))), `{"a":2}`, nil},
		{`{"a":{"a":1}}`, expr("..a"), updating(to[any](2)), `{"a":2}`, nil},

		{`{}`, expr("a.b"), updating(upper), `$.a: no such key`, safe.ErrNotFound},
		{`[1]`, 1, updating(plusOne), `$[1]: index out of range`, safe.ErrNotFound},
		{`[1]`, expr("/-"), updating(plusOne), `index out of range`, safe.ErrNotFound},
		{`[{},{"a":null}]`, expr("*.a"), updating(upper), `no match`, safe.ErrNotFound},
		{`[1]`, expr("..*"), updating(upper), `no match`, safe.ErrNotFound},
		{`{"a":null}`, "a", updating(upper), `$.a: found`, safe.ErrNil},
		{`{"a":null}`, expr("a.b"), updating(upper), `$.a.b: found`, safe.ErrNil},
		{`{"a":null}`, expr("a[*]"), updating(upper), `$.a[*]: found`, safe.ErrNil},
		{`{"a":1}`, expr("a.b"), updating(upper), `$.a.b: found`, safe.ErrType},

		// A match that is no T.
		{`[{"a":"x"},{"a":1}]`, expr("..a"), updating(upper), `$[1].a: found`, safe.ErrType},
		{`["x",1]`, expr("*"), updating(upper), `$[1]: found`, safe.ErrType},
		{`[2,1.5]`, expr("*"), deleting(isEven), `$[1]: found`, safe.ErrRange},
		{`[["x",1]]`, expr("*"), deleting(always[[]string]), `$[0][1]: found`, safe.ErrType},
		{`["x",[1,"y"]]`, expr("..*"), updating(upper), `["X",[1,"Y"]]`, nil},
		{`{"l":[2,1.5,"x",4]}`, expr("..l[?@ != 4]"), deleting(isEven), `{"l":[1.5,"x",4]}`, nil},

		{`[2,4,5,6]`, expr("*"), deleting(isEven), `[5]`, nil},
		{`{"a":[{"secret":1}],"secret":{"b":2}}`, expr("..*"), deleting(isSecret), `{"a":[{}]}`, nil},
		{`{"a":2}`, "a", deleting(isEven), `{}`, nil},
		{`{"a":1}`, "a", deleting(isEven), `{"a":1}`, nil},
		{`{"a":null}`, "a", deleting(isEven), `{"a":null}`, nil},
		{`{"a":null}`, "a", deleting(always[any]), `{}`, nil},
		{`{}`, expr("a.b[*]"), deleting(isEven), `{}`, nil},
		{`[2]`, expr("$"), deleting(always[any]), `root cannot be deleted`, safe.ErrType},

		// Slips are no mere absence, which a caller may well ignore.
		{`{"a":{"b":"x"}}`, "a.b", updating(upper), `use MustParse`, safe.ErrType},
		{`{"a":["x"]}`, "a[0]", updating(upper), `use MustParse`, safe.ErrType},
		{`{"a":{"b":2}}`, "a.b", deleting(isEven), `use MustParse`, safe.ErrType},
		{`{"a":{"b":{"c":"x"}}}`, expr("a.#.c"), updating(upper), `another tool`, safe.ErrType},
		{`[{"a":{"c":"x"}}]`, expr("*.#.c"), updating(upper), `another tool`, safe.ErrType},
		{`{"a":{"b":{"c":2}}}`, expr("a.#.c"), deleting(isEven), `another tool`, safe.ErrType},
		{`{"a":1}`, "a", updating[int](nil), `the function is nil`, safe.ErrType},
		{`{}`, "a", deleting[int](nil), `the function is nil`, safe.ErrType},
	} {
		checkInEachForm(t, c.doc, c.want, c.fails, func(root any) error { return c.do(root, c.step) })
	}
}

func TestRootsOfUpdateAndDeleteFunc(t *testing.T) {
	for _, root := range []any{nil, (*spec)(nil)} {
		assert.Equal(t, ErrorOf[int](root, "Count").Error()[:20], refused(t, safe.ErrNil, safe.Update(root, plusOne, "Count"))[:20])
		refused(t, safe.ErrNil, safe.Update(root, plusOne))
		assert.NoError(t, safe.DeleteFunc(root, isEven, "Count"))
	}
	for _, root := range []any{spec{}, json.RawMessage(`{"Count":2}`), []byte(`{"Count":2}`), safe.Lax(&spec{})} {
		refused(t, safe.ErrType, safe.Update(root, plusOne, "Count"))
		refused(t, safe.ErrType, safe.DeleteFunc(root, isEven, "Count"))
	}
	refused(t, safe.ErrType, safe.DeleteFunc([]int{2}, isEven, 0))
	assert.Contains(t, refused(t, safe.ErrType, safe.DeleteFunc(Ptr([]byte(`{"secret":1}`)), isSecret, expr("..*"))), "RawMessage")
	assert.Contains(t, refused(t, safe.ErrType, safe.DeleteFunc(Ptr([]byte(`secret: 1`)), isSecret, expr("..*"))), "not read as JSON")

	var doc any = "x"
	require.NoError(t, safe.Update(&doc, func(v any) (any, error) { return []any{v}, nil }))
	assert.Equal(t, []any{"x"}, doc, "the function gets the root, and not its address")
}

func TestNothingIsMadeOnTheWay(t *testing.T) {
	var v thing
	refused(t, safe.ErrNil, safe.Update(&v, plusOne, "Spec", "Count"))
	refused(t, safe.ErrNil, safe.Update(&v, plusOne, "ID"))
	refused(t, safe.ErrNil, safe.Update(&v, upper, "Name"))
	refused(t, safe.ErrType, safe.Update(&v, upper, "Nmae"))
	refused(t, safe.ErrType, safe.DeleteFunc([]any{&v}, always[any], expr("*.Nmae")))
	require.NoError(t, safe.Update(&v, same[any], expr("..*")))
	assert.Zero(t, v)
}

func TestAFailureLeavesTheRootAsItWas(t *testing.T) {
	mine := errors.New("mine")
	const text = `{"a":[1,2,3],"b":{"c":4}}`
	atThree := func(fail func() (any, error)) func(any) (any, error) {
		return func(v any) (any, error) {
			if fmt.Sprint(v) == "3" {
				return fail()
			}
			return 0, nil
		}
	}
	typed := struct {
		A []uint16       `json:"a"`
		B map[string]int `json:"b"`
	}{[]uint16{1, 2, 3}, map[string]int{"c": 4}}
	for _, root := range []any{Ptr(Decode(t, text)), Ptr(json.RawMessage(text)), Ptr(ParseJSON(t, text)), &typed} {
		assert.Same(t, mine, safe.Update(root, atThree(func() (any, error) { return nil, mine }), expr("*.*")))
		assert.PanicsWithValue(t, mine, func() { _ = safe.Update(root, atThree(func() (any, error) { panic(mine) }), expr("*.*")) })
		assert.PanicsWithValue(t, mine, func() {
			_ = safe.DeleteFunc(root, func(_ []any, n int) bool {
				if n == 3 {
					panic(mine)
				}
				return true
			}, expr("*.*"))
		})
		holdsItself := []any{nil}
		holdsItself[0] = holdsItself
		assert.Len(t, SentinelsOf(safe.Update(root, atThree(func() (any, error) { return holdsItself, nil }), expr("*.*"))), 1)
		assert.Equal(t, text, marshal(t, root), "%T", root)
	}
	assert.Contains(t, refused(t, safe.ErrRange, safe.Update(&typed, func(n int) (int, error) { return n * 30000, nil }, expr("a.*"))), "$.a[2]")
	assert.Equal(t, text, marshal(t, typed))
}

func TestTheFunctionSeesTheOldDataInTheOrderOfMatches(t *testing.T) {
	const text = `{"b":[1,{"c":2}],"a":3}`
	for _, root := range []any{Ptr(Decode(t, text)), Ptr(json.RawMessage(text))} {
		var want []string
		for where, v := range safe.Matches[any](root, expr("..*")) {
			want = append(want, fmt.Sprint(where, v))
		}
		assert.Equal(t, want, offers[any](t, root, "..*"))

		before := marshal(t, root)
		require.NoError(t, safe.Update(root, func(n int) (int, error) {
			assert.Equal(t, before, marshal(t, root))
			return n + 1, safe.Edit(new(any), "a", 0).Set(n) // The function may use the library too.
		}, expr("..*")))
		assert.JSONEq(t, `{"b":[2,{"c":3}],"a":4}`, marshal(t, root))
	}
}

func TestWhereLeadsToTheValue(t *testing.T) {
	type key struct{ p *int }
	type user struct {
		Password string `json:"pw"`
	}
	k := key{Ptr(1)}
	root := map[key][]user{k: {{"a"}, {"b"}}}
	var all [][]any
	require.NoError(t, safe.DeleteFunc(root, func(where []any, _ string) bool {
		all = append(all, where)
		return true
	}, k, expr("[-1,0].*")))
	assert.Equal(t, [][]any{{k, 1, "Password"}, {k, 0, "Password"}}, all)
	assert.Equal(t, []user{{}, {}}, root[k])
}

func TestNothingIsOfferedBelowAChange(t *testing.T) {
	const text = `{"a":{"x":1},"b":{"y":2}}`
	for _, newRoot := range []func() any{func() any { return Ptr(Decode(t, text)) }, func() any { return Ptr(json.RawMessage(text)) }} {
		var seen []string
		require.NoError(t, safe.DeleteFunc(newRoot(), func(where []any, _ any) bool {
			seen = append(seen, fmt.Sprint(where))
			return where[0] == "a"
		}, expr("..*")))
		require.NoError(t, safe.Update(newRoot(), func(v any) (any, error) {
			seen = append(seen, fmt.Sprint(v))
			if safe.Has(v, "x") {
				return 0, nil
			}
			return Decode(t, marshal(t, v)), nil // It is equal, though it is another map.
		}, expr("..*")))
		assert.Equal(t, []string{"[a]", "[b]", "[b y]", "map[x:1]", "map[y:2]", "2"}, seen)
	}

	// What is in the way is no T, and no error, if it is below a change.
	doc := Decode(t, `{"a":{"a":1}}`)
	require.NoError(t, safe.Update(doc, to(map[string]any{}), expr("..a")))
}

func TestAValueThatIsGivenBackIsEntered(t *testing.T) {
	type hooks struct {
		OnError func()
		Rate    float64
		Token   string
	}
	v := struct{ Hooks hooks }{hooks{func() {}, math.NaN(), "t"}} // It is not deeply equal to itself.
	require.NoError(t, safe.Update(&v, func(x any) (any, error) {
		if _, isText := x.(string); isText {
			return "***", nil
		}
		return x, nil
	}, expr("..*")))
	assert.Equal(t, "***", v.Hooks.Token)
}

func TestAnEqualResultIsNotWritten(t *testing.T) {
	const text = `{"n": 1.0, "l": [ 1e0 , "\u0061" ], "m": 2}`
	raw := json.RawMessage(text)
	old := &raw[0]
	require.NoError(t, safe.Update(&raw, same[any], expr("..*")))
	assert.Same(t, old, &raw[0])
	require.NoError(t, safe.Update(&raw, func(n int) (int, error) { return n * n, nil }, expr("..*")))
	assert.Equal(t, `{"n": 1.0, "l": [ 1e0 , "\u0061" ], "m": 4}`, string(raw))

	require.NoError(t, safe.Update(&raw, func(m map[string]any) (map[string]any, error) { return map[string]any{"n": m["n"], "a": 0}, nil }))
	assert.Equal(t, `{"n": 1.0, "a": 0}`, string(raw), "nor is an equal member")

	store := NewStore("a", 1)
	require.NoError(t, safe.Update(store, same[int], "a"))
	assert.Contains(t, refused(t, safe.ErrType, safe.Update(store, plusOne, "a")), "methods")
	assert.Contains(t, refused(t, safe.ErrType, safe.DeleteFunc(store, always[int], "a")), "methods")
}

func TestAChangeToACopyIsNotLost(t *testing.T) {
	sorted := func(l []int) ([]int, error) { slices.Sort(l); return l, nil }
	checkInEachForm(t, `{"l":[2,1]}`, `{"l":[1,2]}`, nil, func(root any) error { return safe.Update(root, sorted, "l") })
}

func TestJSONThatIsReadAndGivenBackIsEntered(t *testing.T) {
	members := map[string]int{}
	for i := range 100 { // Only a large object keeps count of its reads.
		members[fmt.Sprint("k", i)] = i
	}
	raw := encode(t, []any{members}, "")
	calls := 0
	require.NoError(t, safe.Update(&raw, func(j *safe.JSON) (*safe.JSON, error) {
		calls++
		assert.Equal(t, j.IsObject(), safe.Has(j, "k1"))
		return j, nil
	}, expr("..*")))
	assert.Equal(t, 101, calls)
}

// As any, a part of a text is decoded again for each value that it is in.
func TestDecodingCountsAsWork(t *testing.T) {
	ScaleBudget(t)
	rows := "[" + strings.Repeat(`{"n":1.0,"l":["a","b"]},`, Scaled(15_000)) + "1]"
	for depth, sentinels := range map[int][]error{4: nil, 40: {safe.ErrLimit}} {
		text := strings.Repeat(`{"a":`, depth) + rows + strings.Repeat("}", depth)
		raw := json.RawMessage(text)
		_, err := safe.Collect[any](raw, expr("..*"))
		assert.Equal(t, sentinels, SentinelsOf(err))
		assert.Equal(t, sentinels, SentinelsOf(safe.Update(&raw, same[any], expr("..*"))))
		assert.NoError(t, safe.Update(&raw, same[*safe.JSON], expr("..*")))
		assert.True(t, string(raw) == text)
	}
}

func TestEachVariableIsOfferedOnce(t *testing.T) {
	type inner struct{ N int }
	type outer struct{ First inner }
	object, numbers, v := map[string]any{"n": 1}, []int{10, 20}, &outer{inner{100}}
	root := []any{object, object, numbers, numbers[1:], &v.First, &v.First.N, v, map[string]inner{"k": {1000}}}
	root = append(root, root[len(root)-1])
	assert.Equal(t, []string{"[5] 100", "[0 n] 1", "[2 0] 10", "[2 1] 20", "[4 N] 100", "[7 k N] 1000"}, offers[int](t, root, "..*"))
	require.NoError(t, safe.Update(root, plusOne, expr("*..*")))
	assert.Equal(t, "map[n:2] [11 21] {{101}} map[k:{1001}]", fmt.Sprint(object, numbers, *v, root[7]))

	// These have one address, but are not one variable.
	type nested struct{ Outer outer }
	assert.Len(t, offers[any](t, &nested{}, "..*"), 3)
	assert.Len(t, offers[any](t, make([]struct{}, 3), "*"), 3)

	holders := [][]int{{1, 2, 3}, nil, nil}
	holders[1], holders[2] = holders[0], holders[0][1:]
	calls := 0
	require.NoError(t, safe.DeleteFunc(holders, func([]any, int) bool { calls++; return calls == 2 }, expr("*.*")))
	assert.Equal(t, "3 [[1 3] [1 3] [3]]", fmt.Sprint(calls, holders))
}

func TestAFailureAtAPairSaysWhere(t *testing.T) {
	list := []pair{{"a", 1}, {"b", "text"}}
	for _, path := range []string{"[1]", "*"} {
		assert.Contains(t, refused(t, safe.ErrType, safe.Update(list, plusOne, expr(path))), "$[1]", path)
		assert.Contains(t, refused(t, safe.ErrType, safe.DeleteFunc(&list, always[int], expr(path))), "$[1]", path)
	}
	assert.Equal(t, []pair{{"a", 1}, {"b", "text"}}, list)
}

func TestAFailureNamesAFieldAsTheSearchFirstDid(t *testing.T) {
	type holder struct {
		B map[string]int `json:"b"`
	}
	toText := func(x any) (any, error) {
		if _, isNumber := x.(int); isNumber {
			return "text", nil
		}
		return x, nil
	}
	err := safe.Update(&holder{map[string]int{"b": 1}}, toText, expr("..b"))
	assert.Contains(t, refused(t, safe.ErrType, err), "$.b.b")
}

func TestAPairIsOnePlaceToTheFunction(t *testing.T) {
	newList := func() *[]pair {
		return &[]pair{{"a", "secret"}, {"404", []pair{{"secret", "x"}}}, {"l", []any{[]pair{{"b", "y"}}}}}
	}
	for path, want := range map[string][]string{
		"a":                     {"[a] secret"},
		"[0]":                   {"[a] secret"},
		"[?@ == 'secret']":      {"[a] secret"},
		"404.*":                 {"[404 secret] x"},
		"*.secret":              {"[404 secret] x"},
		"..*":                   {"[a] secret", "[404 secret] x", "[l 0 b] y"},
		"*..*":                  {"[404 secret] x", "[l 0 b] y"},
		"..[?@ == 'secret']":    {"[a] secret"},
		"..[?@.Key == 'b']":     {"[l 0 b] y"},
		"..b":                   {"[l 0 b] y"},
		"[0]['Key', 'Value']":   {"[0 Key] a", "[0 Value] secret"},
		"['a',0,-3]":            {"[a] secret"},
		"..[?@ == 'x' || @.no]": {"[404 secret] x"},
	} {
		var got []string
		for _, offer := range offers[string](t, newList(), path) {
			got = append(got, strings.Replace(offer, "]", "] ", 1))
		}
		assert.Equal(t, want, got, path)
	}
	assert.Len(t, offers[any](t, newList(), "..*"), 6)

	list := newList()
	require.NoError(t, safe.Update(list, upper, expr("..*")))
	assert.Equal(t, "[{a SECRET} {404 [{secret X}]} {l [[{b Y}]]}]", fmt.Sprint(*list))
	require.NoError(t, errors.Join(safe.DeleteFunc(list, isSecret, expr("..*")), safe.Update(list, upper, expr("*.Key"))))
	assert.Equal(t, "[{A SECRET} {404 []} {L [[{b Y}]]}]", fmt.Sprint(*list))
	require.NoError(t, safe.DeleteFunc(list, always[string], expr("..[?@ == 'Y' || @ == 'SECRET']")))
	assert.Equal(t, "[{404 []} {L [[]]}]", fmt.Sprint(*list))

	// These were probably meant for what the values hold, or for a key.
	for _, path := range []string{"*.*", "1"} {
		refused(t, safe.ErrType, safe.Update(newList(), same[any], expr(path)))
		refused(t, safe.ErrType, safe.DeleteFunc(newList(), isSecret, expr(path)))
	}
}

func TestAnOverriddenKeyDoesNotKeepASecret(t *testing.T) {
	raw := json.RawMessage(`{"a":"secret","a":"***","b":{"secret":1},"b":{}}`)
	require.NoError(t, errors.Join(safe.Update(&raw, to("***"), "a"), safe.DeleteFunc(&raw, isSecret, expr("..*"))))
	assert.Equal(t, `{"a":"***","b":{}}`, string(raw))

	raw = json.RawMessage(`{"b":{"secret":1},"b":{}}`)
	refused(t, safe.ErrNotFound, safe.Update(&raw, to[any](0), expr("..secret")))
	assert.Equal(t, `{"b":{"secret":1},"b":{}}`, string(raw), "an edit that fails changes nothing")

	pairs := []pair{{"a", "secret"}, {"a", "x"}}
	require.NoError(t, safe.Update(&pairs, to("***"), "a"))
	assert.Equal(t, []pair{{"a", "***"}}, pairs)
}

func TestTextThatCannotBeDecodedDoesNotKeepASecret(t *testing.T) {
	raw := json.RawMessage(`{"secret":[1e999]}`)
	refused(t, safe.ErrRange, safe.DeleteFunc(&raw, isSecret, expr("..*")))
	require.NoError(t, safe.DeleteFunc(&raw, func(where []any, _ *safe.JSON) bool { return isSecret(where, nil) }, expr("..*")))
	assert.Equal(t, `{}`, string(raw))
}

func TestUpdateOfWrappers(t *testing.T) {
	l := list.New()
	l.PushBack(1.0)
	l.PushBack(2.0)
	v := struct {
		Name, None sql.NullString
		Any        any
	}{Name: sql.NullString{String: "a", Valid: true}, Any: sql.NullString{String: "b", Valid: true}}
	require.NoError(t, errors.Join(safe.Update(&v, upper, expr("*")), safe.Update(l.Front(), plusOne)))
	assert.Equal(t, "{{A true} { false} {B true}}", fmt.Sprint(v))
	assert.Equal(t, []any{2.0, 2.0}, []any{l.Front().Value, l.Front().Next().Value})
	assert.Len(t, offers[string](t, &v, "..*"), 3)
}

func TestLimitsOfUpdateAndDeleteFunc(t *testing.T) {
	ScaleBudget(t)
	cycle := map[string]any{}
	cycle["a"] = cycle
	var shared any
	for range 40 {
		shared = []any{shared, shared}
	}
	for _, root := range []any{cycle, &shared, Ptr(Nest(10_002)), make([]struct{}, math.MaxInt)} {
		refused(t, safe.ErrLimit, safe.Update(root, same[any], expr("..*")))
		refused(t, safe.ErrLimit, safe.DeleteFunc(root, isSecret, expr("..*")))
	}

	// One pass never reaches the limit.
	rows := Scaled(50_000)
	text := "[" + strings.Repeat(`{"a":{"b":{"n":1,"secret":"x"}}},`, rows) + "1]"
	for _, root := range []any{Ptr(Decode(t, text)), Ptr(json.RawMessage(text))} {
		require.NoError(t, errors.Join(safe.Update(root, plusOne, expr("..*")), safe.DeleteFunc(root, isSecret, expr("..*"))))
		assert.True(t, marshal(t, root) == "["+strings.Repeat(`{"a":{"b":{"n":2}}},`, rows)+"2]")
	}
	assert.NoError(t, safe.DeleteFunc(Ptr(Nest(Scaled(3000))), isSecret, expr("..*")))
}

func TestUpdateMatches(t *testing.T) {
	const doc = `{"a":{"secret":"s"},"l":["x",1]}`
	withPlace := func(where []any, text string) (string, error) { return fmt.Sprint(where, text), nil }
	checkInEachForm(t, doc, `{"a":{"secret":"[a secret]s"},"l":["[l 0]x",1]}`, nil, func(root any) error {
		return safe.UpdateMatches(root, withPlace, expr("..*"))
	})
	checkInEachForm(t, doc, `{"a":{"secret":"s"},"l":["[l 0]x",1]}`, nil, func(root any) error {
		return safe.UpdateMatches(root, withPlace, "l", -2)
	})
	checkInEachForm(t, doc, "$.l[1]", safe.ErrType, func(root any) error { return safe.UpdateMatches(root, withPlace, expr("l[*]")) })
	checkInEachForm(t, doc, "$.b", safe.ErrNotFound, func(root any) error { return safe.UpdateMatches(root, withPlace, "b") })
	checkInEachForm(t, doc, "function is nil", safe.ErrType, func(root any) error { return safe.UpdateMatches[any](root, nil, "a") })

	// A key that cannot be copied is given back as it is, and the function's error too.
	key, stop := new(int), errors.New("stop")
	byPointer := map[*int]int{key: 1}
	assert.Same(t, stop, safe.UpdateMatches(byPointer, func(where []any, _ int) (int, error) {
		assert.Same(t, key, where[0])
		return 2, stop
	}, key))
	assert.Equal(t, 1, byPointer[key])
}
