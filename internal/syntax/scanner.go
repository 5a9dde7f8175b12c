package syntax

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

type notation uint8

const (
	dotted notation = iota
	leadingDot
	jsonPath
	pointer
	fragment
)

// notationOf returns the notation of text, and the length of its root marker.
func notationOf(text string) (notation, int) {
	switch {
	case text == "" || text[0] == '/':
		return pointer, 0
	case text == "#" || strings.HasPrefix(text, "#/"):
		return fragment, 1
	case text[0] == '$' && (len(text) == 1 || text[1] == '.' || text[1] == '[' || isBlank(text[1])):
		return jsonPath, 1
	case text == ".":
		return leadingDot, 1
	case text[0] == '.' && text[1] != '.':
		return leadingDot, 0
	}
	return dotted, 0
}

// An Error says where and why text is not an expression.
type Error struct {
	Offset int    // in bytes
	Reason string // what was expected, or which limit is passed
	Limit  bool
}

// Describe returns the message for e, which arose in text.
func (e Error) Describe(text string) string {
	const before, after = 40, 20
	from, to := max(e.Offset-before, 0), min(e.Offset+after, len(text))
	excerpt := strings.ToValidUTF8(text[from:to], "\uFFFD")
	if from > 0 {
		excerpt = ellipsis + excerpt
	}
	if to < len(text) {
		excerpt += ellipsis
	}
	if meant := Respell(text); meant != "" {
		e.Reason += DidYouMean(meant)
	}
	return "expression " + strconv.Quote(excerpt) + ": byte offset " + strconv.Itoa(e.Offset) + ": " + e.Reason
}

// A Scanner reads an expression one selector at a time.
// It allocates only for a filter, and for a name that has escapes.
type Scanner struct {
	text string
	pos  int
	path
	depth    int // of filters and parentheses
	patterns int // the weight of those so far
	err      Error

	Absolute   bool // a filter so far has a query that starts at "$"
	BadPattern bool // one has a constant pattern that is no I-Regexp
}

// A path is the state of the expression, or of the query in a filter that is being read.
type path struct {
	notation           notation
	segments, descents int
	breadth            int // the product of the widths of the closed brackets
	width              int // the selectors read in the open bracket, if there is one
}

// NewScanner returns a Scanner at the start of text.
func NewScanner(text string) Scanner {
	s := Scanner{text: text, path: path{breadth: 1}}
	s.notation, s.pos = notationOf(text)
	if len(text) > MaxLength {
		s.exceed(MaxLength, "longer than the limit of 65536 bytes")
	} else if !utf8.ValidString(text) {
		// Such text would not survive being stored as JSON or YAML.
		s.expect(validPrefix(text), "expected valid UTF-8")
	}
	return s
}

// validPrefix returns the offset of the first invalid byte in text.
func validPrefix(text string) int {
	for i := 0; ; {
		r, size := utf8.DecodeRuneInString(text[i:])
		if r == utf8.RuneError && size <= 1 {
			return i
		}
		i += size
	}
}

// Next reads the next selector into sel. It returns false at the end of the
// text and at an error.
func (s *Scanner) Next(sel *Selector) bool {
	*sel = Selector{}
	switch {
	case s.err.Reason != "":
		return false
	case s.width > 0:
		return s.bracketed(sel)
	case s.pos == len(s.text):
		return false
	case s.segments == MaxSegments:
		return s.exceed(s.pos, "more than the limit of 1024 segments")
	}
	s.segments++
	if s.notation >= pointer {
		return s.part(sel)
	}
	return s.segment(sel)
}

// Err returns the error that stopped s, and whether there was one.
func (s *Scanner) Err() (Error, bool) { return s.err, s.err.Reason != "" }

func (s *Scanner) expect(offset int, reason string) bool {
	s.err = Error{Offset: offset, Reason: reason}
	return false
}

func (s *Scanner) exceed(offset int, reason string) bool {
	s.err = Error{Offset: offset, Reason: reason, Limit: true}
	return false
}

// peek returns the next byte, or 0 at the end.
func (s *Scanner) peek() byte {
	if s.pos < len(s.text) {
		return s.text[s.pos]
	}
	return 0
}

// accept moves past the next byte if it is c.
func (s *Scanner) accept(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.pos++
	return true
}

func (s *Scanner) skipBlanks() {
	for isBlank(s.peek()) {
		s.pos++
	}
}

// hex reads n hexadecimal digits.
func (s *Scanner) hex(n int) (value rune, ok bool) {
	for range n {
		switch c := s.peek(); {
		case isDigit(c):
			value = value<<4 | rune(c-'0')
		case 'a' <= c|0x20 && c|0x20 <= 'f':
			value = value<<4 | rune(c|0x20-'a'+10)
		default:
			return 0, s.expect(s.pos, "expected a hexadecimal digit")
		}
		s.pos++
	}
	return value, true
}

const blanks = " \t\n\r"

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\n' || c == '\r' }
func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// Estimate returns the likely number of selectors in an expression, up to its first filter.
func Estimate(text string) (n int) {
	for i := 0; i < len(text) && len(text) <= MaxLength && text[i] != '?'; i++ {
		if c := text[i]; c == '.' || c == '[' || c == '/' || i == 0 && c != '$' {
			n++
		}
	}
	return min(n, MaxSegments)
}
