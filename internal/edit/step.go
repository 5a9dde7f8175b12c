package edit

import (
	"reflect"

	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file goes from a place to a child of it, which may be absent.

// placeCost is the work of adding a place to the tree.
const placeCost = 2

// follow takes segments that do not branch from p. It returns the place that they lead to, and
// the one before that. A failure is left at its place, for check to come to.
func (e *editor) follow(p *place, segments []eval.Segment, steps []any) (end, before *place) {
	for i := range segments {
		k := &segments[i].Key
		var lent any
		if k.Borrowed {
			lent = steps[k.Arg]
		}
		p.putOnPath()
		child, err := e.step(link{from: p, key: k}, nil, lent)
		if err != nil {
			err.record()
			return nil, nil
		}
		p, before = child, p
	}
	p.putOnPath()
	return p, before
}

// step returns the place that l leads to. If the search has taken that step, found is
// its outcome. If the key is Borrowed, lent is its step.
func (e *editor) step(l link, found *value.Read, lent any) (*place, *placeError) {
	// Mostly this goes round once. It goes on in an inline map, or in the Value of a pair.
	p := l.from
	for range limit.MaxDepth {
		var c container
		err := e.openForStep(&c, p, l)
		if err != nil {
			return nil, err
		}

		slot := &e.slot
		code := e.locate(slot, &c, l.key, found, lent)
		l.listed = slot.Listed
		if slot.Absent && !e.op.makes() && l.style == asWritten && !l.key.Foreign {
			return nil, &nothingToDo
		}
		code = e.judge(&c, slot, code, l)
		if code != status.OK {
			return nil, e.stepFailure(&c, l, found, code)
		}

		p, err = e.placeOf(&c, slot, l)
		if err != nil || !slot.Again {
			return p, err
		}
	}
	return nil, e.fail(p, failure.Failure{Code: status.TooDeep})
}

// openForStep is open for a place that the step l is taken in, or passes through.
func (e *editor) openForStep(c *container, p *place, l link) *placeError {
	if e.covers(p) {
		return &nothingToDo
	}
	err := e.open(c, p, l.key)
	switch {
	case err == nil && e.covers(c.parent):
		return &nothingToDo // It is the root of a text.
	case err != nil && err != &nothingToDo:
		err.step.from = l.from
	}
	return err
}

// locate sets slot to that of c which the search has found or, failing that, which k selects.
func (e *editor) locate(slot *value.Slot, c *container, k *keys.Key, found *value.Read, lent any) status.Code {
	if found != nil {
		code := e.resolver.Locate(c.node, c.typ, found, slot)
		if code != status.Unsure && !c.isMade {
			return code
		}
		// The search has seen another container, such as the marshalled form of this one.
		k = e.keyTo(found.At)
		if k.Borrowed {
			return status.NoSecondLook
		}
	}
	if c.typ.IsPairs() {
		k = e.keyInPairs(c, k)
	}
	e.tried = keys.Tried{}
	e.read.At = &e.at
	e.read.Child, e.read.Code = e.resolver.ChildByLent(c.node, k, lent, &e.at)
	e.read.Tried = e.tried
	return e.resolver.Locate(c.node, c.typ, &e.read, slot)
}

// judge returns why an edit may not take the step l to a slot of c, for which the resolver has
// given that code.
func (e *editor) judge(c *container, slot *value.Slot, code status.Code, l link) status.Code {
	switch {
	case l.style == asWritten && (e.op == Set || e.op == Insert) && l.listed && l.key.IsToken() && l.key.Index.Neg:
		return status.NegativeToken
	case code == status.NoIndex && e.insertsInArray(c, l):
		return status.FixedLength
	case l.style == asWritten && slot.Absent && l.key.Foreign:
		return status.ForeignStep
	case l.style == asFound && slot.Absent, code == status.Unsure:
		return status.NoSecondLook
	case slot.Again && c.typ.IsPair && c.isMade:
		return status.NoField // A new pair needs its key.
	case code != status.OK:
		return code
	case c.typ.IsPairs() && e.mistakesToken(c, l):
		return status.TokenInPairs
	case l.byName && l.key.Mode.Has(keys.Descent) && e.finder.isTwofold(c, l.key):
		return status.KeyOrField
	}
	if slot.Kind == value.Element && slot.Absent {
		code = checkGrowth(c.node.Reflect(), 1)
		if code != status.OK {
			return code
		}
		e.countGrowth(c)
	}
	e.resolver.Meter.Spend(placeCost)
	return e.resolver.Meter.Check()
}

// placeOf returns the place of a slot of c, to which l has led. It adds what the tree lacks.
func (e *editor) placeOf(c *container, slot *value.Slot, l link) (*place, *placeError) {
	last := l
	if slot.Again {
		last = l.passing()
	}
	if slot.Fields == nil {
		return e.childOf(c, slot, last), nil
	}

	// The child is a field: of a pair in the list c, or of c or the structs that it embeds.
	inner := *c
	var err *placeError
	if slot.Kind == value.Element {
		pair := e.childOf(c, slot, l.passing())
		pair.isNamed = true
		err = e.openForStep(&inner, pair, l)
	}
	fields := slot.Fields
	for ; err == nil && len(fields) > 1; fields = fields[1:] {
		embedded := e.fieldOf(&inner, fields[0], reflect.Value{}, l.passing())
		err = e.openForStep(&inner, embedded, l)
	}
	switch err {
	case nil:
		return e.fieldOf(&inner, fields[0], slot.Key, last), nil
	case &nothingToDo:
		return nil, err
	}
	return nil, e.stepFailure(c, l, nil, err.Code)
}

// fieldOf returns the place of field i of the struct c. If it was listed, that was under name.
func (e *editor) fieldOf(c *container, i int, name reflect.Value, l link) *place {
	slot := value.Slot{Kind: value.Field, Value: c.node.Reflect().Field(i), Key: name, Index: i}
	return e.childOf(c, &slot, l)
}

// childOf returns the place of a slot that is a child of c itself.
func (e *editor) childOf(c *container, slot *value.Slot, l link) *place {
	p, isNew := e.tree.child(c.parent, slot.Kind, slot.Index, slot.Key)
	if !isNew {
		if p.link.style == hidden && l.style != hidden {
			p.link = l
			p.variable.key = slot.Key
		}
		return p
	}

	p.link = l
	p.isAbsent = slot.Absent
	p.isPair = c.typ.IsPairs()
	p.json = slot.JSON
	switch {
	case slot.Kind == value.Given:
		p.variable = e.plan.detached(slot.Value)
	case slot.Kind == value.Element && slot.Absent:
		p.variable = e.plan.addElement(c, p.id(), slot.Value)
	case slot.Kind == value.Entry:
		p.variable = variable{value: slot.Value, m: c.node.Reflect(), owner: c.owner}
	case slot.Kind != value.Part:
		p.variable = variable{value: slot.Value, owner: c.owner}
	}
	p.variable.key = slot.Key
	return p
}
