package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/safe/safe/internal/number"
)

// segment reads the first selector of a JSONPath or dotted segment.
func (s *Scanner) segment(sel *Selector) bool {
	if s.notation == jsonPath {
		s.skipBlanks()
	}
	start := s.pos
	switch {
	case s.accept('['):
		return s.bracketed(sel)
	case s.accept('.'):
		if s.accept('.') {
			if s.descents++; s.descents > MaxDescents {
				return s.exceed(start, `more than the limit of 4 ".." segments`)
			}
			sel.Descend = true
			if s.accept('[') {
				return s.bracketed(sel)
			}
		} else if s.notation == leadingDot && s.accept('[') {
			return s.bracketed(sel)
		}
	case start > 0 && s.peek() == '-' && s.notation == jsonPath:
		return s.expect(start, `expected "." or "["; after "$", a name with a hyphen is in brackets, as in $['content-type']`)
	case start > 0:
		return s.expect(start, `expected "." or "["`)
	}
	switch s.notation {
	case jsonPath:
		return s.shorthand(sel)
	case leadingDot:
		return s.escaped(sel)
	}
	return s.bare(sel)
}

const expectedName = `expected a name or "*"`

// shorthand reads what follows a dot in JSONPath.
func (s *Scanner) shorthand(sel *Selector) bool {
	if s.accept('*') {
		sel.Kind = Wildcard
		return true
	}
	n := shorthandLen(s.text[s.pos:])
	if n == 0 {
		return s.expect(s.pos, expectedName)
	}
	sel.Kind, sel.Name = Name, s.text[s.pos:s.pos+n]
	s.pos += n
	return true
}

// shorthandLen returns the length of the unquoted JSONPath name that starts text.
func shorthandLen(text string) int {
	for i := range len(text) {
		c := text[i]
		letter := 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' || c >= utf8.RuneSelf
		if !letter && (i == 0 || !isDigit(c)) {
			return i
		}
	}
	return len(text)
}

// bare reads an unquoted part of the dotted notation.
func (s *Scanner) bare(sel *Selector) bool {
	text := s.text[s.pos:]
	for i, r := range text {
		if r == '.' || r == '[' || r == ']' || (r <= ' ' || r >= utf8.RuneSelf) && unicode.IsSpace(r) {
			text = text[:i]
			break
		}
	}
	switch text {
	case "":
		return s.expect(s.pos, expectedName)
	case "*":
		sel.Kind = Wildcard
	default:
		sel.SetToken(Token, text)
		sel.Foreign = s.isForeign(text)
	}
	s.pos += len(text)
	return true
}

// escaped reads a part of the notation that starts with a dot: a quoted name, or a bare
// part in which a backslash takes away the meaning of a punctuation mark.
func (s *Scanner) escaped(sel *Selector) bool {
	if s.peek() == '"' {
		return s.selector(sel)
	}
	name := ""
	for {
		start := s.pos
		if !s.bare(sel) && name == "" {
			return false
		}
		s.err = Error{}
		before, _, found := strings.Cut(s.text[start:s.pos], `\`)
		if !found {
			if name != "" {
				sel.SetToken(Token, name+before)
				sel.Foreign = false // Whoever escapes a mark means a key.
			}
			return true
		}
		s.pos = start + len(before) + 1
		if !strings.Contains(`.[]*\/-"`, string(rune(s.peek()))) {
			return s.expect(s.pos, `expected ".", or another mark that has a meaning, after a backslash`)
		}
		name += before + s.text[s.pos:s.pos+1]
		s.pos++
	}
}

// bracketed reads one selector in brackets and the "," or "]" after it.
func (s *Scanner) bracketed(sel *Selector) bool {
	s.skipBlanks()
	if s.width++; s.width*s.breadth > MaxBreadth {
		return s.exceed(s.pos, "the widths of the unions multiply to more than the limit of 4096")
	}
	if !s.selector(sel) {
		return false
	}
	s.skipBlanks()
	switch {
	case s.accept(','):
		sel.More = true
	case s.accept(']'):
		s.breadth, s.width = s.breadth*s.width, 0
	default:
		if sel.Kind == Filter {
			return s.expect(s.pos, `expected an operator, "," or "]"`+s.slip())
		}
		return s.expect(s.pos, `expected "," or "]"`)
	}
	return true
}

func (s *Scanner) selector(sel *Selector) (ok bool) {
	switch c := s.peek(); {
	case c == '"' || c == '\'':
		sel.Kind = Name
		sel.Name, ok = s.quoted()
		return ok
	case s.accept('*'):
		sel.Kind = Wildcard
		return true
	case c == ':' || c == '-' || isDigit(c):
		return s.indexOrSlice(sel)
	case c == '?':
		return s.filter(sel)
	case c == ']' && s.width == 1:
		return s.expect(s.pos, `expected a quoted name, an index, a slice, a filter or "*"; for every element, write "[*]"`)
	}
	return s.expect(s.pos, `expected a quoted name, an index, a slice, a filter or "*"`)
}

func (s *Scanner) indexOrSlice(sel *Selector) bool {
	start, hasStart := s.integer()
	if s.accept(':') {
		sel.Kind, sel.Start, sel.HasStart, sel.Stride = Slice, start, hasStart, 1
		sel.End, sel.HasEnd = s.integer()
		if s.accept(':') {
			if stride, ok := s.integer(); ok {
				sel.Stride = stride
			}
		}
	} else {
		sel.Kind, sel.Index = Index, number.Signed(start)
	}
	return s.err.Reason == ""
}

// integer reads an integer, if there is one, and the blanks around it.
// A malformed one sets the error and is left unread.
func (s *Scanner) integer() (int64, bool) {
	s.skipBlanks()
	start := s.pos
	s.accept('-')
	for isDigit(s.peek()) {
		s.pos++
	}
	if s.pos == start {
		return 0, false
	}
	n, ok := number.Plain(s.text[start:s.pos])
	if !ok || !isIndex(n) {
		s.pos = start
		if ok {
			return 0, s.expect(start, "expected an integer of magnitude below 2^53")
		}
		return 0, s.expect(start, `expected an integer with no leading zero, and not "-0"`)
	}
	s.skipBlanks()
	return n.Int64()
}

// isIndex reports whether n may be written in brackets.
func isIndex(n number.Int) bool { return !n.Huge && n.Abs <= maxIndex }
