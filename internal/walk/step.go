package walk

import (
	"reflect"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/syntax"
)

// A Step is one selector of a path, from an expression or from Go code.
type Step struct {
	syntax.Selector

	// A literal step that is not a plain string or int needs its original value,
	// which is either borrowed, as args[arg-1], or kept.
	arg  int
	kept any

	memo *memo // set by Prepare

	literal bool // written in Go, not read from text
	bad     bool // of no use on any value
	byName  bool // a numeric token that was last applied as a name
}

// Borrowed returns the step for args[i], which must not be a group of steps.
func Borrowed(args []any, i int) Step {
	s, plain := literal(args[i])
	if !plain {
		s.arg = i + 1
	}
	return s
}

// Kept returns the step for x, which the step may keep and pass on.
func Kept(x any) Step {
	s, plain := literal(x)
	if !plain {
		s.kept = x
	}
	return s
}

// Bad returns s marked as of no use on any value.
func (s Step) Bad() Step {
	s.bad = true
	return s
}

func literal(x any) (s Step, plain bool) {
	s.literal = true
	rv := reflect.ValueOf(x)
	if rv.Kind() == reflect.String {
		s.Kind, s.Name = syntax.Name, rv.String()
		_, plain = x.(string)
	} else if n, ok := number.Of(rv); ok {
		s.Kind, s.Index = syntax.Index, n
		_, plain = x.(int)
	} else {
		s.Kind, s.bad = syntax.Key, !rv.IsValid() || !Hashable(rv)
	}
	return s, plain
}

// original returns the value that s was made from, if s needs it, or else nil.
func (s *Step) original(args []any) any {
	if s.arg > 0 {
		return args[s.arg-1]
	}
	return s.kept
}

// follow applies steps up to the first that branches. It returns the value
// reached and the number of steps that succeeded. If note is set, it records in
// the steps how each token was read.
func follow(v Value, steps []Step, args []any, note bool) (Value, int, Fault) {
	for i := range steps {
		s := &steps[i]
		if s.Branches() {
			return v, i, OK
		}
		next, fault := s.apply(v.rv, args, note)
		if fault != OK {
			return v, i, fault
		}
		v = next
	}
	return v, len(steps), OK
}

// apply returns the one child of v that s selects.
func (s *Step) apply(v reflect.Value, args []any, note bool) (Value, Fault) {
	v, fault := indirect(v)
	if fault != OK {
		return Value{}, fault
	}
	if s.Kind != syntax.Token && s.Kind != syntax.Part {
		return s.child(v, s.Kind, s.original(args))
	}

	// A token is a name if that finds something, and else the integer it spells.
	child, fault := s.child(v, syntax.Name, nil)
	byName := true
	if fault != OK && s.Numeric {
		if c, f := s.child(v, syntax.Index, nil); f == OK || f != Mismatch && fault != NoKey {
			child, fault, byName = c, f, false
		}
	}
	if note {
		s.byName = byName
	}
	return child, fault
}

// child reads s as a Name, an Index or a Key of v, which is no pointer.
func (s *Step) child(v reflect.Value, as syntax.Kind, original any) (Value, Fault) {
	switch v.Kind() {
	case reflect.Map:
		m := goMap(v)
		return m.find(s, as, original)
	case reflect.Slice, reflect.Array:
		return s.element(list{v: v, n: v.Len()}, as)
	}

	info := infoOf(v.Type())
	fault := Mismatch
	if v.Kind() == reflect.Struct && as == syntax.Name {
		var field reflect.Value
		if field, fault = info.field(v, s); fault == OK || fault == Nil {
			return Value{rv: field}, fault
		}
	}
	methods := info.methodsOf(v)
	if methods.isList() && (as == syntax.Index || s.isEnd()) {
		l, fault := methods.list(v)
		if fault != OK {
			return Value{}, fault
		}
		return s.element(l, as)
	}
	if methods.isMap() {
		m, f := methods.table(v)
		if f != OK {
			return Value{}, f
		}
		if child, f := m.find(s, as, original); f != Mismatch {
			return child, f
		}
	}
	return Value{}, fault
}
