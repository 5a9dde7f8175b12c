package edit_test

import (
	"database/sql"
	"encoding/json"
	"maps"
	"math/rand/v2"
	"net/netip"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func merging(patch string) func(safe.Editor) error {
	return func(e safe.Editor) error { return e.Merge([]byte(patch)) }
}

// patchesOf returns the JSON object text in each form that a patch may have.
func patchesOf(t *testing.T, text string) []any {
	decoded := Decode(t, text)
	return []any{decoded, &decoded, asPairs(decoded), []byte(text), json.RawMessage(text), ParseJSON(t, text)}
}

// asPairs returns decoded JSON with a list of pairs for each object that is in no list.
func asPairs(x any) any {
	object, ok := x.(map[string]any)
	if !ok {
		return x
	}
	pairs := []pair{}
	for where, member := range safe.Matches[any](object, expr("*")) {
		pairs = append(pairs, pair{where[0].(string), asPairs(member)})
	}
	return pairs
}

// These are the kinds of case in appendix A of RFC 7396, one level down, where a patch may be anything.
func TestMergeHasTheRulesOfTheRFC(t *testing.T) {
	for _, c := range []struct{ rule, old, patch, want string }{
		{"a member is replaced", `{"k":1}`, `{"k":2}`, `{"k":2}`},
		{"a member is added", `{"k":1}`, `{"m":2}`, `{"k":1,"m":2}`},
		{"the only member is deleted", `{"k":1}`, `{"k":null}`, `{}`},
		{"one of two is deleted", `{"k":1,"m":2}`, `{"k":null}`, `{"m":2}`},
		{"a scalar replaces a list", `{"k":[1]}`, `{"k":2}`, `{"k":2}`},
		{"a list replaces a scalar", `{"k":2}`, `{"k":[1]}`, `{"k":[1]}`},
		{"an absent member is not deleted", `{"k":{"m":1}}`, `{"k":{"m":2,"n":null}}`, `{"k":{"m":2}}`},
		{"a list of objects is replaced", `{"k":[{"m":1}]}`, `{"k":[2]}`, `{"k":[2]}`},
		{"a list replaces a list", `[1,2]`, `[3,4]`, `[3,4]`},
		{"a list replaces an object", `{"k":1}`, `[2]`, `[2]`},
		{"a string replaces an object", `{"k":1}`, `"s"`, `"s"`},
		{"a stored null stays", `{"k":null}`, `{"m":1}`, `{"k":null,"m":1}`},
		{"an object replaces a list", `[1,2]`, `{"k":1,"m":null}`, `{"k":1}`},
		{"an object is made for a null alone", `{}`, `{"k":{"m":{"n":null}}}`, `{"k":{"m":{}}}`},
		{"a null in a list stays", `{}`, `{"k":[null,{"m":null}]}`, `{"k":[null,{"m":null}]}`},
	} {
		for _, patch := range patchesOf(t, `{"doc":`+c.patch+`}`) {
			checkInEachForm(t, `{"doc":`+c.old+`}`, `{"doc":`+c.want+`}`, nil, func(root any) error { return safe.Edit(root).Merge(patch) })
		}
	}
}

func TestMergeAtAPath(t *testing.T) {
	for _, c := range []change{
		{`null`, expr("a.b[0]"), merging(`{}`), `{"a":{"b":[{}]}}`, nil},
		{`1`, expr("$"), merging(`{"a":1}`), `{"a":1}`, nil},
		{`[{"a":1},null,2]`, expr("[*]"), merging(`{"b":[]}`), `[{"a":1,"b":[]},{"b":[]},{"b":[]}]`, nil},
		{`{"a":{"a":{}}}`, expr("..a"), merging(`{"b":1}`), `{"a":{"a":{"b":1},"b":1}}`, nil},
		{`{"a":[{"a":{}}]}`, expr("..a"), merging(`{"b":1}`), `{"a":{"b":1}}`, nil},
		{`{"a":{"a":{}}}`, expr("..a"), merging(`{"a":2}`), `{"a":{"a":2}}`, nil},
		{`{"a":{"b":1}}`, expr("$"), merging(`{"a.b":2,"b[0]":3,"c":{"0":4}}`), `{"a":{"b":1},"a.b":2,"b[0]":3,"c":{"0":4}}`, nil},
		{`{"a":1}`, "b", merging(``), `{"a":1}`, nil},
		{`{"a":1}`, "b", merging(` null `), `{"a":1}`, nil},

		{`[]`, expr("[*]"), merging(`{}`), `no match`, safe.ErrNotFound},
		{`{"a":1}`, expr("a.b"), merging(`{}`), `$.a.b: found`, safe.ErrType},
		{`{"a":{"b":{}}}`, "a.b", merging(`{}`), `use MustParse`, safe.ErrType},
		{`{}`, "a", merging(`[1]`), `as the patch`, safe.ErrType},
		{`{}`, "a", merging(`{"b":1,}`), `in the value`, safe.ErrSyntax},
	} {
		c.check(t)
	}
}

func TestWhatAPatchMayBe(t *testing.T) {
	for _, nothing := range []any{nil, []byte(nil), json.RawMessage(nil), (*safe.JSON)(nil), (*spec)(nil), safe.Lax(nil), map[string]int(nil)} {
		doc := map[string]any{"a": 1}
		require.NoError(t, safe.Edit(doc).Merge(nothing), "%T", nothing)
		assert.Equal(t, map[string]any{"a": 1}, doc)
		refused(t, safe.ErrType, safe.Edit(spec{}).Merge(nothing))
	}
	for _, wrong := range []any{1, `{"a":2}`, spec{}, &spec{}, []any{}, NewStore("a", 2), safe.Lax(spec{}), safe.Lax("text")} {
		assert.Contains(t, refused(t, safe.ErrType, safe.Edit(map[string]any{}).Merge(wrong)), "as the patch", "%T", wrong)
	}
	for _, patch := range []any{
		map[Label]int8{"a": 2}, SyncMap("a", 2), textColumn(`{"a":2}`), Ptr([]byte("\ufeff{\"a\":2}")), safe.Lax(`{"a":"2"}`),
		safe.Lax(url.Values{"a": {"2"}}), map[string]any{"a": safe.Lax("2")}, safe.PathOr(safe.Lax(ParseJSON(t, `{"a":"2"}`)), new(safe.JSON)),
	} {
		typed, text := map[string]int{"a": 1}, []byte(`{"a":1}`)
		require.NoError(t, safe.Edit(typed).Merge(patch), "%T", patch)
		require.NoError(t, safe.Edit(&text).Merge(patch), "%T", patch)
		assert.Equal(t, map[string]int{"a": 2}, typed)
		assert.Equal(t, `{"a":2}`, string(text))
	}
}

func TestMergeInTextKeepsTheOtherBytes(t *testing.T) {
	body := []byte("\ufeff{\n  \"z\": 1.50,\n  \"gone\": 1,\n  \"o\": {\"\\u0061\": 1, \"id\": " + id1 + "},\n  \"s\": 1,\n  \"s\": \"text\"\n}\n")
	require.NoError(t, safe.Edit(&body).Merge([]byte(`{"o": {"a": 2.0}, "gone": null, "y": `+id2+`, "s": {"n": 1e2}, "b": [ 1 ]}`)))
	want := "\ufeff{\n  \"z\": 1.50,\n  \"o\": {\"\\u0061\": 2.0, \"id\": " + id1 + "},\n  \"s\": {\n    \"n\": 1e2\n  },\n  \"y\": " + id2 + ",\n  \"b\": [ 1 ]\n}\n"
	assert.Equal(t, want, string(body))

	for old, want := range map[string]string{
		`{"a":1}`: `{"c":1,"d":2}`, `{ "a": 1, "b": 2 }`: `{ "c": 1, "d": 2 }`, "{\n\t\"a\": 1\n}": "{\n\t\"c\": 1,\n\t\"d\": 2\n}",
	} {
		text := []byte(old)
		require.NoError(t, safe.Edit(&text).Merge([]byte(`{"a":null,"b":null,"c":1,"d":2}`)))
		assert.Equal(t, want, string(text))
	}

	same := body
	require.NoError(t, safe.Edit(&body).Merge([]byte(`{"o": {}, "none": null}`)))
	assert.Same(t, &same[0], &body[0])
}

type (
	listener struct {
		Port uint16         `json:"port"`
		Wait time.Duration  `json:"wait"`
		Rest map[string]any `json:"rest"`
	}
	server struct {
		Name   *string               `json:"name"`
		Main   *listener             `json:"main"`
		Spare  []*listener           `json:"spare"`
		Grid   *[][1]listener        `json:"grid"`
		ByID   map[int]listener      `json:"byID"`
		Routes []map[string]listener `json:"routes"`
		Addr   netip.Addr            `json:"addr"`
		Note   sql.NullString        `json:"note"`
		Raw    json.RawMessage       `json:"raw"`
		Data   []byte                `json:"data"`
		Pairs  []pair                `json:"pairs"`
		Any    any                   `json:"any"`
		Admin  bool                  `json:"-"`
	}
)

func TestMergeIntoAStruct(t *testing.T) {
	for patch, want := range map[string]server{
		`{"name":"a","addr":"::1","note":"n"}`: {Name: Ptr("a"), Addr: netip.IPv6Loopback(), Note: sql.NullString{String: "n", Valid: true}},
		`{"Name":"a"}`:                         {Name: Ptr("a")},
		`{"main":{"wait":"1m"}}`:               {Main: &listener{Wait: time.Minute}},
		`{"main":{"rest":{"a":null}}}`:         {Main: &listener{Rest: map[string]any{}}},
		`{"main":{},"pairs":{},"byID":{}}`:     {Main: &listener{}, Pairs: []pair{}, ByID: map[int]listener{}},
		`{"Name":null,"name":"a"}`:             {},
		`{"main":null,"any":null}`:             {},
		`{"spare":[{"port":1},null,{}]}`:       {Spare: []*listener{{Port: 1}, nil, {}}},
		`{"spare":[]}`:                         {Spare: []*listener{}},
		`{"grid":[[{"port":1}]]}`:              {Grid: &[][1]listener{{{Port: 1}}}},
		`{"routes":[{"a":{"port":1}}]}`:        {Routes: []map[string]listener{{"a": {Port: 1}}}},
		`{"byID":{"7":{"port":1},"8":{}}}`:     {ByID: map[int]listener{7: {Port: 1}, 8: {}}},
		`{"raw":{"a":1,"b":null}}`:             {Raw: []byte(`{"a":1}`)},
		`{"raw":[1]}`:                          {Raw: []byte(`[1]`)},
		`{"pairs":{"a":{"b":1},"c":null}}`:     {Pairs: []pair{{"a", []pair{{"b", 1.0}}}}},
		`{"any":{"a":[{"b":null}]}}`:           {Any: map[string]any{"a": []any{map[string]any{"b": nil}}}},
	} {
		for _, form := range patchesOf(t, patch) {
			var got server
			require.NoError(t, safe.Edit(&got).Merge(form), "%s as a %T", patch, form)
			assert.Equal(t, want, got, "%s as a %T", patch, form)
		}
	}

	main := &listener{Port: 1, Wait: time.Second}
	old := []*listener{{Port: 1, Wait: time.Second}}
	got := server{Name: Ptr("a"), Main: main, Spare: old}
	require.NoError(t, merging(`{"name":null,"main":{"port":2},"spare":[{"port":2}]}`)(safe.Edit(&got)))
	assert.Equal(t, server{Main: &listener{Port: 2, Wait: time.Second}, Spare: []*listener{{Port: 2}}}, got)
	assert.Same(t, main, got.Main)
	assert.EqualValues(t, 1, old[0].Port)
}

func TestABadMemberChangesNothing(t *testing.T) {
	for member, want := range map[string]struct {
		sentinel error
		at       string
	}{
		`"Admin":true`:                 {safe.ErrType, "$.Admin"},
		`"Admin":null`:                 {safe.ErrType, "$.Admin"},
		`"nmae":"a"`:                   {safe.ErrType, "$.nmae"},
		`"name":{}`:                    {safe.ErrType, "$.name"},
		`"spare":{}`:                   {safe.ErrType, "$.spare"},
		`"data":"aGk="`:                {safe.ErrType, "$.data"},
		`"byID":{"x":{}}`:              {safe.ErrType, "$.byID.x"},
		`"grid":[[{},{}]]`:             {safe.ErrType, "$.grid[0]"},
		`"grid":[[null]]`:              {safe.ErrType, "$.grid[0][0]"},
		`"spare":[{},{"wait":30}]`:     {safe.ErrType, "$.spare[1].wait"},
		`"spare":[{},{"port":100000}]`: {safe.ErrRange, "$.spare[1].port"},
	} {
		old := func() server { return server{Main: &listener{Port: 1}, Spare: []*listener{{}}, Raw: []byte(`{}`)} }
		for _, patch := range patchesOf(t, `{"any":1,"main":{"port":2},"raw":{"a":1},`+member+`}`) {
			got := old()
			err := safe.Edit(&got).Merge(patch)
			refused(t, want.sentinel, err)
			var pathErr *safe.PathError
			require.ErrorAs(t, err, &pathErr)
			assert.Equal(t, want.at, pathErr.At, member)
			assert.Equal(t, old(), got, member)
		}
	}
}

func TestMergeInAnAny(t *testing.T) {
	type item struct{ A, B int }
	type anyPair struct{ Key, Value any }
	patch := map[string]any{"A": 2}
	for _, c := range []struct{ old, patch, want any }{
		{item{1, 1}, patch, item{2, 1}},
		{(*item)(nil), patch, &item{2, 0}},
		{map[string]int8{"B": 1}, patch, map[string]int8{"A": 2, "B": 1}},
		{json.RawMessage(` [1] `), patch, json.RawMessage(` {"A":2} `)},
		{(*json.RawMessage)(nil), patch, Ptr(json.RawMessage(`{"A":2}`))},
		{[]byte(`{"B":1}`), patch, patch},
		{noon, patch, patch},
		{version{}, patch, patch},
		{[1]int{}, patch, patch},
		{Ptr(1), patch, patch},

		{map[any]any{404: 1}, map[any]any{404: nil, true: patch}, map[any]any{true: map[any]any{"A": 2}}},
		{nil, map[any]any{404: 1}, map[any]any{404: 1}},
		{json.RawMessage(`{"404":1}`), map[any]any{404: 2}, json.RawMessage(`{"404":2}`)},
		{[]anyPair{{1, "a"}, {0, "b"}}, map[int]any{0: nil, 1: "c", 2: "d"}, []anyPair{{1, "c"}, {2, "d"}}},
		{[]pair{{"A", 0}, {"z", 1}, {"A", 1}}, []pair{{"y", 1}, {"A", 2}, {"b", 3}}, []pair{{"z", 1}, {"A", 2}, {"y", 1}, {"b", 3}}},
	} {
		root := []any{c.old}
		require.NoError(t, safe.Edit(root, 0).Merge(c.patch), "%#v", c.old)
		assert.Equal(t, c.want, root[0])
	}

	for _, old := range []any{map[any]any{404: 1}, []anyPair{{404, 1}}, NewStore("404", 1)} {
		refused(t, safe.ErrType, safe.Edit([]any{old}, 0).Merge(map[string]int{"404": 2}))
	}
	pairs := []pair{{"a", 1}}
	require.NoError(t, safe.Edit(&pairs, 0).Merge(patch))
	refused(t, safe.ErrType, safe.Edit(&pairs, 1).Merge(map[string]any{}))
	assert.Equal(t, []pair{{"a", []pair{{"A", 2}}}}, pairs)

	for _, old := range []any{map[string]any{}, []pair{}, item{}} {
		refused(t, safe.ErrType, safe.Edit([]any{old}, 0).Merge(map[int]int{0: 2}))
	}
}

func TestAPatchIsCopied(t *testing.T) {
	list := []any{1}
	doc := map[string]any{"a": map[string]any{"list": list}}
	require.NoError(t, safe.Edit(doc, "a").Merge(doc))
	list[0] = 2
	assert.Equal(t, `{"a":{"a":{"list":[1]},"list":[2]}}`, marshal(t, doc))
}

func TestAPatchWithNoEndIsRefused(t *testing.T) {
	ScaleBudget(t)
	type node struct{ Kids []node }
	cycle, throughList := map[string]any{}, map[string]any{}
	cycle["a"], throughList["Kids"] = cycle, []any{throughList}
	deep, wide := any(1), any(1)
	for i := range 10_002 {
		deep = map[string]any{"a": deep}
		if i < 40 {
			wide = map[string]any{"a": wide, "b": wide}
		}
	}
	for _, patch := range []any{cycle, throughList, deep, wide} {
		checkInEachForm(t, `{}`, "", safe.ErrLimit, func(root any) error { return safe.Edit(root).Merge(patch) })
	}
	refused(t, safe.ErrLimit, safe.Edit(new(node)).Merge(throughList))
}

// mergeByModel is the algorithm of RFC 7396 on decoded JSON.
func mergeByModel(target, patch any) any {
	members, isObject := patch.(map[string]any)
	if !isObject {
		return patch
	}
	old, _ := target.(map[string]any)
	merged := map[string]any{}
	maps.Copy(merged, old)
	for name, member := range members {
		merged[name] = mergeByModel(old[name], member)
		if member == nil {
			delete(merged, name)
		}
	}
	return merged
}

func TestMergeFollowsTheModel(t *testing.T) {
	// Keys that are no UTF-8 only look equal, and are refused.
	valid := strings.NewReplacer("\xff", "c", `\udc00\ud83d`, "d", "-1e400", "null", "123456789012345678", "null")
	for seed := range Scaled(4000) {
		random := rand.New(rand.NewPCG(uint64(seed), 7396))
		doc := `{"a":` + valid.Replace(RandomJSON(random, 4)) + `}`
		patchText := `{"a":` + valid.Replace(RandomJSON(random, 4)) + `,"b":` + valid.Replace(RandomJSON(random, 2)) + `}`
		want := mergeByModel(Decode(t, doc), Decode(t, patchText))
		patches := patchesOf(t, patchText)
		patch := patches[seed%len(patches)]

		decoded, text := Decode(t, doc), []byte(doc)
		require.NoError(t, safe.Edit(&decoded).Merge(patch))
		require.Equal(t, want, decoded, "%s into %s", patchText, doc)
		require.NoError(t, safe.Edit(&text).Merge(patch))
		require.Equal(t, want, Decode(t, string(text)), "%s into %s", patchText, doc)

		pairs := asPairs(Decode(t, doc))
		require.NoError(t, safe.Edit(&pairs).Merge(patch))
		require.Equal(t, want, asObjects(pairs), "%s into %s", patchText, doc)
	}
}

// asObjects undoes asPairs.
func asObjects(x any) any {
	pairs, ok := x.([]pair)
	if !ok {
		return x
	}
	object := map[string]any{}
	for _, p := range pairs {
		object[p.Key] = asObjects(p.Value)
	}
	return object
}
