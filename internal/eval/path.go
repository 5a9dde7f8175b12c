package eval

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/reuse"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/syntax"
)

// A Path is the segments of an expression, or of all the steps of one call.
// Once it is built, it is safe for concurrent use.
type Path struct {
	Segments []Segment

	Branches bool   // some segment does
	FromText bool   // some were read from text, so the result may not show what is hidden
	Hint     string // why an expression in it may find nothing

	firstBad  int // the first segment that suits no value, counted from 1
	filters   tally
	selectors []Selector // the memory of those in the Segments
}

// Reset empties p, and keeps its memory for another call.
func (p *Path) Reset() {
	segments, selectors := p.Segments, p.selectors
	*p = Path{}
	p.Segments = reuse.Slice(segments)
	p.selectors = reuse.Slice(selectors)
}

// Grow makes room for n more segments.
func (p *Path) Grow(n int) {
	p.Segments = slices.Grow(p.Segments, n)
}

// AddKey appends a segment for k.
func (p *Path) AddKey(k keys.Key) {
	p.Segments = append(p.Segments, Segment{Key: k})
}

// AddTokens appends a segment for each token.
func (p *Path) AddTokens(tokens []string) {
	p.FromText = true
	p.Grow(len(tokens))
	for _, token := range tokens {
		p.AddKey(keys.Token(token))
	}
}

// AddBad appends a step of type t, which suits no value. A call with such a path fails,
// whatever its root.
func (p *Path) AddBad(t reflect.Type) {
	p.AddKey(keys.Key{Type: t, Mode: keys.Trusted})
	if p.firstBad == 0 {
		p.firstBad = len(p.Segments)
	}
}

// Check returns the failure of a path that has a bad step.
func (p *Path) Check() failure.Failure {
	if p.firstBad == 0 {
		return failure.Failure{}
	}
	return failure.Failure{Code: status.BadStep, Segments: p.firstBad}
}

// AddPath appends the segments of an expression.
func (p *Path) AddPath(expr *Path) {
	p.Segments = append(p.Segments, expr.Segments...)
	p.Branches = p.Branches || expr.Branches
	p.FromText = true
	p.filters.add(expr.filters)
	if p.Hint == "" {
		p.Hint = expr.Hint
	}
}

// Parse sets the empty path p to an expression. If that is malformed, it reports false.
func (p *Path) Parse(text string) (syntax.Error, bool) {
	p.FromText = true
	scanner := syntax.NewScanner(text)
	var sel syntax.Selector
	pending := 0
	for scanner.Next(&sel) {
		p.filters.addSelector(&sel)
		pending = p.addSelector(&sel, pending)
	}
	err, failed := scanner.Err()
	if failed {
		return err, false
	}
	if scanner.Absolute {
		p.Segments[0].setsRoot = true
	}
	if scanner.BadPattern {
		p.Hint = syntax.BadPatternHint
	}
	return err, true
}

// addSelector appends sel, which comes after that many others in its segment.
// It returns the same number for the next selector.
func (p *Path) addSelector(sel *syntax.Selector, pending int) int {
	if pending == 0 && !sel.Branches() {
		p.AddKey(keyOf(sel))
		return 0
	}
	p.selectors = append(p.selectors, Selector{Syntax: *sel})
	pending++
	if sel.More {
		return pending
	}
	p.Segments = append(p.Segments, branchOf(p.selectors[len(p.selectors)-pending:]))
	p.Branches = true
	return 0
}

// Slice returns the path of just p.Segments[from:to].
func (p *Path) Slice(from, to int) Path {
	part := *p
	part.Segments = p.Segments[from:to]
	return part
}

// KeysAfter returns the keys of the segment that follows the one in which k is, if that has
// nothing but keys and does not start with "..".
func (p *Path) KeysAfter(k *keys.Key) []*keys.Key {
	for i := 1; i < len(p.Segments); i++ {
		if !p.Segments[i-1].has(k) {
			continue
		}
		next := &p.Segments[i]
		if next.Descend || next.listsAll() || next.hasSlice {
			return nil
		}
		return next.keys()
	}
	return nil
}

// EndsInAny reports whether the last segment looks at every child, by "*" or by a filter.
func (p *Path) EndsInAny() bool {
	return len(p.Segments) > 0 && p.Segments[len(p.Segments)-1].listsAll()
}

// EndsInAll reports whether the last segment is "..*", which comes to every value.
func (p *Path) EndsInAll() bool {
	if len(p.Segments) == 0 {
		return false
	}
	last := &p.Segments[len(p.Segments)-1]
	return last.Descend && last.hasWildcard
}

// EndsAlike reports whether the last segment selects the same children of a container wherever
// that is met, and each only once. A filter may ask about "$", and a union may repeat itself.
func (p *Path) EndsAlike() bool {
	last := &p.Segments[len(p.Segments)-1]
	return len(last.Selectors) <= 1 && !last.hasFilter
}
