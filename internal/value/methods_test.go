package value_test

import (
	"encoding/json"
	"iter"
	"log/slog"
	"net/netip"
	"slices"
	"testing"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
	"github.com/stretchr/testify/assert"
)

// These know each key but "gone", as its length.
type (
	lengths struct{}
	bySlice struct {
		lengths
		keys []string
	}
	byIter struct {
		lengths
		keys iter.Seq[string]
	}
	withField struct {
		bySlice
		Size int
	}
)

func (*lengths) Get(k string) (int, bool) { return len(k), k != "gone" }
func (m *bySlice) Keys() []string         { return m.keys }
func (m *byIter) Keys() iter.Seq[string]  { return m.keys }

func TestListingByMethod(t *testing.T) {
	keys := []string{"ccc", "gone", "a", "bb"}
	for _, m := range []any{&bySlice{keys: keys}, bySlice{keys: keys}, byIter{keys: slices.Values(keys)}} {
		Matches(t, []int{3, 1, 2}, m, "*")
		Matches(t, []int{3, 1, 2}, []any{m}, "..*.*")
		Finds(t, map[string]int8{"a": 1, "bb": 2, "ccc": 3}, m)
		Finds(t, 4, m, "four")
	}
	Matches[any](t, nil, &byIter{}, "*")
	Matches(t, []int{7}, &withField{bySlice{keys: keys}, 7}, "*")

	shared := SyncMap("b", 2)
	shared.Store("a", map[string]any{"b": 1})
	Matches(t, []int{2, 1}, shared, "..b")
	Matches(t, []any{map[string]any{"b": 1}, 2}, shared, "*")
}

func TestContainerThatCannotBeListed(t *testing.T) {
	for _, expr := range []string{"*", "*.port", "..gone"} {
		assert.Contains(t, CollectError[any](t, safe.ErrType, &lengths{}, expr).Message, "cannot be listed")
		Fails[any](t, safe.ErrType, &lengths{}, safe.MustParse(expr))
	}
	Matches(t, []int{1, 2}, &lengths{}, "['a','bb']")
	Matches(t, []int{1}, &lengths{}, "..a")
	Matches[any](t, nil, []any{&lengths{}}, "*.*")
}

func TestKeysFromText(t *testing.T) {
	hosts := map[netip.Addr]string{netip.IPv6Loopback(): "me"}
	Finds(t, "me", hosts, "0:0::1")
	Finds(t, "me", NewStore(netip.IPv6Loopback(), "me"), []string{"::1"})
	Fails[string](t, safe.ErrNotFound, hosts, "::2")
	Fails[string](t, safe.ErrType, hosts, "no address")

	levels := map[slog.Level]string{slog.LevelWarn: "w"}
	Finds(t, "w", levels, "warn")
	Finds(t, "w", levels, safe.MustParse("4"))
}

func TestEveryIntegerTypeOfKey(t *testing.T) {
	for _, key := range []any{int8(1), int16(1), int32(1), uint(1), uint8(1), uint16(1), uint32(1), uintptr(1)} {
		Finds(t, "a", map[any]any{key: "a"}, 1)
		Finds(t, "a", map[any]string{key: "a"}, safe.MustParse("1"))
		Fails[string](t, safe.ErrNotFound, map[any]any{key: "a"}, 1<<16+1<<30+1)
	}
	Fails[string](t, safe.ErrNotFound, map[any]any{uint8(255): "a", int8(1): "b"}, -1)
	Fails[string](t, safe.ErrNotFound, map[any]any{int8(1): "b"}, 257)
}

// A cursor gives each row in one buffer, as a database driver may.
type cursor[T any] struct {
	rows   []string
	buffer [64]byte
	as     func([]byte) T
}

func (c *cursor[T]) row(i int) T { return c.as(append(c.buffer[:0], c.rows[i]...)) }

type (
	rowList[T any]  struct{ *cursor[T] }
	rowMap[T any]   struct{ *cursor[T] }
	rowRange[T any] struct{ *cursor[T] }

	selfMarshalled []byte
)

func (l rowList[T]) Len() int   { return len(l.rows) }
func (l rowList[T]) At(i int) T { return l.row(i) }

func (m rowMap[T]) Keys() []int           { return []int{0, 1, 2} }
func (m rowMap[T]) Get(i int) (T, bool)   { return m.row(i), true }
func (m rowRange[T]) Get(i int) (T, bool) { return m.row(i), true }

func (m rowRange[T]) Range(yield func(int, T) bool) {
	for i := range m.rows {
		yield(i, m.row(i))
	}
}

func (s selfMarshalled) MarshalJSON() ([]byte, error) { return s, nil }

// sameLength has texts of one length, and so of one address, whose shapes differ.
var sameLength = []string{`{"id":1,"a":[[]]}`, `{"a":"\n","id":2}`, `{"id":  3,"a":{}}`}

func checkRefilled[T any](t *testing.T, as func([]byte) T) {
	c := &cursor[T]{rows: sameLength, as: as}
	for _, rows := range []any{rowList[T]{c}, rowMap[T]{c}, rowRange[T]{c}} {
		for _, path := range []string{"*.id", "..id", "[0,1,2].id", "[?@.id > 0].id", "[?@.id >= $[0].id].id", "[?$[0] != $[1]].id"} {
			Matches(t, []int{1, 2, 3}, rows, path)
		}
		Matches(t, []int{1}, rows, "$[0][?@ < $[1].id]")
		assert.NoError(t, safe.Edit(&rows, safe.MustParse("..none")).Delete())
	}
	Finds(t, []map[string]any{{"id": 1.0, "a": []any{[]any{}}}, {"id": 2.0, "a": "\n"}, {"id": 3.0, "a": map[string]any{}}}, rowList[T]{c})
}

func TestTextFromAMethodIsNotKnownByItsAddress(t *testing.T) {
	checkRefilled(t, func(b []byte) json.RawMessage { return b })
	checkRefilled(t, func(b []byte) any { return json.RawMessage(b) })
	checkRefilled(t, func(b []byte) selfMarshalled { return b })

	// The text may lie deeper in what the method gives, or be plain bytes to a lax read.
	deeper := &cursor[[]any]{rows: sameLength, as: func(b []byte) []any { return []any{json.RawMessage(b), selfMarshalled(b)} }}
	Matches(t, []int{1, 1, 2, 2, 3, 3}, rowList[[]any]{deeper}, "..id")
	plain := &cursor[[]byte]{rows: sameLength, as: func(b []byte) []byte { return b }}
	Matches(t, []int{1, 2, 3}, safe.Lax(rowList[[]byte]{plain}), "*.id")
}

func TestTextFromAMethodIsReturnedAsItWasGiven(t *testing.T) {
	text := json.RawMessage(`{"id":1}`)
	for _, rows := range []any{rowList[any]{&cursor[any]{rows: []string{""}, as: func([]byte) any { return text }}}, SyncMap("a", text)} {
		for _, path := range []string{"*", "[?@.id == 1]", "..[?@.id]"} {
			assert.Same(t, &text[0], &safe.QueryOr(rows, path, json.RawMessage("none"))[0], path)
		}
	}
}
