package eval

import (
	"unicode/utf8"

	"github.com/safe/safe/internal/limit"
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
