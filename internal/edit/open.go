package edit

import (
	"reflect"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file goes from a place to the container there. It does for an edit what Resolver.Indirect
// does for a read. But it keeps track of the variables on the way, and makes what is nil.
//
// To open a place changes nothing in the data, and gives the same container each time.

// A container is the value at a place, after its pointers and interfaces. It may turn out to
// hold nothing, as a string does.
type container struct {
	node value.Node
	typ  *value.Type

	holder variable // the last on the way, which holds the container itself
	owner  *draft   // what its children are a part of
	parent *place   // under which they go in the tree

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
	if p.kind != value.Part {
		c.holder = p.variable
		return e.openHolder(c, next)
	}

	if p.json.Kind() != rawjson.Null {
		c.node, c.typ, _ = e.resolver.Indirect(value.OfJSON(p.json))
		return nil
	}
	// What is made in JSON text is made as a Go value first.
	if !p.variable.value.IsValid() {
		p.variable.value = reflect.New(reflect.TypeFor[any]()).Elem()
	}
	c.holder = p.variable
	return e.openHolder(c, next)
}

// openHolder is the rest of open, from the variable c.holder.
func (e *editor) openHolder(c *container, next *keys.Key) *placeError {
	p := c.parent
	for range limit.MaxDepth {
		held := c.holder.held()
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

// followPointer moves c.holder to what pointer, which it holds, points to.
func (e *editor) followPointer(c *container, pointer reflect.Value) *placeError {
	switch {
	case !pointer.IsNil():
		c.holder = e.plan.inData(pointer.Elem())
		e.resolver.Meter.Spend(1)
		return nil
	case !e.op.makes():
		return &nothingToDo
	case !c.holder.canSet():
		return e.fail(c.parent, failure.Failure{Code: status.Private, Found: value.OfReflect(pointer)})
	}
	d, isNew := e.plan.draftOf(&c.holder, forValue)
	if isNew {
		d.value = reflect.New(pointer.Type().Elem()).Convert(pointer.Type())
	}
	c.holder = variable{value: d.value.Elem(), owner: d}
	c.isMade = true
	return nil
}

// enter completes c, whose holder holds the container itself, of type t.
func (e *editor) enter(c *container, held reflect.Value, t *value.Type) {
	c.owner = &e.plan.data
	switch kind := held.Kind(); {
	case (kind == reflect.Struct || kind == reflect.Array) && held.CanAddr():
		c.owner = c.holder.owner
	case kind == reflect.Struct || kind == reflect.Array:
		d, isNew := e.plan.draftOf(&c.holder, forValue)
		if isNew {
			d.value = newVariable(held)
		}
		c.owner = d
		held = d.value
	case kind == reflect.Map && held.IsNil() && e.op.makes():
		d, isNew := e.plan.draftOf(&c.holder, forValue)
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

// makeInInterface moves c.holder from a nil interface to the container that is made for it.
// The first step to be taken there decides what that is.
func (e *editor) makeInInterface(c *container, next *keys.Key) *placeError {
	if !e.op.makes() {
		return &nothingToDo
	}
	d, _ := e.plan.draftOf(&c.holder, forValue)
	if !d.value.IsValid() {
		t, err := e.typeToMake(c.parent, c.holder.typ(), next)
		if err != nil {
			return err
		}
		d.value = reflect.New(t).Elem()
	}
	c.holder = d.variable()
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
