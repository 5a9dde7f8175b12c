package analyzer

import (
	"go/types"
	"reflect"
	"slices"

	"github.com/safe/safe/internal/fields"
)

// A value is what is known of a value on the way. The zero value is unknown.
type value struct {
	typ         types.Type
	addressable bool // so that its pointer methods can be called
}

func (v value) known() bool { return v.typ != nil && !isDynamic(v.typ) }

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
		seen, v = append(seen, v.typ), value{p.Elem(), true}
	}
	return value{}
}

// method returns the signature of a method of v that has these numbers of
// parameters and results, or nil.
func (v value) method(name string, params, results int) *types.Signature {
	t := v.typ
	if v.addressable {
		t = types.NewPointer(t)
	}
	if m := types.NewMethodSet(t).Lookup(nil, name); m != nil {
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
		return value{t.Elem(), true}, true
	case *types.Array:
		return value{t.Elem(), v.addressable}, true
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

// fieldsOf returns the names of a struct, by the library's own rule.
func fieldsOf(s *types.Struct) *fields.Table {
	return fields.Resolve(s, func(s *types.Struct) []fields.Decl[*types.Struct] {
		decls := make([]fields.Decl[*types.Struct], s.NumFields())
		for i := range decls {
			f := s.Field(i)
			decls[i] = fields.Decl[*types.Struct]{Name: f.Name(), Tag: reflect.StructTag(s.Tag(i)), Exported: f.Exported()}
			if f.Embedded() {
				decls[i].Embeds, _ = pointee(f.Type()).Underlying().(*types.Struct)
			}
		}
		return decls
	})
}

// field returns the field of the struct v at index.
func (v value) field(index []int) value {
	for _, i := range index {
		v = v.indirect()
		v.typ = v.typ.Underlying().(*types.Struct).Field(i).Type()
	}
	return v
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
	_, parameter := types.Unalias(t).(*types.TypeParam)
	return parameter || types.Identical(t, types.Typ[kind])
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
	if p, ok := types.Unalias(t).(*types.Pointer); ok {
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
