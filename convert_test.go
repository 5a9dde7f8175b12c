package safe_test

import (
	"encoding/json"
	"fmt"
	"log/slog"
	"math/big"
	"net"
	"net/netip"
	"net/url"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
)

func TestValuesThatAreAlreadyT(t *testing.T) {
	u := &url.URL{Host: "h"}
	assert.Same(t, u, safe.PathOr[*url.URL]([]any{&u}, nil, 0))
	finds[fmt.Stringer](t, u, []any{u}, 0)
	finds(t, *u, u)
	finds(t, "s", ptr(ptr(any("s"))))
	finds(t, []int(nil), map[string][]int{"k": nil}, "k")
	finds(t, map[int]int(nil), []any{map[int]int(nil)}, 0)
	finds(t, json.Number("1"), []any{json.Number("1")}, 0)
	finds(t, time.Second, []time.Duration{time.Second}, 0)

	list := []int{1}
	assert.Same(t, &list[0], &safe.PathOr([]any{list}, []int{}, 0)[0])

	for _, root := range []any{[]*url.URL{nil}, []any{(*url.URL)(nil)}} {
		finds[any](t, (*url.URL)(nil), root, 0)
		fails[*url.URL](t, safe.ErrNil, root, 0)
		fails[fmt.Stringer](t, safe.ErrNil, root, 0)
		fails[url.URL](t, safe.ErrNil, root, 0)
	}
	fails[error](t, safe.ErrNil, []error{nil}, 0)
	fails[error](t, safe.ErrType, u)
	fails[*int](t, safe.ErrType, 1)
	fails[url.URL](t, safe.ErrType, map[string]any{"Host": "h"})
}

func TestTextIsNotANumberOrABool(t *testing.T) {
	type flag bool
	finds(t, flag(true), true)
	finds(t, label("s"), "s")
	finds(t, "s", label("s"))
	fails[int](t, safe.ErrType, "010")
	fails[float64](t, safe.ErrType, "1")
	fails[bool](t, safe.ErrType, "true")
	fails[bool](t, safe.ErrType, 1)
	fails[int](t, safe.ErrType, true)
	fails[string](t, safe.ErrType, 65)
	fails[string](t, safe.ErrType, true)
	fails[string](t, safe.ErrType, []byte("s"))
	fails[[]byte](t, safe.ErrType, "s")
	fails[string](t, safe.ErrType, json.Number("1"))
	fails[json.Number](t, safe.ErrType, "1")
	fails[netip.Addr](t, safe.ErrType, json.Number("1"))
	fails[complex128](t, safe.ErrType, 1)
}

func TestUnmarshalText(t *testing.T) {
	finds(t, time.Date(2026, 1, 2, 3, 4, 5, 0, time.UTC), "2026-01-02T03:04:05Z")
	finds(t, netip.MustParseAddr("::1"), map[string]string{"ip": "::1"}, "ip")
	finds(t, net.ParseIP("::1"), label("::1"))
	finds(t, slog.LevelWarn, "warn")
	finds(t, slog.LevelWarn, 4.0)
	fails[slog.Level](t, safe.ErrType, "loud")
	fails[struct{ *big.Int }](t, safe.ErrType, "1")

	var cause *time.ParseError
	fails[time.Time](t, safe.ErrType, "noon")
	assert.ErrorAs(t, errorOf[time.Time]("noon"), &cause)
	assert.ErrorAs(t, errorOf[[]time.Time]([]any{"noon"}), &cause)
	fails[safe.Expr](t, safe.ErrType, "a[")
}

func TestDuration(t *testing.T) {
	finds(t, 90*time.Second, "1m30s")
	for _, zero := range []any{0, 0.0, uint8(0), json.Number("0e5"), "0"} {
		finds(t, time.Duration(0), zero)
	}
	for _, n := range []any{30, int64(30), 0.5, 1e300, json.Number("30")} {
		assert.Contains(t, fails[time.Duration](t, safe.ErrType, n).message, "no unit")
	}
	for _, v := range []any{"30", "soon", "", true, json.Number("1s")} {
		fails[time.Duration](t, safe.ErrType, v)
	}
}

func TestCollections(t *testing.T) {
	doc := decode(t, `{"grid": [[1, 2], [], [3]], "waits": {"a": "1s"}, "mixed": [1, null, 2.5], "deep": {"b": [1, "x"], "c": 1}}`)
	finds(t, [][]uint8{{1, 2}, {}, {3}}, doc, "grid")
	finds(t, map[label]time.Duration{"a": time.Second}, doc, "waits")
	finds(t, []any{1, 2}, [2]int{1, 2})
	finds(t, []any{nil}, []error{nil})
	finds(t, []int(nil), []any(nil))
	finds(t, map[string]int(nil), map[any]any(nil))
	finds(t, map[any]int{"a": 1}, map[string]any{"a": 1.0})
	finds(t, map[string]any{"a": nil}, map[any]any{"a": nil})
	finds(t, map[netip.Addr]bool{netip.IPv6Loopback(): true}, map[string]bool{"::1": true})

	assert.Equal(t, "$.mixed[1]", fails[[]float64](t, safe.ErrType, doc, "mixed").At)
	assert.Equal(t, "$.deep.b[1]", fails[map[string][]int](t, safe.ErrType, doc, "deep").At)
	assert.Equal(t, "$[1]", fails[[]uint8](t, safe.ErrRange, []int{1, 300}).At)
	assert.Equal(t, "$[443]", fails[map[string]string](t, safe.ErrType, map[any]any{443: "tls"}).At)
	assert.Equal(t, "$[nil]", fails[map[string]string](t, safe.ErrType, map[any]any{nil: "x"}).At)
	assert.Contains(t, fails[map[int]int](t, safe.ErrType, map[any]int{1: 1, 1.0: 2}).message, "another key")
	fails[map[fmt.Stringer]int](t, safe.ErrType, map[*any]int{ptr(any(net.IP{})): 1})
	fails[[]int](t, safe.ErrType, doc, "waits")
	fails[map[int]any](t, safe.ErrType, doc, "grid")
	fails[[3]any](t, safe.ErrType, doc, "grid")
	fails[[]int](t, safe.ErrType, make([]struct{}, 1<<30))
}
