package trial

import (
	"database/sql"
	"encoding/json"
	"io/fs"
	"log/slog"
	"math"
	"math/big"
	"net"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/safe/safe"
)

// Named types, whose values must be converted to be of use.
type (
	label  string
	toggle bool
	object map[string]any
	labels map[string]string
	list   []any
	point  struct{ X, Y int }
)

// Samples is the number of samples. [Convert], [Compare], [Store] and [Step] take the index of one.
var Samples = len(samples())

// samples returns a value on each side of each rule for converting, comparing and storing.
// They are new at each call, since an edit may change them.
func samples() []any {
	return append(leaves(), corrected()...)
}

// leaves returns the samples that random data may hold.
func leaves() []any {
	return slices.Concat(
		nulls(), numbers(), texts(), byteSlices(), jsonTexts(), wrappers(), marshalers(), collections(),
		lookalikes(), rareContainers(), embeddings(), rareKeys(), twoRoutes(),
	)
}

func nulls() []any {
	return []any{nil, (*record)(nil), (*int)(nil), new(any), new(*string), []any(nil), map[string]any(nil), []byte(nil)}
}

func numbers() []any {
	return []any{
		true, false, toggle(true), new(true),
		0, 1, 2, -1, 300, 70_000, math.MaxInt64, math.MinInt64, 1<<53 + 1, 1<<24 + 1, new(7),
		int8(-128), int16(3), int32(4), int64(1), uint(5), uint8(255), uint16(1), uint32(6), uint64(math.MaxUint64), uintptr(8),
		0.0, math.Copysign(0, -1), 1.0, 2.0, -1.0, 0.1, 2.5, 2500000.0, 1e-7, 1e21, 1e300, float64(1<<53 - 1), float64(1 << 53),
		math.NaN(), math.Inf(1), float32(0.1), float32(3), float32(1 << 24), complex(1, 0),
		json.Number("0"), json.Number("7"), json.Number("8.0"), json.Number("1e2"), json.Number("-0.1"), json.Number("1e999"),
		json.Number("9007199254740993"), json.Number("18446744073709551616"), json.Number("seven"), json.Number(""),
		time.Duration(0), time.Minute, time.May, fs.FileMode(0o644),
	}
}

func texts() []any {
	return []any{
		"", " ", "a", "text", "TEXT", "é<\u2028>\"\\\n\x00", "\xff", label("text"), new("pointed"), strings.Repeat("long ", 60),
		"0", "1", "7", "-7", " +010 ", "0.5", "1e2", "300", "9007199254740993", "1e999", "0x10", "1_000", "NaN", "644", "0644", "0o755", "01777",
		"true", "F", "Yes", "off", "1s", " 1h30m ", "1 s", "warn", "WARN", " info ", "::1", "1.2.3.4", "id-12", "2Gi", "a,b", "1,5", "aGk=",
		"2024-06-01", "2024-06-01T10:30:00Z", "2024-06-01T12:30:00.5+02:00", "2024-06-01T10:30", "2024-06-01 10:30:00z",
		"2024-06-01 10:30:00+00", "2024-06-01T10:30:00.000+0100", "2024-06-01 12:30:00 +0200 CEST", "2024-06-01 10:30:00 +0000 UTC m=+1.5",
		"Sat, 01 Jun 2024 10:30:00 GMT", "Sat, 01 Jun 2024 10:30:00 PST", "2024-13-01", "2024-06-01 10:30:00 CEST", "2024-06-01T10:30:00+02:00 CEST", "03/05/2024",
		"2024-06-01 10:30 Z", "2024-06-01 10:30 UTC", "2024-06-01 10:30 GMT", "2024-06-01 13:30:00 +0300 +03", "2024-06-01 12:30:00 +0200 C3ST",
		"2024-06-01T10:30:00+00:00", "2024-06-01_10:30",
		`{"a": [1, "text"], "b": null}`, ` [1, 2]`, `["a","b"`, "[\n  {", "[::1]", "{a,b}", "null", `"quoted"`,
		"t.*", "[a-z]+", `\d`, "(", "(a{1000}){1000}",
	}
}

func byteSlices() []any {
	return []any{
		[]byte{}, []byte{1, 2}, []byte{0xff, 0, 1, 2}, []byte("text"), []byte("7"), []byte("::1"), []byte("2024-06-01"),
		[]byte("[7, 1]\n"), []byte(`{"a": 1}`), []byte(`{1,2}`), [2]byte{1, 2},
		[]byte("\ufeff[1]"), []byte(" \t[1]\r\n"), []byte("[1"), []byte("[\x01]"), []byte("[\x7f]"), []byte("[\xff]"),
	}
}

func jsonTexts() []any {
	return []any{
		json.RawMessage(nil), json.RawMessage("null"), json.RawMessage(" 7 "), json.RawMessage(`"1s"`), json.RawMessage(`"::1"`),
		json.RawMessage(`[1, 2]`), json.RawMessage(`{"a": 0, "b": 2.50, "a": 1}`), json.RawMessage(`[1,`), json.RawMessage("\ufeff[\n  1\n]\n"),
		(*safe.JSON)(nil), new(safe.JSON), parsed("null"), parsed("true"), parsed("1.0"), parsed("1e999"), parsed(`"t\u0065xt"`),
		parsed(`[1, null]`), parsed(`[9007199254740993, 18446744073709551615]`), parsed(`{"1": "a", "2": "b"}`), *parsed(`{"a": 1}`),
		laxJSON(parsed(`{"A": "1"}`)),
		column(nil), column(`[7, {"a": 1}]`), column(`{"a": 1}`), column(`"a"`), column("null"), column(`[1,`), blob("[1]"),
	}
}

func wrappers() []any {
	noon := time.Date(2024, 6, 1, 12, 0, 0, 0, time.UTC)
	return []any{
		sql.NullString{}, sql.NullString{String: "text", Valid: true}, sql.NullString{String: "stale"}, &sql.NullInt64{Int64: 7, Valid: true},
		sql.NullBool{Bool: true, Valid: true}, sql.NullTime{Time: noon, Valid: true}, sql.Null[[]int]{V: []int{1, 2}, Valid: true},
		token{}, token{Text: "text", Valid: true}, box[string]{state: 1, Value: "text"}, &box[int]{Value: 1}, box[any]{},
		box[any]{Value: box[any]{Value: 2.5}}, box[any]{Value: object{"a": 1}}, moment{noon}, struct{ *time.Time }{}, span{time.Second}, pair{Key: "a", Value: 1},
		&timestamp{Seconds: noon.Unix()}, timestamp{Nanos: 1}, &interval{Seconds: 1, Nanos: 5}, &interval{Seconds: math.MaxInt64},
		&interval{Seconds: math.MinInt64},
		serial(0), serial(7), serial(1), serial(-1),
	}
}

func marshalers() []any {
	return []any{
		time.Time{}, time.Date(2024, 6, 1, 0, 0, 0, 0, time.UTC), time.Date(2024, 6, 1, 12, 30, 0, 0, time.FixedZone("CEST", 7200)),
		slog.LevelWarn, netip.IPv6Loopback(), netip.Addr{}, net.IP{1, 2, 3, 4}, big.NewInt(7), id{1, 2},
		&secret{Text: "text"}, secret{Text: "text"}, (*secret)(nil), quantity{amount: 2, Unit: "Gi"}, quantity{amount: 500, Unit: "m"},
		option{}, option{value: new(7)}, summary{Parts: []int{1, 2}}, broken(1), garbled{},
		account{1, "text"}, batch{}, weight{2, "Gi"}, day(1), []grade{0, 1}, code(1), new(code(1)), latin1{}, streamed(1),
		nullText{"text", true}, nullText{`["a"]`, true},
	}
}

func collections() []any {
	return []any{
		[]any{}, []any{1}, []any{1.0, 2.0}, []any{"text"}, []any{"1", ""}, []any{1, nil}, []any{1, "a"}, []any{[]any{1}, []any{}},
		[]int{1, 2}, []string{"a", "b"}, []*int{new(1), nil}, [2]any{1, 2}, [0]int{}, list{true}, &Vector{items: []any{1, 2}},
		map[string]any{}, map[string]any{"a": 1}, map[string]any{"a": "x", "b": nil}, map[string]any{"1": 1, "-2": 2}, object{"a": []any{1}},
		map[string]string{"a": "1"}, map[int]any{10: "a", 9: "b"}, map[any]any{"a": 1}, map[any]any{1: "a", "1": "b"}, map[bool]int{true: 1},
		map[id]int{{1, 2}: 1}, map[string]int{"id-12": 1}, map[string]any{"\xff": 1}, map[string]any{"A": 1, "a ": 2},
		pairs{{"a", 0}, {"b", 2}, {"a", 1}}, pairs{{"a", nil}}, pairs{{"a", []int{1}}}, []yamlPair{{1, "a"}}, &sorted{items: object{"a": 1}}, &store[string]{items: object{"a": 1}},
		point{1, 2}, &record{A: []any{1}, hidden: []int{1}}, embedsValue{base: base{D: []int{1}}}, sparse{}, struct{}{}, struct{ n int }{1},
		safe.Lax("7"), make(chan int), func() {},
	}
}

// parsed returns valid JSON text as a *JSON.
func parsed(text string) *safe.JSON {
	j, err := safe.ParseJSON(text)
	if err != nil {
		panic(err)
	}
	return j
}

// laxJSON returns j as a lax document.
func laxJSON(j *safe.JSON) *safe.JSON { return safe.PathOr(safe.Lax(j), j) }
