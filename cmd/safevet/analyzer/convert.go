package analyzer

import (
	"go/types"
	"slices"
)

// maxNesting is how far canBecome looks into collections, whose types may hold
// themselves.
const maxNesting = 8

// canBecome reports whether the library may be able to convert v to want.
// A collection that would convert only when it is empty does not count.
func canBecome(v value, want types.Type, depth int) bool {
	if v.typ == nil || isGeneric(v.typ) || isGeneric(want) || depth > maxNesting {
		return true
	}
	var seen []types.Type
	for !slices.Contains(seen, v.typ) {
		if isDynamic(v.typ) || types.Identical(v.typ, want) || isDynamic(want) && types.AssignableTo(v.typ, want) {
			return true
		}
		seen = append(seen, v.typ)
		if p, ok := v.typ.Underlying().(*types.Pointer); ok {
			v = value{p.Elem(), true}
		}
	}

	const numeric = types.IsInteger | types.IsFloat
	jsonNumber := isNamed(v.typ, "encoding/json", "Number")
	if is(v.typ, types.IsString) && !jsonNumber {
		return is(want, types.IsString) && !isNamed(want, "encoding/json", "Number") ||
			isNamed(want, "time", "Duration") ||
			value{want, true}.method("UnmarshalText", 1, 1) != nil
	}
	switch to := want.Underlying().(type) {
	case *types.Slice:
		element, isList := v.element()
		return isList && canBecome(element, to.Elem(), depth+1)
	case *types.Map:
		from, isMap := v.typ.Underlying().(*types.Map)
		return isMap && canBecome(value{typ: from.Key()}, to.Key(), depth+1) && canBecome(value{typ: from.Elem()}, to.Elem(), depth+1)
	}
	return is(want, numeric) && (jsonNumber || is(v.typ, numeric)) || is(want, types.IsBoolean) && is(v.typ, types.IsBoolean)
}
