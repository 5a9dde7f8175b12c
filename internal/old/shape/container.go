package shape

import (
	"reflect"

	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/status"
)

// A container is a kind of value that holds others. Each method is given an opened
// value. A nil Context asks it to call no method of the data, and to say Unsure.
type container interface {
	form(v Value, mode keys.Mode) Form
	named(c *Context, v Value, k keys.Key) (Value, status.Fault)
	indexed(c *Context, v Value, k keys.Key) (Value, status.Fault)
	list(c *Context, l *Listing) status.Fault
}

// A keyed container may be a map whose keys are neither strings nor integers.
type keyed interface {
	// table returns v as such a map. The fault is Mismatch if k is not for it.
	table(c *Context, v Value, k keys.Key) (keys.Table, status.Fault)
}

// A speller has names that mean one thing in text, and another in Go.
type speller interface {
	// spell returns the literal step that selects what k does.
	spell(k keys.Key) any
}

// Spell returns the literal step that selects what the name k has just selected in v.
func (v *Value) Spell(c *Context, k keys.Key) any {
	t, _ := v.Open(c)
	if t == nil {
		return k.Name // The read has run out of work.
	} else if inner, ok := v.PairValue(); ok && t.Field(k.Name) == nil && k.Wraps == 0 {
		k.Wraps++
		return inner.Spell(c, k)
	}
	return t.spell(k)
}

func (t *Type) spell(k keys.Key) any {
	if s, ok := t.container.(speller); ok {
		return s.spell(k)
	} else if t.record != nil {
		return t.record.spell(k)
	}
	return k.Name
}

// A Form is the way in which a value holds others.
type Form uint8

// The forms of value.
const (
	Leaf     Form = iota // holds none
	List                 // by index
	Map                  // by key
	Struct               // by field
	Unlisted             // by key, but does not tell its keys
)

// Form returns the form of v, an opened value of type t.
func (t *Type) Form(v *Value, mode keys.Mode) Form {
	if t.container == nil {
		return Leaf
	}
	return t.container.form(*v, mode)
}

// position returns the element that k selects among n.
func (c *Context) position(k *keys.Key, n int) (int, status.Fault) {
	i, fault := k.Position(n)
	if c != nil && fault == status.OK {
		c.Position = i
	}
	return i, fault
}

// Step moves v to the child that k selects, and reports whether it took k as a
// name. On a fault, v is the opened value that has no such child.
func (v *Value) Step(c *Context, k *keys.Key) (byName bool, fault status.Fault) {
	if byName, fault = v.step(c, k); fault == status.OK {
		return byName, fault
	}
	if (fault == status.NoField || fault == status.Mismatch) && k.Mode&keys.Descent == 0 {
		if inner, ok := v.PairValue(); ok {
			return v.stepInPair(c, k, inner, fault)
		}
	}
	if c != nil && c.Lax {
		*v, byName, fault = c.Rules.Step(c, *v, *k, byName, fault)
	}
	return byName, fault
}

func (v *Value) step(c *Context, k *keys.Key) (byName bool, fault status.Fault) {
	if m, ok := v.x.(map[string]any); ok && k.IsName {
		child, ok := m[k.Name]
		if ok {
			v.Set(child)
		}
		return true, status.Found(ok)
	}
	t, fault := v.Open(c)
	switch {
	case fault != status.OK:
		return false, fault
	case t.container == nil:
		return k.IsName, status.Mismatch
	}

	if k.IsName {
		if f := t.FieldFor(k.Name, k.Mode); f != nil && f.Outer == nil && k.Mode&keys.Present == 0 {
			v.SetReflect(v.rv.Field(f.Index))
			return true, status.OK
		}
	}

	var child Value
	fault = status.Mismatch
	if byName = k.IsName; byName {
		child, fault = t.container.named(c, *v, *k)
	}
	// A token is a name if that finds something, and else the integer it spells.
	if k.IsIndex && fault != status.OK && fault != status.Unsure {
		if other, f := t.container.indexed(c, *v, *k); f == status.OK || f == status.Unsure || f != status.Mismatch && fault != status.NoKey {
			child, fault, byName = other, f, false
		}
	}
	if fault == status.OK {
		*v = child
	}
	return byName, fault
}

// Literal is Step for a step written in Go, which must be hashable. It does not
// let step escape. If kept is not nil, it is the same step in a form that may.
func (v *Value) Literal(c *Context, step, kept any) status.Fault {
	var k keys.Key
	k.SetLiteral(step)
	switch step.(type) {
	case string, int:
		_, fault := v.Step(c, &k)
		return fault
	}

	child, first := v.asWritten(c, &k, step, kept)
	if first == status.OK {
		*v = OfReflect(child)
	}
	if first != status.NoKey && first != status.Mismatch {
		return first
	}
	k.Tried(step)
	if _, fault := v.Step(c, &k); fault == status.OK || first == status.Mismatch || fault.Class() != status.WrongType {
		return fault
	}
	return first
}

// asWritten looks for step itself among the keys of v, where its type matters.
func (v *Value) asWritten(c *Context, k *keys.Key, step, kept any) (reflect.Value, status.Fault) {
	t, fault := v.Open(c)
	if fault != status.OK {
		return reflect.Value{}, fault
	}
	container, ok := t.container.(keyed)
	if !ok {
		return reflect.Value{}, status.Mismatch
	}
	m, fault := container.table(c, *v, *k)
	if fault != status.OK {
		return reflect.Value{}, fault
	}
	return m.AsWritten(k, step, kept)
}
