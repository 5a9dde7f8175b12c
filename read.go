package safe

import (
	"reflect"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/walk"
)

// This file joins the walk to the conversion, for every value and every step.
// The functions of shortcut.go give the same answers sooner for common ones.

// A report says how a read ended.
type report struct {
	walk.Outcome
	failure convert.Failure // of the match at which the walk stopped
	refused bool            // whether that match failed to convert
}

// each calls yield with each match as a T, until yield returns false or a match
// is no T. Once the path has branched, a null is no match, unless T is any.
// Only if explain is set can r make an error afterwards.
func each[T any](r *report, root reflect.Value, steps []walk.Step, args []any, explain bool, yield func(T) bool) {
	r.Run(root, steps, args, explain, func(match walk.Value, branched bool) walk.Verdict {
		v, ok := convert.To[T](&match, &r.failure)
		switch {
		case ok && yield(v):
			return walk.More
		case !ok && branched && r.failure.Class() == walk.Null:
			return walk.Skip
		}
		r.refused = !ok
		return walk.Stop
	})
}

// first returns the first match as a T.
func first[T any](r *report, root reflect.Value, steps []walk.Step, args []any, explain bool) (v T, ok bool) {
	each(r, root, steps, args, explain, func(match T) bool {
		v, ok = match, true
		return false
	})
	if r.Fault == walk.OK {
		r.Fault = walk.NoMatch
	}
	return v, ok
}

// read is Path with no shortcuts.
func read[T any](root reflect.Value, args []any) (T, bool) {
	var buf stepBuffer
	return first[T](&report{}, root, appendSteps(buf[:0], args), args, false)
}

// readText is Query with no shortcuts.
func readText[T any](root any, expr string) (v T, ok bool) {
	var buf stepBuffer
	steps, _, ok := appendParsed(buf[:0], expr)
	if !ok {
		return v, false
	}
	return first[T](&report{}, reflect.ValueOf(root), steps, nil, false)
}

// readAll is All with no shortcuts. It reports whether the matches ran out.
func readAll[T any](root reflect.Value, steps []walk.Step, args []any, yield func(T) bool) bool {
	var end walk.Outcome
	end.Run(root, steps, args, false, func(match walk.Value, _ bool) walk.Verdict {
		var failure convert.Failure
		v, ok := convert.To[T](&match, &failure)
		switch {
		case ok && yield(v):
			return walk.More
		case !ok && failure.Class() != walk.OverLimit:
			return walk.Skip
		}
		return walk.Stop
	})
	return !end.Fault.Final()
}

func (r *report) class() walk.Class {
	if r.refused {
		return r.failure.Class()
	}
	return r.Fault.Class()
}

// err returns the error for a read of steps that failed.
func (r *report) err(steps []walk.Step, args []any) error {
	d := &detail{sentinel: sentinelOf(r.class())}
	e := &PathError{Err: d}
	e.Path, e.At = r.Where(steps, args, r.failure.Within())
	if r.refused {
		d.text, d.cause = r.failure.Describe(), r.failure.Cause
	} else {
		d.text = r.Describe(steps, args)
	}
	return e
}

// explained is Require or, if there is a default, Optional.
func explained[T any](root any, args []any, def *T) (T, error) {
	var buf stepBuffer
	var r report
	steps := appendSteps(buf[:0], args)
	v, ok := first[T](&r, reflect.ValueOf(root), steps, args, true)
	if ok {
		return v, nil
	}
	if class := r.class(); def != nil && (class == walk.NotFound || class == walk.Null) {
		return *def, nil
	}
	return v, r.err(steps, args)
}
