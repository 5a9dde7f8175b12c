package edit

import "sync"

// This file lets one edit use the memory of an earlier one.

// maxRetained is the most elements of a slice or a map whose memory an editor keeps.
const maxRetained = 64

// emptied returns an empty slice that refers to nothing, with the memory of s if that is small.
func emptied[T any](s []T) []T {
	if cap(s) > maxRetained {
		return nil
	}
	clear(s)
	return s[:0]
}

// emptiedMap is emptied for a map.
func emptiedMap[K comparable, V any](m map[K]V) map[K]V {
	if len(m) > maxRetained {
		return nil
	}
	clear(m)
	return m
}

// An arena gives out zero values of T, and takes them all back at once. An edit needs one
// for each place, and would otherwise allocate them all anew.
//
// It keeps its first chunk. The others go to a pool, where the garbage collector frees them.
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
	for _, chunk := range rest {
		clear(chunk[:])
		pool.Put(chunk)
	}
	clear(rest)
	a.chunks = a.chunks[:1]
	a.used = 0
}
