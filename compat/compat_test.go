// Package compat holds the library to its last release. It runs the same seeded trials with
// both, and any result that differs is a failure unless it is a listed correction.
// Run it with .ci/compat, which compiles package trial once with each.
//
// One trial of each suite is:
//
//   - Read: seeded random data and a path, through every function that reads.
//   - Edit: the same for Set, Append, Insert, Delete, Update or DeleteFunc.
//   - Convert, Compare, Store and Step: one value of trial/samples.go, with every target type,
//     every other sample, every kind of slot, or every kind of step.
//   - Nest: data that is about as deep as the limit allows.
//
// Each value, sentinel, Path and At must be the same. After an edit, so must the root, the bytes
// of its JSON text, what is seen through each map, slice and pointer that it held before, and what
// its function was given. Wording is not compared, nor where a search meets the limit on work.
//
// A failure prints the data, the path and both results. In these, #2= numbers a map, a slice or
// a pointer, and a later #2 is that same one.
package compat

import (
	"flag"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	released "github.com/safe/safe/compat/released/trial"
	"github.com/safe/safe/compat/trial"
)

var runs = flag.Int("runs", 30_000, "the number of random reads; there are three times as many edits")

// A suite is a numbered series of trials, as each version of the library runs them.
type suite struct {
	name     string
	count    int
	now      func(int) trial.Report
	released func(int) released.Report

	// floors says what the trials must reach. Two versions also agree if nothing is tried.
	floors []floor
}

func TestResults(t *testing.T) {
	suites := []suite{
		{"Read", *runs, trial.Read, released.Read, readFloors()},
		{"Edit", 3 * *runs, trial.Edit, released.Edit, editFloors()},
		{"Convert", trial.Samples, trial.Convert, released.Convert, sampleFloors()},
		{"Compare", trial.Samples, trial.Compare, released.Compare, sampleFloors()},
		{"Store", trial.Samples, trial.Store, released.Store, sampleFloors()},
		{"Step", trial.Samples, trial.Step, released.Step, sampleFloors()},
		{"Nest", trial.Depths, trial.Nest, released.Nest, []floor{resultFloor(trial.OK, 2), resultFloor("ErrLimit", 3)}},
	}
	for _, s := range suites {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			s.run(t)
		})
	}
}

func (s suite) run(t *testing.T) {
	reached := make([]int, len(s.floors))
	needed := map[string]bool{}

	for n := range s.count {
		was := trial.Report(s.released(n))
		is := s.now(n)
		require.Equal(t, was.Data, is.Data, "trial %d has other data", n)
		require.Equal(t, was.Path, is.Path, "trial %d has another path", n)

		for _, d := range differences(was, is) {
			c, ok := correctionFor(d)
			require.True(t, ok, "trial %d: %v", n, d)
			needed[c.name] = true
		}

		for i, f := range s.floors {
			if f.reaches(was) {
				reached[i]++
			}
		}
	}

	for i, f := range s.floors {
		t.Logf("%6d of %d trials have %s", reached[i], s.count, f.name)
		assert.Greater(t, reached[i], s.count/f.oneIn, "too few of %d trials have %s", s.count, f.name)
	}
	for _, c := range corrections {
		if c.suite == s.name {
			assert.True(t, needed[c.name], "no trial needs the correction %q", c.name)
		}
	}
}

// A difference is one result of a trial that has changed since the release.
type difference struct {
	report  trial.Report // as the release made it
	now     trial.Report
	name    string
	was, is string
}

func (d difference) String() string {
	lines := []string{
		d.name + " differs",
		"data: " + d.report.Data,
		"path: " + d.report.Path,
		"was:  " + d.was,
		"is:   " + d.is,
	}
	return strings.Join(lines, "\n")
}

// differences returns the results that are not the same in both reports, or that one lacks.
func differences(was, is trial.Report) []difference {
	if maps.Equal(was.Results, is.Results) {
		return nil
	}

	both := maps.Clone(was.Results)
	maps.Copy(both, is.Results)

	var all []difference
	for _, name := range slices.Sorted(maps.Keys(both)) {
		if was.Results[name] != is.Results[name] {
			all = append(all, difference{was, is, name, was.Results[name], is.Results[name]})
		}
	}
	return all
}
