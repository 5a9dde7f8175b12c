package read_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
	"github.com/stretchr/testify/assert"
)

func TestARootOfBytesIsJSONText(t *testing.T) {
	body := []byte(`{"user": {"password": "p", "roles": ["a", "b"]}}`)
	Finds(t, "p", body, "user", "password")
	Finds(t, "p", &body, "user", "password")
	Finds(t, "p", Ptr[any](body), "user", "password")
	Matches(t, []string{"p"}, body, "..password")
	assert.Equal(t, Hit(2), Got(safe.Len(body, "user", "roles")))
	Fails[string](t, safe.ErrNotFound, body, "user", "name")
	Fails[string](t, safe.ErrSyntax, body[:len(body)-1], "user", "password")
}

// readsOf describes what each kind of read gives for steps.
func readsOf(root any, steps ...any) string {
	var out strings.Builder
	show := func(results ...any) { fmt.Fprintln(&out, results...) }
	show(safe.Path[any](root, steps...))
	show(safe.Path[string](root, steps...))
	show(safe.Require[int](root, steps...))
	show(safe.Optional(root, "default", steps...))
	show(safe.Len(root, steps...))
	show(safe.Collect[any](root, steps...))
	show(safe.Has(root, steps...), slices.Collect(safe.All[string](root, steps...)))
	for where, match := range safe.Matches[any](root, steps...) {
		show(where, match)
	}
	if e, ok := steps[0].(*safe.Expr); ok && len(steps) == 1 {
		show(safe.Query[any](root, e.String()))
	}
	return out.String()
}

func TestARootOfBytesReadsAsARawMessage(t *testing.T) {
	texts := []string{
		`{"a": {"b": 1, "0": [2]}, "0": {"b": "x"}, "-1": 3, "": 4, "-a": 5}`,
		`[{"b": "7"}, [1, [2]], null]`,
		"\ufeff \r\n\t[[3], {\"a\": null}]",
		`{"pad": "` + strings.Repeat("x", 5000) + `", "a": {"b": 1}}`,
		`{"a": {"b": 1}`, `[[1]] x`, "[\x00\xff", `{`, `[]`,
	}
	paths := [][]any{
		{"a"}, {"0"}, {""}, {"a", "b"}, {0, "b"}, {1, 0}, {-1, "a"}, {9999, 0}, {true}, {[]any{0, "b"}}, {0, []string{"b"}},
		{[]string{"a"}}, {[]string{"1", "0"}}, {safe.MustParse("*"), "b"}, {safe.MustParse(""), "a"},
	}
	for _, text := range strings.Fields(`a -a a.b 0.b 1.0 [1][0] /0/b /-1 / $.a ["0"] [0,"a"] *.b [*][0] [:1].b [?@.b].b [?$.a].b
		..b ..[0] ..[?@==1] ..[:1] ..[*,0] ..*.b`) {
		paths = append(paths, []any{safe.MustParse(text)})
	}

	for _, text := range texts {
		for _, steps := range paths {
			body, raw := []byte(text), json.RawMessage(text)
			want := readsOf(raw, steps...)
			assert.Equal(t, want, readsOf(body, steps...), "%.40q at %v", text, steps)
			assert.Equal(t, want, readsOf(&body, steps...), "%.40q at %v", text, steps)
			assert.Equal(t, readsOf(safe.Lax(raw), steps...), readsOf(safe.Lax(body), steps...), "lax %.40q at %v", text, steps)
		}
	}
}

func TestAPathThatSuitsBytesReadsBytes(t *testing.T) {
	body := []byte(`[1,2]`)
	Finds(t, body, body)
	Finds(t, byte('['), body, 0)
	Finds(t, byte(']'), body, int8(-1))
	Finds(t, byte('1'), body, []string{"1"})
	Finds(t, byte('1'), body, []string{}, []any{1}, safe.MustParse("$"))
	assert.Equal(t, Hit(5), Got(safe.Len(body)))
	for path, want := range map[string]string{
		"0": "[", "-1": "]", "/1": "1", "$[1]": "1", "[0,2]": "[,", "[3:]": "2]", "*": "[1,2]", "..*": "[1,2]", "..[*]": "[1,2]", "[?@ == 44, 0]": ",[",
	} {
		Matches(t, []byte(want), body, path)
	}
	Fails[any](t, safe.ErrNotFound, []byte(`{"-":1}`), safe.MustParse("/-"))
	assert.False(t, safe.QueryOr([]byte(`{"-":true}`), "/-", false))

	assert.Contains(t, Fails[string](t, safe.ErrType, body, 0).Message, "if the bytes are JSON")
	assert.Contains(t, Fails[any](t, safe.ErrNotFound, body, safe.MustParse("[?@.a]")).Message, "if the bytes are JSON")
	assert.NotContains(t, Fails[string](t, safe.ErrType, []byte("abc"), 0).Message, "JSON")
	assert.NotContains(t, Fails[int](t, safe.ErrNotFound, safe.Lax(body), 2).Message, "JSON")
}

func TestOtherBytesStayBytes(t *testing.T) {
	type named []byte
	text := `{"a": 1}`
	Fails[int](t, safe.ErrType, map[string]any{"body": []byte(text)}, "body", "a")
	Fails[int](t, safe.ErrType, [][]byte{[]byte(text)}, 0, "a")
	assert.False(t, safe.QueryOr(map[string]any{"body": []byte(`{"a": true}`)}, "body.a", false))
	for _, root := range []any{named(text), []byte(nil), []byte(" "), []byte("null"), []byte("x" + text)} {
		Fails[int](t, safe.ErrType, root, "a")
	}
	Fails[int](t, safe.ErrNil, (*[]byte)(nil), "a")
}
