package value

import (
	"reflect"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/status"
)

// This file reads slices and arrays, and a value that is taken for a list of one.

// A slice is a Go slice or array.
type slice struct {
	leaves      bool // no element holds anything
	elementSize int
}

func newSlice(t reflect.Type) *slice {
	return &slice{leaves: holdsNothing(t.Elem()), elementSize: sizeOf(t.Elem())}
}

func (*slice) kind(Node, keys.Mode) Kind {
	return List
}

func (*slice) byName(_ *Resolver, _ Node, k *keys.Key, _ *Location) (Node, status.Code) {
	return Node{}, nameInList(k)
}

// nameInList returns why a list has no child of the name k.
func nameInList(k *keys.Key) status.Code {
	if k.IsEnd() {
		return status.NoIndex
	}
	return status.Mismatch
}

func (*slice) byIndex(_ *Resolver, n Node, k *keys.Key, at *Location) (Node, status.Code) {
	list := n.Reflect()
	i, code := at.element(k, list.Len())
	if code != status.OK {
		return Node{}, code
	}
	return OfReflect(list.Index(i)), status.OK
}

func (s *slice) list(_ *Resolver, c *Children) status.Code {
	c.Kind = List
	c.leaves = s.leaves
	if s.leaves && c.mode.Has(keys.Sparse) {
		return status.OK
	}
	if items, ok := c.parent.x.([]any); ok {
		c.items = items
		c.n = len(items)
	} else {
		c.source = s
		c.n = c.parent.Reflect().Len()
	}
	c.size = c.n * s.elementSize
	return status.OK
}

func (*slice) at(c *Children, i int) (Node, bool) {
	return OfReflect(c.parent.Reflect().Index(i)), true
}

// A single is a value that a lax slice selector takes for a list of one.
type single struct {
	element Node
}

var singleType = Type{id: 10, container: (*single)(nil)}

// Single returns a list of just n, and its type. It can only be listed.
func Single(n Node) (Node, *Type) {
	return Node{x: &single{n}, form: copied}, &singleType
}

func (*single) kind(Node, keys.Mode) Kind {
	return List
}

func (*single) byName(*Resolver, Node, *keys.Key, *Location) (Node, status.Code) {
	return Node{}, status.Mismatch
}

func (*single) byIndex(*Resolver, Node, *keys.Key, *Location) (Node, status.Code) {
	return Node{}, status.Mismatch
}

func (*single) list(_ *Resolver, c *Children) status.Code {
	c.Kind = List
	c.n = 1
	c.entries = []entry{{value: c.parent.x.(*single).element}}
	return status.OK
}

// isOwnFirstElement reports whether the step 0 leads from n to n itself, as a list of one.
// It does not if n would take it for a key, or is a pair that would take it in its Value.
func (r *Resolver) isOwnFirstElement(n Node) bool {
	isBarePair := n.form == barePair
	if isBarePair {
		n.form = variable // The steps of a match have no descent.
	}
	var at Location
	first := keys.Keep(0)
	_, code := r.Child(n, &first, &at)
	if isBarePair && !at.IsParent {
		return false
	}
	return code == status.OK && at.Index == 0
}
