package eval

import (
	"math"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

// This file readies the terms of a filter when it is parsed; filter.go evaluates them.

// A filter reports whether the value "@" passes. It is a function, and not the term itself,
// so that a program that parses nothing links no comparison and no regexp.
type filter func(e *Evaluator, current value.Node) (bool, status.Code)

// compileFilter returns the filter t, which is in the segment s.
func compileFilter(t *syntax.Term, s *Segment) filter {
	test := compileTest(t)
	if s.Descend {
		test.markDescent()
	}
	return func(e *Evaluator, current value.Node) (bool, status.Code) {
		return e.test(test, current)
	}
}

// A term is a test or an operand.
type term struct {
	op   syntax.Op
	args []*term

	segments []Segment // of a query
	absolute bool      // the query starts at "$"
	meetsAll bool      // it is a bare "@" after "..", and so is every value in turn

	literal value.Node
	pattern pattern // of a call of match or search, if it is a literal
}

// markDescent sets meetsAll in t and its arguments.
func (t *term) markDescent() {
	t.meetsAll = t.op == syntax.Query && !t.absolute && len(t.segments) == 0
	for _, arg := range t.args {
		arg.markDescent()
	}
}

// compileTest returns the term for t, which is true or false.
func compileTest(t *syntax.Term) *term {
	test := &term{op: t.Op}
	switch t.Op {
	case syntax.Or, syntax.And, syntax.Not:
		for _, arg := range t.Args {
			test.args = append(test.args, compileTest(arg))
		}
		return test
	case syntax.Query:
		test = compileQuery(t)
		if len(test.segments) > 0 {
			test.segments[len(test.segments)-1].askPresence()
		}
		return test
	}

	test.args = []*term{compileOperand(t.Args[0]), compileOperand(t.Args[1])}
	if (t.Op == syntax.Match || t.Op == syntax.Search) && t.Args[1].Op == syntax.String {
		test.pattern = compilePattern(syntax.Translate(t.Args[1].Text), t.Op)
	}
	return test
}

// compileOperand returns the term for t, which is a value.
func compileOperand(t *syntax.Term) *term {
	operand := &term{op: t.Op}
	switch t.Op {
	case syntax.Query:
		return compileQuery(t)
	case syntax.Value:
		return compileQuery(t.Args[0]) // As an operand, any query is its only match.
	case syntax.Count, syntax.Length:
		operand.args = []*term{compileOperand(t.Args[0])}
	case syntax.String:
		operand.literal = value.Of(t.Text)
	case syntax.Number:
		operand.literal = value.Of(newNumberLiteral(t.Text))
	case syntax.True, syntax.False:
		operand.literal = value.Of(t.Op == syntax.True)
	}
	return operand
}

// Literal returns the value of t, which is a string, a number, a bool or null, as a comparison takes it.
func Literal(t *syntax.Term) value.Node {
	return compileOperand(t).literal
}

func compileQuery(t *syntax.Term) *term {
	var path Path
	pending := 0
	for i := range t.Path {
		pending = path.addSelector(&t.Path[i], pending)
	}
	return &term{op: syntax.Query, segments: path.Segments, absolute: t.Absolute}
}

// A numberLiteral is a number in a filter, ready to be compared with many others.
type numberLiteral struct {
	text string
	real number.Real

	// These are its results from nearestFloat.
	nearest float64
	isExact bool
}

func newNumberLiteral(text string) *numberLiteral {
	literal := &numberLiteral{text: text}
	literal.real.Parse(text)
	literal.real.Prepare()

	nearest, ok := literal.real.Float()
	if !ok {
		nearest = math.NaN()
	}
	_, isInteger := number.Plain(text)
	literal.nearest = nearest
	literal.isExact = isInteger && math.Abs(nearest) < maxExact
	return literal
}
