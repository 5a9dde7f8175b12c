package limit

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
