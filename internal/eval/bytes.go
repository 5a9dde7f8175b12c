package eval

import (
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/syntax"
)

// This file says which paths are meant for a list of bytes. To any other, a root that is a plain
// []byte can be JSON text.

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
	for i := range p.Segments {
		if p.Segments[i].hasFilter {
			return true
		}
	}
	return false
}
