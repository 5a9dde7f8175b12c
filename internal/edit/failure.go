package edit

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/explain"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// The methods that record a failure return false.

// fail records that a step has failed in found.
func (e *editor) fail(code status.Code, found value.Node) bool {
	e.failure = failure.Failure{Code: code, Found: found}
	return false
}

// refuse records a failure that is a matter of a type, which may be nil.
func (e *editor) refuse(code status.Code, about reflect.Type) bool {
	e.failure = failure.Failure{Code: code, Want: about}
	return false
}

// spend counts work, and reports whether the edit may go on.
func (e *editor) spend(units int) bool {
	e.resolver.Meter.Spend(units)
	return e.resolver.Meter.Check() == status.OK || e.fail(status.TooMuch, value.Node{})
}

// at returns ok. If that is false, it adds n to the way to the failure. If listed is set,
// its step was taken in a list.
func (e *editor) at(n *node, listed, ok bool) bool {
	if !ok {
		e.way = append(e.way, value.Location{Key: &n.key, ByName: !listed})
	}
	return ok
}

// report describes the failure of an edit by path.
func (e *editor) report(path *eval.Path) *explain.Report {
	f := &e.failure
	f.Op = failure.Edit
	if f.Segments == 0 {
		slices.Reverse(e.way)
		f.At = append(e.way, f.At...)
		e.evaluator.Reset() // Path is to show the tokens as they were written.
	}
	return explain.Describe(&e.evaluator, path, f)
}
