package peers

import (
	"encoding/json"
	"errors"
	"testing"

	"github.com/Jeffail/gabs/v2"
	"github.com/itchyny/gojq"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tidwall/sjson"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"

	"github.com/safe/safe"
)

// These tests hold what docs/coming-from.md and docs/gjson.md say of edits to the real libraries.

// edited returns text after an edit, or the sentinel of its error.
func edited(text, path string, do func(safe.Editor) error) any {
	body := []byte(text)
	err := do(safe.Edit(&body, safe.MustParse(path)))
	for _, sentinel := range []error{safe.ErrNotFound, safe.ErrType, safe.ErrSyntax} {
		if errors.Is(err, sentinel) {
			return sentinel
		}
	}
	return string(body)
}

func setTo(v any) func(safe.Editor) error { return func(e safe.Editor) error { return e.Set(v) } }

func TestFromSJSON(t *testing.T) {
	for _, c := range []struct {
		text, path string
		value      any
		theirs     string
		ours       any // nil if it is the same
	}{
		{`{"a":{}}`, "a.b.c", 1, `{"a":{"b":{"c":1}}}`, nil},
		{`{"l":[1]}`, "l.-1", 2, `{"l":[1,2]}`, safe.ErrType},
		{`{"l":[]}`, "l.2", 1, `{"l":[null,null,1]}`, safe.ErrNotFound},
		{`{}`, "l.0", 1, `{"l":[1]}`, safe.ErrType},
		{`{"a":"text"}`, "a.b", 1, `{"a":{"b":1}}`, safe.ErrType},
		{`[1]`, "0", 2, `[2]`, safe.ErrType},
		{`{}`, `tls\.crt`, 1, `{"tls.crt":1}`, safe.ErrType},
		{`{"l":[{"id":1},{"id":2}]}`, "l.#.id", 3, `{"l":[{"id":3},{"id":3}]}`, safe.ErrType},
		{`{"a":1,"a":2}`, "a", 3, `{"a":3,"a":2}`, `{"a":3}`},
		{`{"a":1,"b":[`, "a", 2, `{"a":2,"b":[`, safe.ErrSyntax},
		{`{}`, "a", struct{ N int }{1}, `{"a":{"N":1}}`, safe.ErrType},
		{`{}`, "a", []byte("x"), `{"a":"x"}`, safe.ErrType},
	} {
		theirs, err := sjson.Set(c.text, c.path, c.value)
		assert.NoError(t, err)
		if assert.Equal(t, c.theirs, theirs); c.ours == nil {
			c.ours = theirs
		}
		assert.Equal(t, c.ours, edited(c.text, c.path, setTo(c.value)))
	}
	theirs, _ := sjson.SetRaw(`{}`, "a", `[1.0]`)
	assert.Equal(t, theirs, edited(`{}`, "a", setTo(json.RawMessage(`[1.0]`))))
	theirs, _ = sjson.Delete(`{"l":[1,2]}`, "l.-1")
	assert.Equal(t, theirs, edited(`{"l":[1,2]}`, "l.-1", safe.Editor.Delete))
	theirs, _ = sjson.Set(`{}`, "l.-1", 1)
	assert.Equal(t, theirs, edited(`{}`, "l", func(e safe.Editor) error { return e.Append(1) }))
}

func TestFromGabsSetters(t *testing.T) {
	const text = `{"a":1,"l":[1]}`
	parse := func() *gabs.Container { return gabs.Wrap(decoded(t, json.Unmarshal, text)) }
	c := parse()
	_, err := c.SetP(2, "m.n")
	require.NoError(t, errors.Join(err, c.ArrayAppend(2, "l"), c.Delete("a")))
	doc := parse().Data()
	require.NoError(t, errors.Join(safe.Edit(&doc, safe.MustParse("m.n")).Set(2), safe.Edit(&doc, "l").Append(2), safe.Edit(&doc, "a").Delete()))
	assert.Equal(t, c.Data(), doc)

	c = parse()
	assert.NoError(t, c.ArrayAppend(2, "a"))
	assert.Equal(t, "[1,2]", c.S("a").String())
	assert.Equal(t, safe.ErrType, edited(text, "a", func(e safe.Editor) error { return e.Append(2) }))
	assert.Error(t, c.Delete("none"))
	assert.Equal(t, text, edited(text, "none", safe.Editor.Delete))
}

func TestFromUnstructuredSetters(t *testing.T) {
	theirs, ours := map[string]any{"a": "text", "n": nil}, map[string]any{"a": "text", "n": nil}
	require.NoError(t, errors.Join(unstructured.SetNestedField(theirs, int64(3), "spec", "replicas"), safe.Edit(ours, "spec", "replicas").Set(int64(3))))
	assert.Equal(t, theirs, ours)

	assert.Panics(t, func() { _ = unstructured.SetNestedField(theirs, 3, "count") })
	assert.Error(t, unstructured.SetNestedField(theirs, "x", "n", "b"))
	assert.NoError(t, safe.Edit(ours, "n", "b").Set("x"))
	unstructured.RemoveNestedField(theirs, "a", "b")
	assert.ErrorIs(t, safe.Edit(ours, "a", "b").Delete(), safe.ErrType)

	for _, value := range []any{3, []string{"a"}} {
		require.NoError(t, safe.Edit(ours, "v").Set(value))
		assert.Panics(t, func() { (&unstructured.Unstructured{Object: ours}).DeepCopy() })
	}
}

func TestFromJQAssignment(t *testing.T) {
	const text = `{"l":[{"id":1},{"id":2}]}`
	jq := func(program string) string {
		query, err := gojq.Parse(program)
		require.NoError(t, err)
		v, _ := query.Run(decoded(t, json.Unmarshal, text)).Next()
		out, err := json.Marshal(v)
		require.NoError(t, err)
		return string(out)
	}
	assert.Equal(t, jq(".l[].x = 1"), edited(text, ".l[*].x", setTo(1)))
	assert.Equal(t, jq(".l += [1]"), edited(text, ".l", func(e safe.Editor) error { return e.Append(1) }))
	assert.Equal(t, jq("del(.l[] | select(.id == 2))"), edited(text, ".l[?@.id == 2]", safe.Editor.Delete))

	assert.Contains(t, jq(".l[3] = 1"), "null,1")
	assert.Equal(t, safe.ErrNotFound, edited(text, ".l[3]", setTo(1)))
	assert.Equal(t, text, jq("(.l[] | select(.id == 3)).x = 1"))
	assert.Equal(t, safe.ErrNotFound, edited(text, ".l[?@.id == 3].x", setTo(1)))
}
