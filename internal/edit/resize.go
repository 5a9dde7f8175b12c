package edit

import (
	"math"
	"reflect"
	"slices"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
)

// This file changes the length of a slice.

// A resize is what an edit does to the length of the slice in one variable.
type resize struct {
	old      reflect.Value
	removed  []int
	inserted map[int][]reflect.Value // the values of Insert, by the index that they go before

	added    []addition      // each was named by a step, and counts if it has been changed
	appended []reflect.Value // the values of Append; not nil once that has come here
}

// An addition is an element past the end, or a pair with a new key.
type addition struct {
	id    childID
	draft *draft
}

// resizeOf returns the draft for the length of the slice c.
func (p *plan) resizeOf(c *container) *draft {
	d, isNew := p.draftOf(&c.holder, forResize)
	if isNew {
		// The variable itself is about to change, so this is a copy of it.
		d.resize = &resize{old: newVariable(c.holder.held())}
	}
	return d
}

// addElement returns the variable for a new element of the slice c, which starts as initial.
func (p *plan) addElement(c *container, id childID, initial reflect.Value) variable {
	list := p.resizeOf(c)
	for _, a := range list.resize.added {
		if a.id == id {
			return a.draft.variable()
		}
	}
	d := p.drafts.new(&draftChunks)
	d.to.owner = list
	d.value = newVariable(initial)
	list.resize.added = append(list.resize.added, addition{id, d})
	return d.variable()
}

// checkGrowth returns SliceTooLong if the length of list cannot grow by n. That is in reach
// where an int has 32 bits, or where the elements take no memory.
func checkGrowth(list reflect.Value, n int64) status.Code {
	if n > int64(math.MaxInt-list.Len()) {
		return status.SliceTooLong
	}
	return status.OK
}

// countGrowth counts the work of making the slice c longer. Each variable that holds it may get
// a copy of its own.
func (e *editor) countGrowth(c *container) {
	const elementsInUnit = 16 // They are copied all at once.
	e.resolver.Visit(c.node, c.node.Reflect().Len()/elementsInUnit)
}

// A slicePlan makes the new slices of an edit.
//
// Their elements are copied from the old ones last of all. Another route may change an old
// element at any time before that, and a slice may even hold itself.
type slicePlan struct {
	fills []fill

	// shorter has the fills that only remove, by their old slice.
	shorter map[limit.ID][]fill
}

// A fill copies the elements of a slice, less those at some sorted indexes, to another.
type fill struct {
	to, from reflect.Value
	removed  []int
}

// resized returns the slice that r makes, which may still have to be filled.
func (s *slicePlan) resized(r *resize) reflect.Value {
	if r.inserted != nil {
		s.makeInsertions(r)
	}
	var added []reflect.Value
	for _, a := range r.added {
		if a.draft.isChanged {
			added = append(added, a.draft.value)
		}
	}
	if added == nil {
		added = r.appended
	} else {
		added = append(added, r.appended...)
	}
	slices.Sort(r.removed)
	removed := slices.Compact(r.removed)

	switch {
	case len(removed) > 0 && len(added) == 0:
		return s.shortened(r.old, removed)
	case len(removed) > 0 || r.old.IsNil():
		rest := s.copyWithout(r.old, removed, len(added))
		return reflect.Append(rest.to, added...)
	}
	return s.grown(r.old, added)
}

// shortened returns a copy of old without some elements. Variables that held one slice, and lose
// the same elements, get one new slice.
func (s *slicePlan) shortened(old reflect.Value, removed []int) reflect.Value {
	id := limit.IDOf(old)
	for _, f := range s.shorter[id] {
		if slices.Equal(f.removed, removed) {
			return f.to
		}
	}
	if s.shorter == nil {
		s.shorter = map[limit.ID][]fill{}
	}
	f := s.copyWithout(old, removed, 0)
	s.shorter[id] = append(s.shorter[id], f)
	return f.to
}

// copyWithout plans a copy of old without some elements, and with room for more.
func (s *slicePlan) copyWithout(old reflect.Value, removed []int, more int) fill {
	length := old.Len() - len(removed)
	f := fill{reflect.MakeSlice(old.Type(), length, length+more), old, removed}
	s.fills = append(s.fills, f)
	return f
}

// grown appends to old. It does so in place only over zero values, as the rest of the array may
// belong to a longer slice.
func (s *slicePlan) grown(old reflect.Value, added []reflect.Value) reflect.Value {
	if hasRoom(old, len(added)) {
		return reflect.Append(old, added...)
	}
	n := old.Len()
	longer := reflect.Append(old.Slice3(0, n, n), added...)
	s.fills = append(s.fills, fill{to: longer, from: old})
	return longer
}

// hasRoom reports whether n zero values follow the slice in its array.
func hasRoom(list reflect.Value, n int) bool {
	if list.Cap()-list.Len() < n {
		return false
	}
	spare := list.Slice(list.Len(), list.Len()+n)
	for i := range n {
		if !spare.Index(i).IsZero() {
			return false
		}
	}
	return true
}

// fill copies the elements of each new slice.
func (s *slicePlan) fill() {
	for _, f := range s.fills {
		// Copy each run of elements that stay, up to the next that is removed.
		start := 0
		for gone, end := range f.removed {
			if start < end {
				reflect.Copy(f.to.Slice(start-gone, end-gone), f.from.Slice(start, end))
			}
			start = end + 1
		}
		to, from := f.to, f.from
		if start > 0 {
			to = to.Slice(start-len(f.removed), to.Len())
			from = from.Slice(start, from.Len())
		}
		reflect.Copy(to, from)
	}
}
