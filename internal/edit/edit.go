// Package edit does one edit from start to end. It finds the places, checks each and plans
// its writes, and only then makes them.
//
// It imports read, and all that read does. Start at [Do].
package edit

import (
	"reflect"
	"strings"
	"sync"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/explain"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/read"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// An Op is a kind of edit.
type Op uint8

// The kinds.
const (
	Set Op = iota
	Append
	Delete
)

// An editor holds the state of one edit.
//
// Its methods pass along the caller's steps, which lend the Borrowed keys, and must not escape.
type editor struct {
	resolver  value.Resolver
	evaluator eval.Evaluator
	converter convert.Converter
	buf       eval.Path
	op        Op
	values    []any

	tree
	plan     value.Plan
	patch    rawjson.Patch
	depth    int            // of the recursion
	indexes  []int          // a stack, for JSON text
	location value.Location // of the last step in JSON text

	failure failure.Failure
	way     []value.Location // to the failure, backwards
}

var editors sync.Pool

func newEditor(op Op) *editor {
	e, ok := editors.Get().(*editor)
	if !ok {
		e = new(editor)
		e.evaluator.Resolver = &e.resolver
		e.converter = convert.ForEdit(&e.resolver)
	}
	e.op = op
	e.resolver.Meter.Start(limit.Default)
	return e
}

// Do makes an edit with the given values, or none and says why.
func Do(op Op, root any, steps []any, exprs read.Exprs, values ...any) *explain.Report {
	e := newEditor(op)
	e.values = append(e.values, values...)

	var report *explain.Report
	path := read.PathOf(&e.buf, steps, exprs)
	if e.failure = path.Check(); e.failure.OK() && e.prepare(root, path, steps) {
		e.plan.Commit()
	} else {
		report = e.report(path)
	}
	e.release()
	return report
}

// release ends the use of e. An edit that panics does not call it.
func (e *editor) release() {
	e.resolver.Reset()
	e.evaluator.Reset()
	e.buf.Reset()
	e.plan.Reset()
	e.patch.Begin(rawjson.Value{}, false)
	e.forgetNodes()
	clear(e.values)
	e.values, e.indexes, e.depth = e.values[:0], e.indexes[:0], 0
	e.location, e.failure, e.way = value.Location{}, failure.Failure{}, nil
	editors.Put(e)
}

// prepare plans the edit, and reports whether it can be made.
func (e *editor) prepare(root any, path *eval.Path, steps []any) bool {
	rv := reflect.ValueOf(root)
	var holder value.Holder
	if rv.IsValid() {
		holder = value.TypeOf(methods.Pointee(rv.Type())).Holder
	}
	isPointer := rv.Kind() == reflect.Pointer && !rv.IsNil()
	switch kind := rv.Kind(); {
	case holder == value.LaxRoot:
		return e.refuse(status.LaxRoot, nil)
	case holder == value.ParsedJSON:
		return e.refuse(status.SharedRoot, rv.Type())
	case e.op == Delete && len(path.Segments) == 0:
		return e.refuse(status.WholeRoot, nil)
	case e.op == Delete && (kind == reflect.Invalid || kind == reflect.Pointer && !isPointer):
		return true
	case !isPointer && (kind != reflect.Map && kind != reflect.Slice || holder == value.RawJSON):
		return e.refuse(status.ValueRoot, reflect.TypeOf(root))
	}

	top := e.newNode()
	if e.isDottedKey(root, steps) || !e.find(top, root, path, steps) {
		return false
	} else if isPointer {
		_, ok := e.apply(place{variable: rv.Elem()}, top, steps)
		return ok
	}
	changed, ok := e.apply(place{variable: value.NewVariable(rv.Type(), rv)}, top, steps)
	return ok && (!changed || e.refuse(status.ValueRoot, rv.Type()))
}

// isDottedKey refuses a lone string step that was probably meant as a path.
func (e *editor) isDottedKey(root any, steps []any) bool {
	if len(steps) != 1 {
		return false
	}
	name, _ := steps[0].(string)
	if !strings.Contains(name, ".") {
		return false
	}
	leads := func(path *eval.Path) bool {
		f := e.evaluator.Run(value.Of(root), path, nil, func(value.Node) eval.Verdict { return eval.Stop })
		return f.OK() || f.Code == status.Sealed && f.Segments == len(path.Segments)
	}
	key := &node{key: keys.Copy(name, 0)}
	var whole, parts eval.Path
	whole.AddKey(key.key)
	if leads(&whole) {
		return false
	}
	parts.AddTokens(strings.SplitN(name, ".", limit.MaxDepth))
	return leads(&parts) && !e.at(key, false, e.refuse(status.DottedKey, nil))
}
