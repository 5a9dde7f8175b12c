package edit

import (
	"reflect"

	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file goes from a place to the container there, and on to a child, which may be absent.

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

		slot := &e.lookup.slot
		code := e.locate(slot, &c, l.key, found, lent)
		l.listed = slot.Listed
		if found == nil && e.lookup.read.Code == status.NoKey {
			err = e.checkNearMiss(&c, l)
		}
		if err != nil {
			return nil, err
		}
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
	if e.stopsAt(p) {
		return &nothingToDo
	}
	err := e.open(c, p, l.key)
	switch {
	case err == nil && e.stopsAt(c.parent):
		return &nothingToDo // It is the root of a text.
	case err != nil && err != &nothingToDo:
		err.step.from = l.from
	}
	return err
}

// A lookup is what the latest step has found.
type lookup struct {
	tried keys.Tried
	at    value.Location
	read  value.Read
	slot  value.Slot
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
	e.lookup.tried = keys.Tried{}
	read := &e.lookup.read
	read.At = &e.lookup.at
	read.Child, read.Code = e.resolver.ChildByLent(c.node, k, lent, read.At)
	read.Tried = e.lookup.tried
	return e.resolver.Locate(c.node, c.typ, read, slot)
}

// judge returns why an edit may not take the step l to a slot of c, for which the resolver has
// given that code.
func (e *editor) judge(c *container, slot *value.Slot, code status.Code, l link) status.Code {
	switch {
	case l.style == asWritten && (e.op == Set || e.op == Insert || e.op == merge) && l.listed && l.key.IsToken() && l.key.Index.Neg:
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

// insertsInArray reports whether l is the last step of Insert, and c is an array. No index
// would do there, so the error is not to blame the one that was given.
func (e *editor) insertsInArray(c *container, l link) bool {
	last := &e.path.Segments[len(e.path.Segments)-1]
	return e.op == Insert && l.key == &last.Key && c.node.Reflect().Kind() == reflect.Array
}

// The rest does for an edit what Resolver.Indirect does for a read. But it keeps track of the
// variables on the way, and makes what is nil. To open a place changes nothing in the data, and
// gives the same container each time.

// A container is the value at a place, after its pointers and interfaces. It may turn out to
// hold nothing, as a string does.
type container struct {
	node value.Node
	typ  *value.Type

	variable variable // the last on the way, which holds the container itself
	owner    *draft   // what its children are a part of
	parent   *place   // under which they go in the tree

	isMade bool // it is not in the data yet
}

// open sets c to the container at p, in which next is to be taken. If that is nil, Append is
// to add to the container.
func (e *editor) open(c *container, p *place, next *keys.Key) *placeError {
	if p.text != nil {
		p = p.text.root
	}
	c.parent = p
	c.isMade = p.isAbsent
	if p.fresh != nil {
		c.variable = p.fresh.variable()
		c.isMade = true
		return e.openVariable(c, next)
	}
	if p.kind != value.Part {
		c.variable = p.variable
		return e.openVariable(c, next)
	}

	if p.json.Kind() != rawjson.Null {
		c.node, c.typ, _ = e.resolver.Indirect(value.OfJSON(p.json))
		return nil
	}
	// What is made in JSON text is made as a Go value first.
	if !p.variable.value.IsValid() {
		p.variable.value = reflect.New(reflect.TypeFor[any]()).Elem()
	}
	c.variable = p.variable
	return e.openVariable(c, next)
}

// openVariable is the rest of open, from the variable c.variable.
func (e *editor) openVariable(c *container, next *keys.Key) *placeError {
	p := c.parent
	for range limit.MaxDepth {
		held := c.variable.held()
		if !held.IsValid() {
			err := e.makeInInterface(c, next)
			if err != nil {
				return err
			}
			continue
		}

		t := value.TypeOf(held.Type())
		isText, f := e.holdsText(held, t)
		switch {
		case !f.OK():
			return e.fail(p, f)
		case isText:
			return e.openText(c, next)
		case t.Holder == value.LaxRoot:
			return e.fail(p, refusal(status.LaxRoot, nil))
		case held.Kind() != reflect.Pointer:
			e.enter(c, held, t)
			return nil
		}

		err := e.followPointer(c, held)
		if err != nil {
			return err
		}
	}
	return e.fail(p, failure.Failure{Code: status.TooDeep})
}

// followPointer moves c.variable to what pointer, which it holds, points to.
func (e *editor) followPointer(c *container, pointer reflect.Value) *placeError {
	switch {
	case !pointer.IsNil():
		c.variable = e.plan.inData(pointer.Elem())
		e.resolver.Meter.Spend(1)
		return nil
	case !e.op.makes():
		return &nothingToDo
	case !c.variable.canSet():
		return e.fail(c.parent, failure.Failure{Code: status.Private, Found: value.OfReflect(pointer)})
	}
	d, isNew := e.plan.draftOf(&c.variable, forValue)
	if isNew {
		d.value = reflect.New(pointer.Type().Elem()).Convert(pointer.Type())
	}
	c.variable = variable{value: d.value.Elem(), owner: d}
	c.isMade = true
	return nil
}

// enter completes c, whose variable holds the container itself, of type t.
func (e *editor) enter(c *container, held reflect.Value, t *value.Type) {
	c.owner = &e.plan.data
	switch kind := held.Kind(); {
	case (kind == reflect.Struct || kind == reflect.Array) && held.CanAddr():
		c.owner = c.variable.owner
	case kind == reflect.Struct || kind == reflect.Array:
		d, isNew := e.plan.draftOf(&c.variable, forValue)
		if isNew {
			d.value = newVariable(held)
		}
		c.owner = d
		held = d.value
	case kind == reflect.Map && held.IsNil() && e.op.makes():
		d, isNew := e.plan.draftOf(&c.variable, forValue)
		if isNew {
			d.value = reflect.MakeMap(held.Type())
		}
		c.owner = d
		held = d.value
	case kind == reflect.Map && held.CanAddr():
		held = reflect.ValueOf(held.Interface()) // Another write may set the variable first.
	}
	c.node = value.OfReflect(held)
	c.typ = t
}

// makeInInterface moves c.variable from a nil interface to the container that is made for it.
// The first step to be taken there decides what that is.
func (e *editor) makeInInterface(c *container, next *keys.Key) *placeError {
	if !e.op.makes() {
		return &nothingToDo
	}
	d, _ := e.plan.draftOf(&c.variable, forValue)
	if !d.value.IsValid() {
		t, err := e.typeToMake(c.parent, c.variable.typ(), next)
		if err != nil {
			return err
		}
		d.value = reflect.New(t).Elem()
	}
	c.variable = d.variable()
	c.isMade = true
	return nil
}

// typeToMake returns the container that next needs at p, in a nil interface of type declared.
func (e *editor) typeToMake(p *place, declared reflect.Type, next *keys.Key) (reflect.Type, *placeError) {
	switch {
	case declared.NumMethod() > 0:
		return nil, e.fail(p, refusal(status.NoContainer, declared))
	case next != nil && next.IsToken():
		return nil, e.failStep(p, link{from: p, key: next, listed: true}, refusal(status.NumericToken, nil))
	case next == nil || next.IsIndex || next.IsEnd():
		return reflect.TypeFor[[]any](), nil
	}
	t := e.mapTypeAround(p)
	switch {
	case t != nil:
		return t, nil
	case next.IsName:
		return reflect.TypeFor[map[string]any](), nil
	}
	return nil, e.failStep(p, link{from: p, key: next}, refusal(status.NoContainer, declared))
}

// mapTypeAround returns the type of the map[any]any or the list of pairs that p is in, or nil.
// A document that a decoder has made of those is to stay so.
func (e *editor) mapTypeAround(p *place) reflect.Type {
	for ; p.parent != nil && p.kind != value.Part; p = p.parent {
		c := e.reopen(p.parent)
		t := c.node.GoType()
		if c.typ.IsPairs() || t.Kind() == reflect.Map && t.ConvertibleTo(reflect.TypeFor[map[any]any]()) {
			return t
		}
		if !c.typ.IsPair {
			break
		}
	}
	return nil
}

// reopen returns the container at p, which has children, and so has been opened before.
func (e *editor) reopen(p *place) container {
	var c container
	_ = e.open(&c, p, nil) // It cannot fail now.
	return c
}

// openList is open for Append, to which a pair stands for its Value. It returns the place that
// it has opened.
func (e *editor) openList(c *container, p *place) (*place, *placeError) {
	inner := p
	for range limit.MaxDepth {
		err := e.open(c, inner, nil)
		if err != nil || !c.typ.IsPair || c.isMade {
			return inner, err
		}
		inner = e.fieldOf(c, c.typ.PairValueIndex(), reflect.Value{}, link{from: p, style: hidden})
	}
	return nil, e.fail(p, failure.Failure{Code: status.TooDeep})
}
