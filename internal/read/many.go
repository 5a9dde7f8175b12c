package read

import (
	"iter"
	"reflect"
	"slices"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/explain"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file has the reads of many matches.

// All returns the matches that are a T.
func All[T any](root any, steps []any, exprs Exprs) iter.Seq[T] {
	// The sequence is used after this call, when the caller may have changed its steps.
	path := PathOf(new(eval.Path), steps, exprs)
	steps = slices.Clone(steps)
	return func(yield func(T) bool) {
		r := newReader(root)
		each(r, path, steps, yield)
		r.release()
	}
}

// Matches is All with the steps that lead to each match.
func Matches[T any](root any, steps []any, exprs Exprs) iter.Seq2[[]any, T] {
	path := PathOf(new(eval.Path), steps, exprs)
	for i := range path.Segments {
		s := &path.Segments[i]
		if s.Key.Borrowed {
			s.Key = keys.Keep(steps[s.Key.Arg]) // It is given back with each match.
		}
	}
	return func(yield func([]any, T) bool) {
		r := newReader(root)
		var where whereabouts
		each(r, path, nil, func(match T) bool {
			return yield(where.update(&r.evaluator), match)
		})
		r.release()
	}
}

// each gives yield each match that is a T. It passes over malformed text, as it has no error to give.
func each[T any](r *reader, path *eval.Path, steps []any, yield func(T) bool) {
	r.evaluator.SkipBadJSON = true
	r.run(path, steps, func(n value.Node) eval.Verdict {
		match, code := convert.Quick[T](n)
		if code != status.OK {
			var f failure.Failure
			match, f = convert.ByRules[T](&r.converter, n)
			code = f.Code
		}
		if code.Class() == status.OverLimit {
			return eval.Stop
		}
		if code != status.OK {
			return eval.Skip
		}
		more := yield(match)
		if !more {
			return eval.Stop
		}
		r.evaluator.Restart()
		return eval.Take
	})
}

// A whereabouts holds the step for each location on the way to the last match.
type whereabouts []struct {
	step   any
	isStep bool // see Resolver.StepTo
}

// update moves w to the match that e is visiting, and returns its steps in a new slice.
func (w *whereabouts) update(e *eval.Evaluator) []any {
	locations := e.Locations()
	unchanged := e.Unchanged()
	*w = slices.Grow((*w)[:unchanged], len(locations)-unchanged)[:len(locations)]
	steps := make([]any, 0, len(locations))
	for i := range *w {
		known := &(*w)[i]
		if i >= unchanged {
			known.step, known.isStep = e.Resolver.StepTo(&locations[i])
		}
		if known.isStep {
			steps = append(steps, known.step)
		}
	}
	return steps
}

// Collect returns every match as a T, or why it cannot.
func Collect[T any](root any, steps []any, exprs Exprs) ([]T, *explain.Report) {
	matches, report := collect[T](root, steps, exprs, asRootSays)
	if report == nil || report.Class == status.OverLimit || value.RulesOf(root) == nil {
		return matches, report
	}

	// What only a lax rule finds does not spoil a read that needs none.
	_, strictReport := collect[T](root, steps, exprs, strictly)
	if strictReport != nil {
		return nil, report
	}
	return collect[T](root, steps, exprs, skippingOthers)
}

// An approach is a way to collect from a root that may be lax.
type approach uint8

const (
	asRootSays     approach = iota
	strictly                // with no lax rule
	skippingOthers          // passing over what is no T
)

func collect[T any](root any, steps []any, exprs Exprs, how approach) ([]T, *explain.Report) {
	r := newReader(root)
	r.evaluator.NoteTokens = true
	r.evaluator.SkipBadJSON = how == skippingOthers
	if how == strictly {
		r.resolver.Lax = false
	}

	var matches []T
	var wrong failure.Failure
	path := PathOf(&r.buf, steps, exprs)
	f := r.run(path, steps, func(n value.Node) eval.Verdict {
		match, code := convert.Quick[T](n)
		if code != status.OK {
			var f failure.Failure
			match, f = convert.ByRules[T](&r.converter, n)
			if r.passesOver(f.Code) || how == skippingOthers && !f.OK() && f.Code.Class() != status.OverLimit {
				return eval.Skip
			}
			if !f.OK() {
				r.match = n
				wrong = f
				return eval.Stop
			}
		}
		if len(matches) == cap(matches) {
			matches = slices.Grow(matches, max(len(matches), 8)) // Append grows by less, and so allocates more.
		}
		matches = append(matches, match)
		return eval.Take
	})
	if f.OK() {
		f = wrong
	}

	var report *explain.Report
	if !f.OK() {
		matches = nil
		report = r.report(path, steps, &f, reflect.TypeFor[T]())
	}
	r.release()
	return matches, report
}
