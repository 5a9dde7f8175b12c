package shape

import "reflect"

// A goMap is any other Go map.
type goMap struct{}

func (goMap) form(Value) Form { return Map }

func (goMap) table(_ *Context, v Value, _ Key) (table, Fault) {
	return newTable(v.rv, v.rv.Type().Key()), OK
}

func (m goMap) named(c *Context, v Value, k Key) (Value, Fault) {
	t, _ := m.table(c, v, k)
	return t.named(&k)
}

func (m goMap) indexed(c *Context, v Value, k Key) (Value, Fault) {
	t, _ := m.table(c, v, k)
	return t.indexed(&k)
}

func (goMap) list(_ *Context, l *Listing) Fault {
	pairs := make([][2]reflect.Value, 0, l.parent.rv.Len())
	for e := l.parent.rv.MapRange(); e.Next(); {
		pairs = append(pairs, [2]reflect.Value{e.Key(), e.Value()})
	}
	l.setSorted(pairs)
	return OK
}
