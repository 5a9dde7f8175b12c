package safe_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func TestPathOnJSON(t *testing.T) {
	doc := Decode(t, Game)
	Finds(t, doc, doc)
	Finds(t, "Hedge Fund", doc, "corp", "hand", 0, "title")
	Finds(t, "Ice Wall", doc, "corp", "hand", -1, "title")
	Finds(t, "Hedge Fund", doc, "corp", "hand", int8(-2), "title")
	Finds(t, 5, doc, "corp", "hand", uint(0), "cost")
	Finds(t, 5, &doc, "corp", "hand", 0, "cost")

	for _, i := range []any{2, -3, math.MinInt, math.MaxInt, int64(1) << 32, uint64(math.MaxUint64)} {
		Fails[any](t, safe.ErrNotFound, doc, "corp", "hand", i)
	}
	Fails[any](t, safe.ErrNotFound, doc, "runner")
	Fails[any](t, safe.ErrType, doc, "corp", "hand", "0")
	Fails[any](t, safe.ErrType, doc, "corp", "hand", 0.0)
	Fails[any](t, safe.ErrType, doc, "corp", 0)
	Fails[any](t, safe.ErrType, doc, "corp", "hand", 0, "title", 0)
	Fails[any](t, safe.ErrNil, nil, "corp")
}

func TestDefaultsReplaceOnlyWhatIsNotThere(t *testing.T) {
	doc := Decode(t, `{"n": 0, "s": "", "b": false, "port": "abc"}`)
	assert.Equal(t, 0, safe.PathOr(doc, 9, "n"))
	assert.Equal(t, "", safe.PathOr(doc, "def", "s"))
	assert.False(t, safe.PathOr(doc, true, "b"))
	assert.Equal(t, 9, safe.PathOr(doc, 9, "absent"))
	assert.Equal(t, 9, safe.PathOr(doc, 9, "port"))

	assert.Equal(t, 0, safe.PathOrElse(doc, func() int { panic("called on a hit") }, "n"))
	assert.Equal(t, 9, safe.PathOrElse(doc, func() int { return 9 }, "absent"))
	assert.Equal(t, 0, safe.PathOrElse[int](doc, nil, "absent"))

	v, err := safe.Optional(doc, 9, "absent")
	assert.Equal(t, Hit(9), Got(v, err == nil))
	v, err = safe.Optional(doc, 9, "port")
	assert.Equal(t, Miss[int](), Got(v, err == nil))
}

func TestNull(t *testing.T) {
	doc := Decode(t, `{"a": null}`)
	Finds[any](t, nil, doc, "a")
	Finds[any](t, nil, nil)
	assert.Equal(t, "def", safe.PathOr(doc, "def", "a", "b"))
	assert.False(t, safe.Has(doc, "a", "b"))
	Fails[string](t, safe.ErrNil, doc, "a")
	Fails[[]any](t, safe.ErrNil, doc, "a")
	Fails[any](t, safe.ErrNil, doc, "a", "b")
}

func TestStringStepsAreLiteral(t *testing.T) {
	doc := Decode(t, `{"app.example/tier": 1, "": 2, "7": 3, "*": 4, "app": {"example/tier": 0}}`)
	Finds(t, 1, doc, "app.example/tier")
	Finds(t, 2, doc, "")
	Finds(t, 3, doc, "7")
	Finds(t, 4, doc, "*")
}

func TestGroupsOfSteps(t *testing.T) {
	doc := Decode(t, Game)
	Finds(t, "Ice Wall", doc, []any{"corp", "hand", -1, "title"})
	Finds(t, "Ice Wall", doc, "corp", []any{}, []string(nil), []any{[]string{"hand"}, int8(1)}, "title")
	Finds(t, "Ice Wall", doc, strings.Split("corp.hand.-1.title", "."))
	Finds(t, "Ice Wall", doc, safe.MustParse("corp.hand"), 1, *safe.MustParse("/title"))
	Finds(t, "Ice Wall", doc, []any{safe.MustParse("corp.hand[1].title")}, safe.Expr{})

	for _, token := range []string{"+1", "01", "-0", "1.0", " 1", "", "-", "*", "1e0"} {
		Fails[any](t, safe.ErrType, doc, []string{"corp", "hand", token})
	}
	for _, token := range []string{"2", "-3", "18446744073709551616", "-18446744073709551617", "4294967296"} {
		Fails[any](t, safe.ErrNotFound, doc, []string{"corp", "hand", token})
	}
}

func TestStepsThatSuitNothing(t *testing.T) {
	type holder struct{ X [1]any }
	for _, c := range []struct {
		step any
		says string
	}{
		{nil, "the step is nil"},
		{[]any{nil}, "the step is nil"},
		{(*safe.Expr)(nil), "the step is nil"},
		{[]any{(*safe.Expr)(nil)}, "the step is nil"},
		{[]any{[]any{"a"}}, "cannot hold another"},
		{[]int{1}, "[]int is not comparable"},
		{func() {}, "not comparable"},
		{holder{[1]any{map[int]int{}}}, "not comparable"},
		{[0]struct{ F func() }{}, "not comparable"},
	} {
		for _, root := range []any{map[any]any{nil: 1}, SyncMap("a", 1), map[any]int{1: 1}, []any{1}, nil} {
			assert.Contains(t, Fails[any](t, safe.ErrType, root, c.step).Message, c.says)
		}
		Fails[any](t, safe.ErrType, map[string]any{}, "absent", c.step)
		_, err := safe.Collect[any]([]any{}, safe.MustParse("*"), c.step)
		assert.ErrorIs(t, err, safe.ErrType, "a bad step is never just no match")
	}
}

func TestInto(t *testing.T) {
	doc := Decode(t, `{"port": 0, "null": null, "list": [1, "x"]}`)
	port := 80
	for _, absent := range []string{"none", "null"} {
		assert.NoError(t, safe.Into(&port, doc, absent))
	}
	assert.ErrorIs(t, safe.Into(&port, doc, "list"), safe.ErrType)
	assert.Equal(t, 80, port)
	assert.NoError(t, safe.Into(&port, doc, "port"))
	assert.Equal(t, 0, port)

	list := []int{7, 8}
	assert.ErrorIs(t, safe.Into(&list, doc, "list"), safe.ErrType)
	assert.Equal(t, []int{7, 8}, list, "no element is stored before all have converted")

	err := safe.Into[int](nil, doc, "none", 1)
	assert.ErrorIs(t, err, safe.ErrType)
	assert.EqualError(t, err, "safe: $.none[1]: the destination is nil")
}

func TestLen(t *testing.T) {
	const text = `{"list": [1, null], "twice": {"a": 1, "\u0061": 2, "é": 3, "\u00e9": 4, "b": 5}, "none": null, "text": "[1]", "rows": [null, [1, 2, 3]]}`
	for _, root := range append(asText(t, text), Decode(t, text)) {
		assert.Equal(t, Hit(5), Got(safe.Len(root)))
		assert.Equal(t, Hit(2), Got(safe.Len(root, "list")))
		assert.Equal(t, Hit(3), Got(safe.Len(root, "twice")))
		assert.Equal(t, Hit(3), Got(safe.Len(root, safe.MustParse("rows[*]"))))
		assert.Equal(t, Hit(1), Got(safe.Len(safe.Lax(root), "TEXT")))
		for _, step := range []any{"none", "text", "other", nil, (*safe.Expr)(nil)} {
			assert.Equal(t, Miss[int](), Got(safe.Len(root, step)), "%v", step)
		}
	}
	assert.Equal(t, Hit(0), Got(safe.Len([]int(nil))))
	assert.Equal(t, Hit(1), Got(safe.Len(SyncMap(1, 2))))
	assert.Equal(t, Hit(2), Got(safe.Len(safe.Lax([]byte("[10, 20]")))))
	assert.Equal(t, Hit(3), Got(safe.Len(safe.ListOf(3, func(int) int { panic("no element is needed") }))))
}
