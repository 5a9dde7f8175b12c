package shape

import (
	"reflect"

	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/methods"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
)

// This file calls a marshaler, once in a read for each value.

// What marshalling costs, beside the call.
const (
	costMarshal = 8  // for each byte
	shortText   = 64 // the bytes that the call pays for
)

// A marshalled is what one value has marshalled to.
type marshalled struct {
	from  reflect.Value // kept so that its place is not used again
	value Value
	fault status.Fault
}

// KeyText returns the text that an encoder writes for v, an opened key of type t.
func (c *Context) KeyText(t *Type, v *Value, mode keys.Mode) (string, bool) {
	m := t.TextMarshaler()
	if !m.Allowed(mode.Access()) || c.Dry {
		return "", false
	}
	text, fault := m.Marshal(&c.Meter, v.rv, mode.Access())
	c.SpendEach(len(text), 1)
	return text, fault == status.OK
}

// marshal returns what v, an opened value of type t, marshals to through m.
func (c *Context) marshal(t *Type, m *methods.Method, isJSON bool, v *Value, mode keys.Mode) (Value, status.Fault) {
	if v.Sealed() {
		return Value{}, status.Mismatch
	} else if c.Dry {
		c.Skipped, c.SkippedText = c.Skipped || t.TextMarshaler() == nil, c.SkippedText || t.TextMarshaler() != nil
		return Value{}, status.Mismatch
	}
	place := c.Identify(t, v)
	made, known := c.marshalled[place]
	if !known {
		text, fault := m.Marshal(&c.Meter, v.rv, mode.Access())
		c.SpendEach(max(len(text)-shortText, 0), costMarshal)
		// A copy has no place, and may be met again. So all those of one type count as one.
		c.EarnText(work.Place{Type: t.id, Addr: place.Addr, Len: -2 - max(place.Len, 0)}, v.rv, len(text))
		if made = (marshalled{v.rv, OfText(text), fault}); isJSON && fault == status.OK {
			made.value, made.fault = c.parseMarshalled(t, text)
		}
		if place != (work.Place{}) {
			if c.marshalled == nil {
				c.marshalled = map[work.Place]marshalled{}
			}
			c.marshalled[place] = made
		}
	}
	if !c.Spend(work.CostCall) {
		return Value{}, status.TooMuch
	}
	return made.value, made.fault
}

// parseMarshalled checks what a MarshalJSON of type t has given. Bytes that give a damaged
// object or array are damaged text, and have not merely failed.
func (c *Context) parseMarshalled(t *Type, text string) (Value, status.Fault) {
	root, fault := c.parse(work.Place{Addr: reflect.ValueOf(text).Pointer(), Len: len(text)}, text, nil, false)
	if fault == status.BadJSON && (!t.Bytes || !opensContainer(text)) {
		fault = status.Refused
	}
	return OfJSON(root), fault
}
