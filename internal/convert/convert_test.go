package convert_test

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
	. "github.com/safe/safe/internal/safetest"
)

func TestValuesThatAreAlreadyT(t *testing.T) {
	u := &url.URL{Host: "h"}
	assert.Same(t, u, safe.PathOr[*url.URL]([]any{&u}, nil, 0))
	Finds[fmt.Stringer](t, u, []any{u}, 0)
	Finds(t, *u, u)
	Finds(t, "s", Ptr(Ptr(any("s"))))
	Finds(t, []int(nil), map[string][]int{"k": nil}, "k")
	Finds(t, map[int]int(nil), []any{map[int]int(nil)}, 0)
	Finds(t, json.Number("1"), []any{json.Number("1")}, 0)
	Finds(t, time.Second, []time.Duration{time.Second}, 0)

	list := []int{1}
	assert.Same(t, &list[0], &safe.PathOr([]any{list}, []int{}, 0)[0])

	for _, root := range []any{[]*url.URL{nil}, []any{(*url.URL)(nil)}} {
		Finds[any](t, (*url.URL)(nil), root, 0)
		Fails[*url.URL](t, safe.ErrNil, root, 0)
		Fails[fmt.Stringer](t, safe.ErrNil, root, 0)
		Fails[url.URL](t, safe.ErrNil, root, 0)
	}
	Fails[error](t, safe.ErrNil, []error{nil}, 0)
	Fails[error](t, safe.ErrType, u)
	Fails[url.URL](t, safe.ErrType, map[string]any{"Host": "h"})
}

func TestTextIsNotANumberOrABool(t *testing.T) {
	type flag bool
	Finds(t, flag(true), true)
	Finds(t, Label("s"), "s")
	Finds(t, "s", Label("s"))
	Fails[int](t, safe.ErrType, "010")
	Fails[float64](t, safe.ErrType, "1")
	Fails[bool](t, safe.ErrType, "true")
	Fails[bool](t, safe.ErrType, 1)
	Fails[int](t, safe.ErrType, true)
	Fails[string](t, safe.ErrType, 65)
	Fails[string](t, safe.ErrType, true)
	Fails[string](t, safe.ErrType, []byte("s"))
	Fails[[]byte](t, safe.ErrType, "s")
	Fails[string](t, safe.ErrType, json.Number("1"))
	Fails[json.Number](t, safe.ErrType, "1")
	Fails[netip.Addr](t, safe.ErrType, json.Number("1"))
	Fails[complex128](t, safe.ErrType, 1)
}

func TestUnmarshalText(t *testing.T) {
	Finds(t, time.Date(2026, 1, 2, 3, 4, 5, 0, time.UTC), "2026-01-02T03:04:05Z")
	Finds(t, netip.MustParseAddr("::1"), map[string]string{"ip": "::1"}, "ip")
	Finds(t, net.ParseIP("::1"), Label("::1"))
	Finds(t, slog.LevelWarn, "warn")
	Finds(t, slog.LevelWarn, 4.0)
	Fails[slog.Level](t, safe.ErrType, "loud")
	Fails[struct{ *big.Int }](t, safe.ErrType, "1")

	var cause *time.ParseError
	Fails[time.Time](t, safe.ErrType, "noon")
	assert.ErrorAs(t, ErrorOf[time.Time]("noon"), &cause)
	assert.ErrorAs(t, ErrorOf[[]time.Time]([]any{"noon"}), &cause)
	Fails[safe.Expr](t, safe.ErrType, "a[")
}

func TestDuration(t *testing.T) {
	Finds(t, 90*time.Second, "1m30s")
	for _, zero := range []any{0, 0.0, uint8(0), json.Number("0e5"), "0"} {
		Finds(t, time.Duration(0), zero)
	}
	for _, n := range []any{30, int64(30), 0.5, 1e300, json.Number("30")} {
		assert.Contains(t, Fails[time.Duration](t, safe.ErrType, n).Message, "no unit")
	}
	for _, v := range []any{"30", "soon", "", true, json.Number("1s")} {
		Fails[time.Duration](t, safe.ErrType, v)
	}
}

func TestCollections(t *testing.T) {
	doc := Decode(t, `{"grid": [[1, 2], [], [3]], "waits": {"a": "1s"}, "mixed": [1, null, 2.5], "deep": {"b": [1, "x"], "c": 1}}`)
	Finds(t, [][]uint8{{1, 2}, {}, {3}}, doc, "grid")
	Finds(t, map[Label]time.Duration{"a": time.Second}, doc, "waits")
	Finds(t, []any{1, 2}, [2]int{1, 2})
	Finds(t, []any{nil}, []error{nil})
	Finds(t, []int(nil), []any(nil))
	Finds(t, map[string]int(nil), map[any]any(nil))
	Finds(t, map[any]int{"a": 1}, map[string]any{"a": 1.0})
	Finds(t, map[string]any{"a": nil}, map[any]any{"a": nil})
	Finds(t, map[netip.Addr]bool{netip.IPv6Loopback(): true}, map[string]bool{"::1": true})

	assert.Equal(t, "$.mixed[1]", Fails[[]float64](t, safe.ErrType, doc, "mixed").At)
	assert.Equal(t, "$.deep.b[1]", Fails[map[string][]int](t, safe.ErrType, doc, "deep").At)
	assert.Equal(t, "$[1]", Fails[[]uint8](t, safe.ErrRange, []int{1, 300}).At)
	assert.Equal(t, "$[443]", Fails[map[string]string](t, safe.ErrType, map[any]any{443: "tls"}).At)
	assert.Equal(t, "$[nil]", Fails[map[string]string](t, safe.ErrType, map[any]any{nil: "x"}).At)
	assert.Contains(t, Fails[map[int]int](t, safe.ErrType, map[any]int{1: 1, 1.0: 2}).Message, "another key")
	Fails[map[fmt.Stringer]int](t, safe.ErrType, map[*any]int{Ptr(any(net.IP{})): 1})
	Fails[[]int](t, safe.ErrType, doc, "waits")
	Fails[map[int]any](t, safe.ErrType, doc, "grid")
	Fails[[2]any](t, safe.ErrType, doc, "grid")
	Fails[[]int](t, safe.ErrType, make([]struct{}, 1<<30))
}
