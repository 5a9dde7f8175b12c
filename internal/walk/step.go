package walk

import (
	"reflect"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/syntax"
)

// A Step is one selector of a path, from an expression or from Go code.
type Step struct {
	syntax.Selector
	Prepared

	// A literal step that is not a plain string or int needs its original value,
	// which is either borrowed, as args[arg-1], or kept.
	arg  int
	kept any

	literal bool // written in Go, not read from text
	bad     bool // of no use on any value
	byName  bool // a numeric token that was last applied as a name
}

// Borrow makes the zero step s stand for args[i], which is not a group of steps.
func (s *Step) Borrow(args []any, i int) {
	if plain := s.setLiteral(args[i]); !plain {
		s.arg = i + 1
	}
}

// Keep makes the zero step s stand for x, which it may keep and pass on.
func (s *Step) Keep(x any) {
	if plain := s.setLiteral(x); !plain {
		s.kept = x
	}
}

// Spoil marks s as of no use on any value.
func (s *Step) Spoil() { s.bad = true }

func (s *Step) setLiteral(x any) (plain bool) {
	s.literal = true
	rv := reflect.ValueOf(x)
	if rv.Kind() == reflect.String {
		s.Kind, s.Name = syntax.Name, rv.String()
		_, plain = x.(string)
	} else if n, ok := number.Of(rv); ok {
		s.Kind, s.Index = syntax.Index, n
		_, plain = x.(int)
	} else {
		s.Kind, s.bad = syntax.Key, s.bad || !rv.IsValid() || !Hashable(rv)
	}
	return plain
}

// original returns the value that s was made from, if s needs it, or else nil.
func (s *Step) original(args []any) any {
	if s.arg > 0 {
		return args[s.arg-1]
	}
	return s.kept
}

// follow moves v along steps, up to the first that branches or fails, and
// returns the number that succeeded. If note is set, it records in the steps how
// each token was read.
func (v *Value) follow(steps []Step, args []any, note bool) (int, Fault) {
	for i := range steps {
		if steps[i].Branches() {
			return i, OK
		}
		if fault := v.step(&steps[i], args, note); fault != OK {
			return i, fault
		}
	}
	return len(steps), OK
}

// step moves v to the one child that s selects, if there is one.
func (v *Value) step(s *Step, args []any, note bool) Fault {
	parent, fault := indirect(v.rv)
	if fault != OK {
		return fault
	}
	as, token := s.Kind, s.Kind == syntax.Token || s.Kind == syntax.Part
	if token {
		as = syntax.Name
	}

	var child reflect.Value
	var text string
	if m, ok := stringMap(parent); ok && as == syntax.Name {
		text, ok = m[s.Name]
		child, fault = reflect.ValueOf(""), found(ok)
	} else {
		child, fault = s.child(parent, as, s.original(args))
	}

	// A token is a name if that finds something, and else the integer it spells.
	if fault != OK && s.Numeric {
		if c, f := s.child(parent, syntax.Index, nil); f == OK || f != Mismatch && fault != NoKey {
			child, fault, as = c, f, syntax.Index
		}
	}
	if note {
		s.byName = as == syntax.Name
	}
	if fault == OK {
		v.rv, v.text = child, text
	}
	return fault
}

func stringMap(v reflect.Value) (map[string]string, bool) {
	if v.Kind() != reflect.Map {
		return nil, false
	}
	return As[map[string]string](v)
}

// child reads s as a Name, an Index or a Key of v, which is no pointer.
func (s *Step) child(v reflect.Value, as syntax.Kind, original any) (reflect.Value, Fault) {
	switch v.Kind() {
	case reflect.Map:
		m := table{v: v, key: v.Type().Key()}
		return m.find(s, as, original)
	case reflect.Slice, reflect.Array:
		return s.element(&list{v: v, n: v.Len()}, as)
	}

	info := infoOf(v.Type())
	fault := Mismatch
	if v.Kind() == reflect.Struct && as == syntax.Name {
		var field reflect.Value
		if field, fault = info.field(v, s); fault == OK || fault == Nil {
			return field, fault
		}
	}
	methods := info.methodsOf(v)
	if methods.isList() && (as == syntax.Index || s.isEnd()) {
		l, fault := methods.list(v)
		if fault != OK {
			return reflect.Value{}, fault
		}
		return s.element(&l, as)
	}
	if methods.isMap() {
		m, f := methods.table(v)
		if f != OK {
			return reflect.Value{}, f
		}
		if child, f := m.find(s, as, original); f != Mismatch {
			return child, f
		}
	}
	return reflect.Value{}, fault
}
