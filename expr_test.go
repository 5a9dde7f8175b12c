package safe_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// These tables are also the stored format: text that one release reads,
// every later one must read with the same meaning.

func TestNotations(t *testing.T) {
	doc := Decode(t, `{
		"x.y": 1, "x": {"y": 2}, "": 3, "~1": 4, "a/b": 5, "m~n": 6, "c%d": 7, " ": 8, "content-type": 9,
		"$schema": 10, "#tag": 11, "list": [12, 13], "404": 14, "é😀": 15, "a*": 16, "*": 17, "q\"'": 18, "\t/\\": 19,
		"-": 20, "_1": 21}`)
	for want, exprs := range map[int][]string{
		1:  {`["x.y"]`, `$['x.y']`, `/x.y`, `$ [ "x.y" ]`},
		2:  {`x.y`, `$.x.y`, `/x/y`, `#/x/y`, `#/x%2Fy`, `x["y"]`, `['x'].y`, `..y`, `$..y`, `$..['y']`, `x.*`, `$.x[*]`, "$\n.x\t.y"},
		3:  {`/`, `#/`, `[""]`},
		4:  {`/~01`, `#/%7e01`, `#/~%301`, `~1`},
		5:  {`/a~1b`, `a/b`},
		6:  {`/m~0n`, `#/m~0n`},
		7:  {`/c%d`, `#/c%25d`},
		8:  {`/ `, `#/%20`, `[' ']`},
		9:  {`content-type`},
		10: {`$schema`},
		11: {`#tag`},
		12: {`list.0`, `list[0]`, `/list/0`, `list.-2`, `list[ 0 , 1 ]`, `list[:1]`},
		13: {`list[-1]`, `$.list[1:]`, `list[::-1]`, `list[ 1 : 2 : 1 ]`, `..1`},
		14: {`404`, `/404`, `["404"]`},
		15: {`é😀`, `$.é😀`, `["\u00E9\ud83d\ude00"]`, `#/%C3%A9😀`},
		16: {`a*`},
		17: {`["*"]`, `/*`},
		18: {`["q\"'"]`, `['q"\'']`, `q"'`},
		19: {`["\t\/\\"]`},
		20: {`/-`, `-`},
		21: {`$._1`},
	} {
		for _, expr := range exprs {
			t.Run(expr, func(t *testing.T) {
				Finds(t, want, doc, safe.MustParse(expr))
				assert.Equal(t, want, safe.QueryOr(doc, expr, -1))
			})
		}
	}
	for _, root := range []string{"", "#", "$"} {
		Finds(t, doc, doc, safe.MustParse(root))
		assert.Equal(t, Hit(doc), Got(safe.Query[any](doc, root)))
	}
}

func TestTokensFollowTheContainer(t *testing.T) {
	for _, codes := range []any{map[string]int{"404": 404}, map[int]int{404: 404}, map[any]any{404: 404}, Counting(500)} {
		for _, expr := range []string{"codes.404", "/codes/404"} {
			assert.Equal(t, 404, safe.QueryOr(map[string]any{"codes": codes}, expr, 0), "%s on %T", expr, codes)
		}
	}
	list := []any{"a", "b"}
	for expr, sentinel := range map[string]error{
		"/01": safe.ErrType, "/+1": safe.ErrType, "/-1": safe.ErrType, "/-": safe.ErrNotFound, "/": safe.ErrType,
		"/18446744073709551616": safe.ErrNotFound, "18446744073709551616": safe.ErrNotFound, `["0"]`: safe.ErrType,
	} {
		Fails[any](t, sentinel, list, safe.MustParse(expr))
		assert.Equal(t, Miss[any](), Got(safe.Query[any](list, expr)), expr)
	}
	Finds(t, "key", map[int]string{-1: "key"}, safe.MustParse("/-1"))
	Fails[any](t, safe.ErrType, map[string]any{"0": 1}, safe.MustParse("[0]"))
}

func TestSyntaxErrors(t *testing.T) {
	for _, c := range []struct {
		expr     string
		offset   int
		expected string
	}{
		{"a.", 2, "a name"}, {"a..", 3, "a name"}, {"a...b", 3, "a name"}, {".a.", 3, "a name"}, {`.a\b`, 3, `"."`}, {`.a\`, 3, `"."`}, {"a.[0]", 2, "a name"},
		{" a", 0, "a name"}, {"a b", 1, `"." or "["`}, {"a\u00a0b", 1, `"." or "["`}, {"a]", 1, `"." or "["`},
		{"a[0]b", 4, `"." or "["`}, {"$ ", 2, `"." or "["`}, {"$.a-b", 3, `"." or "["`}, {"$.1", 2, "a name"}, {"$. a", 2, "a name"},
		{"a[", 2, "a quoted name"}, {"a[]", 2, "a quoted name"}, {"a[b]", 2, "a quoted name"}, {"a[0,]", 4, "a quoted name"},
		{"a[0", 3, `"," or "]"`}, {"a[0 1]", 4, `"," or "]"`}, {"a[1:2:3:4]", 7, `"," or "]"`}, {"a[1.0]", 3, `"," or "]"`},
		{"a[01]", 2, "an integer"}, {"a[-0]", 2, "an integer"}, {"a[-]", 2, "an integer"}, {"a[:01]", 3, "an integer"},
		{"a[9007199254740992]", 2, "an integer of magnitude"}, {"a[18446744073709551616]", 2, "an integer of magnitude"},
		{`a["b`, 4, "a closing quote"}, {"a['\n']", 3, "an escape"}, {`["\'"]`, 3, "b, f, n"}, {`["\`, 3, "b, f, n"},
		{`["\u12"]`, 6, "a hexadecimal digit"}, {`["\ud800"]`, 2, "a high surrogate"}, {`["\udc00\ud800"]`, 2, "a high surrogate"},
		{"/a~2", 3, `"0" or "1"`}, {"/a~", 3, `"0" or "1"`}, {"#/%zz", 3, "a hexadecimal digit"}, {"#/a%4", 5, "a hexadecimal digit"},
		{"a\xff", 1, "valid UTF-8"}, {"/\xff", 1, "valid UTF-8"},
	} {
		e, err := safe.Parse(c.expr)
		assert.Nil(t, e, c.expr)
		assert.Equal(t, []error{safe.ErrSyntax}, SentinelsOf(err), c.expr)
		assert.ErrorContains(t, err, fmt.Sprintf("byte offset %d: expected %s", c.offset, c.expected))
		assert.Equal(t, 9, safe.QueryOr[any](map[string]any{"a": []any{1, 2}, "a\xff": 1, "\xff": 1}, c.expr, 9), c.expr)
	}
	assert.PanicsWithError(t, `safe: expression "a.": byte offset 2: expected a name or "*"`, func() { safe.MustParse("a.") })
}

func TestExprAsText(t *testing.T) {
	type config struct {
		Value   safe.Expr
		Pointer *safe.Expr
		Unset   safe.Expr
	}
	const text = `{"Value":"a[-1]","Pointer":"/a/0","Unset":""}`
	var c config
	require.NoError(t, json.Unmarshal([]byte(text), &c))
	doc := Decode(t, `{"a": [1, 2]}`)
	Finds(t, 2, doc, c.Value)
	Finds(t, 1, doc, c.Pointer)
	stored, err := json.Marshal(c)
	require.NoError(t, err)
	assert.JSONEq(t, text, string(stored))

	assert.ErrorIs(t, c.Value.UnmarshalText([]byte("a[")), safe.ErrSyntax)
	assert.Equal(t, "a[-1]", c.Value.String())
	assert.Equal(t, "", (*safe.Expr)(nil).String())

	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.TextVar(&c.Value, "path", safe.MustParse("a"), "")
	require.NoError(t, flags.Parse([]string{"-path", "a.0"}))
	Finds(t, 1, doc, &c.Value)
}
