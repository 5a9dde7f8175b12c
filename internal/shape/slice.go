package shape

import "reflect"

// A slice is a Go slice or array.
type slice struct {
	leaves bool // no element holds anything
	weight int  // of an element
}

func newSlice(t reflect.Type) *slice { return &slice{isLeaf(t.Elem()), weightOf(t.Elem())} }

func (*slice) form(Value, Mode) Form { return List }

func (*slice) named(_ *Context, _ Value, k Key) (Value, Fault) {
	if k.isEnd() {
		return Value{}, NoIndex
	}
	return Value{}, Mismatch
}

func (*slice) indexed(c *Context, v Value, k Key) (Value, Fault) {
	rv := v.Typed()
	i, fault := k.position(c, rv.Len())
	if fault != OK {
		return Value{}, fault
	}
	return OfReflect(rv.Index(i)), OK
}

func (s *slice) list(_ *Context, l *Listing) Fault {
	if items, ok := l.parent.x.([]any); ok {
		l.n, l.items = len(items), items
	} else if !s.leaves || l.mode&Sparse == 0 {
		l.n, l.source = l.parent.rv.Len(), s
	}
	l.Form, l.size, l.leaves = List, l.n*s.weight, s.leaves
	return OK
}

func (*slice) at(_ *Context, l *Listing, i int) bool {
	l.child.SetReflect(l.parent.rv.Index(i))
	return true
}
