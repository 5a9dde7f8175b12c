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

// hasIndex reports whether the step 0 leads to the element. It does not if the element
// would take it for a key, or is a pair that would take it in its Value.
func (s *single) hasIndex(r *Resolver) bool {
	element := s.element
	isBarePair := element.form == barePair
	if isBarePair {
		element.form = variable // The steps of a match have no descent.
	}
	var at Location
	first := keys.Keep(0)
	child, code := r.Child(element, &first, &at)
	if isBarePair && child.ID() != element.ID() {
		return false
	}
	return code == status.OK && at.Index == 0
}
