package safe_test

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// A maker builds values and paths from a string of choices, so that one
// generator serves both seeded tests and the fuzzer. Few names are used, which
// makes a fair share of the paths lead somewhere.
type maker struct {
	choices []byte
	named   bool // use object and array, which take other ways through a read, for decoded JSON
}

type (
	object map[string]any
	array  []any
	pair   struct {
		Key   string
		Value any
	}

	Extra struct {
		C any `yaml:"0"`
	}
	record struct {
		A      any     `json:"a"`
		B      *record `json:"b"`
		L      []*record
		S      string `json:"-"`
		hidden int
		*Extra
	}
)

func (m *maker) pick(n int) int {
	if len(m.choices) == 0 {
		return 0
	}
	c := m.choices[0]
	m.choices = m.choices[1:]
	return int(c) % n
}

func oneOf[T any](m *maker, options ...T) T { return options[m.pick(len(options))] }

func (m *maker) name() string {
	return oneOf(m, "a", "a", "a", "b", "b", "0", "0", "1", "-1", "L", "L", "A", "C", "S", "hidden", "", "-")
}

func (m *maker) leaf() any {
	return oneOf[any](m, nil, "", "text", "text", "1s", Label("l"), 0.0, 1.0, 2.5, 1e300, -1, uint8(3), true,
		json.Number("7"), (*record)(nil), Ptr("pointed"), []byte("hi"), []any(nil), map[string]any(nil))
}

func (m *maker) record(depth int) *record {
	if depth <= 0 || m.pick(6) == 0 {
		return nil
	}
	r := &record{A: m.value(depth - 1), B: m.record(depth - 1), S: "s", hidden: 1}
	for range m.pick(3) {
		r.L = append(r.L, m.record(depth-1))
	}
	if m.pick(2) == 1 {
		r.Extra = &Extra{m.value(depth - 1)}
	}
	return r
}

func (m *maker) value(depth int) any {
	kind := m.pick(18)
	if depth <= 0 || kind < 2 {
		return m.leaf()
	}
	if kind < 5 {
		r := m.record(depth)
		if kind == 2 && r != nil {
			return *r
		}
		return r
	}
	list, entries := make([]any, 1+m.pick(3)), map[string]any{}
	for i := range list {
		list[i] = m.value(depth - 1)
		entries[m.name()] = list[i]
	}
	switch {
	case kind < 9 && m.named:
		return object(entries)
	case kind < 9:
		return entries
	case kind < 13 && m.named:
		return array(list)
	case kind < 13:
		return list
	}
	first := list[0]
	return oneOf[any](m,
		&first, [1]any{first}, map[any]any{0: first, "a": first, true: 1}, map[int8]any{-1: first, 0: first},
		map[string]string{"a": "text", "b": ""}, []string{"text", ""}, []map[string]any{entries}, map[Label]any{"a": first},
		NewStore("a", first), NewStore(any(0), first), &Vector{Elems: []int{1, 2}}, Squares(2),
		[]pair{{"a", first}, {"1", "text"}}, map[string]*record{"a": m.record(depth - 1)}, map[string]json.RawMessage{"a": []byte(`[1, "1s", null]`)})
}

func (m *maker) expr() string {
	if m.pick(4) == 0 {
		return oneOf(m, "/", "#/") + m.name() + oneOf(m, "", "/"+m.name())
	}
	var b strings.Builder
	for range 1 + m.pick(3) {
		name := m.name()
		b.WriteString(oneOf(m, "."+name, "."+name, "."+name, "['"+name+"']", "[0]", "["+strconv.Itoa(m.pick(5)-2)+"]",
			"[*]", ".*", ".."+name, "..*", "[1:]", "[::-1]", "['a',0]"))
	}
	text := b.String()
	if m.pick(4) == 0 {
		return "$" + text
	} else if strings.HasPrefix(text, "..") {
		return text
	}
	return strings.TrimPrefix(text, ".")
}

func (m *maker) steps() []any {
	steps := make([]any, m.pick(4))
	for i := range steps {
		switch kind := m.pick(12); {
		case kind < 4:
			steps[i] = m.name()
		case kind < 7:
			steps[i] = m.pick(4) - 1
		case kind < 10:
			steps[i], _ = safe.Parse(m.expr())
		default:
			steps[i] = oneOf[any](m, Label("a"), int8(-1), uint64(math.MaxUint64), math.MinInt, true, 0.0, nil, []int{},
				[]string{m.name()}, []any{m.name(), 0}, [1]any{[]int{}}, struct{ x int }{1})
		}
	}
	return steps
}
