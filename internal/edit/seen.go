package edit

import (
	"reflect"

	"github.com/safe/safe/internal/reuse"
	"github.com/safe/safe/internal/value"
)

// A placeSet holds the first place that was found for each variable.
//
// Most variables are the only one in the set at their address, or in their map. An address is
// several times as quick to look up as a whole identity, so only the others have that for a key.
type placeSet struct {
	byAddress map[uintptr]*place
	others    map[placeID]*place
}

// A placeID is the same for all the places of one variable.
type placeID struct {
	variable variableID
	typ      reflect.Type // of a struct or an array, whose first part may be one too
}

func placeIDOf(p *place) placeID {
	v := &p.variable
	id := placeID{variable: v.id()}
	if id.variable.kind == reflect.Struct || id.variable.kind == reflect.Array {
		id.typ = v.typ()
	}
	return id
}

// firstOf returns the place in s that has the variable of p. If there is none, it adds p.
func (s *placeSet) firstOf(p *place) *place {
	// All routes into a text share its places. And what takes no memory may have any address.
	if p.kind == value.Part || p.kind != value.Entry && p.variable.typ().Size() == 0 {
		return p
	}
	id := placeIDOf(p)
	first := getOrAdd(&s.byAddress, id.variable.address, p)
	if first == p || placeIDOf(first) == id {
		return first
	}
	return getOrAdd(&s.others, id, p)
}

// getOrAdd returns the place in *m under key, or else puts p there. It makes the map if need be.
func getOrAdd[K comparable](m *map[K]*place, key K, p *place) *place {
	earlier, ok := (*m)[key]
	if ok {
		return earlier
	}
	if *m == nil {
		*m = map[K]*place{}
	}
	(*m)[key] = p
	return p
}

func (s *placeSet) emptied() placeSet {
	return placeSet{reuse.Map(s.byAddress), reuse.Map(s.others)}
}
