// Container reads a ring buffer. Its methods Len and At are all that the
// accessors and paths need, and At need not check its index.
package main

import (
	"fmt"

	"github.com/safe/safe"
)

// A ring keeps the last three values that were added.
type ring[T any] struct {
	values [3]T
	added  int
}

func (r *ring[T]) Add(v T) {
	r.values[r.added%len(r.values)] = v
	r.added++
}

func (r *ring[T]) Len() int   { return min(r.added, len(r.values)) }
func (r *ring[T]) At(i int) T { return r.values[(r.added-r.Len()+i)%len(r.values)] }

type reading struct{ Celsius float64 }

func main() {
	recent := &ring[reading]{}
	for _, celsius := range []float64{18, 19.5, 21, 20.5} {
		recent.Add(reading{celsius})
	}
	fmt.Println(safe.ListAt(recent, -1))
	fmt.Println(safe.ListGet(recent, 3))

	rooms := map[string]*ring[reading]{"kitchen": recent}
	fmt.Println(safe.Path[float64](rooms, "kitchen", 0, "Celsius"))
	fmt.Println(safe.Collect[float64](rooms, safe.MustParse("kitchen[*].Celsius")))
}
