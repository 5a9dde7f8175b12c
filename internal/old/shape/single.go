package shape

import (
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/status"
)

// A single is a value that a lax slice selector takes for a list of one.
type single struct{ element Value }

var singleType = Type{id: 10, container: (*single)(nil)}

// Single returns a list of just v, and its type. It can only be listed.
func Single(v Value) (Value, *Type) { return Of(&single{v}), &singleType }

func (*single) form(Value, keys.Mode) Form { return List }
func (*single) named(*Context, Value, keys.Key) (Value, status.Fault) {
	return Value{}, status.Mismatch
}
func (*single) indexed(*Context, Value, keys.Key) (Value, status.Fault) {
	return Value{}, status.Mismatch
}

func (*single) list(_ *Context, l *Listing) status.Fault {
	l.Form, l.n, l.entries = List, 1, []entry{{value: l.parent.x.(*single).element}}
	return status.OK
}

// HasSteps reports whether a step leads to each child of l. None leads to the element of a
// single in which the index 0 would be taken for a key.
func (l *Listing) HasSteps() bool {
	one, ok := l.parent.x.(*single)
	if !ok {
		return true
	}
	v := one.element
	l.c.Position = -1
	_, fault := v.Step(l.c, &keys.Key{IsIndex: true, Mode: keys.Trusted})
	return fault == status.OK && l.c.Position == 0
}
