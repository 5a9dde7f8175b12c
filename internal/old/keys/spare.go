package keys

import (
	"reflect"
	"sync"
)

// Spares lends variables of one type, for reflect to set without allocating.
type Spares struct{ pool sync.Pool }

// A Spare is such a variable.
type Spare struct {
	reflect.Value
	Pointer any // to it
}

// SparesOf returns new Spares of type t.
func SparesOf(t reflect.Type) *Spares {
	return &Spares{sync.Pool{New: func() any { return reflect.New(t).Interface() }}}
}

// Lend returns a variable that is zero.
func (s *Spares) Lend() Spare {
	p := s.pool.Get()
	return Spare{reflect.ValueOf(p).Elem(), p}
}

// Return takes back what Lend gave.
func (s *Spares) Return(spare Spare) {
	spare.SetZero()
	s.pool.Put(spare.Pointer)
}
