package read

import (
	"slices"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/search"
	"github.com/safe/safe/internal/shape"
	"github.com/safe/safe/internal/syntax"
)

// This file is the fast path of All and Collect: one wildcard over a decoded array.

// spread is each for a path such as a.b[*].c.d, and reports whether p is one.
func spread[T any](r *reader, root any, p *Program, yield func(T) bool, visit search.Visitor) bool {
	v, n, ok := hop(root, p.hops)
	if !ok || n == len(p.hops) || !isArray(v) {
		return false
	}
	if step := &p.steps[n]; step.Kind != syntax.Wildcard || step.Descend || step.More || slices.Contains(p.hops[n+1:], nil) {
		return false
	}
	r.Branched = true
	hops, steps := p.hops[n+1:], p.steps[n+1:]
	var name string
	single := len(hops) == 1
	if single {
		name, single = hops[0].(string)
	}
	for i, item := range v.([]any) {
		var match any
		if object, isObject := item.(map[string]any); isObject && single {
			match, ok = object[name]
			n = 1
		} else {
			match, n, ok = hop(item, hops)
		}
		if !ok {
			continue
		}
		if n == len(hops) {
			var t T
			if _, ok = match.(string); ok {
				t, ok = match.(T)
			} else {
				t, ok = convert.Boxed[T](match)
			}
			if ok && !yield(t) {
				break
			} else if ok {
				continue
			}
		}
		if rest := shape.Of(item); !r.Continue(&rest, steps, nil, visit) {
			r.Leave(search.Crumb{Child: shape.Of(i)})
			break
		}
	}
	return true
}
