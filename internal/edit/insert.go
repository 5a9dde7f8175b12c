package edit

import (
	"maps"
	"reflect"
	"slices"
)

// This file puts the values of Insert into a slice. For JSON text, see patch.go.

// insertsInArray reports whether l is the last step of Insert, and c is an array. No index
// would do there, so the error is not to blame the one that was given.
func (e *editor) insertsInArray(c *container, l link) bool {
	last := &e.path.Segments[len(e.path.Segments)-1]
	return e.op == Insert && l.key == &last.Key && c.node.Reflect().Kind() == reflect.Array
}

// insert plans to put the values before each match among the children of p, whose slice is c.
func (e *editor) insert(p *place, c *container) *placeError {
	list := c.node.Reflect()
	if len(e.values) == 0 && !list.IsNil() {
		return nil
	}
	d := e.plan.resizeOf(c)
	if d.resize.inserted == nil {
		d.resize.inserted = map[int][]reflect.Value{}
		e.countGrowth(c)
	}
	for child := range p.children {
		if child.action != insertBefore || d.resize.inserted[child.index] != nil {
			continue // It is no match, or another route has led to it.
		}
		elements, f := e.newElements(list, len(d.resize.inserted))
		if !f.OK() {
			return e.fail(child, f)
		}
		d.resize.inserted[child.index] = elements
	}
	d.change()
	return nil
}

// makeInsertions turns r into the resize of a new slice that has the inserted values, and is
// still to be filled with the old ones.
func (s *slicePlan) makeInsertions(r *resize) {
	indexes := slices.Sorted(maps.Keys(r.inserted))
	each := len(r.inserted[indexes[0]]) // All places get as many values.
	length := r.old.Len() + each*len(indexes)
	longer := reflect.MakeSlice(r.old.Type(), length, length)

	from, to := 0, 0
	copyUpTo := func(end int) {
		s.fills = append(s.fills, fill{to: longer.Slice(to, length), from: r.old.Slice(from, end)})
		to += end - from
		from = end
	}
	for _, index := range indexes {
		copyUpTo(index)
		for _, element := range r.inserted[index] {
			longer.Index(to).Set(element)
			to++
		}
	}
	copyUpTo(r.old.Len())

	r.old = longer
	for i, index := range r.removed {
		insertionsBefore, _ := slices.BinarySearch(indexes, index+1)
		r.removed[i] += each * insertionsBefore
	}
}
