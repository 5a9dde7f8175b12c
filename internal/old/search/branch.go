package search

import (
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
	"github.com/safe/safe/internal/syntax"
)

// A Descent is the state of one ".." segment from one starting value.
type Descent struct {
	entered map[work.Place]struct{} // the targets of pointers
	repeats int                     // how often one was not entered again
}

// begin applies steps, of which the first branches, to v.
func (s *Search) begin(v *shape.Value, steps []Step, args []any, visit Visitor) bool {
	outer := s.depth
	s.depth.Forget()
	s.Spend(CostStep)
	if !steps[0].Descend {
		more := s.branch(v, steps, args, visit, nil)
		s.depth = outer
		return more
	}

	var d Descent
	taken, spent := s.taken, s.Spent()
	s.descents++
	s.nested = s.nested || s.descents > 1
	more := s.branch(v, steps, args, visit, &d)
	s.descents--
	s.depth = outer

	// The descent has been through all that can be reached from these.
	if more && s.taken == taken && s.remembers() && s.Spent()-spent >= costly {
		for place := range d.entered {
			s.noteBarren(attempt{place, &steps[0], s.scope})
		}
	}
	return more
}

// Descend goes on with d, the first of steps, at v, which is inside that many
// containers. It is for a fast path that has begun the descent by itself.
func (s *Search) Descend(v *shape.Value, steps []Step, visit Visitor, d *Descent, depth int) bool {
	s.depth = work.DepthOf(depth)
	s.descents++
	more := s.branch(v, steps, nil, visit, d)
	s.descents--
	return more
}

// branch is begin, and also how the descent d goes on.
func (s *Search) branch(v *shape.Value, steps []Step, args []any, visit Visitor, d *Descent) bool {
	from := v.Pointer()
	t, fault := s.open(v, &steps[0])
	if fault != status.OK {
		return s.survives(fault, steps)
	}
	if t.IsLeaf() && (!s.Lax || d != nil) {
		return true
	}

	place, inner, repeats := t.Place(v), s.depth, 0
	if d != nil {
		if from.IsValid() {
			if !s.enter(d, work.Target(from), v) {
				d.repeats++
				return true
			}
			inner.Forget() // A cycle through a pointer ends by itself.
		} else if t.Fields() != nil && place != (work.Place{}) {
			s.enter(d, place, v) // A struct in a slice or a field may be pointed to later.
		}
		repeats = d.repeats
	}
	if s.barren != nil {
		s.Spend(costEnter)
		if _, known := s.barren[attempt{s.Identify(t, v), &steps[0], s.scope}]; known {
			return true
		}
	}
	if !inner.Enter(place, uintptr(len(steps))) {
		return s.survives(status.TooDeep, steps)
	}

	outer, spent, taken := s.depth, s.Spent(), s.taken
	s.depth = inner
	more := s.segment(v, t, steps, args, visit, d)
	s.depth = outer

	// An attempt that passed over a pointer says nothing for other descents.
	if more && s.taken == taken && s.remembers() && s.Spent()-spent >= costly && (d == nil || d.repeats == repeats) {
		if place = s.Identify(t, v); place != (work.Place{}) {
			s.noteBarren(attempt{place, &steps[0], s.scope})
			s.Pin(v.Typed())
		}
	}
	return more
}

// enter notes that d has come to v at place, and reports whether that is the first time.
func (s *Search) enter(d *Descent, place work.Place, v *shape.Value) bool {
	if d.entered == nil {
		d.entered = map[work.Place]struct{}{}
	}
	before := len(d.entered)
	d.entered[place] = struct{}{}
	s.Spend(costEnter)
	s.Pin(v.Typed())
	return len(d.entered) > before
}

// segment applies each selector of the first segment to the container v, and
// then, for "..", the same steps to each child.
func (s *Search) segment(v *shape.Value, t *shape.Type, steps []Step, args []any, visit Visitor, d *Descent) bool {
	first, depth := &steps[0], len(s.Where)
	var children *shape.Listing
	if (first.Descend || first.listsAll) && !t.IsLeaf() || first.slices && t.Form(v, 0) == shape.List {
		var fault status.Fault
		if children, fault = s.List(v, t, first.mode()|first.Key.Mode&keys.Present); fault != status.OK && !s.survives(fault, steps) {
			return false
		} else if s.Track && s.Watcher != nil {
			s.Watcher.Listed(*v, first.mode())
		}
	}

	for i := 0; i < first.Width; i++ {
		step, taken := &steps[i], s.taken
		if s.Track {
			s.backTo(depth)
		}
		if step.Kind < syntax.Wildcard {
			if !s.one(*v, i, steps, args, visit) {
				return false
			}
		} else if !s.many(children, step, steps, args, visit) {
			return false
		}
		if s.taken == taken {
			i += step.twins
		}
	}

	if first.Descend {
		for j, child := children.Below(0); child != nil; j, child = children.Below(j + 1) {
			if s.Track {
				s.trackChild(depth, children, j)
			}
			if !s.branch(child, steps, args, visit, d) {
				return s.leaveChild(children, j)
			}
		}
	}
	if children != nil {
		s.Close()
	}
	return s.Spend(0) || s.survives(status.TooMuch, steps)
}

// one applies steps[i], a name or index in the first segment, and the rest.
func (s *Search) one(v shape.Value, i int, steps []Step, args []any, visit Visitor) bool {
	if fault := s.step(&v, &steps[i].Key, Spot{len(steps) - i, 0}); fault != status.OK {
		return s.survives(fault, steps)
	}
	more := s.Continue(&v, steps[steps[0].Width:], args, visit)
	if !more {
		s.Leave(Crumb{Left: len(steps) - i})
	}
	return more
}

// many applies step, a selector in the first segment that picks among children, and the rest.
func (s *Search) many(children *shape.Listing, step *Step, steps []Step, args []any, visit Visitor) bool {
	first, count, stride, depth := 0, 0, 1, len(s.Where)
	if children == nil {
		return true
	} else if step.Kind != syntax.Slice {
		count = children.Len()
	} else if children.Form == shape.List {
		first, count = step.Range(children.Len())
		stride = int(step.Stride) // If this truncates, count is at most 1.
	}
	for j := first; s.Spend(CostStep); j, count = j+stride, count-1 {
		if count == 0 {
			return true
		}
		child := children.At(j)
		if child == nil {
			continue
		}
		if step.test != nil {
			if passes, more := s.Passes(child, step, steps); !more {
				return false
			} else if !passes {
				continue
			}
		}
		if s.Track {
			s.trackChild(depth, children, j)
		}
		if !s.Continue(child, steps[steps[0].Width:], args, visit) {
			return s.leaveChild(children, j)
		}
	}
	return s.survives(status.TooMuch, steps)
}

func (s *Search) leaveChild(children *shape.Listing, i int) bool {
	if s.Explain && s.Fault == status.Stopped {
		s.Leave(Crumb{Child: children.Key(i)})
	}
	return false
}
