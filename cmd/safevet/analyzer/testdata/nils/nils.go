package nils

import (
	"fmt"

	"github.com/safe/safe"
)

type node struct {
	N     int
	Inner struct{ N int }
	Pair  [2]int
	Tags  map[string]int
	Next  *node
	Shown fmt.Stringer
}

func (n *node) Name() string { return "" }
func (n node) Size() int     { return 0 }

func writes(p *node, n *int, local node) {
	safe.OrZero(p).N = 1                      // want `a write through it is lost if the pointer is nil`
	safe.OrZero(p).Inner.N++                  // want `is lost`
	(safe.OrZero(p).Pair[0]) += 2             // want `is lost`
	safe.OrZero(p).Tags["a"] = 1              // want `is lost`
	*safe.OrZero(n) = 1                       // want `is lost`
	safe.OrZero(safe.OrZero(p).Next).N = 1    // want `is lost`
	_ = safe.Edit(safe.OrZero(p), "N").Set(1) // want `is lost`
	_ = safe.Into(&safe.OrZero(p).N, 1)       // want `is lost`

	safe.OrZero(&local).N = 1
	local.Pair[safe.OrZero(p).N] = safe.OrZero(p).N
	p = safe.OrZero(p)
	p.N = 1
}

func chains(p *node) {
	_ = safe.OrZero(p).Next.N         // want `in a zero value, safe.OrZero\(p\).Next is nil, so this can panic; test it first, or wrap it in safe.OrZero`
	_ = safe.OrZero(p).Shown.String() // want `test it first$`

	_ = safe.OrZero(safe.OrZero(p).Next).Inner.N
	_ = safe.OrZero(p).Next.Name()
	_ = safe.OrZero(p).Size()
	_ = safe.OrZero(p).Tags["a"]
}

func defaults(all []*node, byName map[string]*node, shown []fmt.Stringer, lists [][]int, doc any) {
	_ = safe.FirstOr(all, nil).N                   // want `safe.FirstOr gives nil on a miss, so this can panic; test it first, or wrap it in safe.OrZero`
	_ = safe.MapGetOr(byName, "a", nil).Size()     // want `safe.MapGetOr gives nil`
	_ = *safe.AtOrElse(all, -2, nil)               // want `safe.AtOrElse gives nil`
	_ = safe.PathOr(doc, (*node)(nil), "a", "b").N // want `safe.PathOr gives nil`
	_ = safe.LastOr(shown, nil).String()           // want `test it first$`
	safe.GetOr(all, 1, nil).N = 1                  // want `test it first$`

	_ = safe.FirstOr(all, nil).Name()
	_ = safe.FirstOr(all, &node{}).N
	_ = safe.OrZero(safe.FirstOr(all, nil)).N
	_ = len(safe.FirstOr(lists, nil))
}

func tested(p *node, all []*node) bool {
	if p != nil {
		safe.OrZero(p).N = 1
	}
	return len(all) > 0 && safe.FirstOr(all, nil).N > 0
}

func inCondition(all []*node) bool {
	return safe.FirstOr(all, nil).N > 0 // want `gives nil`
}
