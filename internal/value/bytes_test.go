package value_test

import (
	"encoding/hex"
	"encoding/json"
	"math/big"
	"net"
	"net/netip"
	"testing"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
	"github.com/stretchr/testify/assert"
)

// A jsonColumn is as the JSON types of database drivers are.
type jsonColumn []byte

func (c jsonColumn) MarshalJSON() ([]byte, error) { return c, nil }

// A hexColumn marshals to something other than its bytes.
type hexColumn []byte

func (c hexColumn) MarshalJSON() ([]byte, error) { return json.Marshal(hex.EncodeToString(c)) }

func TestBytesThatMarshalToThemselvesAreJSONText(t *testing.T) {
	Fails[[]int](t, safe.ErrNil, jsonColumn("null"))
	Fails[int](t, safe.ErrNil, jsonColumn(nil), "a")
	Finds(t, "a", jsonColumn(`"a"`))
	Finds(t, 7, jsonColumn(" 7\n"))
	Finds(t, net.ParseIP("192.0.2.7"), jsonColumn(`"192.0.2.7"`))
	Fails[any](t, safe.ErrType, jsonColumn("7"), 0)
	Fails[[]int](t, safe.ErrSyntax, jsonColumn(`"cut`))
	Matches(t, []string{"b"}, []jsonColumn{jsonColumn(`"a"`), jsonColumn(`"b"`)}, "[?@ > 'a']")

	Finds(t, []int{1, 2}, hexColumn{1, 2})
	Finds(t, 2, hexColumn{1, 2}, 1)
	Finds(t, "0102", safe.Lax(hexColumn{1, 2}))
}

// agreeAs checks that a read as a T ends in the same way in both roots.
func agreeAs[T any](t *testing.T, column, raw any, steps []any) {
	t.Helper()
	got, gotErr := safe.Require[T](column, steps...)
	want, wantErr := safe.Require[T](raw, steps...)
	assert.Equal(t, want, got, "%T at %v in %s", want, steps, raw)
	assert.Equal(t, SentinelsOf(wantErr), SentinelsOf(gotErr), "%T at %v in %s", want, steps, raw)
}

var columnTexts = []string{"", "null", " null\n", "true", "7", "-0.5", `""`, `"a"`, `"7"`, `"::1"`, `"[1]"`, "[1]", `{"a": 1}`, "nul", `"cut`, "[1,"}

func TestSuchBytesAreReadAsARawMessageIs(t *testing.T) {
	reads := []func(*testing.T, any, any, []any){
		agreeAs[string], agreeAs[*string], agreeAs[bool], agreeAs[int], agreeAs[float64], agreeAs[net.IP], agreeAs[netip.Addr],
		agreeAs[[]int], agreeAs[[]any], agreeAs[[]string], agreeAs[[]byte], agreeAs[map[string]any],
	}
	paths := [][]any{nil, {0}, {"a"}, {safe.MustParse("*")}, {safe.MustParse("..a")}, {safe.MustParse("[:1]")}}
	for _, text := range columnTexts {
		for _, agree := range reads {
			for _, steps := range paths {
				agree(t, jsonColumn(text), json.RawMessage(text), steps)
				agree(t, safe.Lax(jsonColumn(text)), safe.Lax(json.RawMessage(text)), steps)
			}
		}
		Finds[any](t, jsonColumn(text), jsonColumn(text))
		Finds(t, jsonColumn(text), jsonColumn(text))
		Finds(t, []byte(text), jsonColumn(text))
	}
}

func TestSuchBytesAreEditedAsARawMessageIs(t *testing.T) {
	edits := map[string]func(root any) error{
		"Set":           func(root any) error { return safe.Edit(root).Set("x") },
		"Set to null":   func(root any) error { return safe.Edit(root).Set(nil) },
		"Set a key":     func(root any) error { return safe.Edit(root, "a").Set(2) },
		"Set an index":  func(root any) error { return safe.Edit(root, 0).Set(2) },
		"Append":        func(root any) error { return safe.Edit(root).Append(2) },
		"Delete":        func(root any) error { return safe.Edit(root, 0).Delete() },
		"Delete by ..a": func(root any) error { return safe.Edit(root, safe.MustParse("..a")).Delete() },
	}
	for _, text := range columnTexts {
		for name, edit := range edits {
			column, raw := jsonColumn(text), json.RawMessage(text)
			assert.Equal(t, SentinelsOf(edit(&raw)), SentinelsOf(edit(&column)), "%s in %s", name, text)
			assert.Equal(t, string(raw), string(column), "%s in %s", name, text)
		}
	}
}

// A summary marshals to an object that is not its bytes.
type summary []byte

func (s summary) MarshalJSON() ([]byte, error) { return json.Marshal(map[string]int{"size": len(s)}) }

func TestBytesThatMarshalToAnotherObjectAreOnlyRead(t *testing.T) {
	s := summary("abc")
	Finds(t, 3, s, "size")
	assert.ErrorIs(t, safe.Edit(&s, "size").Set(1), safe.ErrType)
	assert.Equal(t, summary("abc"), s)
}

func TestLenOfAStructWithMalformedInlineTextIsAMiss(t *testing.T) {
	type open struct {
		A    int
		Rest json.RawMessage `json:",embed"`
	}
	assert.Equal(t, Miss[int](), Got(safe.Len(open{Rest: json.RawMessage("{")})))
}

func TestPlainBytesReplaceAColumnThatHoldsNoDocument(t *testing.T) {
	for _, text := range []string{"", "null", "7", "nul"} {
		column := jsonColumn(text)
		assert.NoError(t, safe.Edit(&column).Set([]byte("[2]")))
		assert.Equal(t, jsonColumn("[2]"), column)
		assert.ErrorIs(t, safe.Edit(&column).Set([]byte("[3]")), safe.ErrType)
	}
}

func TestAnEmptyMarshalJSONIsNullWhateverElseHasBeenRead(t *testing.T) {
	text := json.RawMessage("1")
	Matches(t, []string{"empty"}, []any{
		map[string]any{"v": text, "name": "text"},
		map[string]any{"v": jsonColumn(nil), "name": "empty"},
	}, "[?@.v == null].name")

	text = json.RawMessage(`{"a": 1}`)
	assert.NoError(t, safe.Edit(&text, "a").Set(jsonColumn(nil)))
	assert.Equal(t, `{"a": null}`, string(text))
}

func TestMalformedTextBesideAMarshalerIsASyntaxError(t *testing.T) {
	root := map[string]any{"list": []any{big.NewInt(7)}, "x": json.RawMessage("[1,")}
	assert.Contains(t, CollectError[any](t, safe.ErrSyntax, root, "list[?@ != $.x]").Message, "invalid JSON")
}

func TestALaxRootDoesNotMarshal(t *testing.T) {
	_, err := json.Marshal(safe.Lax(1))
	assert.ErrorContains(t, err, "Lax")
}
