package shape

import (
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/status"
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
