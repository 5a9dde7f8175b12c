package eval

import (
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// Len returns the number of values that "*" selects in n.
func (e *Evaluator) Len(n value.Node) (int, status.Code) {
	n, t, code := e.indirect(n, &Segment{})
	if code != status.OK {
		return 0, code
	}
	kind := t.Kind(n, keys.Wild)
	if kind == value.Leaf || kind == value.Unlisted {
		return 0, status.Mismatch
	}
	if length, ok := n.Len(); ok {
		return length, status.OK
	}

	children, code := e.Resolver.Children(n, t, keys.Wild)
	defer children.Close()
	if kind != value.Struct {
		return children.Len(), code
	}
	length := 0
	for i := range children.Len() {
		child, ok := children.At(i)
		if ok && !child.Sealed() {
			length++
		}
	}
	return length, code
}
