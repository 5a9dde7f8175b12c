package rawjson_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func TestJSONSyntaxErrors(t *testing.T) {
	for text, want := range map[string]string{
		" \n":                     "line 2, column 1: expected a value, but the text is empty",
		"{\"é\": secret}":         "line 1, column 7: expected a value",
		"\xff\xfe{\x00}\x00":      "UTF-16",
		"\x00{\x00}":              "UTF-16",
		"1\x00":                   "UTF-16",
		"{}\n{}":                  "line 2, column 1: expected the end of the text, not a second value; read JSON Lines",
		"1 2":                     "JSON Lines",
		"[1, // secret\n2]":       "no comments",
		"[1,\n]":                  "no trailing comma",
		`{"secret" 1}`:            `expected ":"`,
		`{"a": 1 "secret"}`:       `expected "," or "}"`,
		`[01]`:                    `expected "," or "]"`,
		`[1.]`:                    "expected a digit",
		`"secret\x"`:              "expected a valid escape",
		"\"secret and more\n\"":   "control character",
		`"secret and a lot more `: "expected a closing quote",
	} {
		doc, err := safe.ParseJSON(text)
		assert.Nil(t, doc)
		assert.Equal(t, []error{safe.ErrSyntax}, SentinelsOf(err), "%q", text)
		assert.ErrorContains(t, err, want)
		assert.NotContains(t, err.Error(), "secret")
	}
	nest := func(n int) string { return strings.Repeat("[", n) + strings.Repeat("]", n) }
	Matches[any](t, nil, ParseJSON(t, nest(10_000)), "..x")
	_, err := safe.ParseJSON(nest(10_001))
	assert.Equal(t, []error{safe.ErrLimit}, SentinelsOf(err))
}

func TestJSONErrorsNameWhatPythonWrites(t *testing.T) {
	const (
		number = "; JSON has no NaN or Infinity"
		word   = "; JSON spells None, True and False as null, true and false"
		quotes = "; JSON has no single quotes"
	)
	for text, want := range map[string]string{
		`{"a": NaN}`:      "column 7: expected a value" + number,
		`[Infinity]`:      "column 2: expected a value" + number,
		`[1, -Infinity]`:  "column 6: expected a digit" + number,
		`[nan]`:           "column 2: expected a value" + number,
		`[-inf]`:          "column 3: expected a digit" + number,
		`None`:            "column 1: expected a value" + word,
		`{"a": True}`:     "column 7: expected a value" + word,
		`[False, 1]`:      "column 2: expected a value" + word,
		`{'secret': 1}`:   "column 2: expected a key in double quotes" + quotes,
		`{"a": 1, 'b':2}`: "column 10: expected a key in double quotes" + quotes,
		`['secret']`:      "column 2: expected a value" + quotes,

		// These only begin as such a word does, or have another fault.
		`[Nonesuch]`: "column 2: expected a value",
		`[info]`:     "column 2: expected a value",
		`[1 True]`:   `column 4: expected "," or "]"`,
		`[-True]`:    "column 3: expected a digit",
	} {
		_, err := safe.ParseJSON(text)
		assert.EqualError(t, err, "safe: invalid JSON: line 1, "+want, text)

		_, err = safe.Require[any](json.RawMessage(text), "a")
		assert.ErrorContains(t, err, want, text)

		raw := json.RawMessage(text)
		assert.ErrorContains(t, safe.Edit(&raw, "a").Set(1), want, text)
	}
}

func TestLargeJSONObjectIsShared(t *testing.T) {
	const n = 500
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, `"k%d": %d, `, i, i)
	}
	doc := ParseJSON(t, `{"k7": -1, `+text.String()+`"\u006b0": 0}`)
	var readers sync.WaitGroup
	for range 8 {
		readers.Add(1)
		go func() {
			defer readers.Done()
			for i := range n {
				assert.Equal(t, i, safe.PathOr(doc, -2, fmt.Sprint("k", i)))
			}
			assert.False(t, safe.Has(doc, "k"))
			assert.Equal(t, append(Counting(n)[1:], 0), slices.Collect(safe.All[int](doc, safe.MustParse("*"))))
		}()
	}
	readers.Wait()
}

func TestJSONPastTwoGibibytes(t *testing.T) {
	size := int64(1) << 31
	if int64(int(size)) != size || testing.Short() {
		t.Skip("needs 2 GiB of address space")
	}
	huge := make([]byte, size)
	assert.Less(t, Allocated(func() {
		Fails[any](t, safe.ErrLimit, json.RawMessage(huge), 0)
		_, err := safe.ParseJSON(huge)
		assert.ErrorIs(t, err, safe.ErrLimit)
		assert.ErrorIs(t, new(safe.JSON).UnmarshalJSON(huge), safe.ErrLimit)
		assert.ErrorIs(t, new(safe.Expr).UnmarshalText(huge), safe.ErrLimit)
	}), uint64(1<<20), "a limit comes before the work that it limits")
}
