package read

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/old/convert"
	"github.com/safe/safe/internal/old/explain"
	"github.com/safe/safe/internal/old/search"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
)

// Lax returns root, marked as lax.
func Lax(root any) any {
	if _, already := root.(shape.Lax); already {
		return root
	}
	return shape.Lax{Root: root, Rules: &convert.Lax}
}

// unwrap returns the value that root stands for, and its rules if it is to be read laxly.
func unwrap(root any) (any, *shape.Rules) {
	switch root := root.(type) {
	case map[string]any:
	case shape.Lax:
		return root.Root, root.Rules
	default:
		return root, shape.RulesOf(root)
	}
	return root, nil
}

// rulesOf returns the rules of a root that is a result of Lax, or nil.
func rulesOf(root any) *shape.Rules {
	if _, ok := root.(shape.Lax); ok {
		return root.(shape.Lax).Rules
	}
	return nil
}

// start returns the value that root stands for, and makes r lax if root is.
func (r *reader) start(root any) shape.Value {
	root, r.Rules = unwrap(root)
	r.Lax = r.Rules != nil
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
func (r *reader) hintLax(p *explain.Problem, root any, way *Route, args []any, want reflect.Type) {
	v, rest := shape.Of(root), *way
	switch {
	case r.Rules != nil || p.Advised || r.Fault.Final() && r.Fault != status.Stopped || r.Fault == status.Sealed || p.Class == status.OverLimit || p.Class == status.Null:
		return
	case r.Fault == status.Stopped:
		v, rest.Steps = r.Match, nil
	case !r.Branched:
		v, rest.Steps = r.In, slices.Clone(way.Steps[len(way.Steps)-r.Left:])
		rest.Steps[0].Skip(r.Offset)
	}

	r.Again()
	r.Rules, r.Lax, r.Dry, r.Explain = &convert.Lax, true, true, false
	mended, to := false, shape.TypeOf(want)
	r.Run(&v, rest.Steps, args, func() search.Verdict {
		mended = r.converter.Into(reflect.New(want).Elem(), to, &r.Match)
		return search.Stop
	})
	p.HintLax(mended, r.Skipped || r.SkippedText && len(rest.Steps) == 0 && (to.Scalar == shape.Text || to.Unmarshals()))
}
