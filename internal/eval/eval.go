// Package eval applies a path to a value, through every branch and filter. Reads, searches,
// Len and edits all use it. It asks a [value.Resolver] for the children of each container.
//
// Start in eval.go, at [Evaluator.Run], and go on to filter.go. Its own words are:
//
//   - A [Segment] is one step of a path. It branches if it can select several children.
//   - A descent is a segment that starts with "..".
//   - A visitor is given each match. An [Observer] is told of each step on the way.
//   - The trail is the locations from the root to the value in hand.
//   - A term is a test or an operand in a filter.
package eval

import (
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

// An Evaluator holds the state of one call. It can be used again after Reset.
type Evaluator struct {
	Resolver *value.Resolver

	SkipBadJSON bool     // malformed text in one branch does not end the call
	NoteTokens  bool     // keep what TakenAsName needs
	MustCompare bool     // a test that cannot be made ends the call, and is not merely false
	Observer    Observer // nil but for an edit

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
	e.Resolver.HoldsChildren = hasFilter(segments)
	h := e.branch(n, segments[first:], v)
	e.Resolver.HoldsChildren = false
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
	r := e.Resolver
	r.Meter.Spend(v.cost)
	holds := r.HoldsChildren
	if holds && !e.inFilter {
		r.HoldsChildren = false // The match is used at once.
		n = r.AsGiven(n)
	}
	verdict := v.visit(n)
	r.HoldsChildren = holds

	switch verdict {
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

// Each function from here on applies a segment that branches. That is the first of segments, and
// the rest are applied to what it selects.

// branch applies segments to n.
func (e *Evaluator) branch(n value.Node, segments []Segment, v *visitor) halt {
	s := &segments[0]
	if s.Descend {
		return e.descend(n, segments, v)
	}
	n, t, code := e.indirect(n, s)
	if code != status.OK {
		return e.haltFor(code, segments)
	}
	if t.IsLeaf() && !e.Resolver.Lax {
		return halt{}
	}
	return e.attempt(n, t, segments, v, nil)
}

// attempt calls apply, unless that would be too deep, or is known to find nothing.
// If the segment starts with "..", d is its state.
func (e *Evaluator) attempt(n value.Node, t *value.Type, segments []Segment, v *visitor, d *descent) halt {
	s := &segments[0]
	if e.fruitless != nil && e.isFruitless(n, s) {
		return halt{}
	}
	if e.depth == limit.MaxDepth {
		return e.haltFor(status.TooDeep, segments)
	}

	before, passedOver := e.progress(), d.pointersPassedOver()
	e.depth++
	h := e.apply(n, t, segments, v, d)
	e.depth--

	// An attempt that passed over a pointer says nothing for other descents.
	if e.wasFruitless(before) && h.code == status.OK && d.pointersPassedOver() == passedOver {
		e.noteFruitless(e.Resolver.Identify(n), s, n)
	}
	return h
}

// apply lists n if the segment needs that, applies each selector and, for "..", goes on down.
func (e *Evaluator) apply(n value.Node, t *value.Type, segments []Segment, v *visitor, d *descent) halt {
	s := &segments[0]
	needsAll := (s.Descend || s.listsAll()) && !t.IsLeaf()
	needsSome := s.hasSlice && t.Kind(n, 0) == value.List
	if !needsAll && !needsSome {
		return e.selectEach(n, nil, segments, v)
	}

	children, code := e.Resolver.Children(n, t, s.mode)
	if e.fatal(code) != status.OK {
		return e.haltFor(code, segments)
	}
	if e.isObserved() {
		e.Observer.Listed(n, s.mode)
	}
	depth := e.trail.depth()
	h := e.selectEach(n, children, segments, v)
	if h.code == status.OK && s.Descend {
		e.trail.back(depth)
		h = e.enterChildren(children, segments, v, d)
	}
	if h.code == status.OK {
		children.Close() // After a halt, the trail still refers to them.
	}
	return h
}

// selectEach applies each selector to n, whose children are given if they were listed.
func (e *Evaluator) selectEach(n value.Node, children *value.Children, segments []Segment, v *visitor) halt {
	s := &segments[0]
	depth := e.trail.depth()
	for i := 0; i < len(s.Selectors); i++ {
		sel := &s.Selectors[i]
		matches := e.matches
		e.trail.back(depth)

		var h halt
		switch {
		case sel.Syntax.Kind < syntax.Wildcard:
			h = e.selectOne(n, sel, segments, v)
		case children != nil:
			h = e.selectMany(children, sel, segments, v)
		}
		if h.code != status.OK {
			return h
		}

		if e.matches == matches {
			i += sel.twins // They would find nothing either.
		}
		if len(s.Selectors) > 1 {
			e.Resolver.Meter.Spend(1) // A wide union is work even if it finds nothing.
		}
	}
	return e.haltFor(e.Resolver.Meter.Check(), segments)
}

// selectOne applies a name or an index.
func (e *Evaluator) selectOne(n value.Node, sel *Selector, segments []Segment, v *visitor) halt {
	child, code := e.step(n, &segments[0], &sel.key, v)
	if code != status.OK {
		return e.haltFor(code, segments)
	}
	return e.walk(child, segments[1:], v)
}

// selectMany applies a wildcard, a slice or a filter.
func (e *Evaluator) selectMany(children *value.Children, sel *Selector, segments []Segment, v *visitor) halt {
	depth := e.trail.depth()
	first, count, stride := sel.span(children)
	done := 0
	if e.endsInMember(sel, segments) {
		var h halt
		done, h = e.selectMembers(children, segments, v)
		if h.code != status.OK {
			return h
		}
	}
	for j := done; j < count; j++ {
		i := first + j*stride
		child, ok := children.At(i)
		code := e.Resolver.Meter.Check()
		if ok && code == status.OK && sel.filter != nil {
			ok, code = e.passes(sel.filter, child)
		}
		if code != status.OK {
			return e.haltFor(code, segments)
		}
		if !ok {
			continue
		}

		e.trail.back(depth)
		children.Locate(i, e.trail.push())
		if e.isObserved() {
			e.Observer.Reached(child, status.OK)
		}
		h := e.walk(child, segments[1:], v)
		if h.code != status.OK {
			return h
		}
	}
	return halt{}
}

// A segment that starts with ".." is applied to a value, and then to each container below it.

// A descent is the state of one such segment from one starting value.
type descent struct {
	// entered holds the variables that it has gone into, and that a pointer may lead to again.
	entered map[limit.ID]entry

	passedOver int         // how often a pointer was not entered again
	cycle      limit.Cycle // among the maps and slices that it is inside
}

// An entry says how a descent has gone into a variable.
type entry struct {
	start     value.Node // It keeps the address from being used again.
	isIgnored bool       // by the Observer, so that another route may still have to enter
}

// pointersPassedOver returns that number for d, which may be nil.
func (d *descent) pointersPassedOver() int {
	if d == nil {
		return 0
	}
	return d.passedOver
}

// descend is branch for such a segment.
func (e *Evaluator) descend(n value.Node, segments []Segment, v *visitor) halt {
	var d descent
	before := e.progress()
	h := e.enter(n, segments, v, &d)
	if h.code == status.OK && e.wasFruitless(before) {
		// The descent has been through all that can be reached from these.
		for id, entered := range d.entered {
			e.noteFruitless(id, &segments[0], entered.start)
		}
	}
	return h
}

// enter goes on with d in the value that start leads to, unless it has been there before.
func (e *Evaluator) enter(start value.Node, segments []Segment, v *visitor, d *descent) halt {
	n, t, code := e.Resolver.Indirect(start)
	if code != status.OK {
		return e.haltFor(code, segments)
	}
	if t.IsLeaf() {
		return halt{}
	}
	if e.isObserved() && segments[0].listsAll() && e.trail.depth() > 0 && e.Observer.IsWhole(n, t) {
		return halt{}
	}
	isNew := e.note(d, start, n, t)
	if !isNew {
		d.passedOver++
		return halt{}
	}

	outer := d.cycle
	if start.IsPointer() {
		d.cycle = limit.Cycle{} // A cycle through a pointer ends by itself.
	}
	isCycle := d.cycle.Enter(n.ID(), 0, e.depth+1)
	if isCycle {
		return e.haltFor(status.TooDeep, segments)
	}
	h := e.attempt(n, t, segments, v, d)
	d.cycle = outer
	return h
}

// note records that d has come by start to n, of type t. It reports false if start is
// a pointer to where d has been before.
func (e *Evaluator) note(d *descent, start, n value.Node, t *value.Type) (isNew bool) {
	isPointer := start.IsPointer()
	var id limit.ID
	switch {
	case isPointer:
		id = limit.TargetID(start.Reflect())
	case t.Fields() != nil:
		id = n.ID() // A struct in a slice or a field may be pointed to later.
	}
	if id.IsZero() {
		return true
	}
	if d.entered == nil {
		d.entered = map[limit.ID]entry{}
	}
	if !e.isObserved() {
		before := len(d.entered)
		d.entered[id] = entry{start: start}
		return len(d.entered) > before || !isPointer
	}

	// An edit gives new text to each variable that holds some, so it must come to them all.
	if _, isText := n.JSON(); isText {
		return true
	}
	isIgnored := e.Observer.Ignores()
	earlier, ok := d.entered[id]
	isNew = !ok || earlier.isIgnored && !isIgnored
	if isNew {
		d.entered[id] = entry{start, isIgnored}
	}
	return isNew || !isPointer
}

// enterChildren goes on with d in each child that holds others.
func (e *Evaluator) enterChildren(children *value.Children, segments []Segment, v *visitor, d *descent) halt {
	depth := e.trail.depth()
	for i, child := children.NextInner(0); i < children.Len(); i, child = children.NextInner(i + 1) {
		e.trail.back(depth)
		children.Locate(i, e.trail.push())
		if e.isObserved() {
			e.Observer.Reached(child, status.OK)
		}
		h := e.enter(child, segments, v, d)
		if h.code != status.OK {
			return h
		}
	}
	return e.haltFor(e.Resolver.Meter.Check(), segments)
}

// Len returns the number of values that "*" selects in n.
func (e *Evaluator) Len(n value.Node) (int, status.Code) {
	n, t, code := e.indirect(n, &Segment{})
	if code != status.OK {
		return 0, code
	}
	kind := t.Kind(n, keys.Wild)
	if kind == value.Leaf || kind == value.Unlisted {
		return 0, status.Mismatch
	}
	if length, ok := n.Len(); ok {
		return length, status.OK
	}

	children, code := e.Resolver.Children(n, t, keys.Wild)
	defer children.Close()
	if kind != value.Struct {
		return children.Len(), code
	}
	length := 0
	for i := range children.Len() {
		child, ok := children.At(i)
		if ok && !child.Sealed() {
			length++
		}
	}
	return length, code
}
