package eval

import (
	"math"
	"unicode/utf8"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

// This file evaluates the terms of a filter. Here and in the comparisons, a code is OK unless
// it ends the whole call: what is merely absent or wrong makes a test false.

// passes reports whether n passes f. A filter is strict even in a lax read, and its work is
// on an account of its own.
func (e *Evaluator) passes(f filter, n value.Node) (bool, status.Code) {
	r := e.Resolver
	rules, lax, inFilter := r.Rules, r.Lax, e.inFilter
	r.Rules, r.Lax, e.inFilter = nil, false, true
	account := r.Meter.Use(limit.Filters)

	ok, code := f(e, n)

	r.Meter.Use(account)
	r.Rules, r.Lax, e.inFilter = rules, lax, inFilter
	return ok, code
}

// test reports whether t is true of current, the value "@".
func (e *Evaluator) test(t *term, current value.Node) (bool, status.Code) {
	switch t.op {
	case syntax.Or:
		return e.testUntil(true, t.args, current)
	case syntax.And:
		return e.testUntil(false, t.args, current)
	case syntax.Not:
		ok, code := e.test(t.args[0], current)
		return !ok, code
	}

	e.Resolver.Meter.Spend(operands) // The rest are the terms that a filter's allowance counts.
	if e.Resolver.Meter.Check() != status.OK {
		return false, status.TooMuch
	}
	switch t.op {
	case syntax.Query:
		_, count, code := e.query(t, current, 1)
		return count > 0, code
	case syntax.Match, syntax.Search:
		return e.testPattern(t, current)
	}
	return e.testComparison(t, current)
}

// testUntil returns decisive as soon as one of terms is that, and else the opposite.
func (e *Evaluator) testUntil(decisive bool, terms []*term, current value.Node) (bool, status.Code) {
	for _, t := range terms {
		result, code := e.test(t, current)
		if result == decisive || code != status.OK {
			return result, code
		}
	}
	return !decisive, status.OK
}

// nothing is the value of an operand that has none. It is RFC 9535's Nothing, and is not null.
type nothing struct{}

// valueOf returns the value of the operand t.
func (e *Evaluator) valueOf(t *term, current value.Node) (value.Node, status.Code) {
	switch t.op {
	case syntax.Query:
		match, count, code := e.query(t, current, 2)
		if count != 1 {
			return value.Of(nothing{}), code
		}
		return match, code
	case syntax.Count:
		_, count, code := e.query(t.args[0], current, countAll)
		return value.Of(count), code
	case syntax.Length:
		return e.length(t.args[0], current)
	}
	return t.literal, status.OK
}

// evalOperand is valueOf, ready to be compared.
func (e *Evaluator) evalOperand(t *term, current value.Node) (operand, status.Code) {
	n, code := e.valueOf(t, current)
	if code != status.OK {
		return operand{}, code
	}
	return e.operandOf(n)
}

// length is the function of that name.
func (e *Evaluator) length(arg *term, current value.Node) (value.Node, status.Code) {
	x, code := e.evalOperand(arg, current)
	if code == status.OK {
		x, code = e.argument(x)
	}
	if code == status.OK {
		code = e.checkLength(arg, &x)
	}
	if code != status.OK {
		return value.Node{}, code
	}

	switch x.kind {
	case kindText:
		code = e.Resolver.VisitText(x.node)
		return value.Of(utf8.RuneCountInString(x.text)), code
	case kindList, kindObject:
		count, code := e.Resolver.Count(x.node, x.typ)
		if code != status.OK {
			return value.Of(nothing{}), e.fatal(code)
		}
		return value.Of(count), status.OK
	}
	return value.Of(nothing{}), status.OK
}

// Each query in a filter is a search of its own, which leaves no trace in the outer one.
// All that a filter needs of the matches is their number, and the last.

// A root is the value at which an expression started, and what the queries from there have found.
type root struct {
	node  value.Node
	found map[*term]queryResult
}

type queryResult struct {
	last  value.Node
	count int
}

// countAll is the number of matches that is never enough.
const countAll = -1

// query runs the query t, and looks for no more matches than enough.
func (e *Evaluator) query(t *term, current value.Node, enough int) (last value.Node, count int, code status.Code) {
	if t.absolute {
		return e.queryRoot(t, enough)
	}
	return e.runQuery(t.segments, current, enough)
}

// queryRoot is query for one that starts at "$". Its result does not depend on "@", and is kept.
func (e *Evaluator) queryRoot(t *term, enough int) (last value.Node, count int, code status.Code) {
	if known, ok := e.root.found[t]; ok {
		return known.last, known.count, status.OK
	}

	// It is a search like any other. On the account of filters, each term could go through the root.
	account := e.Resolver.Meter.Use(limit.Search)
	last, count, code = e.runQuery(t.segments, e.root.node, enough)
	e.Resolver.Meter.Use(account)

	if e.root.found == nil {
		e.root.found = map[*term]queryResult{}
	}
	e.root.found[t] = queryResult{last, count}
	return last, count, code
}

// runQuery applies segments to n.
func (e *Evaluator) runQuery(segments []Segment, n value.Node, enough int) (last value.Node, count int, code status.Code) {
	// Nobody asks where a filter has been, so these steps need no trail.
	for i := range segments {
		s := &segments[i]
		if s.Branches() {
			return e.searchQuery(segments[i:], n, enough)
		}
		n, code = e.Resolver.Child(n, &s.Key, &e.scratch.at)
		if code != status.OK {
			return value.Node{}, 0, e.fatal(code)
		}
	}
	return n, 1, status.OK
}

// searchQuery is runQuery for segments of which the first branches.
func (e *Evaluator) searchQuery(segments []Segment, n value.Node, enough int) (last value.Node, count int, code status.Code) {
	visit := func(match value.Node) Verdict {
		last = match
		count++
		if count == enough {
			return Stop
		}
		return Take
	}

	matches, depth, listings := e.matches, e.trail.depth(), e.Resolver.Listings()
	h := e.branch(n, segments, &visitor{visit: visit})
	e.matches = matches
	e.trail.back(depth)
	e.Resolver.CloseListings(listings)
	if h.code == status.Stopped {
		return last, count, status.OK
	}
	return last, count, h.code
}

// The rest readies the terms of a filter when it is parsed.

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
