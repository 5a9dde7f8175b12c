package rawjson_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// checkJSON holds text, and an expression on it, to encoding/json.
func checkJSON(t *testing.T, text, expr string) (valid bool) {
	doc, err := safe.ParseJSON(text)
	bare := strings.TrimPrefix(text, "\ufeff")
	require.Equal(t, json.Valid([]byte(bare)), err == nil, "%q: %v", text, err)
	if err != nil {
		require.Equal(t, text == "", IsAbsent(ErrorOf[any](json.RawMessage(text), 0)))
		return false
	}
	require.Equal(t, strings.Trim(bare, " \t\r\n"), doc.String())
	e, err := safe.Parse(expr)
	if err != nil || len(text)*len(expr) > 1<<16 || strings.Count(expr, "..") > 2 {
		return true
	}

	decoded := DecodeNumbers(t, bare)
	for _, root := range []any{doc, json.RawMessage(text)} {
		sameMatches[string](t, decoded, root, e)
		sameMatches[bool](t, decoded, root, e)
		sameMatches[json.Number](t, decoded, root, e)
		sameMatches[int8](t, decoded, root, e)
		sameMatches[float64](t, decoded, root, e)
		sameMatches[[]uint](t, decoded, root, e)
		sameMatches[map[string]string](t, decoded, root, e)
		for where, part := range safe.Matches[json.RawMessage](root, e) {
			if string(part) == text { // A whole RawMessage stays as it was stored.
				part = json.RawMessage(bare)
			}
			require.Equal(t, Hit(DecodeNumbers(t, string(part))), Got(safe.Path[any](decoded, where)), "%s in %s", expr, text)
		}
		if !strings.ContainsAny(expr, "*.?") { // Else the first match may differ.
			require.Equal(t, SentinelsOf(ErrorOf[string](decoded, e)), SentinelsOf(ErrorOf[string](root, e)), "%s in %s", expr, text)
		}
	}

	// As any, only large integers differ, and those are the same as floats.
	var want, again any
	got, ok := safe.Path[any](doc)
	if json.Unmarshal([]byte(bare), &want) == nil {
		require.True(t, ok)
		written, err := json.Marshal(got)
		require.NoError(t, errors.Join(err, json.Unmarshal(written, &again)))
		require.Equal(t, want, again)
	}
	return true
}

// sameMatches compares the matches by place, as members are listed in another order.
func sameMatches[T any](t *testing.T, decoded, text any, e *safe.Expr) {
	all := func(root any) (matches []string) {
		for where, v := range safe.Matches[T](root, e) {
			matches = append(matches, fmt.Sprintf("%#v %#v", where, v))
		}
		slices.Sort(matches)
		return matches
	}
	require.Equal(t, all(decoded), all(text), "%s in %s", e, text)
}

var jsonExpressions = []string{"", "a", "/a/0", "[-1]", "['a',0]['b',1:]", "*", "..*", "..a", "..[::-1]", "..[?@.a]", "..[?@ == $.a || @ > 7]", "..[?length(@) == 2]"}

func TestRandomJSON(t *testing.T) {
	runs := Scaled(3000)
	r, valid := rand.New(rand.NewPCG(9, 10)), 0
	for range runs {
		text := []byte(RandomJSON(r, 3))
		if i := r.IntN(len(text)); r.IntN(2) == 0 {
			const damage = "\"\\,:[]{}0-.eu \n\x00\x1f\x80"
			text[i] = damage[r.IntN(len(damage))]
		}
		if checkJSON(t, string(text), jsonExpressions[r.IntN(len(jsonExpressions))]) {
			valid++
		}
	}
	require.InDelta(t, runs/2, valid, float64(runs/4), "both valid and invalid texts must be common")
}

func FuzzJSON(f *testing.F) {
	r := rand.New(rand.NewPCG(11, 12))
	for _, expr := range jsonExpressions {
		f.Add(RandomJSON(r, 3), expr)
	}
	f.Add("\ufeff{"+strings.Repeat(`"a":1,"b":[2],`, 40)+`"c":3}`, "..*")
	f.Add("\ufeff[]", "$")
	f.Fuzz(func(t *testing.T, text, expr string) { checkJSON(t, text, expr) })
}
