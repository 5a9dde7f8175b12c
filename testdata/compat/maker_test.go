package compat

import (
	"database/sql"
	"encoding/json"
	"log/slog"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	released "example.com/compat/released"
	"github.com/safe/safe"
)

// A maker makes random values and paths. It makes nothing that a listed correction
// applies to, and if exact is set, nothing that a later rule applies to.
type maker struct {
	*rand.Rand
	exact bool
}

type (
	label  string
	object map[string]any
	array  []any

	Extra struct {
		C any `toml:"0"`
	}
	record struct {
		A      any     `json:"a"`
		B      *record `json:"b"`
		L      []*record
		S      string `json:"-"`
		hidden int
		*Extra
	}
	tagged struct {
		A    any            `db:"b"`
		B    any            `yaml:"a"`
		C    any            `bson:"L" mapstructure:"0"`
		Rest map[string]any `yaml:",inline"`
	}
	pairs []struct {
		Key   string
		Value any
	}

	// A store is a map by its methods, and a struct too.
	store[K comparable] struct {
		C string
		m map[K]any
	}
	// A tagged store has a name that its Get answers as well.
	taggedStore struct {
		*store[string]
		Z int `db:"a"`
	}
	ordered struct{ m map[string]any }
	vector  struct{ items []any }
)

func newStore[K comparable](k K, v any) *store[K] { return &store[K]{"title", map[K]any{k: v}} }

func (s *store[K]) Get(k K) (any, bool)     { v, ok := s.m[k]; return v, ok }
func (o *ordered) Get(k string) (any, bool) { v, ok := o.m[k]; return v, ok }
func (o *ordered) Keys() []string           { return slices.Sorted(maps.Keys(o.m)) }
func (v *vector) Len() int                  { return len(v.items) }
func (v *vector) At(i int) any              { return v.items[i] }

func oneOf[T any](m maker, options ...T) T { return options[m.IntN(len(options))] }

func (m maker) name() string {
	return oneOf(m, "a", "a", "a", "b", "b", "0", "0", "1", "-1", "L", "A", "C", "S", "hidden", "", "-", "Key", "Value")
}

func (m maker) leaf() any {
	if !m.exact && m.IntN(3) == 0 {
		return oneOf[any](m, sql.NullString{String: "text", Valid: true}, sql.NullInt64{}, struct{ Value any }{1}, struct{ time.Duration }{1})
	}
	return oneOf[any](m, nil, "", "text", "1s", "7", "warn", "::1", label("l"), 0.0, 1.0, 2.5, 1e300, float64(1<<53), -1, 300, uint8(3), true,
		json.Number("7"), json.Number("1e2"), (*record)(nil), new("pointed"), []byte("hi"), []any(nil), map[string]any(nil), time.May)
}

func (m maker) record(depth int) *record {
	if depth <= 0 || m.IntN(6) == 0 {
		return nil
	}
	r := &record{A: m.value(depth - 1), B: m.record(depth - 1), S: "s", hidden: 1}
	for range m.IntN(3) {
		r.L = append(r.L, m.record(depth-1))
	}
	if m.IntN(2) == 1 {
		r.Extra = &Extra{m.value(depth - 1)}
	}
	return r
}

func (m maker) value(depth int) any {
	kind := m.IntN(20)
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
	list, entries := make([]any, 1+m.IntN(3)), map[string]any{}
	for i := range list {
		list[i] = m.value(depth - 1)
		entries[m.name()] = list[i]
	}
	first, last := list[0], list[len(list)-1]
	switch {
	case kind < 9:
		return entries
	case kind < 12:
		return list
	case kind < 16 || m.exact:
		return oneOf[any](m, object(entries), array(list), &first, [1]any{first}, map[any]any{0: first, "a": last, true: 1, int64(1): last},
			map[int8]any{-1: first, 0: last}, map[string]string{"a": "text", "b": ""}, []string{"text", ""}, []map[string]any{entries},
			map[label]any{"a": first}, map[any]string{"a": "text", uint64(0): "7"}, map[float64]any{0: first}, map[bool]any{true: first},
			newStore("a", first), newStore(any(0), first), newStore(int8(1), first), &vector{list})
	}
	shared := new(sync.Map)
	shared.Store("a", first)
	return oneOf[any](m, shared, &ordered{entries}, ordered{entries}, vector{list}, *newStore("a", first), taggedStore{newStore("a", first), 1},
		tagged{first, last, 1, entries}, pairs{{m.name(), first}, {m.name(), last}}, map[any]any{int8(0): first, uint16(1): last, 1: first},
		map[slog.Level]any{0: first})
}

// bury puts v inside other values, and returns the steps that lead to it.
func (m maker) bury(v any) (root any, steps []any) {
	for range m.IntN(3) {
		var step any = "a"
		if v = oneOf[any](m, map[string]any{"a": v}, map[any]any{"a": v}, &record{A: v}, newStore("a", v), []any{v}); isList(v) {
			step = 0
		}
		steps = slices.Insert(steps, 0, step)
	}
	return v, slices.Clip(steps)
}

func isList(v any) bool { _, ok := v.([]any); return ok }

func (m maker) expr() string {
	if m.IntN(4) == 0 {
		return oneOf(m, "/", "#/") + m.name() + oneOf(m, "", "/"+m.name())
	}
	text := ""
	for range 1 + m.IntN(3) {
		name := m.name()
		text += oneOf(m, "."+name, "."+name, "."+name, "['"+name+"']", "[0]", "["+strconv.Itoa(m.IntN(5)-2)+"]",
			"[*]", ".*", ".."+name, "..*", "[1:]", "[::-1]", "['a',0]", "[*,*]", "..[0,'b']")
	}
	if m.IntN(4) == 0 {
		return "$" + text
	} else if strings.HasPrefix(text, "..") {
		return text
	}
	return strings.TrimPrefix(text, ".")
}

func (m maker) steps(c *trial) {
	for range m.IntN(4) {
		var step any
		switch kind := m.IntN(12); {
		case kind < 4:
			step = m.name()
		case kind < 6:
			step = m.IntN(4) - 1
		case kind < 10:
			text := m.expr()
			if e, err := released.Parse(text); err == nil {
				c.then, c.now, c.texts = append(c.then, e), append(c.now, safe.MustParse(text)), append(c.texts, text)
				c.branches = c.branches || strings.ContainsAny(text, "*:,") || strings.Contains(text, "..")
			}
			continue
		default:
			step = oneOf[any](m, label("a"), int8(-1), uint16(1), uint64(math.MaxUint64), math.MinInt, true, 0.0, nil, []int{},
				[]string{m.name()}, []string{m.name(), m.name()}, []any{m.name(), 0}, []any{[]any{}}, [1]any{[]int{}}, struct{ x int }{1})
		}
		c.then, c.now = append(c.then, step), append(c.now, step)
	}
}
