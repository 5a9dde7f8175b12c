package value

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/status"
)

// This file reads structs.

// A record is a struct, read by its fields. Package fields decides what each name means.
type record struct {
	table     *fields.Table
	names     nameTable
	hasInline bool // some field lends its names to the struct
}

func newRecord(t reflect.Type) *record {
	s := &record{table: fields.Resolve(t, declsOf)}
	s.names.fill(s.table)
	s.hasInline = slices.ContainsFunc(s.table.Listed, func(f *fields.Field) bool {
		return f.Inline || f.Rest
	})
	return s
}

// declsOf describes the struct type t to package fields.
func declsOf(t reflect.Type) []fields.Decl[reflect.Type] {
	decls := make([]fields.Decl[reflect.Type], t.NumField())
	for i := range decls {
		f := t.Field(i)
		pointee := methods.Pointee(f.Type)
		decls[i] = fields.Decl[reflect.Type]{
			Name:     f.Name,
			Tag:      f.Tag,
			Exported: f.IsExported(),
			Embedded: f.Anonymous,
			IsMap:    f.Type.Kind() == reflect.Map,
			IsText:   holderOf(pointee) == RawJSON,
		}
		if pointee.Kind() == reflect.Struct {
			decls[i].Struct = pointee
		}
	}
	return decls
}

// field returns the field that name means, or nil if there is none that can be read.
func (s *record) field(name string, scope fields.Scope) *fields.Field {
	named := s.names.find(name)
	if named == nil {
		return nil
	}
	return named.byScope[scope]
}

// HasField reports whether t is a struct in which Go code can read a field of that name.
func (t *Type) HasField(name string) bool {
	return t.record != nil && t.record.field(name, fields.All) != nil
}

// NamesField reports whether t is a struct in which k names a field.
func (t *Type) NamesField(k *keys.Key) bool {
	return t.record != nil && k.IsName && t.record.field(k.Name, k.Mode.Scope()) != nil
}

// IsOpaque reports whether t is a struct that has fields, but none that can be listed.
func (t *Type) IsOpaque() bool {
	return t.record != nil && len(t.record.table.Listed) == 0 && t.record.table.Private
}

// FieldAt returns the field of the struct n at index. The code is Nil if a pointer is in the way.
func (n Node) FieldAt(index []int) (Node, status.Code) {
	field, code := methods.FieldAt(n.Reflect(), index)
	return OfReflect(field), code
}

// Field is FieldAt for a field that is a child. The code is NoKey if it is not there in that mode.
func (n Node) Field(f *fields.Field, mode keys.Mode) (Node, status.Code) {
	field, code := methods.FieldAt(n.Reflect(), f.Index)
	child := OfReflect(field)
	child.omitted = code == status.OK && isOmitted(field, f)
	if child.omitted && mode.Has(keys.Present) {
		return child, status.NoKey
	}
	return child, code
}

// isOmitted reports whether v, the value of the field f, is a nil that an encoder leaves out.
func isOmitted(v reflect.Value, f *fields.Field) bool {
	return f.Omit && isNil(v)
}

// isNil is apart from isOmitted so that the compiler inlines that, which most fields end at.
func isNil(v reflect.Value) bool {
	return Nullable(v.Kind()) && v.IsNil()
}

func (*record) kind(Node, keys.Mode) Kind {
	return Struct
}

func (s *record) byName(r *Resolver, n Node, k *keys.Key, at *Location) (Node, status.Code) {
	f := s.field(k.Name, k.Mode.Scope())
	if f != nil {
		return n.Field(f, k.Mode)
	}

	inline := s.table.Maps(k.Mode.Scope())
	for _, index := range inline {
		child, code := r.inlineChild(n, index, k, at)
		if code == status.OK || code.Final() {
			return child, code
		}
	}

	f = s.table.Lookup(k.Name, k.Mode.Scope())
	switch {
	case f != nil && f.Problem == fields.Ambiguous:
		return Node{}, status.Ambiguous
	case f != nil:
		return Node{}, status.Unexported
	case len(inline) > 0:
		return Node{}, status.NoKey // Any name could have been there.
	}
	return Node{}, status.NoField
}

// inlineChild looks for k in the inline map or text that is at index in the struct n.
func (r *Resolver) inlineChild(n Node, index []int, k *keys.Key, at *Location) (Node, status.Code) {
	field, code := n.FieldAt(index)
	if code != status.OK {
		return Node{}, code
	}
	if k.IsIndex && field.Reflect().Kind() != reflect.Map {
		name := *k
		name.IsIndex = false // Text lends only the members of an object.
		k = &name
	}
	return r.ownChild(field, k, at)
}

func (*record) byIndex(*Resolver, Node, *keys.Key, *Location) (Node, status.Code) {
	return Node{}, status.Mismatch
}

// spell allows for Go code seeing more names than text does, of which one may hide that of k.
func (s *record) spell(k *keys.Key) any {
	meant := s.table.Lookup(k.Name, k.Mode.Scope())
	inGo := s.table.Lookup(k.Name, fields.All)
	if inGo == nil || fields.Same(meant, inGo) || meant == nil && inGo.Problem != fields.None {
		return k.Name
	}
	for _, name := range s.table.Names(fields.All) {
		if fields.Same(meant, s.table.Lookup(name, fields.All)) {
			return name
		}
	}
	return []string{k.Name} // A token sees what text does.
}

func (s *record) list(r *Resolver, c *Children) status.Code {
	c.Kind = Struct
	c.size = c.typ.size
	// A descent enters an inline field like any other.
	if !s.hasInline || c.mode.Has(keys.Descent) {
		c.source = s
		c.n = len(s.table.Children)
		return status.OK
	}

	code := s.listInline(r, c)
	c.n = len(c.entries)
	c.size += 2 * c.n
	r.Meter.Spend(c.n)
	return code
}

// listInline lists the fields of a struct together with what its inline fields hold.
func (s *record) listInline(r *Resolver, c *Children) status.Code {
	c.entries = []entry{}
	for _, f := range s.table.Listed {
		field, code := c.parent.Field(f, c.mode)
		if code != status.OK {
			continue
		}
		if !f.Inline || !f.Lent && !c.mode.Has(keys.Members) {
			c.entries = append(c.entries, entry{ofString(&f.Name), field})
		}
		if f.Inline && field.Reflect().Kind() == reflect.Map || f.Rest && !c.mode.Has(keys.Entries) {
			c.lenders = append(c.lenders, lender{len(c.entries), f.Index})
			code = s.addInlineMap(r, c, field)
		}
		if code != status.OK {
			return code
		}
	}
	return status.OK
}

// addInlineMap adds to c the entries of an inline map whose keys no field has for a name.
func (s *record) addInlineMap(r *Resolver, c *Children, inline Node) status.Code {
	inline, t, code := r.Indirect(inline)
	if code.Final() {
		return code
	}
	if code != status.OK || t.Kind(inline, 0) != Map {
		return status.OK
	}
	members, code := r.Children(inline, t, 0)
	defer members.Close()
	for i := range members.Len() {
		key, keyType, keyCode := r.Indirect(members.Key(i))
		if keyCode != status.OK || keyType.Scalar != Text {
			continue
		}
		name := key.Text()
		if s.field(name, fields.Public) == nil {
			child, _ := members.At(i)
			c.entries = append(c.entries, entry{Of(name), child})
		}
	}
	return code
}

func (s *record) at(c *Children, i int) (Node, bool) {
	field, code := c.parent.Field(s.table.Children[i], c.mode)
	return field, code == status.OK
}

// inner is at for a descent. It gives the address of a field that is promoted through an
// embedded pointer, so that such a pointer too is entered only once.
func (s *record) inner(c *Children, i int) (Node, bool) {
	parent, index := c.parent.Reflect(), s.table.Children[i].Index
	child, ok := s.at(c, i)
	if !ok || !isBehindPointer(parent.Type(), index) {
		return child, ok
	}
	return OfReflect(parent.FieldByIndex(index).Addr()), true
}

// isBehindPointer reports whether the field of t at index is promoted through a pointer.
func isBehindPointer(t reflect.Type, index []int) bool {
	for _, i := range index[:len(index)-1] {
		t = t.Field(i).Type
		if t.Kind() == reflect.Pointer {
			return true
		}
	}
	return false
}

func (s *record) key(_ *Children, i int) Node {
	return ofString(&s.table.Children[i].Name)
}

// A nameTable holds the fields of a struct that can be read, by name.
//
// It is a hash table whose hash looks at only two bytes. For the few names of a struct, that
// is about three times as fast as a map, which would be a third of a read through structs.
type nameTable [32][]namedField

// A namedField is what a name means in each [fields.Scope]. It is nil where it means nothing.
type namedField struct {
	name    string
	byScope [len(scopes)]*fields.Field
}

var scopes = [...]fields.Scope{fields.Public, fields.All, fields.Own}

func bucketOf(name string) uint {
	if name == "" {
		return 0
	}
	hash := uint(len(name)) + uint(name[0]) + uint(name[len(name)-1])
	return hash % uint(len(nameTable{}))
}

// fill adds all the names of table.
func (t *nameTable) fill(table *fields.Table) {
	for _, scope := range scopes {
		for _, name := range table.Names(scope) {
			if t.find(name) == nil {
				bucket := &t[bucketOf(name)]
				*bucket = append(*bucket, namedField{name: name})
			}
			t.find(name).byScope[scope] = table.Lookup(name, scope)
		}
	}
}

func (t *nameTable) find(name string) *namedField {
	bucket := t[bucketOf(name)]
	for i := range bucket {
		if bucket[i].name == name {
			return &bucket[i]
		}
	}
	return nil
}
