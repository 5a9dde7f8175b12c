package trial

import (
	"database/sql"
	"encoding/json"
	"log/slog"
	"net/netip"
	"reflect"
	"sync"
	"time"

	"github.com/safe/safe"
)

// This file chooses the types of random data.

var anyType = reflect.TypeFor[any]()

// typesOf returns the type of each value.
func typesOf(values ...any) []reflect.Type {
	types := make([]reflect.Type, len(values))
	for i, v := range values {
		types[i] = reflect.TypeOf(v)
	}
	return types
}

// families holds the declared types that have children, by the trait that a path gets from
// a step in one. Other types are named by their kind.
var families = []struct {
	trait string
	types []reflect.Type
}{
	{"decoded", typesOf(map[string]any{}, []any{})},
	{"named", typesOf(object{}, list{}, map[any]any{}, []map[string]any{}, map[string]string{}, labels{}, []string{})},
	{"struct", typesOf(
		record{}, &record{}, &record{}, tagged{}, embedsValue{}, embedsPointer{}, embedsByName{}, embedsHidden{},
		masked{}, ambiguous{}, inlineMap{}, inlineStructs{}, inlineText{}, sparse{}, message{}, config{}, summary{},
	)},
	{"wrapper", typesOf(box[any]{}, &box[[]any]{}, box[map[string]int]{}, box[int]{}, sql.Null[any]{}, sql.Null[[]int]{}, sql.NullString{}, token{})},
	{"pairs", typesOf(pairs{}, pairs{}, []yamlPair{}, []reversedPair{})},
	{"methods", typesOf(
		Vector{}, &Vector{}, deque{}, &series{}, ring{}, &ring{}, wrappedVector{},
		&store[string]{}, store[int8]{}, &store[any]{}, &store[netip.Addr]{}, sorted{}, &sorted{}, &cache{},
		&registry{}, &tree{}, viaInterface{}, &sync.Map{},
	)},
	{"text", textTypes},
}

var textTypes = typesOf(json.RawMessage{}, json.RawMessage{}, &json.RawMessage{}, &safe.JSON{}, &safe.JSON{}, safe.JSON{}, column{})

var scalarTypes = typesOf(
	"", "", 0, 0, 0.0, false, uint8(0), int64(0), float32(0), label(""), json.Number(""), []byte{},
	time.Second, time.Time{}, slog.LevelInfo, id{}, moment{}, timestamp{}, interval{}, option{}, secret{},
)

var keyTypes = append(typesOf(
	"", "", "", label(""), 0, 0, int8(0), uint16(0), false, 0.0, id{}, point{}, netip.Addr{}, slog.LevelInfo, time.Time{},
), anyType)

func (m *maker) rootType(depth int) reflect.Type {
	if m.onlyDecoded || m.oneIn(5) {
		return anyType
	}
	if m.oneIn(7) {
		return oneOf(m, textTypes...)
	}
	if m.oneIn(12) {
		return reflect.TypeFor[json.RawMessage]() // Half of these become plain bytes.
	}
	return m.containerType(depth)
}

// containerType returns a type that has children: a declared one, or one that is built of others.
func (m *maker) containerType(depth int) reflect.Type {
	if !m.oneIn(3) {
		family := oneOf(m, families...)
		return oneOf(m, family.types...)
	}

	switch m.IntN(6) {
	case 0:
		return reflect.SliceOf(m.slotType(depth - 1))
	case 1:
		return reflect.ArrayOf(1+m.IntN(2), m.slotType(depth-1))
	case 2:
		return reflect.PointerTo(m.slotType(depth))
	case 3:
		return reflect.StructOf([]reflect.StructField{
			{Name: "A", Type: m.slotType(depth - 1), Tag: `json:"a"`},
			{Name: "B", Type: m.slotType(depth - 1), Tag: `json:"b,omitempty"`},
		})
	}
	return reflect.MapOf(oneOf(m, keyTypes...), m.slotType(depth-1))
}

// slotType returns a type for an element or a field.
func (m *maker) slotType(depth int) reflect.Type {
	if m.wantsList(depth) {
		return reflect.SliceOf(m.slotType(depth - 1))
	}
	if m.oneIn(4) {
		return anyType
	}
	if depth <= 0 || m.oneIn(4) {
		return oneOf(m, scalarTypes...)
	}
	return m.containerType(depth)
}
