package eval

import (
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/value"
)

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
