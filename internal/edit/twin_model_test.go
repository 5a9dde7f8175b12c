package edit_test

import (
	"fmt"
	"slices"
)

// This file is a plain model of edits, on the twins of twin_test.go. It goes along every route
// and changes cells in place, so it needs to know nothing of copies, or of what is shared.

// stored is the value that each edit sets or appends.
const stored = 9

// A position is a cell, and how a route has come to it.
type position struct {
	*cell
	route  []*cell // up to and including the cell
	holder *position

	inCopy   bool // it is a part of what a method has given
	inText   bool
	inPairs  bool
	isBare   bool // it is a pair that a descent does not take for its Value
	byName   bool // it is the Value of a pair that a name has led to
	selected bool // by a wildcard
}

// to returns the position of a cell of the container at p.
func (p position) to(c *cell) position {
	kind := p.holds.shape.kind
	isReference := (kind == aMap || kind == aSlice || kind == somePairs) && !p.holds.isNil && !p.inText
	return position{
		cell:    c,
		route:   append(slices.Clip(p.route), c),
		holder:  &p,
		inCopy:  kind == aShelf || p.inCopy && !isReference,
		inText:  p.inText,
		inPairs: kind == somePairs || kind == aPair,
	}
}

// isAdded reports whether p is an element that the edit has made.
func (p position) isAdded() bool { return slices.Contains(p.holder.added, p.cell) }

// A twinEdit is the state of one edit of twins.
type twinEdit struct {
	op            string
	hasFunc       bool // it is Update, whose op is "set", or DeleteFunc
	covers        bool // nothing below a match is edited
	failed        bool
	endsInDescent bool
	matches       []position
	passed        []*cell // on the way to those, or to a failure
	resized       []*cell
	had           map[string]bool // for each name after a branch, whether it was more than lacking
}

// makes reports whether the edit makes what is absent.
func (e *twinEdit) makes() bool { return e.op != "delete" && !e.hasFunc }

// open goes from p through pointers and into text. It reports false at a nil.
// If makes is set, it makes what is nil for key, or a list if that is nil.
func (e *twinEdit) open(p position, makes bool, key any) (position, bool) {
	for {
		isNilPointer := p.holds != nil && p.holds.isNil && p.holds.shape.kind == aPointer
		if p.holds == nil || isNilPointer {
			if !makes {
				return p, false
			}
			e.failed = e.failed || p.inCopy
			p.holds = madeFor(p, key)
		}
		switch p.holds.shape.kind {
		case aPointer:
			p.cell, p.inCopy = p.holds.cells[0], false
		case aText:
			p.cell, p.inText, p.inPairs = p.holds.cells[0], true, false
		default:
			return p, true
		}
		p.route = append(slices.Clip(p.route), p.cell)
	}
}

func madeFor(p position, key any) *twin {
	_, isName := key.(string)
	switch {
	case p.holds != nil:
		return &twin{shape: p.holds.shape, cells: []*cell{newCell(p.holds.shape.elem, "")}}
	case !isName:
		return &twin{shape: arrayShape}
	case p.inPairs:
		return &twin{shape: pairsShape}
	}
	return &twin{shape: objectShape}
}

// children returns those of the container at p, with the fields of an embedded struct in its place.
func (e *twinEdit) children(p position, makes bool) (all []position) {
	for _, c := range p.holds.cells {
		if p.holds.shape.kind != aStruct || c.name != "" {
			all = append(all, p.to(c))
		} else if inner, ok := e.open(p.to(c), makes, nil); ok {
			all = append(all, e.children(inner, makes)...)
		}
	}
	return all
}

type outcome int

const (
	found outcome = iota
	absent
	lacking // a struct has no such field
	wrong
)

// child takes one key from p. If makes is set, it adds what is absent.
func (e *twinEdit) child(p position, key any, makes bool) (position, outcome) {
	isBare := p.isBare
	p, ok := e.open(p, makes, key)
	if !ok {
		return p, absent
	}
	name, isName := key.(string)
	switch kind := p.holds.shape.kind; {
	case kind == aPair && (makes || !isBare):
		return e.child(p.to(p.holds.cells[1]), key, makes)
	case !isName && (kind == aSlice || kind == anArray || kind == somePairs || kind == aShelf):
		return e.element(p, key.(int), makes)
	case isName && kind == somePairs:
		pair, result := e.member(p, name, makes)
		if result != found {
			return p, result
		}
		value := pair.to(pair.holds.cells[1])
		value.byName = true
		return value, found
	case isName && (kind == aMap || kind == aStruct && (name == "a" || slices.Contains(p.holds.shape.names, name))):
		return e.member(p, name, makes)
	case isName && (kind == aStruct || kind == aWrapper || kind == aPair || kind == aShelf):
		return p, lacking
	}
	return p, wrong
}

func (e *twinEdit) element(p position, i int, makes bool) (position, outcome) {
	cells := p.holds.cells
	switch {
	case i < 0 && len(cells) > 0:
		return p.to(cells[len(cells)-1]), found
	case 0 <= i && i < len(cells):
		return p.to(cells[i]), found
	case !makes || i != len(cells) || p.holds.shape.kind != aSlice:
		return p, absent
	case len(p.added) == 0:
		e.resize(p)
		p.added = append(p.added, newCell(p.holds.shape.elem, ""))
	}
	return p.to(p.added[0]), found
}

func (e *twinEdit) member(p position, name string, makes bool) (position, outcome) {
	kind := p.holds.shape.kind
	// Only the name "a" is ever in an embedded struct.
	for _, child := range e.children(p, makes && name == "a") {
		if child.name == name {
			return child, found
		}
	}
	if i := slices.IndexFunc(p.added, func(c *cell) bool { return c.name == name }); i >= 0 {
		return p.to(p.added[i]), found
	}
	if !makes {
		return p, absent
	}
	if kind == somePairs {
		e.resize(p)
		p.added = append(p.added, newPair(name))
		return p.to(p.added[len(p.added)-1]), found
	}
	if p.holds.isNil {
		e.failed = e.failed || p.inCopy
		p.holds = &twin{shape: p.holds.shape}
	}
	c := newCell(p.holds.shape.elem, name)
	p.holds.cells = append(p.holds.cells, c)
	return p.to(c), found
}

// resize notes that the length of the slice at p is to change.
func (e *twinEdit) resize(p position) {
	e.failed = e.failed || p.inCopy || p.holds.shape.kind == anArray
	e.resized = append(e.resized, p.cell)
}

// search returns the matches of moves, in order.
func (e *twinEdit) search(p position, moves []move) (matches []position) {
	if len(moves) == 0 {
		return []position{p}
	}
	m := moves[0]
	container, ok := e.open(p, false, nil)
	if !ok {
		return nil
	}
	children := e.children(container, false)
	var selected []position
	if m.keys == nil {
		selected = children
	}
	p.isBare = p.isBare || m.descend
	for _, key := range m.keys {
		child, result := e.child(p, key, false)
		if result == found {
			selected = append(selected, child)
		}
		e.noteName(fmt.Sprint(len(moves), key), child, result)
	}

	for _, child := range selected {
		child.selected = m.keys == nil
		child.isBare = m.descend && child.shape == pairShape
		matches = append(matches, e.search(child, moves[1:])...)
	}
	if m.descend {
		for _, child := range children {
			matches = append(matches, e.search(child, moves)...)
		}
	}
	return matches
}

func (e *twinEdit) noteName(step string, at position, result outcome) {
	inStruct := at.holds != nil && at.holds.shape.kind == aStruct
	if result == lacking || result == found || result == absent && inStruct {
		e.had[step] = e.had[step] || result != lacking
	}
}

// find sets the matches, and makes what they need.
func (e *twinEdit) find(root position, moves []move) {
	first := slices.IndexFunc(moves, move.branches)
	if first < 0 {
		e.follow(root, moves)
		return
	}
	e.endsInDescent = moves[len(moves)-1].descend
	p := root
	for _, m := range moves[:first] {
		var result outcome
		p, result = e.child(p, m.keys[0], false)
		if result != found {
			e.failed = result != absent || e.op != "delete"
			return
		}
	}
	end := len(moves)
	for e.makes() && !moves[end-1].branches() {
		end--
	}

	start, ok := e.open(p, false, nil)
	matches := e.search(p, moves[first:end])
	e.failed = ok && start.holds.shape.kind == aScalar || len(matches) == 0 && e.op != "delete"
	for _, had := range e.had {
		e.failed = e.failed || !had && e.op == "delete" && !descends(moves)
	}
	// A name goes through a pair and its Value at once, so an outer match may come after an inner one.
	slices.SortStableFunc(matches, func(a, b position) int { return len(a.route) - len(b.route) })
	for _, match := range matches {
		e.follow(match, moves[end:])
	}
	e.failed = e.failed || e.hasFunc && e.op == "set" && len(e.matches) == 0
}

func descends(moves []move) bool {
	return slices.ContainsFunc(moves, func(m move) bool { return m.descend })
}

// follow takes moves from p, and adds the match unless its route passes through another.
func (e *twinEdit) follow(p position, moves []move) {
	isPrefix := func(outer position) bool {
		return len(outer.route) <= len(p.route) && slices.Equal(outer.route, p.route[:len(outer.route)])
	}
	covers := func(outer position) bool { return isPrefix(outer) && (e.covers || e.op == "insert" && outer.isAdded()) }
	if slices.ContainsFunc(e.matches, covers) {
		return
	}
	if len(moves) > 0 && p.shape == pairShape {
		e.follow(p.to(p.holds.cells[1]), moves)
		return
	}
	if len(moves) > 0 {
		child, result := e.child(p, moves[0].keys[0], e.makes())
		if result == found {
			e.follow(child, moves[1:])
			return
		}
		e.passed = append(e.passed, child.route...)
		e.failed = e.failed || result != absent || e.op != "delete"
		return
	}
	isPairField := p.selected && p.holder.holds.shape == pairShape
	if isPairField && e.hasFunc && e.endsInDescent {
		return // It is offered as the pair, unless the descent has started there.
	}
	e.failed = e.failed || isPairField && (p.name == "Key" || e.op == "delete")
	if e.hasFunc && e.op == "set" && p.shape == pairShape {
		p = p.to(p.holds.cells[1])
	}
	if p.byName && e.op == "delete" {
		p = *p.holder
	}
	e.passed = append(e.passed, p.route[:len(p.route)-1]...)
	e.matches = append(e.matches, p)
}

// isAmbiguous reports whether a route passes through a cell that only another route has matched.
// After "..", whether what lies beyond that is edited depends on which route a pointer is entered by.
// And a failure there does not count in JSON text, where all routes share one tree.
func (e *twinEdit) isAmbiguous() bool {
	return slices.ContainsFunc(e.matches, func(p position) bool {
		if e.op == "append" {
			p, _ = e.open(p, false, nil)
		}
		return slices.Contains(e.passed, p.cell)
	})
}

// converted returns the stored value for a cell of shape s, or nil if it does not suit.
func converted(s *shape) *twin {
	t := &twin{shape: intShape, scalar: stored}
	switch {
	case s == intShape || s == anyShape:
		return t
	case s.kind == aText:
		return &twin{shape: s, cells: []*cell{{shape: anyShape, holds: t}}}
	case s.kind == aWrapper:
		wrapper := zeroOf(s)
		wrapper.cells[0].holds, wrapper.cells[1].holds.scalar = t, true
		return wrapper
	case s.kind == aPointer && (s.elem == intShape || s.elem == rawShape || s.elem == boxShape):
		return &twin{shape: s, cells: []*cell{{shape: s.elem, holds: converted(s.elem)}}}
	}
	return nil
}

// change makes the changes to slices first, since to replace a value wins over a change inside it.
func (e *twinEdit) change() {
	var replaced []position
	for _, p := range e.matches {
		kind := p.holder.holds.shape.kind
		switch {
		case e.op == "append":
			e.append(p)
		case e.op == "insert":
			e.insert(p)
		case e.op == "delete" && (kind == aSlice || kind == anArray || kind == somePairs):
			e.resize(*p.holder)
			p.holder.removed = append(p.holder.removed, p.cell)
		default:
			e.failed = e.failed || p.inCopy
			replaced = append(replaced, p)
		}
	}
	for _, c := range e.resized {
		cells := slices.DeleteFunc(slices.Concat(c.holds.cells, c.added), func(x *cell) bool { return slices.Contains(c.removed, x) })
		for _, x := range c.preceded {
			cells = slices.Insert(cells, slices.Index(cells, x), &cell{holds: converted(c.holds.shape.elem)})
		}
		c.holds, c.added, c.preceded = &twin{shape: c.holds.shape, cells: cells}, nil, nil
	}
	var changes []func()
	for _, p := range replaced {
		changes = append(changes, e.replacement(p))
	}
	if e.failed {
		return
	}
	for _, change := range changes {
		change()
	}
}

func (e *twinEdit) append(p position) {
	p, _ = e.open(p, true, nil)
	if p.holds.shape == pairShape {
		e.append(p.to(p.holds.cells[1]))
		return
	}
	if p.holds.shape.kind != aSlice || converted(p.holds.shape.elem) == nil {
		e.failed = true
		return
	}
	e.resize(p)
	if !p.appended {
		p.appended = true
		p.added = append(p.added, &cell{holds: converted(p.holds.shape.elem)})
	}
}

func (e *twinEdit) insert(p position) {
	list := p.holder.holds.shape
	if list.kind != aSlice || converted(list.elem) == nil {
		e.failed = true
		return
	}
	e.resize(*p.holder)
	if p.isAdded() && !slices.Contains(e.passed, p.cell) {
		p.holds = converted(list.elem)
	} else if !slices.Contains(p.holder.preceded, p.cell) {
		p.holder.preceded = append(p.holder.preceded, p.cell)
	}
}

// variables returns the number of different ones that have matched, with a pair for its Value.
// It reports false if some are only copies, which each route has its own of.
func (e *twinEdit) variables() (int, bool) {
	cells := map[*cell]bool{}
	for _, p := range e.matches {
		if p.inCopy {
			return 0, false
		}
		if p.shape == pairShape {
			p.cell = p.holds.cells[1]
		}
		cells[p.cell] = true
	}
	return len(cells), true
}

// replacement returns a function that sets or deletes at p.
func (e *twinEdit) replacement(p position) func() {
	container := p.holder.holds
	switch {
	case e.op == "delete" && container.shape.kind == aMap:
		return func() {
			container.cells = slices.DeleteFunc(container.cells, func(c *cell) bool { return c == p.cell })
		}
	case e.op == "delete":
		return func() { zero(p.cell) }
	case p.shape == pairShape:
		return e.replacement(p.to(p.holds.cells[1]))
	case p.shape == boxShape:
		return func() { p.holds.cells[0].holds, p.holds.cells[1].holds.scalar = converted(anyShape), true }
	}
	e.failed = e.failed || converted(p.shape) == nil
	return func() { p.holds = converted(p.shape) }
}

// zero clears c. It keeps the cells of a struct or an array, as pointers may lead to them.
func zero(c *cell) {
	if c.shape.kind != aStruct && c.shape.kind != anArray {
		c.holds = newCell(c.shape, "").holds
		return
	}
	for _, part := range c.holds.cells {
		zero(part)
	}
}
