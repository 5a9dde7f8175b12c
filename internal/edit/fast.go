package edit

import (
	"reflect"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/read"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file is the fast path for an edit that sets a scalar where nothing has to be made
// but the last key, or that deletes a key of decoded JSON.

// Overwrite sets such a scalar, and reports whether it has. If not, it has changed nothing.
func Overwrite(root any, steps []any, exprs read.Exprs, x any) bool {
	kind := reflect.ValueOf(x).Kind()
	if kind != reflect.String && kind != reflect.Bool && !number.IsNumber(kind) {
		return false
	}
	plain, expr := plainSteps(steps, exprs)
	if len(plain) == 0 {
		return false
	}
	start, ok := decodedRoot(root)
	if !ok {
		return overwriteField(root, steps, expr, x)
	}

	last := len(plain) - 1
	parent := followDecoded(start, plain[:last])
	switch step := plain[last].(type) {
	case string:
		object, _ := parent.(map[string]any)
		if object != nil {
			object[step] = x
			return true
		}
	case int:
		list, _ := parent.([]any)
		i, ok := position(step, len(list))
		if ok {
			list[i] = x
			return true
		}
	}
	return false
}

// DeleteKey deletes such a key, and reports whether it has. If not, it has changed nothing.
func DeleteKey(root any, steps []any, exprs read.Exprs) bool {
	plain, _ := plainSteps(steps, exprs)
	start, ok := decodedRoot(root)
	if len(plain) == 0 || !ok {
		return false
	}
	last := len(plain) - 1
	object, isObject := followDecoded(start, plain[:last]).(map[string]any)
	name, isName := plain[last].(string)
	if !isObject || !isName {
		return false
	}
	delete(object, name)
	return true
}

// decodedRoot returns the document that root is, or has the address of. It reports false for
// any other pointer.
func decodedRoot(root any) (any, bool) {
	if p, ok := root.(*any); ok && p != nil {
		return *p, true
	}
	if p, ok := root.(*map[string]any); ok && p != nil {
		return *p, true
	}
	return root, reflect.ValueOf(root).Kind() != reflect.Pointer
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

// followDecoded takes steps through what the decoders of JSON, YAML and TOML make. It returns
// nil if it cannot take them all.
func followDecoded(x any, steps []any) any {
	for _, step := range steps {
		var child any
		var ok bool
		switch step := step.(type) {
		case string:
			if object, isObject := x.(map[string]any); isObject {
				child, ok = object[step]
			} else {
				child, ok = memberOfOther(x, step)
			}
		case int:
			list, isList := x.([]any)
			if isList && 0 <= step && step < len(list) {
				child, ok = list[step], true
			} else {
				child, ok = element(x, step)
			}
		}
		if !ok {
			return nil
		}
		x = child
	}
	return x
}

// memberOfOther returns a member of a map[any]any, or of a map[string]any under another name.
func memberOfOther(x any, name string) (any, bool) {
	if mapping, ok := x.(map[any]any); ok {
		child, ok := mapping[name]
		return child, ok
	}
	if reflect.ValueOf(x).Kind() != reflect.Map {
		return nil, false
	}
	object, _ := value.TypeOf(reflect.TypeOf(x)).Object(value.Of(x))
	child, ok := object[name]
	return child, ok
}

// element returns an element of a []any, or of TOML's []map[string]any.
func element(x any, index int) (any, bool) {
	switch list := x.(type) {
	case []any:
		if i, ok := position(index, len(list)); ok {
			return list[i], true
		}
	case []map[string]any:
		if i, ok := position(index, len(list)); ok {
			return list[i], true
		}
	}
	return nil, false
}

// position returns the element that an index selects among n. A negative one counts from the end.
func position(index, n int) (int, bool) {
	if index < 0 {
		index += n
	}
	return index, 0 <= index && index < n
}

// overwriteField is Overwrite for a root that points to typed memory.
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
