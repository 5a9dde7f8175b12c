package edit

import (
	"reflect"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/value"
)

// This file offers each match of Update or DeleteFunc to the caller's function, which says whether
// it is to change. That is done as the search goes, so nothing is offered below one that is.

// A caller holds what those two add to the state of an edit.
type caller struct {
	ask       askFunc           // nil for any other edit
	converter convert.Converter // by the rules of a read

	seen    seenSet
	way     eval.Way
	failure *placeError // the one that has stopped the search
}

// An askFunc converts n, the value at p, and gives it to the caller's function. The code is
// Stopped if that function fails. If the variable has been seen, the function has left it as it is,
// and is not called again.
type askFunc func(p *place, n value.Node, wasSeen bool) (answer, failure.Failure)

// An answer is what the caller's function wants done with a value.
type answer struct {
	isMisfit bool // the value is no T, so the function was not called
	changes  bool
	result   any // of Update
}

func (c *caller) reset() {
	*c = caller{seen: c.seen.emptied()}
}

// hasFunction reports whether the edit is Update or DeleteFunc.
func (e *editor) hasFunction() bool {
	return e.caller.ask != nil
}

// offer is the visitor for n, the match that the search is at.
func (e *editor) offer(n value.Node) eval.Verdict {
	p, isOfPair := e.placeToOffer(e.finder.keepPlace())
	if p == nil || p.isOffered {
		return eval.Take // By another route, it may be of use.
	}
	if p != e.finder.last().place {
		defer e.tree.dropIfUnused(p) // It is the Value of a pair, which the search will not leave.
	}
	if isOfPair || p.parent == nil {
		n = value.OfReflect(p.variable.value) // The search has come to the pair, or to the address of the root.
	}

	a, f := e.answerFor(p, n)
	if a.isMisfit && e.passesOver(f) {
		return eval.Skip
	}
	if !f.OK() {
		e.caller.failure = e.fail(p, f)
		return eval.Stop
	}
	p.isOffered = true
	p.answer = a

	// The function of DeleteFunc narrows the path, as a filter would.
	if a.changes || e.op == update {
		e.finder.matches++
	}
	if isOfPair && e.op == Delete {
		p = p.parent
	}
	if a.changes {
		e.markMatch(p)
	}
	return eval.Take
}

// newVariableCredit is the size that a variable earns when it is first offered. It pays for the offer,
// so that the meter need not remember each container too.
const newVariableCredit = 2

// answerFor asks about n, the value at p, unless another route has led to the same variable.
func (e *editor) answerFor(p *place, n value.Node) (answer, failure.Failure) {
	if !e.path.Branches || !p.hasIdentity() {
		return e.caller.ask(p, n, false)
	}
	seen := &e.caller.seen
	var wasSeen bool
	if from := e.finder.beforeLast(); p.kind == value.Entry && p.parent == from.place && e.path.EndsAlike() {
		wasSeen = seen.addWithMap(p, from)
	} else {
		wasSeen = seen.add(p)
	}
	if !wasSeen {
		e.resolver.Meter.Grant(newVariableCredit)
	} else if a, ok := seen.changeOf(p); ok {
		return a, failure.Failure{}
	}

	a, f := e.caller.ask(p, n, wasSeen)
	if a.changes {
		seen.noteChange(p)
	}
	return a, f
}

// passesOver reports whether a match whose conversion has failed with f counts as none.
func (e *editor) passesOver(f failure.Failure) bool {
	switch {
	case f.Code.Final():
		return false
	case f.Code.Absent():
		return e.path.Branches || e.op == Delete
	case f.Want == reflect.TypeFor[any]():
		return false // It is JSON text that cannot be decoded, and may be the very secret that is to go.
	}
	// Such a path comes to values of every kind. Any other has named the value, which must be a T.
	return e.finder.descends && e.path.EndsInAny()
}

// where returns the steps to the match that the search is at, as Matches would, but for pairs.
func (e *editor) where() []any {
	steps := e.caller.way.Update(&e.evaluator)
	e.resolver.Meter.Spend(len(steps) / limit.TextUnit)
	return e.withKeysOfPairs(steps)
}
