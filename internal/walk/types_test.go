package walk

import (
	"reflect"
	"strconv"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestCacheGrowsWithTypesOnly(t *testing.T) {
	type key string
	roots := []any{&struct{ A int }{}, map[key]int{}, map[int]int{}, new(sync.Map)}
	read := func(keys int) (names int) {
		for i := range keys {
			for _, root := range roots {
				for _, args := range [][]any{{"k" + strconv.Itoa(i)}, {i}} {
					steps := make([]Step, 1)
					steps[0].Borrow(args, 0)
					new(Outcome).Run(reflect.ValueOf(root), steps, args, false, nil)
				}
			}
		}
		return len(infoOf(reflect.TypeOf(roots[0]).Elem()).fields.Names(true))
	}
	names := read(1)
	types := known.count
	assert.Equal(t, names, read(1000))
	assert.Equal(t, types, known.count)
}

func TestCacheKeepsOneInfoForEachType(t *testing.T) {
	infos := map[reflect.Type]*typeInfo{}
	for n := range 500 {
		typ := reflect.ArrayOf(n, reflect.TypeFor[bool]())
		infos[typ] = infoOf(typ)
	}
	for typ, info := range infos {
		assert.Equal(t, typeID(typ), info.id)
		assert.Same(t, info, infoOf(typ))
		assert.Same(t, info, remember(newTypeInfo(typ)), "a goroutine that comes second")
	}
}
