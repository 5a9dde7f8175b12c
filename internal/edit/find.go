package edit

import (
	"slices"

	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// find fills the tree below top with the places that path leads to in root.
func (e *editor) find(top *node, root any, path *eval.Path, steps []any) bool {
	segments := path.Segments
	if len(segments) > limit.MaxDepth {
		return e.fail(status.TooDeep, value.Node{})
	}
	first, end := len(segments), 0 // The branches are in segments[first:end].
	for i := range segments {
		if segments[i].Branches() {
			first, end = min(first, i), i+1
		}
	}
	stem := e.addSegments(top, segments[:first])
	if first == len(segments) {
		stem.target = true
		return true
	}
	if e.op == Delete { // It makes nothing, so all its steps are those of a read.
		end = len(segments)
	}
	tail := e.newNode()
	e.addSegments(tail, segments[end:]).target = true

	f := &finder{editor: e, start: first, nodes: []*node{stem}}
	searched, matches := path.Slice(0, end), 0
	e.evaluator.Observer = f
	e.evaluator.NoteTokens = true
	e.failure = e.evaluator.Run(value.Of(root), &searched, steps, func(value.Node) eval.Verdict {
		n := f.nodeAt(e.evaluator.Locations())
		n.target = n.target || tail.target
		n.children = append(n.children, tail.children...)
		matches++
		return eval.Take
	})

	code := e.failure.Code
	switch {
	case code != status.OK && !code.Absent(), e.op != Delete && code.Class() == status.NotFound:
		return false
	case e.op != Delete && matches == 0:
		e.failure = failure.Failure{Code: status.NoMatch, Segments: len(segments)}
		return false
	case e.op == Delete && !slices.ContainsFunc(segments, func(s eval.Segment) bool { return s.Descend }):
		return f.checkNames(top, stem)
	}
	return true
}

// A finder turns the locations of a search into nodes. It is its [eval.Observer].
type finder struct {
	*editor
	start int     // the number of segments before the first branch
	nodes []*node // the node at the first branch, and one for each location after that
	names []*name
	byKey map[*keys.Key]*name
}

// A name is what has become of one step in the structs that it was taken in.
type name struct {
	had    bool
	way    []*node // to the first struct that lacks it
	key    keys.Key
	parent value.Node
	code   status.Code
}

// nodeAt returns the node that locations lead to. They are the first of the evaluator's.
func (f *finder) nodeAt(locations []value.Location) *node {
	unchanged := min(f.evaluator.Unchanged(), len(locations))
	f.nodes = f.nodes[:min(max(unchanged-f.start, 0)+1, len(f.nodes))]
	for i := f.start + len(f.nodes) - 1; i < len(locations); i++ {
		n := f.add(f.nodes[len(f.nodes)-1], f.keyFor(&locations[i]))
		n.exists = true
		f.nodes = append(f.nodes, n)
		f.resolver.Meter.Spend(limit.Keep)
	}
	return f.nodes[len(f.nodes)-1]
}

// keyFor returns a key that leads to the location again.
func (f *finder) keyFor(at *value.Location) keys.Key {
	if at.Key != nil && at.Key.Mode.Has(keys.Trusted) && at.Index == value.NoIndex {
		return *at.Key
	}
	step, _ := f.resolver.StepTo(at)
	if token, ok := step.([]string); ok {
		return keys.Token(token[0])
	}
	return keys.Keep(step)
}

// Stepped notes a name that a struct lacks, and a key that may have an equal before it.
func (f *finder) Stepped(code status.Code) {
	locations := f.evaluator.Locations()
	way, k := locations[:len(locations)-1], locations[len(locations)-1].Key
	if !f.resolver.Branched || !k.IsName {
		return
	}
	parent, t, opened := f.resolver.Indirect(locations[len(way)].Parent)
	if opened != status.OK {
		return
	}
	if inner, ok := parent.PairValue(); ok && !t.HasField(k.Name) && !k.Mode.Has(keys.Descent) {
		if parent, t, opened = f.resolver.Indirect(inner); opened != status.OK {
			return
		}
	}
	if j, isJSON := parent.JSON(); code == status.OK && (t.IsPairs() || isJSON && f.hasTwo(j, k.Name)) {
		f.visit(way, *k)
	}
	lacks := code == status.NoField || code == status.Unexported || code == status.Ambiguous
	if f.op != Delete || lacks && t.IsWrapper() && t.Codec.Marshals() || !lacks && code != status.OK && (t.Fields() == nil || !code.Absent()) {
		return // A time, say, is a struct only to Go.
	}
	n := f.byKey[k]
	if n == nil {
		if f.byKey == nil {
			f.byKey = map[*keys.Key]*name{}
		}
		n = &name{key: *k, parent: parent, code: code}
		if f.byKey[k], f.names = n, append(f.names, n); lacks {
			f.nodeAt(way)
			n.way = slices.Clone(f.nodes[1:])
		}
	}
	n.had = n.had || !lacks
}

// Listed notes each key of JSON text that hides a member from the search.
func (f *finder) Listed(parent value.Node, mode keys.Mode) {
	j, isJSON := parent.JSON()
	for i := 0; isJSON && j.Kind() == rawjson.Object && i < j.Members(); i++ {
		if key, member := j.Member(i); (!mode.Has(keys.Sparse) || member.Holds()) && j.Shadowed(i) {
			f.visit(f.evaluator.Locations(), keys.Copy(key.Text(), 0))
		}
	}
}

// hasTwo reports whether j is an object with more than one member of that name.
func (f *finder) hasTwo(j rawjson.Value, name string) bool {
	if j.Kind() != rawjson.Object {
		return false
	}
	child, _, _ := j.Lookup(name)
	f.resolver.Meter.Spend(j.Members() / limit.TextUnit)
	return len(j.Shadows(nil, []int{j.IndexOf(child)})) > 0
}

// visit puts the child k of the value that way leads to on the path, though no match may lie there.
func (f *finder) visit(way []value.Location, k keys.Key) {
	k.Mode &^= keys.Descent
	f.add(f.nodeAt(way), k)
	f.resolver.Meter.Spend(limit.Keep)
}

// checkNames fails for a name that none of the structs has, as it is probably misspelt.
func (f *finder) checkNames(top, stem *node) bool {
	for _, n := range f.names {
		if n.had {
			continue
		}
		f.at(&node{key: n.key}, false, f.fail(n.code, n.parent))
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
