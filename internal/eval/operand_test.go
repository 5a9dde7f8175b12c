package eval_test

import (
	"bytes"
	"database/sql"
	"encoding/json"
	"errors"
	"log/slog"
	"math/big"
	"net/netip"
	"slices"
	"testing"
	"time"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
	"github.com/stretchr/testify/assert"
)

type (
	noisy struct {
		Parent *noisy
		calls  *int
	}
	secretive struct {
		Secret string `json:"-"`
	}
	failing struct{ N int }
)

func (n noisy) MarshalJSON() ([]byte, error)     { *n.calls++; return []byte("1"), nil }
func (s secretive) MarshalText() ([]byte, error) { return []byte(s.Secret), nil }
func (failing) MarshalJSON() ([]byte, error)     { return nil, errors.New("no") }

// keeps reports whether v passes a filter.
func keeps(v any, filter string) bool { return safe.Has([]any{v}, safe.MustParse("[?"+filter+"]")) }

func TestAFilterMarshalsOnlyWhatIsFlat(t *testing.T) {
	calls := 0
	assert.True(t, keeps(noisy{&noisy{calls: &calls}, &calls}, "@.Parent != null && @ != 1"))
	assert.Zero(t, calls)
	assert.False(t, keeps(secretive{"s"}, "@ == 's' || match(@, 's') || length(@) == 1"))
	assert.False(t, keeps(failing{}, "@ == @ || @ == null || @ == @.none"))
	assert.True(t, keeps(failing{}, "@.N == 0"))
}

func TestAFilterComparesWhatAValueWraps(t *testing.T) {
	type form struct {
		Valid bool
		Name  string
	}
	noon := time.Date(2024, 6, 1, 12, 0, 0, 0, time.FixedZone("", 3600))
	for filter, v := range map[string]any{
		"@ == 4 && @ == 'WARN' && @ > 3 && !match(@, 'WARN')":      slog.LevelWarn,
		"@ == '::1' && @ <= '::1' && !(@ < 'z') && length(@) == 3": netip.IPv6Loopback(),
		"@ == 'a' && @ < 'b' && @.String == 'a' && match(@, 'a')":  sql.NullString{String: "a", Valid: true},
		"@ == null && @ != 0":   sql.NullInt64{},
		"@ != null && @ != 'a'": form{Name: "a"},
		"@ > 9007199254740992":  big.NewInt(1<<53 + 1),
		"@ == '2024-06-01T11:00:00Z' && @ > '2024-06-01' && !(@ < 'text')": noon,
		"@ < '2024-06-02' && search(@, '^2024-06')":                        sql.NullTime{Time: noon, Valid: true},
		"@[0] == @[1]":               []any{struct{ Value int }{1}, map[string]int{"Value": 1}},
		"@.a == @.b":                 map[string]any{"a": []any{noon}, "b": []any{noon.UTC()}},
		"@.a != @.b && !(@.a < @.b)": map[string]string{"a": "2024-06-01T12:00:00+01:00", "b": "2024-06-01T11:00:00Z"},
	} {
		assert.True(t, keeps(v, filter), filter)
	}
}

// A stamp wraps no time, and marshals to the text that it is given.
type stamp struct{ text string }

func (s stamp) MarshalText() ([]byte, error) { return []byte(s.text), nil }

func TestAFilterReadsTheTimesThatLaxDoes(t *testing.T) {
	texts := []string{
		"2024-06-01", "2024-06-01T10:30", "2024-06-01 10:30:00.5", "2024-06-01t10:30:00z", "2024-06-01 12:30:00+02", " 2024-06-01T10:30:00Z\n",
		"2024-06-01 12:30:00.123456789 +0200 CEST m=+123456789012.000000001", "Sat, 01 Jun 2024 10:30:00 GMT", "Sat Jun  1 10:30:00 2024",
		"2024-06-01 10:30:00 CST", "2024-06-31", "03/05/2024", "1717237800", "infinity",
	}
	for _, text := range texts {
		when, isTime := safe.Path[time.Time](safe.Lax(text))
		for _, spelled := range []any{text, stamp{text}} {
			v := map[string]any{"x": spelled, "same": when.In(time.FixedZone("", 3600)), "later": when.Add(time.Second)}
			assert.Equal(t, isTime, keeps(v, "@.x == @.same"), "%#v", spelled)
			assert.Equal(t, isTime, keeps(v, "@.x < @.later"), "%#v", spelled)
			assert.Equal(t, isTime, keeps(v, "@.later > @.x"), "%#v", spelled)
		}
		assert.Equal(t, isTime, keeps(stamp{text}, "@ > '2024-05-31' && @ < '2024-06-01 11:00'"), text)
	}
}

// A wallTime is written in its own zone, which it does not name.
type wallTime struct{ time.Time }

func (w wallTime) MarshalJSON() ([]byte, error) { return json.Marshal(w.Format(time.DateTime)) }

func TestATimeThatIsWrittenWithNoZoneIsStillItsInstant(t *testing.T) {
	ten := wallTime{time.Date(2024, 6, 1, 10, 0, 0, 0, time.FixedZone("", 8*3600))}
	assert.True(t, keeps(ten, "@ == '2024-06-01T02:00:00Z' && @ < '2024-06-01T03:00:00Z'"))
	assert.True(t, keeps(ten, "@ == '2024-06-01 10:00:00' && @ > '2024-06-01 09:00'"))
}

// These have a marshaler, and wrap a string.
type (
	nullable[T any] struct {
		V     T
		Valid bool
	}
	embedding struct{ sql.NullString }
	word      string
	masked    struct{ Value string }
)

func (n nullable[T]) MarshalJSON() ([]byte, error) { return json.Marshal(n.V) }
func (e embedding) MarshalJSON() ([]byte, error)   { return json.Marshal(e.String) }
func (w word) MarshalText() ([]byte, error)        { return []byte(w), nil }
func (masked) MarshalText() ([]byte, error)        { return []byte("M"), nil }

func TestAWrapperOfAStringHasItsOrder(t *testing.T) {
	oslo := "Oslo & Co"
	cities := []any{
		oslo, word(oslo), nullable[string]{oslo, true}, &nullable[*string]{&oslo, true}, nullable[word]{word(oslo), true},
		embedding{sql.NullString{String: oslo, Valid: true}}, sql.Null[nullable[string]]{V: nullable[string]{oslo, true}, Valid: true},
	}
	for _, city := range cities {
		assert.True(t, keeps(city, "@ > 'A' && @ < 'P' && @ >= 'Oslo & Co' && !(@ > 'P')"), "%T", city)
		assert.True(t, keeps([]any{city, nullable[string]{"Paris", true}}, "@[0] < @[1]"), "%T", city)

		list := []any{city, "Zug"}
		assert.NoError(t, safe.Edit(&list, safe.MustParse("[?@ < 'P']")).Delete(), "%T", city)
		assert.Equal(t, []any{"Zug"}, list, "%T", city)
	}

	date := nullable[string]{"2024-06-01", true}
	assert.True(t, keeps(date, "@ != '2024-06-01T00:00:00Z' && @ < '2024-06-01T00:00:00+02:00'"), "it is text, and no instant")
	assert.True(t, keeps([]any{date, time.Date(2024, 6, 1, 0, 0, 0, 0, time.UTC)}, "@[0] == @[1]"))
	assert.False(t, keeps([]any{date, map[string]any{"V": date.V, "Valid": true}}, "@[0] == @[1]"))
}

func TestTextThatAMarshalerMakesHasNoOrder(t *testing.T) {
	for _, v := range []any{masked{"Oslo"}, nullable[slog.Level]{slog.LevelWarn, true}, stamp{"Oslo"}} {
		assert.False(t, keeps(v, "@ > 'A' || @ < 'Z'"), "%T", v)
		assert.ErrorIs(t, safe.Edit(&[]any{v}, safe.MustParse("[?@ > 'A']")).Delete(), safe.ErrType, "%T", v)
	}
}

func TestANilFieldThatIsOmittedDoesNotExist(t *testing.T) {
	type optional struct {
		A *int  `json:"a,omitempty"`
		B []int `json:"b,omitzero"`
		C any   `yaml:"c,omitempty"`
		N int   `json:"n,omitempty"`
		P *int  `json:"p" yaml:"p,omitempty"`
	}
	assert.True(t, keeps(optional{}, "!@.a && !@['b','c'] && !@..a && @.n && @.p && @.a == null"))
	assert.True(t, keeps(optional{A: new(int), B: []int{}, C: 0}, "@.a && @.b && @.c"))
	assert.True(t, safe.Has(optional{}, "a"))
}

func TestPlainBytesAreTextBesideAString(t *testing.T) {
	const isAdmin = "@ == 'admin' && 'admin' == @ && @ != 'user' && @ < 'b' && @ >= 'admin' && match(@, 'a.*') && search(@, 'min')"
	admin := []byte("admin")
	for _, v := range []any{admin, &admin, sql.RawBytes(admin), sql.Null[[]byte]{V: admin, Valid: true}, struct{ Key, Value any }{"role", admin}} {
		assert.True(t, keeps(v, isAdmin), "%T", v)
		assert.True(t, keeps([]any{v, sql.NullString{String: "admin", Valid: true}}, "@[0] == @[1] && @[1] >= @[0]"), "%T", v)
	}

	type code uint8
	for filter, v := range map[string]any{
		"@ == '' && match(@, '')":                       []byte{},
		"@ != '' && !match(@, '.*')":                    []byte(nil),
		"@ != '\\ufffd' && !(@ > '') && !search(@, '')": []byte{0xff},
		"@ != 'a'":                         []code{97},
		"@ != 'b'":                         [1]byte{98},
		"@ == '7' && @ != 7 && @[0] == 55": []byte("7"),
		"length(@) == 2 && match(@, '.')":  []byte("é"),
		"@[0] == @[1] && @[0] == @[2] && match('a', @[0])": []any{[]byte("a"), []int{97}, sql.NullString{String: "a", Valid: true}},
		"@.a == @.b":     map[string]any{"a": []any{admin}, "b": []string{"admin"}},
		"!(@[0] < @[1])": [][]byte{{'a'}, {'b'}},
	} {
		assert.True(t, keeps(v, filter), filter)
	}
}

func TestBytesThatManyRowsShareAreCountedAsWork(t *testing.T) {
	ScaleBudget(t)
	rows := slices.Repeat([]any{bytes.Repeat([]byte("a"), 1<<20)}, Scaled(100_000))
	for _, filter := range []string{"[?@ == 'b']", "[?search(@, 'b')]"} {
		_, err := safe.Collect[any](rows, safe.MustParse(filter))
		assert.ErrorIs(t, err, safe.ErrLimit, filter)
	}
}
