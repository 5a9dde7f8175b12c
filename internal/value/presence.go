package value

import (
	"reflect"

	"github.com/safe/safe/internal/status"
)

// This file says whether a value is there at all, whatever type it might be read as.

// Presence returns Nil if n is null, or is a pointer or a wrapper that leads to no value, and OK
// if it is anything else. The only other codes are those of a limit.
func (r *Resolver) Presence(n Node) status.Code {
	for range MaxUnwraps + 1 {
		held, t, code := r.Indirect(n)
		if code == status.OK {
			n, code = r.Unwrap(held, t, ForStrict, 0)
		}
		if code == status.Nil || code.Class() == status.OverLimit {
			return code
		}
		if code != status.OK {
			break // It wraps nothing, or is malformed text, which is wrong rather than absent.
		}
	}
	return status.OK
}

// Presence is [Resolver.Presence] for a fast path, and so may be Unsure.
func (n Node) Presence() status.Code {
	if n.form != inJSON {
		return presenceOf(n.Reflect())
	}
	_, _, code := withJSONType(n)
	return code
}

// Presence is [Node.Presence] for the value that c is at. It makes no Node, which may allocate.
func (c *Cursor) Presence() status.Code {
	switch c.place {
	case placeJSON:
		return OfJSON(c.json).Presence()
	case placeLabel:
		return status.OK
	}
	return presenceOf(c.v)
}

// presenceOf is Node.Presence for a Go value. It goes through a few pointers and wrappers.
func presenceOf(v reflect.Value) status.Code {
	for range MaxUnwraps {
		switch v.Kind() {
		case reflect.Invalid:
			return status.Nil
		case reflect.Pointer, reflect.Interface:
			v = v.Elem()
		case reflect.Slice:
			return presenceOfSlice(v)
		case reflect.Struct:
			inner, code := presenceOfStruct(v)
			if !inner.IsValid() {
				return code
			}
			v = inner
		default:
			return status.OK
		}
	}
	return status.Unsure
}

// presenceOfSlice is presenceOf for a slice, which is null only if it is the JSON text of that.
func presenceOfSlice(v reflect.Value) status.Code {
	if v.Type().Elem().Kind() != reflect.Uint8 {
		return status.OK
	}
	t := TypeOf(v.Type())
	if t.Holder == RawJSON && StartsAsJSON(v.Bytes()) {
		return status.OK // The rest of the text need not be read.
	}
	if t.Holder == RawJSON || t.Codec.MarshalsJSON() {
		return status.Unsure
	}
	return status.OK
}

// presenceOfStruct returns the field that decides for the struct v. If there is none, it returns
// the zero Value and the answer.
func presenceOfStruct(v reflect.Value) (reflect.Value, status.Code) {
	t := TypeOf(v.Type())
	switch w := &t.wrapper; {
	case t.Holder != NoHolder || t.IsPair:
		return reflect.Value{}, status.Unsure
	case !w.inField:
		return reflect.Value{}, status.OK
	case w.hasValid && !v.Field(w.valid).Bool():
		return reflect.Value{}, status.Nil
	default:
		return v.Field(w.field), status.OK
	}
}
