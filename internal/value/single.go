package value

import (
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/status"
)

// A single is a value that a lax slice selector takes for a list of one.
type single struct {
	element Node
}

var singleType = Type{id: 10, container: (*single)(nil)}

// Single returns a list of just n, and its type. It can only be listed.
func Single(n Node) (Node, *Type) {
	return Node{x: &single{n}, form: copied}, &singleType
}

func (*single) kind(Node, keys.Mode) Kind {
	return List
}

func (*single) byName(*Resolver, Node, *keys.Key, *Location) (Node, status.Code) {
	return Node{}, status.Mismatch
}

func (*single) byIndex(*Resolver, Node, *keys.Key, *Location) (Node, status.Code) {
	return Node{}, status.Mismatch
}

func (*single) list(_ *Resolver, c *Children) status.Code {
	c.Kind = List
	c.n = 1
	c.entries = []entry{{value: c.parent.x.(*single).element}}
	return status.OK
}

// isOwnFirstElement reports whether the step 0 leads from n to n itself, as a list of one.
// It does not if n would take it for a key, or is a pair that would take it in its Value.
func (r *Resolver) isOwnFirstElement(n Node) bool {
	isBarePair := n.form == barePair
	if isBarePair {
		n.form = variable // The steps of a match have no descent.
	}
	var at Location
	first := keys.Keep(0)
	_, code := r.Child(n, &first, &at)
	if isBarePair && !at.IsParent {
		return false
	}
	return code == status.OK && at.Index == 0
}
