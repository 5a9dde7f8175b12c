package edit

import (
	"reflect"
	"time"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file undoes, for the result of Update, the conversion that made a T of the old value.
// So to add 1 to a float64 as an int leaves a float64, and to double "30s" leaves "1m0s".
//
// For the members of a map or a list that have not changed, see revise.go.
//
// What does not fit the old form stays as it is, and is then stored or refused as by Set.

// inFormOf returns result, of the type declared, in the form of old, the value at p.
// That has been read as given.
func (e *editor) inFormOf(p *place, old value.Node, given, result any, declared reflect.Type) (any, failure.Failure) {
	r := restorer{&e.resolver, &e.caller.converter, &e.copier, &e.patcher}
	x, f := r.convertBack(old, given, result, declared, limit.Depth{})
	if _, isRevision := x.(*revision); isRevision && !e.patchesAt(p, x) {
		x, f = r.withText(x, old, given, result, declared, limit.Depth{})
	}
	if !f.OK() {
		return nil, f
	}

	// Set makes a pointer, a wrapper or JSON text around a value only in a slot of that type.
	// In an interface, it would drop the one that the conversion has taken off.
	isInInterface := p.kind != value.Part && p.variable.typ().Kind() == reflect.Interface
	if !isInInterface || declared.Kind() == reflect.Interface {
		return x, failure.Failure{}
	}
	held := p.variable.held()
	if !held.IsValid() || held.Type() == reflect.TypeOf(x) || value.TypeOf(held.Type()).Scalar != value.NoScalar {
		return x, failure.Failure{} // A scalar has its form already, if it fits.
	}
	return e.storedIn(held, x), failure.Failure{}
}

// patchesAt reports whether to store x at p is to patch a text that is there.
func (e *editor) patchesAt(p *place, x any) bool {
	if p.kind == value.Part || p.variable.typ().Kind() == reflect.Interface {
		return p.kind == value.Part
	}
	isText, _ := e.setsText(p.variable.value, x)
	return isText
}

// storedIn returns what a variable with a copy of held would have after Set, or x if that fails.
func (e *editor) storedIn(held reflect.Value, x any) any {
	v := e.plan.detached(held)
	f := e.store(&v, &x, false)
	if !f.OK() {
		return x
	}
	e.plan.store(v.owner)
	return v.value.Interface()
}

// A restorer puts a result in the form of an old value. It knows no place, and changes nothing.
type restorer struct {
	resolver *value.Resolver
	reader   *convert.Converter // that has made the function's argument
	copier   *copier
	patcher  *patcher
}

// convertBack returns x, which is of the type declared, in the form of old. It leaves it to Set
// to make what was around the value, such as a wrapper.
//
// If x takes the place of old, then given is what old has been read as. If x is a new member,
// which only takes its form from old, then given is nil.
func (r restorer) convertBack(old value.Node, given, x any, declared reflect.Type, depth limit.Depth) (any, failure.Failure) {
	v := reflect.ValueOf(x)
	if x == nil || v.Type() == old.GoType() {
		return x, failure.Failure{}
	}
	if hasMembers(x) && reflect.TypeOf(given) == v.Type() {
		revised, ok, f := r.keepUnchanged(old, reflect.ValueOf(given), v, depth)
		if ok || !f.OK() {
			return revised, f
		}
	}
	if declared.Kind() == reflect.Interface {
		return r.keepNumberType(old, v), failure.Failure{}
	}

	pointee, _ := r.resolver.Deref(old, nil)
	oldType := pointee.GoType()
	to := value.TypeOf(methods.Pointee(declared))
	switch {
	case oldType == declared:
		return newVariable(v).Addr().Interface(), failure.Failure{} // Set makes no pointer to a struct.
	case to.Holder.IsJSON():
		return x, failure.Failure{}
	case oldType != nil && value.IsBytes(oldType) && v.CanConvert(oldType) && to.IsBytes && !to.Codec.UnmarshalsText():
		return v.Convert(oldType).Interface(), failure.Failure{} // They were read as they are stored, even if they are JSON.
	case v.Kind() == reflect.Pointer && v.IsNil():
		return nil, failure.Failure{}
	}
	return r.convertByKind(old, x, depth)
}

// hasMembers reports whether x is a list or a map that is not nil, and that a read would have made
// member by member. Bytes are read as a whole.
func hasMembers(x any) bool {
	v := reflect.ValueOf(x)
	switch v.Kind() {
	case reflect.Map, reflect.Slice:
		return !v.IsNil() && !value.IsBytes(v.Type())
	case reflect.Array:
		return true
	}
	return false
}

// convertByKind is the rest of convertBack. It picks the rule for the value inside old.
func (r restorer) convertByKind(old value.Node, x any, depth limit.Depth) (any, failure.Failure) {
	v := reflect.Indirect(reflect.ValueOf(x))
	kind := v.Kind()
	old, t := r.resolver.Innermost(old, v.Type())
	switch {
	case t == nil && methods.IsDuration(v.Type()):
		return r.asText(value.Of(""), v) // It is a new element, and JSON has no other form for it.
	case t != nil && t.IsPairs() && kind == reflect.Map:
		return r.asPairs(old, v, depth)
	case t == nil || value.Nullable(kind) && v.IsNil():
		return x, failure.Failure{}
	case old.GoType() == v.Type():
		return v.Interface(), failure.Failure{}
	case t.Scalar == value.Text:
		return r.asText(old, v)
	case t.Scalar.IsNumber() && !methods.IsDuration(v.Type()):
		return asNumber(old, t, v), failure.Failure{}
	case t.Scalar == value.Bool && kind == reflect.Bool:
		return withTypeOf(old, v.Bool()), failure.Failure{}
	case t.Kind(old, 0) == value.List && (kind == reflect.Slice || kind == reflect.Array):
		return r.asCollection(old, t, v, depth)
	case t.Kind(old, 0) == value.Map && kind == reflect.Map:
		return r.asCollection(old, t, v, depth)
	}
	return x, failure.Failure{}
}

// asText returns the text from which a read would make v, with the type of the text old.
func (r restorer) asText(old value.Node, v reflect.Value) (any, failure.Failure) {
	n, t := value.OfReflect(v), value.TypeOf(v.Type())
	switch {
	case t.Codec.UnmarshalsText() && t.Codec.TextMarshaler() != nil:
		text, ok := r.resolver.KeyText(n, t, keys.Trusted)
		if !ok {
			return nil, failure.Failure{Code: status.MarshalFailed, Found: n}
		}
		return withTypeOf(old, text), failure.Failure{}
	case t.Scalar == value.Text:
		return withTypeOf(old, v.String()), failure.Failure{}
	case methods.IsDuration(v.Type()):
		return withTypeOf(old, time.Duration(v.Int()).String()), failure.Failure{}
	case t.Codec.UnmarshalsText():
		return nil, refusal(status.NoText, v.Type())
	case t.Scalar == value.Integer: // Only a key is read so.
		return withTypeOf(old, n.Int().String()), failure.Failure{}
	}
	return v.Interface(), failure.Failure{}
}

// withTypeOf returns x, which is text, digits or a bool, with the type of old, unless that is in JSON text.
func withTypeOf(old value.Node, x any) any {
	if old.GoType() == nil {
		return x
	}
	return reflect.ValueOf(x).Convert(old.GoType()).Interface()
}

// keepNumberType is convertBack for a v that was given as it is stored, and so may be of any type
// now. Only a plain number that replaces one is converted: other types mean more than their digits.
func (r restorer) keepNumberType(old value.Node, v reflect.Value) any {
	old, t, code := r.resolver.Indirect(old)
	if code != status.OK || !isPlainNumber(t, old.GoType()) || !isPlainNumber(value.TypeOf(v.Type()), v.Type()) {
		return v.Interface()
	}
	return asNumber(old, t, v)
}

// isPlainNumber reports whether t is that of a number with no unit and no marshaler. Its Go type may be nil.
func isPlainNumber(t *value.Type, goType reflect.Type) bool {
	hasUnit := goType != nil && methods.IsDuration(goType)
	return t.Scalar.IsNumber() && !hasUnit && !t.Codec.Marshals() && !t.HasUncalledMarshaler()
}

// asNumber returns v with the type of the number old, which is t, if it is a number that fits that.
func asNumber(old value.Node, t *value.Type, v reflect.Value) any {
	from := value.TypeOf(v.Type()).Scalar
	if t.Scalar == value.Decimal {
		return asDigits(old, v, from)
	}
	fitted := reflect.New(old.GoType()).Elem()
	code := convert.SetNumber(fitted, value.OfReflect(v), from)
	if code != status.OK {
		return v.Interface()
	}
	if from == value.Decimal {
		return fitted.Interface()
	}

	// It does not fit if a float has rounded it, or is too large to be read as an integer again.
	back := reflect.New(v.Type()).Elem()
	code = convert.SetNumber(back, value.OfReflect(fitted), t.Scalar)
	if code != status.OK || !back.Equal(v) {
		return v.Interface()
	}
	return fitted.Interface()
}

// asDigits is asNumber for a json.Number, or a number in JSON text.
func asDigits(old value.Node, v reflect.Value, from value.Scalar) any {
	if !from.IsNumber() {
		return v.Interface()
	}
	var w rawjson.Writer
	f := writeNumber(&w, v)
	if !f.OK() {
		return v.Interface()
	}
	return withTypeOf(old, value.Digits(w.Text))
}

// asPairs returns the map v as a list of pairs of the type of old.
func (r restorer) asPairs(old value.Node, v reflect.Value, depth limit.Depth) (any, failure.Failure) {
	if v.IsNil() {
		return reflect.Zero(old.GoType()).Interface(), failure.Failure{}
	}
	pairs, _, f := r.keepUnchanged(old, reflect.Zero(v.Type()), v, depth)
	return pairs, f
}

// asCollection returns the list or the map v with the type of old, which is t, and with each
// element in the form of the old one at its index or key. A new one takes that of the last.
func (r restorer) asCollection(old value.Node, t *value.Type, v reflect.Value, depth limit.Depth) (any, failure.Failure) {
	depth, code := goInto(r.resolver, v, depth, v.Len(), limit.Call)
	if code != status.OK {
		return nil, failure.Failure{Code: code}
	}
	children, code := r.resolver.Children(old, t, keys.Trusted)
	defer children.Close()
	if code != status.OK {
		return nil, failure.Failure{Code: code, Found: old}
	}

	var x any
	var f failure.Failure
	if v.Kind() == reflect.Map {
		x, f = r.asMap(children, v, depth)
	} else {
		x, f = r.asList(children, v, depth)
	}
	if !f.OK() || old.GoType() == nil {
		return x, f
	}
	fitted := reflect.New(old.GoType()).Elem()
	f = r.copier.convert(fitted, x, nil)
	if !f.OK() {
		return v.Interface(), failure.Failure{}
	}
	return fitted.Interface(), f
}

func (r restorer) asList(old *value.Children, v reflect.Value, depth limit.Depth) ([]any, failure.Failure) {
	list := make([]any, v.Len())
	for i := range list {
		var f failure.Failure
		list[i], f = r.convertBack(childOrLast(old, i), nil, v.Index(i).Interface(), v.Type().Elem(), depth)
		if !f.OK() {
			return nil, f
		}
	}
	return list, failure.Failure{}
}

func (r restorer) asMap(old *value.Children, v reflect.Value, depth limit.Depth) (map[any]any, failure.Failure) {
	indexes := make(map[any]int, old.Len())
	var oldKey value.Node
	for i := range old.Len() {
		oldKey = old.Key(i)
		if key := oldKey.Reflect(); key.IsValid() && keys.Hashable(key) {
			indexes[key.Interface()] = i
		}
	}

	m := make(map[any]any, v.Len())
	for entry := v.MapRange(); entry.Next(); {
		key, f := r.convertBack(oldKey, nil, entry.Key().Interface(), v.Type().Key(), depth)
		if !f.OK() {
			return nil, f
		}
		if key != nil && !keys.Hashable(reflect.ValueOf(key)) {
			key = entry.Key().Interface() // The old one was a pointer to a slice, say.
		}
		i, ok := indexes[key]
		if !ok {
			i = old.Len()
		}
		m[key], f = r.convertBack(childOrLast(old, i), nil, entry.Value().Interface(), v.Type().Elem(), depth)
		if !f.OK() {
			return nil, f
		}
	}
	if len(m) < v.Len() {
		return nil, refusal(status.WriteBadKeys, v.Type())
	}
	return m, failure.Failure{}
}

// childOrLast returns child i, or else the last, or else null.
func childOrLast(children *value.Children, i int) value.Node {
	if children.Len() == 0 {
		return value.Node{}
	}
	child, _ := children.At(min(i, children.Len()-1))
	return child
}
