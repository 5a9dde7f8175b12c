// The race detector makes a sync.Pool drop items at random.
//go:build !race

package safe_test

import (
	"encoding/json"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func TestALargeCallLeavesLittleInThePools(t *testing.T) {
	if testing.Short() {
		t.Skip("needs large data")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // A pool has a list for each processor.
	const n = 300_000
	numbers := func() json.RawMessage { return json.RawMessage("[" + strings.Repeat("1,", 4*n) + "1]") }
	wide := func() map[string]any {
		m := map[string]any{}
		for i := range n {
			m[strconv.Itoa(i)] = map[string]any(nil)
		}
		return m
	}
	every := safe.MustParse("*")

	for name, call := range map[string]func() error{
		"the text that is written": func() error { return safe.Edit(new(json.RawMessage), "a").Set(strings.Repeat("x", 32*n)) },
		"an index":                 func() error { return ErrorOf[int](numbers(), -1) },
		"the index of bad text":    func() error { _, _ = safe.Path[int](numbers()[:8*n], 0); return nil },
		"the changes to a text":    func() error { return safe.Edit(Ptr(numbers()), safe.MustParse("[::4]")).Delete() },
		"the listing of a map":     func() error { return ErrorOf[any](wide(), every) },
		"the matches of a search":  func() error { _, err := safe.Collect[any](wide(), every); return err },
		"the places of an edit":    func() error { return safe.Edit(make([]int, n), every).Set(1) },
		"the values of an edit":    func() error { return safe.Edit(new([]any)).Append(make([]any, n)...) },
		"a long path":              func() error { _, _ = safe.Path[int](new(*int), make([]string, n), 0.5); return nil },
	} {
		runtime.GC()
		before := LiveBytes()
		require.NoError(t, call(), name)
		require.NoError(t, ErrorOf[int](json.RawMessage("[1]"), 0))
		assert.Less(t, LiveBytes()-before, int64(3<<20), name)
	}
}

func TestLargeReadsInARowShareOneIndex(t *testing.T) {
	var text any = json.RawMessage("[" + strings.Repeat("[1,2,3],", 100_000) + "[4]]")
	allocs := testing.AllocsPerRun(3, func() {
		if safe.PathOr(text, 0, -1, 0) != 4 {
			t.Fatal("not found")
		}
	})
	assert.Zero(t, allocs)
}

func TestOfferingEveryValueKeepsLittle(t *testing.T) {
	if testing.Short() {
		t.Skip("needs large data")
	}
	for _, name := range []string{"DeleteFunc", "Update"} {
		runtime.GC()
		empty := LiveBytes()
		root := rowsAndLast(t, 30_000, "decoded")
		data := LiveBytes() - empty
		extra := data
		require.NoError(t, everyString[name](root, func(text string) {
			if text == "last" {
				extra = LiveBytes() - empty - data
			}
		}))
		assert.Less(t, extra, data/4, name)
	}
}
