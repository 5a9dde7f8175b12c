package read

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/explain"
	"github.com/safe/safe/internal/search"
	"github.com/safe/safe/internal/shape"
	"github.com/safe/safe/internal/status"
)

// unwrap returns the value that root stands for, and whether it is to be read laxly.
func unwrap(root any) (any, bool) {
	if lax, ok := root.(shape.Lax); ok {
		return lax.Root, true
	}
	return root, false
}

// start returns the value that root stands for, and makes r lax if root is.
func (r *reader) start(root any) shape.Value {
	root, r.Lax = unwrap(root)
	return shape.Of(root)
}

func branches(steps []search.Step) bool {
	for i := range steps {
		if steps[i].Branches() {
			return true
		}
	}
	return false
}

// hintLax adds to the problem of a strict read whether Lax would mend it. It tries
// that from where the read failed, with little work, and calls no method of the data.
func (r *reader) hintLax(p *explain.Problem, root any, way *route, args []any, want reflect.Type) {
	v, rest := shape.Of(root), *way
	switch {
	case r.Lax || r.Fault.Final() && r.Fault != status.Stopped || r.Fault == status.Sealed || p.Class == status.OverLimit || p.Class == status.Null:
		return
	case r.Fault == status.Stopped:
		v, rest.steps = r.Match, nil
	case !r.Branched:
		v, rest.steps = r.In, slices.Clone(way.steps[len(way.steps)-r.Left:])
		rest.steps[0].Skip(r.Offset)
	}

	r.Again()
	r.Lax, r.Dry, r.Explain = true, true, false
	mended := false
	r.Run(&v, rest.steps, args, func() search.Verdict {
		mended = r.converter.Can(want, &r.Match)
		return search.Stop
	})
	to := shape.TypeOf(want)
	p.HintLax(mended, r.Skipped || r.SkippedText && len(rest.steps) == 0 && (to.Scalar == shape.Text || to.Unmarshals()))
}
