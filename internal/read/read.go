// Package read does one read from start to end: a fast path, the evaluator, and a conversion.
//
// It imports convert, eval, explain, lax and value. Start at [Slow], which is the whole of a read.
// [Path], in decoded.go, first tries the fast paths, and calls Slow if none is sure of the answer.
package read

import (
	"sync"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/eval"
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
