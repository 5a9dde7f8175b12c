package shape

import (
	"reflect"
	"sync"

	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
)

// An object is a map[string]any, under any name.
type object struct{}

// NamedObject returns x, and true, if it is a map[string]any under another name.
func NamedObject(x any) (map[string]any, bool) {
	if t := reflect.TypeOf(x); t == nil || t.Kind() != reflect.Map {
		return nil, false
	} else if _, ok := TypeOf(t).container.(object); !ok {
		return nil, false
	}
	return unnamed[map[string]any](x), true
}

// plainly returns v as the unnamed map type M, to which it is assignable.
func plainly[M any](v *Value) M {
	if x, boxed := v.Boxed(); boxed {
		return unnamed[M](x)
	}
	return unnamed[M](v.rv.Interface())
}

func unnamed[M any](x any) M {
	if m, ok := x.(M); ok {
		return m
	}
	room := rooms.Get().(*room)
	p, ok := any(&room.object).(*M)
	if !ok {
		p = any(&room.labels).(*M)
	}
	reflect.ValueOf(p).Elem().Set(reflect.ValueOf(x))
	var m M
	m, *p = *p, m
	rooms.Put(room)
	return m
}

// A room is where reflect takes the name off a map. A local variable would escape.
type room struct {
	object map[string]any
	labels map[string]string
}

var rooms = sync.Pool{New: func() any { return new(room) }}

func (object) form(Value, keys.Mode) Form { return Map }

func (object) named(_ *Context, v Value, k keys.Key) (Value, status.Fault) {
	child, ok := plainly[map[string]any](&v)[k.Name]
	return Of(child), status.Found(ok)
}

func (object) indexed(*Context, Value, keys.Key) (Value, status.Fault) {
	return Value{}, status.Mismatch
}

func (object) list(_ *Context, l *Listing) status.Fault {
	m, sparse := plainly[map[string]any](&l.parent), l.mode&keys.Sparse != 0
	for name, value := range m {
		if !sparse || !holdsNothing(value) {
			l.members = append(l.members, member{name, value})
		}
	}
	l.size, l.cost = 2*len(m), l.cost+work.CostScan*len(m)
	l.sortMembers()
	return status.OK
}

func (object) slot(_ *Plan, cell reflect.Value, k keys.Key, _ probe) (Slot, status.Fault) {
	if !k.IsName {
		return Slot{}, status.Mismatch
	}
	return entrySlot(cell, reflect.ValueOf(k.Name)), status.OK
}

func (object) store(p *Plan, cell reflect.Value, slots []Slot) (bool, status.Fault) {
	return (*goMap).store(nil, p, cell, slots)
}

// A labels is a map[string]string, under any name. Reading it through reflect
// would allocate.
type labels struct{ *goMap }

func (labels) named(_ *Context, v Value, k keys.Key) (Value, status.Fault) {
	text, ok := plainly[map[string]string](&v)[k.Name]
	return OfText(text), status.Found(ok)
}

// Object returns v, an opened value of type t, and true, if it is a map[string]any under any name.
//
// Were it inlined, v would escape in its caller.
//
//go:noinline
func (t *Type) Object(v *Value) (map[string]any, bool) {
	if _, ok := t.container.(object); ok {
		return plainly[map[string]any](v), true
	}
	return nil, false
}

func (labels) slot(p *Plan, cell reflect.Value, k keys.Key, read probe) (Slot, status.Fault) {
	return object{}.slot(p, cell, k, read)
}
