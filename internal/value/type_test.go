package value

import (
	"reflect"
	"strconv"
	"sync"
	"testing"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
	"github.com/stretchr/testify/assert"
)

func TestCacheGrowsWithTypesOnly(t *testing.T) {
	type key string
	roots := []any{&struct{ A int }{}, map[key]int{}, map[int]int{}, new(sync.Map)}
	read := func(n int) (names int) {
		for i := range n {
			for _, root := range roots {
				for _, step := range []any{"k" + strconv.Itoa(i), i} {
					key := keys.Keep(step)
					_, code := new(Resolver).Child(Of(root), &key, new(Location))
					assert.NotEqual(t, status.OK, code)
				}
			}
		}
		return len(TypeOf(reflect.TypeOf(roots[0]).Elem()).Fields().Names(keys.Trusted.Scope()))
	}
	names := read(1)
	types := known.count
	assert.Equal(t, names, read(1000))
	assert.Equal(t, types, known.count)
}

func TestCacheKeepsOneInfoForEachType(t *testing.T) {
	infos := map[reflect.Type]*Type{}
	for n := range 500 {
		typ := reflect.ArrayOf(n, reflect.TypeFor[bool]())
		infos[typ] = TypeOf(typ)
	}
	for typ, info := range infos {
		assert.Equal(t, limit.TypeID(typ), info.id)
		assert.Same(t, info, TypeOf(typ))
		assert.Same(t, info, remember(classify(typ)), "a goroutine that comes second")
	}
}
