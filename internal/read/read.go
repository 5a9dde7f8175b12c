// Package read does one read from start to end. This file joins the search to the
// conversion, for every value and every step. The fast paths in the others give
// the same answers sooner for common ones, and hand over what they are unsure of.
package read

import (
	"reflect"
	"sync"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/explain"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/lax"
	"github.com/safe/safe/internal/search"
	"github.com/safe/safe/internal/shape"
	"github.com/safe/safe/internal/status"
)

// A reader holds the state of one read.
type reader struct {
	search.Search
	converter convert.Converter
	steps     []search.Step
	members   []member // a stack, for a descent
	dirty     int      // the most that it has held
}

var readers sync.Pool

func newReader(explain bool) *reader {
	r, _ := readers.Get().(*reader)
	if r == nil {
		r = new(reader)
	}
	r.Explain, r.Budget, r.converter.Context, r.Rules = explain, search.Budget, &r.Context, lax.Steps{}
	return r
}

// release ends the use of r. A read that panics does not call it.
func (r *reader) release() {
	r.Reset()
	clear(r.steps)
	clear(r.members[:r.dirty])
	r.steps, r.members, r.dirty, r.converter = r.steps[:0], r.members[:0], 0, convert.Converter{}
	readers.Put(r)
}

// run calls visit for each match of a route in v.
func (r *reader) run(v *shape.Value, way *route, args []any, visit search.Visitor) {
	if !way.text {
		r.converter.Mode = keys.Trusted
	}
	r.converter.Bare = search.EndsInAll(way.steps)
	if way.bad > 0 {
		r.Fault, r.Left, r.Offset = status.BadStep, len(way.steps)-way.bad+1, way.offset
	} else {
		r.Run(v, way.steps, args, visit)
	}
}

// take converts the match. One that is no T stops the read, unless it is null and
// the path has branched.
func take[T any](r *reader) (t T, ok bool, verdict search.Verdict) {
	switch t, ok = convert.To[T](&r.converter, &r.Match); {
	case ok:
		return t, true, search.More
	case r.Branched && r.converter.Class().Absent():
		return t, false, search.Skip
	}
	return t, false, search.Stop
}

// takeFirst is take for a read that wants one match.
func takeFirst[T any](r *reader, t *T, ok *bool) (verdict search.Verdict) {
	if *t, *ok, verdict = take[T](r); *ok {
		return search.Stop
	}
	return verdict
}

// first returns the first match of a route in v as a T.
func first[T any](r *reader, v *shape.Value, way *route, args []any) (t T, ok bool) {
	if r.Lax && branches(way.steps) { // A lax rule could make an earlier match.
		start := *v
		r.Lax = false
		t, ok = first[T](r, &start, way, args)
		if r.Lax = true; ok || r.class() == status.OverLimit {
			return t, ok
		}
		r.Again()
	}
	r.run(v, way, args, func() search.Verdict { return takeFirst(r, &t, &ok) })
	if r.Fault == status.OK {
		r.Fault = status.NoMatch
	}
	return t, ok
}

// class returns the class of error of a read that failed.
func (r *reader) class() status.Class {
	if r.Fault == status.Stopped {
		return r.converter.Class()
	}
	return r.Fault.Class()
}

// problem says why a read of a want from root has failed.
func (r *reader) problem(root any, way *route, args []any, want reflect.Type) *explain.Problem {
	p := explain.Read(&r.Search, &r.converter.Failure, way.steps, args)
	r.hintLax(p, root, way, args, want)
	return p
}

// path is Path from args[from], with no fast path.
func path[T any](v *shape.Value, lax bool, args []any, from int, exprs Exprs) (T, bool) {
	r := newReader(false)
	r.Lax = lax
	way := routeOf(&r.steps, args, from, exprs)
	way.text = way.text || !plain(args[:from])
	t, ok := first[T](r, v, &way, args)
	r.release()
	return t, ok
}

// resume is path for an expression from step i.
func resume[T any](v *shape.Value, lax bool, p *Program, i int) (t T, ok bool) {
	r := newReader(false)
	r.Lax = lax
	found := func(match T) bool { t, ok = match, true; return false }
	if x, boxed := v.Boxed(); lax || !boxed || !spread(r, x, p, i, found, func() search.Verdict { return takeFirst(r, &t, &ok) }) {
		t, ok = first[T](r, v, &route{steps: p.steps[i:], text: true}, nil)
	}
	r.release()
	return t, ok
}

// Slow is Path with no fast path, for tests to hold those to.
func Slow[T any](root any, args []any, exprs Exprs) (T, bool) {
	root, lax := unwrap(root)
	v := shape.Of(root)
	return path[T](&v, lax, args, 0, exprs)
}

// Require returns the first match as a T, or why there is none. If optional is
// set, it returns no problem for a value that is absent.
func Require[T any](root any, args []any, exprs Exprs, optional bool) (T, bool, *explain.Problem) {
	var absent bool
	t, ok := Path[T](root, args, exprs, &absent)
	if ok || absent && optional {
		return t, ok, nil
	}

	var problem *explain.Problem
	r := newReader(true)
	v, way := r.start(root), routeOf(&r.steps, args, 0, exprs)
	if t, ok = first[T](r, &v, &way, args); !ok && (!optional || !r.class().Absent()) {
		problem = r.problem(root, &way, args, reflect.TypeFor[T]())
	}
	r.release()
	return t, ok, problem
}

// NoDestination returns the problem of a read that has nowhere to store its value.
func NoDestination(args []any, exprs Exprs) *explain.Problem {
	r := newReader(true)
	r.Fault = status.NoMatch
	problem := explain.Read(&r.Search, nil, routeOf(&r.steps, args, 0, exprs).steps, args)
	r.release()
	problem.Class, problem.Text = status.WrongType, "the destination is nil"
	return problem
}
