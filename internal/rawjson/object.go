package rawjson

import (
	"slices"
	"sync/atomic"
)

// An object with more than small members is searched through a table, once it has
// been gone through often enough to pay for one. Its last child is followed by a node
// that holds its index in Doc.large.
const (
	small = 64
	often = 8
)

type largeObject struct {
	scans atomic.Int32
	table atomic.Pointer[map[string]int32]
}

// Members returns the number of members of the object v, with all those of equal keys.
func (v Value) Members() int { return len(v.children()) / 2 }

// Member returns the key and the value of member i of the object v.
func (v Value) Member(i int) (key, value Value) {
	nodes := v.children()
	return Value{v.Doc, nodes[2*i]}, Value{v.Doc, nodes[2*i+1]}
}

// Lookup returns the last member of the object v that has the given key, and the
// number of keys that it looked at.
func (v Value) Lookup(name string) (value Value, looked int, ok bool) {
	d, nodes := v.Doc, v.children()
	if len(nodes) > 2*small {
		if large := v.large(); large.table.Load() != nil || large.scans.Add(1) > often {
			i, ok := v.table()[name]
			return Value{d, nodes[2*i+1]}, 1, ok
		}
	}
	for i := len(nodes) - 2; i >= 0; i -= 2 {
		key := nodes[i]
		if uint64(key.link-key.start) == uint64(len(name))+2 && d.spells(key, name) || key.link&marked != 0 && d.decodesTo(key, name) {
			return Value{d, nodes[i+1]}, (len(nodes) - i) / 2, true
		}
	}
	return Value{}, len(nodes) / 2, false
}

func (d *Doc) spells(key Node, name string) bool {
	if d.bytes != nil {
		return string(d.bytes[key.start+1:key.link&^marked-1]) == name
	}
	return d.text[key.start+1:key.link&^marked-1] == name
}

func (d *Doc) decodesTo(key Node, name string) bool {
	v := Value{d, key}
	return v.Size()-2 <= len(`\u0000`)*len(name) && v.Text() == name
}

func (v Value) large() *largeObject {
	return &v.Doc.large[v.Doc.nodes[int(v.Node.link)+1+len(v.children())].link]
}

// table returns the last member of the object v for each key.
func (v Value) table() map[string]int32 {
	if v.Members() > small {
		if table := v.large().table.Load(); table != nil {
			return *table
		}
	}
	table := make(map[string]int32, v.Members())
	for i := range v.Members() {
		key, _ := v.Member(i)
		table[key.Text()] = int32(i)
	}
	if v.Members() > small {
		v.large().table.Store(&table)
	}
	return table
}

// Distinct appends to list, in order, the members of the object v that no later one
// overrides. If holding is set, it leaves out those that hold nothing. It also returns
// the length of all the keys, as a measure of its work.
func (v Value) Distinct(list []int32, holding bool) (_ []int32, keyBytes int) {
	d, nodes, from := v.Doc, v.children(), len(list)
	plain := len(nodes) <= 2*small
	for i := 0; i < len(nodes); i += 2 {
		plain = plain && nodes[i].link&marked == 0
		keyBytes += int(nodes[i].link&^marked - nodes[i].start)
		if !holding || (Value{d, nodes[i+1]}).Holds() {
			list = append(list, int32(i/2))
		}
	}
	overridden := func(i int32) bool {
		key := nodes[2*i]
		for j := 2*i + 2; int(j) < len(nodes); j += 2 {
			if later := nodes[j]; later.link-later.start == key.link-key.start && d.same(key, later) {
				return true
			}
		}
		return false
	}
	if !plain && len(list) > from {
		table := v.table()
		if len(table) == v.Members() {
			return list, keyBytes
		}
		overridden = func(i int32) bool { return table[Value{d, nodes[2*i]}.Text()] != i }
	}
	return list[:from+len(slices.DeleteFunc(list[from:], overridden))], keyBytes
}

// same reports whether two keys that are not marked are equal.
func (d *Doc) same(a, b Node) bool {
	if d.bytes != nil {
		return string(d.bytes[a.start:a.link]) == string(d.bytes[b.start:b.link])
	}
	return d.text[a.start:a.link] == d.text[b.start:b.link]
}
