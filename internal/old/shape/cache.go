package shape

import (
	"reflect"
	"sync"
	"sync/atomic"

	"github.com/safe/safe/internal/old/work"
)

// known holds the Type of each type seen. Readers take no lock and write
// nothing.
var known struct {
	table atomic.Pointer[typeTable]
	mu    sync.Mutex // held to add a type
	count int
}

// A typeTable is a hash table with linear probing. Its length is a power of two,
// and it is at most a quarter full.
type typeTable []atomic.Pointer[Type]

// slot returns the slot that holds id, or the empty one where it belongs, and
// what was in that slot.
func (t typeTable) slot(id uintptr) (*atomic.Pointer[Type], *Type) {
	for i := uint64(id) * 0x9e3779b97f4a7c15 >> 32; ; i++ {
		slot := &t[i&uint64(len(t)-1)]
		if info := slot.Load(); info == nil || info.id == id {
			return slot, info
		}
	}
}

// TypeOf returns what is known of t.
func TypeOf(t reflect.Type) *Type {
	if table := known.table.Load(); table != nil {
		if _, info := table.slot(work.TypeID(t)); info != nil {
			return info
		}
	}
	return remember(classify(t))
}

// remember adds info, unless another goroutine was first, and returns the one kept.
func remember(info *Type) *Type {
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
