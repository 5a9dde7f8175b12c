package edit

import (
	"reflect"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/reuse"
	"github.com/safe/safe/internal/value"
)

// This file remembers which variables have been offered to a function, so that a second route to
// one is not offered again. A search may offer every value in the data, so most take one bit.

// A seenSet holds the variables that have been offered, and the answers that change one.
type seenSet struct {
	// bits has a bit for each variable that has an address, each part of a text, and each map of
	// which all that the path selects has been offered.
	bits map[page]uint64

	entries map[variableID]bool // any other entries of maps

	// changed has the places that are to change. Most data shares nothing, so the first of them
	// are put in answers only when a variable is met again.
	changed []*place
	answers map[placeID]answer
	indexed int
}

// A page is 64 neighbours of one sort.
type page struct {
	sort   uintptr // a kind, the identity of a type, or the address of the draft of a text
	number uintptr
}

func (s *seenSet) emptied() seenSet {
	return seenSet{bits: reuse.Map(s.bits), entries: reuse.Map(s.entries), changed: reuse.Slice(s.changed)}
}

// mark sets the bit for thing number i of a sort, and reports whether it was set.
func (s *seenSet) mark(sort, i uintptr) (wasSet bool) {
	if s.bits == nil {
		s.bits = map[page]uint64{}
	}
	at, bit := page{sort, i / 64}, uint64(1)<<(i%64)
	old := s.bits[at]
	s.bits[at] = old | bit
	return old&bit != 0
}

// mapSort is the sort of whole maps. No variable is of that kind.
const mapSort = uintptr(reflect.Invalid)

// numberOf returns that of a map. The runtime's record of one is longer than 8 bytes.
func numberOf(m reflect.Value) uintptr {
	return m.Pointer() / 8
}

// add notes that the variable of p is being offered, and reports whether it has been before.
// The place must be one that hasIdentity.
func (s *seenSet) add(p *place) (wasSeen bool) {
	v := &p.variable
	switch p.kind {
	case value.Part:
		return s.mark(reflect.ValueOf(p.inText).Pointer(), uintptr(p.json.Offset()))
	case value.Entry:
		m := numberOf(v.m)
		id := v.id()
		wasSeen = s.entries[id] || s.bits[page{mapSort, m / 64}]&(1<<(m%64)) != 0
		if s.entries == nil {
			s.entries = map[variableID]bool{}
		}
		s.entries[id] = true
		return wasSeen
	}

	// Variables of one sort do not overlap, so no two start in the same stretch of their size.
	t := v.typ()
	sort := uintptr(t.Kind())
	if hasParts(t.Kind()) {
		sort = limit.TypeID(t)
	}
	return s.mark(sort, v.value.UnsafeAddr()/t.Size())
}

// addWithMap is add for an entry of a map in which the last segment selects the same entries by
// any route. So it is enough to note the map, once for the visit from which the segment is taken.
func (s *seenSet) addWithMap(p *place, from *visit) (wasSeen bool) {
	if !from.isMapNoted {
		from.isMapNoted = true
		from.wasMapSeen = s.mark(mapSort, numberOf(p.variable.m))
	}
	return from.wasMapSeen || len(s.entries) > 0 && s.entries[p.variable.id()]
}

// hasParts reports whether the first part of a variable of that kind has the same address, and may have the same kind.
func hasParts(kind reflect.Kind) bool {
	return kind == reflect.Struct || kind == reflect.Array
}

// hasIdentity reports whether the variable of p can be known without p. What a method gives is
// a copy, and what takes no memory may have any address.
func (p *place) hasIdentity() bool {
	switch p.kind {
	case value.Part, value.Entry:
		return true
	case value.Given:
		return false
	}
	return p.variable.typ().Size() > 0
}

// A placeID is the same for all the places of one variable.
type placeID struct {
	variable variableID
	typ      reflect.Type // if it hasParts
}

func placeIDOf(p *place) placeID {
	v := &p.variable
	id := placeID{variable: v.id()}
	if hasParts(id.variable.kind) {
		id.typ = v.typ()
	}
	return id
}

// noteChange remembers the answer at p, which changes it.
func (s *seenSet) noteChange(p *place) {
	if p.kind != value.Part { // All routes into a text share its places.
		s.changed = append(s.changed, p)
	}
}

// changeOf returns the answer that changes the variable of p, and reports whether there is one.
func (s *seenSet) changeOf(p *place) (answer, bool) {
	if p.kind == value.Part || len(s.changed) == 0 {
		return answer{}, false
	}
	if s.answers == nil {
		s.answers = map[placeID]answer{}
	}
	for _, changed := range s.changed[s.indexed:] {
		s.answers[placeIDOf(changed)] = changed.answer
	}
	s.indexed = len(s.changed)
	a, ok := s.answers[placeIDOf(p)]
	return a, ok
}
