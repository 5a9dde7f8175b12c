package safe_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// asText returns text in each form that is read as JSON.
func asText(t *testing.T, text string) []any {
	doc := ParseJSON(t, text)
	return []any{doc, *doc, json.RawMessage(text), Ptr(json.RawMessage(text))}
}

func TestJSONIsReadAsItDecodes(t *testing.T) {
	const text = "\ufeff" + ` {"admin": false, "n\u0061me": "x\ud83d\ude00\ud83d", "id": 9007199254740995, "big": 18446744073709551615, "é": -0,
		"admin": true, "list": [1, null, {"z": 1e3, "a": []}], "wait": "1s", "huge": 1e999} `
	for _, root := range asText(t, text) {
		Finds(t, true, root, "admin")
		Finds(t, "x😀\ufffd", root, "name")
		Finds(t, int64(9007199254740995), root, "id")
		Finds[any](t, int64(9007199254740995), root, "id")
		Finds[any](t, uint64(1<<64-1), root, "big")
		Finds[any](t, []any{1.0, nil, map[string]any{"z": 1000.0, "a": []any{}}}, root, "list")
		Finds(t, 1000, root, safe.MustParse("/list/2/z"))
		Finds(t, json.Number("1e3"), root, "list", -1, "z")
		Finds(t, 0, root, "é")
		Finds(t, time.Second, root, "wait")
		Finds(t, json.RawMessage(`{"z": 1e3, "a": []}`), root, "list", 2)
		Finds(t, json.RawMessage(`null`), root, "list", 1)
		Finds(t, []json.RawMessage{[]byte("1"), []byte("null"), []byte(`{"z": 1e3, "a": []}`)}, root, "list")
		Fails[string](t, safe.ErrNil, root, "list", 1)
		Fails[string](t, safe.ErrNil, root, "list", 1, "x")
		Fails[any](t, safe.ErrNotFound, root, "list", 3)
		Fails[any](t, safe.ErrNotFound, root, safe.MustParse("/list/-"))
		Fails[any](t, safe.ErrType, root, 0)
		Fails[any](t, safe.ErrRange, root, "huge")
		Fails[float64](t, safe.ErrRange, root, "id")
		assert.True(t, safe.Has(root, "huge"))
		assert.Contains(t, Fails[int](t, safe.ErrType, root, "wait").Message, "found JSON string")
		assert.Contains(t, Fails[int](t, safe.ErrNotFound, root, "ID").Message, `did you mean "id"`)
		assert.Equal(t, "$.list[1]", Fails[[]int](t, safe.ErrType, root, "list").At)

		var keys []any
		for where := range safe.Matches[*safe.JSON](root, safe.MustParse("*")) {
			keys = append(keys, where...)
		}
		assert.Equal(t, []any{"name", "id", "big", "é", "admin", "list", "wait", "huge"}, keys)
	}
}

func TestJSONOnTheWay(t *testing.T) {
	parts := map[string]json.RawMessage{"ids": []byte("[5, 6]"), "none": nil, "bad": []byte(`{"id": 1, "secret": [1,`)}
	Finds(t, []int{5, 6}, parts, "ids")
	Finds(t, 5, parts, "ids", 0)
	Finds(t, []byte("[5, 6]"), parts, "ids")
	Finds[any](t, parts["ids"], parts, "ids")
	Finds(t, parts["bad"], parts, "bad")
	Finds(t, json.RawMessage("\ufeff 1"), json.RawMessage("\ufeff 1"))
	Finds(t, json.RawMessage("1"), ParseJSON(t, "\ufeff 1"))
	Fails[int](t, safe.ErrNil, parts, "none", 0)
	Fails[int](t, safe.ErrSyntax, parts, "bad")
	assert.Equal(t, "safe: $.bad.id: invalid JSON: line 1, column 24: expected a value, but the text ends",
		Fails[int](t, safe.ErrSyntax, parts, "bad", "id").Message)
	CollectError[int](t, safe.ErrSyntax, parts, "*[0]")
	CollectError[any](t, safe.ErrSyntax, parts, "[?@[0]]")
	assert.Equal(t, []int{5}, slices.Collect(safe.All[int](parts, safe.MustParse("*[0]"))))
	Fails[any](t, safe.ErrLimit, json.RawMessage(strings.Repeat("[", 10_001)), 0)
	Fails[[]any](t, safe.ErrLimit, json.RawMessage(strings.Repeat("[", 10_001)))

	event := &struct {
		Body  *safe.JSON
		Value safe.JSON
		None  *safe.JSON
	}{Body: ParseJSON(t, `{"n": 1}`)}
	Finds(t, 1, event, "Body", "n")
	Finds[any](t, map[string]any{"n": 1.0}, event, "Body")
	Finds(t, event.Body, event, "Body")
	Matches(t, []int{1}, event, "..n")
	for _, null := range []string{"Value", "None"} {
		Finds[any](t, nil, event, null)
		Fails[int](t, safe.ErrNil, event, null, "n")
	}
}

func TestJSONOwnsItsText(t *testing.T) {
	data := []byte(`{"a": {"b": "text"}}`)
	doc, err := safe.ParseJSON(data)
	require.NoError(t, err)
	part, _ := safe.Path[*safe.JSON](json.RawMessage(data), "a")
	text, _ := safe.Path[string](json.RawMessage(data), "a", "b")
	raw, _ := safe.Path[json.RawMessage](json.RawMessage(data), "a", "b")
	clear(data)
	assert.Equal(t, []string{"text", "text", "text", `"text"`}, []string{safe.PathOr(doc, "", "a", "b"), safe.PathOr(part, "", "b"), text, string(raw)})
}

func TestJSONMethods(t *testing.T) {
	assert.Equal(t, "null null", fmt.Sprint((*safe.JSON)(nil), new(safe.JSON)))
	doc := ParseJSON(t, " [1, 2]\n")
	assert.Equal(t, "[1, 2]", doc.String())
	assert.ErrorIs(t, doc.UnmarshalJSON([]byte("[")), safe.ErrSyntax)
	assert.ErrorIs(t, (*safe.JSON)(nil).UnmarshalJSON([]byte("1")), safe.ErrType)
	text, err := json.Marshal([]any{doc, *doc, safe.JSON{}})
	assert.NoError(t, err)
	assert.Equal(t, "[[1,2],[1,2],null]", string(text))
}

func TestWorkOnJSONIsLimited(t *testing.T) {
	ScaleBudget(t)
	for _, root := range asText(t, strings.Repeat(`{"a":`, 200)+"1"+strings.Repeat("}", 200))[1:3] {
		CollectError[any](t, safe.ErrLimit, root, "$..*..*..*..*")
	}
	long := ParseJSON(t, `["\n`+strings.Repeat("x", 100_000)+`"]`)
	again := "[" + strings.Repeat("0,", 4000) + "0]"
	CollectError[string](t, safe.ErrLimit, long, again)
	CollectError[json.RawMessage](t, safe.ErrLimit, long, again)
}

func TestManyRawMessagesInOneRead(t *testing.T) {
	list := slices.Repeat([]json.RawMessage{nil}, 100)
	for i := range list {
		list[i] = json.RawMessage("[" + strconv.Itoa(i) + "]")
	}
	Matches(t, Counting(100), list, "*[0]")
}

func TestEmbeddedJSONOfAnUnexportedNameIsNotOpened(t *testing.T) {
	type payload = safe.JSON
	type event struct {
		payload `json:"payload"`
	}
	list := []event{{*ParseJSON(t, `{"a": 1}`)}}
	Fails[int](t, safe.ErrType, list, 0, "payload", "a")
	Matches[any](t, nil, list, "[?@.payload == 1]")
}
