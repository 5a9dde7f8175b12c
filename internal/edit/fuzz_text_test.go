package edit_test

import (
	"encoding/json"
	"errors"
	"log/slog"
	"math"
	"math/big"
	"math/rand/v2"
	"net"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// checkText holds an edit of any text, with odd spaces and equal keys, to that of its decoded form.
func checkText(t *testing.T, text string, choices []byte) {
	edit, raw := (&chooser{choices}).trial(), json.RawMessage(text)
	if edit.op == "update" && edit.text() == "$" {
		return // The function gets the bytes as they are, unread.
	}
	err := edit.on(&raw, true)
	bare := strings.TrimPrefix(text, "\ufeff")
	if !json.Valid([]byte(bare)) {
		require.True(t, text == "" || err != nil && string(raw) == text, "%+v on %q", edit, text)
		return
	}
	if err != nil && strings.Contains(err.Error(), "two keys") {
		// Decoding would merge those keys too.
		require.True(t, !utf8.ValidString(text) || strings.Contains(strings.ToLower(text), `\ud`), "%+v on %q", edit, text)
		require.Equal(t, text, string(raw))
		return
	}
	if edit.hasFunction() && errors.Is(err, safe.ErrRange) {
		require.Error(t, json.Unmarshal([]byte(bare), new(any)), "only a number that is no float64 is refused")
		require.Equal(t, text, string(raw))
		return
	}
	decoded := DecodeNumbers(t, bare)
	edit.value = DecodeNumbers(t, string(encode(t, edit.value, "")))
	if want := edit.on(&decoded, true); errors.Is(want, safe.ErrLimit) || errors.Is(err, safe.ErrLimit) {
		return
	} else if want != nil || err != nil {
		require.True(t, want != nil && err != nil && string(raw) == text, "%+v on %q: %v, %v", edit, text, want, err)
		require.True(t, edit.head != "$" || slices.Equal(SentinelsOf(want), SentinelsOf(err)), "%v, %v", want, err) // Else the first failure may differ.
	}
	require.Equal(t, decoded, DecodeNumbers(t, strings.TrimPrefix(string(raw), "\ufeff")), "%+v on %q gave %q", edit, text, raw)
}

func TestRandomText(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range Scaled(10_000) {
		checkText(t, RandomJSON(r, 3), RandomChoices(r))
	}
}

func FuzzEditAnyJSON(f *testing.F) {
	r := rand.New(rand.NewPCG(7, 8))
	for range 20 {
		f.Add(RandomJSON(r, 3), RandomChoices(r))
	}
	f.Fuzz(checkText)
}

type (
	spaced    struct{}
	byPointer int
)

func (spaced) MarshalJSON() ([]byte, error)     { return []byte(` { "a" : [ 1.0, { }, "<" ] } `), nil }
func (*byPointer) MarshalText() ([]byte, error) { return []byte("pointer"), nil }

// checkValue holds the text of values that are made from these to encoding/json.
func checkValue(t *testing.T, text string, bits uint64) {
	text = strings.ToValidUTF8(text, "?")
	double, single := math.Float64frombits(bits), math.Float32frombits(uint32(bits))
	for _, value := range []any{
		text, Label(text), &text, double, single, double / 1e300, float32(int8(bits)) * 1e-7, bits, int64(bits), int8(bits), uintptr(uint32(bits)), bits%2 == 0,
		json.Number(strconv.FormatUint(bits, 10) + "e-1"), [2]byte{byte(bits)}, []string(nil), map[string]int(nil), (*int)(nil), []any{},
		map[string]any{text: nil, "m": []any{text}}, map[int]bool{int(int16(bits)): true, 10: false, 9: true}, map[slog.Level]int{slog.Level(int8(bits)): 1, 0: 2},
		time.Unix(int64(int32(bits)), 5).UTC(), new(big.Int).SetUint64(bits), net.IP{1, 2, 3, byte(bits)}, []spaced{{}}, byPointer(1), []byPointer{1}, json.RawMessage(nil),
	} {
		for _, indent := range []string{"", "\t"} {
			raw := encode(t, []any{0}, indent)
			if _, err := json.Marshal(value); err != nil {
				refused(t, safe.ErrRange, safe.Edit(&raw, 0).Set(value))
				continue
			}
			require.NoError(t, safe.Edit(&raw, 0).Set(value))
			require.Equal(t, string(encode(t, []any{value}, indent)), string(raw))
		}
	}
}

func TestValuesAreWrittenAsEncodingJSONWritesThem(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	for i := range 200 {
		checkValue(t, string(rune(i))+"<\u2028\u2029é😀", r.Uint64())
	}
	for _, f := range []float64{0, math.Copysign(0, -1), 1e-6, 1e-7, 1e20, 1e21, 1e-10, 1e-100, math.NaN()} {
		checkValue(t, "", math.Float64bits(f))
		checkValue(t, "", uint64(math.Float32bits(float32(f))))
	}
}

func FuzzWriteJSON(f *testing.F) {
	f.Add("a\"\n", math.Float64bits(1e21))
	f.Fuzz(checkValue)
}

// checkSmallText holds the fast path for a small text to the editor, which a group of steps is left to.
func checkSmallText(t *testing.T, text string, choices []byte) {
	c := &chooser{choices}
	var steps []any
	for range 1 + c.pick(3) {
		steps = append(steps, []any{"a", "a", "a", "b", "0", "é", "", "-", "\xff", "\ufffd", 0, 0, -1, 1, 9}[c.pick(15)])
	}
	x := []any{"new", "<é\n", "\xff", 7, uint8(7), 0.5, float32(0.1), 1e21, math.NaN(), true, time.Second, Label("x")}[c.pick(12)]

	for _, edit := range []func(safe.Editor) error{safe.Editor.Delete, func(e safe.Editor) error { return e.Set(x) }} {
		for _, rootOf := range []func(*[]byte) any{func(p *[]byte) any { return p }, func(p *[]byte) any { return (*json.RawMessage)(p) }} {
			original := []byte(text)
			fast, general := original, original
			want := edit(safe.Edit(rootOf(&general), steps))
			require.Equal(t, SentinelsOf(want), SentinelsOf(edit(safe.Edit(rootOf(&fast), steps...))), "%q at %#v", text, steps)
			require.Equal(t, string(general), string(fast), "%q at %#v", text, steps)
			if want == nil && len(steps) > 1 {
				require.Equal(t, text, string(original), "the old bytes have been written to")
			}
		}
	}
}

func TestSmallTextIsEditedAsAnyOther(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for range Scaled(10_000) {
		checkSmallText(t, []string{"", "", "", " ", "\ufeff"}[r.IntN(5)]+RandomJSON(r, 3), RandomChoices(r))
	}
}

func FuzzSmallText(f *testing.F) {
	f.Add("{\n  \"a\": {},\n  \"b\": [1, 2]\n}\n", []byte{1, 0, 3})
	f.Add(`{"a": 1, "\u0061": 2}`, []byte{0, 0})
	f.Fuzz(checkSmallText)
}
