package edit_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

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
