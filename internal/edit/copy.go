package edit

import (
	"math"
	"reflect"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file makes, from a value that was given, the one that is stored in a variable.

// placeCredit is the size that each place earns, so that it pays for a small value.
const placeCredit = 8

// unwrap returns the value that was given, and its rules if it is a result of Lax.
func unwrap(x any) (any, value.LaxRules) {
	if lax, ok := x.(value.Lax); ok {
		return lax.Root, lax.Rules
	}
	return x, nil
}

// replacement returns what is to be stored in v for *x, which is one of the edit's values.
func (e *editor) replacement(v *variable, x *any) (reflect.Value, failure.Failure) {
	want := v.typ()
	if want.Kind() != reflect.Interface {
		isText, f := e.setsText(v.value, *x)
		if !f.OK() {
			return reflect.Value{}, f
		}
		if isText {
			return e.replaceText(v.value, *x)
		}
	}

	e.resolver.Meter.Grant(placeCredit)
	given, rules := unwrap(*x)
	if want == reflect.TypeFor[any]() && rules == nil && !mayShare(reflect.ValueOf(given).Kind()) {
		return reflect.ValueOf(x).Elem(), failure.Failure{} // All places can have this one.
	}
	if want == reflect.TypeFor[any]() && rules != nil && given != nil {
		return e.copyLike(v.held(), given, rules)
	}
	return e.copyAs(want, given, rules)
}

// copyAs returns a copy of x as a want.
func (e *editor) copyAs(want reflect.Type, x any, rules value.LaxRules) (reflect.Value, failure.Failure) {
	fresh := reflect.New(want).Elem()
	if x != nil && reflect.TypeOf(x).AssignableTo(want) {
		fresh.Set(reflect.ValueOf(x))
	} else {
		f := e.convert(fresh, x, rules)
		if !f.OK() {
			return reflect.Value{}, f
		}
	}
	return fresh, failure.Failure{Code: e.detach(fresh, limit.Depth{})}
}

// copyLike is copyAs for a lax value that takes the place of old in an interface.
func (e *editor) copyLike(old reflect.Value, x any, rules value.LaxRules) (reflect.Value, failure.Failure) {
	want := laxTypeFor(old)
	fresh, f := e.copyAs(want, x, rules)

	// A decoder of YAML or TOML makes an int of 1, though the setting may well take 0.5.
	// A named type was chosen by the program, and stays.
	if f.Code != status.NotWhole || want.PkgPath() != "" {
		return fresh, f
	}
	fraction, floatFailure := e.copyAs(reflect.TypeFor[float64](), x, rules)
	if !floatFailure.OK() || math.IsNaN(fraction.Float()) {
		return fresh, f
	}
	return fraction, floatFailure
}

// laxTypeFor returns the type to which a lax value is converted in an interface that holds old.
func laxTypeFor(old reflect.Value) reflect.Type {
	if old.IsValid() {
		scalar := value.TypeOf(old.Type()).Scalar
		if scalar == value.Bool || scalar.IsNumber() {
			return old.Type()
		}
	}
	return reflect.TypeFor[any]()
}

// convert sets the zero value dst to x, by the lax rules if there are any.
func (e *editor) convert(dst reflect.Value, x any, rules value.LaxRules) failure.Failure {
	e.resolver.Rules = rules
	e.resolver.Lax = rules != nil
	f := e.converter.Convert(dst, value.Of(x))
	e.resolver.Rules = nil
	e.resolver.Lax = false

	switch {
	case f.Code == status.Nil && value.Nullable(dst.Kind()):
		dst.SetZero()
		return failure.Failure{}
	case f.Code == status.Nil:
		return refusal(status.NotNullable, dst.Type())
	case f.Code == status.Empty:
		return refusal(status.NoValue, dst.Type())
	}
	return f
}

// mayShare reports whether a value of that kind may hold a map or a slice that is to be copied.
func mayShare(kind reflect.Kind) bool {
	switch kind {
	case reflect.Map, reflect.Slice, reflect.Interface, reflect.Struct, reflect.Array:
		return true
	}
	return false
}

// detach replaces each map and slice in the variable v with a copy. It goes through no pointer,
// and into no unexported field.
func (e *editor) detach(v reflect.Value, depth limit.Depth) status.Code {
	kind := v.Kind()
	switch {
	case kind == reflect.Struct:
		return e.detachFields(v, depth)
	case kind == reflect.Array:
		return e.detachElements(v, depth)
	case !mayShare(kind) || v.IsNil():
		return status.OK
	case kind == reflect.Interface:
		return e.detachInterface(v, depth)
	case kind == reflect.Slice:
		return e.detachSlice(v, depth)
	}
	return e.detachMap(v, depth)
}

func (e *editor) detachFields(v reflect.Value, depth limit.Depth) status.Code {
	for i := range v.NumField() {
		field := v.Field(i)
		// An embedded struct of an unexported type cannot be set, but its fields can.
		if !field.CanSet() && (field.Kind() != reflect.Struct || !v.Type().Field(i).Anonymous) {
			continue
		}
		code := e.detach(field, depth)
		if code != status.OK {
			return code
		}
	}
	return status.OK
}

func (e *editor) detachElements(list reflect.Value, depth limit.Depth) status.Code {
	element := list.Type().Elem()
	if !mayShare(element.Kind()) || element.Size() == 0 {
		return status.OK
	}
	for i := range list.Len() {
		code := e.detach(list.Index(i), depth)
		if code != status.OK {
			return code
		}
	}
	return status.OK
}

func (e *editor) detachInterface(v reflect.Value, depth limit.Depth) status.Code {
	kind := v.Elem().Kind()
	if !mayShare(kind) {
		return status.OK
	}
	code := status.OK
	if kind == reflect.Struct || kind == reflect.Array {
		depth, code = e.goInto(v, depth, 1, limit.Keep)
	}
	if code != status.OK {
		return code
	}
	held := newVariable(v.Elem())
	code = e.detach(held, depth)
	v.Set(held)
	return code
}

func (e *editor) detachSlice(v reflect.Value, depth limit.Depth) status.Code {
	words := int(v.Type().Elem().Size() / 8)
	depth, code := e.goInto(v, depth, v.Len(), 1+min(words, 2))
	if code != status.OK {
		return code
	}
	list := reflect.MakeSlice(v.Type(), v.Len(), v.Len())
	reflect.Copy(list, v)
	v.Set(list)
	return e.detachElements(list, depth)
}

func (e *editor) detachMap(v reflect.Value, depth limit.Depth) status.Code {
	depth, code := e.goInto(v, depth, v.Len(), limit.Call)
	if code != status.OK {
		return code
	}
	m := reflect.MakeMapWithSize(v.Type(), v.Len())
	element := reflect.New(v.Type().Elem()).Elem()
	for entry := v.MapRange(); entry.Next(); {
		element.SetIterValue(entry)
		code = e.detach(element, depth)
		if code != status.OK {
			return code
		}
		m.SetMapIndex(entry.Key(), element)
	}
	v.Set(m)
	return status.OK
}

// goInto counts going into v, a part of the value that has n children of that cost each.
// It returns the depth inside v.
func (e *editor) goInto(v reflect.Value, depth limit.Depth, n, cost int) (limit.Depth, status.Code) {
	meter := &e.resolver.Meter
	meter.SpendEach(n, cost)
	container := value.OfReflect(v)
	takesMemory := v.Kind() != reflect.Slice || v.Type().Elem().Size() > 0
	if meter.InDebt() && takesMemory {
		e.resolver.Earn(container, n+1)
	}
	depth, ok := depth.Enter(container.ID(), 0)
	if !ok {
		return depth, status.TooDeep
	}
	meter.Spend(limit.Keep)
	return depth, meter.Check()
}
