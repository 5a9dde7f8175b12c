package edit_test

import (
	"database/sql"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// These two round to one float64, and huge to another.
const (
	id1  = "123456789012345678901234567890"
	id2  = "123456789012345678901234567891"
	huge = "987654321098765432109876543210"
)

// with returns an Update of a map that sets these keys and values, and deletes those set to nil.
func with(keysAndValues ...any) call {
	return updating(func(old map[string]any) (map[string]any, error) {
		m := maps.Clone(old)
		for entry := range slices.Chunk(keysAndValues, 2) {
			m[entry[0].(string)] = entry[1]
			if entry[1] == nil {
				delete(m, entry[0].(string))
			}
		}
		return m, nil
	})
}

// listing returns an Update of a list, whose function changes a copy.
func listing[T any](f func([]T) []T) call {
	return updating(func(old []T) ([]T, error) { return f(slices.Clone(old)), nil })
}

func reversed[T any](list []T) []T {
	slices.Reverse(list)
	return list
}

type textColumn []byte

func (c textColumn) MarshalJSON() ([]byte, error) { return c, nil }

func TestUpdateKeepsTheBytesOfWhatItHasNotChanged(t *testing.T) {
	ids := strings.NewReplacer("ID1", id1, "ID2", id2, "HUGE", huge)
	inPlace := updating(func(old any) (any, error) { return old, safe.Edit(old, 0, "a", "b").Set(2) })
	for _, c := range []struct {
		old    string
		update call
		want   string // empty for ErrRange
	}{
		{`{"id": ID1, "a": 1}`, with("a", 2), `{"id": ID1, "a": 2}`},
		{`{"z": 1.50, "\u0061": 1}`, with("a", 2, "c", 3, "b", 4), `{"z": 1.50, "\u0061": 2, "b": 4, "c": 3}`},
		{"{\n  \"z\": 1e0,\n  \"a\": 1\n}", with("a", nil, "b", []int{1}), "{\n  \"z\": 1e0,\n  \"b\": [\n    1\n  ]\n}"},
		{`{"a": 1}`, with("a", nil, "b", 1), `{"b": 1}`},
		{`{"z":1,"a":1,"z":2,"a":2,"b":1,"b":2}`, with("a", 3, "b", nil), `{"z":1,"z":2,"a":3}`},
		{"{\"z\":\"\xff\",\"a\":1}", with("a", 2), "{\"z\":\"\xff\",\"a\":2}"},
		{`[{"id": ID1, "a": {"z": 1.0, "b": 1}}]`, inPlace, `[{"id": ID1, "a": {"z": 1.0, "b": 2}}]`},
		{`{"10": "90s", "2": "1s"}`, updating(to(map[int]time.Duration{10: 90 * time.Second, 2: time.Hour})), `{"10": "90s", "2": "1h0m0s"}`},

		{`[ID1, 1.0]`, listing(func(l []any) []any { return append(l, 2, 3) }), `[ID1, 1.0, 2, 3]`},
		{`[ID1, 1.0]`, listing(func(l []any) []any { return slices.Insert(l, 0, 2, 3) }), `[2, 3, ID1, 1.0]`},
		{`[ID1, 1.0, HUGE]`, listing(func(l []any) []any { return slices.Delete(l, 1, 2) }), `[ID1, HUGE]`},
		{`[ID1, 1.0, HUGE]`, listing(func(l []any) []any { return l[1:] }), `[1.0, HUGE]`},
		{`[1, ID1, 2]`, listing(func(l []any) []any { return []any{3, l[1], 4, 5} }), `[3, ID1, 4, 5]`},
		{`[1, ID1, 2]`, listing(reversed[any]), `[2, ID1, 1]`},
		{`[ID1, HUGE]`, listing(func(l []any) []any { return []any{1, l[1]} }), `[1, HUGE]`},
		{`[0.1, 1e2, 9007199254740993]`, listing(func(l []any) []any { return []any{l[2], l[0], l[1]} }), `[9007199254740993, 0.1, 100]`},
		{`[ID1, HUGE]`, listing(reversed[json.Number]), `[HUGE, ID1]`},
		{`[ID1, {"a": HUGE}]`, listing(reversed[json.RawMessage]), `[{"a": HUGE}, ID1]`},

		{`[ID1, 1]`, listing(reversed[any]), ""},
		{`[{"id": ID1, "a": 1}, {"id": ID2, "a": 2}]`, listing(reversed[map[string]any]), ""},
		{`[ID1, ID2]`, listing(func(l []any) []any { return l[1:] }), ""},
		{`[0.123456789, 1]`, listing(reversed[float32]), ""},
	} {
		old, want := ids.Replace(c.old), ids.Replace(c.want)
		for name, hold := range map[string]func(string) any{
			"bytes":   func(text string) any { return Ptr([]byte(`[[ ` + text + ` ]]`)) },
			"typed":   func(text string) any { return [][]json.RawMessage{{[]byte(text)}} },
			"pointer": func(text string) any { return [][]any{{Ptr(json.RawMessage(text))}} },
			"parsed":  func(text string) any { return [][]*safe.JSON{{ParseJSON(t, text)}} },
			"in any":  func(text string) any { return [][]any{{ParseJSON(t, text)}} },
			"column":  func(text string) any { return [][]textColumn{{[]byte(text)}} },
		} {
			root := hold(old)
			if _, isDecoded := safe.PathOr[any](root, nil, 0, 0).([]any); !isDecoded && strings.Contains(old, `"b": 1}}`) {
				continue // As an any, the function would get the holder.
			}
			err := c.update(root, 0, 0)
			if want == "" {
				assert.Contains(t, refused(t, safe.ErrRange, err), "rounded")
				assert.Equal(t, hold(old), root, "%s in %s", old, name)
				continue
			}
			require.NoError(t, err, "%s in %s", old, name)
			assert.Equal(t, want, safe.PathOr(root, new(safe.JSON), 0, 0).String(), name)
			assert.IsType(t, safe.PathOr[any](hold(want), nil, 0, 0), safe.PathOr[any](root, nil, 0, 0))
		}
	}
}

func TestUpdateKeepsTheTypesOfWhatItHasNotChanged(t *testing.T) {
	type named map[string]any
	one, parsed := Ptr(1), ParseJSON(t, `{"id": `+id1+`, "a": 1}`)
	valid := sql.NullInt64{Int64: 1, Valid: true}
	for _, c := range []struct {
		old    any
		update call
		want   any
	}{
		{[]pair{{"z", 1}, {"a", 1}, {"m", 1}}, with("a", 2, "m", nil, "c", 3, "b", 4), []pair{{"z", 1}, {"a", 2}, {"b", 4}, {"c", 3}}},
		{[]pair{{"z", 0}, {"a", 0}, {"z", 1}, {"a", 1}}, with("a", 2), []pair{{"z", 0}, {"z", 1}, {"a", 2}}},
		{[]pair{{"a", 1}}, with("a", nil, "b", 1), []pair{{"b", 1}}},
		{[]pair{}, with("a", 1), []pair{{"a", 1}}},
		{[]pair{{"a", 1}}, updating(to(map[string]any(nil))), []pair(nil)},
		{[]pair{{"z", 1}, {"a", int8(1)}}, updating(to([]int{1, 2})), []pair{{"z", 1}, {"a", int8(2)}}},
		{
			[]any{[]pair{{"z", 1}, {"a", 1}}}, updating(to([]map[string]int{{"z": 1, "a": 2}, {"b": 1}})),
			[]any{[]pair{{"z", 1}, {"a", 2}}, []pair{{"b", 1}}},
		},
		{[]pair{{"a", 1}}, updating(to([]any{2})), []any{2}},
		{json.RawMessage(`[1]`), updating(to([]any{spec{}})), []any{spec{}}},
		{named{"j": parsed, "a": 1}, with("a", 2), named{"j": parsed, "a": 2}},
		{
			map[any]any{"p": one, "w": valid, "n": json.Number("1.0"), "a": 1.0}, updating(to(map[string]int{"p": 1, "w": 1, "n": 1, "a": 2})),
			map[any]any{"p": one, "w": valid, "n": json.Number("1.0"), "a": 2.0},
		},
		{[]any{"90s"}, listing(func(l []time.Duration) []time.Duration { return append(l, 1) }), []any{"90s", "1ns"}},
		{[]any{valid, int8(2), 3.0}, listing(func(l []int) []int { return l[1:] }), []any{int8(2), 3.0}},
		{[2]any{valid, 2.0}, updating(to([]int{1, 3})), [2]any{valid, 3.0}},
		{[]float64{0.1, 1}, listing(func(l []float32) []float32 { return append(l, 2) }), []float64{0.1, 1, 2}},
		{
			[]any{json.RawMessage(`{"z": 1.0, "a": 1}`)}, updating(to([]map[string]int{{"z": 1, "a": 2}})),
			[]any{json.RawMessage(`{"z": 1.0, "a": 2}`)},
		},
		{
			sql.Null[json.RawMessage]{V: []byte(`{"z": 1.0}`), Valid: true}, with("a", 2),
			sql.Null[json.RawMessage]{V: []byte(`{"z": 1.0, "a": 2}`), Valid: true},
		},
	} {
		before := fmt.Sprint(c.old)
		root := []any{c.old}
		require.NoError(t, c.update(root, 0), before)
		assert.Equal(t, c.want, root[0])
		assert.Equal(t, before, fmt.Sprint(c.old), "it is replaced, and not written through")
	}

	typed := [][]pair{{{"z", 1}, {"a", 1}}}
	require.NoError(t, with("a", 2)(typed, 0))
	assert.Equal(t, []pair{{"z", 1}, {"a", 2}}, typed[0])

	odd := []any{map[float64]any{math.NaN(): 1, 1: 1}}
	require.NoError(t, safe.Update(odd, to(map[float32]int{1: 2}), 0))
	assert.Equal(t, map[float64]any{1: 2}, odd[0])
}

func TestARevisionThatCannotBeExactIsRefused(t *testing.T) {
	// It does not fit the array, and the list that takes its place would have the rounded number.
	refused(t, safe.ErrRange, listing(func(l []float32) []float32 { return append(l, 2) })([]any{[1]float64{0.1}}, 0))

	twice := updating(to(map[any]any{"1": 1.0, 1: 2}))
	refused(t, safe.ErrType, twice(Ptr(json.RawMessage(`{"1": 1}`))))
	refused(t, safe.ErrType, with("\ufffd", 3)(Ptr(json.RawMessage("{\"\xe4\":1,\"\xf6\":2}"))))
}

// To change one member through the whole document is to edit that member.
func TestAnUpdateOfOneMemberLeavesEveryOtherByte(t *testing.T) {
	for seed := range Scaled(3000) {
		random := rand.New(rand.NewPCG(uint64(seed), 50))
		text := json.RawMessage(`{"id": ` + id1 + `, "doc": ` + strings.ReplaceAll(RandomJSON(random, 4), "-1e400", huge) + `}`)
		var places [][]any
		for where := range safe.Matches[any](text, expr("..*")) {
			places = append(places, where)
		}
		where := places[random.IntN(len(places))]
		edit := set("new")
		_, isKey := safe.LastOr(where, nil).(string)
		switch choice := random.IntN(3); {
		case isKey && choice == 1:
			edit = remove
		case isKey && choice == 2:
			where[len(where)-1], edit = "added", set([]any{1, map[string]any{"a": nil}})
		}

		want, got := text, text
		wantErr := edit(safe.Edit(&want, where))
		gotErr := safe.Update(&got, func(doc map[string]any) (map[string]any, error) { return doc, edit(safe.Edit(doc, where)) })
		require.Equal(t, SentinelsOf(wantErr), SentinelsOf(gotErr), "%v in %s", where, text)
		require.Equal(t, string(want), string(got), "%v in %s", where, text)
	}
}
