package edit

import (
	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file finds the places of an edit. The evaluator searches as far as the last branch, which
// selects only what exists. The steps after that are followed from each match, and may be absent.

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
	f.start(e, top)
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

	// The steps before the first branch are checked, and lose their doubles, all the same.
	e.follow(top, e.path.Segments[:f.first], steps)
	err := f.names.check()
	if err != nil || e.op == Delete {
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
	if e.op == Delete && p.isByKeyOfPair(before) {
		p = p.parent // It is the pair that is to go.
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

// markMatch makes p a match, and drops what has been found below it, if it covers that.
func (e *editor) markMatch(p *place) {
	p.action = e.op.action()
	if e.covers(p) {
		p.first, p.last, p.failure = nil, nil, nil
	}
}

// covers reports whether p is a match below which nothing is edited.
func (e *editor) covers(p *place) bool {
	switch p.action {
	case appendTo:
		return e.finder.descends // Else only a second route can lead below it, and their changes add up.
	case insertBefore:
		return p.isAbsent // An element that is there stays, and may hold a list too.
	}
	return p.isMatch()
}
