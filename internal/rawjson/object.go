package rawjson

import (
	"slices"
	"strings"
	"sync/atomic"
	"unicode/utf8"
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
		if key := nodes[i]; mayBe(key, name) && d.is(key, name) {
			return Value{d, nodes[i+1]}, (len(nodes) - i) / 2, true
		}
	}
	return Value{}, len(nodes) / 2, false
}

// Find returns the last member of the object v that has the given key, and the number that have it.
func (v Value) Find(name string) (index int, value Value, count int) {
	d, nodes := v.Doc, v.children()
	for i := 0; i+1 < len(nodes); i += 2 {
		if key := nodes[i]; mayBe(key, name) && d.is(key, name) {
			index, value = i/2, Value{d, nodes[i+1]}
			count++
		}
	}
	return index, value, count
}

// mayBe tells most keys from name by their length, and is small enough to be inlined.
func mayBe(key Node, name string) bool {
	return uint64(key.link-key.start) == uint64(len(name))+2 || key.link&marked != 0
}

// is reports whether key, which mayBe name, is.
func (d *Doc) is(key Node, name string) bool {
	if key.link&marked != 0 {
		return d.decodesTo(key, name)
	}
	return d.spells(key, name)
}

func (d *Doc) spells(key Node, name string) bool {
	if d.bytes != nil {
		return string(d.bytes[key.start+1:key.link&^marked-1]) == name
	}
	return d.text[key.start+1:key.link&^marked-1] == name
}

func (d *Doc) decodesTo(key Node, name string) bool {
	i := key.start + 1
	for at, want := range name {
		r, size := d.runeAt(i)
		if i += size; size == 0 || r != want || r == utf8.RuneError && !strings.HasPrefix(name[at:], "\ufffd") {
			return false
		}
	}
	return d.byteAt(i) == '"'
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
	nodes := v.children()
	for i := 0; i+1 < len(nodes); i += 2 {
		length := int(nodes[i].link&^marked - nodes[i].start)
		if keyBytes += length; nodes[i].link&marked != 0 && len(nodes) <= 2*small {
			keyBytes += length * len(nodes) / 16 // It is decoded beside each of the others.
		}
		if (!holding || Value{v.Doc, nodes[i+1]}.Holds()) && !v.Shadowed(i/2) {
			list = append(list, int32(i/2))
		}
	}
	return list, keyBytes
}

// same reports whether two keys are spelt alike.
func (d *Doc) same(a, b Node) bool {
	if d.bytes != nil {
		return string(d.bytes[a.start:a.link&^marked]) == string(d.bytes[b.start:b.link&^marked])
	}
	return d.text[a.start:a.link&^marked] == d.text[b.start:b.link&^marked]
}

// Keys returns the number of different keys in the object v. It allocates only the
// table of a large object, once.
func (v Value) Keys() (n int) {
	if v.Members() > small {
		return len(v.table())
	}
	for i := range v.Members() {
		if !v.Shadowed(i) {
			n++
		}
	}
	return n
}

// Shadowed reports whether a later member of the object v has the key of member i.
func (v Value) Shadowed(i int) bool { return v.last(i) != i }

// last returns the last member of the object v that has the key of member i.
func (v Value) last(i int) int {
	d, nodes := v.Doc, v.children()
	key := nodes[2*i]
	if len(nodes) > 2*small {
		if table := v.table(); len(table) < v.Members() {
			return int(table[Value{d, key}.Text()])
		}
		return i
	}
	for j := len(nodes) - 2; j > 2*i; j -= 2 {
		if d.equalKeys(key, nodes[j]) {
			return j / 2
		}
	}
	return i
}

// Shadows appends to list the members of the object v that some of the given ones override.
// It sorts those.
func (v Value) Shadows(list, members []int) []int {
	if len(members) == 1 {
		nodes := v.children()
		for i := range members[0] {
			if v.Doc.equalKeys(nodes[2*i], nodes[2*members[0]]) {
				list = append(list, i)
			}
		}
		return list
	}
	slices.Sort(members)
	for i := 0; len(members) > 0 && i < v.Members(); i++ {
		if last := v.last(i); last != i {
			if _, found := slices.BinarySearch(members, last); found {
				list = append(list, i)
			}
		}
	}
	return list
}

// OnlyLooksShadowed reports whether the key of member i of the object v is that of the last one
// only once U+FFFD has taken the place of invalid UTF-8, or of a lone surrogate.
func (v Value) OnlyLooksShadowed(i int) bool {
	d, nodes := v.Doc, v.children()
	a, b := nodes[2*i].start+1, nodes[2*v.last(i)].start+1
	for {
		r, sizeA := d.runeAt(a)
		_, sizeB := d.runeAt(b)
		if sizeA == 0 {
			return false
		}
		if r == utf8.RuneError && unreplaced(d.slice(a, a+sizeA)) != unreplaced(d.slice(b, b+sizeB)) {
			return true
		}
		a += sizeA
		b += sizeB
	}
}

// unreplaced returns what is written in text, one character that is read as U+FFFD.
// It is that rune itself, a surrogate, or a byte.
func unreplaced(text string) rune {
	switch {
	case text[0] == '\\':
		return hex(text[2:])
	case len(text) == 1:
		return rune(text[0])
	}
	return utf8.RuneError
}

func (d *Doc) equalKeys(a, b Node) bool {
	if (a.link|b.link)&marked != 0 {
		return d.sameDecoded(a, b)
	}
	return a.link-a.start == b.link-b.start && d.same(a, b)
}

// sameDecoded reports whether two keys stand for the same text.
func (d *Doc) sameDecoded(a, b Node) bool {
	i, j := a.start+1, b.start+1
	for {
		x, m := d.runeAt(i)
		y, n := d.runeAt(j)
		if x != y || m == 0 || n == 0 {
			return m == 0 && n == 0
		}
		i, j = i+m, j+n
	}
}

// runeAt returns the character at an offset inside a string, and the length of its text, which is 0 at the end.
func (d *Doc) runeAt(i uint32) (rune, uint32) {
	const longest = len(`\ud83d\ude00`)
	var room [longest]byte
	var n int
	if d.bytes != nil {
		n = copy(room[:], d.bytes[i:])
	} else {
		n = copy(room[:], d.text[i:])
	}
	switch text := string(room[:n]); text[0] {
	case '"':
		return 0, 0
	case '\\':
		r, size := escapeAt(text)
		return r, uint32(size)
	default:
		r, size := utf8.DecodeRuneInString(text)
		return r, uint32(size)
	}
}
