package search

import (
	"unicode/utf8"

	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/syntax"
)

// A filter is turned into functions when it is parsed, so that a program that parses
// nothing links none of this. After a fault that ends the read, they leave it in
// Search.halted, and their result means nothing.
type (
	test func(s *Search, v shape.Value) bool

	// An operand returns a constant, which must not be changed, or else room, which it has filled.
	operand func(s *Search, v shape.Value, room *item) *item
)

// A scope is the value at which an expression started, which "$" stands for, and what
// the queries from there have found.
type scope struct {
	root  shape.Value
	found map[*Step]nodes
}

// nodes is what a filter needs to know of the matches of a query.
type nodes struct {
	count int
	last  shape.Value
}

// Passes reports whether v passes the filter that step is. The filter is strict, and
// its own steps are no part of the place of a match. If more is false, the read must end.
func (s *Search) Passes(v *shape.Value, step *Step, steps []Step) (passes, more bool) {
	rules, lax, track, explain := s.Rules, s.Lax, s.Track, s.Explain
	s.Rules, s.Lax, s.Track, s.Explain = nil, false, false, false
	s.BeginFilter()
	s.filters++
	s.room()[2].sort = nothing
	passes = step.test(s, *v)
	s.filters--
	s.EndFilter()
	s.Rules, s.Lax, s.Track, s.Explain = rules, lax, track, explain
	if s.spend(0); s.halted != status.OK {
		return false, s.survives(s.halted, steps)
	}
	return passes, true
}

// room returns where the innermost filter keeps its two operands, and "@". They are too large to pass by value.
func (s *Search) room() *[3]item {
	for len(s.rooms) < s.filters {
		s.rooms = append(s.rooms, new([3]item))
	}
	s.roomsUsed = max(s.roomsUsed, s.filters)
	return s.rooms[s.filters-1]
}

// halt notes a fault if it ends the read.
func (s *Search) halt(fault status.Fault) {
	if s.halted == status.OK && s.ends(fault) {
		s.halted = fault
	}
}

// spend counts work inside a filter, and reports whether that may go on.
func (s *Search) spend(units int) bool {
	if !s.Spend(units) {
		s.halt(status.TooMuch)
	}
	return s.halted == status.OK
}

func testOf(t *syntax.Term) test {
	switch t.Op {
	case syntax.Or, syntax.And:
		tests, decisive := make([]test, len(t.Args)), t.Op == syntax.Or
		for i, arg := range t.Args {
			tests[i] = testOf(arg)
		}
		return func(s *Search, v shape.Value) bool {
			for _, test := range tests {
				if !s.spend(1) || test(s, v) == decisive {
					return decisive
				}
			}
			return !decisive
		}
	case syntax.Not:
		inner := testOf(t.Args[0])
		return func(s *Search, v shape.Value) bool { return !inner(s, v) }
	case syntax.Query:
		query := queryOf(t, exists)
		return func(s *Search, v shape.Value) bool {
			s.Term()
			return query(s, v).count > 0
		}
	case syntax.Match, syntax.Search:
		return patternTest(t)
	}
	left, right, op := operandOf(t.Args[0]), operandOf(t.Args[1]), t.Op
	return func(s *Search, v shape.Value) bool {
		s.Term()
		room := s.room()
		a, b := left(s, v, &room[0]), right(s, v, &room[1])
		if a.hasCostume() || b.hasCostume() {
			room[0], room[1] = *a, *b
			a, b = &room[0], &room[1]
			s.meet(a, b)
		}
		if op == syntax.Equal || a.sort != numeric && a.sort != text {
			return op != syntax.Less && s.equal(a, b, 0)
		}
		order, ok := s.order(a, b)
		return ok && (order == 0 && op == syntax.LessOrEqual || order < 0 && (a.sort != text || !a.marshalled && !b.marshalled))
	}
}

func operandOf(t *syntax.Term) operand {
	switch t.Op {
	case syntax.Query:
		return valueOf(t)
	case syntax.Value:
		return valueOf(t.Args[0])
	case syntax.Count:
		query := queryOf(t.Args[0], 0)
		return func(s *Search, v shape.Value, room *item) *item { return room.setInteger(query(s, v).count) }
	case syntax.Length:
		arg := operandOf(t.Args[0])
		return func(s *Search, v shape.Value, room *item) *item { return s.length(s.argument(arg(s, v, room)), room) }
	}
	constant := literal(t)
	return func(*Search, shape.Value, *item) *item { return &constant }
}

// valueOf returns the operand that is the only match of a query, or else nothing.
func valueOf(t *syntax.Term) operand {
	if len(t.Path) == 0 && !t.Absolute {
		return current
	}
	query := queryOf(t, 2)
	return func(s *Search, v shape.Value, room *item) *item {
		if found := query(s, v); found.count == 1 {
			return s.setItem(room, &found.last)
		}
		return &noItem
	}
}

// current is the operand "@". All the terms of a filter share it, unless a costume would make one change it.
func current(s *Search, v shape.Value, room *item) *item {
	self := &s.room()[2]
	if self.sort == nothing {
		s.setItem(self, &v)
	}
	if self.hasCostume() {
		*room = *self
		return room
	}
	return self
}

func (s *Search) length(x, room *item) *item {
	switch x.sort {
	case text:
		s.scan(x, 1)
		return room.setInteger(utf8.RuneCountInString(x.text))
	case list, object:
		n, fault := s.Count(&x.value, x.typ)
		if s.halt(fault); fault == status.OK {
			return room.setInteger(n)
		}
	}
	return &noItem
}

// exists is enough matches for a test of existence.
const exists = 1

// queryOf returns a function that runs a query. It stops at that many matches, if
// enough is not 0.
func queryOf(t *syntax.Term, enough int) func(*Search, shape.Value) nodes {
	var steps []Step
	for i := range t.Path {
		steps = appendStep(steps, &t.Path[i])
	}
	link(steps)
	for i := len(steps) - 1; enough == exists && i >= 0 && (i == len(steps)-1 || steps[i].More); i-- {
		steps[i].Key.Mode |= keys.Present
	}
	run := func(s *Search, v shape.Value) nodes { return s.query(v, steps, enough) }
	switch {
	case !t.Absolute:
		return run
	case len(steps) == 0:
		return func(s *Search, _ shape.Value) nodes { return nodes{1, s.scope.root} }
	}
	return func(s *Search, _ shape.Value) nodes {
		found, known := s.scope.found[&steps[0]]
		if !known {
			found = run(s, s.scope.root)
			if s.scope.found == nil {
				s.scope.found = map[*Step]nodes{}
			}
			s.scope.found[&steps[0]] = found
		}
		return found
	}
}

// query runs steps from v as a search of its own, which shares only the count of work.
func (s *Search) query(v shape.Value, steps []Step, enough int) (found nodes) {
	if !s.spend(CostStep) {
		return found
	}
	n, fault := s.follow(&v, steps, nil)
	if s.halt(fault); fault != status.OK {
		return found
	} else if n == len(steps) {
		return nodes{1, v}
	}

	taken, open := s.taken, s.Listings()
	more := s.begin(&v, steps[n:], nil, func() Verdict {
		if found = (nodes{found.count + 1, s.Match}); found.count == enough {
			return Stop
		}
		return More
	})
	if !more && s.Fault != status.Stopped {
		s.halt(s.Fault)
	}
	s.taken, s.Fault = taken, status.OK
	s.CloseTo(open)
	return found
}
