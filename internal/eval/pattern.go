package eval

import (
	"reflect"
	"regexp"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

// This file has the functions match and search.
//
// One pattern on one text can be more work than all the rest of a call is allowed. So the
// meter does not count the first maxInstructions of patterns that each text meets, and counts
// any more in full. A pattern has one for each character, class, group or "|", one more for
// a quantifier, and n times as many under {m,n}.

// A pattern is a compiled I-Regexp. It holds a function and not a Regexp, so that the type
// Evaluator does not link package regexp.
type pattern struct {
	matches      func(string) bool // nil if there is no pattern, or it isBad
	isBad        bool              // it is no I-Regexp
	instructions int
}

// compilePattern returns the pattern p for the function op.
func compilePattern(p syntax.Pattern, op syntax.Op) pattern {
	if !p.Valid {
		return pattern{isBad: true}
	}
	if op == syntax.Match {
		p.Text = `\A(?:` + p.Text + `)\z`
	}
	re, err := regexp.Compile(p.Text)
	if err != nil {
		return pattern{isBad: true}
	}
	return pattern{matches: re.MatchString, instructions: p.Size}
}

// patterns is what one call keeps for them.
type patterns struct {
	// shortIsFree is set if each element meets each pattern once. A short text is then not
	// counted at all, however many elements share it.
	shortIsFree bool

	used     map[limit.ID]textUse
	compiled map[patternKey]pattern // those from the data
}

// A textUse is the instructions that a text has met for free.
type textUse struct {
	instructions int
	text         value.Node // kept so that its address is not used again
}

type patternKey struct {
	text string
	op   syntax.Op
}

// maxCompiled is the most patterns from the data that one call keeps.
const maxCompiled = 16

// testPattern is test for a call of match or search.
func (e *Evaluator) testPattern(t *term, current value.Node) (bool, status.Code) {
	subject, code := e.textArgument(t.args[0], current)
	if code != status.OK {
		return false, code
	}
	p := t.pattern
	if t.args[1].op != syntax.String {
		p, code = e.patternFromData(t, current, &subject)
	}
	if p.isBad && e.MustCompare {
		return false, status.BadPattern
	}
	if code != status.OK || subject.kind != kindText || p.matches == nil {
		return false, code
	}

	if !e.isFree(&subject, p.instructions) {
		// An instruction takes about a quarter of a unit for each byte.
		e.Resolver.Meter.SpendEach(len(subject.text)+1, p.instructions/4+1)
	}
	code = e.Resolver.VisitText(subject.node)
	return code == status.OK && p.matches(subject.text), code
}

// textArgument returns an argument that is to be text. A pair is taken for its Value.
func (e *Evaluator) textArgument(t *term, current value.Node) (operand, status.Code) {
	x, code := e.evalOperand(t, current)
	if code == status.OK && x.isPair() {
		x, code = e.pairValue(x)
	}
	if code == status.OK {
		x, code = e.argument(x)
	}
	if code == status.OK {
		code = e.bytesToText(&x)
	}
	if code == status.OK {
		code = e.checkText(t, &x)
	}
	return x, code
}

// isFree reports whether the text x may still meet that many instructions without being counted,
// and notes that it has.
func (e *Evaluator) isFree(x *operand, instructions int) bool {
	if len(x.text) <= limit.ShortText && e.patterns.shortIsFree && instructions <= maxInstructions {
		return true
	}
	id := x.node.ID()
	if x.node.Reflect().Kind() == reflect.String {
		id = limit.TextID(x.text) // Many variables may share it. Any other text may be a copy.
	}
	total := e.patterns.used[id].instructions + instructions
	if total > maxInstructions {
		return false
	}
	if e.patterns.used == nil {
		e.patterns.used = map[limit.ID]textUse{}
	}
	e.patterns.used[id] = textUse{total, x.node}
	return true
}

// patternFromData returns the pattern that the second argument of t gives. It compiles none
// if the subject is no text.
func (e *Evaluator) patternFromData(t *term, current value.Node, subject *operand) (pattern, status.Code) {
	source, code := e.textArgument(t.args[1], current)
	if code != status.OK || source.kind != kindText || subject.kind != kindText {
		return pattern{}, code
	}
	code = e.Resolver.VisitText(source.node)
	if code != status.OK {
		return pattern{}, code
	}
	key := patternKey{source.text, t.op}
	if p, ok := e.patterns.compiled[key]; ok {
		return p, status.OK
	}

	translated := syntax.Translate(source.text)
	if translated.Valid && translated.TooLarge {
		return pattern{}, status.TooMuch
	}
	if !e.isFree(&source, translated.Weight) {
		e.Resolver.Meter.SpendEach(translated.Weight+len(source.text), 2*limit.Keep)
	}
	if e.Resolver.Meter.Check() != status.OK {
		return pattern{}, status.TooMuch
	}
	if e.patterns.compiled == nil || len(e.patterns.compiled) == maxCompiled {
		e.patterns.compiled = map[patternKey]pattern{}
	}
	p := compilePattern(translated, t.op)
	e.patterns.compiled[key] = p
	return p, status.OK
}
