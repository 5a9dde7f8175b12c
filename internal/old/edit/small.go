package edit

import (
	"reflect"

	"github.com/safe/safe/internal/old/shape"
)

// This file is the fast path for a small RawMessage at the root, where to set up an edit costs
// more than to check the text.

// editSmall sets a scalar or deletes, at the end of plain steps in which no key is doubled.
// It reports whether it has. If not, it has changed nothing.
func (e *editor) editSmall(root any, hops []any, values []any) (done bool) {
	cell := reflect.ValueOf(root)
	if e.op == Append || len(hops) == 0 || cell.Kind() != reflect.Pointer {
		return false
	}
	var value reflect.Value
	var sort shape.Scalar
	if e.op == Set {
		if value = reflect.ValueOf(values[0]); !value.IsValid() || value.Type().PkgPath() != "" {
			return false
		} else if sort = shape.TypeOf(value.Type()).Scalar; sort == shape.NoScalar || sort == shape.Text && value.Len() > shape.SmallText {
			return false
		}
	}
	var v shape.Value
	v.Set(root)
	doc := v.Borrow()
	if doc == nil {
		return false
	}
	j, _ := v.JSON()
	e.patch.Begin(j, true)
	at := 0
	for _, hop := range hops {
		e.patch.Enter(j)
		if j, at = j.OnlyChild(hop); at < 0 {
			break
		}
	}
	if done = at >= 0; done && e.op == Delete {
		e.patch.Remove([]int{at})
	} else if done {
		e.patch.Replace(j)
		done = e.encodeScalar(value, sort)
		e.patch.End()
	}
	if done {
		cell.Elem().SetBytes(e.patch.Bytes(e.patch.Size()))
	}
	doc.Release()
	return done
}
