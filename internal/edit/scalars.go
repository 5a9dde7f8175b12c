package edit

import (
	"reflect"
	"strings"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file keeps "..*" and "..[?" from taking a scalar apart. To Go, a UUID is a list of numbers,
// and a decimal is a struct with an exponent. But whoever doubles every int does not mean those.

// IsWhole reports whether n, of type t, is one value to a descent that looks at every child.
func (f *finder) IsWhole(n value.Node, t *value.Type) bool {
	table := t.Fields()
	if table == nil {
		return holdsBytes(n.GoType())
	}
	hasMarshaler := t.Codec.Marshals() || t.AppendsText
	if !hasMarshaler || len(table.Children) == 0 || n.Sealed() || t.HasInner() && !f.wrapsParts(n) {
		return false
	}
	if !t.Codec.Marshals() {
		return true
	}
	if t.Codec.MarshalsJSON() && !f.isFinite(n.GoType()) {
		return t.Codec.TextMarshaler() != nil
	}
	form := formOf(&f.e.resolver, n, t)
	return form != unknownForm && form != containerForm
}

// wrapsParts reports whether the wrapper n holds a container that a descent would enter, as a point
// holds its two coordinates. It is then more than a wrapper.
func (f *finder) wrapsParts(n value.Node) bool {
	inner, t := f.e.resolver.Innermost(n, nil)
	return t != nil && !t.IsLeaf() && !t.IsOpaque() && !t.HasInner() && !f.IsWhole(inner, t)
}

// holdsBytes reports whether t, which may be nil, is a slice or an array of bytes. Those that
// have a marshaler each are a list to an encoder too.
func holdsBytes(t reflect.Type) bool {
	if t == nil || t.Kind() != reflect.Slice && t.Kind() != reflect.Array || t.Elem().Kind() != reflect.Uint8 {
		return false
	}
	return !value.TypeOf(t.Elem()).Codec.Marshals()
}

// isFinite reports whether a t can hold neither an interface nor itself, in the fields that
// a search sees. To marshal any other may go through all the rest of the data, or round a cycle.
func (f *finder) isFinite(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Interface:
		return false
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map, reflect.Struct:
	default:
		return true
	}
	if isFinite, ok := f.finite[t]; ok {
		return isFinite
	}
	if f.finite == nil {
		f.finite = map[reflect.Type]bool{}
	}
	f.finite[t] = false // It stays so if t leads back to itself.
	f.finite[t] = f.hasFiniteParts(t)
	return f.finite[t]
}

func (f *finder) hasFiniteParts(t reflect.Type) bool {
	if t.Kind() != reflect.Struct {
		return f.isFinite(t.Elem())
	}
	for i := range t.NumField() {
		field := t.Field(i)
		if (field.IsExported() || field.Anonymous) && !f.isFinite(field.Type) {
			return false
		}
	}
	return true
}

// isWithheld reports whether n, which converts to a want, is still not to be offered as one.
// That is so for a number that marshals to text, such as a level or a date, unless it keeps its type.
func (e *editor) isWithheld(n value.Node, want reflect.Type) bool {
	if want.Kind() == reflect.Interface {
		return false
	}
	want = methods.Pointee(want)
	n, t := e.resolver.Innermost(n, want)
	if t == nil || !t.Scalar.IsNumber() || n.GoType() == want {
		return false
	}
	if !t.Codec.Marshals() {
		return t.AppendsText
	}
	return formOf(&e.resolver, n, t) == textForm
}

// A form is the kind of JSON that a value marshals to.
type form uint8

const (
	unknownForm form = iota // its marshaler may not be called, or has failed
	containerForm
	textForm
	numberForm
	wordForm // true, false or null
)

// formOf returns the form of n, whose type t has a marshaler. Unlike Resolver.Unwrap, it keeps
// nothing, as it may be asked about every value in the data.
func formOf(r *value.Resolver, n value.Node, t *value.Type) form {
	marshaler := t.Codec.Marshaler()
	if !marshaler.Allowed(methods.Descent) {
		return unknownForm
	}
	if !t.Codec.MarshalsJSON() {
		return textForm
	}
	text, code := marshaler.Marshal(r.Caller(keys.Descent), n.Reflect())
	r.Visit(n, limit.Call+len(text)/limit.TextUnit)
	text = strings.TrimSpace(text)
	if code != status.OK || text == "" {
		return unknownForm
	}
	switch text[0] {
	case '{', '[':
		return containerForm
	case '"':
		return textForm
	case 't', 'f', 'n':
		return wordForm
	}
	return numberForm
}
