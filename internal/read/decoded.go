package read

import (
	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/value"
)

// This file is the fast path for what encoding/json decodes to.
//
// Such a read takes a few nanoseconds for each step, so every call shows. And a generic
// function is compiled in the caller's package, where no helper from an internal one is
// inlined. That is why Path is one long function.

// A Miss is what the fast paths can tell of a read that they did not answer.
type Miss struct {
	// Absent says that there is no value. Later steps than the one that found nothing have
	// not been looked at, and may be bad.
	Absent bool
}

// Path returns the first match as a T.
//
// If miss is not nil, Path takes only fast paths, and so calls no method of the data or of T.
// It fills in miss, and does not return it, so that safe.Path stays small enough to be inlined.
func Path[T any](root any, steps []any, exprs Exprs, miss *Miss) (T, bool) {
	var expr *Expr
	plain := steps
	if len(steps) == 1 {
		if _, isName := steps[0].(string); !isName {
			expr = exprs(0, -1)
		}
		if expr != nil {
			plain = expr.plain
		}
	}
	x := root
	if _, lax := root.(value.Lax); lax {
		x = root.(value.Lax).Root
	}

	// To test a type and then assert it compiles to less than the form with two results.
	var zero T
	for i, step := range plain {
		var suits bool
		if _, isName := step.(string); isName { //nolint:nestif // It cannot call a helper; see above.
			_, suits = x.(map[string]any)
			if suits {
				child, ok := x.(map[string]any)[step.(string)]
				if ok {
					x = child
					continue
				}
			}
		} else if _, isIndex := step.(int); isIndex {
			_, suits = x.([]any)
			if suits {
				list, j := x.([]any), step.(int)
				if j < 0 {
					j += len(list)
				}
				if uint(j) < uint(len(list)) {
					x = list[j]
					continue
				}
			}
		}

		_, lax := root.(value.Lax)
		if suits && !lax || x == nil && (isString(step) || isInt(step)) {
			if miss != nil {
				miss.Absent = true
			}
			return zero, false
		}
		return byCursor[T](root, x, i, steps, expr, exprs, miss)
	}

	if _, isText := x.(string); isText {
		if result, ok := x.(T); ok {
			return result, true
		}
	} else if result, ok := convert.Boxed[T](x); ok {
		return result, true
	}
	return convertFound[T](root, value.Of(x), modeFor(expr != nil), miss)
}

func isString(x any) bool {
	_, ok := x.(string)
	return ok
}

func isInt(x any) bool {
	_, ok := x.(int)
	return ok
}

// Has reports whether there is a match. Were it inlined into another package, the compiler
// would have no record there that this instance of Path keeps the steps from escaping.
//
//go:noinline
func Has(root any, steps []any, exprs Exprs) bool {
	_, ok := Path[convert.Anything](root, steps, exprs, nil)
	return ok
}

// Present reports whether there is a match that is not absent. It is not inlined, as Has is not.
//
//go:noinline
func Present(root any, steps []any, exprs Exprs) bool {
	_, ok := Path[convert.Something](root, steps, exprs, nil)
	return ok
}
