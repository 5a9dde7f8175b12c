package syntax

import "strings"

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
