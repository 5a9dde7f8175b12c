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
	s := &segments[0]
	if s.Descend {
		return e.descend(n, segments, v)
	}
	n, t, code := e.indirect(n, s)
	if code != status.OK {
		return e.haltFor(code, segments)
	}
	if t.IsLeaf() && !e.Resolver.Lax {
		return halt{}
	}
	return e.attempt(n, t, segments, v, nil)
}

// attempt calls apply, unless that would be too deep, or is known to find nothing.
// If the segment starts with "..", d is its state.
func (e *Evaluator) attempt(n value.Node, t *value.Type, segments []Segment, v *visitor, d *descent) halt {
	s := &segments[0]
	if e.fruitless != nil && e.isFruitless(n, s) {
		return halt{}
	}
	if e.depth == limit.MaxDepth {
		return e.haltFor(status.TooDeep, segments)
	}

	before, passedOver := e.progress(), d.pointersPassedOver()
	e.depth++
	h := e.apply(n, t, segments, v, d)
	e.depth--

	// An attempt that passed over a pointer says nothing for other descents.
	if e.wasFruitless(before) && h.code == status.OK && d.pointersPassedOver() == passedOver {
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
	if e.isObserved() {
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
	done := 0
	if e.endsInMember(sel, segments) {
		var h halt
		done, h = e.selectMembers(children, segments, v)
		if h.code != status.OK {
			return h
		}
	}
	for j := done; j < count; j++ {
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
		children.Locate(i, e.trail.push())
		if e.isObserved() {
			e.Observer.Reached(child, status.OK)
		}
		h := e.walk(child, segments[1:], v)
		if h.code != status.OK {
			return h
		}
	}
	return halt{}
}
