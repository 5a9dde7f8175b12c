package shape

import (
	"reflect"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/status"
)

// A goMap is any other Go map.
type goMap struct {
	keys   *keys.Type
	leaves bool // no element holds anything
	weight int  // of a key and an element
}

func newGoMap(t reflect.Type) *goMap {
	return &goMap{keys.TypeOf(t.Key()), isLeaf(t.Elem()), 1 + copyWeight(t.Elem())}
}

func (*goMap) form(Value, keys.Mode) Form { return Map }

func (m *goMap) table(c *Context, v Value, _ keys.Key) (keys.Table, status.Fault) {
	return keys.Table{Type: m.keys, Meter: c.meter(), Map: v.rv}, status.OK
}

func (m *goMap) named(c *Context, v Value, k keys.Key) (Value, status.Fault) {
	t, _ := m.table(c, v, k)
	return childOf(t.Named(&k))
}

func (m *goMap) indexed(c *Context, v Value, k keys.Key) (Value, status.Fault) {
	t, _ := m.table(c, v, k)
	return childOf(t.Indexed(&k))
}

func childOf(rv reflect.Value, fault status.Fault) (Value, status.Fault) { return OfReflect(rv), fault }

func (m *goMap) list(_ *Context, l *Listing) status.Fault {
	if l.Form, l.leaves = Map, m.leaves; m.leaves && l.mode&keys.Sparse != 0 {
		return status.OK
	}
	n := l.parent.rv.Len()
	pairs := make([][2]reflect.Value, 0, n)
	for e := l.parent.rv.MapRange(); e.Next(); {
		pairs = append(pairs, [2]reflect.Value{e.Key(), e.Value()})
	}
	l.size = n * m.weight
	l.setPairs(pairs, false)
	return status.OK
}
