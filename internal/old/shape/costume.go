package shape

import (
	"reflect"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/methods"
	"github.com/safe/safe/internal/old/status"
)

// Many types are a costume for a plain value. This file says which.

// MaxWraps is the number of costumes that one value may be inside.
const MaxWraps = 8

// An Asker is what wants to know what a value stands for.
type Asker uint8

// The askers.
const (
	Strict Asker = iota // a strict read, which calls no marshaler
	Filter              // it marshals only what is flat
	Loose               // a lax read
)

// StandsFor returns what v, an opened value of type t, stands for. The fault is Mismatch if
// that is only itself, Nil if it says that it is not valid, and Refused if its marshaler fails.
func (c *Context) StandsFor(t *Type, v *Value, who Asker, mode keys.Mode) (Value, status.Fault) {
	w := &t.wrapper
	switch m, isJSON := t.Marshaler(); {
	case who != Strict && m.Allowed(mode.Access()):
		if who == Loose || t.flat {
			return c.marshal(t, m, isJSON, v, mode)
		}
	case t.IsPair:
		if inner, ok := v.PairValue(); ok {
			return inner, status.OK
		}
	case !w.wraps, who == Filter && w.valid >= 0 && !w.scans: // A token or a form may have Valid too.
	case w.valid >= 0 && !v.rv.Field(w.valid).Bool():
		return Value{}, status.Nil
	default:
		return OfReflect(v.rv.Field(w.inner)), status.OK
	}
	return Value{}, status.Mismatch
}

// A wrapper says which field a struct stands for.
type wrapper struct {
	wraps, scans bool
	inner, valid int // the indexes of fields; valid is -1 if there is none
}

func wrapperOf(t reflect.Type, c *methods.Codec) wrapper {
	w := wrapper{valid: -1}
	if t.Kind() != reflect.Struct {
		return w
	} else if isPair(t) {
		return wrapper{inner: valueIndex(t)}
	}
	others, private := 0, false
	for i := range t.NumField() {
		switch f := t.Field(i); {
		case !f.IsExported():
			private = true
		case fields.IsHidden(f.Tag):
			return w
		case f.Name == "Valid" && f.Type == reflect.TypeFor[bool]():
			w.valid = i
		default:
			w.inner, others = i, others+1
		}
	}
	if others == 1 {
		// A type that marshals unexported state is more than its one exported field: that of
		// Kubernetes' resource.Quantity is only its format.
		f := t.Field(w.inner)
		w.wraps, w.scans = w.valid >= 0 || f.Name == "Value" || f.Anonymous && (!private || !c.MarshalsItself()), methods.Scans(t)
	}
	return w
}

// isFlat reports whether t is a scalar, bytes, or a struct that shows only flat fields and
// hides none, so that to marshal it is little work and tells no secret. It notes each
// struct in seen.
func isFlat(t reflect.Type, seen map[reflect.Type]bool) bool {
	switch t = methods.Pointee(t); t.Kind() {
	case reflect.Slice, reflect.Array:
		return t.Elem().Kind() == reflect.Uint8
	case reflect.Struct:
	default:
		return scalarOf(t) != NoScalar
	}
	flat, known := seen[t]
	if known {
		return flat
	}
	seen[t], flat = false, withMethods(t, nil) == nil
	for i := 0; flat && i < t.NumField(); i++ {
		if f := t.Field(i); f.IsExported() || f.Anonymous && methods.Pointee(f.Type).Kind() == reflect.Struct {
			flat = !fields.IsHidden(f.Tag) && isFlat(f.Type, seen)
		}
	}
	seen[t] = flat
	return flat
}

// Wrapped returns the fields of the wrapper in cell, whose type is t. Either is the zero
// Value if there is none.
func (t *Type) Wrapped(cell reflect.Value) (inner, valid reflect.Value) {
	if w := t.wrapper; w.wraps && w.valid >= 0 {
		return cell.Field(w.inner), cell.Field(w.valid)
	} else if w.wraps {
		return cell.Field(w.inner), valid
	}
	return inner, valid
}
