package analyzer

import (
	"go/types"
	"reflect"
	"slices"

	"github.com/safe/safe/internal/fields"
)

// maxNesting is how far canBecome looks into collections and wrappers, whose types
// may hold themselves.
const maxNesting = 8

// canBecome reports whether the library may be able to convert v to want.
// A collection that would convert only when it is empty does not count.
func canBecome(v value, want types.Type, depth int) bool {
	if v.typ == nil || isGeneric(v.typ) || isGeneric(want) || depth > maxNesting {
		return true
	}
	var seen []types.Type
	for !slices.Contains(seen, v.typ) {
		if !v.known() || types.Identical(v.typ, want) || isDynamic(want) && types.AssignableTo(v.typ, want) {
			return true
		}
		seen = append(seen, v.typ)
		if p, ok := v.typ.Underlying().(*types.Pointer); ok {
			v = value{typ: p.Elem()}
		}
	}
	if v.isPair() || convertsDirectly(v, want, depth) {
		return true
	}
	if inner := v.wrapped(); inner.typ != nil && canBecome(inner, want, depth+1) {
		return true
	}
	return v.gives("AsTime", want) || v.gives("Time", want) || v.gives("AsDuration", want)
}

// convertsDirectly is canBecome for a value that is no pointer, and is not unwrapped.
func convertsDirectly(v value, want types.Type, depth int) bool {
	const numeric = types.IsInteger | types.IsFloat
	jsonNumber := isNamed(v.typ, "encoding/json", "Number")
	if is(v.typ, types.IsString) && !jsonNumber &&
		(is(want, types.IsString) && !isNamed(want, "encoding/json", "Number") || isNamed(want, "time", "Duration") || unmarshals(want)) {
		return true
	}
	switch to := want.Underlying().(type) {
	case *types.Pointer:
		scalar := is(to.Elem(), numeric|types.IsString|types.IsBoolean) || isNamed(to.Elem(), "time", "Time")
		return (scalar || unmarshals(to.Elem()) && !types.Identical(v.typ, to.Elem())) && canBecome(v, to.Elem(), depth+1)
	case *types.Slice:
		element, isList := v.element()
		return isList && canBecomeElement(element, to.Elem(), depth+1)
	case *types.Array:
		from, isArray := v.typ.Underlying().(*types.Array)
		element, isList := v.element()
		return isList && (!isArray || from.Len() == to.Len()) && (to.Len() == 0 || canBecomeElement(element, to.Elem(), depth+1))
	case *types.Map:
		key, element := v.entry()
		return v.isPairs() || key != nil && v.listsKeys() && canBecomeElement(element, to.Elem(), depth+1) &&
			(canBecome(value{typ: key}, to.Key(), depth+1) || is(key, types.IsString) && is(to.Key(), types.IsInteger))
	}
	return is(want, numeric) && (jsonNumber || is(v.typ, numeric)) || is(want, types.IsBoolean) && is(v.typ, types.IsBoolean)
}

// canBecomeElement is canBecome inside a collection, where a null may become a nil.
func canBecomeElement(v value, want types.Type, depth int) bool {
	switch want.Underlying().(type) {
	case *types.Pointer, *types.Slice, *types.Map:
		if _, isPointer := v.typ.Underlying().(*types.Pointer); isPointer || v.wrapped().typ != nil || v.isPair() {
			return true
		}
	}
	return canBecome(v, want, depth)
}

func unmarshals(t types.Type) bool { return value{typ: t}.method("UnmarshalText", 1, 1) != nil }

// gives reports whether the named method of v returns want, a time or a duration.
func (v value) gives(method string, want types.Type) bool {
	m := v.method(method, 0, 1)
	return m != nil && types.Identical(m.Results().At(0).Type(), want) && (isNamed(want, "time", "Time") || isNamed(want, "time", "Duration"))
}

// innermost follows v through pointers and wrappers to the end.
func (v value) innermost() value {
	for range maxNesting {
		v = v.indirect()
		if !v.known() || v.wrapped().typ == nil {
			return v
		}
		v = v.wrapped()
	}
	return value{}
}

// wrapped returns the one field that the struct v may stand for, or no value.
func (v value) wrapped() value {
	record, ok := v.typ.Underlying().(*types.Struct)
	if !ok {
		return value{}
	}
	var others []*types.Var
	valid := false
	for i := range record.NumFields() {
		switch f := record.Field(i); {
		case !f.Exported():
		case fields.IsHidden(reflect.StructTag(record.Tag(i))):
			return value{}
		case f.Name() == "Valid" && mayBe(f.Type(), types.Bool):
			valid = true
		default:
			others = append(others, f)
		}
	}
	if len(others) == 1 && (valid || others[0].Embedded() || others[0].Name() == "Value") {
		return value{typ: others[0].Type()}
	}
	return value{}
}
