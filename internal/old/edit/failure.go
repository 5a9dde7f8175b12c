package edit

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/old/explain"
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/search"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/syntax"
)

// A failure is why an edit cannot be made. If nothing here says so, the Outcome does.
type failure struct {
	searched bool // the search for its places has failed
	inValue  bool // the fault is in the value that was to be stored
	refused  bool
	refusal  explain.Refusal
	about    reflect.Type
	found    string  // instead of that
	trail    []crumb // the way to the place, backwards
}

type crumb struct {
	*node
	listed bool // it was taken in a list
}

// The methods that record a failure return false.

// fail records that a step has met a fault in v.
func (e *editor) fail(fault status.Fault, v shape.Value) bool {
	e.Fault, e.In = fault, v
	return false
}

func (e *editor) refuse(why explain.Refusal, about reflect.Type) bool {
	e.refused, e.refusal, e.about = true, why, about
	return false
}

// at returns ok. If that is false, it adds n to the way to the failure.
func (e *editor) at(n *node, listed, ok bool) bool {
	if !ok {
		e.trail = append(e.trail, crumb{n, listed})
	}
	return ok
}

// problem describes the failure of an edit whose path is steps.
func (e *editor) problem(steps []search.Step, args []any) *explain.Problem {
	if e.searched {
		return explain.Edit(&e.Search, nil, steps, args)
	}
	fault, in := e.Fault, e.In
	e.Again()
	var way []search.Step
	for _, c := range slices.Backward(e.trail) {
		way = append(way, c.step())
	}
	if e.Fault, e.In, e.Left = fault, in, 1; e.refused {
		e.Fault = status.NoMatch
	} else if len(way) == 0 && fault != status.Stopped { // A fault needs a step: this one writes nothing.
		way = []search.Step{{Source: search.Tokens, Tokens: []string{""}}}
	}
	p := explain.Edit(&e.Search, &e.converter.Failure, way, args)
	if p.Path = explain.Path(&e.Search, steps, args); e.found != "" {
		p.RefuseFound(e.refusal, e.found)
	} else if e.refused {
		p.Refuse(e.refusal, e.about)
	} else if e.inValue {
		p.Text = "in the value: " + p.Text
	}
	return p
}

// step returns c as a message is to show it.
func (c crumb) step() search.Step {
	step := search.Step{Source: search.Kept, Count: 1}
	switch i, _ := c.key.Index.Int64(); {
	case c.arg > 0:
		step.Source, step.First = search.Borrowed, c.arg-1
	case c.kept != nil:
		step.Kept = []any{c.kept}
	case c.key.Mode&keys.Trusted != 0 && c.key.IsName:
		step.Kept = []any{c.key.Name}
	case !c.key.IsName:
		step.Kept = []any{i}
	default:
		step.Source = search.Parsed
		step.SetToken(syntax.Token, c.key.Name)
		if step.Numeric = step.Numeric && c.key.IsIndex && c.listed; c.key.Pointer {
			step.Kind = syntax.Part
		}
	}
	return step
}
