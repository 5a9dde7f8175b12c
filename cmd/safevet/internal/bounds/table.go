package bounds

// A table maps small positive integers to entries. It is never changed: to set an entry makes
// a new table that shares all else with the old one. So a branch costs nothing to begin, and
// to join two costs only what they have changed. The nil table is empty.
type table[E comparable] struct {
	entry    E // the zero E stands for none
	children [4]*table[E]
}

// get returns the entry for id. Each two bits of that choose a child.
func (t *table[E]) get(id int) E {
	for ; t != nil && id != 0; id >>= 2 {
		t = t.children[id&3]
	}
	return t.node().entry
}

// node returns a copy of the top of t.
func (t *table[E]) node() table[E] {
	if t == nil {
		return table[E]{}
	}
	return *t
}

// with returns t with that entry for id.
func (t *table[E]) with(id int, entry E) *table[E] {
	top := t.node()
	if id == 0 {
		top.entry = entry
	} else {
		top.children[id&3] = top.children[id&3].with(id>>2, entry)
	}
	return &top
}

// merge returns a table with the entries that t and u agree on, and with what combine makes of
// each pair that differs.
func (t *table[E]) merge(u *table[E], combine func(a, b E) E) *table[E] {
	if t == u {
		return t
	}
	top, other := t.node(), u.node()
	if top.entry != other.entry {
		top.entry = combine(top.entry, other.entry)
	}
	for i, child := range top.children {
		top.children[i] = child.merge(other.children[i], combine)
	}

	// The more is shared, the less the next merge has to look at.
	switch top {
	case t.node():
		return t
	case other:
		return u
	case table[E]{}:
		return nil
	}
	return &top
}
