package limit

// MaxDepth limits a chain of pointers, a descent and a conversion.
const MaxDepth = 10_000

// A Depth counts the containers that a recursion is inside. It is passed down by value.
//
// A container that holds itself is certain to pass the limit, but only after MaxDepth
// rounds through all that it holds. So a Depth also keeps one of its containers, chosen
// anew at each power of two, and gives up on meeting that again. This is Brent's method.
type Depth struct {
	n    int
	kept ID
	task uintptr
}

// Enter returns the depth inside the container id, and false if that is too deep.
// The task says what is being done to the container: to meet it again for another task,
// such as a later segment of a path, is no cycle.
func (d Depth) Enter(id ID, task uintptr) (inner Depth, ok bool) {
	d.n++
	if id.IsZero() {
		return d, d.n <= MaxDepth
	}
	if id == d.kept && task == d.task {
		return d, false
	}
	isPowerOfTwo := d.n&(d.n-1) == 0
	if isPowerOfTwo || d.kept.IsZero() {
		d.kept = id
		d.task = task
	}
	return d, d.n <= MaxDepth
}

// Forget returns the same depth, but one that lets its containers be entered again.
func (d Depth) Forget() Depth {
	return Depth{n: d.n}
}
