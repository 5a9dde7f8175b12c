package shape

import (
	"reflect"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/work"
)

// A slice is a Go slice or array.
type slice struct {
	leaves bool // no element holds anything
	weight int  // of an element
}

func newSlice(t reflect.Type) *slice { return &slice{isLeaf(t.Elem()), work.WeightOf(t.Elem())} }

func (*slice) form(Value, keys.Mode) Form { return List }

func (*slice) named(_ *Context, _ Value, k keys.Key) (Value, status.Fault) {
	if k.IsEnd() {
		return Value{}, status.NoIndex
	}
	return Value{}, status.Mismatch
}

func (*slice) indexed(c *Context, v Value, k keys.Key) (Value, status.Fault) {
	rv := v.Typed()
	i, fault := c.position(&k, rv.Len())
	if fault != status.OK {
		return Value{}, fault
	}
	return OfReflect(rv.Index(i)), status.OK
}

func (s *slice) list(_ *Context, l *Listing) status.Fault {
	if items, ok := l.parent.x.([]any); ok {
		l.n, l.items = len(items), items
	} else if !s.leaves || l.mode&keys.Sparse == 0 {
		l.n, l.source = l.parent.rv.Len(), s
	}
	l.Form, l.size, l.leaves = List, l.n*s.weight, s.leaves
	return status.OK
}

func (*slice) at(_ *Context, l *Listing, i int) bool {
	l.child.SetReflect(l.parent.rv.Index(i))
	return true
}
