package bounds

import "go/types"

// This file asks about types. Each function takes nil for a type that is not known.

// hasLength reports whether t is a string or a slice, or a type parameter that stands for only those.
func hasLength(t types.Type) bool {
	if t == nil {
		return false
	}
	switch t := t.Underlying().(type) {
	case *types.Slice:
		return true
	case *types.Basic:
		return t.Info()&types.IsString != 0
	case *types.Interface:
		for embedded := range t.EmbeddedTypes() {
			if hasLength(embedded) {
				return true
			}
		}
	case *types.Union:
		for term := range t.Terms() {
			if !hasLength(term.Type()) {
				return false
			}
		}
		return true
	}
	return false
}

// isBasic reports whether t is of a basic kind that has one of the properties in info.
func isBasic(t types.Type, info types.BasicInfo) bool {
	if t == nil {
		return false
	}
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&info != 0
}

// isText reports whether t is a string or a slice of bytes.
func isText(t types.Type) bool {
	if t == nil {
		return false
	}
	list, ok := t.Underlying().(*types.Slice)
	if !ok {
		return isBasic(t, types.IsString)
	}
	return types.Identical(list.Elem().Underlying(), types.Typ[types.Byte])
}

func isStruct(t types.Type) bool {
	if t == nil {
		return false
	}
	_, ok := t.Underlying().(*types.Struct)
	return ok
}

func isTuple(t types.Type) bool {
	tuple, ok := t.(*types.Tuple)
	return ok && tuple.Len() > 1
}

// firstOf returns t or, if that is the pair of a value and its ok, the type of the value.
func firstOf(t types.Type) types.Type {
	if isTuple(t) {
		return t.(*types.Tuple).At(0).Type()
	}
	return t
}

// nameOf returns the name of the type t, or of what it points to, as in "net/http.Header".
// It returns "" if there is none.
func nameOf(t types.Type) string {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || named.Obj().Pkg() == nil {
		return ""
	}
	return named.Obj().Pkg().Path() + "." + named.Obj().Name()
}
