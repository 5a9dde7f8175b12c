package safe_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	"github.com/safe/safe/internal/limit"
	. "github.com/safe/safe/internal/safetest"
)

// FuzzWork looks for an expression and data that cost more than the budget allows.
// It counts what a user can see: the matches, the bytes allocated, and the calls of
// a container's methods. The fixed part is made small so that each input is quick.
func FuzzWork(f *testing.F) {
	deep := strings.Repeat(`{"a":[`, 30) + strings.Repeat("]}", 30)
	for _, expr := range []string{"..*..*..*..*", "..[*,*,*,0,'a']..*..*..z", "[*,*][*,*][*,*][*,*][*,*][*,*][*,*][*,*][*,*]..*", "..[::-1]..a.*", "..[?@..[?count(@..*)==$]]", "..[?@==$[0]||search(@,@)]"} {
		f.Add(expr, deep, uint8(0))
		f.Add(expr, `[[1,2],{"a":"b"}]`, uint8(40))
	}
	usual := limit.Default
	limit.Default.Fixed, limit.Default.Grace = 1<<13, 1<<7
	f.Cleanup(func() { limit.Default = usual })

	f.Fuzz(func(t *testing.T, expr, text string, doublings uint8) {
		var data any
		e, err := safe.Parse(expr)
		if err != nil || json.Unmarshal([]byte(text), &data) != nil {
			return
		}
		if doublings%4 >= 2 {
			data = json.RawMessage(text)
		}
		calls := 0
		for range doublings {
			shared := data
			if data = []any{shared, shared}; doublings%2 == 1 {
				data = safe.ListOf(2, func(int) any { calls++; return shared })
			}
		}

		// The size of data is the work of one pass, which is more where that calls methods.
		sizeOfLevel := 4
		if doublings%2 == 1 {
			sizeOfLevel = 7 * limit.Call
		}
		allowed := int(limit.Default.Fixed) + int(limit.Default.Passes)*(len(text)+sizeOfLevel*int(doublings))

		type tree []tree
		bytes := Allocated(func() {
			matches, _ := safe.Collect[any](data, e)
			require.LessOrEqual(t, len(matches), allowed/limit.Keep)
			require.LessOrEqual(t, calls, allowed/limit.Call)

			calls = 0 // Each read has a budget of its own.
			safe.SeqAt(safe.All[map[string]tree](data, e), 0)
			require.LessOrEqual(t, calls, allowed/limit.Call)
		})
		require.LessOrEqual(t, bytes, uint64(64*allowed+100*len(expr)))
	})
}
