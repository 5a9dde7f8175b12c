package shape

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
)

// A slice is a Go slice or array.
type slice struct {
	leaves bool // no element holds anything
	weight int  // of an element
}

func newSlice(t reflect.Type) *slice { return &slice{isLeaf(t.Elem()), work.WeightOf(t.Elem())} }

func (*slice) form(Value, keys.Mode) Form { return List }

func (*slice) named(_ *Context, _ Value, k keys.Key) (Value, status.Fault) {
	if k.IsEnd() {
		return Value{}, status.NoIndex
	}
	return Value{}, status.Mismatch
}

func (*slice) indexed(c *Context, v Value, k keys.Key) (Value, status.Fault) {
	rv := v.Typed()
	i, fault := c.position(&k, rv.Len())
	if fault != status.OK {
		return Value{}, fault
	}
	return OfReflect(rv.Index(i)), status.OK
}

func (s *slice) list(_ *Context, l *Listing) status.Fault {
	if items, ok := l.parent.x.([]any); ok {
		l.n, l.items = len(items), items
	} else if !s.leaves || l.mode&keys.Sparse == 0 {
		l.n, l.source = l.parent.rv.Len(), s
	}
	l.Form, l.size, l.leaves = List, l.n*s.weight, s.leaves
	return status.OK
}

func (*slice) at(_ *Context, l *Listing, i int) bool {
	l.child.SetReflect(l.parent.rv.Index(i))
	return true
}

func (*slice) slot(_ *Plan, cell reflect.Value, k keys.Key, read probe) (Slot, status.Fault) {
	n := cell.Len()
	switch {
	case read.fault == status.OK:
		return Slot{Cell: cell.Index(read.position), ID: read.position, Listed: true, index: read.position}, status.OK
	case read.fault == status.NoIndex && cell.Kind() == reflect.Slice && k.Appends(n):
		return Slot{Cell: reflect.New(cell.Type().Elem()).Elem(), ID: n, Absent: true, Listed: true, index: n}, status.OK
	}
	return Slot{Absent: read.fault == status.NoIndex, Listed: read.fault == status.NoIndex}, read.fault
}

func (*slice) store(p *Plan, cell reflect.Value, slots []Slot) (changed bool, _ status.Fault) {
	var removed []int
	var added []reflect.Value
	for i := range slots {
		switch s := &slots[i]; {
		case s.Fate == Removed:
			removed = append(removed, s.index)
		case s.Fate == Changed && s.Absent:
			added = append(added, s.Cell)
		case s.Fate == Changed:
			changed = cell.Kind() == reflect.Array
		}
	}
	if removed != nil && cell.Kind() == reflect.Array {
		return false, status.Fixed
	} else if removed == nil && added == nil {
		return changed, status.OK
	}
	p.Splice(cell, removed, added)
	return true, status.OK
}

// Splice plans to take the elements at some indexes out of the slice in cell, which makes
// a new one, and to append others. It grows in place only over zero values, as the rest
// of its array may belong to a longer slice.
func (p *Plan) Splice(cell reflect.Value, removed []int, added []reflect.Value) {
	list := cell.Slice(0, cell.Len()) // If two ways lead to the cell, it is changed once.
	slices.Sort(removed)
	removed = slices.Compact(removed)
	p.do(func() {
		n := list.Len()
		if removed != nil || list.IsNil() {
			rest, from := reflect.MakeSlice(list.Type(), n-len(removed), n-len(removed)+len(added)), 0
			for done, i := range append(removed, n) {
				reflect.Copy(rest.Slice(from-done, i-done), list.Slice(from, i))
				from = i + 1
			}
			list, n = rest, rest.Len()
		}
		spare := list.Slice(n, min(n+len(added), list.Cap()))
		for i := range spare.Len() {
			if !spare.Index(i).IsZero() {
				list = list.Slice3(0, n, n)
			}
		}
		cell.Set(reflect.Append(list, added...))
	})
}
