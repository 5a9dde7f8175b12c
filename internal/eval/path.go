package eval

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/reuse"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

// This file has paths and their segments, as the evaluator takes them.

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

// EndsInAnyBelow reports whether the last segment does so after "..".
func (p *Path) EndsInAnyBelow() bool {
	return p.EndsInAny() && p.Segments[len(p.Segments)-1].Descend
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

// SuitsBytes reports whether p could select a list of bytes, or some of its elements: it is empty,
// "..*", or one segment of indexes, slices, wildcards and filters.
func (p *Path) SuitsBytes() bool {
	if len(p.Segments) != 1 {
		return len(p.Segments) == 0
	}
	s := &p.Segments[0]
	if !s.Branches() {
		return isPosition(&s.Key)
	}
	if s.Descend {
		return s.hasWildcard && len(s.Selectors) == 1
	}
	for i := range s.Selectors {
		sel := &s.Selectors[i]
		if sel.Syntax.Kind < syntax.Wildcard && !isPosition(&sel.key) {
			return false
		}
	}
	return true
}

// isPosition reports whether k is a place in a list.
func isPosition(k *keys.Key) bool {
	if k.IsNegativePart() {
		return false
	}
	return k.IsIndex || k.IsEnd()
}

// HasFilter reports whether some segment of p has a filter.
func (p *Path) HasFilter() bool {
	return hasFilter(p.Segments)
}

func hasFilter(segments []Segment) bool {
	for i := range segments {
		if segments[i].hasFilter {
			return true
		}
	}
	return false
}

// A Segment is one step of a path, whether it was parsed or written in Go.
type Segment struct {
	// Most segments select at most one child, by its Key. The others branch, and have Selectors.
	Key       keys.Key
	Selectors []Selector
	Descend   bool // it starts with ".."

	// setsRoot marks the first segment of an expression whose filters refer to "$".
	setsRoot bool

	// These sum up the Selectors.
	hasWildcard, hasFilter, hasSlice bool
	mode                             keys.Mode // in which to list a container for them
}

// A Selector is one of the alternatives in the brackets of a segment that branches.
type Selector struct {
	Syntax syntax.Selector

	key    keys.Key // of a name, an index or a token
	filter filter
	twins  int // the number of selectors right after it that are the same
}

// Branches reports whether s can match many values.
func (s *Segment) Branches() bool {
	return s.Selectors != nil
}

// NeedsList reports whether s branches only in a list.
func (s *Segment) NeedsList() bool {
	return s.hasSlice && len(s.Selectors) == 1 && !s.Descend
}

// listsAll reports whether s looks at every child.
func (s *Segment) listsAll() bool {
	return s.hasWildcard || s.hasFilter
}

// has reports whether k is the Key of s, or that of one of its selectors.
func (s *Segment) has(k *keys.Key) bool {
	for i := range s.Selectors {
		if k == &s.Selectors[i].key {
			return true
		}
	}
	return k == &s.Key
}

// keys returns the Key of s, or those of its selectors.
func (s *Segment) keys() []*keys.Key {
	if !s.Branches() {
		return []*keys.Key{&s.Key}
	}
	all := make([]*keys.Key, len(s.Selectors))
	for i := range all {
		all[i] = &s.Selectors[i].key
	}
	return all
}

// keyOf returns the key for a selector that picks one child.
func keyOf(sel *syntax.Selector) keys.Key {
	return keys.Key{
		Name:    sel.Name,
		Index:   sel.Index,
		IsName:  sel.Kind != syntax.Index,
		IsIndex: sel.Kind == syntax.Index || sel.Numeric,
		Pointer: sel.Kind == syntax.Part,
		Foreign: sel.Foreign,
	}
}

// branchOf returns the segment for selectors, of which only the Syntax is set.
func branchOf(selectors []Selector) Segment {
	s := Segment{Selectors: selectors, Descend: selectors[0].Syntax.Descend}
	for i := len(selectors) - 1; i >= 0; i-- {
		sel := &selectors[i]
		switch sel.Syntax.Kind {
		case syntax.Wildcard:
			s.hasWildcard = true
		case syntax.Slice:
			s.hasSlice = true
		case syntax.Filter:
			s.hasFilter = true
			sel.filter = compileFilter(sel.Syntax.Filter, &s)
		default:
			sel.key = keyOf(&sel.Syntax)
		}
		if s.Descend {
			sel.key.Mode = keys.Descent
		}
		if i+1 < len(selectors) && isSame(sel.Syntax, selectors[i+1].Syntax) {
			sel.twins = selectors[i+1].twins + 1
		}
	}
	s.mode = s.listingMode()
	return s
}

// isSame reports whether two selectors of one segment are the same.
func isSame(a, b syntax.Selector) bool {
	b.Descend = a.Descend
	b.More = a.More
	return a == b
}

func (s *Segment) listingMode() keys.Mode {
	switch {
	case s.Descend && (s.listsAll() || s.hasSlice):
		return keys.Descent
	case s.Descend:
		return keys.Descent | keys.Sparse // The listing is only for going further down.
	case s.hasWildcard:
		return keys.Wild
	case s.hasFilter:
		return keys.Wild | keys.Members
	}
	return 0
}

// askPresence makes s, the last segment of a test of existence, pass over a nil field that
// an encoder would omit.
func (s *Segment) askPresence() {
	s.Key.Mode |= keys.Present
	s.mode |= keys.Present
	for i := range s.Selectors {
		s.Selectors[i].key.Mode |= keys.Present
	}
}

// span returns the children that a wildcard, a filter or a slice looks at: count of them,
// from first, stride apart.
func (sel *Selector) span(children *value.Children) (first, count, stride int) {
	if sel.Syntax.Kind != syntax.Slice {
		return 0, children.Len(), 1
	}
	if children.Kind != value.List {
		return 0, 0, 1
	}
	first, count = sel.Syntax.Range(children.Len())
	return first, count, int(sel.Syntax.Stride) // If this truncates, count is at most 1.
}

// OnlyLists reports whether s is a lone wildcard or filter.
func (s *Segment) OnlyLists() bool {
	return len(s.Selectors) == 1 && s.listsAll()
}
