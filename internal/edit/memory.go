package edit

import (
	"sync"

	"github.com/safe/safe/internal/reuse"
)

// This file lets one edit use the memory of an earlier one.

// An arena gives out zero values of T, and takes them all back at once. An edit needs one
// for each place, and would otherwise allocate them all anew.
//
// It keeps its first chunk. As many of the others as may be kept go to a pool.
type arena[T any] struct {
	chunks []*[chunkSize]T
	used   int
}

// chunkSize is enough for most edits, which then pay little when the pool has no editor.
const chunkSize = 8

func (a *arena[T]) new(pool *sync.Pool) *T {
	if a.used == len(a.chunks)*chunkSize {
		chunk, ok := pool.Get().(*[chunkSize]T)
		if !ok {
			chunk = new([chunkSize]T)
		}
		a.chunks = append(a.chunks, chunk)
	}
	i := a.used
	a.used++
	return &a.chunks[i/chunkSize][i%chunkSize]
}

func (a *arena[T]) reset(pool *sync.Pool) {
	if a.used == 0 {
		return
	}
	clear(a.chunks[0][:min(a.used, chunkSize)])
	rest := a.chunks[1:]
	for i, chunk := range rest {
		if !reuse.Fits[[chunkSize]T](i + 1) {
			break
		}
		clear(chunk[:])
		pool.Put(chunk)
	}
	first := a.chunks[0]
	a.chunks = append(reuse.Slice(a.chunks), first)
	a.used = 0
}
