package shape

import "reflect"

// A goMap is any other Go map.
type goMap struct {
	leaves bool // no element holds anything
	weight int  // of a key and an element
}

func newGoMap(t reflect.Type) *goMap {
	return &goMap{isLeaf(t.Elem()), 1 + max(weightOf(t.Elem()), 1)}
}

func (*goMap) form(Value, Mode) Form { return Map }

func (*goMap) table(c *Context, v Value, _ Key) (table, Fault) {
	return newTable(c, v.rv, v.rv.Type().Key()), OK
}

func (*goMap) named(c *Context, v Value, k Key) (Value, Fault) {
	t := newTable(c, v.rv, v.rv.Type().Key())
	return t.named(&k)
}

// byName returns the element of v under a key that is a string, or else the zero Value.
func (*goMap) byName(v reflect.Value, name string) reflect.Value {
	key := v.Type().Key()
	if key.Kind() != reflect.String {
		return reflect.Value{}
	}
	t := newTable(nil, v, key)
	child, _ := t.findText(name)
	return child
}

func (*goMap) indexed(c *Context, v Value, k Key) (Value, Fault) {
	t := newTable(c, v.rv, v.rv.Type().Key())
	return t.indexed(&k)
}

func (m *goMap) list(_ *Context, l *Listing) Fault {
	if l.Form, l.leaves = Map, m.leaves; m.leaves && l.mode&Sparse != 0 {
		return OK
	}
	n := l.parent.rv.Len()
	pairs := make([][2]reflect.Value, 0, n)
	for e := l.parent.rv.MapRange(); e.Next(); {
		pairs = append(pairs, [2]reflect.Value{e.Key(), e.Value()})
	}
	l.size = n * m.weight
	l.setSorted(pairs)
	return OK
}
