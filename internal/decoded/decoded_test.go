package decoded_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	"github.com/safe/safe/internal/decoded"
	"github.com/safe/safe/internal/edit"
	"github.com/safe/safe/internal/read"
	. "github.com/safe/safe/internal/safetest"
)

// A trial is one call, on data of its own.
type trial struct {
	*maker
	root   any
	path   string
	values []any

	seen []any // what the call has given: its matches, or the arguments of its function
}

func newTrial(choices []byte) *trial {
	c := &trial{maker: &maker{choices: choices}}
	c.path = c.expression()
	c.root = c.maker.root()
	for range 1 + c.intN(2) {
		c.values = append(c.values, c.value(c.intN(3)))
	}
	return c
}

// String shows all that a caller could see.
func (c *trial) String() string { return view(c.root, c.made, c.seen) }

// fast returns the steps as a fast path takes them.
func (c *trial) fast() ([]any, read.Exprs) {
	expr, _ := read.Compile(c.path)
	return []any{nil}, func(int, int) *read.Expr { return expr }
}

// general returns the path as a step that no fast path takes.
func (c *trial) general() any { return []any{safe.MustParse(c.path)} }

// A call is one function in both its forms. The fast one reports whether it has made the call.
type call struct {
	fast    func(*trial) (bool, error)
	general func(*trial) error
}

var calls = map[string]call{
	"Set": {
		func(c *trial) (bool, error) {
			steps, exprs := c.fast()
			return edit.TrySet(c.root, steps, exprs, c.values[0]), nil
		},
		func(c *trial) error { return safe.Edit(c.root, c.general()).Set(c.values[0]) },
	},
	"Append": {
		func(c *trial) (bool, error) {
			steps, exprs := c.fast()
			return edit.TryAppend(c.root, steps, exprs, c.values), nil
		},
		func(c *trial) error { return safe.Edit(c.root, c.general()).Append(c.values...) },
	},
	"Delete": {
		func(c *trial) (bool, error) {
			steps, exprs := c.fast()
			return edit.TryDelete(c.root, steps, exprs), nil
		},
		func(c *trial) error { return safe.Edit(c.root, c.general()).Delete() },
	},
	"Update[float64]":   updateTo(1.0, 0.5, math.NaN(), 0, 1e300),
	"Update[int]":       updateTo(1, 7, math.MaxInt, -1),
	"Update[uint8]":     updateTo[uint8](1, 255),
	"Update[string]":    updateTo("x", "", "7"),
	"Update[bool]":      updateTo(true, false),
	"Collect[any]":      collectAs[any](),
	"Collect[float64]":  collectAs[float64](),
	"Collect[int]":      collectAs[int](),
	"Collect[Label]":    collectAs[Label](),
	"Collect[Duration]": collectAs[time.Duration](),
	"Collect[map]":      collectAs[map[string]any](),
	"Collect[[]any]":    collectAs[[]any](),
}

var errRefused = errors.New("refused")

// updateTo returns an Update whose function gives one of the results, or now and then an error.
func updateTo[T any](results ...T) call {
	function := func(c *trial) func(T) (T, error) {
		return func(old T) (T, error) {
			c.seen = append(c.seen, old)
			if c.intN(20) == 1 {
				return old, errRefused
			}
			return oneOf(c.maker, results...), nil
		}
	}
	return call{
		func(c *trial) (bool, error) {
			steps, exprs := c.fast()
			return edit.TryUpdate(c.root, function(c), steps, exprs)
		},
		func(c *trial) error { return safe.Update(c.root, function(c), c.general()) },
	}
}

func collectAs[T any]() call {
	note := func(c *trial, matches []T) {
		if matches != nil {
			c.seen = []any{}
		}
		for _, match := range matches {
			c.seen = append(c.seen, match)
		}
		c.seen = slices.Clip(c.seen)
	}
	return call{
		func(c *trial) (bool, error) {
			_, exprs := c.fast()
			matches, ok := decoded.Collect[T](c.root, exprs(0, -1).Plain())
			note(c, matches)
			return ok, nil
		},
		func(c *trial) error {
			matches, err := safe.Collect[T](c.root, c.general())
			note(c, matches)
			return err
		},
	}
}

// check holds a fast path to the general engine, and reports whether it has made the call, and that had an effect.
func (call call) check(t *testing.T, name string, choices []byte) bool {
	fast, general := newTrial(choices), newTrial(choices)
	before := fast.String()
	isDone, err := call.fast(fast)
	if !isDone {
		require.Equal(t, before, fast.String(), "%s at %s has given up too late", name, fast.path)
		return false
	}
	require.Equal(t, call.general(general), err, "%s at %s in %s", name, fast.path, before)
	require.Equal(t, general.String(), fast.String(), "%s at %s of %s in %s", name, fast.path, view(fast.values), before)
	return fast.String() != before
}

func TestFastPathsAgreeWithTheEngine(t *testing.T) {
	runs := Scaled(5000)
	for name, call := range calls {
		r := rand.New(rand.NewPCG(1, 2))
		effects := 0
		for range runs {
			if call.check(t, name, RandomChoices(r)) {
				effects++
			}
		}
		t.Log(name, effects)
		if !testing.Short() && name != "Collect[Duration]" {
			assert.Greater(t, effects, runs/500, "%s is too seldom made by a fast path", name)
		}
	}
}

func FuzzDecoded(f *testing.F) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 5 {
		f.Add(RandomChoices(r))
	}
	f.Fuzz(func(t *testing.T, choices []byte) {
		for name, call := range calls {
			call.check(t, name, choices)
		}
	})
}

// Lists that overlap are too rare in random data for both to be appended to.
func TestAppendToListsThatOverlap(t *testing.T) {
	for _, lengths := range [][]int{{1, 2}, {2, 1}, {1, 1}, {3, 1}, {1, 3, 2}} {
		for _, value := range []any{"new", nil} {
			newRows := func() *trial {
				all := []any{"x", nil, nil}
				var rows []any
				for _, n := range lengths {
					rows = append(rows, map[string]any{"a": all[:n]})
				}
				return &trial{maker: &maker{made: []any{all}}, root: append(rows, rows[0]), path: "*.a", values: []any{value}}
			}
			fast, general := newRows(), newRows()
			isDone, _ := calls["Append"].fast(fast)
			require.True(t, isDone)
			require.NoError(t, calls["Append"].general(general))
			assert.Equal(t, general.String(), fast.String(), "%v", lengths)
		}
	}
}

func TestTheLimitOnWorkHoldsForDecodedJSON(t *testing.T) {
	TightBudget(t)
	long := make([]any, 10_000)
	rows := make([]any, 2000)
	for i := range rows {
		rows[i] = map[string]any{"a": long}
	}
	each := safe.MustParse("*.a")
	assert.ErrorIs(t, safe.Edit(rows, each).Append(1), safe.ErrLimit)
	assert.ErrorIs(t, safe.Edit(rows, each).Set(long), safe.ErrLimit)
	CollectError[any](t, safe.ErrLimit, rows, "*.a.*")
}
