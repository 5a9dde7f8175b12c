package value

import (
	"reflect"
	"sync"
	"sync/atomic"

	"github.com/safe/safe/internal/limit"
)

// known holds the Type of each Go type that a read has met.
//
// It is not a sync.Map because a read through structs looks up a type at each step, and
// that would be most of its time. Readers take no lock and write nothing.
var known struct {
	table atomic.Pointer[typeTable]

	mu    sync.Mutex // held to add a type
	count int
}

// A typeTable is a hash table with linear probing. Its length is a power of two, and it
// is at most a quarter full, so a search soon comes to an empty slot.
type typeTable []atomic.Pointer[Type]

// find returns the slot that holds id, and its Type; or else the empty slot where it belongs.
func (t typeTable) find(id uintptr) (*atomic.Pointer[Type], *Type) {
	const goldenRatio = 0x9e3779b97f4a7c15 // It spreads addresses that are close together.
	for i := uint64(id) * goldenRatio >> 32; ; i++ {
		slot := &t[i&uint64(len(t)-1)]
		info := slot.Load()
		if info == nil || info.id == id {
			return slot, info
		}
	}
}

// TypeOf returns what is known of t.
func TypeOf(t reflect.Type) *Type {
	table := known.table.Load()
	if table != nil {
		_, info := table.find(limit.TypeID(t))
		if info != nil {
			return info
		}
	}
	return remember(classify(t))
}

// remember adds info, unless another goroutine was first, and returns the one that is kept.
func remember(info *Type) *Type {
	known.mu.Lock()
	defer known.mu.Unlock()

	var table typeTable
	if current := known.table.Load(); current != nil {
		table = *current
	}
	if known.count >= len(table)/4 {
		table = table.doubled()
		known.table.Store(&table)
	}
	slot, first := table.find(info.id)
	if first != nil {
		return first
	}
	slot.Store(info)
	known.count++
	return info
}

// doubled returns a copy of t that has more room.
func (t typeTable) doubled() typeTable {
	larger := make(typeTable, max(2*len(t), 64))
	for i := range t {
		info := t[i].Load()
		if info != nil {
			slot, _ := larger.find(info.id)
			slot.Store(info)
		}
	}
	return larger
}
