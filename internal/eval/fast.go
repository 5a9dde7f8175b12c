package eval

import (
	"math"
	"reflect"
	"strings"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

// This file has two fast paths, which a reader of the evaluator can skip.

// The first is for the end of items[*].name in decoded JSON, the commonest search. It does what
// selectMany and walk would, in one loop.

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

// The second is for the commonest comparisons: of two short strings, and of two numbers that
// a float64 tells apart.

// OrderPlain compares a and b. It reports false if that takes the full rules.
func OrderPlain(a, b value.Node) (order int, ok bool) {
	if x, isText := a.PlainString(); isText {
		y, isText := b.PlainString()
		if !isText || len(x) > limit.ShortText {
			return 0, false
		}
		return strings.Compare(x, y), true
	}

	x, xIsExact := nearestFloat(a)
	if math.IsNaN(x) {
		return 0, false
	}
	y, yIsExact := nearestFloat(b)
	switch {
	case x < y: // Rounding keeps the order.
		return -1, true
	case x > y:
		return 1, true
	}
	return 0, x == y && xIsExact && yIsExact
}

// maxExact is the magnitude up to which a float64 holds every integer.
const maxExact = 1 << 53

// nearestFloat returns the float64 that is nearest to n, and whether that is n itself.
// It returns NaN unless n is a Go integer, a float64, a literal, or an integer in JSON text.
func nearestFloat(n value.Node) (f float64, isExact bool) {
	switch x, _ := n.Interface(); x := x.(type) {
	case float64:
		return x, true
	case *numberLiteral:
		return x.nearest, x.isExact
	}
	if j, ok := n.JSON(); ok {
		return nearestInJSON(j)
	}
	v := n.Reflect()
	switch {
	case v.CanInt():
		return nearestToInt(v.Int())
	case v.CanUint():
		return float64(v.Uint()), v.Uint() <= maxExact
	case v.Kind() == reflect.Float64:
		return v.Float(), true
	}
	return math.NaN(), false
}

func nearestInJSON(j rawjson.Value) (f float64, isExact bool) {
	const maxDigits = 18 // With more, it may not fit an int64.
	if j.Kind() != rawjson.Number || j.Size() > maxDigits {
		return math.NaN(), false
	}
	integer, ok := number.Plain(j.Text())
	if !ok {
		return math.NaN(), false
	}
	i, _ := integer.Int64()
	return nearestToInt(i)
}

func nearestToInt(i int64) (f float64, isExact bool) {
	return float64(i), -maxExact <= i && i <= maxExact
}
