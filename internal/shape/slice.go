package shape

// A slice is a Go slice or array.
type slice struct{}

func (slice) form(Value) Form { return List }

func (slice) named(_ *Context, _ Value, k Key) (Value, Fault) {
	if k.isEnd() {
		return Value{}, NoIndex
	}
	return Value{}, Mismatch
}

func (slice) indexed(_ *Context, v Value, k Key) (Value, Fault) {
	rv := v.Typed()
	i, fault := k.position(rv.Len())
	if fault != OK {
		return Value{}, fault
	}
	return OfReflect(rv.Index(i)), OK
}

func (s slice) list(_ *Context, l *Listing) Fault {
	if items, ok := l.parent.x.([]any); ok {
		l.Form, l.n, l.items = List, len(items), items
	} else {
		l.Form, l.n, l.source = List, l.parent.rv.Len(), s
	}
	return OK
}

func (slice) at(l *Listing, i int) (Value, bool) { return OfReflect(l.parent.rv.Index(i)), true }
