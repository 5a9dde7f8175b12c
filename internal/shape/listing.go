package shape

import (
	"reflect"
	"slices"
	"strings"
)

// A Listing gives the children of a value in order: a list by index, a struct by
// field, and a map by sorted key.
type Listing struct {
	Form Form

	parent Value
	n      int
	child  Value

	// A container fills one of these.
	items   []any
	members []member
	entries []entry
	source  source

	dirty int // the most members that there were
}

type member struct {
	name  string
	value any
}

type entry struct{ key, value Value }

// A source makes the children of a listing one at a time.
type source interface {
	// at returns child i, and false if it turns out not to be there.
	at(l *Listing, i int) (Value, bool)
}

// A namer is a source that is no list.
type namer interface {
	key(l *Listing, i int) Value
}

// List returns the children of v, an opened value of type t that is no Leaf.
// Even after a fault there is a listing, and listings are closed in reverse order.
func (c *Context) List(v *Value, t *Type) (*Listing, Fault) {
	if c.open == len(c.listings) {
		c.listings = append(c.listings, new(Listing))
	}
	l := c.listings[c.open]
	c.open++
	c.used = max(c.used, c.open)

	l.parent, l.n, l.items, l.members, l.entries, l.source = *v, 0, nil, l.members[:0], nil, nil
	return l, t.container.list(c, l)
}

// Close ends the use of the latest listing.
func (c *Context) Close() { c.open-- }

func (l *Listing) forget() {
	clear(l.members[:l.dirty])
	*l = Listing{members: l.members[:0]}
}

// Len returns the number of children.
func (l *Listing) Len() int { return l.n }

// At returns child i, or nil if it is not there. The caller may change the child,
// which lasts until the next call.
func (l *Listing) At(i int) *Value {
	switch {
	case l.items != nil:
		l.child = Value{x: l.items[i]}
	case len(l.members) > 0:
		l.child = Value{x: l.members[i].value}
	case l.entries != nil:
		l.child = l.entries[i].value
	default:
		var ok bool
		if l.child, ok = l.source.at(l, i); !ok {
			return nil
		}
	}
	return &l.child
}

// Key returns the key, the field name or the index of child i.
func (l *Listing) Key(i int) Value {
	switch {
	case l.Form == List:
		return Of(i)
	case len(l.members) > 0:
		return OfText(l.members[i].name)
	case l.entries != nil:
		return l.entries[i].key
	}
	return l.source.(namer).key(l, i)
}

// sortMembers finishes a listing of members.
func (l *Listing) sortMembers() {
	l.Form, l.n, l.dirty = Map, len(l.members), max(l.dirty, len(l.members))
	slices.SortFunc(l.members, func(a, b member) int { return strings.Compare(a.name, b.name) })
}

// setSorted finishes a listing with the given keys and values.
func (l *Listing) setSorted(pairs [][2]reflect.Value) {
	slices.SortFunc(pairs, func(a, b [2]reflect.Value) int { return compareKeys(a[0], b[0]) })
	l.Form, l.n, l.entries = Map, len(pairs), make([]entry, len(pairs))
	for i, p := range pairs {
		l.entries[i] = entry{OfReflect(p[0]), OfReflect(p[1])}
	}
}
