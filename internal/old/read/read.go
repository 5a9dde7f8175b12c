// Package read does one read from start to end. This file joins the search to the
// conversion, for every value and every step. The fast paths in the others give
// the same answers sooner for common ones, and hand over what they are unsure of.
package read

import (
	"reflect"
	"sync"

	"github.com/safe/safe/internal/old/convert"
	"github.com/safe/safe/internal/old/explain"
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/search"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
)

// A reader holds the state of one read.
type reader struct {
	search.Search
	converter convert.Converter
	steps     []search.Step
	members   []member // a stack, for a descent
	dirty     int      // the most that it has held

	// For a read of one match.
	take   func(*reader) bool
	found  bool
	wanted reflect.Type
	to     *shape.Type
	dst    keys.Spare
	length int
}

var readers sync.Pool

func newReader(explain bool) *reader {
	r, _ := readers.Get().(*reader)
	if r == nil {
		r = new(reader)
	}
	r.Explain, r.Budget, r.converter.Context = explain, search.Budget, &r.Context
	return r
}

// release ends the use of r. A read that panics does not call it.
func (r *reader) release() {
	r.Reset()
	clear(r.steps)
	clear(r.members[:r.dirty])
	r.steps, r.members, r.dirty, r.converter = r.steps[:0], r.members[:0], 0, convert.Converter{}
	if r.to != nil {
		r.to.Return(r.dst)
	}
	r.found, r.to = false, nil
	readers.Put(r)
}

// run calls visit for each match of a route in v.
func (r *reader) run(v *shape.Value, way *Route, args []any, visit search.Visitor) {
	if !way.text {
		r.converter.Mode = keys.Trusted
	}
	r.converter.Bare = search.EndsInAll(way.Steps)
	r.Allow(way.Steps)
	if way.Usable(&r.Outcome) {
		r.Run(v, way.Steps, args, visit)
	}
}

// failed returns the verdict on a match that is not what was wanted. It stops the read,
// unless it is absent and the path has branched.
func (r *reader) failed() search.Verdict {
	if r.Branched && r.converter.Class().Absent() {
		return search.Skip
	}
	return search.Stop
}

// takeFirst is the visitor of a read that wants one match.
func (r *reader) takeFirst() search.Verdict {
	if r.found = r.take(r); r.found {
		return search.Stop
	}
	return r.failed()
}

// want makes r convert its first match to a t, in a spare variable.
func (r *reader) want(t reflect.Type) {
	r.wanted, r.take = t, func(r *reader) bool {
		if r.to == nil {
			r.to = shape.TypeOf(r.wanted)
			r.dst = r.to.Lend()
		} else {
			r.dst.SetZero()
		}
		return r.converter.Any(r.dst.Value, r.to, &r.Match)
	}
}

// result returns what r has found, and releases r. A nil r has found nothing.
func result[T any](r *reader) (t T, ok bool) {
	if r == nil {
		return t, false
	} else if ok = r.found; ok {
		t = *r.dst.Pointer.(*T)
	}
	r.release()
	return t, ok
}

// first takes the first match of a route in v.
func (r *reader) first(v *shape.Value, way *Route, args []any) {
	if r.Lax && branches(way.Steps) { // A lax rule could make an earlier match.
		start := *v
		r.Lax = false
		r.first(&start, way, args)
		if r.Lax = true; r.found || r.class() == status.OverLimit {
			return
		}
		r.Again()
	}
	if r.run(v, way, args, r.takeFirst); r.Fault == status.OK {
		r.Fault = status.NoMatch
	}
}

// general is Path from args[i], or from step i of p, with no fast path before a branch.
func (r *reader) general(want reflect.Type, v *shape.Value, rules *shape.Rules, args []any, i int, p *Program, exprs Exprs) *reader {
	r.want(want)
	r.Rules, r.Lax = rules, rules != nil
	if i == len(args) && !v.Sealed() { // Only the conversion is left.
		if r.Match = *v; p == nil && plain(args) {
			r.converter.Mode = keys.Trusted
		}
		r.takeFirst()
	} else if p == nil {
		way := RouteOf(&r.steps, args, i, exprs)
		way.text = way.text || !plain(args[:i])
		r.first(v, &way, args)
	} else if x, boxed := v.Boxed(); r.Lax || !boxed || p.spread == nil || !p.spread(r, x, p, i) {
		r.first(v, &Route{Steps: p.steps[i:], text: true}, nil)
	}
	return r
}

// class returns the class of error of a read that failed.
func (r *reader) class() status.Class {
	if r.Fault == status.Stopped {
		return r.converter.Class()
	}
	return r.Fault.Class()
}

// problem says why a read of a want from root has failed.
func (r *reader) problem(root any, way *Route, args []any, want reflect.Type) *explain.Problem {
	p := explain.Read(&r.Search, &r.converter.Failure, way.Steps, args)
	r.hintLax(p, root, way, args, want)
	return p
}

// Slow is Path with no fast path, for tests to hold those to.
func Slow[T any](root any, args []any, exprs Exprs) (T, bool) {
	root, rules := unwrap(root)
	v := shape.Of(root)
	return result[T](newReader(false).general(reflect.TypeFor[T](), &v, rules, args, 0, nil, exprs))
}

// Require returns the first match as a T, or why there is none. If optional is
// set, it returns no problem for a value that is absent.
func Require[T any](root any, args []any, exprs Exprs, optional bool) (T, bool, *explain.Problem) {
	var absent bool
	t, ok := Path[T](root, args, exprs, &absent)
	if ok || absent && optional {
		return t, ok, nil
	}
	r, problem := explained(reflect.TypeFor[T](), root, args, exprs, optional)
	t, ok = result[T](r)
	return t, ok, problem
}

// explained is Require with no fast path.
func explained(want reflect.Type, root any, args []any, exprs Exprs, optional bool) (*reader, *explain.Problem) {
	r := newReader(true)
	r.want(want)
	v, way := r.start(root), RouteOf(&r.steps, args, 0, exprs)
	if r.first(&v, &way, args); r.found || optional && r.class().Absent() {
		return r, nil
	}
	return r, r.problem(root, &way, args, want)
}

// NoDestination returns the problem of a read that has nowhere to store its value.
func NoDestination(args []any, exprs Exprs) *explain.Problem {
	r := newReader(true)
	r.Fault = status.NoMatch
	problem := explain.Read(&r.Search, nil, RouteOf(&r.steps, args, 0, exprs).Steps, args)
	r.release()
	problem.Class, problem.Text = status.WrongType, "the destination is nil"
	return problem
}
