package value

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
)

// A Plan holds the writes of an edit until all are known to be possible. They are made in
// order, and each reads its value only then, so a copy is stored after its own changes.
type Plan struct {
	writes []write
	made   map[limit.ID]reflect.Value // the new struct for each nil embedded pointer

	// Locate keeps these here, since as local variables they would be allocated.
	tried keys.Tried
	at    Location
}

// A write sets a variable to a value or to bytes, or else calls a function.
type write struct {
	variable, value reflect.Value
	bytes           []byte
	call            func()
}

// Set plans to set variable to value.
func (p *Plan) Set(variable, value reflect.Value) {
	p.writes = append(p.writes, write{variable: variable, value: value})
}

// SetBytes is Set for bytes that are not nil.
func (p *Plan) SetBytes(variable reflect.Value, bytes []byte) {
	p.writes = append(p.writes, write{variable: variable, bytes: bytes})
}

func (p *Plan) call(f func()) {
	p.writes = append(p.writes, write{call: f})
}

// Splice plans to take the elements at some indexes out of the slice in variable, which
// makes a new one, and to append others.
func (p *Plan) Splice(variable reflect.Value, removed []int, added []reflect.Value) {
	// The slice is read now, so that if two ways lead to the variable, it is changed once.
	list := variable.Slice(0, variable.Len())
	slices.Sort(removed)
	removed = slices.Compact(removed)
	p.call(func() {
		if removed != nil || list.IsNil() {
			list = without(list, removed, len(added))
		}
		variable.Set(appendSafely(list, added))
	})
}

// without returns a copy of list, less the elements at the sorted indexes, with room for more.
func without(list reflect.Value, indexes []int, more int) reflect.Value {
	length := list.Len() - len(indexes)
	rest := reflect.MakeSlice(list.Type(), length, length+more)
	from := 0
	for gone, end := range append(indexes, list.Len()) {
		reflect.Copy(rest.Slice(from-gone, end-gone), list.Slice(from, end))
		from = end + 1
	}
	return rest
}

// appendSafely grows list in place only over zero values, as the rest of its array may
// belong to a longer slice.
func appendSafely(list reflect.Value, added []reflect.Value) reflect.Value {
	n := list.Len()
	rest := list.Slice(n, min(n+len(added), list.Cap()))
	for i := range rest.Len() {
		if !rest.Index(i).IsZero() {
			return reflect.Append(list.Slice3(0, n, n), added...)
		}
	}
	return reflect.Append(list, added...)
}

// Commit makes the writes, none of which can fail.
func (p *Plan) Commit() {
	for i := range p.writes {
		w := &p.writes[i]
		switch {
		case w.call != nil:
			w.call()
		case w.bytes != nil:
			w.variable.SetBytes(w.bytes)
		default:
			w.variable.Set(w.value)
		}
	}
}

// Reset empties p.
func (p *Plan) Reset() {
	clear(p.writes)
	*p = Plan{writes: p.writes[:0]}
}

// NewVariable returns a new variable of type t that holds v, if that is valid.
func NewVariable(t reflect.Type, v reflect.Value) reflect.Value {
	variable := reflect.New(t).Elem()
	if v.IsValid() {
		variable.Set(v)
	}
	return variable
}
