package edit

import (
	"reflect"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file keeps an edit from mixing up three things in a list of pairs: a key of the list,
// the index of a pair, and a pair's own fields Key and Value. A read may find any of them,
// but an edit that was meant for one must not change another.

// keyInPairs returns k as it is to be read in the list of pairs c. A token that is no key there
// is an index if the name of a pair's field comes next, even if it is out of range.
func (e *editor) keyInPairs(c *container, k *keys.Key) *keys.Key {
	mayBeIndex := k.IsToken() && !k.IsNegativePart()
	if !mayBeIndex || c.typ.HasPair(c.node, k) || !e.isBeforeField(c, k) {
		return k
	}
	index := *k
	index.IsName = false
	return &index
}

// mistakesToken reports whether the step l has taken a token for an index in the list of pairs c,
// where it was probably meant as a key.
func (e *editor) mistakesToken(c *container, l link) bool {
	return l.listed && l.key != nil && l.key.IsToken() && !e.isBeforeField(c, l.key)
}

// isBeforeField reports whether the step after k names only fields of the pairs in the list c.
func (e *editor) isBeforeField(c *container, k *keys.Key) bool {
	next := e.path.KeysAfter(k)
	e.resolver.Meter.Spend(len(next) + len(e.path.Segments)/limit.TextUnit)
	for _, name := range next {
		if !pairTypeOf(c).NamesField(name) {
			return false
		}
	}
	return len(next) > 0
}

// pairTypeOf returns the type of the pairs in the list c.
func pairTypeOf(c *container) *value.Type {
	return value.TypeOf(c.node.GoType().Elem())
}

// isByKeyOfPair reports whether p is the Value of a pair whose key was the step from before.
func (p *place) isByKeyOfPair(before *place) bool {
	return p.parent != before && p.parent.isPair
}

// checkSelected refuses p, which a final wildcard or filter has selected, if that is the Key of
// a pair, or a Value that is to be deleted.
func (e *editor) checkSelected(p *place) *placeError {
	field := e.pairFieldAt(p)
	if field == noPairField || field == pairValue && e.op != Delete {
		return nil
	}
	// It is left at the pair, as the field may be a match by its name too.
	pairType := e.reopen(p.parent).node.GoType()
	return e.failStep(p.parent, link{from: p}, refusal(status.PairField, pairType))
}

// A pairField says which of the own fields of a pair a place is, if any.
type pairField uint8

const (
	noPairField pairField = iota
	pairKey
	pairValue
)

func (e *editor) pairFieldAt(p *place) pairField {
	if p.kind != value.Field {
		return noPairField
	}
	t := e.reopen(p.parent).typ
	switch {
	case !t.IsPair:
		return noPairField
	case p.index == t.PairValueIndex():
		return pairValue
	}
	return pairKey
}

// nameUses says what each name after ".." has found on the way to a match.
type nameUses map[*keys.Key]nameUse

type nameUse uint8

const (
	asKey nameUse = 1 << iota
	asPairField
)

// isTwofold notes that the name k, which comes after "..", has found a child of c.
// It reports whether it has now found both a key and a pair's own field.
func (f *finder) isTwofold(c *container, k *keys.Key) bool {
	var use nameUse
	switch {
	case c.typ.IsPair:
		use = asPairField
	case c.typ.IsPairs() && pairTypeOf(c).NamesField(k):
		use = asKey | asPairField // The pair that has this key has the field too.
	case !c.typ.NamesField(k):
		use = asKey
	}
	if f.uses == nil {
		f.uses = nameUses{}
	}
	f.uses[k] |= use
	return f.uses[k] == asKey|asPairField
}

// To the function of Update or DeleteFunc, a pair in a list is one place, as an entry of a map is.
// A search sees three: the pair, its Key and its Value.

// placeToOffer returns the place whose value is to be offered for p, the match that the search is at,
// and whether that is a Value in place of its pair. Both p and the result may be nil.
func (e *editor) placeToOffer(p *place) (_ *place, isOfPair bool) {
	if p == nil || e.stopsAt(p) {
		return nil, false
	}
	locations := e.evaluator.Locations()
	if len(locations) == 0 {
		return p, false
	}
	last := len(locations) - 1
	before := &e.finder.route[last]
	switch {
	case p.isPair:
		return e.valueOfPair(p), true
	case p.isByKeyOfPair(before.place):
		return p, true
	case locations[last].Children == nil: // A field of a pair can be named.
		return p, false
	case e.path.Segments[len(e.path.Segments)-1].Descend:
		return e.placeInDescent(p, before.read.Child)
	}

	err := e.checkSelected(p)
	if err != nil {
		err.record()
		return nil, false
	}
	return p, false
}

// valueOfPair returns the place of the Value of the pair at p.
func (e *editor) valueOfPair(p *place) *place {
	c := e.reopen(p)
	field := e.fieldOf(&c, c.typ.PairValueIndex(), reflect.Value{}, link{from: p, style: hidden})
	field.putOnPath()
	return field
}

// placeInDescent is placeToOffer for a child of parent that a final "..*" or "..[?" has selected.
func (e *editor) placeInDescent(p *place, parent value.Node) (_ *place, isOfPair bool) {
	field := e.pairFieldAt(p)
	if field == pairKey {
		return nil, false
	}
	if field == noPairField || !p.parent.isPair {
		return p, false
	}
	// Only a pair that a descent has come to is not taken for its Value. Any other is where this
	// one has started, and so is not below that.
	_, isStart := parent.PairValue()
	if isStart {
		return nil, false
	}
	return p, true
}

// withKeysOfPairs rewrites steps, which lead to the match that the search is at, so that they go
// through each pair by its key. Before a field that they name, or its Key, the index stays.
func (e *editor) withKeysOfPairs(steps []any) []any {
	route, locations := e.finder.route, e.evaluator.Locations()
	written := steps[:0]
	for i := 0; i < len(steps); i++ {
		step, p := steps[i], route[i+1].place
		goesToField := p.isPair && i+1 < len(steps) && route[i+2].place.parent == p
		switch {
		case p.isByKeyOfPair(route[i].place):
			step = keyOfPair(p.parent)
		case p.isPair && !goesToField:
			step = keyOfPair(p)
		case goesToField && locations[i+1].Children != nil && e.pairFieldAt(route[i+2].place) == pairValue:
			step = keyOfPair(p)
			i++ // The key leads to the Value.
		}
		written = append(written, step)
	}
	return written
}

func keyOfPair(p *place) any {
	pair := p.variable.value
	return pair.Field(value.TypeOf(pair.Type()).PairKeyIndex()).Interface()
}
