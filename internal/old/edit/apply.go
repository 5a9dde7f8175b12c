package edit

import (
	"reflect"

	"github.com/safe/safe/internal/old/explain"
	"github.com/safe/safe/internal/old/search"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
)

// This file plans an edit of Go values. Its methods report whether they have planned to set
// their cell, which must then be stored back if it is a copy, and whether the edit can be made.

// A place is a variable on the way.
type place struct {
	cell   reflect.Value
	absent bool         // it is being made
	family reflect.Type // what a name makes in it, if not a map[string]any
}

// apply plans what n asks for at p.
func (e *editor) apply(p place, n *node, args []any) (changed, ok bool) {
	if e.depth++; e.depth > 4*work.MaxDepth {
		return false, e.fail(status.TooDeep, shape.Value{})
	}
	changed, ok = e.dispatch(p, n, args)
	e.depth--
	return changed, ok
}

func (e *editor) dispatch(p place, n *node, args []any) (changed, ok bool) {
	cell, sets := p.cell, n.target && e.op == Set
	if n.idle() {
		return false, true
	} else if !e.Spend(search.CostStep) {
		return false, e.fail(status.TooMuch, shape.Value{})
	}
	t := shape.TypeOf(cell.Type())
	switch isText, ok := e.holdsText(cell, t, sets); {
	case !ok:
		return false, false
	case isText:
		return e.applyToText(cell, n, args)
	case t.IsPair && n.target && !p.absent && (!sets || reflect.TypeOf(e.values[0]) != cell.Type()):
		return e.apply(place{cell: t.PairCell(cell), family: p.family}, n, args)
	case sets:
		return true, e.set(cell)
	case cell.Kind() == reflect.Interface:
		return e.applyToInterface(p, n, args)
	case cell.Kind() == reflect.Pointer:
		return e.applyToPointer(p, n, args)
	case t.Holder == shape.LaxRoot:
		return false, e.refuse(explain.LaxRoot, nil)
	case n.target:
		return e.append(cell, t)
	}
	return e.applyToChildren(p, t, n, args)
}

func (e *editor) applyToInterface(p place, n *node, args []any) (changed, ok bool) {
	cell := p.cell
	if !cell.IsNil() {
		p.cell = shape.Cell(cell.Elem().Type(), cell.Elem())
	} else if e.op == Delete {
		return false, true
	} else if t := e.typeToMake(p, n); t != nil {
		p.cell, p.absent = reflect.New(t).Elem(), true
	} else {
		return false, false
	}
	if changed, ok = e.apply(p, n, args); changed {
		e.plan.Set(cell, p.cell)
	}
	return changed, ok
}

// typeToMake returns the container that n needs in the nil interface at p, or nil.
func (e *editor) typeToMake(p place, n *node) reflect.Type {
	switch {
	case p.cell.Type().NumMethod() > 0:
		e.refuse(explain.NoContainer, p.cell.Type())
		return nil
	case n.target:
		return reflect.TypeFor[[]any]()
	}
	switch first := n.children[0]; {
	case first.isToken():
		e.at(first, true, e.refuse(explain.NumericToken, nil))
	case first.key.IsIndex || first.key.IsEnd():
		return reflect.TypeFor[[]any]()
	case p.family != nil:
		return p.family
	case first.key.IsName:
		return reflect.TypeFor[map[string]any]()
	default:
		e.at(first, false, e.refuse(explain.NoContainer, p.cell.Type()))
	}
	return nil
}

func (e *editor) applyToPointer(p place, n *node, args []any) (changed, ok bool) {
	cell := p.cell
	switch {
	case !cell.IsNil():
		p.cell = cell.Elem()
		_, ok = e.apply(p, n, args)
		return false, ok
	case e.op == Delete:
		return false, true
	case !cell.CanSet():
		return false, e.fail(status.Private, shape.OfReflect(cell))
	}
	fresh := reflect.New(cell.Type().Elem())
	p.cell, p.absent = fresh.Elem(), true
	_, ok = e.apply(p, n, args)
	e.plan.Set(cell, fresh)
	return true, ok
}

func (e *editor) applyToChildren(p place, t *shape.Type, n *node, args []any) (changed, ok bool) {
	slots, nodes, ok := e.locate(p, t, n, args)
	if !ok || len(slots) == 0 {
		return false, ok
	}
	if kind := p.cell.Type(); t.IsPairs() || kind.Kind() == reflect.Map && kind.ConvertibleTo(reflect.TypeFor[map[any]any]()) {
		p.family = kind
	} else if !t.IsPair {
		p.family = nil
	}

	var last *node // to be changed
	for i, child := range nodes {
		slot := &slots[i]
		if child.target && !slot.Cell.CanSet() {
			return false, e.at(child, false, e.fail(status.Sealed, shape.OfReflect(slot.Cell)))
		} else if child.target && e.op == Delete {
			slot.Fate = shape.Removed
		} else if changed, ok = e.apply(place{slot.Cell, slot.Absent, p.family}, child, args); !ok {
			return false, !slot.Again && e.at(child, slot.Listed, false)
		} else if changed {
			slot.Fate = shape.Changed
		}
		if slot.Fate != shape.Kept {
			last = child
		}
	}
	changed, fault := t.Store(&e.plan, p.cell, slots)
	return changed, fault == status.OK || e.at(last, slots[0].Listed, e.fail(fault, shape.OfReflect(p.cell)))
}

// locate returns each slot that the children of n lead to, once, and what is to be done there.
func (e *editor) locate(p place, t *shape.Type, n *node, args []any) (slots []shape.Slot, nodes []*node, ok bool) {
	var g group[any]
	for _, child := range n.children {
		slot, fault := e.Locate(&e.plan, t, p.cell, child.key, child.literal(args), child.kept)
		if slot.Again && t.IsPair && p.absent { // A new pair needs its key.
			fault = status.NoField
		}
		switch {
		case e.guesses(child, slot.Listed):
			return nil, nil, false
		case slot.Absent && child.exists:
			return nil, nil, e.at(child, slot.Listed, e.refuse(explain.NoSecondLook, p.cell.Type()))
		case slot.Absent && e.op == Delete:
			continue
		case fault != status.OK:
			return nil, nil, e.at(child, p.cell.Kind() == reflect.Slice || p.cell.Kind() == reflect.Array, e.fail(fault, shape.OfReflect(p.cell)))
		case slot.Again:
			child = &node{children: []*node{child}}
		}
		if len(n.children) == 1 {
			return []shape.Slot{slot}, []*node{child}, true
		} else if g.join(slot.ID, child) {
			slots = append(slots, slot)
		}
	}
	return slots, g.nodes, true
}

// guesses refuses a negative token that Set is to take in a list.
func (e *editor) guesses(n *node, listed bool) bool {
	return listed && e.op == Set && n.isToken() && n.key.Index.Neg && !e.at(n, true, e.refuse(explain.NegativeToken, nil))
}

func (e *editor) set(cell reflect.Value) bool {
	value, ok := e.valueFor(cell, e.values[0])
	e.plan.Set(cell, value)
	return ok
}

func (e *editor) append(cell reflect.Value, t *shape.Type) (changed, ok bool) {
	if v := shape.OfReflect(cell); cell.Kind() == reflect.Array {
		return false, e.fail(status.Fixed, v)
	} else if cell.Kind() != reflect.Slice && t.Form(&v, 0) == shape.List {
		return false, e.fail(status.ReadOnly, v)
	} else if cell.Kind() != reflect.Slice {
		return false, e.refuse(explain.NoList, cell.Type())
	} else if len(e.values) == 0 && !cell.IsNil() {
		return false, true
	}
	// Each value is set in a variable of its own, as it would be at the index past the end.
	values, added := e.values, make([]reflect.Value, len(e.values))
	defer func() { e.op, e.values = Append, values }()
	for i := range values {
		e.op, e.values, added[i] = Set, values[i:i+1], reflect.New(cell.Type().Elem()).Elem()
		if _, ok := e.apply(place{cell: added[i], absent: true}, &node{target: true}, nil); !ok {
			return false, false
		}
	}
	e.plan.Splice(cell, nil, added)
	return true, true
}
