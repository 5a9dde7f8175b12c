package value

import (
	"reflect"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/reuse"
	"github.com/safe/safe/internal/status"
)

// This file lists and counts the children of a container.

// Children gives the children of a container in order: a list by index, a struct by field,
// and a map by sorted key.
type Children struct {
	Kind Kind

	resolver *Resolver
	parent   Node
	typ      *Type
	mode     keys.Mode

	// A container's list method sets these.
	n      int
	size   int  // of the parent, as data
	leaves bool // no child holds anything

	// It also fills one of these four.
	items   []any    // the elements of a []any
	members []member // those of a map[string]any
	entries []entry  // any others that are made at once
	source  source   // what makes each child when it is asked for

	lenders    []lender // for the entries of a struct
	picks      []int32  // for the source of a JSON object
	maxMembers int      // the most that members has held

	given  int  // the number of children that have been paid for
	earned bool // the parent has earned its credit
}

// A member is an entry of a map[string]any.
type member struct {
	name  string
	value any
}

// An entry is a child and its key.
type entry struct {
	key, value Node
}

// A lender is an inline map of a struct, whose entries are listed from the index first on.
type lender struct {
	first int
	field []int
}

// A source makes the children of a container one at a time.
type source interface {
	// at returns child i, and false if it turns out not to be there.
	at(c *Children, i int) (Node, bool)
}

// A keyedSource is a source that is no list.
type keyedSource interface {
	key(c *Children, i int) Node
}

// Children returns those of n, a container of type t.
//
// The result is valid until it is closed. The caller closes it even after a failure, unless
// the whole call is ending.
func (r *Resolver) Children(n Node, t *Type, mode keys.Mode) (*Children, status.Code) {
	if r.open == len(r.listings) {
		r.listings = append(r.listings, &Children{resolver: r})
	}
	c := r.listings[r.open]
	r.open++
	r.used = max(r.used, r.open)

	c.start(n, t, mode)
	code := t.container.list(r, c)
	c.Spend(0) // The listing itself may have run into debt.
	if r.Meter.Check() != status.OK {
		return c, status.TooMuch
	}
	return c, code
}

// start readies c for another container. It keeps the buffers.
func (c *Children) start(parent Node, t *Type, mode keys.Mode) {
	c.parent = parent
	c.typ = t
	c.mode = mode
	c.n, c.size, c.given = 0, 0, 0
	c.leaves, c.earned = false, false
	c.items, c.entries, c.source, c.lenders = nil, nil, nil, nil
	c.members = c.members[:0]
}

// forget drops all that c knows of the data.
func (c *Children) forget() {
	members, picks := reuse.Slice(c.members[:c.maxMembers]), reuse.Buffer(c.picks)
	*c = Children{resolver: c.resolver, members: members, picks: picks}
}

// Close ends the use of c, which must be the latest Children that are still in use.
func (c *Children) Close() {
	c.resolver.open--
}

// Listings returns the number of Children that are in use.
func (r *Resolver) Listings() int {
	return r.open
}

// CloseListings closes all but the first n Children that are in use.
func (r *Resolver) CloseListings(n int) {
	r.open = n
}

// Spend counts work on the parent. A long list can run into debt at any child, so each
// is a chance to earn.
func (c *Children) Spend(units int) {
	meter := &c.resolver.Meter
	meter.Spend(units)
	if !c.earned && meter.InDebt() {
		c.earn()
	}
}

// earn gets the credit for the parent, or else notes that it has been met before.
func (c *Children) earn() {
	c.earned = true
	isNew := c.resolver.Earn(c.parent, c.size)
	if !isNew && c.size > 1 {
		c.resolver.Repeats = true
	}
}

// Len returns the number of children, with those that turn out not to be there.
func (c *Children) Len() int {
	return c.n
}

// Count returns the number of children that are there.
func (c *Children) Count() int {
	if c.Kind != Struct {
		return c.n
	}
	count := 0
	for i := range c.n {
		_, ok := c.child(i)
		if ok {
			count++
		}
	}
	return count
}

// Items returns all the children if the parent is a []any, and otherwise nil. The caller must
// Spend for each that it uses.
func (c *Children) Items() []any {
	return c.items
}

// At returns child i. It reports false for a field that is behind a nil embedded pointer.
func (c *Children) At(i int) (Node, bool) {
	c.given++
	c.Spend(1)
	return c.child(i)
}

// child is At, without counting it.
func (c *Children) child(i int) (Node, bool) {
	switch {
	case c.items != nil:
		return Of(c.items[i]), true
	case len(c.members) > 0:
		return Of(c.members[i].value), true
	case c.entries != nil:
		return c.entries[i].value, true
	}
	return c.source.at(c, i)
}

// NextInner returns the first child from i on that a descent must enter, and its index.
// The index is Len if there is none, or if the call has done too much.
func (c *Children) NextInner(i int) (int, Node) {
	if c.leaves {
		return c.n, Node{}
	}
	for ; i < c.n && c.resolver.Meter.Check() == status.OK; i++ {
		if i >= c.given {
			c.Spend(1)
		}
		child, ok := c.inner(i)
		if ok && !child.isPlainLeaf() {
			return i, child
		}
	}
	return c.n, Node{}
}

// inner is child for a descent, which needs to see each pointer that it goes through.
func (c *Children) inner(i int) (Node, bool) {
	if fields, ok := c.source.(*record); ok {
		return fields.inner(c, i)
	}
	return c.child(i)
}

// isPlainLeaf reports whether n is decoded or in JSON text, and is a scalar or empty.
func (n Node) isPlainLeaf() bool {
	switch x := n.x.(type) {
	case nil, string, float64, bool, int:
		return n.form == boxed
	case []any:
		return n.form == boxed && len(x) == 0
	case *rawjson.Doc:
		return !rawjson.Value{Doc: x, Node: n.json.Node()}.Holds()
	}
	return false
}

// Locate sets at to the location of child i, which is valid until c is closed.
func (c *Children) Locate(i int, at *Location) {
	at.start(c.parent, nil)
	at.Children = c
	at.Index = i
}

// Key returns the index, the key or the field name of child i. It is valid until c is closed.
func (c *Children) Key(i int) Node {
	switch {
	case c.Kind == List:
		return Of(i)
	case len(c.members) > 0:
		return ofString(&c.members[i].name)
	case c.entries != nil:
		return c.entries[i].key
	}
	return c.source.(keyedSource).key(c, i)
}

// KeyValue is Key as an ordinary value, which stays valid.
func (c *Children) KeyValue(i int) any {
	key := c.Key(i).Reflect()
	if !key.IsValid() {
		return nil
	}
	return key.Interface()
}

// stepTo is Resolver.StepTo for child i.
func (c *Children) stepTo(i int) (step any, ok bool) {
	if c.Kind == Struct {
		return c.typ.record.spell(&keys.Key{Name: c.Key(i).Text(), Mode: c.mode &^ keys.Trusted}), true
	}
	if one, ok := c.parent.x.(*single); ok {
		return 0, c.resolver.isOwnFirstElement(one.element)
	}
	return c.KeyValue(i), true
}

// Count returns the number of elements or members of n, a container of type t, as a filter sees it.
func (r *Resolver) Count(n Node, t *Type) (int, status.Code) {
	if v := n.Reflect(); v.Kind() == reflect.Map {
		return v.Len(), status.OK
	}
	children, code := r.Children(n, t, keys.Entries|keys.Members)
	defer children.Close()
	if children.Kind == Struct {
		children.Spend(children.n)
	}
	return children.Count(), code
}

// Len returns the number of children of n, and true, if that is known without listing them:
// for a Go slice, array or map, and for JSON text. The node must be a container.
func (n Node) Len() (int, bool) {
	if j, ok := n.JSON(); ok {
		if j.Kind() == rawjson.Array {
			return j.Len(), true
		}
		return j.Keys(), true
	}
	v := n.Reflect()
	switch v.Kind() {
	case reflect.Slice, reflect.Array, reflect.Map:
		return v.Len(), true
	}
	return 0, false
}

// maxHintKeys is the most keys that are looked through for a hint.
const maxHintKeys = 256

// IsLarge reports whether n is a container with too many keys to look through for a hint.
func (n Node) IsLarge() bool {
	if j, ok := n.JSON(); ok {
		return j.Kind() == rawjson.Object && j.Members() > maxHintKeys
	}
	length, _ := n.Len()
	return length > maxHintKeys
}
