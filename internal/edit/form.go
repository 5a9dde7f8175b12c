package edit

import (
	"reflect"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file undoes, for the result of Update, the conversion that made a T of the old value.
// So to add 1 to a float64 as an int leaves a float64, and to double "30s" leaves "1m0s".
//
// What does not fit the old form stays as it is, and is then stored or refused as by Set.

// inFormOf returns the result x, of the type declared, in the form of old, the value at p.
func (e *editor) inFormOf(p *place, old value.Node, x any, declared reflect.Type) (any, failure.Failure) {
	x, f := e.convertBack(old, x, declared, limit.Depth{})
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

// convertBack returns x, which is of the type declared, in the form of old. It leaves it to Set
// to make what was around the value, such as a wrapper.
func (e *editor) convertBack(old value.Node, x any, declared reflect.Type, depth limit.Depth) (any, failure.Failure) {
	v := reflect.ValueOf(x)
	if x == nil || v.Type() == old.GoType() {
		return x, failure.Failure{}
	}
	if declared.Kind() == reflect.Interface {
		return e.keepNumberType(old, v), failure.Failure{}
	}

	pointee, _ := e.resolver.Deref(old, nil)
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
	return e.convertByKind(old, x, depth)
}

// convertByKind is the rest of convertBack. It picks the rule for the value inside old.
func (e *editor) convertByKind(old value.Node, x any, depth limit.Depth) (any, failure.Failure) {
	v := reflect.Indirect(reflect.ValueOf(x))
	kind := v.Kind()
	old, t := e.innermost(old, v.Type())
	switch {
	case t == nil && methods.IsDuration(v.Type()):
		return e.asText(value.Of(""), v) // It is a new element, and JSON has no other form for it.
	case t == nil || value.Nullable(kind) && v.IsNil():
		return x, failure.Failure{}
	case old.GoType() == v.Type():
		return v.Interface(), failure.Failure{}
	case t.Scalar == value.Text:
		return e.asText(old, v)
	case t.Scalar.IsNumber() && !methods.IsDuration(v.Type()):
		return asNumber(old, t, v), failure.Failure{}
	case t.Scalar == value.Bool && kind == reflect.Bool:
		return withTypeOf(old, v.Bool()), failure.Failure{}
	case t.Kind(old, 0) == value.List && (kind == reflect.Slice || kind == reflect.Array):
		return e.asCollection(old, t, v, depth)
	case t.Kind(old, 0) == value.Map && kind == reflect.Map:
		return e.asCollection(old, t, v, depth)
	}
	return x, failure.Failure{}
}

// innermost returns the value that n points to, holds or wraps, and its type, which is nil for
// a null. It stops at a value of the type want.
func (e *editor) innermost(n value.Node, want reflect.Type) (value.Node, *value.Type) {
	n, t, _ := e.resolver.Indirect(n)
	for i := 0; i < value.MaxUnwraps && t != nil && n.GoType() != want; i++ {
		inner, code := e.resolver.Unwrap(n, t, value.ForStrict, keys.Trusted)
		if code != status.OK {
			break
		}
		n, t, _ = e.resolver.Indirect(inner)
	}
	return n, t
}
