// Package lax holds what a lax read adds to a step. Package convert holds what it adds
// for the value found.
package lax

import (
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/shape"
	"github.com/safe/safe/internal/status"
)

// Steps is the [shape.Rules].
type Steps struct{}

// Step goes on in what v stands for, takes it for a list of one, or matches a name loosely.
func (Steps) Step(c *shape.Context, v shape.Value, k keys.Key, byName bool, fault status.Fault) (shape.Value, bool, status.Fault) {
	if fault == status.Nil || fault == status.NoIndex || fault == status.Sealed || fault.Final() {
		return v, byName, fault
	}
	t, _ := v.Open(c)
	form, descent := t.Form(&v, k.Mode), k.Mode&keys.Descent != 0
	if !descent && (fault != status.NoKey || form == shape.Unlisted) {
		inner, f := Reread(c, t, &v, k.Mode)
		if f == status.OK {
			again := k
			again.Rereading = true
			var named bool
			named, f = inner.Step(c, &again)
			if f != status.Mismatch && (f != status.NoKey || fault != status.NoKey) {
				return inner, named, f
			}
		} else if f.Final() {
			return v, byName, f
		}
	}
	// In a map, a token that finds nothing was meant as a key.
	first := k.IsIndex && !k.Index.Huge && (k.Index.Abs == 0 || k.Index.Abs == 1 && k.Index.Neg && !k.Pointer)
	if first && !descent && !k.Rereading && fault != status.NoKey && form != shape.List && (!k.IsName || !hasNames(t, form)) {
		c.Position = 0
		return v, false, status.OK
	}
	if k.IsName {
		if child, f := fold(c, t, &v, &k); f == status.OK {
			return child, true, status.OK
		} else if f != status.NoKey {
			return v, true, f
		}
	}
	return v, byName, fault
}

// hasNames reports whether a value of type t and that form could answer a name.
func hasNames(t *shape.Type, form shape.Form) bool {
	return form == shape.Map || form == shape.Unlisted || form == shape.Struct && len(t.Fields().Children) > 0
}

// Open returns v if the branch suits it, and else what it stands for, or a list of it alone.
func (s Steps) Open(c *shape.Context, v shape.Value, list bool) (shape.Value, *shape.Type, status.Fault) {
	t, fault := v.Open(c)
	if fault != status.OK {
		return v, t, fault
	}
	form := t.Form(&v, keys.Wild)
	if form == shape.List || !list && form != shape.Unlisted && hasNames(t, form) {
		return v, t, status.OK
	}
	inner, fault := Reread(c, t, &v, 0)
	if fault.Final() {
		return v, t, fault
	} else if fault == status.OK {
		if inner, t, fault := s.Open(c, inner, false); fault != status.OK || !t.IsLeaf() && (!list || t.Form(&inner, 0) == shape.List) {
			return inner, t, fault
		}
	}
	if list {
		v, t = shape.Single(v)
	}
	return v, t, status.OK
}

// Reread returns the JSON object or array that the text v holds, or what v marshals to.
// It is an opened value of type t. The fault is Mismatch if there is neither.
func Reread(c *shape.Context, t *shape.Type, v *shape.Value, mode keys.Mode) (shape.Value, status.Fault) {
	if inner, fault := c.Embedded(t, v); fault != status.Mismatch {
		return inner, fault
	}
	return c.Marshal(t, v, mode)
}
