// Package compat compares the library with its last release, on seeded random
// values, steps and expressions. Run it with .ci/compat, which supplies the release.
package compat

import (
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"net/netip"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	released "example.com/compat/released"
	"github.com/safe/safe"
)

var runs = flag.Int("runs", 15_000, "the number of random cases in each test")

// A trial is one read, with its steps for each version.
type trial struct {
	*testing.T
	root       any
	then, now  []any
	texts      []string
	exact      bool // no rule added since the release applies, so nothing may differ
	branches   bool
	hits, more *int
}

func (c trial) String() string { return fmt.Sprintf("steps %#v (%q) on %#v", c.now, c.texts, c.root) }

func classOf(err error, sentinels ...error) int {
	return slices.IndexFunc(sentinels, func(s error) bool { return errors.Is(err, s) })
}

// An outcome is all that is promised of an error.
type outcome struct {
	Class    int
	Path, At string
}

func outcomeThen(err error) (o outcome) {
	o.Class = classOf(err, released.ErrNotFound, released.ErrNil, released.ErrType, released.ErrRange, released.ErrSyntax, released.ErrLimit)
	if e, ok := errors.AsType[*released.PathError](err); ok {
		o.Path, o.At = e.Path, e.At
	}
	return o
}

func outcomeNow(err error) (o outcome) {
	o.Class = classOf(err, safe.ErrNotFound, safe.ErrNil, safe.ErrType, safe.ErrRange, safe.ErrSyntax, safe.ErrLimit)
	if e, ok := errors.AsType[*safe.PathError](err); ok {
		o.Path, o.At = e.Path, e.At
	}
	return o
}

// within reports whether all of part is in whole, in the same order.
func within[T any](part, whole []T) bool {
	for _, v := range whole {
		if len(part) > 0 && reflect.DeepEqual(part[0], v) {
			part = part[1:]
		}
	}
	return len(part) == 0
}

// compare reads a T in every way with both versions. For a T to which the release
// could convert less than today's code, widened is set.
func compare[T any](c trial, widened bool) {
	was, wasErr := released.Require[T](c.root, c.then...)
	is, isErr := safe.Require[T](c.root, c.now...)
	allWas, allIs := slices.Collect(released.All[T](c.root, c.then...)), slices.Collect(safe.All[T](c.root, c.now...))
	what := reflect.TypeFor[T]()
	if wasErr == nil {
		*c.hits++
	} else if isErr == nil {
		*c.more++
	}

	v, ok := safe.Path[T](c.root, c.now...)
	require.Equal(c, []any{is, isErr == nil}, []any{v, ok}, "Path[%v]: %v", what, c)
	require.True(c, within(allWas, allIs), "All[%v] gave %v and now gives %v: %v", what, allWas, allIs, c)
	if wasErr == nil && (c.exact && !widened || !c.branches) {
		require.NoError(c, isErr, "%v: %v", what, c)
		require.Equal(c, was, is, "%v: %v", what, c)
	}
	if !c.exact || widened {
		return
	}

	require.Equal(c, outcomeThen(wasErr), outcomeNow(isErr), "Require[%v]: %v, %v: %v", what, wasErr, isErr, c)
	require.Equal(c, allWas, allIs, "All[%v]: %v", what, c)

	var def T
	was, wasErr = released.Optional(c.root, def, c.then...)
	is, isErr = safe.Optional(c.root, def, c.now...)
	require.Equal(c, []any{was, outcomeThen(wasErr)}, []any{is, outcomeNow(isErr)}, "Optional[%v]: %v", what, c)

	allWas, wasErr = released.Collect[T](c.root, c.then...)
	allIs, isErr = safe.Collect[T](c.root, c.now...)
	require.Equal(c, []any{allWas, outcomeThen(wasErr)}, []any{allIs, outcomeNow(isErr)}, "Collect[%v]: %v", what, c)
}

func compareAll(t *testing.T, seed uint64, exact bool) {
	m := maker{rand.New(rand.NewPCG(seed, 1)), exact}
	hits, more := 0, 0
	for range *runs {
		c := trial{T: t, root: m.value(4), exact: exact, hits: &hits, more: &more}
		m.steps(&c)
		compare[any](c, false)
		compare[string](c, false)
		compare[int](c, false)
		compare[uint8](c, false)
		compare[float32](c, false)
		compare[bool](c, false)
		compare[time.Duration](c, false)
		compare[slog.Level](c, false)
		compare[netip.Addr](c, false)
		compare[fmt.Stringer](c, false)
		compare[*record](c, false)
		compare[[]any](c, false)
		compare[[]string](c, false)
		compare[map[string]any](c, false)
		compare[*string](c, true)
		compare[[][]int](c, true)
		compare[map[int]any](c, true)
		if exact {
			require.Equal(t, released.Has(c.root, c.then...), safe.Has(c.root, c.now...), "Has: %v", c)
		}
		for _, text := range c.texts {
			was, found := released.Query[any](c.root, text)
			if is, ok := safe.Query[any](c.root, text); exact || found && !c.branches {
				require.Equal(t, []any{was, found}, []any{is, ok}, "Query %q: %v", text, c)
			}
		}
	}
	t.Logf("%d cases: %d reads succeeded in the release, and %d more do now", *runs, hits, more)
	assert.Greater(t, hits, *runs/2, "the paths must often lead somewhere")
}

// On the values that the release was made for, every value, sentinel and place is the same.
func TestNothingChanges(t *testing.T) { compareAll(t, 1, true) }

// On values that later rules apply to, nothing is lost.
func TestNothingIsLost(t *testing.T) { compareAll(t, 2, false) }

func TestRefusalsStay(t *testing.T) {
	m := maker{rand.New(rand.NewPCG(3, 1)), false}
	for range *runs / 10 {
		root, steps := m.bury(oneOf[any](m, "7", "true", label("7")))
		refuses[int](t, root, steps...)
		refuses[*float64](t, root, steps...)
		refuses[bool](t, root, steps...)

		root, steps = m.bury(oneOf[any](m, 2.5, -1, 300, 1e300, true))
		refuses[string](t, root, steps...)
		refuses[*string](t, root, steps...)
		refuses[uint8](t, root, steps...)

		root, steps = m.bury(oneOf[any](m, map[string]any{"key": 1}, map[any]any{"key": 1}, pairs{{"key", 1}}, newStore("key", 1), tagged{}))
		refuses[any](t, root, append(steps, oneOf(m, "KEY", "Key"))...)

		root, steps = m.bury(&record{S: "secret"})
		refuses[any](t, root, append(steps, []string{"S"})...)
		assert.NotContains(t, slices.Collect(safe.All[string](root, safe.MustParse("..*"))), "secret")
	}
}

func refuses[T any](t *testing.T, root any, steps ...any) {
	_, was := released.Path[T](root, steps...)
	_, is := safe.Path[T](root, steps...)
	require.False(t, was || is, "%v at %v in %#v", reflect.TypeFor[T](), steps, root)
}

// Text that parsed still does, and means the same.
func TestTextKeepsItsMeaning(t *testing.T) {
	m := maker{rand.New(rand.NewPCG(4, 1)), true}
	parsed := 0
	for range *runs * 5 {
		text := ""
		for range 1 + m.IntN(6) {
			text += oneOf(m, "a", "a", "0", "-1", ".", ".", "..", "*", "[", "]", "[0]", "'", `"`, `\`, `\.`, "{", "}", "$", "/", "#", "~1", "%2F", "?", "@", ":", ",", " ", "é")
		}
		then, err := released.Parse(text)
		if err != nil {
			continue
		}
		parsed++
		var now safe.Expr
		require.NoError(t, now.UnmarshalText([]byte(text)))
		require.Equal(t, text, now.String())
		// An error spells out every step.
		_, was := released.Require[chan int](nil, then)
		_, is := safe.Require[chan int](nil, now)
		require.Equal(t, outcomeThen(was), outcomeNow(is), text)
	}
	assert.Greater(t, parsed, *runs)
}
