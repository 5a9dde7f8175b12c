package read

import (
	"iter"
	"reflect"
	"slices"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/explain"
	"github.com/safe/safe/internal/search"
	"github.com/safe/safe/internal/shape"
	"github.com/safe/safe/internal/status"
)

// All returns the matches that are a T. If fast is not set, it takes no fast path.
func All[T any](root any, args []any, exprs Exprs, fast bool) iter.Seq[T] {
	way, kept := freeze(args, exprs)
	if !fast {
		way.program = nil
	}
	return func(yield func(T) bool) {
		r, way := newReader(false), way
		r.Lenient = true
		each(r, root, &way, kept, yield, func() search.Verdict { return give(r, yield) })
		r.release()
	}
}

// Matches is All with the place of each match.
func Matches[T any](root any, args []any, exprs Exprs) iter.Seq2[[]any, T] {
	way, kept := freeze(args, exprs)
	way.program = nil
	for i := range way.steps {
		if step := &way.steps[i]; step.Source == search.Borrowed {
			step.Source, step.Kept = search.Kept, kept[step.First:]
		}
	}
	return func(yield func([]any, T) bool) {
		r, way := newReader(false), way
		r.Lenient, r.Track = true, true
		each[T](r, root, &way, nil, nil, func() search.Verdict {
			return give(r, func(t T) bool { return yield(append(make([]any, 0, len(r.Where)), r.Where...), t) })
		})
		r.release()
	}
}

// give passes the match to yield, if it is a T.
func give[T any](r *reader, yield func(T) bool) search.Verdict {
	switch t, ok := convert.To[T](&r.converter, &r.Match); {
	case ok && yield(t):
		r.Restart()
		return search.More
	case !ok && r.converter.Class() != status.OverLimit:
		return search.Skip
	}
	return search.Stop
}

// Collect returns every match as a T, or why it cannot.
func Collect[T any](root any, args []any, exprs Exprs) (matches []T, problem *explain.Problem) {
	r := newReader(true)
	add := func(t T) bool {
		if len(matches) == cap(matches) {
			matches = slices.Grow(matches, max(len(matches), 8)) // Append grows by less, and so allocates more.
		}
		matches = append(matches, t)
		return true
	}
	way := routeOf(&r.steps, args, 0, exprs)
	each(r, root, &way, args, add, func() search.Verdict {
		t, ok, verdict := take[T](r)
		if ok {
			add(t)
		}
		return verdict
	})
	if r.Fault != status.OK {
		matches, problem = nil, r.problem(root, &way, args, reflect.TypeFor[T]())
	}
	r.release()
	return matches, problem
}

// each gives each match to yield, if it is plainly a T, or else to visit.
func each[T any](r *reader, root any, way *route, args []any, yield func(T) bool, visit search.Visitor) {
	root, r.Lax = unwrap(root)
	if way.program == nil || !spread(r, root, way.program, 0, yield, visit) {
		v := shape.Of(root)
		r.run(&v, way, args, visit)
	}
}
