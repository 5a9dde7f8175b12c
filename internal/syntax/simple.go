package syntax

// A Simple reads the commonest segments several times faster than a Scanner:
// a word after a dot or a slash, and a word in brackets, which is an index if it
// is valid at all. A word is ASCII letters, digits, "_" and "-".
type Simple struct{ notation notation }

// StartSimple returns the reader for text and the offset of its first segment.
// It reports false if text is long enough to pass a limit.
func StartSimple(text string) (s Simple, pos int, ok bool) {
	s.notation, pos = notationOf(text)
	return s, pos, len(text) <= MaxSegments
}

// IsPointer reports whether the words are parts of a JSON Pointer.
func (s Simple) IsPointer() bool { return s.notation >= pointer }

// Next reads the segment at text[pos] and returns the offset after it.
// The word is empty if only a Scanner can tell what is there.
func (s Simple) Next(text string, pos int) (word string, bracketed bool, next int) {
	start := pos + 1
	switch {
	case s.IsPointer():
	case text[pos] == '[':
		bracketed = true
	case pos == 0 && s.notation != leadingDot:
		start = 0
	case text[pos] != '.':
		return "", false, 0
	}
	end, hyphens := start, bracketed || s.notation != jsonPath
	for end < len(text) {
		if c := text[end]; (c|0x20)-'a' >= 26 && c-'0' >= 10 && c != '_' && (c != '-' || !hyphens) {
			break
		}
		end++
	}
	word = text[start:end]

	var ok bool
	switch {
	case bracketed:
		ok = end < len(text) && text[end] == ']'
		end++
	case s.notation == jsonPath && word != "" && isDigit(word[0]):
	case end == len(text):
		ok = true
	case s.IsPointer():
		ok = text[end] == '/'
	default:
		ok = text[end] == '.' || text[end] == '['
	}
	if !ok {
		return "", false, 0
	}
	return word, bracketed, end
}
