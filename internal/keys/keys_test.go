package keys_test

import (
	"fmt"
	"math"
	"net/http"
	"net/netip"
	"net/url"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func TestStringKeys(t *testing.T) {
	Finds(t, "v", map[Label]Label{"k": "v"}, "k")
	Finds(t, Label("v"), map[string]string{"k": "v"}, Label("k"))
	Finds[any](t, "v", map[string]string{"k": "v"}, "k")
	Finds(t, "", map[string]string{"k": ""}, "k")
	Finds(t, "b", http.Header{"Accept": {"a", "b"}}, "Accept", -1)
	Finds(t, "go", url.Values{"q": {"go"}}, "q", 0)
	Fails[string](t, safe.ErrNotFound, http.Header{"Accept": {"a"}}, "accept", 0)
	Fails[string](t, safe.ErrNotFound, map[string]string(nil), "k")
	Fails[string](t, safe.ErrType, map[string]string{"k": "v"}, "k", 0)
	Fails[string](t, safe.ErrType, map[string]string{"A": "v"}, 65)
	Fails[string](t, safe.ErrType, map[string]string{"true": "v"}, true)
}

func TestNumericKeys(t *testing.T) {
	Finds(t, "minus", map[int]string{-1: "minus", 0: "zero"}, -1)
	Finds(t, "v", map[uint8]string{44: "v"}, int64(44))
	Finds(t, "v", map[uint8]string{44: "v"}, 44.0)
	Finds(t, "v", map[uint64]string{math.MaxUint64: "v"}, []string{"18446744073709551615"})
	Finds(t, "v", map[int64]string{math.MinInt64: "v"}, []string{"-9223372036854775808"})
	Finds(t, "v", map[float32]string{2: "v"}, 2)
	Finds(t, "v", map[float32]string{2.5: "v"}, 2.5)
	for _, step := range []any{300, -212, 44.5, math.NaN(), []string{"18446744073709551660"}} {
		Fails[string](t, safe.ErrNotFound, map[uint8]string{44: "v", 0: "zero"}, step)
	}
	Fails[string](t, safe.ErrNotFound, map[float32]string{0.1: "v"}, 0.1)
	Fails[string](t, safe.ErrNotFound, map[float32]string{1 << 24: "v"}, 1<<24+1)
	for _, step := range []any{"44", true, []string{"044"}, []string{"x"}} {
		Fails[string](t, safe.ErrType, map[uint8]string{44: "v"}, step)
	}
}

func TestInterfaceKeys(t *testing.T) {
	for _, key := range []any{443, int64(443), uint64(443)} {
		for _, root := range []any{map[any]any{key: "tls"}, map[any]string{key: "tls"}, SyncMap(key, "tls"), NewStore(key, "tls")} {
			for _, step := range []any{443, int64(443), uint16(443), []string{"443"}, safe.MustParse("[443]")} {
				Finds(t, "tls", root, step)
			}
			Fails[string](t, safe.ErrNotFound, root, "443")
			Fails[string](t, safe.ErrNotFound, root, -443)
			Fails[string](t, safe.ErrNotFound, root, []string{"444"})
			Fails[string](t, safe.ErrNotFound, root, []string{"18446744073709552059"})
		}
	}

	m := map[any]any{1: "int", int8(1): "int8", int64(1): "int64", "1": "string", Label("1"): "label", "s": "s"}
	Finds(t, "int8", m, int8(1))
	Finds(t, "int64", m, int64(1))
	Finds(t, "int", m, uint8(1))
	Finds(t, "label", m, Label("1"))
	Finds(t, "string", m, []string{"1"})
	Finds(t, "s", m, Label("s"))

	stringers := map[fmt.Stringer]int{time.May: 5}
	Finds(t, 5, stringers, time.May)
	Fails[int](t, safe.ErrNotFound, stringers, time.June)
	Fails[int](t, safe.ErrType, stringers, 5)
	Fails[int](t, safe.ErrType, stringers, "May")
}

// anyKey checks key on each kind of map. Passing a key with a pointer or an
// unexported field to a method takes the form []any{key}.
func anyKey[K comparable](t *testing.T, key, other K, opaque bool) {
	t.Helper()
	for _, root := range []any{map[K]int{key: 1}, map[any]int{key: 1, "x": 2}, map[any]any{key: 1}, SyncMap(key, 1)} {
		Finds(t, 1, root, key)
		Finds(t, 1, []any{root}, safe.MustParse("*"), key)
		Fails[int](t, safe.ErrNotFound, root, other)
	}
	store := NewStore(key, 1)
	Finds(t, 1, store, []any{key})
	Fails[int](t, safe.ErrNotFound, store, []any{other})
	if !opaque {
		Finds(t, 1, store, key)
		return
	}
	assert.Contains(t, Fails[int](t, safe.ErrType, store, key).Message, "[]any{key}")
	Fails[int](t, safe.ErrType, []any{store}, safe.MustParse("*"), key)
}

func TestAnyComparableKey(t *testing.T) {
	type uuid [16]byte
	type point struct{ x, y int }
	type wide struct {
		S string
		B bool
		I int
		F float32
		C complex128
		A any
		N any
	}
	anyKey(t, true, false, false)
	anyKey(t, 1.5, 2.5, false)
	anyKey(t, 1i, 2i, false)
	anyKey(t, uuid{1}, uuid{2}, false)
	anyKey(t, wide{"s", true, -1, 1.5, 1i, uuid{3}, nil}, wide{}, false)
	anyKey(t, point{1, 2}, point{2, 1}, true)
	anyKey(t, netip.MustParseAddr("::1"), netip.MustParseAddr("::2"), true)
	anyKey(t, Ptr(1), Ptr(1), true)
	anyKey(t, make(chan int), make(chan int), true)

	type both chan int
	ch := make(chan int)
	for _, root := range []any{map[chan<- int]int{ch: 1}, map[<-chan int]int{ch: 1}, map[both]int{ch: 1}} {
		for _, key := range []any{ch, both(ch), []any{ch}} {
			Finds(t, 1, root, key)
		}
		Fails[int](t, safe.ErrNotFound, root, make(chan int))
	}
	Fails[int](t, safe.ErrType, map[chan int]int{ch: 1}, chan<- int(ch))

	type renamed point
	Finds(t, 1, map[uuid]int{{1}: 1}, [16]byte{1})
	Finds(t, 1, map[point]int{{1, 2}: 1}, renamed{1, 2})
	Finds(t, 1, map[wide]int{{S: "s"}: 1}, struct {
		S string `json:"s"`
		B bool
		I int
		F float32
		C complex128
		A any
		N any
	}{S: "s"})
	Fails[int](t, safe.ErrType, map[uuid]int{{1}: 1}, [8]byte{1})
	Fails[int](t, safe.ErrType, map[uuid]int{{1}: 1}, "uuid")
	Fails[int](t, safe.ErrType, map[bool]int{true: 1}, 1)
	Fails[int](t, safe.ErrNotFound, map[any]int{math.NaN(): 1}, math.NaN())
}

func TestNamedMapOfStrings(t *testing.T) {
	type labels map[string]string
	Finds(t, "web", labels{"app": "web"}, "app")
	Fails[string](t, safe.ErrNotFound, labels{"app": "web"}, "tier")
	Fails[string](t, safe.ErrNotFound, labels(nil), "app")
}
