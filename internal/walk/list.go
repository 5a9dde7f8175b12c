package walk

import (
	"reflect"

	"github.com/safe/safe/internal/syntax"
)

// A list is a slice, an array, or a value that is a list by its methods.
type list struct {
	v  reflect.Value
	at reflect.Value // the method, a function of v and an index, if it is needed
	n  int
}

func (l *list) index(i int) reflect.Value {
	if l.at.IsValid() {
		return l.at.Call([]reflect.Value{l.v, reflect.ValueOf(i)})[0]
	}
	return l.v.Index(i)
}

// isEnd reports whether s is a JSON Pointer's "-", the element after the last.
func (s *Step) isEnd() bool { return s.Kind == syntax.Part && s.Name == "-" }

// element returns the element of l that s, read as the given kind, selects.
func (s *Step) element(l *list, as syntax.Kind) (reflect.Value, Fault) {
	switch {
	case s.isEnd():
		return reflect.Value{}, NoIndex
	case as != syntax.Index || !s.IsIndex():
		return reflect.Value{}, Mismatch
	}
	i, ok := s.Index.Position(l.n)
	if !ok {
		return reflect.Value{}, NoIndex
	}
	return l.index(i), OK
}
