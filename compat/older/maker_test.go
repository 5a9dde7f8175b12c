package older

import (
	"database/sql"
	"encoding/json"
	"log/slog"
	"maps"
	"math"
	"math/rand/v2"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/safe/safe"
	second "github.com/safe/safe/compat/second"
)

// A maker makes random values and paths. If exact is set, it makes nothing that a rule
// added since the second release applies to in a strict read.
type maker struct {
	*rand.Rand
	exact bool
	made  *traits
}

// traits says which values that corrections apply to are in a trial.
type traits uint

const (
	jsonBytes traits = 1 << iota
	rawText
	textBytes
	marshaler
	wrapper
	omitted
	pairList
	clock
	tomlInline
	blank
	digits
	filter
)

// A marked value has traits.
type marked struct {
	traits
	value any
}

func (m maker) pick(options ...any) any {
	v := oneOf(m, options...)
	if v, ok := v.(marked); ok {
		*m.made |= v.traits
		return v.value
	}
	return v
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
	column []byte
	sparse struct {
		A *int `json:"a,omitempty"`
		B *int `json:"b"`
	}
	table struct {
		C struct{ A int } `toml:"b,inline"`
	}
	eon     struct{}
	stopped int
	ordered struct{ m map[string]any }
	vector  struct{ items []any }
)

func (c column) MarshalJSON() ([]byte, error) { return c, nil }
func (eon) AsDuration() time.Duration         { return math.MaxInt64 }
func (stopped) Time() time.Time               { return time.Time{} }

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
		return m.pick(marked{wrapper, sql.NullString{String: "text", Valid: true}}, marked{wrapper, sql.NullInt64{}}, marked{wrapper, struct{ Value any }{1}},
			marked{wrapper, struct{ time.Duration }{1}}, marked{jsonBytes, column(`[7, {"a": 1}]`)}, marked{textBytes, []byte(`[7, 1]`)},
			marked{textBytes, []byte(`{1,2}`)}, marked{textBytes, []byte("::1")}, marked{marshaler, slog.LevelWarn}, marked{marshaler, netip.IPv6Loopback()},
			marked{marshaler, time.Unix(7, 0).UTC()}, marked{marshaler, net.IP{1, 2, 3, 4}}, marked{omitted, sparse{}}, marked{tomlInline, table{}},
			marked{clock, eon{}}, marked{clock, stopped(1)}, `{"a": [1, "text"]}`, "2024-06-01")
	}
	return m.pick(nil, marked{blank, ""}, "text", "1s", marked{digits, "7"}, marked{digits, "010"}, "warn", "::1", label("l"), 0.0, 1.0, 2.5, 1e300, float64(1<<53),
		-1, 300, uint8(3), true, json.Number("7"), json.Number("1e2"), (*record)(nil), new("pointed"), []byte("hi"), []any(nil), map[string]any(nil), time.May,
		marked{rawText, json.RawMessage(`{"a": [1, null], "a": {"b": 2.50}}`)}, marked{rawText, json.RawMessage(`[1,`)})
}

// text returns JSON text, which may have equal keys.
func (m maker) text(depth int) string {
	if depth <= 0 || m.IntN(8) == 0 {
		return m.pick("null", "true", "1", "2.5", "-1e2", "9007199254740993", `"text"`, `"1s"`, `"\u0061"`, "[]", "{}", marked{digits, `"7"`}, marked{blank, `" "`}).(string)
	}
	parts, isObject := make([]string, 1+m.IntN(3)), m.IntN(3) > 0
	for i := range parts {
		if parts[i] = m.text(depth - 1); isObject {
			parts[i] = strconv.Quote(m.name()) + ": " + parts[i]
		}
	}
	if isObject {
		return "{" + strings.Join(parts, ", ") + "}"
	}
	return "[" + strings.Join(parts, ",") + "]"
}

// root sets the roots of c.
func (m maker) root(c *trial) {
	switch m.IntN(8) {
	case 0:
		text := m.text(4)
		c.old, _ = second.ParseJSON(text)
		c.root, _ = safe.ParseJSON(text)
	case 1:
		c.root = json.RawMessage(m.text(4))
		c.old, c.made = c.root, c.made|rawText
	default:
		c.root = m.value(m.IntN(5))
		c.old = c.root
	}
	if c.lax = m.IntN(3) == 0; c.lax {
		c.old, c.root = second.Lax(c.old), safe.Lax(c.root)
	}
}

func (m maker) filter() string {
	operand := func() string {
		return oneOf(m, "@", "@", "@.a", "@.a", "@.b", "@[0]", "@.A", "@.Value", "$.a", "1", "'text'", "null", "true", "length(@)", "count(@.*)")
	}
	*m.made |= filter
	return "[?" + oneOf(m, "@.a", "!@.a", "@..b", "match(@, 't.*')", "!search(@.a, 'x')", operand()+" == "+operand(), operand()+" != "+operand(),
		operand()+" <= "+operand()+" || @.b") + "]"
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
		return m.pick(object(entries), array(list), &first, [1]any{first}, map[any]any{0: first, "a": last, true: 1, int64(1): last},
			map[int8]any{-1: first, 0: last}, marked{blank, map[string]string{"a": "text", "b": ""}}, marked{blank, []string{"text", ""}}, []map[string]any{entries},
			map[label]any{"a": first}, marked{digits, map[any]string{"a": "text", uint64(0): "7"}}, map[float64]any{0: first}, map[bool]any{true: first},
			newStore("a", first), newStore(any(0), first), newStore(int8(1), first), &vector{list})
	}
	shared := new(sync.Map)
	shared.Store("a", first)
	return m.pick(shared, &ordered{entries}, ordered{entries}, vector{list}, *newStore("a", first), taggedStore{newStore("a", first), 1},
		tagged{first, last, 1, entries}, marked{pairList, pairs{{m.name(), first}, {m.name(), last}}}, map[any]any{int8(0): first, uint16(1): last, 1: first},
		marked{marshaler, map[slog.Level]any{0: first}})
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
		if m.IntN(6) == 0 {
			text += m.filter()
		}
	}
	if m.IntN(4) == 0 {
		return "$" + text
	} else if strings.HasPrefix(text, "..") {
		return text
	}
	return strings.TrimPrefix(text, oneOf(m, ".", ".", ""))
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
			if e, err := second.Parse(text); err == nil {
				c.then, c.now, c.texts = append(c.then, e), append(c.now, safe.MustParse(text)), append(c.texts, text)
				c.branches = c.branches || strings.ContainsAny(text, "*:,?") || strings.Contains(text, "..")
			}
			continue
		default:
			step = oneOf[any](m, label("a"), int8(-1), uint16(1), uint64(math.MaxUint64), math.MinInt, true, 0.0, nil, []int{},
				[]string{m.name()}, []string{m.name(), m.name()}, []any{m.name(), 0}, []any{[]any{}}, [1]any{[]int{}}, struct{ x int }{1})
		}
		c.then, c.now = append(c.then, step), append(c.now, step)
	}
}
