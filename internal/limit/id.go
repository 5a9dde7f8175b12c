package limit

import "reflect"

// This file tells one container from another, and so notices a cycle.

// An ID identifies a container or a text, for as long as that is alive. IDs are only ever
// compared for equality, so no result depends on where memory happens to lie.
//
// A copy, such as a struct that was taken from a map, has the zero ID.
type ID struct {
	Type uintptr
	Addr uintptr
	Len  int // or, if negative, one of the marks below
}

// These keep IDs of different sorts from being equal by chance.
const (
	markStart = -1 - iota // the start of a slice or a string
	markEnd               // its end
	markBox               // a value in an interface
)

// IsZero reports whether id identifies nothing.
func (id ID) IsZero() bool {
	return id.Addr == 0
}

// TypeID identifies t. Types are never freed, so their addresses are not used again.
func TypeID(t reflect.Type) uintptr {
	return reflect.ValueOf(t).Pointer()
}

// IDOf returns the identity of v: that of the elements of a map or a slice, and else that
// of the variable.
func IDOf(v reflect.Value) ID {
	switch {
	case v.Kind() == reflect.Map || v.Kind() == reflect.Slice:
		return ID{TypeID(v.Type()), v.Pointer(), v.Len()}
	case v.CanAddr():
		return ID{Type: TypeID(v.Type()), Addr: v.UnsafeAddr()}
	}
	return ID{}
}

// TextID returns the identity of the bytes of text.
func TextID(text string) ID {
	return ID{Addr: reflect.ValueOf(text).Pointer(), Len: len(text)}
}

// TargetID returns the identity of the variable that the last of a chain of pointers
// points to. The chain must have an end, which is not nil.
func TargetID(pointer reflect.Value) ID {
	var target reflect.Value
	for v := pointer; v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface; v = v.Elem() {
		if v.Kind() == reflect.Pointer {
			target = v.Elem()
		}
	}
	return ID{Type: TypeID(target.Type()), Addr: target.UnsafeAddr()}
}

// BoxID returns an identity for the struct or array that the interface x holds, which
// has no address.
func (m *Meter) BoxID(x any) ID {
	// Two of these are equal just if they come from the same boxing of a value.
	box := reflect.ValueOf(x)
	serial, ok := m.boxes[box]
	if !ok {
		if m.boxes == nil {
			m.boxes = map[reflect.Value]uintptr{}
		}
		serial = uintptr(len(m.boxes) + 1)
		m.boxes[box] = serial
	}
	return ID{TypeID(box.Type()), serial, markBox}
}

// endsOf returns the identities of the start and the end of the slice or string v.
func endsOf(v reflect.Value) (start, end ID) {
	width := uintptr(1)
	if v.Kind() == reflect.Slice {
		width = v.Type().Elem().Size()
	}
	typ := TypeID(v.Type())
	start = ID{typ, v.Pointer(), markStart}
	end = ID{typ, v.Pointer() + uintptr(v.Len())*width, markEnd}
	return start, end
}

// MaxDepth limits a chain of pointers, a descent and a conversion.
const MaxDepth = 10_000

// A Cycle notices that a recursion is inside a container that holds itself. Each level of
// the recursion passes its own copy down.
//
// Such a recursion is certain to pass MaxDepth, but only after that many rounds through all
// that the container holds. So a Cycle keeps one of the containers on the way, chosen anew
// at each power of two, and looks out for that. This is Brent's method.
type Cycle struct {
	kept ID
	task uintptr
}

// Enter notes that the recursion has come to the container id at that depth, and reports
// whether it is inside that already. The task says what is being done to the container:
// to meet it again for another task is no cycle.
func (c *Cycle) Enter(id ID, task uintptr, depth int) (isCycle bool) {
	if id.IsZero() {
		return false
	}
	if id == c.kept && task == c.task {
		return true
	}
	isPowerOfTwo := depth&(depth-1) == 0
	if isPowerOfTwo || c.kept.IsZero() {
		c.kept = id
		c.task = task
	}
	return false
}

// A Depth counts the containers that a recursion is inside, and looks out for a cycle.
// It is passed down by value.
type Depth struct {
	n     int
	cycle Cycle
}

// Enter returns the depth inside the container id, and false if that is too deep.
func (d Depth) Enter(id ID, task uintptr) (inner Depth, ok bool) {
	d.n++
	isCycle := d.cycle.Enter(id, task, d.n)
	return d, !isCycle && d.n <= MaxDepth
}
