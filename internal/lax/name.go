package lax

import (
	"strconv"
	"strings"
	"time"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/shape"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/work"
)

// MaxHintKeys is the most keys that a dry read looks through.
const MaxHintKeys = 256

// fold returns the one child of v whose name differs from that of k only in case, or
// whose key has it as its text.
func fold(c *shape.Context, t *shape.Type, v *shape.Value, k *keys.Key) (child shape.Value, fault status.Fault) {
	fault = status.NoKey
	add := func(found shape.Value, f status.Fault) {
		if fault != status.NoKey {
			f = status.TwoKeys
		}
		child, fault = found, f
	}
	if table := t.Fields(); table != nil {
		var chosen *fields.Field
		for _, f := range table.Fold(k.Name, k.Mode.Scope()) {
			if !fields.Same(f, chosen) {
				add(v.Field(f.Index))
				chosen = f
			}
		}
		for _, index := range table.Maps(k.Mode.Scope()) {
			if field, f := v.Field(index); f == status.OK {
				if found, f := fold(c, shape.TypeOf(field.GoType()), &field, k); f != status.NoKey {
					add(found, f)
				}
			}
		}
		c.Spend(work.CostCall)
	}

	n, _ := v.Len()
	if c.Dry && n > MaxHintKeys || t.Form(v, k.Mode|keys.Entries) != shape.Map {
		return child, fault
	}
	if object, ok := t.Object(v); ok { // A listing would sort the keys.
		for name, value := range object {
			if strings.EqualFold(name, k.Name) {
				add(shape.Of(value), status.OK)
			}
		}
		if !c.Search(v.Typed(), n, 2*work.CostScan+len(k.Name)/4) {
			fault = status.TooMuch
		}
		return child, fault
	}
	children, f := c.List(v, t, k.Mode|keys.Entries)
	defer c.Close()
	if f.Final() || !c.SpendEach(children.Len(), work.CostSort+len(k.Name)/4) {
		return child, status.TooMuch
	}
	for i := range children.Len() {
		if key := children.Key(i); spells(c, &key, k) {
			add(*children.At(i), status.OK)
		}
	}
	return child, fault
}

// spells reports whether the name k is the text of the key v, in any case.
func spells(c *shape.Context, v *shape.Value, k *keys.Key) bool {
	t, fault := v.Open(c)
	if fault != status.OK {
		return fault == status.Nil && strings.EqualFold(k.Name, "null")
	}
	switch t.Scalar {
	case shape.Text, shape.Decimal:
		return strings.EqualFold(v.Text(), k.Name)
	case shape.Bool:
		return strings.EqualFold(strconv.FormatBool(v.Bool()), k.Name)
	case shape.Float32, shape.Float64:
		return strconv.FormatFloat(v.Float(), 'f', -1, v.Typed().Type().Bits()) == k.Name
	case shape.Integer:
		if v.Int().String() == k.Name {
			return true
		}
	}
	if when, ok := shape.As[time.Time](v.Typed()); ok {
		named, ok := ParseTime(k.Name)
		return ok && named.Equal(when)
	}
	if !t.MarshalsText() || k.Mode&keys.Descent != 0 {
		return false
	}
	text, fault := c.Marshal(t, v, k.Mode)
	return fault == status.OK && strings.EqualFold(text.Text(), k.Name)
}
