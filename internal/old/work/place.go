package work

import "reflect"

// A Place identifies a container, for as long as that is alive.
// The zero Place is that of a copy, which has none.
type Place struct {
	Type, Addr uintptr
	Len        int
}

// TypeID identifies t. Types are never freed, so their addresses are not reused.
func TypeID(t reflect.Type) uintptr { return reflect.ValueOf(t).Pointer() }

// PlaceOf returns the place of rv.
func PlaceOf(rv reflect.Value) Place {
	switch {
	case rv.Kind() == reflect.Map || rv.Kind() == reflect.Slice:
		if addr := rv.Pointer(); addr != 0 {
			return Place{TypeID(rv.Type()), addr, rv.Len()}
		}
	case rv.CanAddr():
		return Place{Type: TypeID(rv.Type()), Addr: rv.UnsafeAddr()}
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
	return Place{Type: TypeID(target.Type()), Addr: target.UnsafeAddr()}
}

// MaxDepth limits a chain of pointers, a descent and a conversion.
const MaxDepth = 10_000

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
	if here.Addr != 0 {
		if here == d.anchor && task == d.task {
			return false
		}
		if d.n&(d.n-1) == 0 || d.anchor.Addr == 0 {
			d.anchor, d.task = here, task
		}
	}
	return d.n <= MaxDepth
}

// Forget makes d allow its containers to be entered again.
func (d *Depth) Forget() { d.anchor = Place{} }
