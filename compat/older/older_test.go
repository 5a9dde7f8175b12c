// Package older compares the library with the releases before the last, on seeded random
// values, steps and expressions: its reads with the second release, and the text of its
// expressions with the first too. Run it with .ci/compat, which supplies the releases.
package older

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"iter"
	"log/slog"
	"math/rand/v2"
	"net"
	"net/netip"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	first "github.com/safe/safe/compat/first"
	second "github.com/safe/safe/compat/second"
)

var runs = flag.Int("runs", 20_000, "the number of random cases in each test")

// A trial is one read, with its root and its steps for each version.
type trial struct {
	*testing.T
	*tally
	old, root     any
	then, now     []any
	texts         []string
	made          traits
	exact         bool // no rule added since the second release applies, so nothing may differ
	lax, branches bool
}

type tally struct {
	hits, more int
	corrected  map[string]int
}

func (c trial) String() string {
	return fmt.Sprintf("steps %#v (%q) on %#v (%v)", c.now, c.texts, c.root, c.root)
}

func classOf(err error, sentinels ...error) int {
	return slices.IndexFunc(sentinels, func(s error) bool { return errors.Is(err, s) })
}

// An outcome is all that is promised of an error.
type outcome struct {
	Class    int
	Path, At string
}

func outcomeThen(err error) (o outcome) {
	o.Class = classOf(err, second.ErrNotFound, second.ErrNil, second.ErrType, second.ErrRange, second.ErrSyntax, second.ErrLimit)
	if e, ok := errors.AsType[*second.PathError](err); ok {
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

// same is reflect.DeepEqual, but lets a value that holds a func equal itself.
func same(a, b any) bool {
	return reflect.DeepEqual(a, b) || fmt.Sprintf("%#v", a) == fmt.Sprintf("%#v", b)
}

// within reports whether all of part is in whole, in the same order.
func within(part, whole []any) bool {
	for _, v := range whole {
		if len(part) > 0 && same(part[0], v) {
			part = part[1:]
		}
	}
	return len(part) == 0
}

// A reading is what every kind of call gives for one T.
type reading struct {
	First, Default                   any
	Require, Optional, Into, Collect outcome
	All, Places, Collected           []any
}

// plain returns v in a form that does not depend on the version.
func plain(v any) any {
	switch v := v.(type) {
	case *second.JSON:
		return json.RawMessage(v.String())
	case *safe.JSON:
		return json.RawMessage(v.String())
	}
	return v
}

func plainAll[T any](matches iter.Seq[T]) (all []any) {
	for v := range matches {
		all = append(all, plain(v))
	}
	return all
}

func readThen[T any](c trial) (r reading) {
	var into T
	v, err := second.Require[T](c.old, c.then...)
	def, optErr := second.Optional(c.old, into, c.then...)
	all, allErr := second.Collect[T](c.old, c.then...)
	for place := range second.Matches[T](c.old, c.then...) {
		r.Places = append(r.Places, place)
	}
	return reading{plain(v), plain(def), outcomeThen(err), outcomeThen(optErr), outcomeThen(second.Into(&into, c.old, c.then...)), outcomeThen(allErr),
		plainAll(second.All[T](c.old, c.then...)), r.Places, plainAll(slices.Values(all))}
}

func readNow[T any](c trial) (r reading) {
	var into T
	v, err := safe.Require[T](c.root, c.now...)
	def, optErr := safe.Optional(c.root, into, c.now...)
	all, allErr := safe.Collect[T](c.root, c.now...)
	for place := range safe.Matches[T](c.root, c.now...) {
		r.Places = append(r.Places, place)
	}
	quick, ok := safe.Path[T](c.root, c.now...)
	require.True(c, ok == (err == nil) && same(plain(v), plain(quick)), "Path[%v]: %v", reflect.TypeFor[T](), c)
	return reading{plain(v), plain(def), outcomeNow(err), outcomeNow(optErr), outcomeNow(safe.Into(&into, c.root, c.now...)), outcomeNow(allErr),
		plainAll(safe.All[T](c.root, c.now...)), r.Places, plainAll(slices.Values(all))}
}

func compare[T any](c trial) { c.judge(reflect.TypeFor[T](), readThen[T](c), readNow[T](c)) }

// judge fails the test if the readings of a want differ in a way that no rule allows.
func (c trial) judge(want reflect.Type, was, is reading) {
	found := was.Require.Class < 0
	if found {
		c.hits++
	} else if is.Require.Class < 0 {
		c.more++
	}
	kept := within(was.All, is.All) && (!found || c.branches || is.Require.Class < 0 && same(was.First, is.First))
	if c.exact && !c.lax {
		kept = same(was, is)
	}
	if kept {
		return
	}
	excused := false
	for _, correction := range corrections {
		if correction.applies(c, want) {
			c.corrected[correction.name]++
			excused = true
		}
	}
	require.True(c, excused, "as %v:\nwas %+v\nis  %+v\n%v", want, was, is, c)
}

func compareAll(t *testing.T, seed uint64, exact bool) *tally {
	m, sum := maker{rand.New(rand.NewPCG(seed, 1)), exact, nil}, &tally{corrected: map[string]int{}}
	for range *runs {
		c := trial{T: t, tally: sum, exact: exact}
		m.made = &c.made
		m.root(&c)
		m.steps(&c)
		compare[any](c)
		compare[string](c)
		compare[int](c)
		compare[uint8](c)
		compare[float32](c)
		compare[bool](c)
		compare[time.Duration](c)
		compare[time.Time](c)
		compare[slog.Level](c)
		compare[fs.FileMode](c)
		compare[netip.Addr](c)
		compare[net.IP](c)
		compare[fmt.Stringer](c)
		compare[*record](c)
		compare[*string](c)
		compare[json.RawMessage](c)
		compare[[]byte](c)
		compare[[]any](c)
		compare[[]string](c)
		compare[[]int](c)
		compare[[][]int](c)
		compare[map[string]any](c)
		compare[map[int]any](c)
		c.judge(reflect.TypeFor[*safe.JSON](), readThen[*second.JSON](c), readNow[*safe.JSON](c))
		if !exact || c.lax {
			continue
		}
		require.Equal(t, second.Has(c.old, c.then...), safe.Has(c.root, c.now...), "Has: %v", c)
		for _, text := range c.texts {
			was, found := second.Query[any](c.old, text)
			is, ok := safe.Query[any](c.root, text)
			require.Equal(t, []any{was, found}, []any{is, ok}, "Query %q: %v", text, c)
		}
	}
	t.Logf("%d cases: %d reads succeeded in the second release, and %d more do now; corrected: %v", *runs, sum.hits, sum.more, sum.corrected)
	assert.Greater(t, sum.hits, *runs/2, "the paths must often lead somewhere")
	return sum
}

// On the values that the second release was made for, every value, sentinel and place is the same.
func TestNothingChanges(t *testing.T) { compareAll(t, 1, true) }

// On values that later rules apply to, nothing is lost.
func TestNothingIsLost(t *testing.T) {
	sum := compareAll(t, 2, false)
	for _, correction := range corrections {
		assert.Positive(t, sum.corrected[correction.name], "no case needs the correction %q", correction.name)
	}
}

func TestRefusalsStay(t *testing.T) {
	m := maker{rand.New(rand.NewPCG(3, 1)), false, new(traits)}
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
	_, was := second.Path[T](root, steps...)
	_, is := safe.Path[T](root, steps...)
	require.False(t, was || is, "%v at %v in %#v", reflect.TypeFor[T](), steps, root)
}

// Text that parsed in either of these releases still does, and means the same.
func TestTextKeepsItsMeaning(t *testing.T) {
	m := maker{rand.New(rand.NewPCG(4, 1)), true, new(traits)}
	parsed := 0
	for range *runs * 5 {
		text := ""
		for range 1 + m.IntN(6) {
			text += oneOf(m, "a", "a", "0", "-1", ".", ".", "..", "*", "[", "]", "[0]", "'", `"`, `\`, `\.`, "{", "}", "$", "/", "#", "~1", "%2F", "?", "@", ":", ",", " ", "é",
				"[?@.a]", "[?@.a == 'b' && !@[0]]", "[?match(@, 'a.') || length($.a) > 1e1]")
		}
		oldest, oldestErr := first.Parse(text)
		then, err := second.Parse(text)
		if err != nil && oldestErr != nil {
			continue
		}
		parsed++
		var now safe.Expr
		require.NoError(t, now.UnmarshalText([]byte(text)))
		require.Equal(t, text, now.String())
		// An error spells out every step.
		_, was := second.Require[chan int](nil, then)
		_, is := safe.Require[chan int](nil, now)
		require.Equal(t, outcomeThen(was), outcomeNow(is), text)
		if _, err := first.Require[chan int](nil, oldest); oldestErr == nil {
			e, _ := errors.AsType[*first.PathError](err)
			require.Equal(t, e.Path, outcomeNow(is).Path, text)
		}
	}
	assert.Greater(t, parsed, *runs)
}
