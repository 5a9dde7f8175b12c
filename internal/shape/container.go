package shape

import (
	"reflect"

	"github.com/safe/safe/internal/number"
)

// A container is a kind of value that holds others. Each method is given an opened
// value. A nil Context asks it to call no method of the data, and to say Unsure.
type container interface {
	form(v Value, mode Mode) Form
	named(c *Context, v Value, k Key) (Value, Fault)
	indexed(c *Context, v Value, k Key) (Value, Fault)
	list(c *Context, l *Listing) Fault
}

// A keyed container may be a map whose keys are neither strings nor integers.
type keyed interface {
	// table returns v as such a map. The fault is Mismatch if k is not for it.
	table(c *Context, v Value, k Key) (table, Fault)
}

// A speller has names that mean one thing in text, and another in Go.
type speller interface {
	// spell returns the literal step that selects what k does.
	spell(k Key) any
}

// Spell returns the literal step that selects what the name k has just selected in v.
func (v *Value) Spell(c *Context, k Key) any {
	if t, _ := v.Open(c); t != nil {
		return t.spell(k)
	}
	return k.Name // The read has run out of work.
}

func (t *Type) spell(k Key) any {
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
func (t *Type) Form(v *Value, mode Mode) Form {
	if t.container == nil {
		return Leaf
	}
	return t.container.form(*v, mode)
}

// A Mode says on whose behalf a value is stepped into or listed.
type Mode uint8

// The flags of a Mode.
const (
	Trusted Mode = 1 << iota // for Go code and not for text, so nothing is hidden
	Descent                  // for "..", which comes to every value
	Sparse                   // children that hold nothing may be left out
	Wild                     // for "*" or a filter
	Members                  // of a struct, only what an encoder writes: no inline field itself
	Entries                  // a list of pairs is a map
)

// A Key selects one child: by name, by index, or as a token by whichever finds one.
type Key struct {
	Name            string
	Index           number.Int
	IsName, IsIndex bool
	Pointer         bool // from a JSON Pointer, so on a list never negative, and "-" is past the end
	Mode            Mode
	rereading       bool // the value is what another holds or marshals to

	// For a step that is no plain string or int, and was tried as it was written.
	retried bool
	builtin reflect.Kind // the type of that step, if it is predeclared
}

func (k *Key) isEnd() bool { return k.Pointer && k.Name == "-" }

// position returns the element that k selects among n.
func (k *Key) position(c *Context, n int) (int, Fault) {
	if k.Pointer && k.Index.Neg {
		return 0, Mismatch
	}
	i, ok := k.Index.Position(n)
	if !ok {
		return 0, NoIndex
	}
	if c != nil {
		c.Position = i
	}
	return i, OK
}

// Step moves v to the child that k selects, and reports whether it took k as a
// name. On a fault, v is the opened value that has no such child.
func (v *Value) Step(c *Context, k *Key) (byName bool, fault Fault) {
	if byName, fault = v.step(c, k); fault != OK && c != nil && c.Lax {
		return v.stepLoosely(c, k, byName, fault)
	}
	return byName, fault
}

func (v *Value) step(c *Context, k *Key) (byName bool, fault Fault) {
	if m, ok := v.x.(map[string]any); ok && k.IsName {
		child, ok := m[k.Name]
		if ok {
			v.Set(child)
		}
		return true, found(ok)
	}
	t, fault := v.Open(c)
	switch {
	case fault != OK:
		return false, fault
	case t.container == nil:
		return k.IsName, Mismatch
	}

	if k.IsName {
		if f := t.FieldFor(k.Name, k.Mode); f != nil && f.Outer == nil {
			v.SetReflect(v.rv.Field(f.Index))
			return true, OK
		}
	}

	var child Value
	fault = Mismatch
	if byName = k.IsName; byName {
		child, fault = t.container.named(c, *v, *k)
	}
	// A token is a name if that finds something, and else the integer it spells.
	if k.IsIndex && fault != OK && fault != Unsure {
		if other, f := t.container.indexed(c, *v, *k); f == OK || f == Unsure || f != Mismatch && fault != NoKey {
			child, fault, byName = other, f, false
		}
	}
	if fault == OK {
		*v = child
	}
	return byName, fault
}

// Literal is Step for a step written in Go, which must be hashable. It does not
// let step escape. If kept is not nil, it is the same step in a form that may.
func (v *Value) Literal(c *Context, step, kept any) Fault {
	k, rv := Key{Mode: Trusted}, reflect.ValueOf(step)
	if k.IsName = rv.Kind() == reflect.String; k.IsName {
		k.Name = rv.String()
	} else {
		k.Index, k.IsIndex = number.Of(rv)
	}
	switch step.(type) {
	case string, int:
		_, fault := v.Step(c, &k)
		return fault
	}

	child, first := v.asWritten(c, &k, step, kept)
	if first == OK {
		*v = OfReflect(child)
	}
	if first != NoKey && first != Mismatch {
		return first
	}
	if k.retried = true; rv.Type().PkgPath() == "" {
		k.builtin = rv.Kind()
	}
	if _, fault := v.Step(c, &k); fault == OK || first == Mismatch || fault.Class() != WrongType {
		return fault
	}
	return first
}

// asWritten looks for step itself among the keys of v, where its type matters.
func (v *Value) asWritten(c *Context, k *Key, step, kept any) (reflect.Value, Fault) {
	t, fault := v.Open(c)
	if fault != OK {
		return reflect.Value{}, fault
	}
	container, ok := t.container.(keyed)
	if !ok {
		return reflect.Value{}, Mismatch
	}
	m, fault := container.table(c, *v, *k)
	switch {
	case fault != OK:
		return reflect.Value{}, fault
	case (k.IsName || k.IsIndex) && m.key.Kind() != reflect.Interface:
		return reflect.Value{}, Mismatch
	}
	return m.findLiteral(step, kept)
}

func found(ok bool) Fault {
	if ok {
		return OK
	}
	return NoKey
}
