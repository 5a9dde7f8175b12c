package edit_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"math/big"
	"math/rand/v2"
	"net"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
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

// checkText holds an edit of any text, with odd spaces and equal keys, to that of its decoded form.
func checkText(t *testing.T, text string, choices []byte) {
	edit, raw := (&chooser{choices}).trial(), json.RawMessage(text)
	if edit.op == "update" && edit.text() == "$" {
		return // The function gets the bytes as they are, unread.
	}
	err := edit.on(&raw, true)
	bare := strings.TrimPrefix(text, "\ufeff")
	if !json.Valid([]byte(bare)) {
		require.True(t, text == "" || err != nil && string(raw) == text, "%+v on %q", edit, text)
		return
	}
	if err != nil && strings.Contains(err.Error(), "two keys") {
		// Decoding would merge those keys too.
		require.True(t, !utf8.ValidString(text) || strings.Contains(strings.ToLower(text), `\ud`), "%+v on %q", edit, text)
		require.Equal(t, text, string(raw))
		return
	}
	if edit.hasFunction() && errors.Is(err, safe.ErrRange) {
		require.Error(t, json.Unmarshal([]byte(bare), new(any)), "only a number that is no float64 is refused")
		require.Equal(t, text, string(raw))
		return
	}
	decoded := DecodeNumbers(t, bare)
	edit.value = DecodeNumbers(t, string(encode(t, edit.value, "")))
	if want := edit.on(&decoded, true); errors.Is(want, safe.ErrLimit) || errors.Is(err, safe.ErrLimit) {
		return
	} else if want != nil || err != nil {
		require.True(t, want != nil && err != nil && string(raw) == text, "%+v on %q: %v, %v", edit, text, want, err)
		require.True(t, edit.head != "$" || slices.Equal(SentinelsOf(want), SentinelsOf(err)), "%v, %v", want, err) // Else the first failure may differ.
	}
	require.Equal(t, decoded, DecodeNumbers(t, strings.TrimPrefix(string(raw), "\ufeff")), "%+v on %q gave %q", edit, text, raw)
}

func TestRandomText(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range Scaled(10_000) {
		checkText(t, RandomJSON(r, 3), RandomChoices(r))
	}
}

func FuzzEditAnyJSON(f *testing.F) {
	r := rand.New(rand.NewPCG(7, 8))
	for range 20 {
		f.Add(RandomJSON(r, 3), RandomChoices(r))
	}
	f.Fuzz(checkText)
}

type (
	spaced    struct{}
	byPointer int
)

func (spaced) MarshalJSON() ([]byte, error)     { return []byte(` { "a" : [ 1.0, { }, "<" ] } `), nil }
func (*byPointer) MarshalText() ([]byte, error) { return []byte("pointer"), nil }

// checkValue holds the text of values that are made from these to encoding/json.
func checkValue(t *testing.T, text string, bits uint64) {
	text = strings.ToValidUTF8(text, "?")
	double, single := math.Float64frombits(bits), math.Float32frombits(uint32(bits))
	for _, value := range []any{
		text, Label(text), &text, double, single, double / 1e300, float32(int8(bits)) * 1e-7, bits, int64(bits), int8(bits), uintptr(uint32(bits)), bits%2 == 0,
		json.Number(strconv.FormatUint(bits, 10) + "e-1"), [2]byte{byte(bits)}, []string(nil), map[string]int(nil), (*int)(nil), []any{},
		map[string]any{text: nil, "m": []any{text}}, map[int]bool{int(int16(bits)): true, 10: false, 9: true}, map[slog.Level]int{slog.Level(int8(bits)): 1, 0: 2},
		time.Unix(int64(int32(bits)), 5).UTC(), new(big.Int).SetUint64(bits), net.IP{1, 2, 3, byte(bits)}, []spaced{{}}, byPointer(1), []byPointer{1}, json.RawMessage(nil),
	} {
		for _, indent := range []string{"", "\t"} {
			raw := encode(t, []any{0}, indent)
			if _, err := json.Marshal(value); err != nil {
				refused(t, safe.ErrRange, safe.Edit(&raw, 0).Set(value))
				continue
			}
			require.NoError(t, safe.Edit(&raw, 0).Set(value))
			require.Equal(t, string(encode(t, []any{value}, indent)), string(raw))
		}
	}
}

func TestValuesAreWrittenAsEncodingJSONWritesThem(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	for i := range 200 {
		checkValue(t, string(rune(i))+"<\u2028\u2029é😀", r.Uint64())
	}
	for _, f := range []float64{0, math.Copysign(0, -1), 1e-6, 1e-7, 1e20, 1e21, 1e-10, 1e-100, math.NaN()} {
		checkValue(t, "", math.Float64bits(f))
		checkValue(t, "", uint64(math.Float32bits(float32(f))))
	}
}

func FuzzWriteJSON(f *testing.F) {
	f.Add("a\"\n", math.Float64bits(1e21))
	f.Fuzz(checkValue)
}

// checkSmallText holds the fast path for a small text to the editor, which a group of steps is left to.
func checkSmallText(t *testing.T, text string, choices []byte) {
	c := &chooser{choices}
	var steps []any
	for range 1 + c.pick(3) {
		steps = append(steps, []any{"a", "a", "a", "b", "0", "é", "", "-", "\xff", "\ufffd", 0, 0, -1, 1, 9}[c.pick(15)])
	}
	x := []any{"new", "<é\n", "\xff", 7, uint8(7), 0.5, float32(0.1), 1e21, math.NaN(), true, time.Second, Label("x")}[c.pick(12)]

	for _, edit := range []func(safe.Editor) error{safe.Editor.Delete, func(e safe.Editor) error { return e.Set(x) }} {
		for _, rootOf := range []func(*[]byte) any{func(p *[]byte) any { return p }, func(p *[]byte) any { return (*json.RawMessage)(p) }} {
			original := []byte(text)
			fast, general := original, original
			want := edit(safe.Edit(rootOf(&general), steps))
			require.Equal(t, SentinelsOf(want), SentinelsOf(edit(safe.Edit(rootOf(&fast), steps...))), "%q at %#v", text, steps)
			require.Equal(t, string(general), string(fast), "%q at %#v", text, steps)
			if want == nil && len(steps) > 1 {
				require.Equal(t, text, string(original), "the old bytes have been written to")
			}
		}
	}
}

func TestSmallTextIsEditedAsAnyOther(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for range Scaled(10_000) {
		checkSmallText(t, []string{"", "", "", " ", "\ufeff"}[r.IntN(5)]+RandomJSON(r, 3), RandomChoices(r))
	}
}

func FuzzSmallText(f *testing.F) {
	f.Add("{\n  \"a\": {},\n  \"b\": [1, 2]\n}\n", []byte{1, 0, 3})
	f.Add(`{"a": 1, "\u0061": 2}`, []byte{0, 0})
	f.Fuzz(checkSmallText)
}

// These types mask themselves, to an encoder that knows AppendText.
type (
	appendedToken string
	appendedPIN   int
	maskedInBoth  string
)

func (appendedToken) AppendText(b []byte) ([]byte, error) { return append(b, "***"...), nil }
func (*appendedPIN) AppendText(b []byte) ([]byte, error)  { return append(b, "***"...), nil }
func (maskedInBoth) AppendText(b []byte) ([]byte, error)  { return append(b, "***"...), nil }
func (maskedInBoth) MarshalText() ([]byte, error)         { return []byte("***"), nil }

func TestAValueWithOnlyAppendTextIsNotWritten(t *testing.T) {
	const text = `{"n":1,"list":[]}`
	pin := appendedPIN(31337)
	for _, secret := range []any{
		appendedToken("31337"), pin, &pin, []appendedPIN{pin}, map[string]any{"a": appendedToken("31337")}, map[appendedToken]int{"31337": 1},
	} {
		body := []byte(text)
		for _, err := range []error{
			safe.Edit(&body, "n").Set(secret), safe.Edit(&body, "new", "key").Set(secret), safe.Edit(&body, "list").Append(secret),
			safe.Edit(&body, "list", 0).Insert(secret), safe.Edit(&body, "n").Set(safe.Lax(secret)), safe.Update(&body, to(secret), "n"),
		} {
			assert.NotContains(t, refused(t, safe.ErrType, err), "31337", "%T", secret)
		}
		assert.Equal(t, text, string(body))
	}

	raw := json.RawMessage(`[]`)
	require.NoError(t, safe.Edit(&raw).Append(maskedInBoth("s"), (*appendedPIN)(nil)))
	assert.Equal(t, `["***",null]`, string(raw))
}
