package edit

import (
	"slices"

	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/keys"
)

// A node is one step on the way to the places of an edit. Two children of a node may turn out
// to be the same place, and two nodes may share their children.
type node struct {
	key keys.Key

	children []*node
	target   bool // the edit is made here, so the children do not count
	exists   bool // a search has found it
}

// A tree holds the nodes of one edit. Most have few.
type tree struct {
	first    [8]node
	pointers [8]*node
	used     int
}

func (t *tree) newNode() *node {
	if t.used == len(t.first) {
		return new(node)
	}
	t.used++
	t.first[t.used-1].children = t.pointers[t.used-1 : t.used-1 : t.used]
	return &t.first[t.used-1]
}

func (t *tree) forgetNodes() {
	clear(t.first[:t.used])
	clear(t.pointers[:t.used])
	t.used = 0
}

// add gives n a new child, for the step k.
func (t *tree) add(n *node, k keys.Key) *node {
	child := t.newNode()
	child.key, n.children = k, append(n.children, child)
	return child
}

// addSegments adds a chain of nodes for segments that do not branch, and returns the last.
func (t *tree) addSegments(n *node, segments []eval.Segment) *node {
	for i := range segments {
		n = t.add(n, segments[i].Key)
	}
	return n
}

// lent returns the step of n if its key is Borrowed, and otherwise nil.
func (n *node) lent(steps []any) any {
	if n.key.Borrowed {
		return steps[n.key.Arg]
	}
	return nil
}

// idle reports whether nothing is to be done at n or below.
func (n *node) idle() bool { return !n.target && len(n.children) == 0 }

// A group gathers the children of a node by the place that they lead to.
type group[K comparable] struct {
	nodes []*node
	index map[K]int
	owned map[int]bool // the nodes that it has made
}

// join adds n, which leads to id, and reports whether it is the first to do so.
func (g *group[K]) join(id K, n *node) (first bool) {
	i, known := g.index[id]
	if !known {
		if g.index == nil {
			g.index, g.owned = map[K]int{}, map[int]bool{}
		}
		g.index[id], g.nodes = len(g.nodes), append(g.nodes, n)
		return true
	}
	if !g.owned[i] {
		own := *g.nodes[i]
		own.children, g.nodes[i], g.owned[i] = slices.Clip(own.children), &own, true
	}
	both := g.nodes[i]
	both.target, both.children = both.target || n.target, append(both.children, n.children...)
	return false
}
