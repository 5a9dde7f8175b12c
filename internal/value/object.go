package value

import (
	"reflect"
	"slices"
	"strings"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
)

// This file has the two commonest kinds of map, which are read without reflect.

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
