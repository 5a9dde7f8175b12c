package read_test

import (
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func TestConcurrentReadsWithColdCaches(t *testing.T) {
	var values []any
	var want []int
	for i := range 200 {
		values, want = append(values, FreshStruct(i%5)), append(want, i%5)
	}
	root := map[Label]any{"values": values}
	field, every := safe.MustParse("n"), safe.MustParse("values.*.n")
	all := safe.All[int](root, every)

	var wg sync.WaitGroup
	for g := range 16 {
		wg.Add(1)
		go func() {
			defer wg.Done()
			for i := range values {
				i = (i + g/2*25) % len(values)
				assert.Equal(t, want[i], safe.PathOr(values[i], -1, field))
				assert.Equal(t, want[i], safe.PathOr(root, -1, "values", i, "N"))
			}
			collected, err := safe.Collect[int](root, every)
			assert.NoError(t, err)
			assert.Equal(t, want, collected)
			assert.Equal(t, want, slices.Collect(all))
		}()
	}
	wg.Wait()
}
