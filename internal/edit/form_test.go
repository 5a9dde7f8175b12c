package edit_test

import (
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"math/big"
	"net"
	"net/netip"
	"reflect"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// becomes checks that old is want after Update has given result for it, and is then read as that.
// It does so in an interface and, if want is of the type of old, in a slot of that type too.
func becomes[T any](t *testing.T, old any, result T, want any) {
	t.Helper()
	slots := []reflect.Type{reflect.TypeFor[any]()}
	if reflect.TypeOf(old) == reflect.TypeOf(want) {
		slots = append(slots, reflect.TypeOf(old))
	}
	for _, slot := range slots {
		m := reflect.MakeMap(reflect.MapOf(reflect.TypeFor[string](), slot))
		m.SetMapIndex(reflect.ValueOf("k"), reflect.ValueOf(old))
		require.NoError(t, safe.Update(m.Interface(), to(result), "k"), "%#v in a %v", old, slot)
		assert.Equal(t, want, m.MapIndex(reflect.ValueOf("k")).Interface(), "%#v in a %v", old, slot)
		if reflect.TypeFor[T]().Kind() != reflect.Interface && !reflect.ValueOf(result).IsZero() {
			Finds(t, result, m.Interface(), "k")
		}
	}
}

func TestEveryNumberKeepsItsType(t *testing.T) {
	ones := []any{1, int8(1), int16(1), int32(1), int64(1), uint(1), uint8(1), uint16(1), uint32(1), uint64(1), uintptr(1), float32(1), 1.0, time.January}
	for _, one := range ones {
		two := reflect.ValueOf(2).Convert(reflect.TypeOf(one)).Interface()
		becomes(t, one, 2, two)
		becomes(t, one, uint8(2), two)
		becomes(t, one, 2.0, two)
		becomes(t, one, slog.Level(2), two)
		becomes(t, one, Ptr(2), two)
		becomes[any](t, one, json.Number("2"), two)
		for _, other := range ones {
			becomes(t, one, reflect.ValueOf(2).Convert(reflect.TypeOf(other)).Interface(), two)
		}
	}
	becomes(t, json.Number("1"), 2, json.Number("2"))
	becomes(t, json.Number("1"), 0.5, json.Number("0.5"))
	becomes[any](t, json.Number("1"), uint64(math.MaxUint64), json.Number("18446744073709551615"))
	becomes(t, time.Second, int64(2), time.Duration(2))
}

func TestANumberThatDoesNotFitKeepsItsOwnType(t *testing.T) {
	becomes(t, 1, 0.5, 0.5)
	becomes(t, uint8(1), 300, 300)
	becomes(t, uint8(1), -1, -1)
	becomes(t, 1.0, int64(1<<60), int64(1<<60))
	becomes(t, float32(1), 0.1, 0.1)
	becomes(t, json.Number("1"), math.Inf(1), math.Inf(1))

	// These mean more than their digits.
	becomes[any](t, 1.0, time.Second, time.Second)
	becomes[any](t, time.Second, 5, 5)
	becomes[any](t, 1.0, slog.LevelWarn, slog.LevelWarn)
	becomes(t, 0.0, time.Second, time.Second)

	refused(t, safe.ErrRange, safe.Update(map[string]int{"k": 1}, to(0.5), "k"))
	refused(t, safe.ErrRange, safe.Update(Ptr(json.RawMessage(`[1]`)), to(math.NaN()), 0))
}

// A grade is read from text, and cannot be written as that.
type grade int

func (g *grade) UnmarshalText(text []byte) error { *g = grade(len(text)); return nil }

// A masked is plain text to a read, whatever it marshals to.
type masked string

func (masked) MarshalText() ([]byte, error) { return []byte("***"), nil }

func TestWhatWasTextStaysText(t *testing.T) {
	when := time.Date(2001, 2, 3, 4, 5, 6, 7, time.UTC)
	becomes(t, "30s", time.Minute, "1m0s")
	becomes(t, Label("30s"), Ptr(time.Minute), Label("1m0s"))
	becomes(t, "2000-01-01T00:00:00Z", when, "2001-02-03T04:05:06.000000007Z")
	becomes(t, "::1", netip.MustParseAddr("10.0.0.1"), "10.0.0.1")
	becomes(t, "::1", net.ParseIP("10.0.0.1"), "10.0.0.1")
	becomes(t, "INFO", slog.LevelWarn, "WARN")
	becomes(t, "1", big.NewInt(2), "2")
	becomes(t, Label("a"), "b", Label("b"))
	becomes(t, "a", masked("b"), "b")
	becomes[any](t, "30s", time.Minute, time.Minute)

	doc := map[string]any{"k": "a"}
	assert.Contains(t, refused(t, safe.ErrType, safe.Update(doc, to(grade(2)), "k")), "$.k: the edit_test.grade was read from text")
	refused(t, safe.ErrType, safe.Update(doc, to(grade(2)), expr("..*"))) // It is a T, and so is not passed over.
	doc["k"] = "2000-01-01T00:00:00Z"
	assert.Contains(t, refused(t, safe.ErrType, safe.Update(doc, to(when.AddDate(9000, 0, 0)), "k")), "marshaler")
}

func TestWhatWasAroundAValueStays(t *testing.T) {
	type flag bool
	becomes(t, flag(false), true, flag(true))
	becomes(t, Ptr("30s"), time.Minute, Ptr("1m0s"))
	becomes(t, Ptr(1.0), 2, Ptr(2.0))
	becomes(t, &spec{Count: 1}, spec{Count: 2}, &spec{Count: 2})
	becomes(t, sql.NullString{String: "30s", Valid: true}, time.Minute, sql.NullString{String: "1m0s", Valid: true})
	becomes(t, sql.NullString{String: "a", Valid: true}, (*string)(nil), sql.NullString{})
	becomes(t, tracked[any]{1.0, true, 7}, 2, tracked[any]{2.0, true, 7})
	becomes(t, pair{"key", 1.0}, 2, pair{"key", 2.0})
	becomes(t, "a", (*string)(nil), nil)

	becomes(t, json.RawMessage(` "30s" `), time.Minute, json.RawMessage(` "1m0s" `))
	becomes(t, json.RawMessage(`[1]`), []byte(`{}`), json.RawMessage(`{}`))
	becomes(t, json.RawMessage(`"::1"`), net.ParseIP("10.0.0.1"), json.RawMessage(`"10.0.0.1"`))

	parsed := map[string]any{"k": ParseJSON(t, `1`)}
	require.NoError(t, safe.Update(parsed, plusOne, "k"))
	assert.Equal(t, "2", parsed["k"].(*safe.JSON).String())
}

func TestElementsKeepTheirForm(t *testing.T) {
	becomes(t, []any{"a"}, []string{"b", "c"}, []any{"b", "c"})
	becomes(t, []any{1, 1.0}, []int{2, 2, 2}, []any{2, 2.0, 2.0})
	becomes(t, []string{"1s"}, []time.Duration{time.Minute}, []string{"1m0s"})
	becomes(t, []any{}, []time.Duration{time.Minute}, []any{"1m0s"})
	becomes(t, []any{}, []*spec{{Count: 1}}, []any{&spec{Count: 1}})
	becomes(t, [1]float64{1}, []int{2}, [1]float64{2})
	becomes(t, []int8{1}, []int{300}, []int{300})
	becomes(t, []any{"a"}, []string(nil), []any(nil))
	becomes(t, map[string]any{"a": 1, "b": 1.0}, map[string]int{"a": 2, "c": 2}, map[string]any{"a": 2, "c": 2.0})
	becomes(t, map[string]any{"1": []any{"1s"}}, map[int][]time.Duration{2: {time.Minute}}, map[string]any{"2": []any{"1m0s"}})
	becomes(t, map[any]any{"1s": true}, map[time.Duration]bool{time.Minute: true}, map[any]any{"1m0s": true})

	becomes(t, map[*[]int]int{{1}: 1}, map[[1]int]int{{2}: 2}, map[[1]int]int{{2}: 2})
	refused(t, safe.ErrType, safe.Update([]any{map[string]any{"a": 1}}, to(map[grade]int{2: 2}), 0))
	refused(t, safe.ErrType, safe.Update([]any{map[string]any{"a": "b"}}, to(map[string]grade{"a": 2}), 0))
	twice := map[*big.Int]int{big.NewInt(1): 1, big.NewInt(1): 2}
	assert.Contains(t, refused(t, safe.ErrType, safe.Update([]any{map[string]any{"1": 1}}, to(twice), 0)), "must be different")

	type tree []tree
	endless := tree{nil}
	endless[0] = endless
	refused(t, safe.ErrLimit, safe.Update([]any{[]any{[]any{}}}, to(endless), 0))
}

func TestFormsInText(t *testing.T) {
	raw := json.RawMessage(`{"wait": "30s", "level": 0, "name": "INFO", "big": "1", "waits": [], "on": ["::1"], "raw": 1}`)
	require.NoError(t, errors.Join(
		safe.Update(&raw, to(time.Minute), "wait"),
		safe.Update(&raw, to(slog.LevelWarn), expr("['level','name']")),
		safe.Update(&raw, func(n *big.Int) (*big.Int, error) { return n.Lsh(n, 70), nil }, "big"),
		safe.Update(&raw, to([]time.Duration{time.Second}), "waits"),
		safe.Update(&raw, to([]net.IP{net.IPv4zero}), "on"),
		safe.Update(&raw, to(json.RawMessage(`[ 1.0 ]`)), "raw"),
	))
	want := `{"wait": "1m0s", "level": 4, "name": "WARN", "big": "%s", "waits": ["1s"], "on": ["0.0.0.0"], "raw": [ 1.0 ]}`
	assert.Equal(t, fmt.Sprintf(want, new(big.Int).Lsh(big.NewInt(1), 70)), string(raw))
}
