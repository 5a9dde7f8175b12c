package edit

import (
	"reflect"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file plans an edit of Go values. Its methods report whether they have planned to set
// their variable, which must then be stored back if it is a copy, and whether the edit can be made.

// A place is a variable on the way.
type place struct {
	variable reflect.Value
	absent   bool         // it is being made
	mapType  reflect.Type // what a name makes in it, if not a map[string]any
}

// apply plans what n asks for at p.
func (e *editor) apply(p place, n *node, steps []any) (changed, ok bool) {
	if e.depth++; e.depth > 4*limit.MaxDepth {
		return false, e.fail(status.TooDeep, value.Node{})
	}
	changed, ok = e.dispatch(p, n, steps)
	e.depth--
	return changed, ok
}

func (e *editor) dispatch(p place, n *node, steps []any) (changed, ok bool) {
	variable, sets := p.variable, n.target && e.op == Set
	if n.idle() {
		return false, true
	} else if !e.spend(1) {
		return false, false
	}
	t := value.TypeOf(variable.Type())
	switch isText, ok := e.holdsText(variable, t, sets); {
	case !ok:
		return false, false
	case isText:
		return e.applyToText(variable, n, steps)
	case t.IsPair && n.target && !p.absent && (!sets || reflect.TypeOf(e.values[0]) != variable.Type()):
		return e.apply(place{variable: t.PairField(variable), mapType: p.mapType}, n, steps)
	case sets:
		return true, e.set(variable)
	case variable.Kind() == reflect.Interface:
		return e.applyToInterface(p, n, steps)
	case variable.Kind() == reflect.Pointer:
		return e.applyToPointer(p, n, steps)
	case t.Holder == value.LaxRoot:
		return false, e.refuse(status.LaxRoot, nil)
	case n.target:
		return e.append(variable, t)
	}
	return e.applyToChildren(p, t, n, steps)
}

func (e *editor) applyToInterface(p place, n *node, steps []any) (changed, ok bool) {
	variable := p.variable
	if !variable.IsNil() {
		p.variable = value.NewVariable(variable.Elem().Type(), variable.Elem())
	} else if e.op == Delete {
		return false, true
	} else if t := e.typeToMake(p, n); t != nil {
		p.variable, p.absent = reflect.New(t).Elem(), true
	} else {
		return false, false
	}
	if changed, ok = e.apply(p, n, steps); changed {
		e.plan.Set(variable, p.variable)
	}
	return changed, ok
}

// typeToMake returns the container that n needs in the nil interface at p, or nil.
func (e *editor) typeToMake(p place, n *node) reflect.Type {
	switch {
	case p.variable.Type().NumMethod() > 0:
		e.refuse(status.NoContainer, p.variable.Type())
		return nil
	case n.target:
		return reflect.TypeFor[[]any]()
	}
	switch first := n.children[0]; {
	case first.key.IsToken():
		e.at(first, true, e.refuse(status.NumericToken, nil))
	case first.key.IsIndex || first.key.IsEnd():
		return reflect.TypeFor[[]any]()
	case p.mapType != nil:
		return p.mapType
	case first.key.IsName:
		return reflect.TypeFor[map[string]any]()
	default:
		e.at(first, false, e.refuse(status.NoContainer, p.variable.Type()))
	}
	return nil
}

func (e *editor) applyToPointer(p place, n *node, steps []any) (changed, ok bool) {
	variable := p.variable
	switch {
	case !variable.IsNil():
		p.variable = variable.Elem()
		_, ok = e.apply(p, n, steps)
		return false, ok
	case e.op == Delete:
		return false, true
	case !variable.CanSet():
		return false, e.fail(status.Private, value.OfReflect(variable))
	}
	fresh := reflect.New(variable.Type().Elem())
	p.variable, p.absent = fresh.Elem(), true
	_, ok = e.apply(p, n, steps)
	e.plan.Set(variable, fresh)
	return true, ok
}

func (e *editor) applyToChildren(p place, t *value.Type, n *node, steps []any) (changed, ok bool) {
	slots, nodes, ok := e.locate(p, t, n, steps)
	if !ok || len(slots) == 0 {
		return false, ok
	}
	if kind := p.variable.Type(); t.IsPairs() || kind.Kind() == reflect.Map && kind.ConvertibleTo(reflect.TypeFor[map[any]any]()) {
		p.mapType = kind
	} else if !t.IsPair {
		p.mapType = nil
	}

	var last *node // to be changed
	for i, child := range nodes {
		slot := &slots[i]
		if child.target && !slot.Variable.CanSet() {
			return false, e.at(child, false, e.fail(status.Sealed, value.OfReflect(slot.Variable)))
		} else if child.target && e.op == Delete {
			slot.Action = value.Remove
		} else if changed, ok = e.apply(place{slot.Variable, slot.Absent, p.mapType}, child, steps); !ok {
			return false, !slot.Again && e.at(child, slot.Listed, false)
		} else if changed {
			slot.Action = value.Change
		}
		if slot.Action != value.Keep {
			last = child
		}
	}
	changed, code := t.Store(&e.plan, p.variable, slots)
	return changed, code == status.OK || e.at(last, slots[0].Listed, e.fail(code, value.OfReflect(p.variable)))
}

// locate returns each slot that the children of n lead to, once, and what is to be done there.
func (e *editor) locate(p place, t *value.Type, n *node, steps []any) (slots []value.Slot, nodes []*node, ok bool) {
	var g group[any]
	for _, child := range n.children {
		slot, code := e.resolver.Locate(&e.plan, t, p.variable, &child.key, child.lent(steps))
		if slot.Again && t.IsPair && p.absent { // A new pair needs its key.
			code = status.NoField
		}
		switch {
		case e.guesses(child, slot.Listed):
			return nil, nil, false
		case slot.Absent && child.exists:
			return nil, nil, e.at(child, slot.Listed, e.refuse(status.NoSecondLook, p.variable.Type()))
		case slot.Absent && e.op == Delete:
			continue
		case code != status.OK:
			return nil, nil, e.at(child, p.variable.Kind() == reflect.Slice || p.variable.Kind() == reflect.Array, e.fail(code, value.OfReflect(p.variable)))
		case slot.Again:
			child = &node{children: []*node{child}}
		}
		if len(n.children) == 1 {
			return []value.Slot{slot}, []*node{child}, true
		} else if g.join(slot.ID, child) {
			slots = append(slots, slot)
		}
	}
	return slots, g.nodes, true
}

// guesses refuses a negative token that Set is to take in a list.
func (e *editor) guesses(n *node, listed bool) bool {
	return listed && e.op == Set && n.key.IsToken() && n.key.Index.Neg && !e.at(n, true, e.refuse(status.NegativeToken, nil))
}

func (e *editor) set(variable reflect.Value) bool {
	x, ok := e.valueFor(variable, e.values[0])
	e.plan.Set(variable, x)
	return ok
}

func (e *editor) append(variable reflect.Value, t *value.Type) (changed, ok bool) {
	if v := value.OfReflect(variable); variable.Kind() == reflect.Array {
		return false, e.fail(status.FixedLength, v)
	} else if variable.Kind() != reflect.Slice && t.Kind(v, 0) == value.List {
		return false, e.fail(status.ReadOnly, v)
	} else if variable.Kind() != reflect.Slice {
		return false, e.fail(status.NoList, v)
	} else if len(e.values) == 0 && !variable.IsNil() {
		return false, true
	}
	// Each value is set in a variable of its own, as it would be at the index past the end.
	values, added := e.values, make([]reflect.Value, len(e.values))
	defer func() { e.op, e.values = Append, values }()
	for i := range values {
		e.op, e.values, added[i] = Set, values[i:i+1], reflect.New(variable.Type().Elem()).Elem()
		if _, ok := e.apply(place{variable: added[i], absent: true}, &node{target: true}, nil); !ok {
			return false, false
		}
	}
	e.plan.Splice(variable, nil, added)
	return true, true
}
