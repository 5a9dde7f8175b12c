package eval

import (
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file applies a segment that starts with "..": to a value, and then to each container below it.

// A descent is the state of one such segment from one starting value.
type descent struct {
	// entered holds the variables that it has gone into, and that a pointer may lead to again.
	entered map[limit.ID]entry

	passedOver int         // how often a pointer was not entered again
	cycle      limit.Cycle // among the maps and slices that it is inside
}

// An entry says how a descent has gone into a variable.
type entry struct {
	start     value.Node // It keeps the address from being used again.
	isIgnored bool       // by the Observer, so that another route may still have to enter
}

// pointersPassedOver returns that number for d, which may be nil.
func (d *descent) pointersPassedOver() int {
	if d == nil {
		return 0
	}
	return d.passedOver
}

// descend is branch for such a segment.
func (e *Evaluator) descend(n value.Node, segments []Segment, v *visitor) halt {
	var d descent
	before := e.progress()
	h := e.enter(n, segments, v, &d)
	if h.code == status.OK && e.wasFruitless(before) {
		// The descent has been through all that can be reached from these.
		for id, entered := range d.entered {
			e.noteFruitless(id, &segments[0], entered.start)
		}
	}
	return h
}

// enter goes on with d in the value that start leads to, unless it has been there before.
func (e *Evaluator) enter(start value.Node, segments []Segment, v *visitor, d *descent) halt {
	n, t, code := e.Resolver.Indirect(start)
	if code != status.OK {
		return e.haltFor(code, segments)
	}
	if t.IsLeaf() {
		return halt{}
	}
	isNew := e.note(d, start, n, t)
	if !isNew {
		d.passedOver++
		return halt{}
	}

	outer := d.cycle
	if start.IsPointer() {
		d.cycle = limit.Cycle{} // A cycle through a pointer ends by itself.
	}
	isCycle := d.cycle.Enter(n.ID(), 0, e.depth+1)
	if isCycle {
		return e.haltFor(status.TooDeep, segments)
	}
	h := e.attempt(n, t, segments, v, d)
	d.cycle = outer
	return h
}

// note records that d has come by start to n, of type t. It reports false if start is
// a pointer to where d has been before.
func (e *Evaluator) note(d *descent, start, n value.Node, t *value.Type) (isNew bool) {
	isPointer := start.IsPointer()
	var id limit.ID
	switch {
	case isPointer:
		id = limit.TargetID(start.Reflect())
	case t.Fields() != nil:
		id = n.ID() // A struct in a slice or a field may be pointed to later.
	}
	if id.IsZero() {
		return true
	}
	if d.entered == nil {
		d.entered = map[limit.ID]entry{}
	}
	if !e.isObserved() {
		before := len(d.entered)
		d.entered[id] = entry{start: start}
		return len(d.entered) > before || !isPointer
	}

	// An edit gives new text to each variable that holds some, so it must come to them all.
	if _, isText := n.JSON(); isText {
		return true
	}
	isIgnored := e.Observer.Ignores()
	earlier, ok := d.entered[id]
	isNew = !ok || earlier.isIgnored && !isIgnored
	if isNew {
		d.entered[id] = entry{start, isIgnored}
	}
	return isNew || !isPointer
}

// enterChildren goes on with d in each child that holds others.
func (e *Evaluator) enterChildren(children *value.Children, segments []Segment, v *visitor, d *descent) halt {
	depth := e.trail.depth()
	for i, child := children.NextInner(0); i < children.Len(); i, child = children.NextInner(i + 1) {
		e.trail.back(depth)
		children.Locate(i, e.trail.push())
		if e.isObserved() {
			e.Observer.Reached(child, status.OK)
		}
		h := e.enter(child, segments, v, d)
		if h.code != status.OK {
			return h
		}
	}
	return e.haltFor(e.Resolver.Meter.Check(), segments)
}
