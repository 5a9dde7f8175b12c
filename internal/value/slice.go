package value

import (
	"reflect"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/status"
)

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
