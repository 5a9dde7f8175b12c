package eval

import (
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

// This file is the fast path for the end of items[*].name in decoded JSON, the commonest search.
// It does what selectMany and walk would, in one loop.

// endsInMember reports whether segments are sel, a wildcard, and then just a name that needs
// no more than a look in a map.
func (e *Evaluator) endsInMember(sel *Selector, segments []Segment) bool {
	if len(segments) != 2 || sel.Syntax.Kind != syntax.Wildcard || e.Resolver.Lax || e.Observer != nil {
		return false
	}
	k := &segments[1].Key
	return k.IsName && !k.IsIndex && k.Type == nil && len(k.Name) <= limit.ShortText
}

// selectMembers is selectMany for such segments. It stops at the first child that is not a
// map[string]any, and returns the number of children that it has dealt with.
func (e *Evaluator) selectMembers(children *value.Children, segments []Segment, v *visitor) (done int, h halt) {
	k, depth := &segments[1].Key, e.trail.depth()
	items := children.Items()
	for i, item := range items {
		object, ok := item.(map[string]any)
		if !ok {
			return i, halt{}
		}
		children.Spend(1)
		member, ok := object[k.Name]
		if !ok {
			continue
		}
		if e.Resolver.Meter.Check() != status.OK {
			return i, e.haltFor(status.TooMuch, segments)
		}

		e.trail.back(depth)
		children.Locate(i, e.trail.push())
		e.trail.push().SetMember(value.Of(item), k)
		h = e.visit(value.Of(member), v)
		if h.code != status.OK {
			return i, h
		}
	}
	return len(items), halt{}
}
