package edit

import (
	"reflect"
	"unicode/utf8"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file does for the places in JSON text what check.go does for Go values.
// It adds each change to the patch.

// patchPart adds what is to be done at p and below it.
func (e *editor) patchPart(p *place) *placeError {
	kind := p.json.Kind()
	switch {
	case p.failure != nil:
		return p.failure
	case p.action != replace && p.action != appendTo && p.first == nil:
		return nil
	case p.action == replace, kind == rawjson.Null:
		e.patch.Replace(p.json)
		err := e.writePart(p)
		e.patch.End()
		return err
	case p.action == appendTo && kind != rawjson.Array:
		return e.fail(p, failure.Failure{Code: status.NoList, Found: value.OfJSON(p.json)})
	}

	e.patch.Enter(p.json)
	err := e.patchChildren(p)
	if err == nil {
		err = e.extend(p)
	}
	e.patch.Leave()
	return err
}

// patchChildren changes or removes the children that p has. The patch has entered it.
func (e *editor) patchChildren(p *place) *placeError {
	for child := range p.children {
		if child.isAbsent || child.action == remove {
			continue
		}
		err := e.patchPart(child)
		if err == nil && child.action == insertBefore {
			err = e.insertInText(child)
		}
		if err != nil {
			return err
		}
	}

	onPath, removed := e.onPath[:0], e.removed[:0]
	for child := range p.children {
		if !child.isAbsent {
			onPath = append(onPath, child.index)
		}
		if child.action == remove {
			removed = append(removed, child.index)
		}
	}
	asked := len(removed)
	if p.json.Kind() == rawjson.Object {
		removed = p.json.Shadows(removed, onPath)
	}
	for _, i := range removed[asked:] {
		if p.json.OnlyLooksShadowed(i) {
			key, _ := p.json.Member(i)
			return e.failStep(p, link{from: p, key: keyOf(key.Text())}, refusal(status.LookalikeKeys, nil))
		}
	}
	if len(removed) > 0 {
		e.patch.Remove(removed)
	}
	e.onPath, e.removed = onPath, removed
	return nil
}

// insertInText puts the values before the element at p. The patch has entered its parent.
func (e *editor) insertInText(p *place) *placeError {
	for _, x := range e.values {
		e.patch.Before(p.json)
		f := e.writeValue(rawjson.Value{}, x)
		if !f.OK() {
			return e.fail(p, f)
		}
		e.patch.Next()
		e.patch.End()
	}
	return nil
}

// extend adds the absent children of p, and the values of Append. The patch has entered it.
func (e *editor) extend(p *place) *placeError {
	if !e.isExtended(p) {
		return nil
	}
	e.patch.Extend()
	for child := range p.children {
		if !child.isAbsent {
			continue
		}
		err := e.writeChild(child)
		if err != nil {
			return err
		}
	}
	if p.action == appendTo {
		err := e.writeElements(p)
		if err != nil {
			return err
		}
	}
	e.patch.End()
	return nil
}

// isExtended reports whether anything is to follow the last child of p.
func (e *editor) isExtended(p *place) bool {
	hasValues := len(e.values) > 0
	for child := range p.children {
		if child.isAbsent && (child.action != insertBefore || hasValues) {
			return true
		}
	}
	return p.action == appendTo && hasValues
}

// writeElements writes the edit's values as further elements, for the match at p.
func (e *editor) writeElements(p *place) *placeError {
	for _, x := range e.values {
		e.patch.Next()
		f := e.writeValue(rawjson.Value{}, x)
		if !f.OK() {
			return e.fail(p, f)
		}
	}
	return nil
}

// writeChild writes a new element or member.
func (e *editor) writeChild(p *place) *placeError {
	if p.action == insertBefore {
		return e.writeElements(p)
	}
	if p.link.listed {
		e.patch.Next()
		return e.writePart(p)
	}
	name := p.variable.key.String()
	if !utf8.ValidString(name) {
		return e.fail(p, refusal(status.WriteNotUTF8, nil))
	}
	e.patch.Key(name)
	return e.writePart(p)
}

// writePart writes the new value at p, which is absent or null unless it is to be set.
func (e *editor) writePart(p *place) *placeError {
	var x any
	if p.action == replace {
		x = *e.valueFor(p)
	} else {
		var err *placeError
		x, err = e.build(p)
		if err != nil {
			return err
		}
	}
	f := e.writeValue(p.json, x)
	if !f.OK() {
		return e.fail(p, f)
	}
	return nil
}

// build returns what is made at p, as decoded JSON.
func (e *editor) build(p *place) (any, *placeError) {
	if p.action == replace {
		return e.copyOf(p, e.valueFor(p))
	}
	if p.failure != nil {
		return nil, p.failure
	}

	list, object := []any{}, map[string]any{}
	for child := range p.children {
		if child.action == insertBefore {
			return e.withValues(child, list) // It is the only place in a new list.
		}
		x, err := e.build(child)
		if err != nil {
			return nil, err
		}
		if child.link.listed {
			list = append(list, x)
		} else {
			object[child.variable.key.String()] = x
		}
	}
	switch {
	case len(object) > 0 && p.action == appendTo:
		return nil, e.fail(p, failure.Failure{Code: status.NoList, Found: value.Of(object)})
	case len(object) > 0:
		return object, nil
	case p.action != appendTo:
		return list, nil
	}
	return e.withValues(p, list)
}

// withValues returns list with the edit's values after it, for the match at p.
func (e *editor) withValues(p *place, list []any) ([]any, *placeError) {
	for i := range e.values {
		x, err := e.copyOf(p, &e.values[i])
		if err != nil {
			return nil, err
		}
		list = append(list, x)
	}
	return list, nil
}

// copyOf returns *x, one of the edit's values, as an empty interface at p would get it.
func (e *editor) copyOf(p *place, x *any) (any, *placeError) {
	if given, _ := unwrap(*x); given != nil && value.TypeOf(reflect.TypeOf(given)).Holder == value.RawJSON {
		return given, nil // It may be large, and is about to be copied into the text.
	}
	v, f := e.replacement(&variable{value: reflect.Zero(reflect.TypeFor[any]())}, x)
	if !f.OK() {
		return nil, e.fail(p, f)
	}
	return v.Interface(), nil
}

// writeValue writes x in place of old. One that is lax becomes a number or a bool if old is one.
func (e *editor) writeValue(old rawjson.Value, x any) failure.Failure {
	x, rules := unwrap(x)
	v := reflect.ValueOf(x)
	want := scalarTypeOf(old)
	if rules != nil && x != nil && want != nil {
		v = reflect.New(want).Elem()
		e.converter.ForText = true
		f := e.convert(v, x, rules)
		e.converter.ForText = false
		if !f.OK() {
			return f
		}
	}
	e.resolver.Meter.Grant(placeCredit)
	return e.encode(v, limit.Depth{})
}

// scalarTypeOf returns the Go type for j if that is a number or a bool, and otherwise nil.
func scalarTypeOf(j rawjson.Value) reflect.Type {
	switch j.Kind() {
	case rawjson.Number:
		return reflect.TypeFor[value.Digits]()
	case rawjson.True, rawjson.False:
		return reflect.TypeFor[bool]()
	}
	return nil
}
