package edit

import (
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file keeps a misspelt field name from leaving a secret in place. After a branch, Delete
// passes over a struct that lacks a name, but only if some other value has that name.

// names holds what has become of the names in a search.
type names struct {
	had     map[*keys.Key]bool // false if only structs that lack it have been met
	lacking []*placeError      // for each name, the first such struct
}

// note records the outcome of the last step, which has looked for a name in parent, of type t.
func (n *names) note(f *finder, parent value.Node, t *value.Type, code status.Code) {
	lacks := code == status.NoField || code == status.Unexported || code == status.Ambiguous
	has := code == status.OK || code.Absent() && t.Fields() != nil
	if lacks && t.IsWrapper() && t.Codec.Marshals() {
		return // A time, say, is a struct only to Go.
	}
	if !lacks && !has {
		return
	}

	locations := f.e.evaluator.Locations()
	k := locations[len(locations)-1].Key
	had, isKnown := n.had[k]
	if had || isKnown && lacks {
		return
	}
	if n.had == nil {
		n.had = map[*keys.Key]bool{}
	}
	n.had[k] = has
	if lacks {
		p := f.keepPlaceAt(len(locations) - 1)
		n.lacking = append(n.lacking, f.e.failStep(p, link{from: p, key: k}, failure.Failure{Code: code, Found: parent}))
	}
}

// check fails for the first name that nothing has had.
func (n *names) check() *placeError {
	for _, err := range n.lacking {
		if !n.had[err.step.key] {
			return err
		}
	}
	return nil
}
