// Package lax holds what a lax read adds to a step. Package convert holds what it adds
// for the value found.
package lax

import (
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
)

// Steps is the [shape.Rules].
type Steps struct{}

// Step goes on in what v stands for, takes it for a list of one, or matches a name loosely.
func (Steps) Step(c *shape.Context, v shape.Value, k keys.Key, byName bool, fault status.Fault) (shape.Value, bool, status.Fault) {
	if fault == status.Nil || fault == status.NoIndex || fault == status.Sealed || fault.Final() {
		return v, byName, fault
	}
	t, f := v.Open(c)
	if f != status.OK {
		return v, byName, f
	}
	form, descent := t.Form(&v, k.Mode), k.Mode&keys.Descent != 0

	// In a map, a token that finds nothing was meant as a key.
	first := k.IsIndex && !k.Index.Huge && (k.Index.Abs == 0 || k.Index.Abs == 1 && k.Index.Neg && !k.Pointer) &&
		!descent && k.Wraps == 0 && fault != status.NoKey && form != shape.List && (!k.IsName || !hasNames(t, form))

	// The names of a wrapper come before those of what it wraps.
	early := k.IsName && form == shape.Struct && !t.Marshals()
	if early && !first {
		if child, f := match(c, t, &v, &k); f != status.NoKey {
			return child, true, f
		}
	}
	if !descent && k.Wraps < shape.MaxWraps && (fault != status.NoKey || form == shape.Unlisted) {
		switch inner, f := reread(c, t, &v, k.Mode); {
		case f == status.OK:
			again := k
			again.Wraps++
			named, f := inner.Step(c, &again)
			wrapsNoList := first && form == shape.Struct && !t.Marshals() && f != status.OK && f != status.NoIndex && !f.Final()
			if f != status.Mismatch && (f != status.NoKey || fault != status.NoKey) && !wrapsNoList {
				return inner, named, f
			}
		case f.Final(), f == status.Nil && !first:
			return v, byName, f
		case t.Bytes && form == shape.Leaf: // They are neither JSON nor numbers.
			first = false
		}
	}
	if first {
		c.Position = 0
		return v, false, status.OK
	} else if k.IsName && !early {
		if child, f := match(c, t, &v, &k); f != status.NoKey {
			return child, true, f
		}
	}
	return v, byName, fault
}

// hasNames reports whether a value of type t and that form could answer a name.
func hasNames(t *shape.Type, form shape.Form) bool {
	return form == shape.Map || form == shape.Unlisted || form == shape.Struct && len(t.Fields().Children) > 0
}

// Open returns v if the branch suits it, and else what it stands for, or a list of it alone.
func (Steps) Open(c *shape.Context, v shape.Value, list bool) (shape.Value, *shape.Type, status.Fault) {
	t, fault := v.Open(c)
	if fault != status.OK {
		return v, t, fault
	}
	inner, held := v, t
	for wraps := 0; wraps < shape.MaxWraps; wraps++ {
		form := held.Form(&inner, keys.Wild)
		if form == shape.List || !list && form != shape.Unlisted && hasNames(held, form) {
			return inner, held, status.OK
		}
		marshals := held.Marshals()
		if inner, fault = reread(c, held, &inner, 0); fault == status.OK {
			held, fault = inner.Open(c)
		}
		if fault.Final() || fault == status.Nil && marshals {
			return inner, held, fault
		} else if fault != status.OK {
			list = list && (wraps > 0 || !t.Bytes) // Bytes in brackets are JSON, or are refused.
			break
		}
	}
	if list {
		v, t = shape.Single(v)
	}
	return v, t, status.OK
}

// reread returns the JSON object or array that the text v holds, or else what v stands for.
// It is an opened value of type t.
func reread(c *shape.Context, t *shape.Type, v *shape.Value, mode keys.Mode) (shape.Value, status.Fault) {
	if !t.Marshals() {
		if inner, fault := c.Embedded(t, v); fault != status.Mismatch {
			return inner, fault
		}
	}
	return c.StandsFor(t, v, shape.Loose, mode)
}
