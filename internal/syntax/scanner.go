package syntax

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/safe/safe/internal/number"
)

// This file reads an expression, one selector at a time. For filters, see filter.go.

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

// part reads one "/" of a JSON Pointer and the token after it.
func (s *Scanner) part(sel *Selector) bool {
	s.pointerByte() // the slash
	start := s.pos
	var decoded []byte // the token so far, once it differs from the text
	for s.pos < len(s.text) {
		at := s.pos
		c, ok := s.pointerByte()
		if !ok {
			return false
		}
		if c == '/' {
			s.pos = at
			break
		}
		if c == '~' {
			if c, ok = s.tilde(); !ok {
				return false
			}
		}
		if decoded != nil {
			decoded = append(decoded, c)
		} else if s.pos > at+1 {
			decoded = append([]byte(s.text[start:at]), c)
		}
	}
	text := s.text[start:s.pos]
	if decoded != nil {
		text = string(decoded)
	}
	sel.SetToken(Part, text)
	return true
}

// tilde reads the rest of a "~" escape and returns the byte that it stands for.
func (s *Scanner) tilde() (byte, bool) {
	at := s.pos
	if at < len(s.text) {
		switch c, _ := s.pointerByte(); c {
		case '0':
			return '~', true
		case '1':
			return '/', true
		}
	}
	return 0, s.expect(at, `expected "0" or "1" after "~"`)
}

// pointerByte reads one byte of the pointer. A fragment is percent-decoded
// before it is read as a pointer, so there "%2F" separates as "/" does.
func (s *Scanner) pointerByte() (byte, bool) {
	c := s.text[s.pos]
	s.pos++
	if c == '%' && s.notation == fragment {
		r, ok := s.hex(2)
		return byte(r), ok
	}
	return c, true
}

// quoted reads a name in single or double quotes.
func (s *Scanner) quoted() (string, bool) {
	quote := s.peek()
	s.pos++
	start := s.pos     // of the text that is not yet in decoded
	var decoded []byte // the name up to the last escape
	for {
		switch c := s.peek(); {
		case s.pos == len(s.text):
			return "", s.expect(s.pos, "expected a closing quote")
		case c < ' ':
			return "", s.expect(s.pos, "expected an escape in place of a control character")
		case c == quote:
			name := s.text[start:s.pos]
			if decoded != nil {
				name = string(decoded) + name
			}
			s.pos++
			return name, true
		case c == '\\':
			decoded = append(decoded, s.text[start:s.pos]...)
			r, ok := s.escape(quote)
			if !ok {
				return "", false
			}
			decoded, start = utf8.AppendRune(decoded, r), s.pos
		default:
			s.pos++
		}
	}
}

// escape reads a backslash and what follows it.
func (s *Scanner) escape(quote byte) (rune, bool) {
	start := s.pos
	s.pos++
	if i := strings.IndexByte(escapeLetters, s.peek()); i >= 0 {
		s.pos++
		return rune(escapedBytes[i]), true
	}
	if s.accept(quote) {
		return rune(quote), true
	}
	if !s.accept('u') {
		return 0, s.expect(s.pos, `expected b, f, n, r, t, u, "/", a backslash or the quote after a backslash`)
	}
	r, ok := s.hex(4)
	if !ok || !utf16.IsSurrogate(r) {
		return r, ok
	}
	if s.accept('\\') && s.accept('u') {
		low, _ := s.hex(4)
		if r = utf16.DecodeRune(r, low); r != utf8.RuneError {
			return r, true
		}
	}
	return 0, s.expect(start, "expected a high surrogate and then a low one")
}
