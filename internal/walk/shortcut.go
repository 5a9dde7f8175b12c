package walk

import (
	"reflect"
	"sync/atomic"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/syntax"
)

// The functions here take the commonest steps with none of the setting up that a
// run needs. They call no method of the data, and where they are not certain of
// the answer that a run would give, they say Unsure.

// An Answer is the result of a shortcut.
type Answer uint8

// The answers.
const (
	Found Answer = iota
	Absent
	Unsure
)

// Field returns the field of a struct, or of a pointer to one, that a literal
// step names.
func Field(v reflect.Value, name string) (reflect.Value, Answer) {
	if v = pointedTo(v); v.Kind() != reflect.Struct {
		return v, nullOrUnsure(v)
	}
	f := infoOf(v.Type()).fields.Lookup(name, true)
	if f == nil || f.Problem != fields.None {
		return v, Unsure
	}
	return promoted(v, f.Index)
}

// Element returns the element of a slice that a literal step selects.
func Element(v reflect.Value, i int) (reflect.Value, Answer) {
	if v = pointedTo(v); v.Kind() != reflect.Slice {
		return v, nullOrUnsure(v)
	}
	if i, ok := position(v.Len(), i); ok {
		return v.Index(i), Found
	}
	return v, Absent
}

func position(n, i int) (int, bool) {
	if i < 0 {
		i += n
	}
	return i, uint(i) < uint(n)
}

// pointedTo follows one interface and one pointer. It returns the zero Value for nil.
func pointedTo(v reflect.Value) reflect.Value {
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	if v.Kind() == reflect.Pointer {
		v = v.Elem()
	}
	return v
}

func nullOrUnsure(v reflect.Value) Answer {
	if v.IsValid() {
		return Unsure
	}
	return Absent
}

func promoted(v reflect.Value, index []int) (reflect.Value, Answer) {
	if len(index) == 1 {
		return v.Field(index[0]), Found
	}
	v, fault := fieldAt(v, index)
	if fault != OK {
		return v, Absent
	}
	return v, Found
}

// A Prepared is what [Prepare] works out for a step. It is zero if the step branches.
type Prepared struct {
	Key     bool // on a map with string keys, the step is the key Name
	Element bool // on a list, it is the index At
	At      int

	// The field that the step found in the first struct type that it met. It is
	// written once, so goroutines that bring other types share no writes.
	memo *atomic.Pointer[fieldOfType]
}

type fieldOfType struct {
	typ   reflect.Type
	index []int
}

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
			if field != nil && field.typ == t && len(field.index) == 1 {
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
	first := s.memo.Load()
	if first != nil && first.typ == t {
		return promoted(v, first.index)
	}
	f := infoOf(t).fields.Lookup(s.Name, false)
	if f == nil || f.Problem != fields.None {
		return v, Unsure
	}
	if first == nil {
		s.memo.CompareAndSwap(nil, &fieldOfType{t, f.Index})
	}
	return promoted(v, f.Index)
}
