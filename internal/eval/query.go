package eval

import (
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file runs the queries in a filter. Each is a search of its own, which leaves no trace
// in the outer one. All that a filter needs of the matches is their number, and the last.

// A root is the value at which an expression started, and what the queries from there have found.
type root struct {
	node  value.Node
	found map[*term]queryResult
}

type queryResult struct {
	last  value.Node
	count int
}

// countAll is the number of matches that is never enough.
const countAll = -1

// query runs the query t, and looks for no more matches than enough.
func (e *Evaluator) query(t *term, current value.Node, enough int) (last value.Node, count int, code status.Code) {
	if t.absolute {
		return e.queryRoot(t, enough)
	}
	return e.runQuery(t.segments, current, enough)
}

// queryRoot is query for one that starts at "$". Its result does not depend on "@", and is kept.
func (e *Evaluator) queryRoot(t *term, enough int) (last value.Node, count int, code status.Code) {
	if known, ok := e.root.found[t]; ok {
		return known.last, known.count, status.OK
	}

	// It is a search like any other. On the account of filters, each term could go through the root.
	account := e.Resolver.Meter.Use(limit.Search)
	last, count, code = e.runQuery(t.segments, e.root.node, enough)
	e.Resolver.Meter.Use(account)

	if e.root.found == nil {
		e.root.found = map[*term]queryResult{}
	}
	e.root.found[t] = queryResult{last, count}
	return last, count, code
}

// runQuery applies segments to n.
func (e *Evaluator) runQuery(segments []Segment, n value.Node, enough int) (last value.Node, count int, code status.Code) {
	// Nobody asks where a filter has been, so these steps need no trail.
	for i := range segments {
		s := &segments[i]
		if s.Branches() {
			return e.searchQuery(segments[i:], n, enough)
		}
		n, code = e.Resolver.Child(n, &s.Key, &e.scratch.at)
		if code != status.OK {
			return value.Node{}, 0, e.fatal(code)
		}
	}
	return n, 1, status.OK
}

// searchQuery is runQuery for segments of which the first branches.
func (e *Evaluator) searchQuery(segments []Segment, n value.Node, enough int) (last value.Node, count int, code status.Code) {
	visit := func(match value.Node) Verdict {
		last = match
		count++
		if count == enough {
			return Stop
		}
		return Take
	}

	matches, depth, listings := e.matches, e.trail.depth(), e.Resolver.Listings()
	h := e.branch(n, segments, &visitor{visit: visit})
	e.matches = matches
	e.trail.back(depth)
	e.Resolver.CloseListings(listings)
	if h.code == status.Stopped {
		return last, count, status.OK
	}
	return last, count, h.code
}
