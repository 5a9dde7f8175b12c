package walk

import (
	"reflect"
	"sync"
	"sync/atomic"

	"github.com/safe/safe/internal/fields"
)

// A typeInfo is what is worked out once for a type. It does not change.
type typeInfo struct {
	id                 uintptr
	fields             *fields.Table // of a struct
	named              *nameIndex    // of a struct
	byValue, byPointer methodSet
	unmarshal          *method   // UnmarshalText, of a pointer to the type
	spares             sync.Pool // of pointers to the type, for use as a map key
}

// typeID identifies t. Types are never freed, so their addresses are not reused.
func typeID(t reflect.Type) uintptr { return reflect.ValueOf(t).Pointer() }

func newTypeInfo(t reflect.Type) *typeInfo {
	info := &typeInfo{id: typeID(t), byValue: methodSetOf(t), byPointer: methodSetOf(reflect.PointerTo(t))}
	info.unmarshal = findMethod(reflect.PointerTo(t), unmarshalMethod)
	info.spares.New = func() any { return reflect.New(t).Interface() }
	if t.Kind() == reflect.Struct {
		info.fields = fields.Resolve(t, declsOf)
		info.named = indexNames(info.fields)
	}
	return info
}

// known holds the typeInfo of each type seen. Readers take no lock and write
// nothing.
var known struct {
	table atomic.Pointer[typeTable]
	mu    sync.Mutex // held to add a type
	count int
}

// A typeTable is a hash table with linear probing. Its length is a power of two,
// and it is at most a quarter full.
type typeTable []atomic.Pointer[typeInfo]

// slot returns the slot that holds id, or the empty one where it belongs, and
// what was in that slot.
func (t typeTable) slot(id uintptr) (*atomic.Pointer[typeInfo], *typeInfo) {
	for i := uint64(id) * 0x9e3779b97f4a7c15 >> 32; ; i++ {
		slot := &t[i&uint64(len(t)-1)]
		if info := slot.Load(); info == nil || info.id == id {
			return slot, info
		}
	}
}

func infoOf(t reflect.Type) *typeInfo {
	if table := known.table.Load(); table != nil {
		if _, info := table.slot(typeID(t)); info != nil {
			return info
		}
	}
	return remember(newTypeInfo(t))
}

// remember adds info, unless another goroutine was first, and returns the one kept.
func remember(info *typeInfo) *typeInfo {
	known.mu.Lock()
	defer known.mu.Unlock()
	var table typeTable
	if current := known.table.Load(); current != nil {
		table = *current
	}
	if known.count >= len(table)/4 {
		larger := make(typeTable, max(2*len(table), 64))
		for i := range table {
			if old := table[i].Load(); old != nil {
				slot, _ := larger.slot(old.id)
				slot.Store(old)
			}
		}
		known.table.Store(&larger)
		table = larger
	}
	slot, first := table.slot(info.id)
	if first != nil {
		return first
	}
	slot.Store(info)
	known.count++
	return info
}
