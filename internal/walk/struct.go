package walk

import (
	"reflect"

	"github.com/safe/safe/internal/fields"
)

// declsOf describes the struct type t to package fields.
func declsOf(t reflect.Type) []fields.Decl[reflect.Type] {
	decls := make([]fields.Decl[reflect.Type], t.NumField())
	for i := range decls {
		f := t.Field(i)
		decls[i] = fields.Decl[reflect.Type]{Name: f.Name, Tag: f.Tag, Exported: f.IsExported()}
		if embedded := pointee(f.Type); f.Anonymous && embedded.Kind() == reflect.Struct {
			decls[i].Embeds = embedded
		}
	}
	return decls
}

// pointee returns the type that t points to, or t if it is no pointer.
func pointee(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Pointer {
		return t.Elem()
	}
	return t
}

// field returns the field of the struct v that s names.
func (info *typeInfo) field(v reflect.Value, s *Step) (reflect.Value, Fault) {
	switch f := info.fields.Lookup(s.Name, s.literal); {
	case f == nil:
		return reflect.Value{}, NoField
	case f.Problem == fields.Ambiguous:
		return reflect.Value{}, Ambiguous
	case f.Problem == fields.Unexported:
		return reflect.Value{}, Unexported
	default:
		return fieldAt(v, f.Index)
	}
}

// fieldAt is v.FieldByIndex(index), with a fault for a nil embedded pointer.
func fieldAt(v reflect.Value, index []int) (reflect.Value, Fault) {
	for _, i := range index {
		if v.Kind() == reflect.Pointer {
			if v.IsNil() {
				return v, Nil
			}
			v = v.Elem()
		}
		v = v.Field(i)
	}
	return v, OK
}

// behindPointer reports whether the field of t at index is promoted through an
// embedded pointer.
func behindPointer(t reflect.Type, index []int) bool {
	for _, i := range index[:len(index)-1] {
		if t = t.Field(i).Type; t.Kind() == reflect.Pointer {
			return true
		}
	}
	return false
}
