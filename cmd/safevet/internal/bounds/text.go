package bounds

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// This file has what is known of the contents of a text, and the functions of strings and bytes.

// A count is the number of times that a text has one byte.
type count struct {
	of    byte
	times *value
}

// containing returns s, where the text v has part in it.
//
// Only the number of each byte is kept. That may take "ba" for "ab", which merely hides a report.
func (w *walker) containing(s state, v *value, part string) state {
	if v.text != nil {
		return s
	}
	w.found.Work += len(part) + len(v.counts)
	var times [256]int64
	for _, b := range []byte(part) {
		times[b]++
		s = s.where(w.countOf(v, b).number, token.GEQ, times[b])
	}

	// So a text that starts with "[" and ends with "]" has two bytes.
	var length int64
	for _, c := range v.counts {
		length += s.factOf(c.times).span.least
	}
	return s.where(v.number, token.GEQ, length)
}

// countOf returns the number of times that the text v has the byte b.
func (w *walker) countOf(v *value, b byte) *value {
	for _, c := range v.counts {
		if c.of == b {
			return c.times
		}
	}
	times := w.newValue(anyLength, v)
	times.countIn = cmp.Or(v.number.base, v)
	v.counts = append(v.counts, count{b, times})
	return times
}

// knownBytes returns how often the text v is known to have each byte. What is known of the texts
// that it was made from counts too.
func (w *walker) knownBytes(v *value) *[256]int64 {
	var known [256]int64
	relatives, _ := family(v)
	for _, text := range relatives {
		for _, c := range text.counts {
			known[c.of] = max(known[c.of], w.least(c.times))
		}
		if text.text != nil {
			for _, b := range []byte(*text.text) {
				known[b]++
			}
		}
	}
	return &known
}

// occurrences returns how often the text v is known to have part in it, which is not empty.
func (w *walker) occurrences(v *value, part string) int64 {
	known := w.knownBytes(v)
	fewest := int64(far)
	for i, b := range []byte(part) {
		fewest = min(fewest, known[b]/int64(strings.Count(part, part[i:i+1])))
	}
	return fewest
}

// bytesApartFrom returns how many bytes the text v is known to have that are not in cutset.
func (w *walker) bytesApartFrom(v *value, cutset string) int64 {
	var sum int64
	for b, times := range w.knownBytes(v) {
		if strings.IndexByte(cutset, byte(b)) < 0 {
			sum += times
		}
	}
	return sum
}

const whiteSpace = " \t\n\v\f\r"

// partOf returns the second argument of c as text, and reports whether it is a constant.
func (w *walker) partOf(c call) (string, bool) {
	v := c.args[1]
	if v.text != nil {
		return *v.text, true
	}
	if v.number.isConstant() && isBasic(w.info.TypeOf(c.Args[1]), types.IsInteger) {
		return string(rune(v.number.offset)), true
	}
	return "", false
}

// describeTextCall is describeCall for the packages strings and bytes.
func (w *walker) describeTextCall(c call) bool {
	switch name := c.function.Name(); name {
	case "Split", "SplitN", "SplitAfter", "SplitAfterN":
		w.describeSplit(c)
	case "Fields", "FieldsFunc":
		w.describeFields(c)
	case "SplitSeq":
		c.results[0].origin = &origin{element: w.piecesOf(c, 0)}
	case "FieldsSeq", "FieldsFuncSeq", "Lines":
		c.results[0].origin = &origin{element: w.piecesOf(c, 1)}
	case "Contains", "ContainsRune", "HasPrefix", "HasSuffix":
		return w.describeContains(c, 0)
	case "Cut", "CutPrefix", "CutSuffix":
		return w.describeCut(c)
	case "ToLower", "ToUpper", "Clone":
		c.results[0] = w.numbered(c.args[0].number, c.args[0])
		c.results[0].origin = c.args[0].origin
	case "TrimSpace":
		if c.args[0].isTrimmed {
			c.results[0] = c.args[0]
			return true
		}
		w.describeTrim(c, whiteSpace)
		c.results[0].isTrimmed = true
	case "Trim", "TrimLeft", "TrimRight", "TrimPrefix", "TrimSuffix", "Replace", "ReplaceAll":
		removed, ok := w.partOf(c)
		w.describeTrim(c, removed)
		c.results[0].isObscure = !ok
	case "Join", "Repeat":
		c.results[0].isObscure = true
	default:
		return isSearch(name) && w.describeSearch(c)
	}
	return true
}

// madeFrom returns the first result of c, and notes that it is made from the text in a known way.
func (c call) madeFrom(text *value) *value {
	v := c.results[0]
	v.inputs = []*value{text}
	v.isOpaque = false
	v.isObscure = text.text != nil // The function knows all about a constant.
	return v
}

func (w *walker) describeSplit(c call) {
	text := c.args[0]
	v := c.madeFrom(text)
	v.origin = &origin{kind: pieces}
	if !strings.HasPrefix(c.function.Name(), "SplitAfter") {
		v.origin.element = w.piecesOf(c, 0)
	}

	separator, isConstant := w.partOf(c)
	if isConstant && separator == "" {
		v.origin.cause = because("%s is too short", c.Args[0])
		v.floor = func() int64 { return min(w.least(text), 1) }
		return
	}

	v.initial.span = atLeast(1)
	v.origin.instead = c.owner() + ".Cut"
	v.origin.cause = func(needed int64) string {
		shown := show(c.Args[1])
		if isConstant {
			shown = strconv.Quote(separator)
		}
		if needed > 2 {
			return show(c.Args[0]) + " has too few " + shown
		}
		return show(c.Args[0]) + " has no " + shown
	}
	v.floor = func() int64 {
		if isConstant {
			return 1 + w.occurrences(text, separator)
		}
		return 1 + w.bytesApartFrom(text, "") // Any of them may be the separator.
	}
}

// piecesOf returns a function that describes a piece of the first argument of c, which has at least that length.
func (w *walker) piecesOf(c call, least int64) func(*value) {
	from := &origin{kind: outsideText, cause: because("a piece of %s is too short", c.Args[0])}
	return func(piece *value) {
		piece.origin = from
		piece.initial.span = atLeast(least)
	}
}

func (w *walker) describeFields(c call) {
	text := c.args[0]
	v := c.madeFrom(text)
	v.origin = &origin{kind: pieces, element: w.piecesOf(c, 1)}
	v.origin.cause = func(needed int64) string {
		if needed > 1 {
			return show(c.Args[0]) + " has too few fields"
		}
		return show(c.Args[0]) + " has no fields"
	}
	v.floor = func() int64 {
		words := w.bytesApartFrom(text, whiteSpace)
		if words == 0 && (!text.isTrimmed || w.least(text) == 0) {
			return 0
		}
		spaces := w.bytesApartFrom(text, "") - words
		return 1 + spaces
	}
}

// describeContains makes result i of c true if its first argument has its second, if that is a constant.
func (w *walker) describeContains(c call, i int) bool {
	text := c.args[0]
	part, ok := w.partOf(c)
	if !ok || text.text != nil {
		return false
	}
	yes := w.containing(w.state, text, part)
	if strings.HasPrefix(c.function.Name(), "Has") {
		yes = yes.inDoubt(text.number, 1)
	}
	c.results[i] = w.truth(yes, w.state)
	text.noteTest()
	text.noteUnderstoodTest()
	return true
}

func (w *walker) describeCut(c call) bool {
	last := len(c.results) - 1
	for _, piece := range c.results[:last] {
		piece.origin = c.args[0].origin
		piece.inputs = c.args[:1]
		piece.isOpaque = false
	}
	return w.describeContains(c, last)
}

// describeTrim describes a call that may take bytes of removed out of its first argument.
func (w *walker) describeTrim(c call, removed string) {
	text := c.args[0]
	v := c.madeFrom(text)
	v.origin = text.origin
	v.floor = func() int64 { return w.bytesApartFrom(text, removed) }
	if name := c.function.Name(); name == "TrimPrefix" || name == "TrimSuffix" {
		v.floor = func() int64 { return w.least(text) - int64(len(removed)) }
	}

	// To test a text and then shorten it is to test too weakly.
	if base := text.number.base; base != nil {
		f := w.state.factOf(base)
		v.initial.isTested = f.isTested && f.span.least > 0
		v.initial.doubt = 1
		v.isObscure = v.isObscure || base.partners != nil
	}
}

// isSearch reports whether name is that of a function such as Index or LastIndexByte.
func isSearch(name string) bool {
	return strings.HasPrefix(strings.TrimPrefix(name, "Last"), "Index")
}

// describeSearch describes a call of such a function, in strings, bytes or slices.
func (w *walker) describeSearch(c call) bool {
	list, wanted := c.args[0], c.args[1]
	v := c.results[0]
	v.inputs = []*value{list, wanted}
	v.isOpaque = false
	v.initial.span = atLeast(-1)
	v.origin = &origin{kind: offset, call: c.CallExpr, cause: because("%s has no %s", c.Args[0], c.Args[1])}

	// What has been taken from the list will be found there.
	if relatives, _ := family(wanted); slices.Contains(relatives, list) {
		v.isObscure = true
	}

	name := c.function.Name()
	isForOneOfMany := strings.HasSuffix(name, "Any") || strings.HasSuffix(name, "Func")
	if isForOneOfMany {
		v.origin.cause = because("%s finds nothing in %s", c.Fun, c.Args[0])
	}

	part, isConstant := w.partOf(c)
	size := int64(1) // of what is found
	switch {
	case isConstant && part != "" && !isForOneOfMany && isText(w.info.TypeOf(c.Args[0])):
		size = int64(len(part))
		v.floor = func() int64 { return min(w.occurrences(list, part), 1) - 1 }
	default:
		// Whatever is known of either may show that it will be found.
		v.floor = func() int64 {
			if w.bytesApartFrom(list, "") > 0 || w.isNarrowed(wanted) {
				return 0
			}
			return -1
		}
	}

	// What is found ends within the list.
	isSizeKnown := isConstant || !isText(w.info.TypeOf(c.Args[1]))
	if gap, ok := w.gap(list.number, v.number); ok && isSizeKnown {
		w.state = w.state.where(gap, token.GEQ, size).inDoubt(gap, 1)
	}
	return true
}

// isNarrowed reports whether a test has shown anything of the number of v.
func (w *walker) isNarrowed(v *value) bool {
	base := v.number.base
	return base != nil && w.state.factOf(base).span != base.initial.span
}

// because returns a cause that is format, with each %s replaced by the text of an expression.
func because(format string, exprs ...ast.Expr) func(int64) string {
	return func(int64) string {
		parts := strings.Split(format, "%s")
		text := parts[0]
		for i, e := range exprs {
			text += show(e) + parts[i+1]
		}
		return text
	}
}
