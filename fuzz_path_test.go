package safe_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	"github.com/safe/safe/internal/convert"
	. "github.com/safe/safe/internal/safetest"
	"github.com/safe/safe/internal/value"
)

// agree checks that all the ways to read steps as a T give one answer, and
// returns the error of Require.
func agree[T any](t *testing.T, def T, root any, steps []any) error {
	v, err := safe.Require[T](root, steps...)
	want := Got(v, err == nil)
	require.Equal(t, want, Got(safe.Path[T](root, steps...)))
	require.Equal(t, want, Got(safe.SlowPath[T](root, steps...)))
	require.Equal(t, want.Or(def), safe.PathOr(root, def, steps...))

	v, optionalErr := safe.Optional(root, def, steps...)
	if err == nil || IsAbsent(err) {
		require.Equal(t, Hit(want.Or(def)), Got(v, optionalErr == nil))
	} else {
		require.EqualError(t, optionalErr, err.Error())
	}

	all := slices.Collect(safe.All[T](root, steps...))
	if collected, collectErr := safe.Collect[T](root, steps...); collectErr == nil {
		require.Equal(t, all, collected)
		if _, lax := root.(value.Lax); !lax { // There, a strict match comes before an earlier lax one.
			require.Equal(t, want, Got(safe.First(all)))
		}
	} else {
		checkError(t, collectErr)
	}
	if err != nil {
		checkError(t, err)
	}
	return err
}

// checkLax checks that a lax read finds what a strict one does, and that a hint to use
// Lax is true.
func checkLax[T any](t *testing.T, root any, steps []any) {
	var def T
	lax := safe.Lax(root)
	laxErr := agree(t, def, lax, steps)
	if v, err := safe.Require[T](root, steps...); err == nil {
		require.Equal(t, Hit(v), Got(safe.Path[T](lax, steps...)))
	} else if e := new(safe.PathError); strings.Contains(err.Error(), "Lax would") && errors.As(laxErr, &e) {
		require.NotEqual(t, e.Path, e.At, "only an earlier match may fail: %v, %v", err, laxErr)
	}
	if _, err := safe.Collect[T](root, steps...); err == nil {
		_, err = safe.Collect[T](lax, steps...)
		require.NoError(t, err, "Collect fails only under Lax")
	}
	for where, v := range safe.Matches[T](lax, steps...) {
		found, ok := safe.Path[T](lax, where)
		require.Equal(t, Hit[any](v), Got(derefTo(reflect.TypeOf(v), found), ok), "%#v from %v in %#v", where, steps, root)
	}
	require.GreaterOrEqual(t, len(slices.Collect(safe.All[T](lax, steps...))), len(slices.Collect(safe.All[T](root, steps...))))
}

// derefTo follows x through pointers until it is of the type want. A lax slice takes a value
// for a list of one, whose element is what the value points to. If that has an index 0 of its
// own, the steps of the match end at the pointer.
func derefTo(want reflect.Type, x any) any {
	v := reflect.ValueOf(x)
	if reflect.TypeOf(x) == want || v.Kind() != reflect.Pointer || v.IsNil() {
		return x
	}
	return derefTo(want, v.Elem().Interface())
}

// checkPresent holds Present to Optional. No value is a chan, so to read one is an error unless
// the value is absent.
func checkPresent(t *testing.T, root any, steps []any) {
	want := false
	for match := range safe.All[any](root, steps...) {
		_, err := safe.Optional[chan int](match, nil)
		want = want || err != nil
	}
	require.Equal(t, want, safe.Present(root, steps...), "%#v in %#v", steps, root)
	require.Equal(t, want, Got(safe.SlowPath[convert.Something](root, steps...)).OK, "%#v in %#v", steps, root)
	require.True(t, !want || safe.Present(safe.Lax(root), steps...), "%#v in %#v, under Lax", steps, root)
}

// checkError checks the form of an error from a read.
func checkError(t *testing.T, err error) {
	require.Len(t, SentinelsOf(err), 1)
	require.NotContains(t, err.Error(), "\n")
	var pathErr *safe.PathError
	require.ErrorAs(t, err, &pathErr)
	for _, text := range []string{pathErr.Path, pathErr.At} {
		if _, parseErr := safe.Parse(text); parseErr != nil && !errors.Is(parseErr, safe.ErrLimit) {
			otherKey := func(mark string) bool { return strings.Contains(text, mark) }
			require.True(t, slices.ContainsFunc([]string{"[(", "[nil]", "[true]"}, otherKey), "%v", parseErr)
		}
	}
}

// checkRandomRead checks one value and path, and reports whether it was a hit.
func checkRandomRead(t *testing.T, choices []byte) bool {
	build := func(named bool) (any, []any, string) {
		m := &maker{choices: choices, named: named}
		steps, expr := m.steps(), m.expr()
		return m.value(4), steps, expr
	}
	root, steps, expr := build(false)
	twin, _, _ := build(true)

	err := agree[any](t, "def", root, steps)
	require.Equal(t, err == nil, safe.Has(root, steps...))
	checkPresent(t, root, steps)
	require.Equal(t, SentinelsOf(err), SentinelsOf(ErrorOf[any](twin, steps...)))
	require.Equal(t, SentinelsOf(agree(t, "def", root, steps)), SentinelsOf(ErrorOf[string](twin, steps...)))
	require.Equal(t, slices.Collect(safe.All[string](root, steps...)), slices.Collect(safe.All[string](twin, steps...)))
	_ = agree(t, 9, root, steps)
	_ = agree(t, 9.5, root, steps)
	_ = agree(t, true, root, steps)
	_ = agree(t, time.Hour, root, steps)
	_ = agree(t, &record{}, root, steps)
	_ = agree[fmt.Stringer](t, time.May, root, steps)
	_ = agree(t, []string{"def"}, root, steps)
	_ = agree(t, map[string]any{"def": 1}, root, steps)
	checkExpr(t, root, expr)
	checkLax[any](t, root, steps)
	checkLax[string](t, root, steps)
	checkLax[int](t, root, steps)
	checkLax[[]string](t, root, steps)
	for where, v := range safe.Matches[any](root, steps...) {
		require.Equal(t, Hit(v), Got(safe.Path[any](root, where)), "%#v", where)
	}

	for _, root := range []any{root, safe.Lax(root)} {
		if n, ok := safe.Len(root, steps...); ok && len(slices.Collect(safe.All[any](root, steps...))) == 1 {
			require.Len(t, slices.Collect(safe.All[any](root, append(slices.Clip(steps), safe.MustParse("*"))...)), n)
		}
	}

	untouched, _, _ := build(false)
	require.True(t, reflect.DeepEqual(untouched, root), "the input was changed")
	return err == nil
}

// checkExpr checks that text means the same however it is parsed.
func checkExpr(t *testing.T, root any, text string) {
	e, err := safe.Parse(text)
	if err != nil {
		require.Len(t, SentinelsOf(err), 1)
		require.Contains(t, err.Error(), "byte offset")
		require.Equal(t, Miss[any](), Got(safe.Query[any](root, text)))
		return
	}
	for _, root := range []any{root, safe.Lax(root)} {
		require.Equal(t, Got(safe.SlowPath[string](root, e)), Got(safe.Query[string](root, text)), text)
		require.Equal(t, Got(safe.SlowPath[int](root, e)), Got(safe.Query[int](root, text)), text)
		require.Equal(t, Got(safe.SlowPath[any](root, e)), Got(safe.Query[any](root, text)), text)
	}
	require.Equal(t, Got(safe.SlowPath[string](root, e)), Got(safe.Path[string](root, e)), text)
	require.Equal(t, Got(safe.SlowPath[any](root, e)), Got(safe.Path[any](root, e)), text)
	some := func(e *safe.Expr) (first []any) {
		for v := range safe.All[any](root, e) {
			if first = append(first, v); len(first) == 100 {
				break
			}
		}
		return first
	}
	require.Equal(t, some(e), some(safe.MustParse(e.String())), text)
	require.Equal(t, Got(safe.First(some(e))), Got(safe.SlowPath[any](root, e)), text)

	// No value is a chan, so At is the way to the first match, or to a failed step.
	var pathErr *safe.PathError
	require.ErrorAs(t, ErrorOf[chan int](root, e), &pathErr)
	checkError(t, pathErr)
	if strings.Contains(text, "..") && strings.Contains(pathErr.Error(), "found safe_test.pair,") {
		return // A descent comes to a pair's Value by itself, and so does not unwrap the pair.
	}
	if at, err := safe.Parse(pathErr.At); err == nil && strings.HasSuffix(pathErr.Error(), "want chan int") {
		require.Equal(t, pathErr.Error(), ErrorOf[chan int](root, at).Error(), text)
	}
}

func TestRandomReads(t *testing.T) {
	runs := Scaled(8000)
	r, hits := rand.New(rand.NewPCG(5, 6)), 0
	for range runs {
		if checkRandomRead(t, RandomChoices(r)) {
			hits++
		}
	}
	assert.InDelta(t, runs/2, hits, float64(runs/4), "both hits and misses must be common")
}

func FuzzPath(f *testing.F) {
	r := rand.New(rand.NewPCG(7, 8))
	for range 20 {
		f.Add(RandomChoices(r))
	}
	f.Fuzz(func(t *testing.T, choices []byte) { checkRandomRead(t, choices) })
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{
		"", "a.b[-1].a", "a.b.1", "$.a['b'][0]", "/a/b/0", "#/a%2Fb/~0", `..["a",0,1:,*]`, `["\ud83d\ude00\n"]`, "$[?@]", ".a.b[?@.a=='last' || !($.a['0'] < 1e0)]",
		`..[?match(@, '[f-l]\\p{L}+') && count(..*) > length(value(@.*))]`, `..[?search(@.a, $['~'])]`, `.a\.b."c"`, "r.L[0].a", "é.*",
	} {
		f.Add(text)
	}
	list := []any{"first", map[string]any{"a": "last", "": nil}}
	root := map[string]any{
		"a": map[string]any{"b": list, "0": 1.0}, "": list, "é": map[int]string{0: "zero"}, "~": "tilde", "$": list, "*": 2.0,
		"r": &record{A: list, L: []*record{{A: "a"}}},
	}
	f.Fuzz(func(t *testing.T, text string) {
		checkExpr(t, root, text)
		checkExpr(t, list, text)
		_, err := safe.Parse(Fails[any](t, safe.ErrNil, nil, text, []string{text}).Path)
		require.NotErrorIs(t, err, safe.ErrSyntax)
	})
}
