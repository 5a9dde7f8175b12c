package trial

import (
	"encoding/json"
	"math"
	"net/textproto"
	"time"

	"github.com/safe/safe"
)

// This file holds the samples with a shape that random data has too seldom.

func rareContainers() []any {
	return []any{
		upTo(2), echo("a"), catalog{1, []any{"x", "y"}}, &series{First: 7, items: []int{1}}, &ring{}, wrappedVector{},
		guardedCache{&cache{items: map[string]*record{"a": {}}}}, guardedRegistry{&registry{map[int]any{1: "a"}}},
		newCounter(0), newCounter(2), &store[any]{items: map[any]any{int8(1): "a", int64(0): "b"}},
		inlineMap{A: 1, Rest: object{"a": 2, "b": 3, "C": 4}},
		inlineStructs{Meta: &Extra{C: 1}, Rest: labels{"0": "x"}, More: object{"a": 1, "0": 3, "1": 2}},
		inlineText{Rest: json.RawMessage(`{"a": 1, "0": 2}`)}, inlineText{Rest: json.RawMessage("[1]")},
		masked{A: 1, B: 2, C: 3, Extra: Extra{C: 4}}, ambiguous{},
		undecided{}, faulty{1}, boxed(8, object{"a": 1}), boxed(9, object{"a": 1}), boxed(8, "text"), boxed(9, "text"),
	}
}

// boxed returns x inside n wrappers. The library looks through at most eight.
func boxed(n int, x any) any {
	for range n {
		x = box[any]{Value: x}
	}
	return x
}

// embeddings returns structs that get their children or their methods from what they embed.
func embeddings() []any {
	elements := func() *Vector { return &Vector{items: []any{object{"a": 1}}} }
	return []any{
		namedVector{elements()}, struct{ namedVector }{namedVector{elements()}},
		embedsHidden{Vector: elements()}, struct{ embedsHidden }{embedsHidden{Vector: elements()}},
		struct{ *secret }{}, struct{ *timestamp }{}, struct{ *base }{},
		struct{ json.RawMessage }{json.RawMessage(`{"a": 1}`)}, struct{ *safe.JSON }{parsed(`{"a": 1}`)},
		struct {
			*sorted `json:"-"`
		}{&sorted{items: object{"a": 1}}},
		struct {
			column `json:"a"`
		}{column("[1]")},
		struct {
			pair `json:"a"`
		}{pair{"a", 1}},
		struct {
			*base `json:"a"`
		}{},
		struct {
			zone int
			time.Time
		}{1, time.Unix(1, 0).UTC()},
	}
}

// rareKeys returns maps whose keys are hard to match, or to put in order.
func rareKeys() []any {
	return []any{
		map[any]any{nil: 1, false: 2, -1: 3, 0.5: 4, "a": 5, point{}: 6},
		// A step of 300 or more would be one of these keys, if it were cut to their size.
		map[any]any{int8(44): 1, uint8(44): 2, int16(44): 3, uint16(44): 4, int32(44): 5, uint32(44): 6, -1: 7},
		map[any]any{uint(1): 1, uintptr(0): 2, uint8(255): 3, uint64(math.MaxUint64): 4},
		map[int64]int{-1<<53 - 1: 1, -1 << 53: 2, 1 << 53: 3, 1<<53 + 1: 4}, map[uint64]int{math.MaxUint64: 1, 1: 2},
		map[float32]int{0.1: 1, 0.5: 2}, map[json.Number]int{"1": 1}, map[time.Time]int{time.Date(2024, 6, 1, 0, 0, 0, 0, time.UTC): 1},
		map[point]int{{1, 2}: 1, {1, 1}: 2, {0, 3}: 3}, map[[2]int]int{{1, 2}: 1, {1, 1}: 2}, map[[1]any]int{{nil}: 1, {"a"}: 2},
		map[day]int{1: 1}, map[code]int{1: 1}, map[string]int{"300": 1}, map[string]int{"\ufeffa": 1, "C\t": 2},
		map[int8]int{44: 1}, map[string]any{"a.b": 1, "a": object{"b": 2}}, map[string]any{"a": object{"b": 2}},
		[]yamlPair{{[]int{}, 1}, {1, 2}, {nil, 3}, {int64(1), 4}},
	}
}

// twoRoutes returns data in which two paths lead to one variable.
func twoRoutes() []any {
	return []any{
		elementAndPointer(), pointerAndElement(), fieldAndPointer(),
		twice(&Extra{C: 1}), twice(record{Extra: &Extra{C: 1}}), twice(&[]any{1, 2}), twice([]any{object{"a": 1}}),
		twice(object{"a": []any{1}}), twice(parsed(`{"a": 1}`)), twice(new(json.RawMessage(`{"a": 1, "b": 2}`))),
	}
}

func twice(x any) any { return []any{x, x} }

func elementAndPointer() any {
	elements := []Extra{{C: 1}}
	return []any{elements, &elements[0]}
}

func pointerAndElement() any {
	elements := []Extra{{C: 1}}
	return []any{&elements[0], elements}
}

func fieldAndPointer() any {
	outer := &struct{ A Extra }{Extra{C: 1}}
	return []any{outer, &outer.A}
}

// A refilled is a list of two rows, which it gives in one buffer. The viewer does not see that.
type refilled struct{ row func(int) json.RawMessage }

func (refilled) Len() int                   { return 2 }
func (r refilled) At(i int) json.RawMessage { return r.row(i) }

func newRefilled() refilled {
	buffer := make([]byte, 0, 16)
	return refilled{func(i int) json.RawMessage { return append(buffer, []string{`{"a":1, "b":2}`, `{"b":3, "a":4}`}[i]...) }}
}

// corrected returns a value for each corrected rule that the other samples do not reach.
// Random data has none of them, so that the guard is blind to little there.
func corrected() []any {
	return []any{appended(1), timeOfDay{630, true}, port{Number: 1}, textproto.MIMEHeader{"A": {"x"}}, newRefilled()}
}
