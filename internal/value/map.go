package value

import (
	"reflect"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/status"
)

// A goMap is a Go map of any other type. Package keys does the work.
type goMap struct {
	keys      *keys.Type
	leaves    bool // no value holds anything
	valueSize int
}

func newGoMap(t reflect.Type) *goMap {
	return &goMap{keys: keys.TypeOf(t.Key()), leaves: holdsNothing(t.Elem()), valueSize: sizeOfCopy(t.Elem())}
}

func (*goMap) kind(Node, keys.Mode) Kind {
	return Map
}

func (m *goMap) table(r *Resolver, n Node, _ *keys.Key) (keys.Table, status.Code) {
	return m.asTable(r, n), status.OK
}

func (m *goMap) asTable(r *Resolver, n Node) keys.Table {
	return keys.Table{Keys: m.keys, Map: n.Reflect(), Meter: &r.Meter, Tried: r.Tried}
}

func (m *goMap) byName(r *Resolver, n Node, k *keys.Key, _ *Location) (Node, status.Code) {
	if r.Meter.InDebt() && !m.keys.IsPlain() {
		r.Earn(n, 2*limit.Call) // To unmarshal the name is work even if it is no key.
	}
	table := m.asTable(r, n)
	child, code := table.ByName(k)
	return OfReflect(child), code
}

func (m *goMap) byIndex(r *Resolver, n Node, k *keys.Key, _ *Location) (Node, status.Code) {
	table := m.asTable(r, n)
	child, code := table.ByIndex(k)
	return OfReflect(child), code
}

func (m *goMap) list(_ *Resolver, c *Children) status.Code {
	c.Kind = Map
	c.leaves = m.leaves
	if m.leaves && c.mode.Has(keys.Sparse) {
		return status.OK
	}
	v := c.parent.Reflect()
	entries := make([]methods.Entry, 0, v.Len())
	for iter := v.MapRange(); iter.Next(); {
		entries = append(entries, methods.Entry{Key: iter.Key(), Value: iter.Value()})
	}
	sortEntries(entries)
	c.setEntries(entries, limit.Call, m.valueSize)
	return status.OK
}
