package read

import (
	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/search"
	"github.com/safe/safe/internal/shape"
	"github.com/safe/safe/internal/syntax"
)

// This file is the fast path of All and Collect: wildcards and filters over decoded arrays.

// spread is each for a path whose first branch is one of those, and reports whether p is.
func spread[T any](r *reader, root any, p *Program, yield func(T) bool, visit search.Visitor) bool {
	v, n, ok := hop(root, p.hops)
	if !ok || !r.spreads(v, p, n) {
		return false
	}
	r.Branched, r.converter.Bare = true, search.EndsInAll(p.steps)
	over(r, v.([]any), p, n+1, yield, visit)
	return true
}

// spreads reports whether step i of p is for the fast path at v, and if so counts its work.
func (r *reader) spreads(v any, p *Program, i int) bool {
	list, ok := v.([]any)
	if !ok || i == len(p.steps) {
		return false
	}
	step := &p.steps[i]
	if step.Kind != syntax.Wildcard && p.sieves[i] == nil || step.Descend || step.More || step.Anchors {
		return false
	}
	cost := search.CostMatch + search.CostStep*(len(p.steps)-i) + len(step.Name)/4
	if !r.Repeats && r.Affords(len(list)+1, cost) {
		return true
	}
	parent := shape.Of(v)
	t, _ := parent.Open(nil)
	r.Weigh(t, &parent, len(list))
	return !r.Repeats && r.Affords(len(list)+1, cost)
}

// over applies the steps of p from i to each of items. It returns false to end the read.
func over[T any](r *reader, items []any, p *Program, i int, yield func(T) bool, visit search.Visitor) bool {
	hops, sieve := p.hops[i:], p.sieves[i-1]
	name, single := "", len(hops) == 1
	if single {
		name, single = hops[0].(string)
	}
	for j, item := range items {
		if sieve != nil {
			passes, sure := sieve(item)
			if !sure {
				if passes, sure = r.passes(item, p.steps[i-1:]); !sure {
					return false
				}
			}
			if !passes {
				continue
			}
		}
		var v any
		var n int
		var ok bool
		if object, isObject := item.(map[string]any); isObject && single {
			v, ok = object[name]
			n = 1
		} else {
			v, n, ok = hop(item, hops)
		}
		if !ok && !r.Lax {
			continue
		} else if !ok {
			v, n = item, 0
		}

		if n == len(hops) {
			var t T
			if _, ok = v.(string); ok {
				t, ok = v.(T)
			} else {
				t, ok = convert.Boxed[T](v)
			}
			if ok && yield(t) {
				continue
			} else if ok {
				return false
			}
		}
		if r.spreads(v, p, i+n) {
			ok = over(r, v.([]any), p, i+n+1, yield, visit)
		} else {
			ok = r.handOver(v, p.steps[i+n:], visit)
		}
		if !ok {
			r.unwind(len(hops), n, j)
			return false
		}
	}
	return true
}

func (r *reader) passes(x any, steps []search.Step) (passes, more bool) {
	v := shape.Of(x)
	return r.Passes(&v, &steps[0], steps)
}

func (r *reader) handOver(x any, steps []search.Step, visit search.Visitor) bool {
	v := shape.Of(x)
	return r.Continue(&v, steps, nil, visit)
}

// unwind adds to the trail the first n of the steps that were left, and the index before them.
func (r *reader) unwind(left, n, index int) {
	for ; n > 0; n-- {
		r.Leave(search.Crumb{Left: left - n + 1})
	}
	r.Leave(search.Crumb{Child: shape.Of(index)})
}
