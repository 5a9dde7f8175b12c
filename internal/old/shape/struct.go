package shape

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/methods"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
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
	r := &record{table: fields.Resolve(t, declsOf), weight: work.WeightOf(t)}
	r.lends = slices.ContainsFunc(r.table.Listed, func(f *fields.Field) bool { return f.Inline || f.Rest })
	r.opaque = len(r.table.Listed) == 0 && r.table.Private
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
			IsText: isRawJSON(methods.Pointee(f.Type)),
		}
		if inner := methods.Pointee(f.Type); inner.Kind() == reflect.Struct {
			decls[i].Struct = inner
		}
	}
	return decls
}

func (*record) form(Value, keys.Mode) Form { return Struct }

func (r *record) named(c *Context, v Value, k keys.Key) (Value, status.Fault) {
	fault := status.NoField
	switch f := r.table.Lookup(k.Name, k.Mode.Scope()); {
	case f == nil:
	case f.Problem == fields.Ambiguous:
		fault = status.Ambiguous
	case f.Problem == fields.Unexported:
		fault = status.Unexported
	default:
		return childOf(fieldIn(v.rv, f, k.Mode))
	}
	for _, index := range r.table.Maps(k.Mode.Scope()) {
		if field, f := methods.FieldAt(v.rv, index); f == status.OK {
			child, name := OfReflect(field), k
			name.IsIndex = k.IsIndex && field.Kind() == reflect.Map // Text lends only the members of an object.
			if _, f = child.step(c, &name); f == status.OK || f == status.Unsure || f.Final() {
				return child, f
			}
		}
		if fault == status.NoField {
			fault = status.NoKey
		}
	}
	return Value{}, fault
}

func (*record) indexed(*Context, Value, keys.Key) (Value, status.Fault) {
	return Value{}, status.Mismatch
}

// hasEarly reports whether k names a field that comes before the struct's methods.
func (r *record) hasEarly(k *keys.Key) bool {
	f := r.table.Lookup(k.Name, k.Mode.Scope())
	return f != nil && f.Problem == fields.None && !f.Late
}

func (r *record) spell(k keys.Key) any {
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

func (r *record) list(c *Context, l *Listing) status.Fault {
	l.Form, l.n, l.source, l.size = Struct, len(r.table.Children), r, r.weight
	if !r.lends || l.mode&keys.Descent != 0 {
		return status.OK
	}
	l.entries = []entry{}
	for _, f := range r.table.Listed {
		field, fault := fieldIn(l.parent.rv, f, l.mode)
		if fault != status.OK {
			continue
		}
		if !f.Inline || !f.Lent && l.mode&keys.Members == 0 {
			l.entries = append(l.entries, entry{OfText(f.Name), OfReflect(field)})
		}
		if f.Inline && field.Kind() == reflect.Map || f.Rest && l.mode&keys.Entries == 0 {
			if fault := r.lend(c, l, Value{rv: field}); fault != status.OK {
				return fault
			}
		}
	}
	l.n, l.cost = len(l.entries), l.cost+work.CostReflect*len(l.entries)
	return status.OK
}

// lend adds to l the entries of an inline map whose keys no field has for a name.
func (r *record) lend(c *Context, l *Listing, m Value) status.Fault {
	t, fault := m.Open(c)
	if fault.Final() {
		return fault
	} else if fault != status.OK || t.Form(&m, 0) != Map {
		return status.OK
	}
	lent, fault := c.List(&m, t, 0)
	defer c.Close()
	for i := range lent.Len() {
		key := lent.Key(i)
		if t, fault := key.Open(c); fault == status.OK && t.Scalar == Text {
			if f := r.table.Lookup(key.Text(), fields.Public); f == nil || f.Problem != fields.None {
				l.entries = append(l.entries, entry{OfText(key.Text()), *lent.At(i)})
			}
		}
	}
	return fault
}

func (r *record) at(_ *Context, l *Listing, i int) bool {
	f := r.table.Children[i]
	field, fault := fieldIn(l.parent.rv, f, l.mode)
	if l.entering && fault == status.OK && behindPointer(l.parent.rv.Type(), f.Index) {
		field = field.Addr() // An embedded pointer, too, is entered once.
	}
	l.child.SetReflect(field)
	return fault == status.OK
}

func (r *record) key(_ *Listing, i int) Value { return OfText(r.table.Children[i].Name) }

// fieldIn returns the field f of the struct v, if it is there in that mode.
func fieldIn(v reflect.Value, f *fields.Field, mode keys.Mode) (reflect.Value, status.Fault) {
	field, fault := methods.FieldAt(v, f.Index)
	if mode&keys.Present != 0 && f.Omit && fault == status.OK && Nullable(field.Kind()) && field.IsNil() {
		fault = status.NoKey
	}
	return field, fault
}

// Nullable reports whether the values of a kind can be nil.
func Nullable(kind reflect.Kind) bool { return reflect.Chan <= kind && kind <= reflect.Slice }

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

// Field returns the field of the struct v at index, or the fault Nil if a pointer is in the way.
func (v *Value) Field(index []int) (Value, status.Fault) {
	return childOf(methods.FieldAt(v.rv, index))
}

func (r *record) slot(p *Plan, cell reflect.Value, k keys.Key, read probe) (Slot, status.Fault) {
	f := r.table.Lookup(k.Name, k.Mode.Scope())
	switch t := TypeOf(cell.Type()); {
	case k.IsName && f != nil && f.Problem == fields.None:
		return p.fieldSlot(cell, f.Index, false)
	case t.IsPair:
		return p.fieldSlot(cell, []int{t.wrapper.inner}, true)
	case read.fault != status.OK && read.fault != status.NoKey:
		return Slot{}, read.fault
	}
	// The name is lent by the inline map that has it, or else is to be by the first.
	lenders := r.table.Maps(k.Mode.Scope())
	for _, index := range lenders[1:] {
		if field, fault := methods.FieldAt(cell, index); fault == status.OK {
			lender, name := OfReflect(field), k
			if _, fault = lender.step(nil, &name); fault == status.OK || fault == status.Unsure && read.fault == status.OK {
				return p.fieldSlot(cell, index, true)
			}
		}
	}
	return p.fieldSlot(cell, lenders[0], true)
}

// fieldSlot returns the slot of a field, with a new struct for each nil pointer on the way.
func (p *Plan) fieldSlot(cell reflect.Value, index []int, again bool) (Slot, status.Fault) {
	s := Slot{Again: again}
	for _, i := range index {
		if cell.Kind() == reflect.Pointer && cell.IsNil() {
			if s.Absent = true; !cell.CanSet() {
				return s, status.Private
			}
			place := work.PlaceOf(cell)
			if p.fresh == nil {
				p.fresh = map[work.Place]reflect.Value{}
			}
			if !p.fresh[place].IsValid() {
				p.fresh[place] = reflect.New(cell.Type().Elem())
			}
			s.links, cell = append(s.links, link{cell, p.fresh[place]}), p.fresh[place]
		}
		cell = reflect.Indirect(cell).Field(i)
	}
	s.Cell, s.ID = cell, work.Place{Type: work.TypeID(cell.Type()), Addr: cell.UnsafeAddr()}
	return s, status.OK
}

func (*record) store(p *Plan, _ reflect.Value, slots []Slot) (changed bool, _ status.Fault) {
	for i := range slots {
		s := &slots[i]
		if s.Fate == Kept {
			continue
		} else if changed = true; s.Fate == Removed {
			p.Set(s.Cell, reflect.Zero(s.Cell.Type()))
		}
		for _, l := range s.links {
			p.Set(l.pointer, l.fresh)
		}
	}
	return changed, status.OK
}
