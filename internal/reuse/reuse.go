// Package reuse says how much memory one call may leave for the next.
//
// The state of a call goes back into a pool, which keeps it for as long as calls go on, however
// small those are. So each slice and map in that state goes through this package first.
package reuse

import "reflect"

const (
	maxBytes = 1 << 20

	// maxEntries is far less, since to clear a map takes as long as it has ever been large.
	maxEntries = 64
)

// Fits reports whether the memory of n values of type T may be kept.
func Fits[T any](n int) bool {
	if n <= maxEntries {
		return true
	}
	size := reflect.TypeFor[*T]().Elem().Size() // On Go 1.23, TypeFor[T] would allocate a T.
	return n <= maxBytes/int(size)
}

// IsFew reports whether a map of n entries may be kept, or n values that have memory of their own.
func IsFew(n int) bool {
	return n <= maxEntries
}

// Buffer returns an empty slice, with the memory of s if that may be kept. The elements are not
// cleared, and so must hold no pointers.
func Buffer[T any](s []T) []T {
	if !Fits[T](cap(s)) {
		return nil
	}
	return s[:0]
}

// WhileUsed is Buffer, but also keeps a large s of which the call has used a good part. So a run of
// large calls has it again, and the first small one drops it.
//
// It is for the index of JSON text, which takes almost as long to allocate as to fill.
func WhileUsed[T any](s []T) []T {
	if len(s) > cap(s)/4 {
		return s[:0]
	}
	return Buffer(s)
}

// Slice is Buffer for elements that may refer to the caller's data. Those past len(s) must be zero already.
func Slice[T any](s []T) []T {
	if !Fits[T](cap(s)) {
		return nil
	}
	clear(s)
	return s[:0]
}

// Map returns an empty map, with the memory of m if that may be kept. It may be nil.
func Map[K comparable, V any](m map[K]V) map[K]V {
	if !IsFew(len(m)) {
		return nil
	}
	clear(m)
	return m
}
