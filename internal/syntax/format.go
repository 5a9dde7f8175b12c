package syntax

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// This file writes selectors as text, and says how to write what was spelt as for another tool.

const ellipsis = "…"

// A Writer writes selectors as JSONPath. A numeric token is written as an index,
// and an integer too large for an index as a name, so that only a Key, or a path
// beyond the limits, makes text that does not parse.
type Writer struct {
	b    []byte
	open bool // inside a union
}

// Add appends sel to the path.
func (w *Writer) Add(sel *Selector) {
	if w.b == nil {
		w.b = make([]byte, 0, 48)
	}
	if sel.Descend {
		w.b = append(w.b, ".."...)
	}
	if short := dotForm(sel); short != "" && !w.open && !sel.More {
		if !sel.Descend {
			w.b = append(w.b, '.')
		}
		w.b = append(w.b, short...)
		return
	}
	if !w.open {
		w.b = append(w.b, '[')
	}
	w.b = appendSelector(w.b, sel)
	if w.open = sel.More; w.open {
		w.b = append(w.b, ',')
	} else {
		w.b = append(w.b, ']')
	}
}

// String returns the path so far.
func (w *Writer) String() string { return "$" + string(w.b) }

// dotForm returns the text of sel if it may follow a dot, and otherwise "".
func dotForm(sel *Selector) string {
	unprintable := func(r rune) bool { return r >= utf8.RuneSelf && !isPrintable(r) }
	if sel.Kind == Key || shorthandLen(sel.Name) < len(sel.Name) || strings.ContainsFunc(sel.Name, unprintable) {
		return ""
	}
	return sel.Name
}

func appendSelector(b []byte, sel *Selector) []byte {
	switch {
	case sel.Kind == Wildcard:
		return append(b, '*')
	case sel.Kind == Key:
		return append(b, sel.Name...)
	case sel.Kind == Filter:
		return append(b, oneLine(sel.Name)...)
	case sel.Kind == Slice:
		if sel.HasStart {
			b = strconv.AppendInt(b, sel.Start, 10)
		}
		b = append(b, ':')
		if sel.HasEnd {
			b = strconv.AppendInt(b, sel.End, 10)
		}
		if sel.Stride != 1 {
			b = strconv.AppendInt(append(b, ':'), sel.Stride, 10)
		}
		return b
	case (sel.Kind == Index || sel.Numeric) && isIndex(sel.Index):
		return append(b, sel.Index.String()...)
	case sel.Kind == Index:
		return appendQuoted(b, sel.Index.String())
	}
	return appendQuoted(b, sel.Name)
}

// oneLine returns the text of an expression with a space for each blank.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' {
			return ' '
		}
		return r
	}, text)
}

// The most bytes of one name, and of a whole path, that a message shows.
const (
	maxShownName = 64
	maxShownPath = 300
)

// Quote returns name as a message shows it: quoted, and cut if it is long.
func Quote(name string) string { return string(appendQuoted(nil, Cut(name))) }

// Cut returns the start of text and an ellipsis, if text is long.
func Cut(text string) string {
	if len(text) <= maxShownName {
		return text
	}
	return text[:runeStart(text, maxShownName)] + ellipsis
}

// runeStart returns the start of the rune that holds text[i].
func runeStart(text string, i int) int {
	for i > 0 && !utf8.RuneStart(text[i]) {
		i--
	}
	return i
}

// Shorten returns a path made by a Writer as a message shows it: long names lose
// their end, and a long path its middle.
func Shorten(path string) string {
	var b strings.Builder
	for path != "" {
		n := max(shorthandLen(path), 1)
		if path[0] == '"' {
			for n < len(path) && path[n] != '"' {
				if path[n] == '\\' {
					n++
				}
				n++
			}
			n = min(n, len(path))
			b.WriteString(Cut(path[:n]) + `"`)
			n = min(n+1, len(path))
		} else {
			b.WriteString(Cut(path[:n]))
		}
		path = path[n:]
	}
	if path = b.String(); len(path) > maxShownPath {
		const half = maxShownPath / 2
		return path[:runeStart(path, half)] + ellipsis + path[runeStart(path, len(path)-half):]
	}
	return path
}

// The one-letter escapes, and the bytes that they stand for.
const (
	escapeLetters = `bfnrt\/`
	escapedBytes  = "\b\f\n\r\t\\/"
)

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

// Respell returns the expression that was probably meant by text, if that is written as
// for another tool, and otherwise "". The text itself may well parse, as odd keys.
func Respell(text string) string {
	var meant string
	switch n, _ := notationOf(text); {
	case n != dotted || len(text) > MaxLength || !strings.ContainsAny(text, `{#\`):
		return ""
	case strings.HasSuffix(text, "}") && (strings.HasPrefix(text, "{.") || strings.HasPrefix(text, "{$")): // kubectl's template
		meant = text[1 : len(text)-1]
	default:
		bare, _, _ := strings.Cut(text, "[")
		rest := text[len(bare):]
		for strings.Contains("."+bare, ".#.") { // gjson's "each element"
			bare = strings.ReplaceAll("."+bare, ".#.", ".*.")[1:]
		}
		if meant = bare + rest; strings.Contains(bare, `\.`) {
			meant = "." + meant
		}
	}
	if meant == text {
		return ""
	}
	s := NewScanner(meant)
	for s.Next(new(Selector)) {
	}
	if _, failed := s.Err(); failed {
		return ""
	}
	return meant
}

// isForeign reports whether part, which is bare and starts at s.pos, is probably no key, but
// the notation of another tool.
func (s *Scanner) isForeign(part string) bool {
	before, after := s.text[:s.pos], s.text[s.pos+len(part):]
	switch {
	case strings.HasSuffix(part, `\`) && strings.HasPrefix(after, "."): // an escaped dot
		return true
	case part == "{" || part == "{$": // kubectl's template
		return before == "" && strings.HasSuffix(after, "}")
	case part == "#": // gjson's "each element"
		return strings.HasSuffix(before, ".")
	case strings.HasPrefix(part, "#("): // gjson's query, which may go on past a dot
		return strings.HasSuffix(before, ".") && strings.Contains(s.text[s.pos:], ")")
	}
	return false
}

// DidYouMean returns the hint for a result of Respell.
func DidYouMean(meant string) string {
	return " (did you mean the expression `" + oneLine(Cut(meant)) + "`?)"
}
