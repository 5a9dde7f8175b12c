package eval_test

import (
	"encoding"
	"encoding/json"
	"errors"
	"net/netip"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	"github.com/safe/safe/internal/limit"
	. "github.com/safe/safe/internal/safetest"
)

// whole checks that a read gives want or ErrLimit, wherever its budget runs out.
func whole[T any](t *testing.T, want []T, root any, steps ...any) {
	t.Helper()
	defer func(usual limit.Budget) { limit.Default = usual }(limit.Default)
	for units := int64(0); ; units++ {
		limit.Default = limit.Budget{Fixed: units}
		got, err := safe.Collect[T](root, steps...)
		if !errors.Is(err, safe.ErrLimit) {
			require.NoError(t, err, "%v with %d units", steps, units)
			assert.Equal(t, want, got, "%v with %d units", steps, units)
			assert.Positive(t, units, "%v is not counted", steps)
			return
		}
		require.Less(t, units, int64(20_000), "%v never ends", steps)
	}
}

func TestRunningOutOfWorkIsNeverAnotherResult(t *testing.T) {
	type pair struct{ Key, Value any }
	type open struct {
		Rest map[string]int `yaml:",inline"`
	}
	type named struct {
		encoding.TextMarshaler
		Other int
	}
	each, long, key := safe.MustParse("*"), strings.Repeat("x", 200), Ptr(1)
	address := netip.MustParseAddr("::1")

	whole(t, []int{1}, json.RawMessage(`[{"a": 1, "b": 2}]`), safe.MustParse("*.a"))
	whole(t, []int{1}, []any{[]pair{{"a", 1}, {"b", 2}}}, safe.MustParse("*.a"))
	whole(t, []int{1}, []any{map[*int]int{key: 1}}, each, key)
	whole(t, []int{1}, []any{Ptr(Ptr(Ptr(Ptr(1))))}, each)
	whole(t, []int{1}, open{map[string]int{"a": 1}}, safe.MustParse("[?@ == 1]"))
	whole(t, []int{1}, json.RawMessage(`[{"a": "\n", "n": 1}]`), safe.MustParse(`[?@.a == "\n"].n`))
	whole(t, []string{long}, []string{long}, safe.MustParse("[?@ == $[0] && @ <= $[0]]"))
	whole(t, []string{"aa"}, []any{"aa", 1.0}, safe.MustParse("[?match(@, $[0])]"))
	whole(t, []any{[]any{1.0}}, []any{[]any{1.0}}, safe.MustParse("[?@[0] == 1 && @ == @]"))

	whole(t, []int{12}, safe.Lax([]any{[]byte("12")}), each)
	whole(t, []int{12}, safe.Lax([]any{"12"}), each)
	whole(t, [][]int{{1}}, safe.Lax([]any{"[1]"}), each)
	whole(t, []int{1}, safe.Lax([]any{`{"a": 1}`}), safe.MustParse("*.a"))
	whole(t, []int{1}, safe.Lax([]any{`{"a": 1}`}), safe.MustParse("*.*"))
	whole(t, []int{1}, safe.Lax([]any{map[string]any{"A": 1}}), safe.MustParse("*.a"))
	whole(t, []int{1}, safe.Lax([]any{map[string]int{"A": 1}}), safe.MustParse("*.a"))
	whole(t, []string{"::1"}, safe.Lax([]any{address}), each)
	whole(t, []string{"::1"}, safe.Lax([]any{named{named{address, 1}, 2}}), each)
}
