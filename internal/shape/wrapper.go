package shape

import (
	"reflect"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/status"
)

// A wrapper says how a value may stand for another, to be converted in its place.
type wrapper struct {
	inner, valid []int // the indexes of fields, or nil
	hidden       bool  // one of them is tagged `json:"-"`
}

func wrapperOf(t reflect.Type, c *methods.Codec) (w wrapper) {
	if t.Kind() != reflect.Struct {
		return w
	}

	var others []reflect.StructField
	var valid []int
	private := false
	for i := range t.NumField() {
		switch f := t.Field(i); {
		case !f.IsExported():
			private = true
			continue
		case f.Name == "Valid" && f.Type == reflect.TypeFor[bool]():
			valid = f.Index
		default:
			others = append(others, f)
		}
		w.hidden = w.hidden || fields.IsHidden(t.Field(i).Tag)
	}
	// A type that marshals unexported state is more than its one exported field: that of
	// Kubernetes' resource.Quantity is only its format.
	if len(others) == 1 && (valid != nil || others[0].Name == "Value" || others[0].Anonymous && (!private || !c.MarshalsItself())) {
		w.inner, w.valid = others[0].Index, valid
	}
	return w
}

// Unwrap returns the one field that v, an opened value of type t, stands for. The fault
// is Nil if v says that it is not valid, and Mismatch if it is no such struct.
func (t *Type) Unwrap(v *Value) (Value, status.Fault) {
	switch w := &t.wrapper; {
	case w.inner == nil || w.hidden:
		return Value{}, status.Mismatch
	case w.valid != nil && !v.rv.Field(w.valid[0]).Bool():
		return Value{}, status.Nil
	default:
		return OfReflect(v.rv.Field(w.inner[0])), status.OK
	}
}
