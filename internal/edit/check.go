package edit

import (
	"reflect"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file goes through the tree of places, and plans the change at each match.
// For the places in JSON text, see text.go.

// check plans what is to be done at p and below it, or returns the first failure there.
func (e *editor) check(p *place) *placeError {
	if p.action == replace {
		return e.set(p)
	}
	if p.action == appendTo {
		err := e.append(p)
		if err != nil {
			return err
		}
	}
	if p.failure != nil {
		return p.failure
	}
	if p.text != nil {
		return e.patchText(p.text)
	}
	if p.made != nil {
		p.made.change()
	}

	for child := range p.children {
		err := e.checkChild(child)
		if err != nil {
			return err
		}
	}
	return e.checkContainer(p)
}

// checkChild is check for any place but the root.
func (e *editor) checkChild(p *place) *placeError {
	switch {
	case p.isMatch() && !p.variable.canSet():
		return e.fail(p, failure.Failure{Code: status.Sealed, Found: value.OfReflect(p.variable.value)})
	case p.action != remove:
		return e.check(p)
	case p.kind == value.Entry:
		e.plan.write(&p.variable, reflect.Value{})
	case p.kind != value.Element: // The elements of a list are removed together.
		e.plan.write(&p.variable, reflect.Zero(p.variable.typ()))
	}
	return nil
}

// checkContainer plans what the changes to the children of p mean for the container itself.
func (e *editor) checkContainer(p *place) *placeError {
	var removed, named []int
	var lastResizing, lastGiven *place
	for child := range p.children {
		if child.kind == value.Given && (child.variable.owner.isChanged || child.action == insertBefore) {
			lastGiven = child
		}
		if child.kind == value.Element && child.action == remove {
			removed = append(removed, child.index)
			lastResizing = child
		}
		if child.action == insertBefore {
			lastResizing = child
		}
		if child.isNamed && !child.isAbsent {
			named = append(named, child.index)
		}
	}
	if lastGiven == nil && lastResizing == nil && named == nil {
		return nil
	}

	c := e.reopen(p)
	if lastGiven != nil {
		return e.fail(lastGiven, failure.Failure{Code: status.ReadOnly, Found: c.node})
	}
	if c.node.Reflect().Kind() == reflect.Array {
		return e.fail(lastResizing, failure.Failure{Code: status.FixedLength, Found: c.node})
	}
	if named != nil {
		removed = append(removed, c.typ.OverriddenPairs(c.node, named)...)
	}
	if removed != nil {
		list := e.plan.resizeOf(&c)
		list.resize.removed = append(list.resize.removed, removed...)
		list.change()
	}
	if lastResizing != nil && e.op == Insert {
		return e.insert(p, &c)
	}
	return nil
}

// valueAmong returns the value that is to replace the one at p: its own, from the caller's
// function or from a patch, or else the only one of the edit's values.
func (p *place) valueAmong(values []any) *any {
	if p.answer.changes {
		return &p.answer.result
	}
	return &values[0]
}

// set plans to replace the value at p.
func (e *editor) set(p *place) *placeError {
	f := e.store(&p.variable, p.valueAmong(e.values), p.isAbsent)
	if !f.OK() {
		return e.fail(p, f)
	}
	return nil
}

// store plans to put *x in v. A pair that is there gets a new Value, unless *x is a pair too.
func (e *editor) store(v *variable, x *any, isAbsent bool) failure.Failure {
	t := v.typ()
	if t.Kind() == reflect.Struct && value.TypeOf(t).IsPair && !isAbsent && reflect.TypeOf(*x) != t {
		v = e.fieldIn(v, value.TypeOf(t).PairValueIndex())
	}
	replacement, f := e.replacement(v, x)
	if f.OK() {
		e.assign(v, replacement)
	}
	return f
}

// replacement returns what is to be stored in v for *x, which is one of the edit's values.
func (e *editor) replacement(v *variable, x *any) (reflect.Value, failure.Failure) {
	if v.typ().Kind() == reflect.Interface {
		return e.copier.valueFor(v, x)
	}
	isText, f := e.setsText(v.value, *x)
	switch {
	case !f.OK():
		return reflect.Value{}, f
	case isText:
		return e.patcher.replaceText(v.value, *x)
	}
	return e.copier.valueFor(v, x)
}

// assign plans to store x, the latest replacement, in v. If that is a wrapper that has been put
// around the value, the rest of the old wrapper stays: it may be a node of a list.
func (e *editor) assign(v *variable, x reflect.Value) {
	fields := e.copier.converter.FilledFields(x)
	if fields == nil {
		e.plan.write(v, x)
	}
	for _, i := range fields {
		e.assign(e.fieldIn(v, i), x.Field(i))
	}
}

// fieldIn returns field i of the struct in v.
func (e *editor) fieldIn(v *variable, i int) *variable {
	c := container{variable: *v}
	e.enter(&c, v.value, value.TypeOf(v.typ()))
	return &variable{value: c.node.Reflect().Field(i), owner: c.owner}
}

// append plans to add the values to the list at p.
func (e *editor) append(p *place) *placeError {
	var c container
	opened, err := e.openList(&c, p)
	if err != nil {
		return err
	}
	if opened.text != nil {
		return e.patchText(opened.text)
	}

	list := c.node.Reflect()
	switch {
	case list.Kind() == reflect.Array:
		return e.fail(p, failure.Failure{Code: status.FixedLength, Found: c.node})
	case list.Kind() != reflect.Slice && c.typ.Kind(c.node, 0) == value.List:
		return e.fail(p, failure.Failure{Code: status.ReadOnly, Found: c.node})
	case list.Kind() != reflect.Slice:
		return e.fail(p, failure.Failure{Code: status.NoList, Found: c.node})
	case len(e.values) == 0 && !list.IsNil():
		return nil
	}

	d := e.plan.resizeOf(&c)
	if d.resize.appended != nil {
		return nil // Another route has led here.
	}
	e.countGrowth(&c)
	added, f := e.newElements(list, 0)
	if !f.OK() {
		return e.fail(p, f)
	}
	d.resize.appended = added
	d.change()
	return nil
}

// insert plans to put the values before each match among the children of p, whose slice is c.
func (e *editor) insert(p *place, c *container) *placeError {
	list := c.node.Reflect()
	if len(e.values) == 0 && !list.IsNil() {
		return nil
	}
	d := e.plan.resizeOf(c)
	if d.resize.inserted == nil {
		d.resize.inserted = map[int][]reflect.Value{}
		e.countGrowth(c)
	}
	for child := range p.children {
		if child.action != insertBefore || d.resize.inserted[child.index] != nil {
			continue // It is no match, or another route has led to it.
		}
		elements, f := e.newElements(list, len(d.resize.inserted))
		if !f.OK() {
			return e.fail(child, f)
		}
		d.resize.inserted[child.index] = elements
	}
	d.change()
	return nil
}

// newElements returns the edit's values as elements for the slice list, which is to get them
// at so many other places too.
func (e *editor) newElements(list reflect.Value, otherPlaces int) ([]reflect.Value, failure.Failure) {
	code := checkGrowth(list, int64(otherPlaces+1)*int64(len(e.values)))
	if code == status.OK {
		code = e.resolver.Meter.Check()
	}
	if code != status.OK {
		return nil, failure.Failure{Code: code}
	}
	elements := make([]reflect.Value, len(e.values))
	empty := variable{value: reflect.Zero(list.Type().Elem())}
	for i := range e.values {
		var f failure.Failure
		elements[i], f = e.replacement(&empty, &e.values[i])
		if !f.OK() {
			return nil, f
		}
	}
	return elements, failure.Failure{}
}
