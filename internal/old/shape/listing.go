package shape

import (
	"reflect"
	"sort"

	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
	"github.com/safe/safe/internal/rawjson"
)

const costList = 8 // to begin a listing

// A Listing gives the children of a value in order: a list by index, a struct by
// field, and a map by sorted key.
type Listing struct {
	Form Form

	c        *Context
	t        *Type // of the parent
	weighed  bool  // the parent has been counted as data
	parent   Value
	mode     keys.Mode
	n        int
	size     int  // the number of values in the parent, if they are data
	cost     int  // the work of listing them
	leaves   bool // no child holds anything
	entering bool // a descent has begun to enter the children
	child    Value

	// A container fills one of these.
	items   []any
	members byName
	entries []entry
	source  source
	picks   []int32 // for the source

	dirty int // the most members that there were
}

type member struct {
	name  string
	value any
}

// One sort serves both of these, where package slices would link one for each.
type (
	byName []member
	byKey  [][2]reflect.Value
)

// fewKeys are sorted faster by insertion.
const fewKeys = 16

func (s *byName) Len() int           { return len(*s) }
func (s *byName) Less(i, j int) bool { return (*s)[i].name < (*s)[j].name }
func (s *byName) Swap(i, j int)      { (*s)[i], (*s)[j] = (*s)[j], (*s)[i] }
func (s byKey) Len() int             { return len(s) }
func (s byKey) Less(i, j int) bool   { return keys.Compare(s[i][0], s[j][0]) < 0 }
func (s byKey) Swap(i, j int)        { s[i], s[j] = s[j], s[i] }

type entry struct{ key, value Value }

// A source makes the children of a listing one at a time.
type source interface {
	// at sets l.child to child i, and reports false if it turns out not to be there.
	at(c *Context, l *Listing, i int) bool
}

// A namer is a source that is no list.
type namer interface {
	key(l *Listing, i int) Value
}

// List returns the children of v, an opened value of type t that is no Leaf.
// Even after a fault there is a listing, and listings are closed in reverse order.
func (c *Context) List(v *Value, t *Type, mode keys.Mode) (*Listing, status.Fault) {
	if c.open == len(c.listings) {
		c.listings = append(c.listings, &Listing{c: c})
	}
	l := c.listings[c.open]
	c.open++
	c.used = max(c.used, c.open)

	l.parent, l.items, l.members, l.entries, l.source = *v, nil, l.members[:0], nil, nil
	l.mode, l.n, l.size, l.cost, l.leaves, l.entering = mode, 0, 0, costList, false, false
	fault := t.container.list(c, l)
	l.t, l.weighed = t, false
	c.Spend(l.cost)
	if l.weigh(); !c.Spend(0) {
		return l, status.TooMuch
	}
	return l, fault
}

func (l *Listing) weigh() {
	if l.c.InDebt() && !l.weighed {
		l.weighNow()
	}
}

func (l *Listing) weighNow() {
	l.c.Weigh(l.t, &l.parent, l.size)
	l.weighed = true
}

// Close ends the use of the latest listing.
func (c *Context) Close() { c.open-- }

// Listings returns the number of listings in use.
func (c *Context) Listings() int { return c.open }

// CloseTo ends the use of all but the first n listings.
func (c *Context) CloseTo(n int) { c.open = n }

// Count returns the number of elements or members of v, an opened value of type t that
// is no Leaf.
func (c *Context) Count(v *Value, t *Type) (int, status.Fault) {
	if rv := v.Typed(); rv.Kind() == reflect.Map {
		return rv.Len(), status.OK
	}
	l, fault := c.List(v, t, keys.Entries|keys.Members)
	defer c.Close()
	return l.Present(), fault
}

// Present is Len, less the fields that are behind a nil embedded pointer.
func (l *Listing) Present() int {
	n := l.n
	for i := 0; l.Form == Struct && i < l.n; i++ {
		if l.c.Spend(work.CostScan); l.At(i) == nil {
			n--
		}
	}
	return n
}

func (l *Listing) forget() {
	clear(l.members[:l.dirty])
	*l = Listing{c: l.c, members: l.members[:0], picks: l.picks}
}

// Len returns the number of children.
func (l *Listing) Len() int { return l.n }

// At returns child i, or nil if it is not there. The caller may change the child,
// which lasts until the next call.
func (l *Listing) At(i int) *Value {
	switch l.weigh(); {
	case l.items != nil:
		l.child.Set(l.items[i])
	case len(l.members) > 0:
		l.child.Set(l.members[i].value)
	case l.entries != nil:
		l.child = l.entries[i].value
	case !l.source.at(l.c, l, i):
		return nil
	}
	return &l.child
}

// Below returns the first child from i on that may hold others, and its index.
// It returns nil if there is none, or if the read has done too much.
func (l *Listing) Below(i int) (int, *Value) {
	if l.entering = true; l.leaves {
		return i, nil
	}
	for ; i < l.n; i++ {
		if l.items != nil {
			from := i
			for i < l.n-1 && holdsNothing(l.items[i]) {
				i++
			}
			l.c.Spend(i - from)
		}
		if l.weigh(); !l.c.Spend(work.CostScan) {
			break
		}
		if child := l.At(i); child != nil && (child.rv.IsValid() || !holdsNothing(child.x)) {
			return i, child
		}
	}
	return i, nil
}

// holdsNothing reports whether x is a decoded scalar or an empty list.
func holdsNothing(x any) bool {
	switch x := x.(type) {
	case nil, string, float64, bool, int:
		return true
	case []any:
		return len(x) == 0
	}
	return false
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

// Step returns the literal step that selects child i.
func (l *Listing) Step(i int) any {
	key := l.Key(i)
	if l.Form == Struct {
		return l.t.spell(keys.Key{Name: key.Text(), Mode: l.mode &^ keys.Trusted})
	}
	if rv := key.Reflect(); rv.IsValid() {
		return rv.Interface()
	}
	return nil
}

// sortMembers finishes a listing of members.
func (l *Listing) sortMembers() {
	l.Form, l.n, l.dirty = Map, len(l.members), max(l.dirty, len(l.members))
	for i := range l.members {
		long := len(l.members[i].name) / work.BytesInUnit
		l.size, l.cost = l.size+long, l.cost+work.CostSort+long
	}
	if len(l.members) > fewKeys {
		sort.Sort(&l.members)
		return
	}
	for i := range l.members {
		for j := i; j > 0 && l.members.Less(j, j-1); j-- {
			l.members.Swap(j, j-1)
		}
	}
}

// setPairs finishes a listing with the given keys and values, which it sorts unless they are ordered.
func (l *Listing) setPairs(pairs [][2]reflect.Value, ordered bool) {
	if !ordered {
		sort.Sort(byKey(pairs))
	}
	l.entries = make([]entry, len(pairs))
	for i, p := range pairs {
		l.entries[i] = entry{OfReflect(p[0]), OfReflect(p[1])}
	}
	l.setEntries()
}

// setEntries finishes a listing of entries.
func (l *Listing) setEntries() {
	l.Form, l.n = Map, len(l.entries)
	for i := range l.entries {
		long := 0
		if key := l.entries[i].key.Typed(); key.Kind() == reflect.String {
			long = key.Len() / work.BytesInUnit
		}
		l.size, l.cost = l.size+long, l.cost+work.CostReflect+long
	}
}

// Len returns the number of elements or keys in v, an opened value, if it is a Go
// slice, array or map, or a JSON object.
func (v *Value) Len() (int, bool) {
	if j, ok := v.JSON(); ok && j.Kind() == rawjson.Object {
		return j.Members(), true
	}
	switch rv := v.Typed(); rv.Kind() {
	case reflect.Slice, reflect.Array, reflect.Map:
		return rv.Len(), true
	}
	return 0, false
}

// QuickCount returns the number of children of v, an opened value of type t, if that
// takes no listing.
func (t *Type) QuickCount(v *Value) (int, bool) {
	switch j, isJSON := v.JSON(); {
	case t.IsLeaf():
		return 0, false
	case isJSON && j.Kind() == rawjson.Array:
		return j.Len(), true
	case isJSON:
		return j.Keys(), true
	}
	return v.Len()
}
