package lax_test

import (
	"database/sql"
	"encoding"
	"encoding/json"
	"errors"
	"log/slog"
	"math"
	"math/big"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// needsLax checks that a strict read fails, and that a lax one gives want.
func needsLax[T any](t *testing.T, want T, root any, steps ...any) {
	t.Helper()
	assert.Error(t, ErrorOf[T](root, steps...))
	Finds(t, want, safe.Lax(root), steps...)
}

func TestLaxText(t *testing.T) {
	for text, want := range map[string]int{"6543": 6543, "08": 8, " 010\n": 10, "+7": 7, "-0": 0, "1e3": 1000, "5.": 5, "2.0": 2} {
		needsLax(t, want, text)
		needsLax(t, int64(want), []any{text}, 0)
	}
	needsLax(t, 0.5, ".5")
	needsLax(t, json.Number("7.50"), "+07.50")
	needsLax(t, Ptr(7), "7")
	needsLax(t, slog.LevelWarn, "4")
	needsLax(t, time.Minute, " 1m ")
	for _, text := range []string{"0x10", "NaN", "Inf", "1e", "+-1", ".", "1 x", "٣"} {
		Fails[float64](t, safe.ErrType, safe.Lax(text))
	}
	assert.Contains(t, Fails[float64](t, safe.ErrType, safe.Lax("1,5")).Message, "comma")
	assert.Contains(t, Fails[int](t, safe.ErrType, safe.Lax("1_000")).Message, "separator")
	Fails[uint8](t, safe.ErrRange, safe.Lax("300"))
	Fails[int](t, safe.ErrRange, safe.Lax("1.5"))
	Fails[int64](t, safe.ErrRange, safe.Lax("9223372036854775808"))
	Fails[time.Duration](t, safe.ErrType, safe.Lax("30"))
	Fails[time.Duration](t, safe.ErrType, safe.Lax(true))

	needsLax(t, []bool{true, true, true, true, true, false, false, false, false, false},
		[]string{"TRUE", "t", "Yes", " on", "1", "False", "F", "no", "OFF", "0"})
	Fails[bool](t, safe.ErrType, safe.Lax("y"))

	day := time.Date(2024, 3, 5, 0, 0, 0, 0, time.UTC)
	needsLax(t, day, "2024-03-05")
	needsLax(t, day.Add(time.Hour+time.Millisecond), "2024-03-05 01:00:00.001")
	needsLax(t, day, "2024-03-05 00:00:00Z")
	Fails[time.Time](t, safe.ErrType, safe.Lax("03/05/2024"))
	Fails[time.Time](t, safe.ErrType, safe.Lax("2024-02-30"))
	Fails[time.Time](t, safe.ErrType, safe.Lax(1709596800))

	blank := safe.Lax(" ")
	Fails[int](t, safe.ErrNotFound, blank)
	Fails[*bool](t, safe.ErrNotFound, blank)
	Fails[time.Time](t, safe.ErrNotFound, blank)
	Fails[time.Duration](t, safe.ErrNotFound, blank)
	Finds(t, " ", blank)
	Fails[[]int](t, safe.ErrType, safe.Lax([]string{"1", ""}))
}

// A jsonOnly keeps the text that it is given.
type jsonOnly struct{ text string }

func (j *jsonOnly) UnmarshalJSON(data []byte) error {
	if j.text = string(data); j.text == `"secret"` {
		return errors.New("bad: secret")
	}
	return nil
}

func (j jsonOnly) MarshalJSON() ([]byte, error) {
	if j.text == "" {
		return nil, errors.New("bad: secret")
	}
	return []byte(j.text), nil
}

func TestLaxNumbersAndBools(t *testing.T) {
	needsLax(t, []string{"2500000", "0.1", "0.1", "-7", "true", "1500", "0.025", "1.50", "1m0s"},
		[]any{2.5e6, 0.1, float32(0.1), int8(-7), true, json.Number("1.5e3"), json.Number("25e-3"), json.Number("1.50"), time.Minute})
	needsLax(t, big.NewInt(12), 12.0)
	needsLax(t, json.Number("12"), 12)
	Fails[string](t, safe.ErrRange, safe.Lax(float64(1<<53)))
	Fails[*big.Int](t, safe.ErrRange, safe.Lax(1e300))
	Fails[string](t, safe.ErrRange, safe.Lax(json.Number("1e999999")))
	Fails[string](t, safe.ErrType, safe.Lax(math.NaN()))
	Fails[string](t, safe.ErrType, safe.Lax(json.Number("x")))
	needsLax(t, []float64{0, 1}, []bool{false, true})
	needsLax(t, []bool{false, true}, []any{0, 1.0})
	Fails[bool](t, safe.ErrType, safe.Lax(2))

	needsLax(t, []jsonOnly{{`2`}, {`"a\"\u000a"`}, {`true`}}, []any{2.0, "a\"\n", true})
	needsLax(t, &jsonOnly{"2"}, []int{2})
	Fails[jsonOnly](t, safe.ErrType, safe.Lax("\xff"))
	assert.NotContains(t, Fails[jsonOnly](t, safe.ErrType, safe.Lax("secret")).Message, "secret")
}

func TestLaxBytesAndTextThatHoldsJSON(t *testing.T) {
	needsLax(t, "kit", []byte("kit"))
	needsLax(t, 7, sql.RawBytes("7"))
	needsLax(t, []string{"kit"}, []byte("kit"))
	needsLax(t, "10.0.0.1", net.IP{10, 0, 0, 1})
	Fails[int](t, safe.ErrType, safe.Lax([]byte{0xff}))
	Fails[string](t, safe.ErrNil, safe.Lax([]byte(nil)))
	Fails[[]byte](t, safe.ErrType, safe.Lax("7"))

	for _, root := range []any{map[string]any{"body": ` {"n": 3}`}, map[string][]byte{"body": []byte(`{"n": 3}`)}, ParseJSON(t, `{"body": "{\"n\": 3}"}`)} {
		needsLax(t, 3, root, safe.MustParse("body.n"))
		needsLax(t, map[string]int{"n": 3}, root, "body")
		Matches(t, []int{3, 3}, safe.Lax(root), "['body','body'].n")
		Fails[int](t, safe.ErrNotFound, safe.Lax(root), "body", "m")
		Matches[int](t, nil, safe.Lax(root), "..n")
	}
	Matches(t, []int{1, 2}, safe.Lax([]any{"[1, 2]", "text"}), "*[*]")
	Matches(t, []int{2}, safe.Lax("[1, 2]"), "[1:]")
	Matches(t, []int{1, 2}, safe.Lax("[1, 2]"), "[0,1]")
	Fails[int](t, safe.ErrType, safe.Lax(`{"n": 3`), "n")
	Finds(t, "[INFO] up", safe.Lax("[INFO] up"), 0)
}

func TestLaxMarshalers(t *testing.T) {
	needsLax(t, "::1", netip.IPv6Loopback())
	needsLax(t, 5, jsonOnly{`{"n": 5}`}, "n")
	needsLax(t, 5, &jsonOnly{`"5"`})
	needsLax(t, []int{5}, jsonOnly{`[5]`})
	needsLax(t, []jsonOnly{{`{}`}}, jsonOnly{`{}`})
	Matches(t, []int{5, 5}, safe.Lax(map[string]jsonOnly{"a": {`{"n": 5}`}}), "['a','a'].*")
	Matches[int](t, nil, safe.Lax([]any{jsonOnly{`{"n": 5}`}}), "..n")
	Matches[int](t, nil, safe.Lax(jsonOnly{`{"n": 5}`}), "..n")
	Fails[int](t, safe.ErrNil, safe.Lax(jsonOnly{"null"}))
	Fails[int](t, safe.ErrType, safe.Lax(jsonOnly{"secret"}))
	assert.NotContains(t, Fails[int](t, safe.ErrType, safe.Lax(jsonOnly{}), "n").Message, "secret")

	hidden := safe.Lax(struct {
		*jsonOnly `json:"-"`
	}{&jsonOnly{`{"n": 5}`}})
	Fails[int](t, safe.ErrType, hidden, safe.MustParse("n"))
}

func TestLaxLists(t *testing.T) {
	values := url.Values{"page": {"2"}, "two": {"1", "2"}, "none": {}}
	needsLax(t, 2, values, "page")
	Fails[int](t, safe.ErrType, safe.Lax(values), "two")
	Fails[int](t, safe.ErrNotFound, safe.Lax(values), "none")
	needsLax(t, []string{"a"}, "a")
	needsLax(t, []map[string]int{{"a": 1}}, map[string]any{"a": "1"})
	needsLax(t, "a", "a", -1)
	needsLax(t, 1, map[string]int{"id": 1}, 0, "id")
	needsLax(t, "a", "a", safe.MustParse("/0"))
	needsLax(t, "a", "a", safe.MustParse("[:2]"))
	Fails[string](t, safe.ErrType, safe.Lax("a"), 1)
	Fails[string](t, safe.ErrNil, safe.Lax(nil), 0)
	Fails[any](t, safe.ErrNotFound, safe.Lax(map[string]int{}), safe.MustParse("0"))
	Fails[any](t, safe.ErrNotFound, safe.Lax(map[int]int{}), 0)
	needsLax(t, map[string]string{"app": "web", "tier": ""}, Decode(t, `{"app": "web", "tier": null}`))
	assert.Equal(t, []string{"a"}, slices.Collect(safe.All[string](safe.Lax([][]string{{"a"}}), safe.MustParse("..*"))))

	type tree []tree
	Fails[tree](t, safe.ErrType, safe.Lax(1))
	cycle := []any{nil}
	cycle[0] = cycle
	Fails[int](t, safe.ErrType, safe.Lax(cycle))
}

func TestLaxNames(t *testing.T) {
	header := http.Header{}
	header.Set("X-Request-ID", "r1")
	needsLax(t, "r1", header, "X-Request-ID")
	needsLax(t, "h", &url.URL{Host: "h"}, "HOST")
	needsLax(t, 1, SyncMap("Key", 1), "key")
	needsLax(t, 1, struct {
		Rest map[string]int `yaml:",inline"`
	}{map[string]int{"Key": 1}}, "key")
	day := time.Date(2024, 3, 5, 0, 0, 0, 0, time.UTC)
	keys := map[any]any{true: 1, day: 2, 404: 3, 1.5: 4, nil: 5, netip.IPv6Loopback(): 6}
	for i, name := range []string{"true", "2024-03-05", "404", "1.5", "null", "::1"} {
		needsLax(t, i+1, keys, name)
	}
	Fails[int](t, safe.ErrNotFound, safe.Lax(keys), "other")

	two := safe.Lax(map[string]any{"key": 1, "KEY": 2})
	Finds(t, 1, two, "key")
	Fails[int](t, safe.ErrType, two, "Key")

	hidden := safe.Lax(struct {
		Secret string `json:"-"`
	}{"s"})
	Fails[string](t, safe.ErrType, hidden, safe.MustParse("secret"))
	assert.Equal(t, Miss[string](), Got(safe.Query[string](hidden, "SECRET")))
}

func TestLaxChangesNoStrictResult(t *testing.T) {
	root := safe.Lax(safe.Lax(Decode(t, `[{"ID": 1}, {"id": 2}, {"id": "3"}]`)))
	assert.Equal(t, 2, safe.QueryOr(root, "*.id", 0))
	assert.Equal(t, 1, safe.QueryOr(root, "0.id", 0))
	assert.Equal(t, 3, safe.QueryOr(root, "2.id", 0))
	assert.Equal(t, []int{1, 2, 3}, slices.Collect(safe.All[int](root, safe.MustParse("*.id"))))
	Matches(t, []int{2}, root, "[?@.id == 1 || @.id == 2 || @.id == 3].id")
	Finds(t, 2, []any{root}, 0, 1, "id")
}

func TestLaxWritesExponentsOut(t *testing.T) {
	for number, want := range map[json.Number]string{"1.25e1": "12.5", "0e9": "0", "-25e-3": "-0.025", "2.5e6": "2500000"} {
		needsLax(t, want, number)
	}
}

func TestLaxKeepsTheStrictErrorIfMarshallingIsNoHelp(t *testing.T) {
	assert.Contains(t, Fails[chan int](t, safe.ErrType, safe.Lax(netip.MustParseAddr("::1"))).Message, "found netip.Addr")
	Fails[string](t, safe.ErrType, safe.Lax(struct {
		encoding.TextMarshaler
		Other int
	}{}))
}

func TestLaxInsideItself(t *testing.T) {
	var root any
	root = safe.Lax(&root)
	Fails[int](t, safe.ErrLimit, root, "a")
}

func TestLaxTextThatIsNestedTooDeeply(t *testing.T) {
	root := safe.Lax(strings.Repeat("[", 10_001) + strings.Repeat("]", 10_001))
	Fails[any](t, safe.ErrLimit, root, "a")
	CollectError[any](t, safe.ErrLimit, root, "*")
}

func TestLaxNilBytesAreNull(t *testing.T) {
	assert.Equal(t, "safe: $: found []byte, want int: it is nil", Fails[int](t, safe.ErrNil, safe.Lax([]byte(nil))).Message)
}
