package safe_test

import (
	"database/sql"
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// A nullable is bytes that hold JSON text, as the column of a database driver does.
type nullable []byte

func (n nullable) MarshalJSON() ([]byte, error) { return n, nil }

func TestPresent(t *testing.T) {
	type box struct{ Value any }
	var deep any
	for range 20 {
		deep = Ptr(deep)
	}

	for want, values := range map[bool][]any{
		true: {
			0, "", " ", false, Ptr(0), Ptr(Ptr("")), []int(nil), []byte(nil), map[string]any(nil), struct{}{}, time.Time{}, &time.Time{},
			(func())(nil), sql.NullString{Valid: true}, &sql.NullTime{Valid: true}, box{0}, box{box{[]int(nil)}},
			json.RawMessage(`0`), json.RawMessage(`[null]`), json.RawMessage(`[1,`), json.RawMessage(`nul`), ParseJSON(t, `""`), nullable(`{}`),
		},
		false: {
			nil, (*int)(nil), new(*int), new(any), deep, (*time.Time)(nil), struct{ *time.Time }{},
			sql.NullString{String: "stale"}, &sql.NullTime{}, sql.Null[*int]{Valid: true}, box{}, box{box{(*int)(nil)}},
			json.RawMessage(nil), json.RawMessage(` null `), ParseJSON(t, `null`), (*safe.JSON)(nil), nullable(`null`),
		},
	} {
		for _, v := range values {
			assert.Equal(t, want, safe.Present(v), "%#v", v)
			for _, root := range []any{
				map[string]any{"A": v}, &struct{ A any }{v}, NewStore("A", v), []struct{ Key, Value any }{{"A", v}},
			} {
				assert.True(t, safe.Has(root, "A"))
				assert.Equal(t, want, safe.Present(root, "A"), "%#v", root)
				assert.Equal(t, want, safe.Present(safe.Lax(root), "A"), "%#v under Lax", root)
				assert.False(t, safe.Present(root, "B"), "%#v", root)
			}
			assert.Equal(t, want, safe.Present([]any{nil, v, nil}, safe.MustParse("*")), "%#v among nulls", v)
		}
	}
}

func TestPresentInText(t *testing.T) {
	for _, padding := range []string{"", strings.Repeat(" ", 10_000)} {
		text := `{"a": null, "b": [null, 0], "c": [null]}` + padding
		for _, root := range append(asText(t, text), []byte(text)) {
			assert.False(t, safe.Present(root, "a"))
			assert.True(t, safe.Present(root, "b", 1))
			assert.True(t, safe.Present(root, safe.MustParse("b[*]")))
			assert.False(t, safe.Present(root, safe.MustParse("c[*]")))
		}
	}
}

func TestPresentIsFalseForAWrongPath(t *testing.T) {
	var self any
	self = &self
	assert.False(t, safe.Present(self))
	assert.False(t, safe.Present(struct{ A int }{}, "Misspelt"))
	assert.False(t, safe.Present([]int{1}, "key"))
	assert.False(t, safe.Present([]byte(`{"a": 1,`), "a"))
}
