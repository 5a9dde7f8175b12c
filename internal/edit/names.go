package edit

import (
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file keeps a misspelt field name from leaving a secret in place. After a branch, Delete
// passes over a struct that lacks a name, but only if some other value has that name. The same
// goes for any value that lacks a name which is written as for another tool.

// names holds what has become of the names in a search.
type names struct {
	had     map[*keys.Key]bool // false if only values that lack it have been met
	lacking []*placeError      // for each name, the first such value
}

// note records the outcome of the last step, which has looked for k in parent, of type t.
func (n *names) note(f *finder, k *keys.Key, parent value.Node, t *value.Type, code status.Code) {
	lacks := lacksField(t, code)
	has := code == status.OK || code.Absent() && t.Fields() != nil
	if k.Foreign && code != status.OK {
		lacks, has = true, false
		code = status.ForeignStep
	}
	if !lacks && !has {
		return
	}

	had, isKnown := n.had[k]
	if had || isKnown && lacks {
		return
	}
	if n.had == nil {
		n.had = map[*keys.Key]bool{}
	}
	n.had[k] = has
	if lacks {
		p := f.keepPlaceAt(len(f.e.evaluator.Locations()) - 1)
		n.lacking = append(n.lacking, f.e.failStep(p, link{from: p, key: k}, failure.Failure{Code: code, Found: parent}))
	}
}

// lacksField reports whether code says that a struct of type t has no such field to be edited.
func lacksField(t *value.Type, code status.Code) bool {
	if t.IsWrapper() && t.Codec.Marshals() {
		return false // A time, say, is a struct only to Go.
	}
	return code == status.NoField || code == status.Unexported || code == status.Ambiguous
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
