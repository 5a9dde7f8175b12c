package syntax

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// The one-letter escapes, and the bytes that they stand for.
const (
	escapeLetters = `bfnrt\/`
	escapedBytes  = "\b\f\n\r\t\\/"
)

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

// appendQuoted appends name in double quotes, with all that is not printable
// escaped. JSONPath cannot write invalid UTF-8, which becomes U+FFFD.
func appendQuoted(b []byte, name string) []byte {
	b = append(b, '"')
	for _, r := range name {
		switch i := strings.IndexRune(escapedBytes, r); {
		case r == '"':
			b = append(b, '\\', '"')
		case i >= 0 && r != '/':
			b = append(b, '\\', escapeLetters[i])
		case isPrintable(r):
			b = utf8.AppendRune(b, r)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				const hex = "0123456789abcdef"
				b = append(b, '\\', 'u', hex[unit>>12], hex[unit>>8&15], hex[unit>>4&15], hex[unit&15])
			}
		}
	}
	return append(b, '"')
}

func isPrintable(r rune) bool { return r != utf8.RuneError && strconv.IsPrint(r) }
