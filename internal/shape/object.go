package shape

import "reflect"

// An object is a map[string]any, under any name.
type object struct{}

// plainly returns v as the unnamed type M, to which it is assignable.
func plainly[M any](v *Value) M {
	if m, ok := v.x.(M); ok {
		return m
	}
	if m, ok := As[M](v.rv); ok {
		return m
	}
	spares := &TypeOf(reflect.TypeFor[M]()).spares
	p := spares.Get().(*M)
	reflect.ValueOf(p).Elem().Set(v.rv)
	var m M
	m, *p = *p, m
	spares.Put(p)
	return m
}

func (object) form(Value, Mode) Form { return Map }

func (object) named(_ *Context, v Value, k Key) (Value, Fault) {
	child, ok := plainly[map[string]any](&v)[k.Name]
	return Of(child), found(ok)
}

func (object) indexed(*Context, Value, Key) (Value, Fault) { return Value{}, Mismatch }

func (object) list(_ *Context, l *Listing) Fault {
	m, sparse := plainly[map[string]any](&l.parent), l.mode&Sparse != 0
	for name, value := range m {
		if !sparse || !holdsNothing(value) {
			l.members = append(l.members, member{name, value})
		}
	}
	l.size, l.cost = 2*len(m), l.cost+costScan*len(m)
	l.sortMembers()
	return OK
}

// A labels is a map[string]string, under any name. Reading it through reflect
// would allocate.
type labels struct{ *goMap }

func (labels) named(_ *Context, v Value, k Key) (Value, Fault) {
	text, ok := plainly[map[string]string](&v)[k.Name]
	return OfText(text), found(ok)
}
