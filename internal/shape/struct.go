package shape

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/fields"
)

// A record is a struct, read by its fields.
type record struct {
	table     *fields.Table
	weight    int
	lends     bool // some field is inline
	opaque    bool // it has unexported fields, and none to list
	directory directory
}

func newRecord(t reflect.Type) *record {
	r := &record{table: fields.Resolve(t, declsOf), weight: weightOf(t)}
	r.lends = slices.ContainsFunc(r.table.Listed, func(f *fields.Field) bool { return f.Inline })
	r.opaque = len(r.table.Listed) == 0 && slices.ContainsFunc(reflect.VisibleFields(t), func(f reflect.StructField) bool {
		return !f.IsExported() && !f.Anonymous
	})
	r.directory.fill(t, r.table)
	return r
}

// declsOf describes the struct type t to package fields.
func declsOf(t reflect.Type) []fields.Decl[reflect.Type] {
	decls := make([]fields.Decl[reflect.Type], t.NumField())
	for i := range decls {
		f := t.Field(i)
		decls[i] = fields.Decl[reflect.Type]{
			Name: f.Name, Tag: f.Tag, Exported: f.IsExported(), Embedded: f.Anonymous, IsMap: f.Type.Kind() == reflect.Map,
		}
		if inner := pointee(f.Type); inner.Kind() == reflect.Struct {
			decls[i].Struct = inner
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

// Scope returns the names of a struct that a step in this mode can see.
func (m Mode) Scope() fields.Scope {
	switch {
	case m&Trusted != 0:
		return fields.All
	case m&Descent != 0:
		return fields.Own
	}
	return fields.Public
}

func (*record) form(Value, Mode) Form { return Struct }

func (r *record) named(c *Context, v Value, k Key) (Value, Fault) {
	fault := NoField
	switch f := r.table.Lookup(k.Name, k.Mode.Scope()); {
	case f == nil:
	case f.Problem == fields.Ambiguous:
		fault = Ambiguous
	case f.Problem == fields.Unexported:
		fault = Unexported
	default:
		field, fault := FieldAt(v.rv, f.Index)
		return OfReflect(field), fault
	}
	for _, index := range r.table.Maps(k.Mode.Scope()) {
		if field, f := FieldAt(v.rv, index); f == OK {
			child := OfReflect(field)
			if _, f = child.step(c, &k); f == OK || f == Unsure || f.Final() {
				return child, f
			}
		}
		if fault == NoField {
			fault = NoKey
		}
	}
	return Value{}, fault
}

func (*record) indexed(*Context, Value, Key) (Value, Fault) { return Value{}, Mismatch }

// hasEarly reports whether k names a field that comes before the struct's methods.
func (r *record) hasEarly(k *Key) bool {
	f := r.table.Lookup(k.Name, k.Mode.Scope())
	return f != nil && f.Problem == fields.None && !f.Late
}

func (r *record) spell(k Key) any {
	f := r.table.Lookup(k.Name, k.Mode.Scope())
	if trusted := r.table.Lookup(k.Name, fields.All); fields.Same(f, trusted) || trusted == nil || f == nil && trusted.Problem != fields.None {
		return k.Name
	}
	for _, name := range r.table.Names(fields.All) {
		if fields.Same(f, r.table.Lookup(name, fields.All)) {
			return name
		}
	}
	return []string{k.Name}
}

func (r *record) list(c *Context, l *Listing) Fault {
	l.Form, l.n, l.source, l.size = Struct, len(r.table.Children), r, r.weight
	if !r.lends || l.mode&Descent != 0 {
		return OK
	}
	l.entries = []entry{}
	for _, f := range r.table.Listed {
		field, fault := FieldAt(l.parent.rv, f.Index)
		if fault != OK {
			continue
		}
		if !f.Inline || !f.Lent && l.mode&Members == 0 {
			l.entries = append(l.entries, entry{OfText(f.Name), OfReflect(field)})
		}
		if f.Inline && field.Kind() == reflect.Map {
			if fault := r.lend(c, l, Value{rv: field}); fault != OK {
				return fault
			}
		}
	}
	l.n, l.cost = len(l.entries), l.cost+costReflect*len(l.entries)
	return OK
}

// lend adds to l the entries of an inline map whose keys no field has for a name.
func (r *record) lend(c *Context, l *Listing, m Value) Fault {
	lent, fault := c.List(&m, TypeOf(m.rv.Type()), 0)
	defer c.Close()
	for i := range lent.Len() {
		key := lent.Key(i)
		if t, fault := key.Open(c); fault == OK && t.Scalar == Text {
			if f := r.table.Lookup(key.Text(), fields.Public); f == nil || f.Problem != fields.None {
				l.entries = append(l.entries, entry{OfText(key.Text()), *lent.At(i)})
			}
		}
	}
	return fault
}

func (r *record) at(_ *Context, l *Listing, i int) bool {
	index := r.table.Children[i].Index
	field, fault := FieldAt(l.parent.rv, index)
	if l.entering && fault == OK && behindPointer(l.parent.rv.Type(), index) {
		field = field.Addr() // An embedded pointer, too, is entered once.
	}
	l.child.SetReflect(field)
	return fault == OK
}

func (r *record) key(_ *Listing, i int) Value { return OfText(r.table.Children[i].Name) }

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
