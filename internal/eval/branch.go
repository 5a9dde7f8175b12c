package eval

import (
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

// This file applies a segment that branches. In each function, that is the first of segments,
// and the rest are applied to what it selects.

// branch applies segments to n.
func (e *Evaluator) branch(n value.Node, segments []Segment, v *visitor) halt {
	outer := e.depth
	e.depth = outer.Forget() // To come to a container again for a later segment is no cycle.
	var h halt
	if segments[0].Descend {
		h = e.descend(n, segments, v)
	} else {
		h = e.enter(n, segments, v, nil)
	}
	e.depth = outer
	return h
}

// A descent is the state of one ".." segment from one starting value.
type descent struct {
	// entered holds the variables that it has gone into, and that a pointer may lead to again.
	// The nodes keep those addresses from being used again.
	entered map[limit.ID]value.Node

	passedOver int // how often a pointer was not entered again
}

// descend is branch for a segment that starts with "..".
func (e *Evaluator) descend(n value.Node, segments []Segment, v *visitor) halt {
	var d descent
	before := e.progress()
	h := e.enter(n, segments, v, &d)
	if h.code == status.OK && e.wasFruitless(before) {
		// The descent has been through all that can be reached from these.
		for id, entered := range d.entered {
			e.noteFruitless(id, &segments[0], entered)
		}
	}
	return h
}

// note records that d has come to n, whose identity is id, and reports whether that is the first time.
func (d *descent) note(id limit.ID, n value.Node) bool {
	if d.entered == nil {
		d.entered = map[limit.ID]value.Node{}
	}
	before := len(d.entered)
	d.entered[id] = n
	return len(d.entered) > before
}

// enter applies segments to the value that start leads to, unless that would be too deep or
// has been done before. If the segment is a descent, d is its state.
func (e *Evaluator) enter(start value.Node, segments []Segment, v *visitor, d *descent) halt {
	s := &segments[0]
	n, t, code := e.indirect(start, s)
	if code != status.OK {
		return e.haltFor(code, segments)
	}
	if t.IsLeaf() && (s.Descend || !e.Resolver.Lax) {
		return halt{}
	}

	id, depth, passedOver := n.ID(), e.depth, 0
	if s.Descend {
		if start.IsPointer() {
			isNew := d.note(limit.TargetID(start.Reflect()), start)
			if !isNew {
				d.passedOver++
				return halt{}
			}
			depth = depth.Forget() // A cycle through a pointer ends by itself.
		} else if t.Fields() != nil && !id.IsZero() {
			d.note(id, n) // A struct in a slice or a field may be pointed to later.
		}
		passedOver = d.passedOver
	}
	if e.isFruitless(n, s) {
		return halt{}
	}
	depth, ok := depth.Enter(id, uintptr(len(segments)))
	if !ok {
		return e.haltFor(status.TooDeep, segments)
	}

	outer, before := e.depth, e.progress()
	e.depth = depth
	h := e.apply(n, t, segments, v, d)
	e.depth = outer

	// An attempt that passed over a pointer says nothing for other descents.
	isComplete := h.code == status.OK && (!s.Descend || d.passedOver == passedOver)
	if isComplete && e.wasFruitless(before) {
		e.noteFruitless(e.Resolver.Identify(n), s, n)
	}
	return h
}

// apply lists n if the segment needs that, applies each selector and, for "..", goes on down.
func (e *Evaluator) apply(n value.Node, t *value.Type, segments []Segment, v *visitor, d *descent) halt {
	s := &segments[0]
	needsAll := (s.Descend || s.listsAll()) && !t.IsLeaf()
	needsSome := s.hasSlice && t.Kind(n, 0) == value.List
	if !needsAll && !needsSome {
		return e.selectEach(n, nil, segments, v)
	}

	children, code := e.Resolver.Children(n, t, s.mode)
	if e.fatal(code) != status.OK {
		return e.haltFor(code, segments)
	}
	if e.Observer != nil && !e.inFilter {
		e.Observer.Listed(n, s.mode)
	}
	depth := e.trail.depth()
	h := e.selectEach(n, children, segments, v)
	if h.code == status.OK && s.Descend {
		e.trail.back(depth)
		h = e.enterChildren(children, segments, v, d)
	}
	if h.code == status.OK {
		children.Close() // After a halt, the trail still refers to them.
	}
	return h
}

// selectEach applies each selector to n, whose children are given if they were listed.
func (e *Evaluator) selectEach(n value.Node, children *value.Children, segments []Segment, v *visitor) halt {
	s := &segments[0]
	depth := e.trail.depth()
	for i := 0; i < len(s.Selectors); i++ {
		sel := &s.Selectors[i]
		matches := e.matches
		e.trail.back(depth)

		var h halt
		switch {
		case sel.Syntax.Kind < syntax.Wildcard:
			h = e.selectOne(n, sel, segments, v)
		case children != nil:
			h = e.selectMany(children, sel, segments, v)
		}
		if h.code != status.OK {
			return h
		}

		if e.matches == matches {
			i += sel.twins // They would find nothing either.
		}
		if len(s.Selectors) > 1 {
			e.Resolver.Meter.Spend(1) // A wide union is work even if it finds nothing.
		}
	}
	return e.haltFor(e.Resolver.Meter.Check(), segments)
}

// selectOne applies a name or an index.
func (e *Evaluator) selectOne(n value.Node, sel *Selector, segments []Segment, v *visitor) halt {
	child, code := e.step(n, &segments[0], &sel.key, v)
	if code != status.OK {
		return e.haltFor(code, segments)
	}
	return e.walk(child, segments[1:], v)
}

// selectMany applies a wildcard, a slice or a filter.
func (e *Evaluator) selectMany(children *value.Children, sel *Selector, segments []Segment, v *visitor) halt {
	depth := e.trail.depth()
	first, count, stride := sel.span(children)
	for j := range count {
		i := first + j*stride
		child, ok := children.At(i)
		code := e.Resolver.Meter.Check()
		if ok && code == status.OK && sel.filter != nil {
			ok, code = e.passes(sel.filter, child)
		}
		if code != status.OK {
			return e.haltFor(code, segments)
		}
		if !ok {
			continue
		}

		e.trail.back(depth)
		*e.trail.push() = children.Location(i)
		h := e.walk(child, segments[1:], v)
		if h.code != status.OK {
			return h
		}
	}
	return halt{}
}

// enterChildren goes on with a descent in each child that holds others.
func (e *Evaluator) enterChildren(children *value.Children, segments []Segment, v *visitor, d *descent) halt {
	depth := e.trail.depth()
	for i, child := children.NextInner(0); i < children.Len(); i, child = children.NextInner(i + 1) {
		e.trail.back(depth)
		*e.trail.push() = children.Location(i)
		h := e.enter(child, segments, v, d)
		if h.code != status.OK {
			return h
		}
	}
	return e.haltFor(e.Resolver.Meter.Check(), segments)
}
