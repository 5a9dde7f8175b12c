package shape

import (
	"reflect"

	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/status"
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
	return m.tableOf(c, v.rv), status.OK
}

func (m *goMap) tableOf(c *Context, v reflect.Value) keys.Table {
	t := keys.Table{Type: m.keys, Map: v}
	if c != nil {
		t.Meter, t.Tried = &c.Meter, c.tried
	}
	return t
}

func (m *goMap) named(c *Context, v Value, k keys.Key) (Value, status.Fault) {
	t := m.tableOf(c, v.rv)
	return childOf(t.Named(&k))
}

func (m *goMap) indexed(c *Context, v Value, k keys.Key) (Value, status.Fault) {
	t := m.tableOf(c, v.rv)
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

func (*goMap) slot(_ *Plan, cell reflect.Value, _ keys.Key, read probe) (Slot, status.Fault) {
	switch {
	case read.fault != status.OK && read.fault != status.NoKey:
		return Slot{}, read.fault
	case read.Key.IsValid():
		return entrySlot(cell, read.Key), status.OK
	case read.Opaque:
		return Slot{Absent: true}, status.Opaque
	}
	return Slot{Absent: true}, status.Overflow
}

// entrySlot returns the slot of any Go map under key.
func entrySlot(m, key reflect.Value) Slot {
	value := m.MapIndex(key)
	return Slot{Cell: Cell(m.Type().Elem(), value), ID: key.Interface(), Absent: !value.IsValid(), key: key}
}

func (*goMap) store(p *Plan, cell reflect.Value, slots []Slot) (changed bool, _ status.Fault) {
	m := Cell(cell.Type(), cell) // Another write may set the cell first.
	for i := range slots {
		key, value := slots[i].key, slots[i].Cell
		switch slots[i].Fate {
		case Kept:
			continue
		case Removed:
			value = reflect.Value{}
		}
		if m.IsNil() {
			m, changed = reflect.MakeMap(cell.Type()), true
			p.Set(cell, m)
		}
		p.do(func() { m.SetMapIndex(key, value) })
	}
	return changed, status.OK
}
