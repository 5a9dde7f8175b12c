package edit

import (
	"reflect"

	"github.com/safe/safe/internal/value"
)

// This file makes a pair in a list one place to the function of Update or DeleteFunc, as an entry
// of a map is. A search sees three: the pair, its Key and its Value.

// placeToOffer returns the place whose value is to be offered for p, the match that the search is at,
// and whether that is a Value in place of its pair. Both p and the result may be nil.
func (e *editor) placeToOffer(p *place) (_ *place, isOfPair bool) {
	if p == nil || e.covers(p) {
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
	return pair.Field(1 - value.TypeOf(pair.Type()).PairValueIndex()).Interface()
}
