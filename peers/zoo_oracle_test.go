package peers

import (
	"database/sql/driver"
	"encoding/json"
	"errors"
	"net/netip"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/safe/safe"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// encoded returns the oracle for a: its JSON or, for a wrapper, that of what it stands for.
func (a animal) encoded(t *testing.T) *safe.JSON {
	v := a.value
	if a.is(wrapper | driven) {
		v = a.stands
	}
	text, err := json.Marshal(v)
	require.NoError(t, err)
	doc, err := safe.ParseJSON(text)
	require.NoError(t, err)
	return doc
}

// columnText returns the string that a gives to a database, if it is a struct with no marshaler.
func (a animal) columnText() (string, bool) {
	valuer, isValuer := a.value.(driver.Valuer)
	_, marshals := a.value.(json.Marshaler)
	if !isValuer || marshals || reflect.TypeOf(a.value).Kind() != reflect.Struct {
		return "", false
	}
	v, _ := valuer.Value()
	text, ok := v.(string)
	return text, ok
}

func (a animal) is(some traits) bool { return a.traits&some != 0 }

// isText reports whether a is a string, or is taken for one.
func isText(a animal) bool {
	switch a.value.(type) {
	case string, pgtype.Text:
		return true
	}
	return false
}

// A reading is a value or a class of error, as text.
type reading string

func readAs[T any](root any, steps ...any) reading {
	switch v, err := safe.Require[T](root, steps...); {
	case errors.Is(err, safe.ErrNil), errors.Is(err, safe.ErrNotFound):
		return "absent"
	case err != nil:
		return "wrong"
	default:
		if when, ok := any(v).(time.Time); ok {
			return reading(when.UTC().String())
		}
		text, _ := json.Marshal(v)
		return reading(text)
	}
}

var commonTypes = map[string]func(any, ...any) reading{
	"string": readAs[string], "*string": readAs[*string], "bool": readAs[bool], "int": readAs[int], "uint8": readAs[uint8], "float64": readAs[float64],
	"Time": readAs[time.Time], "Duration": readAs[time.Duration], "Addr": readAs[netip.Addr], "UUID": readAs[uuid.UUID],
	"[]string": readAs[[]string], "[]int": readAs[[]int], "map": readAs[map[string]any],
}

// A tally counts the differences from the encoded form, by their reason in the docs.
type tally map[string]int

func (sum tally) excuse(reasons map[string]bool) (excused bool) {
	for reason, holds := range reasons {
		if sum[reason] += 0; holds {
			sum[reason]++
			excused = true
		}
	}
	return excused
}

func (sum tally) check(t *testing.T) {
	for reason, n := range sum {
		assert.Positive(t, n, "no difference needs the reason %q", reason)
	}
}

func TestZooIsReadAsItIsEncoded(t *testing.T) {
	sum := tally{}
	require.GreaterOrEqual(t, len(zoo()), 130)
	for name, a := range zoo() {
		for want, read := range commonTypes {
			strict, doc := read(a.value), a.encoded(t)
			found := strict != "wrong" && strict != "absent"
			loose := read(safe.Lax(doc))
			if text, ok := a.columnText(); ok && !found && (want != "[]int" || !a.is(wrapper)) {
				loose = read(safe.Lax(text))
			}
			for lax, pair := range map[bool][2]reading{false: {strict, read(doc)}, true: {read(safe.Lax(a.value)), loose}} {
				numeric := want == "int" || want == "uint8" || want == "float64"
				assert.True(t, pair[0] == pair[1] || sum.excuse(map[string]bool{
					"a strict read calls no marshaler":            !lax && strict == "wrong" && (!a.is(wrapper) || a.is(written)),
					"a Go number is that number":                  a.is(native|span) && (numeric || want == "[]int" || want == "Duration") && pair[0] != "absent",
					"bytes are bytes":                             a.is(bytewise|driven) && found && want == "[]int",
					"a time is a time, and a duration has a unit": a.is(instant) && want == "Time" && found || a.is(span) && (want == "Duration" || strings.HasSuffix(want, "string")),
					"what is not valid is null":                   name == "null NullJSONText" && pair[0] == "absent",
					"a struct is no map":                          want == "map" && pair[0] == "wrong" && !strings.Contains(name, "JSON"),
				}), "%s as %s, lax %t: %s, but encoded %s", name, want, lax, pair[0], pair[1])
			}
		}
	}
	sum.check(t)
}

// A nil field that is omitted is absent to a lax read, as in the encoded form, unless a strict one finds it.
func TestZooIsAbsentWhereItIsOmitted(t *testing.T) {
	nilable := 0
	for name, a := range zoo() {
		kind := reflect.ValueOf(a.value).Kind()
		if kind != reflect.Slice && kind != reflect.Map && kind != reflect.Pointer {
			continue
		}
		nilable++
		field := reflect.StructField{Name: "A", Type: reflect.TypeOf(a.value), Tag: `json:"a,omitempty"`}
		row := reflect.New(reflect.StructOf([]reflect.StructField{field})).Interface()
		encoded, err := json.Marshal(row)
		require.NoError(t, err)

		for want, read := range commonTypes {
			expected := read(row, "a")
			if expected == "wrong" {
				expected = read(safe.Lax(encoded), "a")
			}
			assert.Equal(t, expected, read(safe.Lax(row), "a"), "%s as %s", name, want)
		}
	}
	assert.Greater(t, nilable, 20)
}

func TestZooIsFilteredAsItIsEncoded(t *testing.T) {
	filters := map[string]*safe.Expr{}
	for _, test := range []string{"@.a == @.b", "@.a != @.b", "@.a < @.b", "@.a <= @.b", "@.a > @.b", "@.a >= @.b", "value(@.a) == @.b",
		"length(@.a) == length(@.b)", "match(@.a, @.b)", "search(@.a, '[0-9A-Z]')", "count(@['a','b']) == 2"} {
		filters[test] = safe.MustParse("[?" + test + "]")
	}
	sum, animals, docs := tally{}, zoo(), map[string]*safe.JSON{}
	for name, a := range animals {
		docs[name] = a.encoded(t)
	}
	for first, a := range animals {
		for second, b := range animals {
			either := func(some traits) bool { return a.is(some) || b.is(some) }
			for test, e := range filters {
				got := safe.Has([]any{map[string]any{"a": a.value, "b": b.value}}, e)
				want := safe.Has([]any{map[string]any{"a": docs[first], "b": docs[second]}}, e)
				calls, orders := strings.Contains(test, "(") && !strings.HasPrefix(test, "value"), strings.ContainsAny(test, "<>")
				isLength := strings.HasPrefix(test, "length")
				assert.True(t, got == want || sum.excuse(map[string]bool{
					"two numbers compare as numbers":     !calls && a.is(native) && b.is(native) && either(written) && !isText(a) && !isText(b),
					"a number is itself to a function":   calls && (a.is(native) && a.is(written) || b.is(native) && b.is(written)),
					"a time compares as an instant":      !calls && (a.is(instant) && (b.is(instant) || isText(b)) || b.is(instant) && isText(a)),
					"other marshalled text has no order": orders && either(written) && !got,
					"a struct has its empty fields too":  calls && (strings.HasPrefix(first, "pb ") || strings.HasPrefix(second, "pb ")),
					"only what is flat is marshalled":    either(deep),
					"bytes are text only beside text":    !calls && a.is(driven) && b.is(driven) || isLength && either(driven),
					"what shows no fields is no object":  either(opaque) && (isLength || !got || test == "@.a != @.b"),
				}), "%s, with %s and %s: %t, but encoded %t", test, first, second, got, want)
			}
		}
	}
	sum.check(t)
}

// An edit acts where a read has a match, or is refused. It is refused wherever the read is false
// only for want of an order or of a marshaler.
func TestZooIsEditedOnlyByTestsThatCanBeMade(t *testing.T) {
	refusals, animals := 0, zoo()
	for _, test := range []string{"@.a != @.b", "!(@.a < @.b)", "@.a >= @.b", "!search(@.a, '[0-9A-Z]')"} {
		e := safe.MustParse("[?" + test + "]")
		orders := strings.ContainsAny(test, "<>")
		for first, a := range animals {
			for second, b := range animals {
				either := func(some traits) bool { return a.is(some) || b.is(some) }
				rows := []any{map[string]any{"a": a.value, "b": b.value}}
				passes := safe.Has(rows, e)
				err := safe.Edit(&rows, e).Delete()
				if err != nil {
					assert.ErrorIs(t, err, safe.ErrType)
					assert.True(t, either(deep) || orders && either(written), "%s, with %s and %s: %v", test, first, second, err)
					refusals++
					continue
				}
				assert.Equal(t, passes, len(rows) == 0, "%s, with %s and %s", test, first, second)

				isByGoValue := either(instant|opaque) || a.is(driven) && b.is(driven) || a.is(native) && (b.is(native) || strings.Contains(test, "search"))
				encoded := []any{map[string]any{"a": a.encoded(t), "b": b.encoded(t)}}
				assert.True(t, isByGoValue || passes == safe.Has(encoded, e), "%s, with %s and %s: %t", test, first, second, passes)
			}
		}
	}
	assert.Greater(t, refusals, 100)
}
