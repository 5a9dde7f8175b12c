package walk

import (
	"reflect"
	"sync/atomic"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/syntax"
)

// A Prepared is what [Prepare] works out for a step. It is zero if the step branches.
type Prepared struct {
	Key     bool // on a map with string keys, the step is the key Name
	Element bool // on a list, it is the index At
	At      int

	// The fields that the step found in the first few struct types that it met.
	// None is ever replaced, so goroutines that bring different types soon stop writing.
	memo *atomic.Pointer[fieldOfType]
}

type fieldOfType struct {
	typ   reflect.Type
	index []int
	next  *fieldOfType
}

// remembers is the number of struct types in a memo.
const remembers = 4

// Prepare readies the steps of an expression for the shortcuts.
func Prepare(steps []Step) {
	memos := make([]atomic.Pointer[fieldOfType], len(steps))
	for i := 0; i < len(steps); i += width(steps[i:]) {
		if s := &steps[i]; !s.Branches() {
			at, fits := s.Index.Int64()
			s.Prepared = Prepared{s.Kind != syntax.Index, s.IsIndex() && fits && at == int64(int(at)), int(at), &memos[i]}
		}
	}
}

// SoleWildcard returns the index of the one step that branches, if there is just
// one, it is a plain wildcard, and all the steps are from expressions.
func SoleWildcard(steps []Step) (int, bool) {
	at := -1
	for i := range steps {
		if s := &steps[i]; s.Branches() {
			if at >= 0 || s.Kind != syntax.Wildcard || s.Descend || s.More {
				return 0, false
			}
			at = i
		} else if s.memo == nil {
			return 0, false
		}
	}
	return at, at >= 0
}

// Typed applies prepared steps to structs, pointers and slices. It returns the
// value reached and the number of steps taken.
func Typed(v reflect.Value, steps []Step) (reflect.Value, int, Answer) {
	for i := range steps {
		// This is pointedTo, which is too large to be inlined.
		parent := v
		if parent.Kind() == reflect.Interface {
			parent = parent.Elem()
		}
		if parent.Kind() == reflect.Pointer {
			parent = parent.Elem()
		}
		switch s := &steps[i]; {
		case s.Key && parent.Kind() == reflect.Struct:
			t, field := parent.Type(), s.memo.Load()
			for field != nil && field.typ != t {
				field = field.next
			}
			if field != nil && len(field.index) == 1 {
				v = parent.Field(field.index[0])
				continue
			}
			child, answer := s.remembered(parent, t)
			if answer != Found {
				return v, i, answer
			}
			v = child
		case s.Element && parent.Kind() == reflect.Slice:
			j, ok := position(parent.Len(), s.At)
			if !ok {
				return v, i, Absent
			}
			v = parent.Index(j)
		default:
			return v, i, nullOrUnsure(parent)
		}
	}
	return v, len(steps), Found
}

// remembered returns the field that s names in v, a struct of type t.
func (s *Step) remembered(v reflect.Value, t reflect.Type) (reflect.Value, Answer) {
	first, n := s.memo.Load(), 0
	for field := first; field != nil; field, n = field.next, n+1 {
		if field.typ == t {
			return promoted(v, field.index)
		}
	}
	f := infoOf(t).fields.Lookup(s.Name, false)
	if f == nil || f.Problem != fields.None {
		return v, Unsure
	}
	if n < remembers {
		s.memo.CompareAndSwap(first, &fieldOfType{t, f.Index, first})
	}
	return promoted(v, f.Index)
}
