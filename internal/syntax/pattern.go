package syntax

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// A Pattern is an I-Regexp (RFC 9485) in the syntax of package regexp.
type Pattern struct {
	Text     string
	Valid    bool
	TooLarge bool // for package regexp, or for MaxPatternWeight
	Size     int  // about the number of its instructions: the most work for one byte
	Weight   int  // the work of compiling it
}

const (
	maxRepeat   = 1000 // in package regexp, with nested counts multiplied
	classWeight = 100  // of a Unicode category
)

// Translate checks an I-Regexp and rewrites it. As in the RFC's own mapping, "^" and
// "$" are left to be anchors.
func Translate(text string) Pattern {
	t := translator{rest: text}
	size, _ := t.alternatives(0)
	t.Text, t.Size, t.Weight = t.out.String(), size, t.Weight+size
	t.Valid = !t.invalid && (t.rest == "" || t.TooLarge) && utf8.ValidString(text)
	t.TooLarge = t.TooLarge || t.Weight > MaxPatternWeight
	return t.Pattern
}

type translator struct {
	Pattern
	rest    string
	out     strings.Builder
	invalid bool
}

func (t *translator) accept(prefix string) (ok bool) {
	t.rest, ok = strings.CutPrefix(t.rest, prefix)
	return ok
}

// alternatives reads up to a ")" or the end. It returns the size of that, and the
// most times that any part of it is repeated.
func (t *translator) alternatives(depth int) (size, repeats int) {
	t.TooLarge = t.TooLarge || depth > MaxNesting
	for size, repeats = 1, 1; t.rest != "" && t.rest[0] != ')' && !t.invalid && !t.TooLarge; {
		if t.accept("|") {
			t.out.WriteByte('|')
			size++
			continue
		}
		atomSize, atomRepeats := t.atom(depth)
		count, quantified := t.quantifier()
		if quantified {
			atomSize++
		}
		size, repeats = size+atomSize*count, max(repeats, atomRepeats*count)
		t.TooLarge = t.TooLarge || repeats > maxRepeat || size > MaxPatternWeight
	}
	return min(size, MaxPatternWeight+1), min(repeats, maxRepeat+1)
}

func (t *translator) atom(depth int) (size, repeats int) {
	switch {
	case t.accept("("):
		t.out.WriteString("(?:")
		size, repeats = t.alternatives(depth + 1)
		t.invalid = t.invalid || !t.TooLarge && !t.accept(")")
		t.out.WriteByte(')')
		return size, repeats
	case t.accept("."):
		t.out.WriteString(`[^\n\r]`)
	case t.accept("["):
		t.class()
	case t.rest[0] == '^' || t.rest[0] == '$':
		t.out.WriteString("(?:" + t.rest[:1] + ")")
		t.rest = t.rest[1:]
	case !t.category():
		t.character("*+?]{}")
	}
	return 1, 1
}

// quantifier reads one, if it is next, and returns the number of copies that it makes.
func (t *translator) quantifier() (count int, ok bool) {
	if t.rest != "" && strings.IndexByte("*+?", t.rest[0]) >= 0 {
		t.out.WriteByte(t.rest[0])
		t.rest = t.rest[1:]
		return 1, true
	}
	if !t.accept("{") {
		return 1, false
	}
	least, ok := t.integer()
	text, most := strconv.Itoa(least), least
	if t.accept(",") {
		text += ","
		if n, bounded := t.integer(); bounded {
			text, most = text+strconv.Itoa(n), n
		}
	}
	t.invalid = t.invalid || !ok || most < least || !t.accept("}")
	t.out.WriteString("{" + text + "}")
	return max(most, 1), true
}

func (t *translator) integer() (n int, ok bool) {
	for ; t.rest != "" && isDigit(t.rest[0]); t.rest = t.rest[1:] {
		n, ok = min(10*n+int(t.rest[0]-'0'), maxRepeat+1), true
	}
	return n, ok
}

// class reads the rest of a class in brackets.
func (t *translator) class() {
	t.out.WriteByte('[')
	if t.accept("^") {
		t.out.WriteByte('^')
	}
	for first := true; !t.invalid && (first || !t.accept("]")); first = false {
		if (first || strings.HasPrefix(t.rest, "-]")) && t.accept("-") {
			t.out.WriteString(`\-`)
		} else if !t.category() {
			low := t.character("-[]")
			if !strings.HasPrefix(t.rest, "-]") && t.accept("-") {
				t.out.WriteByte('-')
				t.invalid = t.character("-[]") < low || t.invalid
			}
		}
	}
	t.out.WriteByte(']')
}

// categories holds each major Unicode category, and then the letters of its parts.
var categories = [...]string{"Llmotu", "Mcen", "Ndlo", "Pcdefios", "Zlps", "Sckmo", "Ccfno"}

// category reads \p{…} or \P{…}, if one is next.
func (t *translator) category() bool {
	start := t.rest
	if !t.accept(`\p{`) && !t.accept(`\P{`) {
		return false
	}
	name, rest, closed := strings.Cut(t.rest, "}")
	known := false
	for _, c := range categories {
		known = known || name == c[:1] || len(name) == 2 && name[0] == c[0] && strings.IndexByte(c[1:], name[1]) >= 0
	}
	t.rest, t.invalid, t.Weight = rest, t.invalid || !closed || !known, t.Weight+classWeight
	t.out.WriteString(start[:len(start)-len(rest)])
	return true
}

// character reads one character, which must be escaped if it is special.
func (t *translator) character(special string) rune {
	escaped := t.accept(`\`)
	r, size := utf8.DecodeRuneInString(t.rest)
	t.rest = t.rest[size:]
	if i := strings.IndexRune("nrt", r); escaped && i >= 0 {
		r = rune("\n\r\t"[i])
	} else if size == 0 || escaped && !strings.ContainsRune(`()*+-.?[\]^{|}`, r) || !escaped && strings.ContainsRune(special, r) {
		t.invalid = true
	}
	t.out.WriteString(`\x{` + strconv.FormatInt(int64(r), 16) + "}")
	return r
}

// BadPatternHint is for an expression that has a pattern that is not Valid.
const BadPatternHint = ` (a pattern is no I-Regexp, so it matches nothing: there is no \d, \w, \s or flag)`
