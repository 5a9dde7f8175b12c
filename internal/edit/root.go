package edit

import (
	"reflect"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file says which roots an edit refuses.

// checkRoot refuses a root that no edit of this kind could change.
func (e *editor) checkRoot(root any) failure.Failure {
	v := reflect.ValueOf(root)
	holder := value.NoHolder
	if v.IsValid() {
		holder = value.TypeOf(methods.Pointee(v.Type())).Holder
	}
	isNil := !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil()
	isReference := v.Kind() == reflect.Pointer || v.Kind() == reflect.Map || v.Kind() == reflect.Slice && holder != value.RawJSON

	switch {
	case holder == value.LaxRoot:
		return refusal(status.LaxRoot, nil)
	case holder == value.ParsedJSON:
		return refusal(status.SharedRoot, v.Type())
	case e.op == Delete && len(e.path.Segments) == 0:
		return refusal(status.WholeRoot, nil)
	case e.op == Delete && isNil:
		return failure.Failure{}
	case isNil || !isReference:
		return refusal(status.ValueRoot, reflect.TypeOf(root))
	}
	return failure.Failure{}
}
