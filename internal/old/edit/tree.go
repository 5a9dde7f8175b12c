package edit

import (
	"slices"

	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/search"
)

// A node is one step on the way to the places of an edit. Two children of a node may turn out
// to be the same place, and two nodes may share their children.
type node struct {
	key  keys.Key
	kept any // the step instead, if it is no string or int
	arg  int // or 1 + its index in args

	children []*node
	target   bool // the edit is made here, so the children do not count
	exists   bool // a search has found it
}

// A tree holds the nodes of one edit. Most have few.
type tree struct {
	room     [8]node
	pointers [8]*node
	used     int
}

func (t *tree) newNode() *node {
	if t.used == len(t.room) {
		return new(node)
	}
	t.used++
	t.room[t.used-1].children = t.pointers[t.used-1 : t.used-1 : t.used]
	return &t.room[t.used-1]
}

func (t *tree) forgetNodes() {
	clear(t.room[:t.used])
	clear(t.pointers[:t.used])
	t.used = 0
}

// add gives n a new child, for the step k.
func (t *tree) add(n *node, k keys.Key) *node {
	child := t.newNode()
	child.key, n.children = k, append(n.children, child)
	return child
}

// addLiteral is add for a step that is written in Go.
func (t *tree) addLiteral(n *node, step, kept any, arg int) *node {
	child := t.newNode()
	n.children = append(n.children, child)
	child.become(step, kept, arg)
	return child
}

// become makes n stand for a step. Either kept is that step, or it is args[arg].
func (n *node) become(step, kept any, arg int) {
	n.key.SetLiteral(step)
	n.kept = nil
	switch step.(type) {
	case string, int:
	default:
		if n.kept = kept; kept == nil {
			n.arg = 1 + arg
		}
	}
}

// addSteps adds a chain of nodes for steps that do not branch, and returns the last.
func (t *tree) addSteps(n *node, steps []search.Step, args []any) *node {
	for i := range steps {
		for step, j := &steps[i], 0; j < step.Count; j++ {
			switch step.Source {
			case search.Parsed:
				n = t.add(n, step.Key)
			case search.Tokens:
				n = t.add(n, keys.Token(step.Tokens[j]))
			case search.Kept:
				n = t.addLiteral(n, step.Kept[j], step.Kept[j], 0)
			default:
				n = t.addLiteral(n, args[step.First+j], nil, step.First+j)
			}
		}
	}
	return n
}

// addFound adds a step that a search has taken.
func (t *tree) addFound(n *node, step any) (child *node) {
	switch found := step.(type) {
	case []string:
		child = t.add(n, keys.Token(found[0]))
	case nil:
		child = t.addLiteral(n, keys.Null{}, keys.Null{}, 0)
	default:
		child = t.addLiteral(n, step, step, 0)
	}
	child.exists = true
	return child
}

// literal returns the step of n if its key does not stand for it, and otherwise nil.
func (n *node) literal(args []any) any {
	if n.arg > 0 {
		return args[n.arg-1]
	}
	return n.kept
}

// idle reports whether nothing is to be done at n or below.
func (n *node) idle() bool { return !n.target && len(n.children) == 0 }

// isToken reports whether the step is a name or an index, as a container decides.
func (n *node) isToken() bool { return n.key.IsName && n.key.IsIndex }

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
