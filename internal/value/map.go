package value

import (
	"reflect"
	"slices"
	"sort"
	"strings"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/status"
)

// This file reads Go maps. The two commonest kinds come first, and need no reflect.

// An object is a map[string]any, under any name.
type object struct{}

// unnamed returns the map x as the unnamed type M, to which it is assignable.
func unnamed[M any](x any) M {
	if m, ok := x.(M); ok {
		return m
	}
	// This allocates a word, and is still twice as fast as Value.Convert.
	m := new(M)
	reflect.ValueOf(m).Elem().Set(reflect.ValueOf(x))
	return *m
}

// mapOf is unnamed for a Node.
func mapOf[M any](n Node) M {
	if n.isVariable() {
		return unnamed[M](n.Reflect().Interface())
	}
	return unnamed[M](n.x)
}

// Object returns n, and true, if its type t is map[string]any under any name.
func (t *Type) Object(n Node) (map[string]any, bool) {
	if _, ok := t.container.(object); !ok {
		return nil, false
	}
	return mapOf[map[string]any](n), true
}

func (object) kind(Node, keys.Mode) Kind {
	return Map
}

func (object) byName(_ *Resolver, n Node, k *keys.Key, _ *Location) (Node, status.Code) {
	child, ok := mapOf[map[string]any](n)[k.Name]
	return Of(child), status.Found(ok)
}

func (object) byIndex(*Resolver, Node, *keys.Key, *Location) (Node, status.Code) {
	return Node{}, status.Mismatch
}

func (object) list(r *Resolver, c *Children) status.Code {
	m := mapOf[map[string]any](c.parent)
	if !r.Meter.Affords(len(m)) {
		return status.TooMuch
	}
	isSparse := c.mode.Has(keys.Sparse)
	cost := len(m)
	for name, child := range m {
		if isSparse && Of(child).isPlainLeaf() {
			continue
		}
		c.members = append(c.members, member{name, child})
		cost += limit.TextCost(len(name))
	}
	if len(c.members) > 1 {
		slices.SortFunc(c.members, func(a, b member) int {
			return strings.Compare(a.name, b.name)
		})
	}
	r.Meter.Spend(cost)

	c.Kind = Map
	c.n = len(c.members)
	c.maxMembers = max(c.maxMembers, c.n)
	c.size = 2 * cost // a key and a value
	return status.OK
}

// A labels is a map[string]string, under any name.
type labels struct {
	*goMap
}

func (labels) byName(_ *Resolver, n Node, k *keys.Key, _ *Location) (Node, status.Code) {
	text, ok := mapOf[map[string]string](n)[k.Name]
	if !ok {
		return Node{}, status.NoKey
	}
	return Of(text), status.OK
}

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

func (m *goMap) list(r *Resolver, c *Children) status.Code {
	c.Kind = Map
	c.leaves = m.leaves
	if m.leaves && c.mode.Has(keys.Sparse) {
		return status.OK
	}
	v := c.parent.Reflect()
	if !r.Meter.Affords(v.Len()) {
		return status.TooMuch
	}
	entries := make([]methods.Entry, 0, v.Len())
	for iter := v.MapRange(); iter.Next(); {
		entries = append(entries, methods.Entry{Key: iter.Key(), Value: iter.Value()})
	}
	sortEntries(entries)
	c.setEntries(entries, limit.Call, m.valueSize)
	return status.OK
}

// sortEntries puts the entries of a map in the order of their keys.
// Package slices would link a sort of its own for them, of 15 KB.
func sortEntries(entries []methods.Entry) {
	sort.Sort(byKey(entries))
}

type byKey []methods.Entry

func (s byKey) Len() int           { return len(s) }
func (s byKey) Less(i, j int) bool { return keys.Compare(s[i].Key, s[j].Key) < 0 }
func (s byKey) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

// setEntries makes c a map of the given entries. Each has taken so much work to get,
// and has a value of that size.
func (c *Children) setEntries(entries []methods.Entry, cost, valueSize int) {
	c.Kind = Map
	c.n = len(entries)
	c.entries = make([]entry, len(entries))
	total := 0
	for i, e := range entries {
		key := OfReflect(e.Key)
		c.entries[i] = entry{key, OfReflect(e.Value)}
		total += cost
		if text := key.Reflect(); text.Kind() == reflect.String {
			total += limit.TextCost(text.Len())
		}
	}
	c.resolver.Meter.Spend(total)

	// The half is for the look-up of each key when two maps are compared.
	c.size = total + total/2 + len(entries)*valueSize
}
