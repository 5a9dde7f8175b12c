package read

import (
	"iter"
	"reflect"
	"slices"

	"github.com/safe/safe/internal/old/convert"
	"github.com/safe/safe/internal/old/explain"
	"github.com/safe/safe/internal/old/search"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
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
		v := r.start(root)
		each(r, &v, &way, kept, yield, func() search.Verdict { return give(r, yield) })
		r.release()
	}
}

// Matches is All with the place of each match.
func Matches[T any](root any, args []any, exprs Exprs) iter.Seq2[[]any, T] {
	way, kept := freeze(args, exprs)
	for i := range way.Steps {
		if step := &way.Steps[i]; step.Source == search.Borrowed {
			step.Source, step.Kept = search.Kept, kept[step.First:]
		}
	}
	return func(yield func([]any, T) bool) {
		r, way := newReader(false), way
		r.Lenient, r.Track = true, true
		v := r.start(root)
		r.run(&v, &way, nil, func() search.Verdict {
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
func Collect[T any](root any, args []any, exprs Exprs) ([]T, *explain.Problem) {
	matches, problem := collect[T](root, args, exprs, asItIs)
	if _, rules := unwrap(root); problem == nil || rules == nil || problem.Class == status.OverLimit {
		return matches, problem
	}
	// What only a lax rule finds does not spoil a read that needs none.
	if _, failed := collect[T](root, args, exprs, strictly); failed != nil {
		return nil, problem
	}
	return collect[T](root, args, exprs, leniently)
}

// An approach is a way to collect from a root that may be lax.
type approach uint8

const (
	asItIs    approach = iota
	strictly           // with no lax rule
	leniently          // passing over what is no T
)

func collect[T any](root any, args []any, exprs Exprs, how approach) (matches []T, problem *explain.Problem) {
	r := newReader(true)
	add := func(t T) bool {
		if len(matches) == cap(matches) {
			matches = slices.Grow(matches, max(len(matches), 8)) // Append grows by less, and so allocates more.
		}
		matches = append(matches, t)
		return true
	}
	v, way := r.start(root), RouteOf(&r.steps, args, 0, exprs)
	r.Lax, r.Lenient = r.Lax && how != strictly, how == leniently
	each(r, &v, &way, args, add, func() search.Verdict {
		if t, ok := convert.To[T](&r.converter, &r.Match); ok {
			add(t)
			return search.More
		} else if r.Lenient && r.converter.Class() != status.OverLimit {
			return search.Skip
		}
		return r.failed()
	})
	if r.Fault != status.OK {
		matches, problem = nil, r.problem(root, &way, args, reflect.TypeFor[T]())
	}
	r.release()
	return matches, problem
}

// each gives each match in v to yield, if it is plainly a T, or else to visit.
func each[T any](r *reader, v *shape.Value, way *Route, args []any, yield func(T) bool, visit search.Visitor) {
	if root, _ := v.Boxed(); way.program == nil || !spread(r, root, way.program, 0, yield, visit) {
		r.run(v, way, args, visit)
	}
}
