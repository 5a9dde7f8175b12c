package safe_test

import (
	"reflect"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
)

var madeTypes atomic.Int64

// freshStruct returns a pointer to a struct of a type that no cache has seen.
// Its field N, after the given number of others, holds that number.
func freshStruct(others int) any {
	var fields []reflect.StructField
	for range others + 1 {
		name := "F" + strconv.FormatInt(madeTypes.Add(1), 10)
		fields = append(fields, reflect.StructField{Name: name, Type: reflect.TypeFor[string]()})
	}
	fields = slices.Insert(fields, others, reflect.StructField{Name: "N", Type: reflect.TypeFor[int](), Tag: `json:"n"`})
	v := reflect.New(reflect.StructOf(fields))
	v.Elem().Field(others).SetInt(int64(others))
	return v.Interface()
}

func TestConcurrentReadsWithColdCaches(t *testing.T) {
	var values []any
	var want []int
	for i := range 200 {
		values, want = append(values, freshStruct(i%5)), append(want, i%5)
	}
	root := map[label]any{"values": values}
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
