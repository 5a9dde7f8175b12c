package explain

import (
	"reflect"
	"strconv"

	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/search"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/syntax"
)

const (
	tooDeep = "nested deeper than the limit of 10000, or holds itself"
	tooMuch = "far more work than the size of the data allows"
)

// describeFault says why s failed at step.
func describeFault(s *search.Search, step *search.Step, args []any) string {
	var literal any
	if step.Source == search.Borrowed || step.Source == search.Kept {
		literal = step.Literal(s.Offset, args)
	}
	switch s.Fault {
	case status.TooDeep:
		return tooDeep
	case status.TooMuch:
		return tooMuch
	case status.BadJSON, status.HugeJSON:
		return s.BadJSON.String()
	case status.Opaque:
		return "a key that holds a pointer or an unexported field reaches a Get or Load method only as []any{key}"
	case status.BadStep:
		return describeBad(reflect.ValueOf(literal))
	}

	v, sel := &s.In, label(step, s.Offset, args)
	t, fault := v.Open(&s.Context)
	mismatch := func() string { return "found " + nameOf(v) + ", want " + wants(&sel, reflect.TypeOf(literal)) }
	if fault != status.OK {
		return mismatch()
	}
	var text string
	switch s.Fault {
	case status.NoIndex:
		children, _ := s.List(v, t, keys.Trusted)
		return "index out of range (length " + strconv.Itoa(children.Len()) + ")"
	case status.Nil:
		if s.Lax && t.Costumed && t.FieldFor(sel.Name, keys.Trusted) == nil {
			return "found " + nameOf(v) + ", which stands for null"
		}
		return "found a nil embedded field on the way through " + nameOf(v)
	case status.Sealed:
		return "found " + nameOf(v) + ", an embedded struct of an unexported type, of which only the fields can be read"
	case status.Unlistable:
		return "found " + nameOf(v) + ", which cannot be listed: it has no Keys or Range method"
	case status.TwoKeys:
		return "more than one name in " + nameOf(v) + " differs from it only in letter case, type or white space"
	case status.Ambiguous:
		return "the name is ambiguous in " + nameOf(v)
	case status.NoKey:
		text = "no such key in " + nameOf(v)
	case status.NoField:
		text = "no such field in " + nameOf(v)
	case status.Unexported:
		text = "the field is unexported in " + nameOf(v)
	default:
		text = mismatch()
	}
	return text + stepHint(s, t, &sel, literal != nil)
}

func describeBad(step reflect.Value) string {
	switch {
	case !step.IsValid() || step.Kind() == reflect.Pointer:
		return "the step is nil"
	case step.Type() == reflect.TypeFor[[]any]():
		return "a []any step cannot hold another"
	}
	return "a step of type " + typeName(step.Type()) + " is not comparable, so it cannot be a key"
}

// wants says what kind of value sel could be applied to. If it was written in Go,
// literal is its type.
func wants(sel *syntax.Selector, literal reflect.Type) string {
	switch {
	case sel.Kind == syntax.Slice && !sel.More && !sel.Descend:
		return "a list"
	case sel.Branches():
		return "a list, a map or a struct"
	case sel.Kind == syntax.Part && sel.Index.Neg:
		return "a map (a JSON Pointer has no negative index)"
	case sel.Kind == syntax.Index:
		return "a list, or a map with integer keys"
	case sel.Numeric:
		return "a list or a map"
	case sel.Kind == syntax.Key:
		return "a map with keys of type " + typeName(literal)
	}
	return "a struct, or a map with string keys"
}
