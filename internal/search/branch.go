package search

import (
	"github.com/safe/safe/internal/shape"
	"github.com/safe/safe/internal/syntax"
)

// A memo notes each costly attempt that took no match, so that it is not made
// again: shared and cyclic values can be reached in exponentially many ways.
type memo struct {
	barren          map[attempt]shape.Value // the values keep their places from being reused
	attempts, taken int
}

type attempt struct {
	place shape.Place
	left  int
}

// costly is the number of attempts within one that makes it worth noting.
const costly = 64

// A descent is the state of one ".." segment from one starting value.
type descent struct {
	entered map[shape.Place]shape.Value // the targets of pointers
	repeats int                         // how often one was not entered again
}

// branch applies steps, of which the first branches, to v. If that step is a
// ".." which has already begun, d is its state.
func (s *Search) branch(v *shape.Value, steps []Step, args []any, visit Visitor, d *descent) bool {
	from := *v
	t, fault := v.Open(&s.Context)
	if fault != shape.OK {
		return s.survives(fault, steps)
	}
	form := t.Form(v)
	if form == shape.Leaf {
		return true
	}

	here, inner, begins := attempt{t.Place(v), len(steps)}, s.depth, d == nil
	if begins {
		inner.Forget()
		d = &descent{}
	}
	if steps[0].Descend {
		if target := from.Target(); target != (shape.Place{}) {
			if !d.enter(target, &from) {
				d.repeats++
				return true
			}
			inner.Forget() // A cycle through a pointer ends by itself.
		} else if t.Fields() != nil && here.place != (shape.Place{}) {
			d.enter(here.place, v) // A struct in a slice or a field may be pointed to later.
		}
	}
	if _, known := s.barren[here]; known {
		return true
	}
	if !inner.Enter(here.place, uintptr(len(steps))) {
		return s.survives(shape.TooDeep, steps)
	}

	s.attempts++
	outer, attempts, taken, repeats := s.depth, s.attempts, s.taken, d.repeats
	s.depth = inner
	more := s.segment(v, t, form, steps, args, visit, d)
	s.depth = outer

	// An attempt that passed over a pointer says nothing for other descents.
	if more && here.place != (shape.Place{}) && s.taken == taken && s.attempts-attempts >= costly && (begins || d.repeats == repeats) {
		if s.barren == nil {
			s.barren = map[attempt]shape.Value{}
		}
		s.barren[here] = *v
	}
	return more
}

// enter notes that d has come to v, and reports whether that is the first time.
func (d *descent) enter(place shape.Place, v *shape.Value) bool {
	if _, seen := d.entered[place]; seen {
		return false
	}
	if d.entered == nil {
		d.entered = map[shape.Place]shape.Value{}
	}
	d.entered[place] = *v
	return true
}

// segment applies each selector of the first segment to the container v, and
// then, for "..", the same steps to each child.
func (s *Search) segment(v *shape.Value, t *shape.Type, form shape.Form, steps []Step, args []any, visit Visitor, d *descent) bool {
	n := Width(steps)
	var children *shape.Listing
	for i := range steps[:n] {
		if steps[i].Descend || steps[i].Kind == syntax.Wildcard || steps[i].Kind == syntax.Slice && form == shape.List {
			var fault shape.Fault
			if children, fault = s.List(v, t); fault != shape.OK && !s.survives(fault, steps) {
				return false
			}
			break
		}
	}

	for i := range steps[:n] {
		step := &steps[i]
		first, count, stride := 0, 0, 1
		switch {
		case step.Kind == syntax.Wildcard:
			count = children.Len()
		case step.Kind == syntax.Slice && form == shape.List:
			first, count = step.Range(children.Len())
			stride = int(step.Stride) // If this truncates, count is at most 1.
		case step.Kind != syntax.Slice && !s.one(*v, i, steps, args, visit):
			return false
		}
		for j := first; count > 0; j, count = j+stride, count-1 {
			if child := children.At(j); child != nil && !s.Continue(child, steps[n:], args, visit) {
				return s.leaveChild(children, j)
			}
		}
	}

	for j := 0; steps[0].Descend && j < children.Len(); j++ {
		if child := children.Below(j); child != nil && !s.branch(child, steps, args, visit, d) {
			return s.leaveChild(children, j)
		}
	}
	if children != nil {
		s.Close()
	}
	return true
}

// one applies steps[i], a name or index in the first segment, and the rest.
func (s *Search) one(v shape.Value, i int, steps []Step, args []any, visit Visitor) bool {
	if fault := s.step(&v, &steps[i].Key, spot{len(steps) - i, 0}); fault != shape.OK {
		return s.survives(fault, steps)
	}
	more := s.Continue(&v, steps[Width(steps):], args, visit)
	if !more {
		s.Leave(Crumb{Left: len(steps) - i})
	}
	return more
}

func (s *Search) leaveChild(children *shape.Listing, i int) bool {
	if s.Explain {
		s.Leave(Crumb{Child: children.Key(i)})
	}
	return false
}
