package read

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/search"
	"github.com/safe/safe/internal/old/status"
)

// A Route is the steps of one call.
type Route struct {
	Steps   []search.Step
	text    bool     // some were read from text
	program *Program // if the steps are just that

	// The first step that suits no value, counted from 1, and its place in a stretch.
	bad, offset int
}

// RouteOf returns the route that args[from:] stand for. It may append to buffer.
func RouteOf(buffer *[]search.Step, args []any, from int, exprs Exprs) Route {
	if len(args) == from+1 {
		if p := exprs(from, -1); p != nil && p != &Invalid {
			return Route{Steps: p.steps, program: p, text: true}
		}
	}
	r := Route{Steps: *buffer}
	for i := from; i < len(args); i++ {
		group, isGroup := args[i].([]any)
		for j := range group {
			r.add(group[j], exprs, i, j, group)
		}
		if !isGroup {
			r.add(args[i], exprs, i, -1, nil)
		}
	}
	*buffer = r.Steps
	return r
}

// freeze returns the route of args, and a copy of them, for use after the call.
func freeze(args []any, exprs Exprs) (Route, []any) {
	r := RouteOf(new([]search.Step), args, 0, exprs)
	if r.program != nil {
		return r, nil
	}
	for i := range r.Steps {
		if step := &r.Steps[i]; step.Source == search.Kept {
			step.Kept = slices.Clone(step.Kept[:step.Count])
		} else {
			step.Tokens = slices.Clone(step.Tokens)
		}
	}
	return r, slices.Clone(args)
}

// add appends arg, which is step i or member j of that group.
func (r *Route) add(arg any, exprs Exprs, i, j int, group []any) {
	usable := true
	switch arg := arg.(type) {
	case string, int:
	case []string:
		if r.text = true; len(arg) > 0 {
			r.Steps = append(r.Steps, search.Step{Source: search.Tokens, Tokens: arg, Count: len(arg)})
		}
		return
	default:
		p := exprs(i, j)
		if p != nil && p != &Invalid {
			r.Steps, r.text = append(r.Steps, p.steps...), true
			return
		}
		usable = p == nil && arg != nil && keys.Hashable(reflect.ValueOf(arg))
	}

	switch n := len(r.Steps); {
	case n > 0 && continues(&r.Steps[n-1], i, j, group):
		r.Steps[n-1].Count++
	case j < 0:
		r.Steps = append(r.Steps, search.Step{Source: search.Borrowed, First: i, Count: 1})
	default:
		r.Steps = append(r.Steps, search.Step{Source: search.Kept, Kept: group[j:], Count: 1})
	}
	if !usable && r.bad == 0 {
		r.bad, r.offset = len(r.Steps), r.Steps[len(r.Steps)-1].Count-1
	}
}

// continues reports whether step i, or member j of that group, comes right after last.
func continues(last *search.Step, i, j int, group []any) bool {
	if j < 0 {
		return last.Source == search.Borrowed && last.First+last.Count == i
	}
	return last.Count < len(last.Kept) && &last.Kept[last.Count] == &group[j]
}

// Usable reports whether each step may suit some value. If not, it sets the outcome of a search.
func (r *Route) Usable(o *search.Outcome) bool {
	if r.bad > 0 {
		o.Fault, o.Left, o.Offset = status.BadStep, len(r.Steps)-r.bad+1, r.offset
	}
	return r.bad == 0
}
