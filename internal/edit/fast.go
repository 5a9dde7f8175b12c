package edit

import (
	"reflect"
	"strconv"
	"sync"
	"unicode/utf8"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/decoded"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/read"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file chooses a fast path for an edit. Package decoded has those for decoded JSON. Those for
// a field and for a small text are here. Each function reports whether it has made the edit.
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

// smallText is the length up to which it pays to check a text that may have to be checked again.
const smallText = 2048

// smallTextAt returns the variable that the pointer root points to, if that holds a small JSON text
// to the plain steps. Otherwise it returns the zero Value.
func smallTextAt(root any, steps []any) reflect.Value {
	text := reflect.ValueOf(root).Elem()
	if text.Kind() != reflect.Slice || text.Len() == 0 || text.Len() > smallText {
		return reflect.Value{}
	}
	// In plain bytes, a lone index or a Pointer's "-" is meant for the bytes.
	_, isPlain := root.(*[]byte)
	name, isName := steps[0].(string)
	if isPlain && (len(steps) > 1 || isName && name != "-") || value.TypeOf(text.Type()).Holder == value.RawJSON {
		return text
	}
	return reflect.Value{}
}

var patches sync.Pool

// patchSmallText sets one member or element of the text in the variable v to the scalar x, or deletes it.
func patchSmallText(op Op, v reflect.Value, steps []any, x any) bool {
	if !decoded.AreSingular(steps) || op == Set && !isWritable(x) {
		return false
	}
	root, err := rawjson.Borrow("", v.Bytes())
	if err != nil {
		return false
	}
	patch, ok := patches.Get().(*rawjson.Patch)
	if !ok {
		patch = new(rawjson.Patch)
	}

	patch.Begin(root, true)
	ok = patchChild(patch, op, root, steps, x)
	if ok && patch.Changes() {
		v.SetBytes(patch.Bytes(int(patch.Size())))
	}

	patch.Reset()
	patches.Put(patch)
	root.Doc.Release()
	return ok
}

// patchChild adds to patch the change at steps from parent.
func patchChild(patch *rawjson.Patch, op Op, parent rawjson.Value, steps []any, x any) bool {
	index, child, count := childAt(parent, steps[0])
	name, isName := steps[0].(string)
	isLast := len(steps) == 1
	lacksKey := isLast && count == 0 && isName && parent.Kind() == rawjson.Object && utf8.ValidString(name)
	if count != 1 && !lacksKey {
		return false // Something has to be made, or an equal key removed.
	}

	patch.Enter(parent)
	switch {
	case !isLast:
		return patchChild(patch, op, child, steps[1:], x)
	case op == Delete && lacksKey:
		return true
	case op == Delete:
		patch.Remove([]int{index})
		return true
	case lacksKey:
		patch.Extend()
		patch.Key(name)
	default:
		patch.Replace(child)
	}
	ok := writeScalar(&patch.Writer, x)
	patch.End()
	return ok
}

// childAt returns the last child of parent that a string or an int selects, and how many there are.
func childAt(parent rawjson.Value, step any) (index int, child rawjson.Value, count int) {
	if name, ok := step.(string); ok && parent.Kind() == rawjson.Object {
		return parent.Find(name)
	}
	i, isIndex := step.(int)
	if !isIndex || parent.Kind() != rawjson.Array {
		return 0, child, 0
	}
	i, ok := decoded.Position(i, parent.Len())
	if !ok {
		return 0, child, 0
	}
	return i, parent.At(i), 1
}

// isWritable reports whether the scalar x is of a predeclared type, and so has no marshaler,
// and is not a long or a damaged string.
func isWritable(x any) bool {
	if text, ok := x.(string); ok {
		return len(text) <= smallText && utf8.ValidString(text)
	}
	return reflect.TypeOf(x).PkgPath() == ""
}

// writeScalar writes such a scalar, and reports whether JSON can hold it.
func writeScalar(w *rawjson.Writer, x any) bool {
	v := reflect.ValueOf(x)
	switch {
	case number.IsNumber(v.Kind()):
		f := writeNumber(w, v)
		return f.OK()
	case v.Kind() == reflect.Bool:
		w.Raw(strconv.FormatBool(v.Bool()))
	default:
		w.String(v.String())
	}
	return true
}
