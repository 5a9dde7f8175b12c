package shape

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
)

// A pairs is a slice of structs that have just a Key and a Value, as bson.D and
// yaml.MapSlice are. It is a list that also answers a name.
type pairs struct {
	*slice
	key, value int // the indexes of the fields
}

// isPair reports whether t is the element of one.
func isPair(t reflect.Type) bool {
	if t.Kind() != reflect.Struct || t.NumField() != 2 {
		return false
	}
	key, value, dynamic := t.Field(1-valueIndex(t)), t.Field(valueIndex(t)), reflect.TypeFor[any]()
	return key.Name == "Key" && value.Name == "Value" && value.Type == dynamic &&
		(key.Type == dynamic || key.Type.Kind() == reflect.String) && !fields.IsHidden(key.Tag) && !fields.IsHidden(value.Tag)
}

func valueIndex(pair reflect.Type) int {
	if pair.Field(0).Name == "Value" {
		return 0
	}
	return 1
}

func newPairs(t reflect.Type) *pairs {
	return &pairs{newSlice(t), 1 - valueIndex(t.Elem()), valueIndex(t.Elem())}
}

// IsPairs reports whether t is a list of pairs.
func (t *Type) IsPairs() bool { _, ok := t.container.(*pairs); return ok }

// PairValue returns the Value of v, an opened value, and true, if v is a pair that stands for it.
func (v *Value) PairValue() (Value, bool) {
	if _, isBare := v.x.(bare); isBare || v.rv.Kind() != reflect.Struct || v.Sealed() {
		return Value{}, false
	} else if t := TypeOf(v.rv.Type()); t.IsPair {
		return OfReflect(v.rv.Field(t.wrapper.inner)), true
	}
	return Value{}, false
}

// Bare makes v, an opened value, stand only for itself if it is a pair.
func (v *Value) Bare() {
	if _, ok := v.PairValue(); ok {
		v.x = bare{}
	}
}

// stepInPair is Step for the pair v, in which k has met that fault, and whose Value is inner.
func (v *Value) stepInPair(c *Context, k *keys.Key, inner Value, own status.Fault) (byName bool, fault status.Fault) {
	if byName, fault = inner.step(c, k); fault != status.OK && c != nil && c.Lax {
		if child, named, f := c.Rules.Step(c, *v, *k, k.IsName, own); f != own {
			inner, byName, fault = child, named, f
		}
	}
	*v = inner
	return byName, fault
}

func (*pairs) form(_ Value, mode keys.Mode) Form {
	if mode&keys.Entries != 0 {
		return Map
	}
	return List
}

func (p *pairs) keyAt(v reflect.Value, i int) reflect.Value {
	key := v.Index(i).Field(p.key)
	if key.Kind() == reflect.Interface {
		return key.Elem()
	}
	return key
}

func (p *pairs) named(c *Context, v Value, k keys.Key) (Value, status.Fault) {
	if c != nil && c.Branched && !c.Search(v.rv, v.rv.Len(), work.CostScan+len(k.Name)/work.BytesInUnit) {
		return Value{}, status.TooMuch
	}
	at := p.find(v.rv, &k)
	if at < 0 {
		return Value{}, status.NoKey
	}
	return OfReflect(v.rv.Index(at).Field(p.value)), status.OK
}

// find returns the pair that has the name k, or -1. It takes the last of equal keys, as a
// decoder to a map would.
func (p *pairs) find(v reflect.Value, k *keys.Key) (at int) {
	at = -1
	for i := v.Len() - 1; i >= 0; i-- {
		key := p.keyAt(v, i)
		if key.Kind() == reflect.String && key.String() == k.Name {
			return i
		}
		if k.IsIndex && at < 0 {
			if integer, ok := number.Of(key); ok && integer == k.Index {
				at = i
			}
		}
	}
	return at
}

// A descent comes to the Value of a pair by itself, so there the pair does not stand for it.

func (p *pairs) indexed(c *Context, v Value, k keys.Key) (Value, status.Fault) {
	child, fault := p.slice.indexed(c, v, k)
	if k.Mode&keys.Descent != 0 {
		child.x = bare{}
	}
	return child, fault
}

func (p *pairs) at(c *Context, l *Listing, i int) bool {
	if p.slice.at(c, l, i); l.mode&keys.Descent != 0 {
		l.child.x = bare{}
	}
	return true
}

func (*pairs) spell(k keys.Key) any {
	if k.IsIndex {
		return []string{k.Name}
	}
	return k.Name
}

func (p *pairs) list(c *Context, l *Listing) status.Fault {
	if l.mode&keys.Entries == 0 {
		fault := p.slice.list(c, l)
		l.source = p
		return fault
	}
	v, seen := l.parent.rv, map[any]bool{}
	l.entries = make([]entry, 0, v.Len())
	for i := v.Len() - 1; i >= 0; i-- {
		if key := p.keyAt(v, i); key.IsValid() && keys.Hashable(key) {
			if seen[key.Interface()] {
				continue
			}
			seen[key.Interface()] = true
		}
		l.entries = append(l.entries, entry{OfReflect(v.Index(i).Field(p.key)), OfReflect(v.Index(i).Field(p.value))})
	}
	slices.Reverse(l.entries)
	l.size, l.cost = v.Len()*p.weight, l.cost+work.CostReflect*(v.Len()-len(l.entries))
	l.setEntries()
	return status.OK
}

func (p *pairs) slot(plan *Plan, cell reflect.Value, k keys.Key, read probe) (Slot, status.Fault) {
	if !k.IsName || read.position >= 0 {
		return p.slice.slot(plan, cell, k, read)
	} else if at := p.find(cell, &k); at >= 0 {
		return Slot{Cell: cell.Index(at).Field(p.value), ID: k.Name, index: at}, status.OK
	}
	pair := reflect.New(cell.Type().Elem()).Elem()
	if key := pair.Field(p.key); key.Kind() == reflect.String {
		key.SetString(k.Name)
	} else {
		key.Set(reflect.ValueOf(k.Name))
	}
	return Slot{Cell: pair.Field(p.value), ID: k.Name, Absent: true, key: pair}, status.OK
}

// store also removes each pair that has the key of a later one on the path.
func (p *pairs) store(plan *Plan, cell reflect.Value, slots []Slot) (bool, status.Fault) {
	last := map[any]int{}
	for i := range slots {
		switch s := &slots[i]; {
		case s.key.IsValid():
			s.Cell = s.key
		case !s.Listed:
			last[p.identity(cell, s.index)] = s.index
		}
	}
	for i := 0; len(last) > 0 && i < cell.Len(); i++ {
		if id := p.identity(cell, i); id != nil && i < last[id] {
			slots = append(slots, Slot{Fate: Removed, index: i})
		}
	}
	return p.slice.store(plan, cell, slots)
}

// identity returns the key of pair i as a step would match it, or nil if none would.
func (p *pairs) identity(v reflect.Value, i int) any {
	key := p.keyAt(v, i)
	if key.Kind() == reflect.String {
		return key.String()
	} else if n, ok := number.Of(key); ok {
		return n
	}
	return nil
}

// PairCell returns the Value of the pair in cell, whose type is t.
func (t *Type) PairCell(cell reflect.Value) reflect.Value { return cell.Field(t.wrapper.inner) }
