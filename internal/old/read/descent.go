package read

import (
	"slices"
	"strings"

	"github.com/safe/safe/internal/old/search"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/syntax"
)

// This file is the fast path for "..name" in decoded JSON.

// A descent is one such segment, which is steps[0], from one value.
type descent struct {
	*reader
	steps   []search.Step
	depth   int
	general search.Descent // for what is not decoded JSON, or lies very deep
}

// A member is a child of an object that may hold others.
type member struct {
	name  string
	value any
}

// shallow is the depth from which the general walk takes over, as it notices cycles.
const shallow = 64

// A taker passes on a match if that is plainly of the type wanted.
type taker func(match any) (taken, more bool)

// descends reports whether the segment that starts at step is for the fast path at v.
func (r *reader) descends(v any, step *search.Step) bool {
	return step.Descend && !step.More && !step.Anchors && !r.Lax && (isObject(v) || isArray(v)) &&
		(step.Kind == syntax.Name || step.Kind == syntax.Token && !step.Numeric)
}

// enter searches v. It returns false to end the read.
func (d *descent) enter(v any, visit search.Visitor, take taker) (more bool) {
	d.depth++
	if object, ok := v.(map[string]any); ok && d.depth < shallow && d.affords(v, len(object), 2*len(object), search.CostMatch) {
		more = d.object(object, visit, take)
	} else if list, ok := v.([]any); ok && d.depth < shallow && d.affords(v, len(list), len(list), search.CostStep) {
		more = d.array(list, visit, take)
	} else {
		child := shape.Of(v)
		more = d.Descend(&child, d.steps, visit, &d.general, d.depth-1)
	}
	d.depth--
	return more
}

func (d *descent) array(list []any, visit search.Visitor, take taker) bool {
	for i, child := range list {
		if !isScalar(child) && !d.enter(child, visit, take) {
			d.unwind(0, 0, nil, i)
			return false
		}
	}
	return true
}

func (d *descent) object(object map[string]any, visit search.Visitor, take taker) bool {
	var match any
	var found bool
	base, wanted, long := len(d.members), d.steps[0].Name, 0
	for name, child := range object {
		if long += len(name); name == wanted {
			match, found = child, true
		}
		if !isScalar(child) {
			d.members = append(d.members, member{name, child})
		}
	}
	d.Spend(long / (4 * bytesInUnit))
	members := d.members[base:]
	d.dirty = max(d.dirty, len(d.members))

	if found {
		var taken, more bool
		if d.converter.Bare = search.EndsInAll(d.steps); len(d.steps) == 1 {
			taken, more = take(match)
		}
		if !taken {
			more = d.handOver(match, d.steps[1:], visit)
		}
		if !more {
			d.Leave(search.Crumb{Left: len(d.steps)})
			return false
		}
	}
	if len(members) > 1 {
		slices.SortFunc(members, func(a, b member) int { return strings.Compare(a.name, b.name) })
	}
	for _, m := range members {
		if !d.enter(m.value, visit, take) {
			d.Leave(search.Crumb{Child: shape.OfText(m.name)})
			return false
		}
	}
	d.members = d.members[:base]
	return true
}

// isScalar reports whether v is a decoded value that holds no other.
func isScalar(v any) bool {
	if list, ok := v.([]any); ok {
		return len(list) == 0
	}
	_, isNumber := v.(float64)
	_, isBool := v.(bool)
	return isString(v) || isNumber || isBool || v == nil
}
