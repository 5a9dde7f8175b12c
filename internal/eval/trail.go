package eval

import (
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/reuse"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file says where the evaluator is, to those who need to know.

// A trail is the locations that lead from the root to the value in hand.
//
// Nothing is taken off as the walk comes back up. Instead, each branch goes back to its own
// depth before it adds a child. So after a Stop, the trail still leads to the match.
type trail struct {
	locations []value.Location
	unchanged int // see Evaluator.Unchanged
	used      int // the most that it has held
}

// push adds a location, for the caller to set. The pointer is valid until the next push.
func (t *trail) push() *value.Location {
	n := len(t.locations)
	if n == cap(t.locations) {
		t.locations = append(t.locations, value.Location{})
	}
	t.locations = t.locations[:n+1]
	t.used = max(t.used, n+1)
	return &t.locations[n]
}

// depth returns the number of locations.
func (t *trail) depth() int {
	return len(t.locations)
}

// back drops all but the first locations.
func (t *trail) back(depth int) {
	t.locations = t.locations[:depth]
	t.unchanged = min(t.unchanged, depth)
}

// emptied returns a trail that has the memory of t, and refers to no data.
func (t *trail) emptied() trail {
	return trail{locations: reuse.Slice(t.locations[:t.used])}
}

// Locations returns the way from the root to the match that is being visited, or at which
// the last run was stopped. The caller must not keep it.
func (e *Evaluator) Locations() []value.Location {
	return e.trail.locations
}

// Unchanged returns how many of the first Locations are as they were at the last call of
// Unchanged. It saves going over all of them for each match.
func (e *Evaluator) Unchanged() int {
	unchanged := e.trail.unchanged
	e.trail.unchanged = e.trail.depth()
	return unchanged
}

// A Way holds the step for each location on the way to the last match, as Resolver.StepTo gives it.
type Way []wayStep

type wayStep struct {
	step any
	ok   bool
}

// Update moves w to the match that e is visiting, and returns its steps in a new slice.
func (w *Way) Update(e *Evaluator) []any {
	locations := e.Locations()
	*w = (*w)[:e.Unchanged()]
	for i := len(*w); i < len(locations); i++ {
		step, ok := e.Resolver.StepTo(&locations[i])
		*w = append(*w, wayStep{step, ok})
	}

	steps := make([]any, 0, len(*w))
	for _, s := range *w {
		if s.ok {
			steps = append(steps, s.step)
		}
	}
	return steps
}

// An Observer follows a search step by step, where a visitor sees only its matches. An edit has
// one, since it must know each container on the way to a match. A read has none.
//
// It is told of each step, whether or not that leads to a match, but not of what a filter does.
type Observer interface {
	// Reached is called for each child that is gone to, and each key that is tried in vain.
	// The last of the Locations says where.
	Reached(child value.Node, code status.Code)

	// Listed is called when the value that the Locations lead to has been listed.
	Listed(n value.Node, mode keys.Mode)

	// Ignores reports whether matches are of no use at and below the end of the Locations.
	Ignores() bool

	// IsWhole reports whether "..*" or "..[?" is to stay out of a container below the root.
	IsWhole(n value.Node, t *value.Type) bool
}

// isObserved reports whether the Observer is to be told what happens now.
func (e *Evaluator) isObserved() bool {
	return e.Observer != nil && !e.inFilter
}

// CountAsMatch is for an Observer that has had a use for a value that is no match. Without it,
// the search could conclude that there is no need to come there by another route.
func (e *Evaluator) CountAsMatch() {
	e.matches++
}

// TakenAsName reports whether the token in s, which could be an index, was last taken as
// a name. A message then writes it as one.
func (e *Evaluator) TakenAsName(s *Segment) bool {
	return e.asNames[s]
}

func (e *Evaluator) noteToken(s *Segment, byName bool) {
	if !byName {
		delete(e.asNames, s)
		return
	}
	if e.asNames == nil {
		e.asNames = map[*Segment]bool{}
	}
	e.asNames[s] = true
}
