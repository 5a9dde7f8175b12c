package convert_test

import (
	"database/sql"
	"math/big"
	"net/netip"
	"net/url"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func TestNewPointers(t *testing.T) {
	Finds(t, Ptr("x"), "x")
	Finds(t, Ptr(uint8(7)), 7.0)
	Finds(t, Ptr(time.Second), "1s")
	Finds(t, Ptr(netip.IPv6Loopback()), "::1")
	Finds(t, big.NewInt(12), "12")
	Finds(t, Ptr(time.Unix(1, 0)), time.Unix(1, 0))
	Finds(t, Ptr("x"), sql.NullString{String: "x", Valid: true})
	Fails[*string](t, safe.ErrNil, nil)
	Fails[*uint8](t, safe.ErrRange, 300)
	assert.Contains(t, Fails[*int](t, safe.ErrType, "7").Message, "want *int")
	Fails[*url.URL](t, safe.ErrType, url.URL{})
	Fails[*big.Int](t, safe.ErrType, *big.NewInt(1))
	Fails[*[]int](t, safe.ErrType, []int{1})
}

func TestNullElements(t *testing.T) {
	Finds(t, map[string]*string{"app": Ptr("web"), "tier": nil}, Decode(t, `{"app": "web", "tier": null}`))
	Finds(t, [][]int{nil, {1}}, Decode(t, `[null, [1]]`))
	Finds(t, []map[string]int{nil}, Decode(t, `[null]`))
	Finds(t, []*string{nil}, []sql.NullString{{}})
	assert.Equal(t, "$[1][0]", Fails[[][]int](t, safe.ErrType, Decode(t, `[null, [null]]`)).At)
	Fails[[]string](t, safe.ErrType, []sql.NullString{{}})
}

func TestArrays(t *testing.T) {
	Finds(t, [2]float64{59.9, 10.7}, Decode(t, `[59.9, 10.7]`))
	Finds(t, [0]int{}, []any(nil))
	Finds(t, [3]int{0, 1, 4}, Squares(3))
	for _, v := range []any{[]any(nil), []int{1}, []int{1, 2, 3}} {
		assert.Contains(t, Fails[[2]int](t, safe.ErrType, v).Message, "lengths differ")
	}
}

func TestIntegerKeysFromText(t *testing.T) {
	Finds(t, map[int]string{404: "gone", -1: "x"}, Decode(t, `{"404": "gone", "-1": "x"}`))
	Fails[map[uint8]string](t, safe.ErrRange, Decode(t, `{"404": "gone"}`))
	Fails[map[int]string](t, safe.ErrType, Decode(t, `{"010": "x"}`))
	Fails[map[time.Duration]string](t, safe.ErrType, Decode(t, `{"30": "x"}`))
	Fails[map[int]int](t, safe.ErrType, map[any]int{1: 1, "1": 2})
	Fails[map[string]any](t, safe.ErrType, url.URL{})
}

type (
	stamp  int64
	broken struct{}
	link   struct{ Value any }
)

func (s stamp) Time() time.Time            { return time.Unix(int64(s), 0) }
func (s *stamp) AsDuration() time.Duration { return time.Duration(*s) * time.Second }
func (broken) AsTime() time.Time           { panic("not a time") }

func TestWrappers(t *testing.T) {
	valid := sql.NullInt64{Int64: 300, Valid: true}
	Finds(t, 300, valid)
	Finds(t, valid, valid)
	Finds(t, 300, struct{ sql.NullInt64 }{valid})
	Finds(t, []string{"a"}, &link{[]any{"a"}})
	Finds(t, time.Second, struct{ time.Duration }{time.Second})
	Fails[uint8](t, safe.ErrRange, valid)
	assert.Contains(t, Fails[string](t, safe.ErrType, valid).Message, "found sql.NullInt64")
	Fails[int](t, safe.ErrNil, sql.Null[int]{V: 1})
	Fails[int](t, safe.ErrNil, link{})
	Fails[int](t, safe.ErrType, struct{ Other int }{1})
	Fails[int](t, safe.ErrType, struct {
		Value int `json:"-"`
	}{1})

	cycle := &link{}
	cycle.Value = cycle
	Fails[int](t, safe.ErrType, cycle)

	Finds(t, time.Unix(5, 0), stamp(5))
	Finds(t, Ptr(time.Unix(5, 0)), stamp(5))
	Finds(t, 5*time.Second, stamp(5))
	Fails[time.Time](t, safe.ErrType, broken{})
	Fails[time.Time](t, safe.ErrType, struct{ *stamp }{})

	root := map[string]any{"n": valid}
	Matches(t, []int{300}, root, "..n")
	assert.Equal(t, []int{300}, slices.Collect(safe.All[int](root, safe.MustParse("..*"))), "once, not twice")
}
