package decoded

import (
	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

// This file has the filters that only test members of "@": whether one is there, or how it
// compares with a literal.

// A test says whether a child passes a filter.
type test func(child any) outcome

// testFor returns the test for t, or nil if that is no such filter.
func testFor(t *syntax.Term) test {
	switch t.Op {
	case syntax.Or:
		return testUntil(yes, t.Args)
	case syntax.And:
		return testUntil(no, t.Args)
	case syntax.Not:
		return negation(testFor(t.Args[0]))
	case syntax.Equal, syntax.Less, syntax.LessOrEqual:
		return comparison(t)
	}
	steps, ok := stepsOfQuery(t)
	if !ok {
		return nil
	}
	return func(child any) outcome {
		_, _, found := lookUp(child, steps)
		return found
	}
}

// testUntil returns a test that gives decisive as soon as one of terms does, and else the opposite.
func testUntil(decisive outcome, terms []*syntax.Term) test {
	var tests []test
	for _, t := range terms {
		test := testFor(t)
		if test == nil {
			return nil
		}
		tests = append(tests, test)
	}
	return func(child any) outcome {
		for _, test := range tests {
			if result := test(child); result == decisive || result == unsure {
				return result
			}
		}
		return decisive.opposite()
	}
}

// negation returns the opposite of test, or nil if that is nil.
func negation(test test) test {
	if test == nil {
		return nil
	}
	return func(child any) outcome { return test(child).opposite() }
}

func (o outcome) opposite() outcome {
	return [...]outcome{no: yes, yes: no, unsure: unsure}[o]
}

func outcomeOf(isTrue bool) outcome {
	if isTrue {
		return yes
	}
	return no
}

// stepsOfQuery returns the steps of t, and reports whether it is "@" and then only names.
func stepsOfQuery(t *syntax.Term) ([]any, bool) {
	if !t.IsSingular() || t.Absolute {
		return nil, false
	}
	var steps []any
	for i := range t.Path {
		if !isPlainName(&t.Path[i]) {
			return nil, false
		}
		steps = append(steps, t.Path[i].Name)
	}
	return steps, true
}

// comparison is testFor for ==, < and <=.
func comparison(t *syntax.Term) test {
	query, literal := t.Args[0], t.Args[1]
	sign := 1
	if literal.Op == syntax.Query {
		query, literal = literal, query
		sign = -1
	}
	steps, ok := stepsOfQuery(query)
	if !ok || literal.Op < syntax.String {
		return nil
	}

	other := eval.Literal(literal)
	return func(child any) outcome {
		x, _, found := lookUp(child, steps)
		if found != yes {
			return found // What is absent is equal to no literal, and has no order.
		}
		if order, ok := eval.OrderPlain(value.Of(x), other); ok {
			return outcomeOf(eval.Satisfies(t.Op, sign*order))
		}
		return compareOther(x, t.Op, literal.Op)
	}
}

// compareOther compares x with a literal of the given kind, where the two have no plain order.
func compareOther(x any, op, literal syntax.Op) outcome {
	var kind syntax.Op
	switch x := x.(type) {
	case nil:
		kind = syntax.Null
	case bool:
		kind = syntax.False
		if x {
			kind = syntax.True
		}
	case string:
		kind = syntax.String
	case float64:
		kind = syntax.Number
	case map[string]any, []any:
		return no
	default:
		return unsure
	}

	switch {
	case kind != literal:
		return no
	case kind == syntax.String || kind == syntax.Number:
		return unsure // It is a long text, or a number that a float64 cannot tell from the literal.
	}
	return outcomeOf(op != syntax.Less)
}
