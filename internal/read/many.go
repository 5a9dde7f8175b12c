package read

import (
	"iter"
	"reflect"
	"slices"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/decoded"
	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/explain"
	"github.com/safe/safe/internal/failure"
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
	path := KeptPathOf(new(eval.Path), steps, exprs)
	return func(yield func([]any, T) bool) {
		r := newReader(root)
		var where eval.Way
		each(r, path, nil, func(match T) bool {
			return yield(where.Update(&r.evaluator), match)
		})
		r.release()
	}
}

// each gives yield each match that is a T. It passes over malformed text, as it has no error to give.
func each[T any](r *reader, path *eval.Path, steps []any, yield func(T) bool) {
	r.evaluator.SkipBadJSON = true
	r.run(path, steps, func(n value.Node) eval.Verdict {
		// This is convert.To, but with no Failure to copy for most matches.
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

// Collect returns every match as a T, or why it cannot.
func Collect[T any](root any, steps []any, exprs Exprs) ([]T, *explain.Report) {
	if plain := plainSearch(steps, exprs); plain != nil {
		matches, ok := decoded.Collect[T](root, plain)
		if ok {
			return matches, nil
		}
	}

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

// plainSearch returns the plain steps of a lone expression that branches, and otherwise nil.
func plainSearch(steps []any, exprs Exprs) []any {
	if len(steps) != 1 {
		return nil
	}
	expr := exprs(0, -1)
	if expr == nil || !expr.path.Branches {
		return nil
	}
	return expr.plain
}

// An approach is a way to collect from a root that may be lax.
type approach uint8

const (
	asRootSays     approach = iota
	strictly                // with no lax rule
	skippingOthers          // passing over what is no T
)

// skips reports whether to pass over a match whose conversion has ended with that code.
func (r *reader) skips(code status.Code, how approach) bool {
	if how == skippingOthers {
		return code != status.OK && code.Class() != status.OverLimit
	}
	return r.passesOver(code)
}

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
		// This is convert.To, but with no Failure to copy for most matches.
		match, code := convert.Quick[T](n)
		if code != status.OK {
			var f failure.Failure
			match, f = convert.ByRules[T](&r.converter, n)
			if r.skips(f.Code, how) {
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
