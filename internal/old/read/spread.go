package read

import (
	"slices"

	"github.com/safe/safe/internal/old/convert"
	"github.com/safe/safe/internal/old/search"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/syntax"
)

// This file is the fast path for wildcards and filters over decoded JSON.

// spread is each from step i of p, if the first branch has a fast path. It reports
// whether that is so.
func spread[T any](r *reader, root any, p *Program, i int, yield func(T) bool, visit search.Visitor) bool {
	v, n := hop(root, p.hops[i:])
	if i += n; n < 0 || i == len(p.steps) {
		return false
	}
	if r.Allow(p.steps[i:]); r.descends(v, &p.steps[i]) {
		r.Branched = true
		(&descent{reader: r, steps: p.steps[i:]}).enter(v, visit, func(x any) (taken, more bool) {
			t, ok := convert.Boxed[T](x)
			return ok, ok && yield(t)
		})
		return true
	}
	items, names, ok := r.children(v, p, i)
	if ok {
		r.Branched, r.converter.Bare = true, search.EndsInAll(p.steps)
		over(r, items, names, p, i+1, yield, visit)
	}
	return ok
}

// spreadFirst is spread for a read of one match.
func spreadFirst(r *reader, root any, p *Program, i int) bool {
	return spread(r, root, p, i, func(x any) bool {
		r.Match.Set(x)
		return r.takeFirst() != search.Stop
	}, r.takeFirst)
}

// children returns those of v, with their names if it is an object, if step i of p is
// for the fast path there. It then counts the work of the rest of the path on each.
func (r *reader) children(v any, p *Program, i int) (items []any, names []string, ok bool) {
	if i == len(p.steps) {
		return nil, nil, false
	}
	step := &p.steps[i]
	if step.Kind != syntax.Wildcard && p.sieve(i) == nil || step.Descend || step.More || step.Anchors {
		return nil, nil, false
	}
	cost := search.CostMatch + search.CostStep*(len(p.steps)-i) + len(step.Name)/4
	if list, ok := v.([]any); ok {
		return list, nil, r.affords(v, len(list), len(list), cost)
	}
	object, ok := v.(map[string]any)
	if !ok || len(object) < manyKeys || !r.affords(v, len(object), 2*len(object), cost+costSorted) {
		return nil, nil, false
	}
	items, names = make([]any, len(object)), make([]string, 0, len(object))
	for name := range object {
		names = append(names, name)
		r.Spend(len(name) / bytesInUnit)
	}
	slices.Sort(names)
	for j, name := range names {
		items[j] = object[name]
	}
	return items, names, true
}

const (
	manyKeys    = 16 // fewer are not worth two allocations
	costSorted  = 24
	bytesInUnit = 16
)

// affords counts work on each of the n children of v, which holds size values, unless
// only the general walk can tell whether that is too much.
func (r *reader) affords(v any, n, size, cost int) bool {
	if r.Repeats {
		return false
	} else if r.Affords(n+1, cost) {
		return true
	}
	parent := shape.Of(v)
	t, _ := parent.Open(nil)
	r.Weigh(t, &parent, size)
	return !r.Repeats && r.Affords(n+1, cost)
}

// over applies the steps of p from i to each of items that the step before selects.
// It returns false to end the read.
func over[T any](r *reader, items []any, names []string, p *Program, i int, yield func(T) bool, visit search.Visitor) bool {
	hops, sieve := p.hops[i:], p.sieve(i-1)
	name, single := "", len(hops) == 1 && sieve == nil && !r.Lax
	if single {
		name, single = hops[0].(string)
	}
	for j := 0; j < len(items); j++ {
		if single {
			j = under(items, j, name, yield)
		} else if sieve != nil {
			j = r.nextToPass(items, j, sieve, p.steps[i-1:])
		}
		if j >= len(items) {
			return j == len(items)
		}
		var ok bool
		v, n := hop(items[j], hops)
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
		} else if n < 0 {
			if n = ^n; !r.Lax {
				continue
			}
		}
		if inner, innerNames, fast := r.children(v, p, i+n); fast {
			ok = over(r, inner, innerNames, p, i+n+1, yield, visit)
		} else {
			ok = r.handOver(v, p.steps[i+n:], visit)
		}
		if !ok {
			r.unwind(len(hops), n, names, j)
			return false
		}
	}
	return true
}

// under yields the member of that name in each of items from j. It returns the first
// item that it is unsure of, or len(items). It returns more than that to end the read.
func under[T any](items []any, j int, name string, yield func(T) bool) int {
	for ; j < len(items); j++ {
		if _, isObject := items[j].(map[string]any); !isObject {
			break
		}
		v, present := items[j].(map[string]any)[name]
		t, ok := v.(T)
		if _, isText := v.(string); !isText {
			if !present {
				continue
			}
			t, ok = convert.Boxed[T](v)
		}
		if !ok {
			break
		} else if !yield(t) {
			return len(items) + 1
		}
	}
	return j
}

// nextToPass returns the first of items from j that passes the filter steps[0], or
// len(items) if none does. It returns more than that to end the read.
func (r *reader) nextToPass(items []any, j int, sieve sieve, steps []search.Step) int {
	for ; j < len(items); j++ {
		passes, sure := sieve(items[j])
		if !sure {
			v := shape.Of(items[j])
			if passes, sure = r.Passes(&v, &steps[0], steps); !sure {
				return len(items) + 1
			}
		}
		if passes {
			break
		}
	}
	return j
}

func (r *reader) handOver(x any, steps []search.Step, visit search.Visitor) bool {
	v := shape.Of(x)
	return r.Continue(&v, steps, nil, visit)
}

// unwind adds to the trail the first n of the steps that were left, and the child before them.
func (r *reader) unwind(left, n int, names []string, child int) {
	for ; n > 0; n-- {
		r.Leave(search.Crumb{Left: left - n + 1})
	}
	if names != nil {
		r.Leave(search.Crumb{Child: shape.OfText(names[child])})
	} else if r.Explain {
		r.Leave(search.Crumb{Child: shape.Of(child)})
	}
}
