package edit

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/reuse"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file finds the places of an edit. The evaluator searches as far as the last branch, which
// selects only what exists, and a finder turns the locations that it comes to into places.
// The steps after that are followed from each match, and may be absent.

// find fills the tree below top with the places that the path leads to.
func (e *editor) find(top *place, steps []any) *placeError {
	segments := e.path.Segments
	if len(segments) > limit.MaxDepth {
		return e.fail(nil, failure.Failure{Code: status.TooDeep})
	}
	if !e.path.Branches && !e.hasFunction() {
		e.match(e.follow(top, segments, steps))
		return nil
	}

	f := &e.finder
	f.start(top)
	searched := e.path.Slice(0, f.end)
	e.evaluator.Observer = f
	e.evaluator.NoteTokens = true
	e.evaluator.MustCompare = true
	result := e.evaluator.Run(e.root, &searched, steps, func(n value.Node) eval.Verdict {
		if e.hasFunction() {
			return e.offer(n)
		}
		f.matches++
		e.goOnFromMatch(steps)
		return eval.Take
	})

	switch {
	case e.caller.failure != nil:
		return e.caller.failure
	case !result.OK() && !result.Code.Absent():
		return e.fail(nil, result)
	case f.nearMiss != nil:
		return f.nearMiss
	case f.matches == 0:
		return e.checkNoMatch(top, result, steps)
	}
	return f.names.check()
}

// checkNoMatch says whether an edit fails whose search has found nothing, with that result.
func (e *editor) checkNoMatch(top *place, result failure.Failure, steps []any) *placeError {
	f := &e.finder
	if f.descends {
		blind := e.checkEmptyDescent()
		if !blind.OK() {
			return e.fail(nil, blind)
		}
	}
	if result.OK() || result.Code == status.Nil && e.op.makes() {
		result = failure.Failure{Code: status.NoMatch, Segments: len(e.path.Segments)}
	}
	if e.op.makes() {
		return e.fail(nil, result)
	}

	// The steps before the first branch are checked, and lose their duplicate keys, all the same.
	e.follow(top, e.path.Segments[:f.first], steps)
	err := f.names.check()
	if err != nil || !e.op.needsMatch() {
		return err
	}

	// A caller of Update may well ignore that nothing was found, so a slip comes first.
	err = e.check(top)
	if err != nil {
		return err
	}
	return e.fail(nil, result)
}

// goOnFromMatch finds the place to be edited for the match that the search is at.
func (e *editor) goOnFromMatch(steps []any) {
	f := &e.finder
	p := f.keepPlace()
	if p == nil {
		return
	}
	if rest := e.path.Segments[f.end:]; len(rest) > 0 {
		e.match(e.follow(p, rest, steps))
		return
	}
	locations := e.evaluator.Locations()
	last := len(locations) - 1
	if locations[last].Children != nil {
		e.checkSelected(p).record()
	}
	e.match(p, f.route[last].place)
}

// match makes p, which one step has led to from before, a place to be edited. It may be nil.
func (e *editor) match(p, before *place) {
	if p == nil {
		return
	}
	if e.op == Insert && !p.link.listed {
		e.fail(p, refusal(status.NotInList, nil)).record()
		return
	}
	if (e.op == Delete || e.op == rename) && p.isByKeyOfPair(before) {
		p = p.parent // It is the pair that is to go, or to get another key.
	}
	if e.expand != nil {
		e.list(p)
		return
	}
	e.markMatch(p)

	// Each text is patched once, so it must be told now of all that is to be done in it.
	if e.op == Append && p.kind != value.Part {
		var c container
		opened, err := e.openList(&c, p)
		if err == nil && opened.text != nil {
			e.markMatch(opened.text.root)
		}
	}
}

// list adds p to the matches that are to be expanded, unless it is among them.
func (e *editor) list(p *place) {
	if !p.isListed {
		p.isListed = true
		e.matches = append(e.matches, p)
	}
}

// markMatch makes p a match.
func (e *editor) markMatch(p *place) {
	e.setAction(p, e.op.action())
}

// setAction says what is to be done at p, and drops what has been found below it if the edit stops there.
func (e *editor) setAction(p *place, a action) {
	p.action = a
	if e.stopsAt(p) {
		p.first, p.last, p.failure = nil, nil, nil
	}
}

// stopsAt reports whether p is a match below which nothing is edited.
func (e *editor) stopsAt(p *place) bool {
	switch p.action {
	case appendTo:
		return e.finder.descends // Else only a second route can lead below it, and their changes add up.
	case insertBefore:
		return p.isAbsent // An element that is there stays, and may hold a list too.
	}
	return p.isMatch()
}

// A finder is the [eval.Observer] of an edit.
type finder struct {
	e          *editor
	first, end int  // the branches are in the segments from first up to end
	descends   bool // some segment starts with ".."
	mayName    bool // a segment from first on may select by name
	matches    int  // that count as found

	// route has the root, and then one visit for each of the evaluator's locations.
	//
	// Most visits lead to no match, so their places are looked for only when they are needed.
	// That has been done up to the index located, and they are on the path up to kept.
	route         []visit
	located, kept int
	deepest       int // the most visits that it has had

	names    names
	uses     nameUses
	nearMiss *placeError // the first that the search has come to

	finite map[reflect.Type]bool // see isFinite
}

// A visit is a value that the search has come to.
type visit struct {
	read  value.Read
	place *place // nil if there is nothing to do there

	hasEqualKeys           bool // it is an object in text, of whose members some override others
	isMapNoted, wasMapSeen bool // see seenSet.addWithMap
}

// start readies f for the path of the edit, whose root is at top.
func (f *finder) start(top *place) {
	e := f.e
	segments := e.path.Segments
	f.first = len(segments)
	for i := range segments {
		if segments[i].Branches() {
			f.first = min(f.first, i)
			f.end = i + 1
		}
		f.descends = f.descends || segments[i].Descend
		f.mayName = f.mayName || i >= f.first && !segments[i].OnlyLists()
	}
	if !e.op.makes() {
		f.end = len(segments) // All its steps are those of a read.
	}
	top.isOnPath = true
	f.route = append(f.route, visit{place: top})
	f.deepest = 1
}

func (f *finder) reset() {
	*f = finder{route: reuse.Slice(f.route[:f.deepest])}
}

// Reached adds a visit to the route.
func (f *finder) Reached(child value.Node, code status.Code) {
	locations := f.e.evaluator.Locations()
	depth := len(locations)
	if f.e.hasFunction() {
		f.leave(depth)
	}
	f.located = min(f.located, depth-1)
	f.kept = min(f.kept, depth-1)
	f.route = slices.Grow(f.route[:depth], 1)[:depth+1]
	f.deepest = max(f.deepest, depth+1)
	v := &f.route[depth]
	v.read.Child = child
	v.read.Tried = f.e.lookup.tried
	v.hasEqualKeys, v.isMapNoted = false, false

	at := &locations[depth-1]
	if at.Key != nil && at.Key.IsName && f.e.resolver.Branched {
		f.noteName(at, child, code)
	}
	if code == status.NoKey && f.nearMiss == nil {
		f.nearMiss = f.checkNearMiss(at)
	}
}

// leave ends the visits from that depth on, and drops those of their places that have come to nothing.
// A function may be offered every value in the data, and change few.
func (f *finder) leave(depth int) {
	for i := f.located; i >= depth; i-- {
		from := &f.route[i-1]
		for p := f.route[i].place; p != nil && p != from.place && f.mayDrop(p, from); {
			parent := p.parent // It may be a place that the step has only passed through.
			f.e.tree.drop(p)
			p = parent
		}
	}
}

// mayDrop reports whether p, which has been found from that visit, is of no use to the edit.
func (f *finder) mayDrop(p *place, from *visit) bool {
	if !p.isUnused() {
		return false
	}
	if p.kind == value.Field && f.descends && f.mayName {
		return false // The search may come to it by its tag and by its Go name, and a failure shows the first.
	}
	if p.kind != value.Part {
		return true
	}
	// A key on the path makes the edit remove those that are equal to it.
	object := from.place
	if object.text != nil {
		object = object.text.root
	}
	return p.parent == object && !from.hasEqualKeys
}

// last returns the visit that the evaluator is at.
func (f *finder) last() *visit {
	return &f.route[len(f.e.evaluator.Locations())]
}

// beforeLast returns the visit from which the evaluator has taken its last step.
func (f *finder) beforeLast() *visit {
	return &f.route[len(f.e.evaluator.Locations())-1]
}

// Ignores reports whether the evaluator is at or below an earlier match at which the edit stops.
func (f *finder) Ignores() bool {
	depth := len(f.e.evaluator.Locations())
	for {
		last := min(f.located, depth)
		p := f.route[last].place
		if p == nil || f.e.stopsAt(p) {
			return true
		}
		if last == depth || p.first == nil {
			return false
		}
		err := f.locateNext()
		if err != nil && err != &nothingToDo {
			f.located-- // The failure counts only if a match lies beyond it.
			return false
		}
	}
}

// noteName is told of each name that the search has looked for after a branch.
func (f *finder) noteName(at *value.Location, child value.Node, code status.Code) {
	checksNames := !f.e.op.needsMatch() && !f.descends || !f.e.op.makes() && at.Key.Foreign
	if code != status.OK && !checksNames {
		return
	}
	parent, t, opened := f.e.resolver.ContainerFor(at.Parent, at.Key.Name)
	if opened != status.OK {
		return
	}
	if code == status.OK && f.e.resolver.HasDuplicate(parent, t, at.Key, child) {
		f.beforeLast().hasEqualKeys = true
		f.keepPlace() // The other keys are removed, though no match may lie below this one.
		f.e.evaluator.CountAsMatch()
	}
	if code == status.OK && !at.ByName && t.IsPairs() && !at.Key.Mode.Has(keys.Descent) {
		f.keepPlace() // The token may be refused as an index, though no match may lie below it.
	}
	if checksNames {
		f.names.note(f, at.Key, parent, t, code)
	}
}

// Listed puts on the path each key of JSON text that hides a member from the search.
func (f *finder) Listed(n value.Node, mode keys.Mode) {
	object, ok := n.JSON()
	if !ok || object.Kind() != rawjson.Object {
		return
	}
	for i := range object.Members() {
		key, member := object.Member(i)
		isPassedOver := mode.Has(keys.Sparse) && !member.Holds()
		if isPassedOver && !f.e.hasFunction() || !object.Shadowed(i) {
			continue
		}
		f.last().hasEqualKeys = true
		if isPassedOver {
			continue
		}
		parent := f.keepPlace()
		if parent == nil {
			return
		}
		f.e.evaluator.CountAsMatch()
		f.e.resolver.Meter.Spend(limit.Keep)
		p, err := f.e.step(link{from: parent, key: keyOf(key.Text())}, nil, nil)
		p.putOnPath()
		err.record()
	}
}

// keepPlace returns the place that the evaluator is at, or nil, and puts the way there on the path.
func (f *finder) keepPlace() *place {
	return f.keepPlaceAt(len(f.e.evaluator.Locations()))
}

// keepPlaceAt is keepPlace for the first locations alone.
func (f *finder) keepPlaceAt(depth int) *place {
	for f.located < depth {
		f.locateNext().record()
	}
	for f.kept < depth {
		f.kept++
		f.route[f.kept].place.putOnPath()
	}
	return f.route[depth].place
}

// locateNext sets the place of the first visit that has none yet.
func (f *finder) locateNext() (err *placeError) {
	e := f.e
	parent, at := f.route[f.located].place, &e.evaluator.Locations()[f.located]
	f.located++
	v := &f.route[f.located]
	v.place = nil
	if parent == nil {
		return nil
	}

	l := link{from: parent, key: at.Key, byName: at.ByName}
	if f.located > f.first {
		l.style = asFound
		e.resolver.Meter.Spend(limit.Keep - placeCost)
	}
	v.read.At = at // It is set only now, as the evaluator may move its locations.
	v.place, err = e.step(l, &v.read, nil)
	return err
}
