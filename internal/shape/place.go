package shape

import "reflect"

// A Place identifies a container, for as long as that is alive.
// The zero Place is that of a copy, which has none.
type Place struct {
	typ, addr uintptr
	length    int
}

// Place returns the place of v, an opened value of type t.
func (t *Type) Place(v *Value) Place {
	if j, ok := v.JSON(); ok {
		return Place{t.id, reflect.ValueOf(j.Doc).Pointer(), j.Offset()}
	}
	switch rv := v.Typed(); {
	case rv.Kind() == reflect.Map || rv.Kind() == reflect.Slice:
		if addr := rv.Pointer(); addr != 0 {
			return Place{typeID(rv.Type()), addr, rv.Len()}
		}
	case rv.CanAddr():
		return Place{typ: t.id, addr: rv.UnsafeAddr()}
	}
	return Place{}
}

// Target returns the place that the last of a chain of pointers points to.
// The chain must have an end.
func Target(pointer reflect.Value) Place {
	var target reflect.Value
	for rv := pointer; rv.Kind() == reflect.Pointer || rv.Kind() == reflect.Interface; rv = rv.Elem() {
		if rv.Kind() == reflect.Pointer {
			target = rv.Elem()
		}
	}
	return Place{typ: typeID(target.Type()), addr: target.UnsafeAddr()}
}

// A Depth counts the containers that a recursion is inside.
//
// A container that holds itself is certain to pass the limit, but only after
// MaxDepth rounds through all that it holds. So a Depth also keeps one of its
// containers, chosen anew at each power of two, and gives up on meeting that again.
type Depth struct {
	n      int
	anchor Place
	task   uintptr
}

// DepthOf returns the Depth inside n containers.
func DepthOf(n int) Depth { return Depth{n: n} }

// Enter moves d inside the container at here, to which the given task is being
// done, and reports false if that is too deep.
func (d *Depth) Enter(here Place, task uintptr) bool {
	d.n++
	if here.addr != 0 {
		if here == d.anchor && task == d.task {
			return false
		}
		if d.n&(d.n-1) == 0 || d.anchor.addr == 0 {
			d.anchor, d.task = here, task
		}
	}
	return d.n <= MaxDepth
}

// Forget makes d allow its containers to be entered again.
func (d *Depth) Forget() { d.anchor = Place{} }

// Task returns a number that stands for conversion to t.
func (t *Type) Task() uintptr { return t.id }
