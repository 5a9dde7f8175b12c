package walk

import (
	"reflect"
	"strconv"
	"strings"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/syntax"
)

// TooDeepText describes a TooDeep fault.
const TooDeepText = "nested deeper than the limit of 10000, or holds itself"

// Describe says what went wrong in a run that ended with an error. It names
// types, keys and lengths, but never a stored value.
func (o *Outcome) Describe(steps []Step, args []any) string {
	switch o.Fault {
	case NoMatch:
		return "no match"
	case TooDeep:
		return TooDeepText
	case Opaque:
		return "a key that holds a pointer or an unexported field reaches a Get or Load method only as []any{key}"
	}
	s := &steps[o.step]
	if o.Fault == BadStep {
		return describeBad(reflect.ValueOf(s.original(args)))
	}

	v, fault := indirect(o.in)
	if fault == Nil {
		return "found " + NameOf(v) + ", want " + s.wants(args)
	}
	switch o.Fault {
	case NoKey:
		return "no such key in " + NameOf(v) + s.hint(v)
	case NoIndex:
		children, _ := ChildrenOf(v, List)
		return "index out of range (length " + strconv.Itoa(children.n) + ")"
	case Nil:
		return "found a nil embedded field on the way through " + NameOf(v)
	case NoField:
		return "no such field in " + NameOf(v) + s.hint(v)
	case Ambiguous:
		return "the name is ambiguous in " + NameOf(v)
	case Unexported:
		return "the field is unexported in " + NameOf(v) + s.hint(v)
	}
	return "found " + NameOf(v) + ", want " + s.wants(args) + s.hint(v)
}

func describeBad(step reflect.Value) string {
	switch {
	case !step.IsValid() || step.Kind() == reflect.Pointer:
		return "the step is nil"
	case step.Type() == reflect.TypeFor[[]any]():
		return "a []any step cannot hold another"
	}
	return "a step of type " + TypeName(step.Type()) + " is not comparable, so it cannot be a key"
}

// wants says what kind of value s could be applied to.
func (s *Step) wants(args []any) string {
	switch {
	case s.needsList():
		return "a list"
	case s.Branches():
		return "a list, a map or a struct"
	case s.Kind == syntax.Part && s.Index.Neg:
		return "a map (a JSON Pointer has no negative index)"
	case s.Kind == syntax.Index:
		return "a list, or a map with integer keys"
	case s.Numeric:
		return "a list or a map"
	case s.Kind == syntax.Key:
		return "a map with keys of type " + TypeName(reflect.TypeOf(s.original(args)))
	}
	return "a struct, or a map with string keys"
}

// hint returns a likely cause of the failure of s on v, or "".
func (s *Step) hint(v reflect.Value) string {
	if hint := BytesHint(v); hint != "" {
		return hint
	}
	if s.Name != "" {
		for _, name := range namesIn(v, s.literal) {
			if strings.EqualFold(name, s.Name) {
				return " (did you mean " + syntax.Quote(name) + "?)"
			}
		}
	}
	if s.literal && (strings.ContainsAny(s.Name, ".[") || strings.HasPrefix(s.Name, "/")) {
		return " (a string step is one key; for a path, use Query or Parse)"
	}
	if info := infoOf(v.Type()); !v.CanAddr() &&
		(info.byPointer.isList() && !info.byValue.isList() || info.byPointer.isMap() && !info.byValue.isMap()) {
		return " (its container methods need a pointer)"
	}
	return ""
}

// BytesHint returns a hint if v may be a document that was never decoded.
func BytesHint(v reflect.Value) string {
	if v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8 {
		return " (if the bytes are a document, decode them first)"
	}
	return ""
}

// namesIn returns, sorted, the string keys of a Go map or the names of a struct.
func namesIn(v reflect.Value, trusted bool) (names []string) {
	switch v.Kind() {
	case reflect.Struct:
		return infoOf(v.Type()).fields.Names(trusted)
	case reflect.Map:
		children, _ := ChildrenOf(v, Map)
		for i := range children.n {
			if label := children.Label(i); label.Kind == syntax.Name {
				names = append(names, label.Name)
			}
		}
	}
	return names
}

// label returns s as it is written in the text of a path.
func (s *Step) label(args []any) syntax.Selector {
	label := s.Selector
	label.Numeric = s.Numeric && !s.byName
	if s.Kind == syntax.Key {
		label.Name = keyLabel(reflect.ValueOf(s.original(args))).Name
	}
	return label
}

// keyLabel returns the selector for a map key. A key that has no short text is
// shown by its type, since no String method may be called.
func keyLabel(key reflect.Value) syntax.Selector {
	if key.Kind() == reflect.Interface {
		key = key.Elem()
	}
	if n, ok := number.Of(key); ok {
		return syntax.Selector{Kind: syntax.Index, Index: n}
	}
	label := syntax.Selector{Kind: syntax.Key}
	switch {
	case !key.IsValid():
		label.Name = "nil"
	case key.Kind() == reflect.String:
		label.Kind, label.Name = syntax.Name, key.String()
	case key.Kind() == reflect.Bool:
		label.Name = strconv.FormatBool(key.Bool())
	case key.CanFloat():
		label.Name = "(" + strconv.FormatFloat(key.Float(), 'g', -1, key.Type().Bits()) + ")"
	default:
		label.Name = "(" + TypeName(key.Type()) + ")"
	}
	return label
}

// NameOf says what v is, without its value.
func NameOf(v reflect.Value) string {
	switch {
	case !v.IsValid():
		return "null"
	case v.Kind() == reflect.Pointer && v.IsNil():
		return "nil " + TypeName(v.Type())
	}
	return TypeName(v.Type())
}

// TypeName returns the name of t as a message shows it.
func TypeName(t reflect.Type) string {
	name := strings.ReplaceAll(t.String(), "interface {}", "any")
	if before, _, literal := strings.Cut(name, "struct {"); literal {
		name = before + "struct{…}"
	}
	return syntax.Cut(strings.ReplaceAll(name, "[]uint8", "[]byte"))
}
