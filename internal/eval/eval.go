// Package eval applies a path to a value, through every branch and filter. Reads, searches,
// Len and edits all use it. It knows no kind of container, and asks a [value.Resolver].
//
// It imports failure, keys, limit, syntax, times and value. Start at [Evaluator.Run], and go on to
// branch.go, descent.go and filter.go.
package eval

import (
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// An Evaluator holds the state of one call. It can be used again after Reset.
type Evaluator struct {
	Resolver *value.Resolver

	SkipBadJSON bool     // malformed text in one branch does not end the call
	NoteTokens  bool     // keep what TakenAsName needs
	MustCompare bool     // a test that cannot be made ends the call, and is not merely false
	Observer    Observer // may be nil

	trail    trail
	asNames  map[*Segment]bool
	depth    int   // the number of containers that the walk has branched in
	root     *root // what "$" means
	matches  int   // the number that the visitor has taken
	inFilter bool
	partCost int // see tally.partCost

	fruitless map[attemptKey]value.Node
	patterns  patterns

	// A filter keeps these here, since as local variables they would be allocated.
	scratch struct {
		key keys.Key
		at  value.Location
	}
}

// Reset drops all that e knows of the data, and readies it for another call.
func (e *Evaluator) Reset() {
	*e = Evaluator{Resolver: e.Resolver, trail: e.trail.emptied()}
}

// Restart forgets the work so far, so that a search that is yielding matches can go on for ever.
func (e *Evaluator) Restart() {
	e.Resolver.Meter.Restart()
	e.patterns.used = nil
}

// A Verdict is what a visitor says of a match.
type Verdict uint8

// The verdicts.
const (
	Skip Verdict = iota // it was of no use; go on
	Take                // it was taken; go on
	Stop
)

// A visitor is what the evaluator calls back. It is passed from call to call and never stored,
// so that the functions, and the steps that they refer to, can stay on the caller's stack.
type visitor struct {
	visit func(value.Node) Verdict
	cost  int // of each match

	// borrowed is Resolver.Child for a key that could not be copied.
	borrowed func(value.Node, *keys.Key, *value.Location) (value.Node, status.Code)
}

// A halt is why the whole walk ends. The zero halt means that it goes on.
type halt struct {
	code status.Code
	left int // the number of segments from the one in which it ends
}

// Run calls visit for each match of path in root, in order. It succeeds if the matches run
// out, even if there are none, or if visit says Stop.
//
// Before the path has branched, a step that finds nothing is a failure. After that, it only
// means that the branch leads nowhere.
//
// The steps are those that the path was made from. They lend its Borrowed keys, and do not escape.
func (e *Evaluator) Run(root value.Node, path *Path, steps []any, visit func(value.Node) Verdict) failure.Failure {
	if path.firstBad > 0 {
		return path.Check()
	}
	e.start(path)
	borrowed := func(n value.Node, k *keys.Key, at *value.Location) (value.Node, status.Code) {
		return e.Resolver.ChildByLent(n, k, steps[k.Arg], at)
	}
	v := &visitor{visit: visit, cost: limit.Keep, borrowed: borrowed}

	segments := path.Segments
	n, taken, code := e.follow(root, segments, v)
	switch {
	case code != status.OK:
		return failure.Failure{Code: code, Segments: taken + 1, Found: n}
	case taken < len(segments):
		return e.search(n, segments, taken, v)
	case n.Sealed():
		return failure.Failure{Code: status.Sealed, Segments: taken, Found: n}
	}
	visit(n)
	return failure.Failure{}
}

// start forgets the last run. It keeps the meaning of "$", for a run of the rest of a path.
func (e *Evaluator) start(path *Path) {
	e.trail.back(0)
	e.depth = 0
	e.matches = 0
	e.fruitless = nil
	if e.NoteTokens {
		e.asNames = nil
	}
	e.patterns.shortIsFree = path.filters.matchesOnce()
	e.partCost = path.filters.partCost()
	e.Resolver.Branched = false
	e.Resolver.Meter.AllowFilters(path.filters.passes())
}

// search is the rest of Run from segments[first], which is the first to branch, at n.
func (e *Evaluator) search(n value.Node, segments []Segment, first int, v *visitor) failure.Failure {
	s := &segments[first]
	found, kind, code := e.kindFor(n, s)
	if code != status.OK {
		return failure.Failure{Code: code, Segments: first + 1, Found: found}
	}

	e.Resolver.Branched = true
	h := e.branch(n, segments[first:], v)
	switch {
	case h.code == status.Stopped:
		return failure.Failure{}
	case h.code != status.OK:
		return failure.Failure{Code: h.code, Segments: len(segments) - h.left + 1}
	case e.matches == 0 && kind == value.Unlisted && (s.listsAll() || s.Descend):
		// There may well be a match that could not be seen.
		return failure.Failure{Code: status.Unlistable, Segments: first + 1, Found: n}
	}
	return failure.Failure{}
}

// kindFor returns n after Indirect and its kind, and Mismatch if s cannot branch there.
func (e *Evaluator) kindFor(n value.Node, s *Segment) (value.Node, value.Kind, status.Code) {
	n, t, code := e.indirect(n, s)
	if code != status.OK {
		return n, value.Leaf, code
	}
	kind := t.Kind(n, 0)
	if kind != value.List && s.NeedsList() {
		return n, kind, status.Mismatch
	}
	// The lax rules may find a name or an index even in a leaf.
	if kind == value.Leaf && (!e.Resolver.Lax || s.listsAll() || s.Descend) {
		return n, kind, status.Mismatch
	}
	return n, kind, status.OK
}

// indirect is Resolver.Indirect for a value in which s is to branch.
func (e *Evaluator) indirect(n value.Node, s *Segment) (value.Node, *value.Type, status.Code) {
	r := e.Resolver
	switch {
	case !r.Lax || s.Descend:
		return r.Indirect(n)
	case s.NeedsList():
		return r.Rules.IndirectList(r, n)
	}
	return r.Rules.Indirect(r, n)
}

// follow takes segments from n, up to the first that branches or fails. It returns the value
// that it has come to, and the number of segments that it has taken.
func (e *Evaluator) follow(n value.Node, segments []Segment, v *visitor) (value.Node, int, status.Code) {
	for i := range segments {
		s := &segments[i]
		if s.setsRoot {
			e.root = &root{node: n}
		}
		if s.Branches() {
			return n, i, status.OK
		}
		var code status.Code
		n, code = e.step(n, s, &s.Key, v)
		if code != status.OK {
			return n, i, code
		}
	}
	return n, len(segments), status.OK
}

// step returns the child of n that k, a key of s, selects. It adds the location to the trail.
func (e *Evaluator) step(n value.Node, s *Segment, k *keys.Key, v *visitor) (child value.Node, code status.Code) {
	at := e.trail.push()
	if k.Borrowed {
		child, code = v.borrowed(n, k, at)
	} else {
		child, code = e.Resolver.Child(n, k, at)
	}
	if k.IsToken() && e.NoteTokens && (at.ByName || code != status.Nil) {
		e.noteToken(s, at.ByName)
	}
	if e.isObserved() {
		e.Observer.Reached(child, code)
	}
	return child, code
}

// walk applies segments to n, which lies after a branch, and visits each match.
func (e *Evaluator) walk(n value.Node, segments []Segment, v *visitor) halt {
	outer := e.root
	n, taken, code := e.follow(n, segments, v)
	var h halt
	switch {
	case code != status.OK:
		h = e.haltFor(code, segments[taken:])
	case taken < len(segments):
		h = e.branch(n, segments[taken:], v)
	default:
		h = e.visit(n, v)
	}
	e.root = outer
	return h
}

// visit gives the match n to the visitor.
func (e *Evaluator) visit(n value.Node, v *visitor) halt {
	if n.Sealed() {
		return halt{}
	}
	e.Resolver.Meter.Spend(v.cost)
	switch v.visit(n) {
	case Take:
		e.matches++
	case Stop:
		return halt{code: status.Stopped}
	}
	return halt{}
}

// fatal returns code if it ends the whole call, and OK if it only ends one branch.
func (e *Evaluator) fatal(code status.Code) status.Code {
	if !code.Final() || code == status.BadJSON && e.SkipBadJSON {
		return status.OK
	}
	return code
}

// haltFor returns what becomes of the walk after the first of segments has ended with code.
func (e *Evaluator) haltFor(code status.Code, segments []Segment) halt {
	return halt{e.fatal(code), len(segments)}
}
