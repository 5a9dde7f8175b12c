// This program reads containers whose methods it never calls itself.
// TestLinker checks which of them the linker keeps.
package main

import (
	"fmt"

	"github.com/safe/safe"
)

type ring struct{ elems []int }

func (r *ring) Len() int     { return len(r.elems) }
func (r *ring) At(i int) int { return r.elems[i] }

//go:noinline
func (r *ring) NeverCalled() int { return cap(r.elems) }

type registry struct{}

func (registry) Load(key string) (int, bool) { return len(key), true }

func main() {
	root := &struct {
		Ring     ring
		Registry registry
	}{Ring: ring{[]int{1, 2}}}
	all, err := safe.Collect[int](root, safe.MustParse("Ring[*]"))
	fmt.Println(safe.PathOr(root, 0, "Ring", -1), safe.QueryOr(root, "Registry.abc", 0), all, err)
}
