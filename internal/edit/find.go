package edit

import (
	"slices"

	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file finds the places of an edit. The evaluator searches as far as the last branch, which
// selects only what exists. The steps after that are followed from each match, and may be absent.

// find fills the tree below top with the places that the path leads to in root.
func (e *editor) find(top *place, root any, steps []any) *placeError {
	segments := e.path.Segments
	if len(segments) > limit.MaxDepth {
		return e.fail(nil, failure.Failure{Code: status.TooDeep})
	}
	if !e.path.Branches {
		e.match(e.follow(top, segments, steps))
		return nil
	}

	f := &e.finder
	f.start(e, top)
	searched := e.path.Slice(0, f.end)
	matches := 0
	e.evaluator.Observer = f
	e.evaluator.NoteTokens = true
	result := e.evaluator.Run(value.Of(root), &searched, steps, func(value.Node) eval.Verdict {
		matches++
		p, before := f.keepPlace(), f.route[len(e.evaluator.Locations())-1].place
		if p != nil && f.end < len(segments) {
			p, before = e.follow(p, segments[f.end:], steps)
		}
		e.match(p, before)
		return eval.Take
	})

	switch {
	case !result.OK() && !result.Code.Absent():
		return e.fail(nil, result)
	case e.op != Delete && result.Code.Class() == status.NotFound:
		return e.fail(nil, result)
	case e.op != Delete && matches == 0:
		return e.fail(nil, failure.Failure{Code: status.NoMatch, Segments: len(segments)})
	case matches == 0:
		// The steps before the first branch are checked, and lose their doubles, all the same.
		e.follow(top, segments[:f.first], steps)
	}
	return f.names.check()
}

// match makes p, which one step has led to from before, a place to be edited. It may be nil.
func (e *editor) match(p, before *place) {
	if p == nil {
		return
	}
	// A name leads through a pair to its Value, but it is the pair that is to go.
	isThroughPair := p.parent != before && p.parent.kind == value.Element
	if e.op == Delete && isThroughPair {
		p = p.parent
	}
	p.isMatch = true

	// Each text is patched once, so it must be told now of all that is to be done in it.
	if e.op == Append && p.kind != value.Part {
		var c container
		err := e.openList(&c, p)
		if err == nil {
			c.parent.isMatch = true
			c.parent.putOnPath()
		}
	}
}

// A finder turns the locations of a search into places. It is the [eval.Observer] of that.
type finder struct {
	e          *editor
	first, end int  // the branches are in the segments from first up to end
	descends   bool // some segment starts with ".."

	// route has the root, and then one visit for each of the evaluator's locations.
	route []visit
	names names
}

// A visit is a value that the search has come to.
type visit struct {
	read value.Read

	// Most visits lead to no match, so their places are looked for only when they are needed.
	place    *place
	isKnown  bool
	isOnPath bool
}

// start readies f for the path of e, whose root is at top.
func (f *finder) start(e *editor, top *place) {
	segments := e.path.Segments
	f.e = e
	f.first = len(segments)
	for i := range segments {
		if segments[i].Branches() {
			f.first = min(f.first, i)
			f.end = i + 1
		}
		f.descends = f.descends || segments[i].Descend
	}
	if e.op == Delete {
		f.end = len(segments) // It makes nothing, so all its steps are those of a read.
	}
	top.isOnPath = true
	f.route = append(f.route, visit{place: top, isKnown: true, isOnPath: true})
}

func (f *finder) reset() {
	*f = finder{route: emptied(f.route[:cap(f.route)])}
}

// Reached adds a visit to the route.
func (f *finder) Reached(child value.Node, code status.Code) {
	e := f.e
	locations := e.evaluator.Locations()
	depth := len(locations)
	f.route = slices.Grow(f.route[:depth], 1)[:depth+1]
	v := &f.route[depth]
	*v = visit{}
	v.read.Child = child
	v.read.Tried = e.tried

	at := &locations[depth-1]
	if at.Key == nil || !at.Key.IsName || !e.resolver.Branched {
		return
	}
	checksNames := e.op == Delete && !f.descends
	if code != status.OK && !checksNames {
		return
	}
	parent, t, ok := e.containerOf(at)
	if !ok {
		return
	}
	if code == status.OK && e.resolver.IsDoubled(parent, t, at.Key, child) {
		f.keepPlace() // The other keys are removed, though no match may lie below this one.
	}
	if checksNames {
		f.names.note(f, parent, t, code)
	}
}

// containerOf returns the container in which the key of a location was looked for.
func (e *editor) containerOf(at *value.Location) (n value.Node, t *value.Type, ok bool) {
	n, t, code := e.resolver.Indirect(at.Parent)
	if code != status.OK {
		return n, nil, false
	}
	if !t.IsPair || t.HasField(at.Key.Name) || at.Key.Mode.Has(keys.Descent) {
		return n, t, true
	}
	inner, ok := n.PairValue()
	if ok {
		n, t, code = e.resolver.Indirect(inner)
	}
	return n, t, code == status.OK
}

// Listed puts on the path each key of JSON text that hides a member from the search.
func (f *finder) Listed(n value.Node, mode keys.Mode) {
	object, ok := n.JSON()
	if !ok || object.Kind() != rawjson.Object {
		return
	}
	for i := range object.Members() {
		key, member := object.Member(i)
		if mode.Has(keys.Sparse) && !member.Holds() || !object.Shadowed(i) {
			continue
		}
		parent := f.keepPlace()
		if parent == nil {
			return
		}
		f.e.resolver.Meter.Spend(limit.Keep)
		name := keys.Copy(key.Text(), 0)
		p, err := f.e.step(link{from: parent, key: &name}, nil, nil)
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
	i := depth
	for !f.route[i].isOnPath {
		i--
	}
	for i++; i <= depth; i++ {
		v := &f.route[i]
		if !v.isKnown {
			f.locate(i).record()
		}
		v.place.putOnPath()
		v.isKnown = true
		v.isOnPath = true
	}
	return f.route[depth].place
}

// locate sets the place of visit i, from that of the visit before it.
func (f *finder) locate(i int) (err *placeError) {
	e, v := f.e, &f.route[i]
	parent := f.route[i-1].place
	if parent == nil {
		return nil
	}
	at := &e.evaluator.Locations()[i-1]
	l := link{from: parent, key: at.Key, byName: at.ByName}
	if i > f.first {
		l.style = asFound
		e.resolver.Meter.Spend(limit.Keep - placeCost)
	}
	v.read.At = at // It is set only now, as the evaluator may move its locations.
	v.place, err = e.step(l, &v.read, nil)
	return err
}
