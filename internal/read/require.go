package read

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/explain"
	"github.com/safe/safe/internal/failure"
)

// This file has the reads of one match that say why they failed.

// A Need says whether it is an error for a value to be absent.
type Need uint8

// The needs.
const (
	Required Need = iota
	Optional
)

// Require returns the first match as a T, and true, or else why there is none.
// There is no report for an Optional value that is absent.
func Require[T any](root any, steps []any, exprs Exprs, need Need) (T, bool, *explain.Report) {
	// The fast paths call no method, so none is called twice.
	var miss Miss
	result, ok := Path[T](root, steps, exprs, &miss)
	if ok || need == Optional && miss.Absent && areValid(steps, exprs) {
		return result, ok, nil
	}
	return requireSlowly[T](root, steps, exprs, need)
}

// requireSlowly is Require with no fast path for the steps.
func requireSlowly[T any](root any, steps []any, exprs Exprs, need Need) (T, bool, *explain.Report) {
	r := newReader(root)
	r.evaluator.NoteTokens = true
	path := PathOf(&r.buf, steps, exprs)
	result, f := firstAs[T](r, path, steps)
	var report *explain.Report
	if !f.OK() && (need == Required || !f.Code.Absent()) {
		report = r.report(path, steps, &f, reflect.TypeFor[T]())
	}
	r.release()
	return result, f.OK(), report
}

// areValid reports whether it is plain that no step is bad. A fast path does not look at
// those after a miss, but a bad one is an error even there.
func areValid(steps []any, exprs Exprs) bool {
	for i, step := range steps {
		if isString(step) || isInt(step) {
			continue
		}
		expr := exprs(i, -1)
		if expr == nil || expr == &Invalid {
			return false
		}
	}
	return true
}

// report describes f, with which the read of a want has just failed.
func (r *reader) report(path *eval.Path, steps []any, f *failure.Failure, want reflect.Type) *explain.Report {
	// If the match did not convert, f only says where inside it.
	inConversion := f.Want != nil
	switch {
	case inConversion && (r.resolver.Branched || len(f.At) > 0):
		f.At = slices.Concat(r.evaluator.Locations(), f.At)
	case inConversion:
		f.Segments = len(path.Segments)
	}
	f.InBytes = r.jsonBytes() != nil && r.resolver.Rules == nil // A lax step goes into the JSON.
	f.Lax = r.laxHint(path, steps, f, want)
	return explain.Describe(&r.evaluator, path, f)
}

// NoDestination returns the report of a read that has nowhere to store its value.
func NoDestination(steps []any, exprs Exprs) *explain.Report {
	return explain.NoDestination(PathOf(new(eval.Path), steps, exprs))
}
