package read

import (
	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file has the fast paths for one match. The first is for what encoding/json decodes to.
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

// The second is for every other path that does not branch; see [value.Cursor].

// byCursor is the rest of Path, which has come to x by that many steps. If expr is not nil,
// it is the only step, and those were its segments.
func byCursor[T any](root, x any, taken int, steps []any, expr *Expr, exprs Exprs, miss *Miss) (T, bool) {
	var c value.Cursor
	if isJSONBytes(root) && !maySuitBytes(steps, expr) {
		c.StartText(x)
	} else {
		c.Start(x)
	}
	mode, code := Follow(&c, steps, expr, taken)
	if code == status.OK {
		result, ok := convertAt[T](&c, root, mode, miss)
		c.Release()
		return result, ok
	}
	c.Release()

	isSure := isSureMiss(root, code)
	if miss != nil {
		miss.Absent = isSure
	}
	if miss != nil || isSure {
		var zero T
		return zero, false
	}
	return Slow[T](root, steps, exprs)
}

// isSureMiss reports whether the code with which a Cursor has stopped is the answer for root.
// The lax rules could find a key that the Cursor has not.
func isSureMiss(root any, code status.Code) bool {
	return code == status.Nil || code.Absent() && value.RulesOf(root) == nil
}

// Follow moves c along steps or, if it is not nil, along expr, less the first taken.
// It also returns the mode in which to convert.
func Follow(c *value.Cursor, steps []any, expr *Expr, taken int) (keys.Mode, status.Code) {
	if expr != nil {
		return 0, followExpr(c, expr, taken)
	}
	mode := keys.Trusted
	for _, step := range steps[taken:] {
		code := status.Unsure
		switch step := step.(type) {
		case string:
			code = c.Step(&keys.Key{Name: step, IsName: true, Mode: keys.Trusted})
		case int:
			code = c.Step(&keys.Key{Index: number.Signed(int64(step)), IsIndex: true, Mode: keys.Trusted})
		case []string:
			mode = 0
			code = followTokens(c, step)
		}
		if code != status.OK {
			return mode, code
		}
	}
	return mode, status.OK
}

func followExpr(c *value.Cursor, expr *Expr, taken int) status.Code {
	if expr == &Invalid || expr.path.Branches {
		return status.Unsure
	}
	for i := taken; i < len(expr.path.Segments); i++ {
		code := c.Step(&expr.path.Segments[i].Key)
		if code != status.OK {
			return code
		}
	}
	return status.OK
}

func followTokens(c *value.Cursor, tokens []string) status.Code {
	for _, token := range tokens {
		k := keys.Token(token)
		code := c.Step(&k)
		if code != status.OK {
			return code
		}
	}
	return status.OK
}

// convertAt returns the value that c is at as a T.
func convertAt[T any](c *value.Cursor, root any, mode keys.Mode, miss *Miss) (T, bool) {
	var result T
	code := setFromCursor(&result, c)
	if code != status.Unsure {
		return result, code == status.OK
	}
	return convertFound[T](root, c.Node(), mode, miss)
}

// setFromCursor sets *p to the value that c is at, if that needs no Node, to make which may allocate.
func setFromCursor(p any, c *value.Cursor) status.Code {
	switch p := p.(type) {
	case *convert.Anything:
		return status.OK
	case *convert.Something:
		return c.Presence()
	case *string:
		text, ok := c.Text()
		if ok {
			*p = text
			return status.OK
		}
	}
	return status.Unsure
}

// convertFound returns n, which a fast path has found in root, as a T.
func convertFound[T any](root any, n value.Node, mode keys.Mode, miss *Miss) (T, bool) {
	if text, ok := n.PlainString(); ok && isLax(root) {
		result, ok := convert.Digits[T](text)
		if ok {
			return result, true
		}
	}
	result, code := convert.Quick[T](n)
	if miss != nil {
		miss.Absent = code == status.Nil
	}
	isSure := code == status.OK || code == status.Nil || code == status.Mismatch && !isLax(root)
	if miss != nil || isSure {
		return result, code == status.OK
	}

	r := newReader(root)
	r.converter.Mode = mode
	r.converter.KeepWrappers = false
	result, f := convert.ByRules[T](&r.converter, n)
	r.release()
	return result, f.OK()
}
