// Package read does one read from start to end: a fast path, the evaluator, and a conversion.
//
// Start in read.go, at [Slow], which is the whole of a read. [Path], in fast.go, first tries the
// fast paths, and calls Slow if none is sure of the answer.
//
// A step is what the caller has written, and a path is the segments that all the steps make.
// A plain step is one that package decoded takes as it is, such as a string or an int.
package read

import (
	"reflect"
	"slices"
	"sync"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/explain"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/lax"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// A reader holds the state of one read.
type reader struct {
	resolver  value.Resolver
	evaluator eval.Evaluator
	converter convert.Converter
	buf       eval.Path // for steps that are not one expression

	root  value.Node
	match value.Node // the last that was visited
}

// A read that has its state from here allocates nothing.
var readers sync.Pool

// newReader returns a reader for root, which is lax if root is.
func newReader(root any) *reader {
	r, ok := readers.Get().(*reader)
	if !ok {
		r = new(reader)
		r.evaluator.Resolver = &r.resolver
		r.converter.Resolver = &r.resolver
	}
	r.resolver.Meter.Start(limit.Default)
	r.resolver.Rules = value.RulesOf(root)
	r.resolver.Lax = r.resolver.Rules != nil
	r.root = value.Of(withoutLax(root))
	return r
}

// release ends the use of r. A read that panics does not call it, and so is not used again.
func (r *reader) release() {
	r.resolver.Reset()
	r.evaluator.Reset()
	r.buf.Reset()
	r.root = value.Node{}
	r.match = value.Node{}
	readers.Put(r)
}

// Lax returns root, marked as lax.
func Lax(root any) any {
	if isLax(root) {
		return root
	}
	return value.Lax{Root: root, Rules: lax.Rules{}}
}

func isLax(root any) bool {
	_, ok := root.(value.Lax)
	return ok
}

// withoutLax returns the root that Lax was given, or root itself if it is no result of Lax.
func withoutLax(root any) any {
	if marked, ok := root.(value.Lax); ok {
		return marked.Root
	}
	return root
}

// modeFor returns the mode in which to convert. Steps from text may not see what is hidden.
func modeFor(fromText bool) keys.Mode {
	if fromText {
		return 0
	}
	return keys.Trusted
}

// SetUp readies c to convert the matches of path.
func SetUp(c *convert.Converter, path *eval.Path) {
	c.Mode = modeFor(path.FromText)
	c.KeepWrappers = path.EndsInAll()
}

// run calls visit for each match of path, with the converter set up for that.
func (r *reader) run(path *eval.Path, steps []any, visit func(value.Node) eval.Verdict) failure.Failure {
	SetUp(&r.converter, path)
	r.chooseRoot(path)
	return r.evaluator.Run(r.root, path, steps, visit)
}

// passesOver reports whether a match that has failed with that code counts as none.
func (r *reader) passesOver(code status.Code) bool {
	return r.resolver.Branched && code.Absent()
}

// first gives the first match of path to take, and returns the failure of either.
func (r *reader) first(path *eval.Path, steps []any, take func(value.Node) failure.Failure) failure.Failure {
	// A lax rule could make an earlier match than the one that a strict read finds.
	if r.resolver.Lax && path.Branches {
		r.resolver.Lax = false
		f := r.first(path, steps, take)
		r.resolver.Lax = true
		if f.OK() || f.Code.Class() == status.OverLimit {
			return f
		}
	}

	result := failure.Failure{Code: status.NoMatch, Segments: len(path.Segments)}
	f := r.run(path, steps, func(n value.Node) eval.Verdict {
		f := take(n)
		if r.passesOver(f.Code) {
			return eval.Skip
		}
		r.match = n
		result = f
		return eval.Stop
	})
	if !f.OK() {
		return f
	}
	return result
}

// firstAs returns the first match of path as a T.
func firstAs[T any](r *reader, path *eval.Path, steps []any) (T, failure.Failure) {
	var result T
	f := r.first(path, steps, func(n value.Node) (f failure.Failure) {
		result, f = convert.To[T](&r.converter, n)
		return f
	})
	return result, f
}

// Slow is Path with no fast path for the steps.
func Slow[T any](root any, steps []any, exprs Exprs) (T, bool) {
	r := newReader(root)
	result, f := firstAs[T](r, PathOf(&r.buf, steps, exprs), steps)
	r.release()
	return result, f.OK()
}

// Len returns the number of children that "*" selects in the first match.
func Len(root any, steps []any, exprs Exprs) (int, bool) {
	r := newReader(root)
	length := 0
	f := r.first(PathOf(&r.buf, steps, exprs), steps, func(n value.Node) failure.Failure {
		var code status.Code
		length, code = r.evaluator.Len(n)
		return failure.Failure{Code: convert.CodeFor(code)}
	})
	r.release()
	if !f.OK() {
		return 0, false
	}
	return length, true
}

// The rest is for the reads of one match that say why they failed.

// A Need says whether it is an error for a value to be absent.
type Need uint8

// The needs.
const (
	Required Need = iota
	Optional
)

// Require returns the first match as a T, and true, or else why there is none.
// There is no report for an Optional value that is absent.
func Require[T any](root any, steps []any, exprs Exprs, need Need) (T, bool, *explain.Report) {
	// The fast paths call no method, so none is called twice.
	var miss Miss
	result, ok := Path[T](root, steps, exprs, &miss)
	if ok || need == Optional && miss.Absent && areValid(steps, exprs) {
		return result, ok, nil
	}
	return requireSlowly[T](root, steps, exprs, need)
}

// requireSlowly is Require with no fast path for the steps.
func requireSlowly[T any](root any, steps []any, exprs Exprs, need Need) (T, bool, *explain.Report) {
	r := newReader(root)
	r.evaluator.NoteTokens = true
	path := PathOf(&r.buf, steps, exprs)
	result, f := firstAs[T](r, path, steps)
	var report *explain.Report
	if !f.OK() && (need == Required || !f.Code.Absent()) {
		report = r.report(path, steps, &f, reflect.TypeFor[T]())
	}
	r.release()
	return result, f.OK(), report
}

// areValid reports whether it is plain that no step is bad. A fast path does not look at
// those after a miss, but a bad one is an error even there.
func areValid(steps []any, exprs Exprs) bool {
	for i, step := range steps {
		if isString(step) || isInt(step) {
			continue
		}
		expr := exprs(i, -1)
		if expr == nil || expr == &Invalid {
			return false
		}
	}
	return true
}

// report describes f, with which the read of a want has just failed.
func (r *reader) report(path *eval.Path, steps []any, f *failure.Failure, want reflect.Type) *explain.Report {
	// If the match did not convert, f only says where inside it.
	inConversion := f.Want != nil
	switch {
	case inConversion && (r.resolver.Branched || len(f.At) > 0):
		f.At = slices.Concat(r.evaluator.Locations(), f.At)
	case inConversion:
		f.Segments = len(path.Segments)
	}
	f.InBytes = r.jsonBytes() != nil && r.resolver.Rules == nil // A lax step goes into the JSON.
	f.Lax = r.laxHint(path, steps, f, want)
	return explain.Describe(&r.evaluator, path, f)
}

// NoDestination returns the report of a read that has nowhere to store its value.
func NoDestination(steps []any, exprs Exprs) *explain.Report {
	return explain.NoDestination(PathOf(new(eval.Path), steps, exprs))
}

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
