package eval_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	. "github.com/safe/safe/internal/safetest"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// These tests use the evaluator as the packages read and edit do. The others go through package safe.

func newEvaluator() *eval.Evaluator {
	e := &eval.Evaluator{Resolver: new(value.Resolver)}
	e.Resolver.Meter.Start(limit.Default)
	return e
}

func parse(t *testing.T, text string) *eval.Path {
	path := new(eval.Path)
	_, ok := path.Parse(text)
	require.True(t, ok, text)
	return path
}

func stepsTo(e *eval.Evaluator) []any {
	var steps []any
	for i := range e.Locations() {
		step, _ := e.Resolver.StepTo(&e.Locations()[i])
		steps = append(steps, step)
	}
	return steps
}

const shop = `{"rows": [{"n": 1, "tags": [{"n": 2}]}, {"m": 0}, {"n": 3}], "n": 4}`

func TestEachMatchComesWithItsLocations(t *testing.T) {
	for text, want := range map[string][]string{
		"rows[-1].n":            {"[rows 2 n] 0"},
		"rows[*].n":             {"[rows 0 n] 0", "[rows 2 n] 1"},
		"rows[0]['n','tags']":   {"[rows 0 n] 0", "[rows 0 tags] 2"},
		"rows[?@..n && @.n>1]":  {"[rows 2] 0"},
		"..n":                   {"[n] 0", "[rows 0 n] 0", "[rows 0 tags 0 n] 2", "[rows 2 n] 1"},
		"rows[?@.tags].tags[0]": {"[rows 0 tags 0] 0"},
	} {
		var got []string
		e := newEvaluator()
		f := e.Run(value.Of(Decode(t, shop)), parse(t, text), nil, func(value.Node) eval.Verdict {
			got = append(got, fmt.Sprint(stepsTo(e), e.Unchanged()))
			return eval.Take
		})
		assert.True(t, f.OK(), text)
		assert.Equal(t, want, got, text)
	}
}

func TestAWayHasTheStepsToEachMatch(t *testing.T) {
	for _, text := range []string{"rows[-1].n", "rows[*].n", "rows[0]['n','tags']", "rows[?@..n && @.n>1]", "..n", "rows[?@.tags].tags[0]"} {
		var way eval.Way
		e := newEvaluator()
		e.Run(value.Of(Decode(t, shop)), parse(t, text), nil, func(value.Node) eval.Verdict {
			assert.Equal(t, stepsTo(e), way.Update(e), text)
			return eval.Take
		})
		assert.NotEmpty(t, way, text)
	}
}

func TestAfterAStopTheLocationsLeadToTheMatch(t *testing.T) {
	e := newEvaluator()
	f := e.Run(value.Of(Decode(t, shop)), parse(t, "*..*.n"), nil, func(n value.Node) eval.Verdict {
		if n.Float() == 2 {
			return eval.Stop
		}
		return eval.Skip
	})
	assert.True(t, f.OK())
	assert.Equal(t, []any{"rows", 0, "tags", 0, "n"}, stepsTo(e))
}

func TestOnlyAStepBeforeTheFirstBranchFails(t *testing.T) {
	for text, want := range map[string]struct {
		code     status.Code
		segments int
	}{
		"rows[9].n":   {status.NoIndex, 2},
		"none[*]":     {status.NoKey, 1},
		"n[*].a":      {status.Mismatch, 2},
		"rows[*].a.b": {status.OK, 0},
	} {
		f := newEvaluator().Run(value.Of(Decode(t, shop)), parse(t, text), nil, func(value.Node) eval.Verdict {
			assert.Fail(t, "there is a match", text)
			return eval.Stop
		})
		assert.Equal(t, want.code, f.Code, text)
		assert.Equal(t, want.segments, f.Segments, text)
	}
}

func TestTheCallerLendsAKeyThatCannotBeCopied(t *testing.T) {
	key := Ptr(1)
	var path eval.Path
	path.AddPath(parse(t, "*"))
	path.AddKey(keys.Copy(key, 1))
	require.True(t, path.Segments[1].Key.Borrowed)

	var got []string
	root := []any{map[*int]string{key: "a", Ptr(1): "b"}, map[any]any{key: "c"}}
	newEvaluator().Run(value.Of(root), &path, []any{nil, key}, func(n value.Node) eval.Verdict {
		got = append(got, n.Text())
		return eval.Take
	})
	assert.Equal(t, []string{"a", "c"}, got)
}
