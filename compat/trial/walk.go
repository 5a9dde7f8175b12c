package trial

import (
	"math"
	"net/netip"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/safe/safe"
)

// This file chooses where a path is to lead. path.go spells that as steps.

// A walk is a way down from the root.
type walk struct {
	moves []move
	end   reflect.Value // the zero Value if the walk has left the data
}

// A move is one step of a walk.
type move struct {
	from reflect.Value // the zero Value if the walk has left the data
	step any
}

// walk returns a walk to a random part of root.
func (m *maker) walk(root reflect.Value) walk {
	w := walk{end: root}
	for range oneOf(m, 0, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4, 4, 6, 6, 6) {
		all := children(w.end)
		if len(all) == 0 {
			break
		}
		next := oneOf(m, all...)
		if len(children(next.value)) == 0 {
			next = oneOf(m, all...) // A second try makes walks deeper.
		}
		w.moves = append(w.moves, move{w.end, m.vary(next.step, len(all))})
		w.end = next.value
	}
	return w
}

// extend adds n made-up steps to w, which mostly lead to something absent.
func (m *maker) extend(w walk, n int) walk {
	for range n {
		w.moves = append(w.moves, move{w.end, m.madeUpStep(w.end)})
		w.end = reflect.Value{}
	}
	return w
}

// toLastList returns the start of w that ends at its last list, or all of w if it passes none.
func (w walk) toLastList() walk {
	if isList(w.end) {
		return w
	}
	for i, mv := range slices.Backward(w.moves) {
		if isList(mv.from) {
			return walk{w.moves[:i], mv.from}
		}
	}
	return w
}

// toElement adds a step to w, to one of the children where it ends, or just past them.
func (m *maker) toElement(w walk) walk {
	all := children(w.end)
	if len(all) == 0 || m.oneIn(4) {
		return m.extend(w, 1)
	}
	next := oneOf(m, all...)
	return walk{append(w.moves, move{w.end, m.vary(next.step, len(all))}), next.value}
}

// lastContainer returns what the last step of w is taken in, or the zero Value.
func (w walk) lastContainer() reflect.Value {
	if len(w.moves) == 0 {
		return reflect.Value{}
	}
	return w.moves[len(w.moves)-1].from
}

// isList reports whether v is a slice, an array, or the JSON text of one.
func isList(v reflect.Value) bool {
	v = indirect(v)
	if !v.IsValid() {
		return false
	}
	if decoded, ok := decodeText(v); ok {
		v = decoded
	}
	return v.Kind() == reflect.Slice || v.Kind() == reflect.Array
}

// noteTraits adds a trait for each kind of container that w takes a step in.
func (m *maker) noteTraits(w walk) {
	for i, mv := range w.moves {
		if !indirect(mv.from).IsValid() {
			return
		}

		trait := traitOf(mv.from)
		m.traits[trait] = true
		if reflect.ValueOf(mv.from.Interface()).Kind() == reflect.Pointer {
			m.traits["pointer"] = true
		}
		if trait == "text" {
			m.traits["text inside"] = i > 0
			return // What follows is decoded only for the walk.
		}
	}
}

// vary now and then replaces a step with a near one, which may or may not mean the same.
func (m *maker) vary(step any, length int) any {
	if !m.oneIn(6) {
		return step
	}

	switch step := step.(type) {
	case string:
		return oneOf[any](m, label(step), strings.ToLower(step), strings.ToUpper(step), strings.TrimSpace(step), "List", step+"."+m.name())
	case int:
		return oneOf[any](m, step-length, step-length, int8(step), uint64(step), strconv.Itoa(step), float64(step))
	case id:
		return oneOf[any](m, [2]byte(step), []any{[2]byte(step)}, "id-12")
	}
	if text, ok := literal(reflect.ValueOf(step)); ok {
		return strings.Trim(text, `"`)
	}
	return step
}

// madeUpStep returns a step that v probably lacks.
func (m *maker) madeUpStep(v reflect.Value) any {
	if m.oneIn(8) {
		return oneOf[any](m, nil, true, 0.5, 300, math.MinInt, uint64(math.MaxUint64), point{3, 4}, id{3, 4}, netip.IPv4Unspecified(),
			new(1), []int{}, [1]any{[]int{}}, Extra{C: []int{}}, []any{[]any{}}, (*safe.Expr)(nil), "a.b")
	}

	length := len(children(v))
	if isList(v) && !m.oneIn(4) || m.oneIn(5) {
		return oneOf[any](m, length, length, length+1, 0, -1, "-", "-")
	}
	if m.oneIn(15) {
		return "\xff" // JSON text cannot hold this key.
	}
	return oneOf(m, "new", "new", m.name())
}
