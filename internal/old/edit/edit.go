// Package edit does one edit from start to end. It finds the places, checks each and plans
// its writes, and only then makes them.
package edit

import (
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/safe/safe/internal/old/convert"
	"github.com/safe/safe/internal/old/explain"
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/methods"
	"github.com/safe/safe/internal/old/read"
	"github.com/safe/safe/internal/old/search"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
	"github.com/safe/safe/internal/rawjson"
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
// Its methods pass along args, the steps as the caller wrote them, which must not escape.
type editor struct {
	search.Search
	converter convert.Converter
	op        Op
	values    []any
	steps     []search.Step

	tree
	plan    shape.Plan
	patch   rawjson.Patch
	depth   int   // of the recursion
	indexes []int // a stack, for JSON text
	failure
}

var editors sync.Pool

// Do makes an edit with the given values, or none and says why.
func Do(op Op, root any, args []any, exprs read.Exprs, values ...any) *explain.Problem {
	e, _ := editors.Get().(*editor)
	if e == nil {
		e = new(editor)
	}
	e.op, e.Budget = op, search.Budget
	if hops, _ := read.Hops(args, exprs); e.editSmall(root, hops, values) {
		e.Restart()
		e.patch.Begin(rawjson.Value{}, false)
		editors.Put(e)
		return nil
	}
	e.values, e.converter, e.failure = append(e.values, values...), convert.ForStoring(&e.Context), failure{}

	var problem *explain.Problem
	if way := read.RouteOf(&e.steps, args, 0, exprs); !way.Usable(&e.Outcome) {
		problem = explain.Edit(&e.Search, nil, way.Steps, args)
	} else if e.prepare(root, way.Steps, args) {
		e.plan.Commit()
	} else {
		problem = e.problem(way.Steps, args)
	}
	e.release()
	return problem
}

// release ends the use of e. An edit that panics does not call it.
func (e *editor) release() {
	e.Reset()
	e.plan.Reset()
	e.patch.Begin(rawjson.Value{}, false)
	e.forgetNodes()
	clear(e.steps)
	clear(e.values)
	e.steps, e.values, e.converter, e.failure, e.depth, e.indexes = e.steps[:0], e.values[:0], convert.Converter{}, failure{}, 0, e.indexes[:0]
	editors.Put(e)
}

// prepare plans the edit, and reports whether it can be made.
func (e *editor) prepare(root any, steps []search.Step, args []any) bool {
	rv := reflect.ValueOf(root)
	var holder shape.Holder
	if rv.IsValid() {
		holder = shape.TypeOf(methods.Pointee(rv.Type())).Holder
	}
	isPointer := rv.Kind() == reflect.Pointer && !rv.IsNil()
	switch kind := rv.Kind(); {
	case holder == shape.LaxRoot:
		return e.refuse(explain.LaxRoot, nil)
	case holder == shape.ParsedJSON:
		return e.refuse(explain.SharedRoot, rv.Type())
	case e.op == Delete && len(steps) == 0:
		return e.refuse(explain.WholeRoot, nil)
	case e.op == Delete && (kind == reflect.Invalid || kind == reflect.Pointer && !isPointer):
		return true
	case !isPointer && (kind != reflect.Map && kind != reflect.Slice || holder == shape.RawJSON):
		return e.refuse(explain.ValueRoot, reflect.TypeOf(root))
	}

	top := e.newNode()
	if e.isDottedKey(root, args) || !e.find(top, root, steps, args) {
		return false
	} else if isPointer {
		_, ok := e.apply(place{cell: rv.Elem()}, top, args)
		return ok
	}
	changed, ok := e.apply(place{cell: shape.Cell(rv.Type(), rv)}, top, args)
	return ok && (!changed || e.refuse(explain.ValueRoot, rv.Type()))
}

// isDottedKey refuses a lone string step that was probably meant as a path.
func (e *editor) isDottedKey(root any, args []any) bool {
	if len(args) != 1 {
		return false
	}
	name, _ := args[0].(string)
	if !strings.Contains(name, ".") {
		return false
	}
	leads := func(steps ...keys.Key) bool {
		v := shape.Of(root)
		return !slices.ContainsFunc(steps, func(k keys.Key) bool {
			_, fault := v.Step(&e.Context, &k)
			return fault != status.OK
		})
	}
	key := &node{key: keys.Literal(name)}
	if leads(key.key) {
		return false
	}
	var parts []keys.Key
	for _, part := range strings.SplitN(name, ".", work.MaxDepth) {
		parts = append(parts, keys.Token(part))
	}
	return leads(parts...) && !e.at(key, false, e.refuse(explain.DottedKey, nil))
}
