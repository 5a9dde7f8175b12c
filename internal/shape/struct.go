package shape

import (
	"reflect"

	"github.com/safe/safe/internal/fields"
)

// A record is a struct, read by its fields.
type record struct {
	table  *fields.Table
	weight int

	// The fields that a literal step can read, by bucket of their name. For the
	// few names of a struct this is faster than a map.
	buckets [32][]*fields.Field
}

func newRecord(t reflect.Type) *record {
	r := &record{table: fields.Resolve(t, declsOf), weight: weightOf(t)}
	for _, name := range r.table.Names(true) {
		r.buckets[bucket(name)] = append(r.buckets[bucket(name)], r.table.Lookup(name, true))
	}
	return r
}

func bucket(name string) int {
	if name == "" {
		return 0
	}
	return (len(name) + int(name[0]) + int(name[len(name)-1])) % len(record{}.buckets)
}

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

// FieldIndex returns the index of the field that a literal step names in the
// struct t, or nil if there is more to say than that.
func (t *Type) FieldIndex(name string) []int {
	for _, f := range t.record.buckets[bucket(name)] {
		if f.Name == name {
			return f.Index
		}
	}
	return nil
}

func (*record) form(Value, Mode) Form { return Struct }

func (r *record) named(_ *Context, v Value, k Key) (Value, Fault) {
	switch f := r.table.Lookup(k.Name, k.Mode&Trusted != 0); {
	case f == nil:
		return Value{}, NoField
	case f.Problem == fields.Ambiguous:
		return Value{}, Ambiguous
	case f.Problem == fields.Unexported:
		return Value{}, Unexported
	default:
		field, fault := FieldAt(v.rv, f.Index)
		return OfReflect(field), fault
	}
}

func (*record) indexed(*Context, Value, Key) (Value, Fault) { return Value{}, Mismatch }

func (r *record) list(_ *Context, l *Listing) Fault {
	l.Form, l.n, l.source, l.size = Struct, len(r.table.Listed), r, r.weight
	return OK
}

func (r *record) at(_ *Context, l *Listing, i int) (Value, bool) {
	index := r.table.Listed[i].Index
	field, fault := FieldAt(l.parent.rv, index)
	if l.entering && fault == OK && behindPointer(l.parent.rv.Type(), index) {
		field = field.Addr() // An embedded pointer, too, is entered once.
	}
	return OfReflect(field), fault == OK
}

func (r *record) key(_ *Listing, i int) Value { return OfText(r.table.Listed[i].Name) }

// FieldAt is v.FieldByIndex(index), with a fault for a nil embedded pointer.
func FieldAt(v reflect.Value, index []int) (reflect.Value, Fault) {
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
