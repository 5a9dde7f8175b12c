// Package edit does one edit from start to end, in three stages. It finds the places that the
// path leads to. It checks each, and plans its change. Only if all can be made does it write.
//
// Start in edit.go, at [Do]. The stages are in find.go, check.go and plan.go. Its own words are:
//
//   - A place is a child that the edit has come to, or would make. Places form a tree.
//   - A match is a place at which something is to be done. The others only lead to one.
//   - A route is one way from the root to a value. Shared data has several, each with its own places.
//   - A variable is where a Go value is kept. All routes to a value come to the same one.
//   - A draft is the next value of a variable that cannot be changed in place, such as a longer slice.
//   - A part is a value inside JSON text.
//   - To offer a match is to give it to the function of Update or DeleteFunc.
package edit

import (
	"reflect"
	"sync"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/explain"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/read"
	"github.com/safe/safe/internal/reuse"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// An Op is a kind of edit.
type Op uint8

// The kinds.
const (
	Set Op = iota
	Append
	Insert
	Delete // also that of DeleteFunc
	update
	rename
	merge
)

// makes reports whether op makes what is absent or nil on its way.
func (op Op) makes() bool {
	return op != Delete && op != update && op != rename
}

// needsMatch reports whether it is an error for op to find nothing.
func (op Op) needsMatch() bool {
	return op != Delete && op != rename
}

// action returns what op does at a match.
func (op Op) action() action {
	return [...]action{Set: replace, Append: appendTo, Insert: insertBefore, Delete: remove, update: replace}[op]
}

// An editor holds the state of one edit. The jobs that need little of that have types of their
// own: [copier], [encoder], [patcher] and [restorer].
//
// The caller's steps, which lend the Borrowed keys, are passed from call to call and never
// stored, so that they do not escape.
type editor struct {
	// What has been asked for.
	op         Op
	values     []any
	path       *eval.Path
	caller     caller     // for Update and DeleteFunc
	root       value.Node // as a search is to see it
	isRootText bool       // it is plain bytes that are taken for JSON text

	// The first stage fills the tree.
	resolver  value.Resolver
	evaluator eval.Evaluator
	finder    finder
	tree      tree

	// Merge and Rename list their matches. Before the second stage, they turn each into what is to
	// be done there. That is a function, so that only a program which calls one links it.
	matches []*place
	expand  func(match *place) *placeError

	// The second fills the plan.
	copier  copier
	patcher patcher
	plan    plan

	// These are kept here, since as local variables they would be allocated.
	buf    eval.Path
	lookup lookup
}

var editors sync.Pool

// Do makes an edit with the given values, or makes none and says why.
func Do(op Op, root any, steps []any, exprs read.Exprs, values ...any) *explain.Report {
	e := newEditor(op, values)
	e.path = read.PathOf(&e.buf, steps, exprs)
	return e.run(root, steps)
}

// run makes the edit that e has been given, and releases e.
func (e *editor) run(root any, steps []any) *explain.Report {
	var report *explain.Report
	err := e.prepare(root, steps)
	switch {
	case err == nil:
		e.plan.commit()
	case err.Code != status.Stopped: // Else it is the function of Update that has failed.
		report = e.report(err)
	}
	e.release()
	return report
}

// endWith is run for an edit that does not start. It reports f, unless that is no failure.
func (e *editor) endWith(f failure.Failure) *explain.Report {
	var report *explain.Report
	if !f.OK() {
		report = e.report(e.fail(nil, f))
	}
	e.release()
	return report
}

func newEditor(op Op, values []any) *editor {
	e, ok := editors.Get().(*editor)
	if !ok {
		e = new(editor)
		e.evaluator.Resolver = &e.resolver
	}
	e.copier = copier{&e.resolver, convert.ForEdit(&e.resolver)}
	e.finder.e = e
	e.op = op
	e.values = append(e.values, values...)
	e.patcher.start(&e.copier, e.values)
	e.resolver.Tried = &e.lookup.tried
	e.resolver.Meter.Start(limit.Default)
	return e
}

// release ends the use of e, and drops all that it knows of the data. An edit that panics
// does not call it.
func (e *editor) release() {
	e.resolver.Reset()
	e.evaluator.Reset()
	e.buf.Reset()
	e.finder.reset()
	e.tree.reset()
	e.plan.reset()
	e.patcher.reset()
	e.values = reuse.Slice(e.values)
	e.copier = copier{}
	e.caller.reset()
	e.matches = reuse.Slice(e.matches)
	e.expand = nil
	e.path = nil
	e.root = value.Node{}
	e.isRootText = false
	e.lookup = lookup{}
	editors.Put(e)
}

// prepare finds and checks the places of the edit, and plans its writes.
func (e *editor) prepare(root any, steps []any) *placeError {
	f := e.path.Check()
	if f.OK() {
		f = e.checkRoot(root)
	}
	if f.OK() {
		f = e.chooseRoot(root)
	}
	if !f.OK() {
		return e.fail(nil, f)
	}
	err := e.checkLoneString(steps)
	if err != nil {
		return err
	}

	top := e.tree.newPlace()
	top.link.style = hidden
	v := reflect.ValueOf(root)
	switch {
	case v.Kind() == reflect.Map || v.Kind() == reflect.Slice:
		top.variable = e.plan.detached(v)
	case !v.IsValid() || v.IsNil():
		return nil // There is nothing to delete.
	default:
		top.variable = e.plan.inData(v.Elem())
	}

	err = e.find(top, steps)
	for i := 0; err == nil && i < len(e.matches); i++ {
		e.expand(e.matches[i]).record()
	}
	if err == nil {
		err = e.check(top)
	}
	if err == nil && v.Kind() != reflect.Pointer && top.variable.owner.isChanged {
		return e.fail(nil, refusal(status.ValueRoot, v.Type()))
	}
	return err
}

// checkRoot refuses a root that no edit of this kind could change.
func (e *editor) checkRoot(root any) failure.Failure {
	v := reflect.ValueOf(root)
	holder := value.NoHolder
	if v.IsValid() {
		holder = value.TypeOf(methods.Pointee(v.Type())).Holder
	}
	isNil := !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil()
	isReference := v.Kind() == reflect.Pointer || v.Kind() == reflect.Map || v.Kind() == reflect.Slice && holder != value.RawJSON

	switch {
	case holder == value.LaxRoot:
		return refusal(status.LaxRoot, nil)
	case holder == value.ParsedJSON:
		return refusal(status.SharedRoot, v.Type())
	case e.op == Delete && len(e.path.Segments) == 0:
		return refusal(status.WholeRoot, nil)
	case e.op == rename && len(e.path.Segments) == 0:
		return failure.Failure{Code: status.NotAKey}
	case !e.op.needsMatch() && isNil:
		return failure.Failure{}
	case e.op == update && isNil:
		return failure.Failure{Code: status.Nil, Segments: min(len(e.path.Segments), 1)}
	case isNil || !isReference:
		return refusal(status.ValueRoot, reflect.TypeOf(root))
	}
	return failure.Failure{}
}

// chooseRoot sets e.root. Plain bytes are JSON text if they are empty or start as that, unless
// the path is meant for bytes. Unlike in a read, a filter is taken to be meant for JSON.
func (e *editor) chooseRoot(root any) failure.Failure {
	e.root = value.Of(root)
	bytes, isBytes := value.RootBytes(root)
	if !isBytes || len(bytes) > 0 && !value.StartsAsJSON(bytes) {
		return failure.Failure{}
	}
	if e.path.SuitsBytes() && !e.path.HasFilter() && e.expand == nil {
		return e.checkEditOfBytes(bytes)
	}
	if !e.root.IsPointer() {
		return refusal(status.ValueRoot, reflect.TypeOf(root))
	}
	e.root = e.resolver.AsText(bytes)
	e.isRootText = true
	return failure.Failure{}
}
