package search

import (
	"github.com/safe/safe/internal/old/work"
	"github.com/safe/safe/internal/syntax"
)

// The bounds within which one pass over the data is never refused.
const (
	maxTerms        = 200
	maxInstructions = 2000
)

// What one term may cost for each value.
const (
	costTerm     = 40  // on text, or in a search that may come to a value more than once
	costSlotTerm = 256 // otherwise: enough for any holder, and for a comparison of containers
	shortText    = 256 // the bytes of a string that each slot may share with others
)

// repeatedPart is about how many terms take as long as one part of a container. That matters only where it may be compared often.
const repeatedPart = 4

// A tally adds up the cost of the filters in a path.
type tally struct {
	terms, instructions int32
	bytes               int32 // of names and literals
	descents            int16
	repeats             bool // the path may come to one value many times
	deep                bool // it may compare one container many times
}

// add adds the filters of another expression, up to the bounds.
func (t *tally) add(other tally) {
	t.terms, t.instructions = min(t.terms+other.terms, maxTerms*maxTerms), min(t.instructions+other.instructions, maxInstructions)
	t.bytes, t.descents, t.repeats = min(t.bytes+other.bytes, maxTerms*costTerm), min(t.descents+other.descents, 2), t.repeats || other.repeats
	t.deep = t.deep || other.deep
}

func (t *tally) selector(sel *syntax.Selector) {
	if t.repeats = t.repeats || sel.More; sel.Descend {
		t.descents++
	}
	if sel.Filter != nil {
		t.term(sel.Filter, t.descents > 0)
	}
}

func (t *tally) term(term *syntax.Term, inDescent bool) {
	if term.Op == syntax.Or || term.Op == syntax.And || term.Op == syntax.Not {
		for _, arg := range term.Args {
			t.term(arg, inDescent)
		}
		return
	}
	t.terms++
	t.operand(term) // That takes in the path of a query, and the arguments of any other.
	switch term.Op {
	case syntax.Match, syntax.Search:
		if t.repeats = t.repeats || term.Args[0].Absolute; term.Args[1].Op == syntax.String {
			t.instructions += int32(min(syntax.Translate(term.Args[1].Text).Size, maxInstructions))
		} else {
			t.instructions += maxInstructions
		}
	case syntax.Equal, syntax.LessOrEqual: // Two containers are compared to any depth.
		a, b := term.Args[0], term.Args[1]
		t.deep = t.deep || a.Op < syntax.String && b.Op < syntax.String && (inDescent || a.Absolute || b.Absolute)
	}
}

func (t *tally) operand(term *syntax.Term) {
	t.bytes += int32(min(len(term.Text), 64))
	for i := range term.Path {
		if t.selector(&term.Path[i]); term.Path[i].Filter == nil {
			t.bytes += 4 + int32(len(term.Path[i].Name))
		}
	}
	for _, arg := range term.Args {
		t.operand(arg)
	}
}

// allowance returns what the filters may spend.
func (t *tally) allowance() work.Rates {
	terms, perByte := t.terms, int64(t.instructions/sizesInUnit)
	if terms > maxTerms { // The further past the bound, the sooner it is stopped.
		terms = maxTerms * maxTerms / terms
	}
	light := work.Rate{Units: int64(terms*costTerm+min(t.bytes, terms*costTerm)) + 2*perByte, Terms: int64(terms)}
	if t.repeats || t.descents > 1 {
		return work.Rates{PerSlot: light, PerText: light, Part: repeatedPart}
	}
	heavy := work.Rate{Units: light.Units + 6*perByte, Terms: light.Terms, Shared: 2 * shortText * (perByte + int64(min(t.instructions, terms)))}
	if t.deep {
		return work.Rates{PerSlot: heavy, PerText: light, Part: repeatedPart}
	}
	heavy.Units, heavy.Terms = heavy.Units+int64(terms*costSlotTerm), 2*heavy.Terms
	return work.Rates{PerSlot: heavy, PerText: light, Part: 1}
}

// Allow gives the filters in steps their allowance.
func (s *Search) Allow(steps []Step) {
	var sum tally
	for i := range steps {
		sum.add(steps[i].tally)
	}
	s.Rates = sum.allowance()
}

// count notes the cost of an expression in its steps.
func count(steps []Step) {
	var first *tally
	for i := range steps {
		if first == nil && steps[i].Branches() {
			first = &steps[i].tally
		}
		if first != nil {
			first.selector(&steps[i].Selector)
		}
	}
}
