package edit

import (
	"reflect"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/explain"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/read"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file starts the two edits that have a function, and holds all that depends on its type.
// For the matches that the function is given, see offer.go.

// Update replaces each match with what f makes of it. If it has changed nothing, it returns
// either a report or the error of f.
func Update[T any](root any, f func(T) (T, error), steps []any, exprs read.Exprs) (*explain.Report, error) {
	e := newEditor(update, nil)
	e.path = read.PathOf(&e.buf, steps, exprs)
	if f == nil {
		return e.refuseNilFunction(), nil
	}

	var err error
	ask := func(p *place, n value.Node, wasSeen bool) (answer, failure.Failure) {
		given, failed := convert.To[T](&e.caller.converter, n)
		if !failed.OK() || wasSeen {
			return answer{isMisfit: !failed.OK()}, failed
		}
		var result T
		result, err = f(given)
		if err != nil {
			return answer{}, failure.Failure{Code: status.Stopped}
		}
		x := any(result)
		isSame, failed := isUnchanged(&e.caller.converter, n, given, x)
		if isSame || !failed.OK() {
			return answer{}, failed
		}
		x, failed = e.inFormOf(p, n, x, reflect.TypeFor[T]())
		return answer{changes: true, result: x}, failed
	}
	report := e.runWith(ask, root, steps)
	return report, err
}

// isUnchanged reports whether a function has returned a result that is equal to n, which it was
// given as a T.
func isUnchanged[T any](c *convert.Converter, n value.Node, given T, result any) (bool, failure.Failure) {
	if !areEqual(given, result) {
		return false, failure.Failure{}
	}
	isCopy := reflect.TypeOf(result) != n.GoType()
	if !isCopy || !mayChangeInPlace(result) {
		return true, failure.Failure{}
	}

	// The function should not change its argument. But if it has changed such a copy, and returned
	// that, the change must not be lost. Like a filter, this test keeps nothing.
	account := c.Resolver.Meter.Use(limit.Filters)
	again, f := convert.To[T](c, n)
	c.Resolver.Meter.Use(account)
	return areEqual(again, result), f
}

// areEqual is reflect.DeepEqual, to which a value that is in the very same interface is equal
// even if it holds a func or a NaN.
func areEqual(a, b any) bool {
	//nolint:govet // The Values are compared to tell whether they refer to the same memory.
	return reflect.ValueOf(a) == reflect.ValueOf(b) || reflect.DeepEqual(a, b)
}

// mayChangeInPlace reports whether a change to a copy of x could be one to x. A *JSON is never
// changed, though a read may add to its index.
func mayChangeInPlace(x any) bool {
	kind := reflect.ValueOf(x).Kind()
	return (mayShare(kind) || kind == reflect.Pointer) && !rawjson.Embeds(x)
}

// DeleteFunc deletes each match for which del returns true, or deletes none and says why.
func DeleteFunc[T any](root any, del func([]any, T) bool, steps []any, exprs read.Exprs) *explain.Report {
	e := newEditor(Delete, nil)
	e.path = read.KeptPathOf(&e.buf, steps, exprs)
	if del == nil {
		return e.refuseNilFunction()
	}

	ask := func(_ *place, n value.Node, wasSeen bool) (answer, failure.Failure) {
		given, failed := convert.To[T](&e.caller.converter, n)
		if !failed.OK() || wasSeen {
			return answer{isMisfit: !failed.OK()}, failed
		}
		return answer{changes: del(e.where(), given)}, failure.Failure{}
	}
	return e.runWith(ask, root, steps)
}

// runWith is run for an edit that asks about each match.
func (e *editor) runWith(ask askFunc, root any, steps []any) *explain.Report {
	e.caller.ask = ask
	e.caller.converter.Resolver = &e.resolver
	read.SetUp(&e.caller.converter, e.path)
	return e.run(root, steps)
}

// refuseNilFunction is run for an edit that cannot ask.
func (e *editor) refuseNilFunction() *explain.Report {
	report := e.report(e.fail(nil, refusal(status.NilFunction, nil)))
	e.release()
	return report
}
