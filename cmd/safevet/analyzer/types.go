package analyzer

import (
	"go/types"
	"reflect"
	"slices"

	"github.com/safe/safe/internal/fields"
)

var anyType = types.Universe.Lookup("any").Type()

// A value is what is known of a value on the way. The zero value is unknown.
type value struct {
	typ     types.Type
	sealed  bool // an embedded struct of an unexported type
	isField bool // the last step has named it in a struct
}

func (v value) known() bool {
	return v.typ != nil && !isDynamic(v.typ) && !isJSONText(v.typ) && !mayBeJSON(v.typ)
}

// isJSONText reports whether t holds JSON, which may be any value.
func isJSONText(t types.Type) bool {
	return isNamed(t, libraryPath, "JSON") || isNamed(t, "encoding/json", "RawMessage") || isNamed(t, "encoding/json/jsontext", "Value") ||
		isNamed(t, "github.com/go-json-experiment/json/jsontext", "Value")
}

// mayBeJSON reports whether t is bytes that are JSON text or not by what they marshal to.
func mayBeJSON(t types.Type) bool {
	list, ok := t.Underlying().(*types.Slice)
	return ok && (mayBe(list.Elem().Underlying(), types.Byte) || isGeneric(list.Elem())) && value{typ: t}.method("MarshalJSON", 0, 2) != nil
}

// indirect follows pointers to the end.
func (v value) indirect() value {
	var seen []types.Type
	for v.known() {
		p, ok := v.typ.Underlying().(*types.Pointer)
		if !ok {
			return v
		}
		if slices.Contains(seen, v.typ) {
			break
		}
		seen, v = append(seen, v.typ), value{typ: p.Elem(), sealed: v.sealed}
	}
	return value{}
}

// method returns the signature of a method of v that has these numbers of
// parameters and results, or nil.
func (v value) method(name string, params, results int) *types.Signature {
	if m := types.NewMethodSet(types.NewPointer(v.typ)).Lookup(nil, name); m != nil {
		if sig := m.Type().(*types.Signature); sig.Params().Len() == params && sig.Results().Len() == results && !sig.Variadic() {
			return sig
		}
	}
	return nil
}

// element returns the element of v, and whether v is a list.
func (v value) element() (value, bool) {
	switch t := v.typ.Underlying().(type) {
	case *types.Slice:
		return value{typ: t.Elem()}, true
	case *types.Array:
		return value{typ: t.Elem()}, true
	case *types.Map:
		return value{}, false
	}
	if length := v.method("Len", 0, 1); length != nil && mayBe(length.Results().At(0).Type(), types.Int) {
		for _, name := range []string{"At", "Get"} {
			if at := v.method(name, 1, 1); at != nil && mayBe(at.Params().At(0).Type(), types.Int) {
				return value{typ: at.Results().At(0).Type()}, true
			}
		}
	}
	return value{}, false
}

// entry returns the key type and the element of v. The key is nil if v is no map.
func (v value) entry() (key types.Type, element value) {
	switch t := v.typ.Underlying().(type) {
	case *types.Map:
		return t.Key(), value{typ: t.Elem()}
	case *types.Slice, *types.Array:
		return nil, value{}
	}
	for _, name := range []string{"Get", "Load"} {
		if get := v.method(name, 1, 2); get != nil && mayBe(get.Results().At(1).Type(), types.Bool) {
			return get.Params().At(0).Type(), value{typ: get.Results().At(0).Type()}
		}
	}
	return nil, value{}
}

// listsKeys reports whether v, which is a map, may tell its keys.
func (v value) listsKeys() bool {
	_, isGoMap := v.typ.Underlying().(*types.Map)
	return isGoMap || !v.hasFields() && (v.method("Keys", 0, 1) != nil || v.method("Range", 1, 0) != nil)
}

func (v value) hasFields() bool {
	record, ok := v.typ.Underlying().(*types.Struct)
	return ok && len(fieldsOf(record).Children) > 0
}

// isPairs reports whether v may be a list of pairs, which answers a name.
func (v value) isPairs() bool {
	list, ok := v.typ.Underlying().(*types.Slice)
	if !ok {
		return false
	}
	return value{typ: list.Elem()}.isPair() || isDynamic(list.Elem()) && isGeneric(list.Elem())
}

// isPair reports whether v may be a pair, which stands for its Value.
func (v value) isPair() bool {
	pair, ok := v.typ.Underlying().(*types.Struct)
	if !ok || pair.NumFields() != 2 {
		return false
	}
	key, val := pair.Field(0), pair.Field(1)
	if key.Name() != "Key" {
		key, val = val, key
	}
	return key.Name() == "Key" && val.Name() == "Value" && isDynamic(val.Type()) && (isDynamic(key.Type()) || is(key.Type(), types.IsString))
}

// fieldsOf returns the names of a struct, by the library's own rule.
func fieldsOf(s *types.Struct) *fields.Table {
	return fields.Resolve(s, func(s *types.Struct) []fields.Decl[*types.Struct] {
		decls := make([]fields.Decl[*types.Struct], s.NumFields())
		for i := range decls {
			f := s.Field(i)
			_, isMap := f.Type().Underlying().(*types.Map)
			decls[i] = fields.Decl[*types.Struct]{
				Name: f.Name(), Tag: reflect.StructTag(s.Tag(i)), Exported: f.Exported(), Embedded: f.Embedded(),
				IsText: isJSONText(pointee(f.Type())),
				IsMap:  isMap || isDynamic(f.Type()) && isGeneric(f.Type()), // A type parameter may lend any name.
			}
			decls[i].Struct, _ = pointee(f.Type()).Underlying().(*types.Struct)
		}
		return decls
	})
}

// field returns the field f of the struct v.
func (v value) field(f *fields.Field) value {
	for _, i := range f.Index {
		v.typ = pointee(v.typ).Underlying().(*types.Struct).Field(i).Type()
	}
	return value{typ: v.typ, sealed: f.Sealed, isField: true}
}

// isDynamic reports whether t is an interface or a type parameter.
func isDynamic(t types.Type) bool { return types.IsInterface(t) }

// isGeneric reports whether t mentions a type parameter, or may do so.
func isGeneric(t types.Type) bool {
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return false
	case *types.Named:
		return slices.ContainsFunc(slices.Collect(t.TypeArgs().Types()), isGeneric)
	case *types.Map:
		return isGeneric(t.Key()) || isGeneric(t.Elem())
	case interface{ Elem() types.Type }:
		return isGeneric(t.Elem())
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(t.Fields()), func(f *types.Var) bool { return isGeneric(f.Type()) })
	case *types.Interface:
		return !t.Empty()
	}
	return true
}

// mayBe reports whether t is, or can be instantiated as, exactly the basic type.
func mayBe(t types.Type, kind types.BasicKind) bool {
	return isTypeParam(t) || types.Identical(t, types.Typ[kind])
}

func isTypeParam(t types.Type) bool {
	_, ok := types.Unalias(t).(*types.TypeParam)
	return ok
}

// is reports whether t is of a basic kind that has one of the properties in info.
func is(t types.Type, info types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&info != 0
}

func isNamed(t types.Type, pkg, name string) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Name() == name && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == pkg
}

func isSliceOf(t, element types.Type) bool { return types.Identical(t, types.NewSlice(element)) }

// pointee returns the type that t points to, or t if it is no pointer.
func pointee(t types.Type) types.Type {
	if p, ok := t.Underlying().(*types.Pointer); ok {
		return p.Elem()
	}
	return t
}

// show returns t as it is written in the package being checked.
func (c *checker) show(t types.Type) string {
	if _, literal := types.Unalias(t).(*types.Struct); literal {
		return "struct{…}"
	}
	return types.TypeString(t, func(p *types.Package) string {
		if p == c.Pkg {
			return ""
		}
		return p.Name()
	})
}
