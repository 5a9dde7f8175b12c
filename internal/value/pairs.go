package value

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
)

// This file reads lists of pairs.

// A pairs is a slice of structs that have just a Key and a Value, as bson.D and
// yaml.MapSlice are. It is a list that also answers a name.
type pairs struct {
	elements             *slice
	keyField, valueField int
}

func newPairs(t reflect.Type) *pairs {
	key, value := pairFields(t.Elem())
	return &pairs{newSlice(t), key, value}
}

// isPair reports whether t is the element of one.
func isPair(t reflect.Type) bool {
	if t.Kind() != reflect.Struct || t.NumField() != 2 {
		return false
	}
	i, j := pairFields(t)
	key, value := t.Field(i), t.Field(j)
	if key.Name != "Key" || value.Name != "Value" || fields.IsHidden(key.Tag) || fields.IsHidden(value.Tag) {
		return false
	}
	anyType := reflect.TypeFor[any]()
	return value.Type == anyType && (key.Type == anyType || key.Type.Kind() == reflect.String)
}

// pairFields returns the indexes of the fields of a pair, which may be in either order.
func pairFields(pair reflect.Type) (key, value int) {
	if pair.Field(0).Name == "Value" {
		return 1, 0
	}
	return 0, 1
}

// IsPairs reports whether t is a list of pairs.
func (t *Type) IsPairs() bool {
	_, ok := t.container.(*pairs)
	return ok
}

// HasPair reports whether some pair in list, of type t, has the name k for its key.
func (t *Type) HasPair(list Node, k *keys.Key) bool {
	return t.container.(*pairs).find(list.Reflect(), k) != NoIndex
}

// PairValue returns the Value of n, and true, if n is a pair that is to be taken for that.
func (n Node) PairValue() (Node, bool) {
	v := n.Reflect()
	if v.Kind() != reflect.Struct || n.form == barePair || n.Sealed() {
		return Node{}, false
	}
	t := TypeOf(v.Type())
	if !t.IsPair {
		return Node{}, false
	}
	return OfReflect(v.Field(t.PairValueIndex())), true
}

// PairValueIndex returns the index of the field Value in a pair of type t.
func (t *Type) PairValueIndex() int {
	return t.wrapper.field
}

// PairKeyIndex returns the index of its other field, Key.
func (t *Type) PairKeyIndex() int {
	return 1 - t.PairValueIndex()
}

// stepInPair takes k in inner, the Value of a pair in which it has failed with that code.
func (r *Resolver) stepInPair(pair, inner Node, k *keys.Key, at *Location, failed status.Code) (Node, status.Code) {
	inner, code := r.ownChild(inner, k, at)
	if code == status.OK || !r.Lax {
		return inner, code
	}

	// The lax rules start from the pair, which they unwrap like any other wrapper.
	byName := at.ByName
	at.ByName = k.IsName
	child, laxCode := r.Rules.Child(r, pair, k, at, failed)
	if laxCode != failed {
		return child, laxCode
	}
	at.ByName = byName
	return inner, code
}

func (*pairs) kind(_ Node, mode keys.Mode) Kind {
	if mode.Has(keys.Entries) {
		return Map
	}
	return List
}

// keyAt returns the key of pair i in list. It is the zero Value for nil.
func (p *pairs) keyAt(list reflect.Value, i int) reflect.Value {
	key := list.Index(i).Field(p.keyField)
	if key.Kind() == reflect.Interface {
		return key.Elem()
	}
	return key
}

// find returns the index of the pair that has the name k, or NoIndex. It takes the last of
// equal keys, as a decoder to a map would. A token prefers a string to an integer.
func (p *pairs) find(list reflect.Value, k *keys.Key) int {
	asInteger := NoIndex
	for i := list.Len() - 1; i >= 0; i-- {
		key := p.keyAt(list, i)
		if key.Kind() == reflect.String && key.String() == k.Name {
			return i
		}
		if !k.IsIndex || asInteger != NoIndex {
			continue
		}
		integer, ok := number.Of(key)
		if ok && integer == k.Index {
			asInteger = i
		}
	}
	return asInteger
}

func (p *pairs) byName(r *Resolver, n Node, k *keys.Key, _ *Location) (Node, status.Code) {
	list := n.Reflect()
	if r.Branched {
		r.Meter.Spend(list.Len())
	}
	if r.Meter.InDebt() {
		r.Earn(n, list.Len()*p.elements.elementSize)
	}
	if r.Meter.Check() != status.OK {
		return Node{}, status.TooMuch
	}
	i := p.find(list, k)
	if i == NoIndex {
		return Node{}, status.NoKey
	}
	return OfReflect(list.Index(i).Field(p.valueField)), status.OK
}

func (p *pairs) byIndex(r *Resolver, n Node, k *keys.Key, at *Location) (Node, status.Code) {
	pair, code := p.elements.byIndex(r, n, k, at)
	if code != status.OK {
		return Node{}, code
	}
	return pairFor(pair, k.Mode), status.OK
}

// pairFor returns an element of the list as a step in that mode is to see it.
func pairFor(pair Node, mode keys.Mode) Node {
	if mode.Has(keys.Descent) {
		pair.form = barePair
	}
	return pair
}

// spell keeps a name that looks like an index a token, which an integer key answers too.
func (*pairs) spell(k *keys.Key) any {
	if k.IsIndex {
		return []string{k.Name}
	}
	return k.Name
}

func (p *pairs) list(r *Resolver, c *Children) status.Code {
	if c.mode.Has(keys.Entries) {
		p.listAsMap(r, c)
		return status.OK
	}
	code := p.elements.list(r, c)
	c.source = p
	return code
}

// listAsMap lists the last pair of each key, in the order of the list.
func (p *pairs) listAsMap(r *Resolver, c *Children) {
	list := c.parent.Reflect()
	entries := make([]methods.Entry, 0, list.Len())
	seen := map[any]bool{}
	for i := list.Len() - 1; i >= 0; i-- {
		key := p.keyAt(list, i)
		if key.IsValid() && keys.Hashable(key) {
			if seen[key.Interface()] {
				continue
			}
			seen[key.Interface()] = true
		}
		pair := list.Index(i)
		entries = append(entries, methods.Entry{Key: pair.Field(p.keyField), Value: pair.Field(p.valueField)})
	}
	slices.Reverse(entries)
	c.setEntries(entries, limit.Call, p.elements.elementSize)

	hiddenCost := limit.Call * (list.Len() - len(entries))
	r.Meter.Spend(hiddenCost)
	c.size += hiddenCost
}

func (p *pairs) at(c *Children, i int) (Node, bool) {
	pair, _ := p.elements.at(c, i)
	return pairFor(pair, c.mode), true
}

// A list of pairs may have a key more than once, and so may a JSON object.
// A read sees only the last of those, and an edit removes the others.

// HasDuplicate reports whether n, of type t, has more than one child with the name of k, which
// has led to child.
func (r *Resolver) HasDuplicate(n Node, t *Type, k *keys.Key, child Node) bool {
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
	last := make(map[PairKey]int, len(indexes))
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

// A PairKey is the key of a pair as a step would match it. It is zero if none would.
type PairKey struct {
	name      string
	integer   number.Int
	isName    bool
	isInteger bool
}

func (p *pairs) keyOf(list reflect.Value, i int) PairKey {
	return PairKeyOf(p.keyAt(list, i))
}

// PairKeyOf returns the PairKey for the key of a pair, which may be in an interface.
func PairKeyOf(key reflect.Value) PairKey {
	if key.Kind() == reflect.Interface {
		key = key.Elem()
	}
	if key.Kind() == reflect.String {
		return PairKey{name: key.String(), isName: true}
	}
	integer, ok := number.Of(key)
	return PairKey{integer: integer, isInteger: ok}
}
