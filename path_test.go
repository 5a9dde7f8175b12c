package safe_test

import (
	"encoding/json"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
)

func decode(t testing.TB, text string) (v any) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(text), &v))
	return v
}

func decodeNumbers(t testing.TB, text string) (v any) {
	t.Helper()
	d := json.NewDecoder(strings.NewReader(text))
	d.UseNumber()
	require.NoError(t, d.Decode(&v))
	return v
}

// sentinelsOf returns the sentinels that err wraps.
func sentinelsOf(err error) (found []error) {
	for _, s := range []error{safe.ErrNotFound, safe.ErrNil, safe.ErrType, safe.ErrRange, safe.ErrSyntax, safe.ErrLimit} {
		if errors.Is(err, s) {
			found = append(found, s)
		}
	}
	return found
}

func isAbsent(err error) bool { return errors.Is(err, safe.ErrNotFound) || errors.Is(err, safe.ErrNil) }

// finds checks that every way to read steps gives want.
func finds[T any](t *testing.T, want T, root any, steps ...any) {
	t.Helper()
	var zero T
	v, err := safe.Require[T](root, steps...)
	assert.NoError(t, err)
	assert.Equal(t, want, v)
	v, err = safe.Optional(root, zero, steps...)
	assert.Equal(t, hit(want), got(v, err == nil))
	assert.Equal(t, hit(want), got(safe.Path[T](root, steps...)))
	assert.True(t, safe.Has(root, steps...))
}

// A failure is what is left to check of an error.
type failure struct{ Path, At, message string }

// fails checks that every way to read steps fails as it should for sentinel.
func fails[T any](t *testing.T, sentinel error, root any, steps ...any) failure {
	t.Helper()
	var zero T
	assert.Equal(t, miss[T](), got(safe.Path[T](root, steps...)))
	v, err := safe.Require[T](root, steps...)
	assert.Equal(t, zero, v)
	var pathErr *safe.PathError
	require.ErrorAs(t, err, &pathErr)
	assert.Equal(t, []error{sentinel}, sentinelsOf(err), "%v", err)
	assert.NotContains(t, err.Error(), "\n")
	if _, optErr := safe.Optional(root, zero, steps...); isAbsent(sentinel) {
		assert.NoError(t, optErr)
	} else {
		assert.EqualError(t, optErr, err.Error())
	}
	return failure{pathErr.Path, pathErr.At, err.Error()}
}

const game = `{"corp": {"hand": [{"title": "Hedge Fund", "cost": 5}, {"title": "Ice Wall", "cost": 0}]}}`

func TestPathOnJSON(t *testing.T) {
	doc := decode(t, game)
	finds(t, doc, doc)
	finds(t, "Hedge Fund", doc, "corp", "hand", 0, "title")
	finds(t, "Ice Wall", doc, "corp", "hand", -1, "title")
	finds(t, "Hedge Fund", doc, "corp", "hand", int8(-2), "title")
	finds(t, 5, doc, "corp", "hand", uint(0), "cost")
	finds(t, 5, &doc, "corp", "hand", 0, "cost")

	for _, i := range []any{2, -3, math.MinInt, math.MaxInt, int64(1) << 32, uint64(math.MaxUint64)} {
		fails[any](t, safe.ErrNotFound, doc, "corp", "hand", i)
	}
	fails[any](t, safe.ErrNotFound, doc, "runner")
	fails[any](t, safe.ErrType, doc, "corp", "hand", "0")
	fails[any](t, safe.ErrType, doc, "corp", "hand", 0.0)
	fails[any](t, safe.ErrType, doc, "corp", 0)
	fails[any](t, safe.ErrType, doc, "corp", "hand", 0, "title", 0)
	fails[any](t, safe.ErrNil, nil, "corp")
}

func TestDefaultsReplaceOnlyWhatIsNotThere(t *testing.T) {
	doc := decode(t, `{"n": 0, "s": "", "b": false, "port": "abc"}`)
	assert.Equal(t, 0, safe.PathOr(doc, 9, "n"))
	assert.Equal(t, "", safe.PathOr(doc, "def", "s"))
	assert.False(t, safe.PathOr(doc, true, "b"))
	assert.Equal(t, 9, safe.PathOr(doc, 9, "absent"))
	assert.Equal(t, 9, safe.PathOr(doc, 9, "port"))

	assert.Equal(t, 0, safe.PathOrElse(doc, func() int { panic("called on a hit") }, "n"))
	assert.Equal(t, 9, safe.PathOrElse(doc, func() int { return 9 }, "absent"))
	assert.Equal(t, 0, safe.PathOrElse[int](doc, nil, "absent"))

	v, err := safe.Optional(doc, 9, "absent")
	assert.Equal(t, hit(9), got(v, err == nil))
	v, err = safe.Optional(doc, 9, "port")
	assert.Equal(t, miss[int](), got(v, err == nil))
}

func TestNull(t *testing.T) {
	doc := decode(t, `{"a": null}`)
	finds[any](t, nil, doc, "a")
	finds[any](t, nil, nil)
	assert.Equal(t, "def", safe.PathOr(doc, "def", "a", "b"))
	assert.False(t, safe.Has(doc, "a", "b"))
	fails[string](t, safe.ErrNil, doc, "a")
	fails[[]any](t, safe.ErrNil, doc, "a")
	fails[any](t, safe.ErrNil, doc, "a", "b")
}

func TestStringStepsAreLiteral(t *testing.T) {
	doc := decode(t, `{"app.example/tier": 1, "": 2, "7": 3, "*": 4, "app": {"example/tier": 0}}`)
	finds(t, 1, doc, "app.example/tier")
	finds(t, 2, doc, "")
	finds(t, 3, doc, "7")
	finds(t, 4, doc, "*")
}

func TestGroupsOfSteps(t *testing.T) {
	doc := decode(t, game)
	finds(t, "Ice Wall", doc, []any{"corp", "hand", -1, "title"})
	finds(t, "Ice Wall", doc, "corp", []any{}, []string(nil), []any{[]string{"hand"}, int8(1)}, "title")
	finds(t, "Ice Wall", doc, strings.Split("corp.hand.-1.title", "."))
	finds(t, "Ice Wall", doc, safe.MustParse("corp.hand"), 1, *safe.MustParse("/title"))
	finds(t, "Ice Wall", doc, []any{safe.MustParse("corp.hand[1].title")}, safe.Expr{})

	for _, token := range []string{"+1", "01", "-0", "1.0", " 1", "", "-", "*", "1e0"} {
		fails[any](t, safe.ErrType, doc, []string{"corp", "hand", token})
	}
	for _, token := range []string{"2", "-3", "18446744073709551616", "-18446744073709551617", "4294967296"} {
		fails[any](t, safe.ErrNotFound, doc, []string{"corp", "hand", token})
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
		for _, root := range []any{map[any]any{nil: 1}, syncMap("a", 1), map[any]int{1: 1}, []any{1}, nil} {
			assert.Contains(t, fails[any](t, safe.ErrType, root, c.step).message, c.says)
		}
		fails[any](t, safe.ErrType, map[string]any{}, "absent", c.step)
		_, err := safe.Collect[any]([]any{}, safe.MustParse("*"), c.step)
		assert.ErrorIs(t, err, safe.ErrType, "a bad step is never just no match")
	}
}
