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
	declared  reflect.Type      // the T of Update
	converter convert.Converter // by the rules of a read

	answers map[offerID]answer
	way     eval.Way
	failure *placeError // the one that has stopped the search
}

// An askFunc converts a match, and gives it to the caller's function. The code is Stopped if
// that function fails.
type askFunc func(value.Node) (answer, failure.Failure)

// An answer is what the caller's function wants done with a value.
type answer struct {
	changes bool
	result  any // of Update
}

// An offerID is the same for all routes to one variable.
type offerID struct {
	variable variableID
	typ      reflect.Type // of a struct or an array, whose first part may be one too
}

func (c *caller) reset() {
	*c = caller{answers: emptiedMap(c.answers)}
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
	if isOfPair || p.parent == nil {
		n = value.OfReflect(p.variable.value) // The search has come to the pair, or to the address of the root.
	}

	a, f := e.answerFor(p, n)
	if e.passesOver(f) {
		return eval.Skip
	}
	if !f.OK() {
		e.caller.failure = e.fail(p, f)
		return eval.Stop
	}
	p.isOffered = true
	p.result = a.result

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

// answerFor asks about n, the value at p, unless another route has led to the same variable.
func (e *editor) answerFor(p *place, n value.Node) (answer, failure.Failure) {
	c := &e.caller
	id, mayBeShared := e.offerIDOf(p)
	if !mayBeShared {
		return e.askAbout(p, n)
	}
	a, ok := c.answers[id]
	if ok {
		return a, failure.Failure{}
	}

	a, f := e.askAbout(p, n)
	if !f.OK() {
		return answer{}, f
	}
	if c.answers == nil {
		c.answers = map[offerID]answer{}
	}
	c.answers[id] = a
	return a, f
}

// offerIDOf returns the identity of the variable at p, and false if no other place can have it.
func (e *editor) offerIDOf(p *place) (offerID, bool) {
	v := &p.variable
	switch {
	case !e.path.Branches || p.kind == value.Part: // All routes into a text share its places.
		return offerID{}, false
	case v.m.IsValid():
		return offerID{variable: v.id()}, true
	case v.typ().Size() == 0: // Its address may be that of any other.
		return offerID{}, false
	case v.value.Kind() == reflect.Struct || v.value.Kind() == reflect.Array:
		return offerID{v.id(), v.typ()}, true
	}
	return offerID{variable: v.id()}, true
}

// askAbout gives n, the value at p, to the caller's function.
func (e *editor) askAbout(p *place, n value.Node) (answer, failure.Failure) {
	a, f := e.caller.ask(n)
	if !f.OK() || !a.changes || e.op != update {
		return answer{changes: a.changes}, f
	}
	a.result, f = e.inFormOf(p, n, a.result)
	return a, f
}

// passesOver reports whether a match whose conversion has ended with f counts as none.
func (e *editor) passesOver(f failure.Failure) bool {
	switch {
	case f.OK() || f.Code.Final():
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
