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

// DidYouMean returns the hint for a result of Respell.
func DidYouMean(meant string) string {
	return " (did you mean the expression `" + oneLine(Cut(meant)) + "`?)"
}
