package read

import (
	"cmp"
	"math"
	"strings"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/old/search"
	"github.com/safe/safe/internal/syntax"
)

// This file is the fast path for filters that compare decoded JSON with literals.

// A sieve says whether a value passes a filter, if it is sure.
type sieve func(v any) (passes, sure bool)

// sieveOf returns the sieve for a term, or nil if there is none.
func sieveOf(t *syntax.Term) sieve {
	switch t.Op {
	case syntax.Or, syntax.And, syntax.Not:
		sieves := make([]sieve, len(t.Args))
		for i, arg := range t.Args {
			if sieves[i] = sieveOf(arg); sieves[i] == nil {
				return nil
			}
		}
		// Not is an Or of one, negated.
		decisive, negated := t.Op != syntax.And, t.Op == syntax.Not
		return func(v any) (bool, bool) {
			for _, sieve := range sieves {
				if passes, sure := sieve(v); passes == decisive || !sure {
					return decisive != negated, sure
				}
			}
			return decisive == negated, true
		}
	case syntax.Query:
		if hops, ok := hopsOf(t); ok {
			return func(v any) (bool, bool) {
				v, n := hop(v, hops)
				return n == len(hops), n < 0 || n == len(hops) || isDecoded(v)
			}
		}
	case syntax.Equal, syntax.Less, syntax.LessOrEqual:
		return comparisonOf(t)
	}
	return nil
}

func hopsOf(t *syntax.Term) (hops []any, ok bool) {
	for i := range t.Path {
		step := search.Step{Selector: t.Path[i]}
		if hops = append(hops, hopOf(&step)); hops[i] == nil {
			return nil, false
		}
	}
	return hops, t.Op == syntax.Query && !t.Absolute
}

func isDecoded(v any) bool {
	switch v.(type) {
	case nil, string, float64, bool, []any, map[string]any:
		return true
	}
	return false
}

// A comparison is that of a member with a literal.
type comparison struct {
	hops    []any
	name    string // the only hop, if it is one
	literal syntax.Op
	text    string
	number  float64
	passes  [3]bool // if the member is less than the literal, equal, or greater
}

func comparisonOf(t *syntax.Term) sieve {
	query, literal := t.Args[0], t.Args[1]
	c := &comparison{passes: [3]bool{t.Op != syntax.Equal, t.Op != syntax.Less, false}}
	if literal.Op == syntax.Query {
		query, literal, c.passes[0], c.passes[2] = literal, query, false, c.passes[0]
	}
	var ok bool
	if c.hops, ok = hopsOf(query); ok && literal.Op == syntax.Number {
		n, _ := number.ParseReal(literal.Text)
		c.number, ok = n.Float()
	}
	if !ok || literal.Op < syntax.String {
		return nil
	}
	if c.literal, c.text = literal.Op, literal.Text; len(c.hops) == 1 {
		c.name, _ = c.hops[0].(string)
	}
	return c.test
}

func (c *comparison) test(v any) (passes, sure bool) {
	if object, ok := v.(map[string]any); ok && c.name != "" {
		if v, ok = object[c.name]; !ok {
			return false, true
		}
	} else {
		var n int
		if v, n = hop(v, c.hops); n < len(c.hops) {
			return false, n < 0 || isDecoded(v)
		}
	}
	switch v := v.(type) {
	case string:
		return c.literal == syntax.String && c.passes[1+strings.Compare(v, c.text)], true
	case float64:
		return c.literal == syntax.Number && !math.IsNaN(v) && c.passes[1+cmp.Compare(v, c.number)], true
	case bool:
		return c.passes[1] && (v && c.literal == syntax.True || !v && c.literal == syntax.False), true
	case nil:
		return c.passes[1] && c.literal == syntax.Null, true
	}
	return false, isDecoded(v)
}
