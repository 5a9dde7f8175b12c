package eval

import (
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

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
