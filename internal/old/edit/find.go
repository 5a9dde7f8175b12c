package edit

import (
	"slices"

	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/search"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
	"github.com/safe/safe/internal/rawjson"
)

// costNode is the work of keeping one step of a match.
const costNode = 32

// find fills the tree below top with the places that steps lead to in root.
func (e *editor) find(top *node, root any, steps []search.Step, args []any) bool {
	first, end, length := len(steps), 0, 0 // The branches are in steps[first:end].
	for i := 0; i < len(steps); i += max(steps[i].Width, 1) {
		if length += steps[i].Count; steps[i].Branches() {
			first, end = min(first, i), i+steps[i].Width
		}
	}
	if length > work.MaxDepth {
		return e.fail(status.TooDeep, shape.Value{})
	}
	stem := e.addSteps(top, steps[:first], args)
	if first == len(steps) {
		stem.target = true
		return true
	} else if e.op == Delete { // It makes nothing, so all its steps are those of a read.
		end = len(steps)
	}
	tail := e.newNode()
	e.addSteps(tail, steps[end:], args).target = true

	f := &finder{editor: e, way: []*node{stem}}
	for i := range first {
		f.start += steps[i].Count
	}
	v, matches := shape.Of(root), 0
	e.Track, e.Watcher, e.Explain, e.Stable = true, f, true, 0
	e.Allow(steps)
	e.Run(&v, steps[:end], args, func() search.Verdict {
		n := f.here()
		n.target, n.children, matches = n.target || tail.target, append(n.children, tail.children...), matches+1
		return search.More
	})
	e.Track = false
	f.resolve(args)

	switch absent := e.Fault.Class().Absent(); {
	case e.Fault != status.OK && !absent, e.op != Delete && e.Fault.Class() == status.NotFound:
		e.Left, e.searched = e.Left+len(steps)-end, true
		return false
	case e.op != Delete && matches == 0:
		e.Fault, e.searched = status.NoMatch, true
		return false
	case e.op == Delete && !slices.ContainsFunc(steps, func(s search.Step) bool { return s.Descend }):
		return f.checkNames(top, stem)
	}
	return true
}

// A finder turns the way of a search into nodes.
type finder struct {
	*editor
	start    int     // the number of steps before the first branch
	way      []*node // the node at the first branch, and one for each step of Where after that
	names    []*name
	bySpot   map[search.Spot]*name
	borrowed []*node // those whose kept is a search.Arg
}

// A name is what has become of one step in the structs that it was taken in.
type name struct {
	had    bool
	way    []*node // to the first struct that lacks it
	key    keys.Key
	parent shape.Value
	fault  status.Fault
}

// here returns the node that Where leads to.
func (f *finder) here() *node {
	f.way = f.way[:min(max(f.Stable-f.start, 0)+1, len(f.way))]
	for _, step := range f.Where[f.start+len(f.way)-1:] {
		n := f.addFound(f.way[len(f.way)-1], step)
		if _, isArg := step.(search.Arg); isArg {
			f.borrowed = append(f.borrowed, n)
		}
		f.way = append(f.way, n)
		f.Spend(costNode)
	}
	f.Stable = len(f.Where)
	return f.way[len(f.way)-1]
}

// resolve gives the nodes for borrowed steps their keys. A finder cannot keep args itself.
func (f *finder) resolve(args []any) {
	for _, n := range f.borrowed {
		arg := int(n.kept.(search.Arg))
		n.become(args[arg], nil, arg)
	}
}

// Stepped notes a name that a struct lacks, and a key that may have an equal before it.
func (f *finder) Stepped(parent shape.Value, k keys.Key, at search.Spot, fault status.Fault) {
	if !f.Branched || !k.IsName {
		return
	}
	t, opened := parent.Open(&f.Context)
	if opened != status.OK {
		return
	}
	if inner, ok := parent.PairValue(); ok && t.Field(k.Name) == nil && k.Mode&keys.Descent == 0 {
		parent = inner
		if t, opened = parent.Open(&f.Context); opened != status.OK {
			return
		}
	}
	if j, isJSON := parent.JSON(); fault == status.OK && (t.IsPairs() || isJSON && f.hasTwo(j, k.Name)) {
		f.visit(k)
	}
	lacks := fault == status.NoField || fault == status.Unexported || fault == status.Ambiguous
	if f.op != Delete || lacks && t.Costumed && t.Marshals() || !lacks && fault != status.OK && (t.Fields() == nil || !fault.Class().Absent()) {
		return // A time, say, is a struct only to Go.
	}
	n := f.bySpot[at]
	if n == nil {
		if f.bySpot == nil {
			f.bySpot = map[search.Spot]*name{}
		}
		n = &name{key: k, parent: parent, fault: fault}
		if f.bySpot[at], f.names = n, append(f.names, n); lacks {
			f.here()
			n.way = slices.Clone(f.way[1:])
		}
	}
	n.had = n.had || !lacks
}

// Listed notes each key of JSON text that hides a member from the search.
func (f *finder) Listed(parent shape.Value, mode keys.Mode) {
	j, isJSON := parent.JSON()
	for i := 0; isJSON && j.Kind() == rawjson.Object && i < j.Members(); i++ {
		if key, value := j.Member(i); (mode&keys.Sparse == 0 || value.Holds()) && j.Shadowed(i) {
			f.visit(keys.Literal(key.Text()))
		}
	}
}

// hasTwo reports whether j is an object with more than one member of that name.
func (f *finder) hasTwo(j rawjson.Value, name string) bool {
	if j.Kind() != rawjson.Object {
		return false
	}
	child, _, _ := j.Lookup(name)
	f.Spend(j.Members())
	return len(j.Shadows(nil, []int{j.IndexOf(child)})) > 0
}

// visit puts the child k on the path, though no match may lie there.
func (f *finder) visit(k keys.Key) {
	k.Mode &^= keys.Descent
	f.add(f.here(), k)
	f.Spend(costNode)
}

// checkNames fails for a name that none of the structs has, as it is probably misspelt.
func (f *finder) checkNames(top, stem *node) bool {
	for _, n := range f.names {
		if n.had {
			continue
		}
		f.at(&node{key: n.key}, false, f.fail(n.fault, n.parent))
		var way []*node
		for step := top; step != stem; step = step.children[0] {
			way = append(way, step.children[0])
		}
		for _, step := range slices.Backward(append(way, n.way...)) {
			f.at(step, true, false)
		}
		return false
	}
	return true
}
