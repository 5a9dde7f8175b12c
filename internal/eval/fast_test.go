package eval_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// These hold what encoding/json decodes to under other names. No shortcut is taken for them,
// nor for a number behind a pointer.
type (
	namedObject map[string]any
	namedList   []any
	namedText   string
)

func renamed(x any) any {
	switch x := x.(type) {
	case map[string]any:
		object := namedObject{}
		for name, member := range x {
			object[name] = renamed(member)
		}
		return object
	case []any:
		list := namedList{}
		for _, element := range x {
			list = append(list, renamed(element))
		}
		return list
	case string:
		return namedText(x)
	case float64:
		return &x
	}
	return x
}

// outcomes returns each match of e that is a number, with its place, and how Collect ends.
func outcomes(root any, e *safe.Expr) []string {
	var all []string
	for where, n := range safe.Matches[float64](root, e) {
		all = append(all, fmt.Sprint(where, n))
		if len(all) == 1000 {
			return all
		}
	}
	_, err := safe.Collect[float64](root, e)
	var pathErr *safe.PathError
	if errors.As(err, &pathErr) {
		return append(all, fmt.Sprint(SentinelsOf(err), pathErr.At))
	}
	return all
}

// checkShortcuts reports whether there was anything to compare.
func checkShortcuts(t *testing.T, expr, text string) bool {
	var root any
	e, err := safe.Parse(expr)
	if err != nil || json.Unmarshal([]byte(text), &root) != nil {
		return false
	}
	want := outcomes(renamed(root), e)
	got := outcomes(root, e)
	if strings.Contains(fmt.Sprint(want, got), safe.ErrLimit.Error()) {
		return false // The two are not the same work.
	}
	require.Equal(t, want, got, "%s in %s", expr, text)
	return len(want) > 0
}

var shortcutExprs = []string{
	"*.a", "a[*].b", "*.*.a", "..*.a", "[*,0].a", "[?@.a < 2].b", "[?1 <= @.b].a", "[?@.a == @.b]..*", "..[?@ >= 'x' || @ == 1.5]",
	"[?count(@.*.a) > 1].*.a", "[?@.a < 'y'].b", "[?@ != $[0]].a", "..[?@ < 1e400 && @ > -9007199254740993]",
}

func randomJSON(r *rand.Rand, depth int) string {
	child := func() string { return randomJSON(r, depth-1) }
	switch choice := r.IntN(5); {
	case depth == 0 || choice == 0:
		return []string{"1", "1.5", "2", "-0", `"x"`, `"y"`, "null", "true"}[r.IntN(8)]
	case choice == 1:
		return "[" + child() + "," + child() + "," + child() + "]"
	case choice == 2:
		return `{"b":` + child() + "}"
	}
	return `{"a":` + child() + `,"b":` + child() + "}"
}

func TestShortcutsAgreeWithTheRules(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, expr := range shortcutExprs {
		compared := 0
		for i := range 300 {
			text := "[" + randomJSON(r, 1+i%3) + "," + randomJSON(r, 1+i%3) + "," + randomJSON(r, 2) + "]"
			if strings.HasPrefix(expr, "a") {
				text = `{"a":` + text + "}"
			}
			if checkShortcuts(t, expr, text) {
				compared++
			}
		}
		assert.Positive(t, compared, expr)
	}
}

func TestNumbersCompareTheSameBehindPointers(t *testing.T) {
	numbers := []any{
		0, -1, int8(2), uint8(2), int64(1 << 53), int64(1<<53 + 1), uint64(1<<53 + 1), uint64(math.MaxUint64), int64(math.MinInt64),
		0.1, 2.0, float64(1 << 53), float32(0.1), math.Inf(1), math.NaN(), math.MaxFloat64,
	}
	literals := []string{"0", "-0", "2", "2.0", "0.1", "2.00000000000000000001", "9007199254740992", "9007199254740993", "1e400", "-1e-400"}
	behindPointer := func(x any) any { return &x }
	for _, op := range []string{"==", "<", "<=", ">"} {
		for _, a := range numbers {
			for _, b := range numbers {
				filter := "@[0]" + op + "@[1]"
				assert.Equal(t, keeps([]any{behindPointer(a), b}, filter), keeps([]any{a, b}, filter), "%v %s %v", a, op, b)
			}
			for _, literal := range literals {
				assert.Equal(t, keeps(behindPointer(a), "@"+op+literal), keeps(a, "@"+op+literal), "%v %s %s", a, op, literal)
			}
		}
		for _, a := range literals {
			for _, b := range literals {
				inText := safe.Has(ParseJSON(t, "["+a+"]"), safe.MustParse("[?@"+op+b+"]"))
				assert.Equal(t, keeps(json.Number(a), "@"+op+b), inText, "%s %s %s", a, op, b)
			}
		}
	}
}

func FuzzShortcuts(f *testing.F) {
	for _, expr := range shortcutExprs {
		f.Add(expr, `[{"a": 1, "b": 2}, {"a": "x", "b": [{"a": 1.5}]}, [{"a": 2}, {"a": 3}], null]`)
	}
	f.Fuzz(func(t *testing.T, expr, text string) { checkShortcuts(t, expr, text) })
}
