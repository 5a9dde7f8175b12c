// Package syntax turns the text of an expression into selectors, and selectors
// back into text. It knows no data.
//
// Start in selector.go, at [Selector], and go on to scanner.go. The words are those of RFC 9535.
// Beside them, a token is a bare name that may also be an index, and a part is a token of a JSON
// Pointer. A step is foreign if it is written as for another tool, as gjson's "#" is.
package syntax

import "github.com/safe/safe/internal/number"

// The limits of one expression.
const (
	MaxLength        = 64 << 10 // bytes
	MaxSegments      = 1024
	MaxDescents      = 4       // ".." segments
	MaxNesting       = 64      // of filters and parentheses
	MaxPatternWeight = 100_000 // of all the patterns in it
	MaxBreadth       = 4096    // the product of the widths of the unions
)

// maxIndex is the largest magnitude that RFC 9535 allows an integer.
const maxIndex = 1<<53 - 1

// A Kind says what a Selector selects.
type Kind uint8

// The kinds of selector. No text parses to a Key.
const (
	Name     Kind = iota // the key or field Name
	Index                // the element or integer key Index
	Token                // a Name or, if Numeric, an Index, as the container decides
	Part                 // a Token from a JSON Pointer
	Key                  // a key that is neither string nor integer, described by Name
	Wildcard             // every child
	Slice                // the elements from Start to End, by Stride
	Filter               // the children that pass a test, whose text is Name
)

// A Selector picks children of a value. A segment of an expression is one
// selector or, for a union, a run of them joined by More.
type Selector struct {
	Name               string
	Index              number.Int
	Filter             *Term
	Start, End, Stride int64
	Kind               Kind
	Numeric            bool // Index holds the integer that a token spells
	HasStart, HasEnd   bool
	Foreign            bool // it is a Token that another tool gives a meaning to; see isForeign
	Descend            bool // the segment starts with ".."
	More               bool // the next selector is in the same segment
}

// SetToken makes s a Token or a Part with the given text.
func (s *Selector) SetToken(kind Kind, text string) {
	s.Kind, s.Name = kind, text
	s.Index, s.Numeric = number.Plain(text)
}

// IsIndex reports whether s selects an element when it is applied to a list.
// A JSON Pointer has no negative index.
func (s *Selector) IsIndex() bool {
	return s.Kind == Index || s.Numeric && (s.Kind == Token || !s.Index.Neg)
}

// Branches reports whether the segment that starts at s can match many values.
func (s *Selector) Branches() bool { return s.Kind >= Wildcard || s.Descend || s.More }

// Range returns the elements that a Slice selects among n: count of them, from
// first, Stride apart.
func (s *Selector) Range(n int) (first, count int) {
	if s.Stride == 0 {
		return 0, 0
	}
	// Going backwards, both bounds lie from -1 to n-1 rather than from 0 to n.
	least, most := int64(0), int64(n)
	start, end := least, most
	if s.Stride < 0 {
		least, most = -1, most-1
		start, end = most, least
	}
	bound := func(i int64) int64 {
		if i < 0 {
			i += int64(n)
		}
		return min(max(i, least), most)
	}
	if s.HasStart {
		start = bound(s.Start)
	}
	if s.HasEnd {
		end = bound(s.End)
	}
	span, stride := end-start, s.Stride
	if stride < 0 {
		span, stride = -span, -stride
	}
	if span <= 0 {
		return 0, 0
	}
	return int(start), int((span-1)/stride + 1)
}
