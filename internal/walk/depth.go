package walk

import "reflect"

// A place identifies a container, for as long as that is alive, together with
// something that is being done to it.
type place struct {
	typ, task uintptr
	addr      uintptr
	length    int
}

// placeOf returns the place of v, and false for a copy, which has none.
func placeOf(v reflect.Value, task uintptr) (place, bool) {
	p := place{typ: typeID(v.Type()), task: task}
	switch {
	case v.Kind() == reflect.Map || v.Kind() == reflect.Slice:
		p.addr, p.length = v.Pointer(), v.Len()
	case v.CanAddr():
		p.addr = v.Addr().Pointer()
	}
	return p, p.addr != 0
}

// A Depth counts the containers that a recursion is inside.
//
// A container that holds itself is certain to pass the limit, but only after
// MaxDepth rounds through all that it holds. So a Depth also keeps one of its
// containers, chosen anew at each power of two, and gives up on meeting that again.
type Depth struct {
	n      int
	anchor place
}

// Enter returns the depth inside v, which is being converted to the type want,
// and false if that is too deep.
func (d Depth) Enter(v reflect.Value, want reflect.Type) (Depth, bool) {
	here, _ := placeOf(v, typeID(want))
	return d.enter(here)
}

func (d Depth) enter(here place) (Depth, bool) {
	d.n++
	if here.addr != 0 {
		if here == d.anchor {
			return d, false
		}
		if d.n&(d.n-1) == 0 || d.anchor.addr == 0 {
			d.anchor = here
		}
	}
	return d, d.n <= MaxDepth
}
