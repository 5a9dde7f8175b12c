package walk

import (
	"reflect"

	"github.com/safe/safe/internal/syntax"
)

// A search is the part of a run after its first branch. Its methods return
// false to end the run. They pass args and visit along, since as fields these
// would escape with the rest.
type search struct {
	explain bool
	steps   int // in the whole path
	depth   Depth
	outcome Outcome

	// Shared and cyclic values can be reached in exponentially many ways. Each
	// costly attempt that took no match is therefore noted, and not made again.
	// The values keep their places from being reused.
	barren          map[place]reflect.Value
	attempts, taken int
}

// costly is the number of attempts within one that makes it worth noting.
const costly = 64

// A descent is the state of one ".." segment from one starting value.
type descent struct {
	entered map[any]struct{} // pointers
	repeats int              // how often one was not entered again
}

// run applies the remaining steps to v.
func (s *search) run(v *Value, steps []Step, args []any, visit Visitor) (more bool) {
	n, fault := v.follow(steps, args, s.explain)
	switch {
	case fault != OK:
		return s.survives(fault, steps[n:])
	case n < len(steps):
		more = s.branch(v.rv, steps[n:], args, visit, nil)
	default:
		verdict := visit(*v, true)
		if verdict == More {
			s.taken++
		}
		if more = verdict != Stop; !more {
			s.outcome.Fault = Stopped
		}
	}
	for ; !more && s.explain && n > 0; n-- {
		s.leave(steps[n-1].label(args))
	}
	return more
}

// survives reports whether the run goes on after a fault in the first of steps.
func (s *search) survives(fault Fault, steps []Step) bool {
	if !fault.Final() {
		return true
	}
	s.outcome = Outcome{Fault: fault, step: s.steps - len(steps)}
	return false
}

// leave adds a step to the trail as the recursion unwinds.
func (s *search) leave(label syntax.Selector) {
	label.Descend, label.More = false, false
	s.outcome.trail = append(s.outcome.trail, label)
}

// branch applies steps, of which the first branches, to from. If that step is a
// ".." which has already begun, d is its state.
func (s *search) branch(from reflect.Value, steps []Step, args []any, visit Visitor, d *descent) bool {
	v, fault := indirect(from)
	if fault != OK {
		return s.survives(fault, steps)
	}
	form := FormOf(v)
	if form == Scalar {
		return true
	}

	outer, inner, begins := s.depth, s.depth, d == nil
	if begins {
		inner.anchor, d = place{}, &descent{}
	}
	if steps[0].Descend {
		pointer, fresh := d.enter(from, v)
		if !fresh {
			return true
		}
		if pointer {
			inner.anchor = place{} // A cycle through a pointer ends by itself.
		}
	}
	here, placed := placeOf(v, uintptr(len(steps)))
	if _, known := s.barren[here]; known {
		return true
	}
	inner, ok := inner.enter(here)
	if !ok {
		return s.survives(TooDeep, steps)
	}

	s.attempts++
	attempts, taken, repeats := s.attempts, s.taken, d.repeats
	s.depth = inner
	more := s.segment(v, form, steps, args, visit, d)
	s.depth = outer

	// An attempt that passed over a pointer says nothing for other descents.
	if more && placed && s.taken == taken && s.attempts-attempts >= costly && (begins || d.repeats == repeats) {
		if s.barren == nil {
			s.barren = map[place]reflect.Value{}
		}
		s.barren[here] = v
	}
	return more
}

// segment applies each selector of the first segment to the container v, and
// then, for "..", the same steps to each child.
func (s *search) segment(v reflect.Value, form Form, steps []Step, args []any, visit Visitor, d *descent) bool {
	n := width(steps)
	var children Children
	for i := range steps[:n] {
		if steps[i].Descend || steps[i].Kind == syntax.Wildcard || steps[i].Kind == syntax.Slice && form == List {
			var fault Fault
			if children, fault = ChildrenOf(v, form); fault != OK && !s.survives(fault, steps) {
				return false
			}
			break
		}
	}

	for i := range steps[:n] {
		step := &steps[i]
		first, count, stride := 0, children.n, 1
		switch {
		case step.Kind == syntax.Slice && form != List:
			continue
		case step.Kind == syntax.Slice:
			first, count = step.Range(children.n)
			stride = int(step.Stride) // If this truncates, count is at most 1.
		case step.Kind != syntax.Wildcard:
			if !s.one(v, step, steps, args, visit) {
				return false
			}
			continue
		}
		for j := first; count > 0; j, count = j+stride, count-1 {
			if child, ok := children.At(j); ok && !s.run(&child, steps[n:], args, visit) {
				return s.leaveChild(&children, j)
			}
		}
	}

	for j := 0; steps[0].Descend && j < children.n; j++ {
		child, ok := children.At(j)
		if ok && form == Struct && behindPointer(v.Type(), children.fields[j].Index) {
			child.rv = child.rv.Addr() // An embedded pointer, too, is entered once.
		}
		if ok && !s.branch(child.rv, steps, args, visit, d) {
			return s.leaveChild(&children, j)
		}
	}
	return true
}

// one applies step, a name or index in the first segment of steps, and the rest.
func (s *search) one(v reflect.Value, step *Step, steps []Step, args []any, visit Visitor) bool {
	child := Value{rv: v}
	if fault := child.step(step, args, s.explain); fault != OK {
		return s.survives(fault, steps)
	}
	more := s.run(&child, steps[width(steps):], args, visit)
	if !more && s.explain {
		s.leave(step.label(args))
	}
	return more
}

func (s *search) leaveChild(children *Children, i int) bool {
	if s.explain {
		s.leave(children.Label(i))
	}
	return false
}

// enter notes that d has come to v by following from. It reports whether that
// went through a pointer, and if so whether the pointer is new.
func (d *descent) enter(from, v reflect.Value) (pointer, fresh bool) {
	var target reflect.Value // of the last pointer
	for from.Kind() == reflect.Pointer || from.Kind() == reflect.Interface {
		if from.Kind() == reflect.Pointer {
			target = from.Elem()
		}
		from = from.Elem()
	}
	if pointer = target.IsValid(); !pointer {
		if v.Kind() != reflect.Struct || !v.CanAddr() {
			return false, true
		}
		target = v // A struct in a slice or a field may be pointed to later.
	}
	key := target.Addr().Interface()
	if _, seen := d.entered[key]; seen && pointer {
		d.repeats++
		return true, false
	}
	if d.entered == nil {
		d.entered = map[any]struct{}{}
	}
	d.entered[key] = struct{}{}
	return pointer, true
}
