package read

import (
	"reflect"

	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/explain"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/lax"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// laxHint says whether a lax read would succeed where a strict one has failed with f. It tries
// that from where the read failed, with little work, and calls no method of the data.
func (r *reader) laxHint(path *eval.Path, steps []any, f *failure.Failure, want reflect.Type) failure.LaxHint {
	if r.resolver.Rules != nil || f.Code.Final() || f.Code == status.Nil || f.Code == status.Sealed {
		return failure.NoLaxHint
	}
	start, taken := r.root, 0
	switch {
	case f.Want != nil:
		start, _, _ = r.resolver.Indirect(r.match) // A dry read could not go into bytes that marshal.
		taken = len(path.Segments)
	case !r.resolver.Branched:
		start, taken = r.failedIn(f), f.Segments-1
	}
	rest := path.Slice(taken, len(path.Segments))

	resolver := &r.resolver
	resolver.Meter.Start(explain.HintBudget)
	resolver.Rules, resolver.Lax, resolver.Dry = lax.Rules{}, true, true
	r.evaluator.NoteTokens = false // The report is to show what the strict read did.
	converts := false
	r.evaluator.Run(start, &rest, steps, func(n value.Node) eval.Verdict {
		converts = r.converter.Convert(reflect.New(want).Elem(), n).OK()
		return eval.Stop
	})
	resolver.Rules, resolver.Lax, resolver.Dry = nil, false, false

	switch {
	case converts:
		return failure.LaxWould
	case resolver.Skipped != nil && mayMarshalTo(resolver.Skipped, value.TypeOf(want), len(rest.Segments)):
		return failure.LaxMay
	}
	return failure.NoLaxHint
}

// failedIn returns the value in which the lax rules would take the step that has failed with f.
// For a pair that is the pair itself, though the failure names its Value.
func (r *reader) failedIn(f *failure.Failure) value.Node {
	locations := r.evaluator.Locations()
	if len(locations) != f.Segments {
		return f.Found // It failed where it was to branch.
	}
	parent, _ := r.resolver.Deref(locations[len(locations)-1].Parent, nil)
	_, isPair := parent.PairValue()
	if isPair {
		return parent
	}
	return f.Found
}

// mayMarshalTo reports whether the marshalled form of a from could give a to, after that many
// more steps. JSON could give anything, but text has no children and is no number.
func mayMarshalTo(from, to *value.Type, steps int) bool {
	if from.Codec.TextMarshaler() == nil {
		return true
	}
	return steps == 0 && (to.Scalar == value.Text || to.Codec.UnmarshalsText())
}
