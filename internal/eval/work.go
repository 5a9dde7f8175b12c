package eval

import (
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

// This file keeps the work of a search within bounds; see [limit.Meter].

// The bounds within which one pass over the data is never refused.
const (
	maxTerms        = 200
	maxInstructions = 2000 // of patterns
)

// operands is the number that a term has at most. Each may go through the value in hand once,
// so this is both what a term costs and the number of passes over the data that it is allowed.
const operands = 2

// A tally adds up the filters of a path, to work out what they are allowed.
type tally struct {
	terms        int
	branches     int // the selectors that branch in queries from "@"
	instructions int
	descents     int

	// These say that one value may be looked at many times.
	hasUnion     bool
	matchesRoot  bool // a pattern is matched against a text under "$"
	comparesRoot bool // a value under "$" is compared
}

func (t *tally) add(other tally) {
	t.terms += other.terms
	t.branches += other.branches
	t.instructions += other.instructions
	t.descents += other.descents
	t.hasUnion = t.hasUnion || other.hasUnion
	t.matchesRoot = t.matchesRoot || other.matchesRoot
	t.comparesRoot = t.comparesRoot || other.comparesRoot
}

func (t *tally) addSelector(sel *syntax.Selector) {
	if sel.More {
		t.hasUnion = true
	}
	if sel.Descend {
		t.descents++
	}
	if sel.Filter != nil {
		t.addTest(sel.Filter)
	}
}

func (t *tally) addTest(test *syntax.Term) {
	switch test.Op {
	case syntax.Or, syntax.And, syntax.Not:
		for _, arg := range test.Args {
			t.addTest(arg)
		}
		return
	case syntax.Match, syntax.Search:
		t.addPattern(test.Args[0], test.Args[1])
	case syntax.Equal, syntax.LessOrEqual:
		t.comparesRoot = t.comparesRoot || startsAtRoot(test.Args[0]) || startsAtRoot(test.Args[1])
	}
	t.terms++
	t.addQueries(test)
}

func (t *tally) addPattern(subject, pattern *syntax.Term) {
	t.matchesRoot = t.matchesRoot || startsAtRoot(subject)
	if pattern.Op != syntax.String {
		t.instructions += maxInstructions
		return
	}
	t.instructions += syntax.Translate(pattern.Text).Size
}

// startsAtRoot reports whether an operand is the value of a query from "$".
func startsAtRoot(operand *syntax.Term) bool {
	if operand.Op == syntax.Value {
		operand = operand.Args[0]
	}
	return operand.Absolute
}

// addQueries adds the selectors of every query in term.
func (t *tally) addQueries(term *syntax.Term) {
	inUnion := false
	for i := range term.Path {
		sel := &term.Path[i]
		t.addSelector(sel)
		if !term.Absolute && (inUnion || sel.Branches()) {
			t.branches++
		}
		inUnion = sel.More
	}
	for _, arg := range term.Args {
		t.addQueries(arg)
	}
}

// passes returns how often the filters may go through the data.
func (t *tally) passes() int {
	if t.terms > maxTerms {
		// The further past the bound, the sooner a filter is stopped.
		return operands * maxTerms * maxTerms / t.terms
	}
	// Under "..", a value is tested, and a query that branches in its parent comes to it too.
	return operands*t.terms + min(t.branches, operands*maxTerms)
}

// matchesOnce reports whether the patterns are within their bound, and the path cannot bring
// one of them to the same element twice.
func (t *tally) matchesOnce() bool {
	return t.instructions <= maxInstructions && !t.hasUnion && !t.matchesRoot && t.descents <= 1
}

// partCost returns what it costs to compare two parts of containers, beside going to them.
//
// That takes several times as long as a step. But one pass must never be refused, so it is
// counted only where the same containers may be compared again and again.
func (t *tally) partCost() int {
	if t.hasUnion || t.comparesRoot || t.descents > 0 {
		return 2 * limit.Keep
	}
	return 0
}

// Shared and cyclic values can be reached in exponentially many ways. So that a search of
// them can still say "no match", it notes each costly attempt that found none, and does not
// make that again.

// An attemptKey identifies the application of the rest of a path to a container.
type attemptKey struct {
	container limit.ID
	segment   *Segment
	root      *root
}

// costly is the work of an attempt that is worth noting.
const costly = 64

// A progress is how far a search has come.
type progress struct {
	matches int
	spent   int64
}

func (e *Evaluator) progress() progress {
	return progress{e.matches, e.Resolver.Meter.Spent()}
}

// wasFruitless reports whether the work since before has found no match, and is worth noting.
// It is not while nothing has been met twice, as in most data nothing ever is.
func (e *Evaluator) wasFruitless(before progress) bool {
	return e.Resolver.Repeats && e.matches == before.matches && e.Resolver.Meter.Spent()-before.spent >= costly
}

// noteFruitless notes that s and what follows find nothing in n, whose identity is id.
func (e *Evaluator) noteFruitless(id limit.ID, s *Segment, n value.Node) {
	if id.IsZero() {
		return
	}
	if e.fruitless == nil {
		e.fruitless = map[attemptKey]value.Node{}
	}
	e.fruitless[attemptKey{id, s, e.root}] = n // The node keeps its address from being used again.
}

// isFruitless reports whether it has been noted that s and what follows find nothing in n.
func (e *Evaluator) isFruitless(n value.Node, s *Segment) bool {
	_, ok := e.fruitless[attemptKey{e.Resolver.Identify(n), s, e.root}]
	return ok
}
