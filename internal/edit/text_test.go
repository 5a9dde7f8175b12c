package edit_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func TestOnlyTheEditedBytesChange(t *testing.T) {
	const file = "\ufeff{\r\n\t\"a\": 1.0,\r\n\r\n\t\"b\": [1, 2],\r\n\t\"c\": {}\r\n}\r\n"
	const latin1 = "{\"M\xfcller\":{\"y\":1},\"M\xf6ller\":{\"x\":2}}"
	with := func(old, fresh string) string {
		return strings.Replace(file, old, strings.ReplaceAll(fresh, "\n", "\r\n"), 1)
	}
	for _, c := range []change{
		{`{"b":1.0,"id":9007199254740995}`, "a", set("<x>"), `{"b":1.0,"id":9007199254740995,"a":"<x>"}`, nil},
		{file, "d", set([]int{1}), with("{}", "{},\n\t\"d\": [\n\t\t1\n\t]"), nil},
		{file, expr("c.x"), set(1), with("{}", "{\n\t\t\"x\": 1\n\t}"), nil},
		{file, "b", add(map[string]int{"x": 1, "y": 2}), with("2]", `2, {"x": 1, "y": 2}]`), nil},
		{file, "a", remove, with("\t\"a\": 1.0,\r\n", ""), nil},
		{file, "c", remove, with(",\r\n\t\"c\": {}", ""), nil},
		{file, expr("b[0]"), remove, with("1, ", ""), nil},
		{file, expr("$"), set(1), "\ufeff1\r\n", nil},
		{"[1, 2,\n 3, 4]", 1, remove, "[1,\n 3, 4]", nil},
		{"{\n}", "a", set(1), "{\n  \"a\": 1\n}", nil},
		{"{\r\n}\r\n", expr("a.b"), add(1), "{\r\n  \"a\": {\r\n    \"b\": [\r\n      1\r\n    ]\r\n  }\r\n}\r\n", nil},
		{"[\n\n]", expr("$"), add(1, 2), "[\n  1,\n  2\n\n]", nil},
		{"\t{\"a\":{\n\t}}", expr("a.b"), set(1), "\t{\"a\":{\n\t\t\"b\":1\n\t}}", nil},
		{"{\n\t\"a\": {\n\t}\n}", expr("a.b"), set(1), "{\n\t\"a\": {\n\t\t\"b\": 1\n\t}\n}", nil},
		{"{ }", "a", set(1), `{"a":1 }`, nil},
		{``, "a", set(1), `{"a":1}`, nil},
		{``, "a", remove, ``, nil},

		{`{"admin":true,"admin":true}`, "admin", set(false), `{"admin":false}`, nil},
		{`{"admin":true,"x":1,"x":2,"\u0061dmin":true}`, "admin", remove, `{"x":1,"x":2}`, nil},
		{`{"a":{"key":1},"a":{}}`, expr("a.key"), remove, `{"a":{}}`, nil},
		{`[{"a":{"key":1},"a":{}}]`, expr("*.a.key"), remove, `[{"a":{}}]`, nil},
		{`{"a":{"key":1},"x":1,"x":2,"a":0,"b":[{"key":2,"key":3}]}`, expr("..key"), remove, `{"x":1,"x":2,"a":0,"b":[{}]}`, nil},
		{`{"a":1,"a":2}`, expr("[?@ == 1]"), remove, `{"a":2}`, nil},

		{latin1, expr("..x"), remove, `$["M\ufffdller"]: the object has two keys`, safe.ErrType},
		{latin1, expr("*.x"), set(3), "two keys", safe.ErrType},
		{latin1, "M\ufffdller", remove, "two keys", safe.ErrType},
		{latin1, "other", set(3), latin1[:len(latin1)-1] + `,"other":3}`, nil},
		{`{"\ud800":1,"\udc00":2}`, expr("*"), set(3), "two keys", safe.ErrType},
		{`{"\ud800":1,"\ufffd":2}`, expr("*"), remove, "two keys", safe.ErrType},
		{"{\"\xe9\":1,\"\ufffd\":2}", "\ufffd", set(3), "two keys", safe.ErrType},
		{"{\"\xe9\":1,\"\xe9\":2}", expr("*"), set(3), "{\"\xe9\":3}", nil},
		{`{"\ud800":1,"\uD800":2}`, expr("*"), set(3), `{"\uD800":3}`, nil},
		{"{\"\\ufffd\":1,\"\ufffd\":2}", expr("*"), set(3), "{\"\ufffd\":3}", nil},

		{`{}`, `"}, {"`, set(`\", "admin": true`), `{"\"}, {\"":"\\\", \"admin\": true"}`, nil},
		{`{}`, "a", set(json.RawMessage(" [1.0,  2]\n")), `{"a":[1.0,  2]}`, nil},
		{`[0,[1]]`, expr("*"), set([]any{json.RawMessage(`{ }`), json.RawMessage(`2`)}), `[[{ },2],[{ },2]]`, nil},
		{`[{"a":0},{}]`, expr("*.a"), set(json.RawMessage(`1.0`)), `[{"a":1.0},{"a":1.0}]`, nil},
		{`[]`, expr("$"), add(json.RawMessage(`1.0`), ParseJSON(t, `2.0`), json.RawMessage(nil)), `[1.0,2.0,null]`, nil},
		{`{}`, "a", set(ParseJSON(t, `{ }`)), `{"a":{ }}`, nil},
		{`{"a":1,"rest":[1,`, "a", set(2), "line 1, column 18", safe.ErrSyntax},
		{`{"a":1,"rest":[1,`, "b", remove, "the text ends", safe.ErrSyntax},
		{`{`, expr("$"), set(2), "$: invalid JSON", safe.ErrSyntax},
		{`{}`, "a", set(json.RawMessage(`1, "admin": true`)), "$.a: in the value", safe.ErrSyntax},
		{`{}`, "a", set(json.RawMessage{}), "empty", safe.ErrSyntax},
		{`{}`, "a", set(json.Number(`1, "admin": true`)), "not a valid number", safe.ErrType},
		{`{"a":1}`, "a", set(safe.Lax("x")), "want JSON number", safe.ErrType},
		{`{}`, "a", set([]float64{math.Inf(1)}), "finite", safe.ErrRange},
		{`{}`, "a", set("\xff"), "UTF-8", safe.ErrType},
		{`{}`, "\xff", set(1), "UTF-8", safe.ErrType},
		{`{}`, "a", set([]byte("1")), "json.RawMessage", safe.ErrType},
		{`{}`, "a", set(time.Second), "String", safe.ErrType},
		{`{}`, expr("a.b"), add(spec{}), "json.Marshal", safe.ErrType},
		{`{}`, "a", set(map[any]int{1: 1, "1": 2}), "different", safe.ErrType},
		{`{}`, "a", set(time.Date(10000, 1, 1, 0, 0, 0, 0, time.UTC)), "marshaler", safe.ErrType},
		{`{}`, "a", set(json.RawMessage(strings.Repeat("[", 10_000) + strings.Repeat("]", 10_000))), "10000", safe.ErrLimit},
	} {
		old := json.RawMessage(c.doc)
		raw, want := old, c.want
		if err := c.do(safe.Edit(&raw, c.step)); c.fails != nil {
			assert.Contains(t, refused(t, c.fails, err), want)
			want = c.doc
		} else {
			assert.NoError(t, err)
		}
		assert.Equal(t, []string{c.doc, want}, []string{string(old), string(raw)}, "%v", c.step)
	}
}

func TestTextInsideGoValues(t *testing.T) {
	shared := json.RawMessage(`[1]`)
	event := struct {
		Body, Empty json.RawMessage
		Pointed     *json.RawMessage
		Parsed      *safe.JSON
		Parts       map[string]json.RawMessage
		Any         any
		List        []json.RawMessage
	}{Body: shared, Pointed: &shared, Any: ParseJSON(t, `{}`)}
	require.NoError(t, errors.Join(
		safe.Edit(&event, "Body", 0).Set(2), safe.Edit(&event, "Empty").Set("text"), safe.Edit(&event, "Pointed").Set(3), safe.Edit(&event, "Parsed").Append(4),
		safe.Edit(&event, "Parts", "a", "b").Set(5), safe.Edit(&event, "Parts", "c").Set(6), safe.Edit(&event, "Parts", "c").Delete(),
		safe.Edit(&event, "Any", "d").Set(7), safe.Edit(&event, "List").Append(8, "x"),
	))
	text, err := json.Marshal([]any{event, shared})
	require.NoError(t, err)
	assert.Equal(t, `[{"Body":[2],"Empty":"text","Pointed":3,"Parsed":[4],"Parts":{"a":{"b":5}},"Any":{"d":7},"List":[8,"x"]},[1]]`, string(text))

	texts := []json.RawMessage{[]byte(`{}`), []byte(`{`)}
	refused(t, safe.ErrSyntax, safe.Edit(texts, expr("[*].a")).Set(1))
	assert.Equal(t, "{}", string(texts[0]))
}

func TestReadersKeepTheOldDocument(t *testing.T) {
	whole := ParseJSON(t, `{"part": {"N": "1"}}`)
	doc, _ := safe.Path[*safe.JSON](safe.Lax(whole), "part")
	var readers sync.WaitGroup
	for range 4 {
		readers.Add(1)
		go func(old *safe.JSON) {
			defer readers.Done()
			Finds(t, 1, old, "n")
		}(doc)
	}
	require.NoError(t, safe.Edit(&doc, "n").Set("2"))
	readers.Wait()
	assert.Equal(t, `{"N": "1", "n": "2"} {"part": {"N": "1"}}`, fmt.Sprint(doc, whole))
	Finds(t, 2, doc, "n")
}

func TestManyMatchesInText(t *testing.T) {
	var members []string
	for i := range Scaled(50_000) {
		members = append(members, fmt.Sprintf(`"k%d":{"id":1,"password":2}`, i%Scaled(40_000)))
	}
	raw := json.RawMessage("{" + strings.Join(members, ",") + "}")
	require.NoError(t, safe.Edit(&raw, expr("..password")).Delete())
	assert.NotContains(t, string(raw), "password")
	assert.Equal(t, Scaled(40_000), strings.Count(string(raw), "id"))
}

func TestAResultPastTwoGibibytes(t *testing.T) {
	if testing.Short() {
		t.Skip("checks a text of 72 MiB many times")
	}
	value := json.RawMessage(`"` + strings.Repeat("x", 72<<20) + `"`)
	text := "[" + strings.Repeat("0,", 28) + "0]"
	raw := json.RawMessage(text)
	assert.Contains(t, refused(t, safe.ErrLimit, safe.Edit(&raw, expr("*")).Set(value)), "2 GiB")
	assert.Equal(t, text, string(raw))
}
