package edit

import (
	"reflect"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/decoded"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/read"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file chooses a fast path for an edit. Package decoded has those for decoded JSON, smalltext.go
// has that for text, and that for a field is here. Each function reports whether it has made the edit.
// If not, it has changed nothing, and called nothing.

// TrySet tries the fast paths of Set.
func TrySet(root any, steps []any, exprs read.Exprs, x any) bool {
	plain, expr := plainSteps(steps, exprs)
	if len(plain) == 0 {
		return false
	}
	if doc, ok := decoded.Root(root); ok && decoded.Set(doc, plain, x) {
		return true
	}
	if reflect.ValueOf(root).Kind() != reflect.Pointer || !decoded.IsScalar(x) {
		return false
	}
	if text := smallTextAt(root, plain); text.IsValid() {
		return patchSmallText(Set, text, plain, x)
	}
	return overwriteField(root, steps, expr, x)
}

// TryDelete tries the fast paths of Delete.
func TryDelete(root any, steps []any, exprs read.Exprs) bool {
	plain, _ := plainSteps(steps, exprs)
	if len(plain) == 0 {
		return false
	}
	if doc, ok := decoded.Root(root); ok {
		return decoded.Delete(doc, plain)
	}
	text := smallTextAt(root, plain)
	return text.IsValid() && patchSmallText(Delete, text, plain, nil)
}

// TryAppend tries the fast path of Append.
func TryAppend(root any, steps []any, exprs read.Exprs, values []any) bool {
	plain, _ := plainSteps(steps, exprs)
	doc, ok := decoded.Root(root)
	return ok && len(plain) > 0 && decoded.Append(doc, plain, values)
}

// TryUpdate tries the fast path of Update. The error is that of f.
func TryUpdate[T any](root any, f func(T) (T, error), steps []any, exprs read.Exprs) (bool, error) {
	plain, _ := plainSteps(steps, exprs)
	doc, ok := decoded.Root(root)
	if !ok || len(plain) == 0 || f == nil {
		return false, nil
	}
	return decoded.Update(doc, plain, f, numberInFormOf)
}

func numberInFormOf(old, x any) any {
	return asNumber(value.Of(old), value.TypeOf(reflect.TypeOf(old)), reflect.ValueOf(x))
}

// plainSteps returns steps as those of a fast path, and the expression that they are of, if any.
// It returns none if an edit may refuse them as a guess.
func plainSteps(steps []any, exprs read.Exprs) ([]any, *read.Expr) {
	if len(steps) != 1 {
		return steps, nil
	}
	if name, ok := steps[0].(string); ok && mayBePath(name) {
		return nil, nil
	}
	expr := exprs(0, -1)
	if expr == nil {
		return steps, nil
	}
	segments := expr.Path().Segments
	for i := range segments {
		k := &segments[i].Key
		if k.Foreign || k.IsToken() && k.Index.Neg {
			return nil, nil
		}
	}
	return expr.Plain(), expr
}

// overwriteField sets a variable that is there to the scalar x, where root points to typed memory.
func overwriteField(root any, steps []any, expr *read.Expr, x any) bool {
	var c value.Cursor
	c.StartEdit(root)
	mode, code := read.Follow(&c, steps, expr, 0)
	hasTokens := expr == nil && mode != keys.Trusted // A negative one is refused as a guess.
	field := c.Variable()
	if code != status.OK || hasTokens || !field.CanSet() {
		return false
	}
	if v := reflect.ValueOf(x); v.Type() == field.Type() {
		field.Set(v)
		return true
	}
	return convert.Overwrite(field, x)
}
