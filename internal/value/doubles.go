package value

import (
	"reflect"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/rawjson"
)

// This file finds the keys that a list of pairs or a JSON object has more than once.
// A read sees only the last of those, and an edit removes the others.

// IsDoubled reports whether n, of type t, has more than one child with the name of k, which
// has led to child.
func (r *Resolver) IsDoubled(n Node, t *Type, k *keys.Key, child Node) bool {
	if p, ok := t.container.(*pairs); ok {
		i := p.find(n.Reflect(), k)
		return i != NoIndex && len(t.OverriddenPairs(n, []int{i})) > 0
	}
	object, ok := n.JSON()
	if !ok || object.Kind() != rawjson.Object {
		return false
	}
	r.Meter.Spend(object.Members() / limit.TextUnit)
	member, _ := child.JSON()
	i, ok := object.IndexOf(member)
	return ok && len(object.Shadows(nil, []int{i})) > 0
}

// OverriddenPairs returns the indexes of the pairs in list, of type t, that some of the
// given pairs override: those that come earlier and have the same key.
func (t *Type) OverriddenPairs(list Node, indexes []int) []int {
	p, v := t.container.(*pairs), list.Reflect()
	last := make(map[pairKey]int, len(indexes))
	for _, i := range indexes {
		last[p.keyOf(v, i)] = i
	}
	var overridden []int
	for i := range v.Len() {
		if i < last[p.keyOf(v, i)] {
			overridden = append(overridden, i)
		}
	}
	return overridden
}

// A pairKey is the key of a pair as a step would match it. It is zero if none would.
type pairKey struct {
	name      string
	integer   number.Int
	isName    bool
	isInteger bool
}

func (p *pairs) keyOf(list reflect.Value, i int) pairKey {
	key := p.keyAt(list, i)
	if key.Kind() == reflect.String {
		return pairKey{name: key.String(), isName: true}
	}
	integer, ok := number.Of(key)
	return pairKey{integer: integer, isInteger: ok}
}
