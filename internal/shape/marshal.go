package shape

import (
	"reflect"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/work"
)

const costMarshal = 8 // for each byte

// Marshal returns what v, an opened value of type t, marshals to. The fault is Mismatch
// if it has no method for that, or if the method fails. It is called once in a read.
func (c *Context) Marshal(t *Type, v *Value, mode keys.Mode) (out Value, fault status.Fault) {
	m, isJSON := t.Marshaler()
	if !m.Allowed(mode.Access()) || v.Sealed() {
		return out, status.Mismatch
	}
	if c.Dry {
		c.Skipped = c.Skipped || isJSON
		c.SkippedText = c.SkippedText || !isJSON
		return out, status.Mismatch
	}
	place := c.Identify(t, v)
	made, known := c.marshalled[place]
	if !known {
		made.from = v.rv
		if made.value, made.fault = c.marshal(t, v.rv, place, mode); place != (work.Place{}) {
			if c.marshalled == nil {
				c.marshalled = map[work.Place]marshalled{}
			}
			c.marshalled[place] = made
		}
	}
	if !c.Spend(work.CostCall) {
		return out, status.TooMuch
	}
	return made.value, made.fault
}

// A marshalled is what Marshal has returned for one value.
type marshalled struct {
	from  reflect.Value // kept so that its place is not used again
	value Value
	fault status.Fault
}

func (c *Context) marshal(t *Type, v reflect.Value, place work.Place, mode keys.Mode) (out Value, fault status.Fault) {
	m, isJSON := t.Marshaler()
	text, fault := m.Marshal(&c.Meter, v, mode.Access())
	if c.SpendEach(len(text), costMarshal); fault != status.OK {
		return out, fault
	}

	// A copy has no place, and may be met again. So all those of one type count as one.
	c.Earn(work.Place{Type: t.id, Addr: place.Addr, Len: -2 - max(place.Len, 0)}, v, len(text)/2)
	if !isJSON {
		return OfText(text), status.OK
	}
	c.unpaid = true
	root, fault := c.parse(work.Place{Addr: reflect.ValueOf(text).Pointer(), Len: len(text)}, text, nil)
	if c.unpaid = false; fault == status.BadJSON {
		fault = status.Mismatch
	}
	return OfJSON(root), fault
}
