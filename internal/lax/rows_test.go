package lax_test

import (
	"archive/tar"
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"net"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTimesAsToolsWriteThem(t *testing.T) {
	want := time.Date(2024, 6, 1, 10, 30, 0, 0, time.UTC)
	for _, text := range []string{
		"2024-06-01 10:30:00+00", "2024-06-01T10:30:00.000+0000", "2024-06-01T10:30", "2024-06-01 10:30:00 +0000 UTC", "Sat, 01 Jun 2024 10:30:00 GMT",
		"2024-06-01t10:30:00z", "2024-06-01T10:30Z", "2024-06-01 16:00+05:30", "2024-06-01 07:30:00-03", "2024-06-01 10:30:00 UTC", " 2024-06-01T10:30:00Z\r",
		"Saturday, 01-Jun-24 10:30:00 GMT", "Sat Jun  1 10:30:00 2024", "Sat, 1 Jun 2024 12:30:00 +0200", "2024-06-01 12:30:00 +0200 CEST m=+0.000012",
		want.In(time.FixedZone("", 5*3600+1800)).String(), want.In(time.FixedZone("-03", -3*3600)).String(),
	} {
		got, err := safe.Require[time.Time](safe.Lax(text))
		assert.True(t, got.Equal(want), "%q: %v, %v", text, got, err)
	}
	now := time.Now()
	assert.True(t, now.Equal(safe.PathOr(safe.Lax(now.String()), time.Time{})))
	for _, text := range []string{"2024-06-01 10:30:00 CST", "Sat, 01 Jun 2024 10:30:00 EST", "2024-06-01T10", "2024-06-01T", "2024-06-01 10:30:00 +0000 and more", "2024-06-01x10:30", "2024-06-01 25:00"} {
		Fails[time.Time](t, safe.ErrType, safe.Lax(text))
	}
}

func TestFileModes(t *testing.T) {
	needsLax(t, []fs.FileMode{0o644, 0o755, 0, 0o600}, []string{"0644", "0o755", "0", " 0600\n"})
	needsLax(t, 644, "0644")
	for _, text := range []string{"644", "0999", "-0644", "0x1a4", "0o", "0.5"} {
		Fails[fs.FileMode](t, safe.ErrType, safe.Lax(text))
	}
	Fails[fs.FileMode](t, safe.ErrRange, safe.Lax("0777777777777"))
	Fails[fs.FileMode](t, safe.ErrNotFound, safe.Lax(""))
	Finds(t, fs.FileMode(0o644), safe.Lax(420))
}

// Package tar turns the bits of a Unix mode into those of Go too.
func TestEveryModeIsWhatTarMakesOfIt(t *testing.T) {
	for bits := range int64(0o10000) {
		want := (&tar.Header{Mode: bits}).FileInfo().Mode()
		assert.Equal(t, Hit(want), Got(safe.Path[fs.FileMode](safe.Lax(fmt.Sprintf("0%o", bits)))))
	}
	needsLax(t, fs.ModeSticky|0o777, "0o1777")
	Finds(t, fs.FileMode(0o1777), safe.Lax(0o1777)) // A strict read finds this.
}

func TestBlankAndPaddedText(t *testing.T) {
	for _, blank := range slices.Concat(holdersOf(t, ""), []any{" \r\n", []byte(" ")}) {
		Fails[[]string](t, safe.ErrNotFound, safe.Lax(blank))
	}
	Fails[netip.Addr](t, safe.ErrNotFound, safe.Lax(" "))
	needsLax(t, map[string][]string{"a": nil, "b": {"x"}}, map[string]string{"a": "", "b": "x"})
	needsLax(t, netip.MustParseAddr("192.0.2.7"), "192.0.2.7\r")
	needsLax(t, slog.LevelWarn, " warn ")

	for _, row := range []any{map[string]any{"\ufeffid": 1, " Name\t": 2}, map[string]int{"\ufeffid": 1, " Name\t": 2}, json.RawMessage(`{"\ufeffid": 1, " Name\t": 2}`)} {
		needsLax(t, 1, row, "id")
		needsLax(t, 2, row, "name")
		assert.ErrorContains(t, ErrorOf[int](row, "id"), "did you mean")
	}
	Finds(t, 1, safe.Lax(map[string]int{"ID": 1, " id": 2, "id ": 3}), "id")
	Fails[int](t, safe.ErrType, safe.Lax(map[string]int{" id": 2, "id ": 3}), "id")
}

func TestNearestFloat(t *testing.T) {
	for _, v := range []any{int64(1<<53 + 1), json.Number("9007199254740993"), "9007199254740993", ParseJSON(t, "9007199254740993"), sql.NullInt64{Int64: 1<<53 + 1, Valid: true}} {
		needsLax(t, float64(1<<53), v)
		needsLax(t, []*float64{Ptr(float64(1 << 53))}, []any{v})
	}
	needsLax(t, float32(1<<24), 1<<24+1)
	Fails[float32](t, safe.ErrRange, safe.Lax(json.Number("1"+strings.Repeat("0", 40))))
}

func TestPartsOfALaxDocumentAreLax(t *testing.T) {
	const text = `{"node": {"Count": "7", "more": {"n": "8"}}}`
	doc := ParseJSON(t, text)
	part, _ := safe.Path[*safe.JSON](doc, "node")
	for _, root := range []any{doc, json.RawMessage(text), text, map[string]any{"node": part}, &struct{ Node *safe.JSON }{part}, map[string]safe.JSON{"node": *part}} {
		lax := safe.Lax(root)
		for _, node := range []any{safe.PathOr[*safe.JSON](lax, nil, "node"), safe.QueryOr[*safe.JSON](lax, "Node", nil), safe.PathOr(lax, safe.JSON{}, "node")} {
			Finds(t, 7, node, "count")
			Matches(t, []int{8}, node, "more.*")
			Finds(t, 8, safe.PathOr[*safe.JSON](node, nil, "more"), "n")
			Finds(t, 8, safe.PathOr[map[string]*safe.JSON](node, nil)["more"], "n")
			Fails[int](t, safe.ErrType, []any{node}, 0, "Count")
		}
	}
	Finds(t, 7, safe.PathOr[*safe.JSON](safe.Lax(doc), nil), "node", "count")
	Fails[int](t, safe.ErrType, doc, "node", "Count")
	Fails[int](t, safe.ErrType, part, "Count")
}

func TestCollectFailsOnlyIfTheStrictOneDoes(t *testing.T) {
	Matches(t, []int{1}, safe.Lax(map[string]any{"a": 1}), "['a',0]")
	all, err := safe.Collect[int](safe.Lax(Decode(t, `[{"ID": 1}, {"ID": "x"}, {"id": 2}]`)), safe.MustParse("*.id"))
	assert.Equal(t, Hit([]int{1, 2}), Got(all, err == nil))
	CollectError[int](t, safe.ErrType, safe.Lax([]any{"1", "x"}), "*")
}

func TestEveryLaxPlaceLeadsBack(t *testing.T) {
	for _, l := range []any{map[any]any{"x": 1}, map[any]any{"x": 1, 0: 2}, map[string]any{"x": 1}, []any{map[any]any{"X": 1}}, struct{ X int }{1}, `{"x": 1}`} {
		root, found := safe.Lax(map[any]any{"l": l}), 0
		for _, expr := range []string{"l[0].x", "l[-1].x", "l[:1].x", "l[:][:].x", "l.0.x"} {
			for where, v := range safe.Matches[int](root, safe.MustParse(expr)) {
				Finds(t, v, root, where)
				found++
			}
		}
		assert.Positive(t, found, "%v", l)
	}
}

func TestBytesThatAreText(t *testing.T) {
	column := safe.Lax(map[string]any{"ids": []byte("[10,20]"), "set": []byte("{1,2,3}"), "ip": []byte("192.0.2.7\n"), "raw": []byte{'[', 0, ']'}})
	Finds(t, 10, column, "ids", 0)
	Finds(t, []int{10, 20}, column, "ids")
	Matches(t, []int{10, 20}, column, "ids[*]")
	Matches(t, []int{10}, column, "ids.0")
	Finds(t, []byte("[10,20]"), column, "ids")
	Finds[any](t, []byte("[10,20]"), column, "ids")
	Finds(t, "{1,2,3}", column, "set")
	Fails[[]int](t, safe.ErrType, column, "set")
	Fails[any](t, safe.ErrType, column, "set", 0)
	CollectError[any](t, safe.ErrType, column, "set[:]")
	Finds(t, net.ParseIP("192.0.2.7"), column, "ip")
	Finds(t, []int{91, 0, 93}, column, "raw")
	Finds(t, 91, []byte("[10,20]"), 0)
	Finds(t, net.ParseIP("192.0.2.7"), json.RawMessage(`"192.0.2.7"`))
}

// A nullText marshals to the string that it wraps.
type nullText struct {
	String string
	Valid  bool
}

func (n nullText) MarshalJSON() ([]byte, error) { return json.Marshal(n.String) }

// holdersOf returns text in each of the ways in which a value may hold it.
func holdersOf(t *testing.T, text string) []any {
	quoted, err := json.Marshal(text)
	require.NoError(t, err)
	return []any{text, &text, Label(text), json.RawMessage(quoted), sql.NullString{String: text, Valid: true}, nullText{text, true}}
}

func TestAnArrayThatIsCutOffIsNoListOfOne(t *testing.T) {
	for _, text := range []string{`["a","b"`, `["secret`, `[{"a": 1}, {`, "\ufeff [\n  \"a\",\n", `[["a"], [`, `["a"]]`, `["a",]`} {
		for _, holder := range holdersOf(t, text) {
			lax := safe.Lax(holder)
			for _, f := range []Failure{
				Fails[[]string](t, safe.ErrType, lax),
				Fails[[][]string](t, safe.ErrType, lax),
				Fails[[]any](t, safe.ErrType, lax),
				Fails[any](t, safe.ErrType, lax, 0),
				Fails[any](t, safe.ErrType, lax, []string{"-1"}),
				CollectError[any](t, safe.ErrType, lax, "[:]"),
			} {
				assert.Contains(t, f.Message, "cut off", "%T", holder)
				assert.NotContains(t, f.Message, "secret")
			}
			Finds(t, text, lax)
			assert.NotContains(t, Fails[[]string](t, safe.ErrType, holder).Message, "would read")
		}
		Fails[[]string](t, safe.ErrType, safe.Lax([]byte(text)))

		var names []string
		assert.ErrorIs(t, safe.Edit(&names).Set(safe.Lax(text)), safe.ErrType)
	}
	needsLax(t, true, nullText{`["a"`, true}, "valid")
	assert.NotContains(t, Fails[[]string](t, safe.ErrType, `["`+strings.Repeat("a", 1<<17)).Message, "would read")
}

func TestAWholeArrayIsItsElementsAndOtherTextIsOne(t *testing.T) {
	for _, holder := range holdersOf(t, `["a","b"]`) {
		needsLax(t, []string{"a", "b"}, holder)
		needsLax(t, "b", holder, -1)
	}
	for _, text := range []string{"[::1]", "[1/2] done", "[a,b]", "[", "{a,b}", `{"a": 1}`, `{"a"`, `"a"`} {
		for _, holder := range holdersOf(t, text) {
			needsLax(t, []string{text}, holder)
		}
	}
}

func TestStepsGoOnInAWrapper(t *testing.T) {
	column := sql.NullString{String: `{"ids": [10, 20]}`, Valid: true}
	needsLax(t, 20, column, "ids", 1)
	needsLax(t, true, column, "valid")
	needsLax(t, 10, sql.NullString{String: "[10, 20]", Valid: true}, 0)
	needsLax[any](t, sql.NullString{}, sql.NullString{}, 0)
	Fails[int](t, safe.ErrNil, safe.Lax(sql.NullString{}), "ids")

	type loop struct{ Value any }
	self := &loop{}
	self.Value = self
	Fails[int](t, safe.ErrType, safe.Lax(self), "x")
	Matches[int](t, nil, safe.Lax([]any{self}), "[?@ == 1]")
	assert.Len(t, slices.Collect(safe.All[any](safe.Lax(self), safe.MustParse("[:]"))), 1)
}

// A clock is a column that keeps a number, and gives text.
type clock struct {
	Minutes int
	Valid   bool
}

func (c clock) Value() (driver.Value, error) {
	switch {
	case !c.Valid:
		return nil, nil
	case c.Minutes < 0:
		return nil, errors.New("before midnight")
	case c.Minutes == 0:
		return int64(7), nil
	}
	return fmt.Sprintf("%02d:%02d", c.Minutes/60, c.Minutes%60), nil
}

// A credential gives a field that is hidden.
type credential struct {
	Secret string `json:"-"`
}

func (c *credential) Value() (driver.Value, error) { return c.Secret, nil }

func TestAStructIsTheTextThatItGivesToADatabase(t *testing.T) {
	Finds(t, "10:30", safe.Lax(clock{630, true}))
	Finds(t, []string{"10:30"}, safe.Lax(&clock{630, true}))
	Finds(t, []string{"10:30"}, safe.Lax([]clock{{630, true}}))
	Finds(t, "10:30", safe.Lax(sql.Null[clock]{V: clock{630, true}, Valid: true}))

	// What a strict read finds still wins, and only a string counts.
	Finds(t, 630, safe.Lax(clock{630, true}))
	Finds(t, []int{630}, safe.Lax(clock{630, true}))
	Finds(t, "0", safe.Lax(clock{0, true}))
	Finds(t, "-1", safe.Lax(clock{-1, true}))
	assert.ErrorIs(t, ErrorOf[string](safe.Lax(clock{})), safe.ErrNil)
	assert.ErrorIs(t, ErrorOf[string](clock{630, true}), safe.ErrType)

	row := safe.Lax(map[string]any{"login": credential{"s"}})
	Finds(t, "s", row, "login")
	assert.ErrorIs(t, ErrorOf[string](row, safe.MustParse("login")), safe.ErrType)
}
