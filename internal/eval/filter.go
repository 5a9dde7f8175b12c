package eval

import (
	"unicode/utf8"

	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

// This file evaluates the terms of a filter. Here and in the comparisons, a code is OK unless
// it ends the whole call: what is merely absent or wrong makes a test false.

// passes reports whether n passes f. A filter is strict even in a lax read, and its work is
// on an account of its own.
func (e *Evaluator) passes(f filter, n value.Node) (bool, status.Code) {
	if e.inFilter {
		return f(e, n)
	}
	r := e.Resolver
	rules, lax := r.Rules, r.Lax
	r.Rules, r.Lax = nil, false
	r.Meter.SwitchAccount()
	e.inFilter = true

	ok, code := f(e, n)

	e.inFilter = false
	r.Meter.SwitchAccount()
	r.Rules, r.Lax = rules, lax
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

	e.Resolver.Meter.Spend(operands)
	if e.Resolver.Meter.Check() != status.OK {
		return false, status.TooMuch
	}
	switch t.op {
	case syntax.Query:
		found, code := e.query(t, current, 1)
		return found.count > 0, code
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
		found, code := e.query(t, current, 2)
		if found.count != 1 {
			return value.Of(nothing{}), code
		}
		return found.last, code
	case syntax.Count:
		found, code := e.query(t.args[0], current, countAll)
		return value.Of(found.count), code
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

// A root is the value at which an expression started, and what the queries from there have found.
type root struct {
	node  value.Node
	found map[*term]nodeList
}

// A nodeList is what a filter needs to know of the matches of a query.
type nodeList struct {
	count int
	last  value.Node
}

// countAll is the number of matches that is never enough.
const countAll = -1

// query returns the matches of the query t, of which it looks for no more than enough.
func (e *Evaluator) query(t *term, current value.Node, enough int) (nodeList, status.Code) {
	if !t.absolute {
		return e.runQuery(t.segments, current, enough)
	}
	if len(t.segments) == 0 {
		return nodeList{1, e.root.node}, status.OK
	}

	// The result does not depend on "@".
	if found, ok := e.root.found[t]; ok {
		return found, status.OK
	}
	found, code := e.runQuery(t.segments, e.root.node, enough)
	if e.root.found == nil {
		e.root.found = map[*term]nodeList{}
	}
	e.root.found[t] = found
	return found, code
}

// runQuery applies segments to n as a search of its own, which leaves no trace in the outer one.
func (e *Evaluator) runQuery(segments []Segment, n value.Node, enough int) (nodeList, status.Code) {
	depth := e.trail.depth()
	n, taken, code := e.follow(n, segments, nil)
	var found nodeList
	switch {
	case code != status.OK:
		code = e.fatal(code)
	case taken == len(segments):
		found = nodeList{1, n}
	default:
		found, code = e.searchQuery(segments[taken:], n, enough)
	}
	e.trail.back(depth)
	return found, code
}

// searchQuery is runQuery for segments of which the first branches.
func (e *Evaluator) searchQuery(segments []Segment, n value.Node, enough int) (nodeList, status.Code) {
	var found nodeList
	count := func(match value.Node) Verdict {
		found.count++
		found.last = match
		if found.count == enough {
			return Stop
		}
		return Take
	}

	matches, listings := e.matches, e.Resolver.Listings()
	h := e.branch(n, segments, &visitor{visit: count})
	e.matches = matches
	e.Resolver.CloseListings(listings)
	if h.code == status.Stopped {
		return found, status.OK
	}
	return found, h.code
}
