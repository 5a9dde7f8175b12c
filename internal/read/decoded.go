package read

import (
	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file is the fast path for what encoding/json decodes to.
//
// Such a read takes a few nanoseconds for each step, so every call shows. And a generic
// function is compiled in the caller's package, where no helper from an internal one is
// inlined. That is why Path is one long function.

// An Effort says how far Path goes.
type Effort uint8

// The efforts.
const (
	Complete Effort = iota
	FastOnly        // it calls no method, and the code may be Unsure
)

// Path returns the first match as a T. For a miss, the code says only whether the value is
// Absent. Steps after the miss are not looked at.
func Path[T any](root any, steps []any, exprs Exprs, effort Effort) (T, status.Code) {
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
		if _, isName := step.(string); isName {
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

		if _, lax := root.(value.Lax); suits && !lax {
			return zero, status.NoKey
		}
		if x == nil && (isString(step) || isInt(step)) {
			return zero, status.Nil
		}
		return byCursor[T](root, x, i, steps, expr, exprs, effort)
	}

	if _, isText := x.(string); !isText {
		result, ok := convert.Boxed[T](x)
		if ok {
			return result, status.OK
		}
	} else if result, ok := x.(T); ok {
		return result, status.OK
	}
	return convertFound[T](root, value.Of(x), modeFor(expr != nil), effort)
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
	_, code := Path[convert.Anything](root, steps, exprs, Complete)
	return code == status.OK
}
