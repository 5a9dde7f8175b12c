package edit

import (
	"reflect"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/explain"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/read"
	"github.com/safe/safe/internal/reuse"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file has Update and DeleteFunc, which offer each match to the caller's function. That says
// whether it is to change. It is done as the search goes, so nothing is offered below one that is.

// Update replaces each match with what f makes of it. If it has changed nothing, it returns
// either a report or the error of f.
func Update[T any](root any, f func(T) (T, error), steps []any, exprs read.Exprs) (*explain.Report, error) {
	e := newEditor(update, nil)
	e.path = read.PathOf(&e.buf, steps, exprs)
	if f == nil {
		return e.endWith(refusal(status.NilFunction, nil)), nil
	}
	return runUpdate(e, f, root, steps)
}

// UpdateMatches is Update for a function that is also told where each match is.
func UpdateMatches[T any](root any, f func([]any, T) (T, error), steps []any, exprs read.Exprs) (*explain.Report, error) {
	e := newEditor(update, nil)
	e.path = read.KeptPathOf(&e.buf, steps, exprs)
	if f == nil {
		return e.endWith(refusal(status.NilFunction, nil)), nil
	}
	return runUpdate(e, func(given T) (T, error) { return f(e.where(), given) }, root, steps)
}

func runUpdate[T any](e *editor, f func(T) (T, error), root any, steps []any) (*explain.Report, error) {
	var err error
	ask := func(p *place, n value.Node, wasSeen bool) (answer, failure.Failure) {
		given, failed := givenFor[T](e, n)
		if !failed.OK() || wasSeen {
			return answer{isMisfit: !failed.OK()}, failed
		}
		var result T
		result, err = f(given)
		if err != nil {
			return answer{}, failure.Failure{Code: status.Stopped}
		}
		x := any(result)
		original, failed := originalOf(&e.caller.converter, n, given, x)
		if !failed.OK() || areEqual(original, x) {
			return answer{}, failed
		}
		x, failed = e.inFormOf(p, n, original, x, reflect.TypeFor[T]())
		return answer{changes: true, result: x}, failed
	}
	report := e.runWith(ask, root, steps)
	return report, err
}

// originalOf returns what the result of a function is to be compared with. That is given, as which
// the function has got n, or else a new conversion.
//
// The function should not change its argument. But if it has changed a copy, the change must not be lost.
func originalOf[T any](c *convert.Converter, n value.Node, given T, result any) (any, failure.Failure) {
	x := any(given)
	isCopy := reflect.TypeOf(x) != n.GoType()
	if !isCopy || !mayChangeInPlace(x) || !hasMembers(result) && !areEqual(x, result) {
		return x, failure.Failure{}
	}
	account := c.Resolver.Meter.Use(limit.Filters) // Like a filter, this keeps nothing.
	again, f := convert.To[T](c, n)
	c.Resolver.Meter.Use(account)
	return again, f
}

// areEqual is reflect.DeepEqual, to which a value that is in the very same interface is equal
// even if it holds a func or a NaN.
func areEqual(a, b any) bool {
	//nolint:govet // The Values are compared to tell whether they refer to the same memory.
	return reflect.ValueOf(a) == reflect.ValueOf(b) || reflect.DeepEqual(a, b)
}

// mayChangeInPlace reports whether a change to a copy of x could be one to x. A *JSON is never
// changed, though a read may add to its index.
func mayChangeInPlace(x any) bool {
	kind := reflect.ValueOf(x).Kind()
	return (mayShare(kind) || kind == reflect.Pointer) && !rawjson.Embeds(x)
}

// DeleteFunc deletes each match for which del returns true, or deletes none and says why.
func DeleteFunc[T any](root any, del func([]any, T) bool, steps []any, exprs read.Exprs) *explain.Report {
	e := newEditor(Delete, nil)
	e.path = read.KeptPathOf(&e.buf, steps, exprs)
	if del == nil {
		return e.endWith(refusal(status.NilFunction, nil))
	}

	ask := func(_ *place, n value.Node, wasSeen bool) (answer, failure.Failure) {
		given, failed := givenFor[T](e, n)
		if !failed.OK() || wasSeen {
			return answer{isMisfit: !failed.OK()}, failed
		}
		return answer{changes: del(e.where(), given)}, failure.Failure{}
	}
	return e.runWith(ask, root, steps)
}

// givenFor returns the match n as the caller's function is to get it, or why it is no T.
func givenFor[T any](e *editor, n value.Node) (T, failure.Failure) {
	given, f := convert.To[T](&e.caller.converter, n)
	if f.OK() && e.path.EndsInAnyBelow() && e.isWithheld(n, reflect.TypeFor[*T]().Elem()) {
		f.Code = status.Mismatch
	}
	return given, f
}

// runWith is run for an edit that asks about each match.
func (e *editor) runWith(ask askFunc, root any, steps []any) *explain.Report {
	e.caller.ask = ask
	e.caller.converter.Resolver = &e.resolver
	read.SetUp(&e.caller.converter, e.path)
	return e.run(root, steps)
}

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

// The rest remembers which variables have been offered, so that a second route to one is not
// offered again. A search may offer every value in the data, so most take one bit.

// A seenSet holds the variables that have been offered, and the answers that change one.
type seenSet struct {
	// bits has a bit for each variable that has an address, each part of a text, and each map of
	// which all that the path selects has been offered.
	bits map[page]uint64

	entries map[variableID]bool // any other entries of maps

	// changed has the places that are to change. Most data shares nothing, so the first of them
	// are put in answers only when a variable is met again.
	changed []*place
	answers map[placeID]answer
	indexed int
}

// A page is 64 neighbours of one sort.
type page struct {
	sort   uintptr // a kind, the identity of a type, or the address of the draft of a text
	number uintptr
}

func (s *seenSet) emptied() seenSet {
	return seenSet{bits: reuse.Map(s.bits), entries: reuse.Map(s.entries), changed: reuse.Slice(s.changed)}
}

// mark sets the bit for thing number i of a sort, and reports whether it was set.
func (s *seenSet) mark(sort, i uintptr) (wasSet bool) {
	if s.bits == nil {
		s.bits = map[page]uint64{}
	}
	at, bit := page{sort, i / 64}, uint64(1)<<(i%64)
	old := s.bits[at]
	s.bits[at] = old | bit
	return old&bit != 0
}

// mapSort is the sort of whole maps. No variable is of that kind.
const mapSort = uintptr(reflect.Invalid)

// numberOf returns that of a map. The runtime's record of one is longer than 8 bytes.
func numberOf(m reflect.Value) uintptr {
	return m.Pointer() / 8
}

// add notes that the variable of p is being offered, and reports whether it has been before.
// The place must be one that hasIdentity.
func (s *seenSet) add(p *place) (wasSeen bool) {
	v := &p.variable
	switch p.kind {
	case value.Part:
		return s.mark(reflect.ValueOf(p.inText).Pointer(), uintptr(p.json.Offset()))
	case value.Entry:
		m := numberOf(v.m)
		id := v.id()
		wasSeen = s.entries[id] || s.bits[page{mapSort, m / 64}]&(1<<(m%64)) != 0
		if s.entries == nil {
			s.entries = map[variableID]bool{}
		}
		s.entries[id] = true
		return wasSeen
	}

	// Variables of one sort do not overlap, so no two start in the same stretch of their size.
	t := v.typ()
	sort := uintptr(t.Kind())
	if hasParts(t.Kind()) {
		sort = limit.TypeID(t)
	}
	return s.mark(sort, v.value.UnsafeAddr()/t.Size())
}

// addWithMap is add for an entry of a map in which the last segment selects the same entries by
// any route. So it is enough to note the map, once for the visit from which the segment is taken.
func (s *seenSet) addWithMap(p *place, from *visit) (wasSeen bool) {
	if !from.isMapNoted {
		from.isMapNoted = true
		from.wasMapSeen = s.mark(mapSort, numberOf(p.variable.m))
	}
	return from.wasMapSeen || len(s.entries) > 0 && s.entries[p.variable.id()]
}

// hasParts reports whether the first part of a variable of that kind has the same address, and may have the same kind.
func hasParts(kind reflect.Kind) bool {
	return kind == reflect.Struct || kind == reflect.Array
}

// hasIdentity reports whether the variable of p can be known without p. What a method gives is
// a copy, and what takes no memory may have any address.
func (p *place) hasIdentity() bool {
	switch p.kind {
	case value.Part, value.Entry:
		return true
	case value.Given:
		return false
	}
	return p.variable.typ().Size() > 0
}

// A placeID is the same for all the places of one variable.
type placeID struct {
	variable variableID
	typ      reflect.Type // if it hasParts
}

func placeIDOf(p *place) placeID {
	v := &p.variable
	id := placeID{variable: v.id()}
	if hasParts(id.variable.kind) {
		id.typ = v.typ()
	}
	return id
}

// noteChange remembers the answer at p, which changes it.
func (s *seenSet) noteChange(p *place) {
	if p.kind != value.Part { // All routes into a text share its places.
		s.changed = append(s.changed, p)
	}
}

// changeOf returns the answer that changes the variable of p, and reports whether there is one.
func (s *seenSet) changeOf(p *place) (answer, bool) {
	if p.kind == value.Part || len(s.changed) == 0 {
		return answer{}, false
	}
	if s.answers == nil {
		s.answers = map[placeID]answer{}
	}
	for _, changed := range s.changed[s.indexed:] {
		s.answers[placeIDOf(changed)] = changed.answer
	}
	s.indexed = len(s.changed)
	a, ok := s.answers[placeIDOf(p)]
	return a, ok
}
