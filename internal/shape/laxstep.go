package shape

import (
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/rawjson"
)

// A Lax marks its Root as loose about types. This file holds what that means for a
// step; package convert holds what it means for the value found.
type Lax struct{ Root any }

// What a dry read looks through at most.
const (
	MaxHintKeys = 256
	maxHintText = 1 << 16
)

// stepLoosely is Step, for an opened v in which k has met the given fault.
func (v *Value) stepLoosely(c *Context, k *Key, byName bool, fault Fault) (bool, Fault) {
	if fault == Nil || fault == NoIndex || fault == Sealed || fault.Final() {
		return byName, fault
	}
	t, _ := v.Open(c)
	form, descent := t.Form(v, k.Mode), k.Mode&Descent != 0
	if !descent && (fault != NoKey || form == Unlisted) {
		inner, f := c.Reread(t, v, k.Mode)
		if f == OK {
			again := *k
			again.rereading = true
			var named bool
			named, f = inner.Step(c, &again)
			if f != Mismatch && (f != NoKey || fault != NoKey) {
				*v = inner
				return named, f
			}
		} else if f.Final() {
			return byName, f
		}
	}
	// In a map, a token that finds nothing was meant as a key.
	first := k.IsIndex && !k.Index.Huge && (k.Index.Abs == 0 || k.Index.Abs == 1 && k.Index.Neg && !k.Pointer)
	if first && !descent && !k.rereading && fault != NoKey && form != List && (!k.IsName || !t.hasNames(form)) {
		c.Position = 0
		return false, OK
	}
	if k.IsName {
		if child, f := v.fold(c, t, k); f != NoKey {
			if f == OK {
				*v = child
			}
			return true, f
		}
	}
	return byName, fault
}

// hasNames reports whether a value of type t and that form could answer a name.
func (t *Type) hasNames(form Form) bool {
	return form == Map || form == Unlisted || form == Struct && len(t.record.table.Children) > 0
}

// Loosen is Open for a value that a lax path is about to branch in. If list is set,
// the branch suits only a list.
func (v *Value) Loosen(c *Context, list bool) (*Type, Fault) {
	t, fault := v.Open(c)
	if fault != OK {
		return t, fault
	}
	form := t.Form(v, Wild)
	if form == List || !list && form != Unlisted && t.hasNames(form) {
		return t, OK
	}
	inner, fault := c.Reread(t, v, 0)
	if fault.Final() {
		return t, fault
	} else if fault == OK {
		if t, fault := inner.Loosen(c, false); fault != OK || t.container != nil && (!list || t.Form(&inner, 0) == List) {
			*v = inner
			return t, fault
		}
	}
	if list {
		*v = Of(&single{*v})
		return &singleType, OK
	}
	return t, OK
}

// Reread returns the JSON object or array that the text v holds, or what v marshals to.
// It is an opened value of type t. The fault is Mismatch if there is neither.
func (c *Context) Reread(t *Type, v *Value, mode Mode) (Value, Fault) {
	var text string
	var bytes []byte
	var place Place
	j, isJSON := v.JSON()
	switch {
	case t.Scalar == Text && isJSON:
		place = t.Place(v)
		if d, known := c.documents[place]; known {
			text = d.text
		} else if j.Shares() || c.ScanJSON(j, j.Size()) {
			text = v.Text()
		}
	case t.Scalar == Text:
		text = v.Text()
		place = Place{addr: reflect.ValueOf(text).Pointer(), length: len(text)}
	case t.Bytes && !t.Marshals():
		bytes = v.rv.Bytes()
		place = Place{addr: v.rv.Pointer(), length: len(bytes)}
	}
	if size := len(text) + len(bytes); size > 0 && (!c.Dry || size <= maxHintText) && (opensContainer(text) || opensContainer(bytes)) {
		if root, fault := c.parse(place, text, bytes); fault != BadJSON && (fault != OK || root.Kind() >= rawjson.Array) {
			return OfJSON(root), fault
		}
	}
	return c.Marshal(t, v, mode)
}

// opensContainer reports whether text is worth checking for a JSON object or array.
func opensContainer[S string | []byte](text S) bool {
	return len(text) > 0 && (text[0] == '{' || text[0] == '[' || text[0] <= ' ' || text[0] == "\ufeff"[0])
}

// fold returns the one child of v whose name differs from that of k only in case, or
// whose key has it as its text.
func (v *Value) fold(c *Context, t *Type, k *Key) (child Value, fault Fault) {
	fault = NoKey
	add := func(found Value, f Fault) {
		if fault != NoKey {
			f = TwoKeys
		}
		child, fault = found, f
	}
	if t.record != nil {
		var chosen *fields.Field
		for _, f := range t.record.table.Fold(k.Name, k.Mode.Scope()) {
			if !fields.Same(f, chosen) {
				field, fault := FieldAt(v.rv, f.Index)
				add(OfReflect(field), fault)
				chosen = f
			}
		}
		for _, index := range t.record.table.Maps(k.Mode.Scope()) {
			if field, f := FieldAt(v.rv, index); f == OK {
				if found, f := (&Value{rv: field}).fold(c, TypeOf(field.Type()), k); f != NoKey {
					add(found, f)
				}
			}
		}
		c.Spend(costCall)
	}

	n, _ := v.Len()
	if c.Dry && n > MaxHintKeys || t.Form(v, k.Mode|Entries) != Map {
		return child, fault
	}
	if _, ok := t.container.(object); ok { // A listing would sort the keys.
		for name, value := range plainly[map[string]any](v) {
			if strings.EqualFold(name, k.Name) {
				add(Of(value), OK)
			}
		}
		if !c.Search(v, n, 2*costScan+len(k.Name)/4) {
			fault = TooMuch
		}
		return child, fault
	}
	children, f := c.List(v, t, k.Mode|Entries)
	defer c.Close()
	if f.Final() || !c.SpendEach(children.Len(), costSort+len(k.Name)/4) {
		return child, TooMuch
	}
	for i := range children.Len() {
		if key := children.Key(i); key.spells(c, k) {
			add(*children.At(i), OK)
		}
	}
	return child, fault
}

// spells reports whether the name k is the text of the key v, in any case.
func (v *Value) spells(c *Context, k *Key) bool {
	t, fault := v.Open(c)
	if fault != OK {
		return fault == Nil && strings.EqualFold(k.Name, "null")
	}
	switch t.Scalar {
	case Text, Decimal:
		return strings.EqualFold(v.Text(), k.Name)
	case Bool:
		return strings.EqualFold(strconv.FormatBool(v.Bool()), k.Name)
	case Float32, Float64:
		return strconv.FormatFloat(v.Float(), 'f', -1, v.Typed().Type().Bits()) == k.Name
	case Integer:
		if v.Int().String() == k.Name {
			return true
		}
	}
	if when, ok := As[time.Time](v.rv); ok {
		named, ok := ParseTime(k.Name)
		return ok && named.Equal(when)
	}
	if t.marshalText == nil || k.Mode&Descent != 0 {
		return false
	}
	text, fault := c.Marshal(t, v, k.Mode)
	return fault == OK && strings.EqualFold(text.Text(), k.Name)
}

// ParseTime reads RFC 3339, with perhaps a space for the T and no zone, or a date alone.
func ParseTime(text string) (time.Time, bool) {
	if n := len(time.DateOnly); len(text) > n+1 && text[n] == ' ' && text[n+1] != ' ' {
		text = text[:n] + "T" + text[n+1:]
	}
	for _, layout := range [...]string{time.DateOnly, time.RFC3339, "2006-01-02T15:04:05"} {
		if when, err := time.Parse(layout, text); err == nil {
			return when, true
		}
	}
	return time.Time{}, false
}

// A single is a value that a slice selector takes for a list of one.
type single struct{ element Value }

var singleType = Type{id: 10, container: (*single)(nil)}

func (*single) form(Value, Mode) Form                       { return List }
func (*single) named(*Context, Value, Key) (Value, Fault)   { return Value{}, Mismatch }
func (*single) indexed(*Context, Value, Key) (Value, Fault) { return Value{}, Mismatch }

func (*single) list(_ *Context, l *Listing) Fault {
	l.Form, l.n, l.entries = List, 1, []entry{{value: l.parent.x.(*single).element}}
	return OK
}
