package edit

import (
	"reflect"

	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/value"
)

// This file is the fast path for a small RawMessage at the root, where to set up an edit costs
// more than to check the text.

// smallText is the length up to which that is so.
const smallText = 2048

// editSmall sets a scalar or deletes, at the end of plain steps in which no key is doubled.
// It reports whether it has. If not, it has changed nothing.
func (e *editor) editSmall(root any, plain []any, values []any) (done bool) {
	variable := reflect.ValueOf(root)
	if e.op == Append || len(plain) == 0 || variable.Kind() != reflect.Pointer {
		return false
	}
	var x reflect.Value
	var sort value.Scalar
	if e.op == Set {
		if x = reflect.ValueOf(values[0]); !x.IsValid() || x.Type().PkgPath() != "" {
			return false
		} else if sort = value.TypeOf(x.Type()).Scalar; sort == value.NoScalar || sort == value.Text && x.Len() > smallText {
			return false
		}
	}
	j, ok := borrow(variable.Elem())
	if !ok {
		return false
	}
	doc := j.Doc
	e.patch.Begin(j, true)
	at := 0
	for _, step := range plain {
		e.patch.Enter(j)
		if j, at = j.OnlyChild(step); at < 0 {
			break
		}
	}
	if done = at >= 0; done && e.op == Delete {
		e.patch.Remove([]int{at})
	} else if done {
		e.patch.Replace(j)
		done = e.encodeScalar(x, sort)
		e.patch.End()
	}
	if done {
		variable.Elem().SetBytes(e.patch.Bytes(e.patch.Size()))
	}
	doc.Release()
	return done
}

// borrow checks v, if it is a small RawMessage, and reports whether it is that and valid.
// The caller must then release its Doc.
func borrow(v reflect.Value) (rawjson.Value, bool) {
	if v.Kind() != reflect.Slice || value.TypeOf(v.Type()).Holder != value.RawJSON || v.Len() > smallText {
		return rawjson.Value{}, false
	}
	root, err := rawjson.Borrow("", v.Bytes())
	return root, err == nil
}
