package value_test

import (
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
