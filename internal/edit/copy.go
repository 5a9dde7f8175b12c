package edit

import (
	"math"
	"reflect"
	"strings"

	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file makes, from a value that was given, the one that is stored in a variable.

// A copier converts and copies the values that an edit stores. It knows no place and no path.
type copier struct {
	resolver  *value.Resolver
	converter convert.Converter
}

// placeCredit is the size that each place earns, so that it pays for a small value.
const placeCredit = 8

// A textPart is a value in the JSON text of a patch. It is converted as a *JSON is, but never
// stored as it is, since that text lasts only for the call.
type textPart struct {
	rawjson.Handle
}

func isTextPart(x any) bool {
	_, ok := x.(textPart)
	return ok
}

// unwrap returns the value that was given, and its rules if it is a result of Lax.
func unwrap(x any) (any, value.LaxRules) {
	if lax, ok := x.(value.Lax); ok {
		return lax.Root, lax.Rules
	}
	return x, nil
}

// valueFor returns what is to be stored in v for *x, which is one of the edit's values.
func (c *copier) valueFor(v *variable, x *any) (reflect.Value, failure.Failure) {
	c.resolver.Meter.Grant(placeCredit)
	want := v.typ()
	given, rules := unwrap(*x)
	if want == reflect.TypeFor[any]() && rules == nil && !mayShare(reflect.ValueOf(given).Kind()) {
		return reflect.ValueOf(x).Elem(), failure.Failure{} // All places can have this one.
	}
	if want == reflect.TypeFor[any]() && rules != nil && given != nil {
		return c.copyLike(v.held(), given, rules)
	}
	if digits, ok := c.numberFor(v, given, rules); ok {
		fresh, f := c.copyAs(want, digits, rules)
		if f.OK() {
			return fresh, f
		}
	}
	return c.copyAs(want, given, rules)
}

// numberFor returns the number that x spells, and true, if x is lax text and v marshals to a number.
// A type that takes both, such as the IntOrString of Kubernetes, would take "8080" for a name.
func (c *copier) numberFor(v *variable, x any, rules value.LaxRules) (value.Digits, bool) {
	if rules == nil {
		return "", false
	}
	slot := methods.Pointee(v.typ())
	t := value.TypeOf(slot)
	if t.Scalar.IsNumber() || !t.Codec.MarshalsJSON() || !t.Codec.UnmarshalsJSON() || t.Holder != value.NoHolder {
		return "", false
	}
	if inner, _ := t.WrappedFields(); inner != value.NoIndex && slot.Field(inner).Type.Kind() != reflect.Interface {
		return "", false // The type of its field decides.
	}
	text, from := c.resolver.Innermost(value.Of(x), nil)
	if from == nil || from.Scalar != value.Text {
		return "", false
	}
	digits, isNumber := number.Normalize(strings.TrimSpace(text.Text()))
	if !isNumber {
		return "", false
	}

	old := reflect.Indirect(v.value)
	if !old.IsValid() {
		old = reflect.Zero(slot) // It is what a nil pointer is about to point to.
	}
	return value.Digits(digits), formOf(c.resolver, value.OfReflect(old), t) == numberForm
}

// copyAs returns a copy of x as a want.
func (c *copier) copyAs(want reflect.Type, x any, rules value.LaxRules) (reflect.Value, failure.Failure) {
	fresh := reflect.New(want).Elem()
	if x != nil && !isTextPart(x) && reflect.TypeOf(x).AssignableTo(want) {
		fresh.Set(reflect.ValueOf(x))
	} else {
		f := c.convert(fresh, x, rules)
		if !f.OK() {
			return reflect.Value{}, f
		}
	}
	return fresh, failure.Failure{Code: c.detach(fresh, limit.Depth{})}
}

// copyLike is copyAs for a lax value that takes the place of old in an interface.
func (c *copier) copyLike(old reflect.Value, x any, rules value.LaxRules) (reflect.Value, failure.Failure) {
	want := laxTypeFor(old)
	fresh, f := c.copyAs(want, x, rules)

	// A decoder of YAML or TOML makes an int of 1, though the setting may well take 0.5.
	// A named type was chosen by the program, and stays.
	if f.Code != status.NotWhole || want.PkgPath() != "" {
		return fresh, f
	}
	fraction, floatFailure := c.copyAs(reflect.TypeFor[float64](), x, rules)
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
func (c *copier) convert(dst reflect.Value, x any, rules value.LaxRules) failure.Failure {
	c.resolver.Rules = rules
	c.resolver.Lax = rules != nil
	f := c.converter.Convert(dst, value.Of(x))
	c.resolver.Rules = nil
	c.resolver.Lax = false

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

// convertForText is convert for a value that is to be written into JSON text.
func (c *copier) convertForText(dst reflect.Value, x any, rules value.LaxRules) failure.Failure {
	c.converter.ForText = true
	f := c.convert(dst, x, rules)
	c.converter.ForText = false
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
func (c *copier) detach(v reflect.Value, depth limit.Depth) status.Code {
	kind := v.Kind()
	switch {
	case kind == reflect.Struct:
		return c.detachFields(v, depth)
	case kind == reflect.Array:
		return c.detachElements(v, depth)
	case !mayShare(kind) || v.IsNil():
		return status.OK
	case kind == reflect.Interface:
		return c.detachInterface(v, depth)
	case kind == reflect.Slice:
		return c.detachSlice(v, depth)
	}
	return c.detachMap(v, depth)
}

func (c *copier) detachFields(v reflect.Value, depth limit.Depth) status.Code {
	for i := range v.NumField() {
		field := v.Field(i)
		// An embedded struct of an unexported type cannot be set, but its fields can.
		if !field.CanSet() && (field.Kind() != reflect.Struct || !v.Type().Field(i).Anonymous) {
			continue
		}
		code := c.detach(field, depth)
		if code != status.OK {
			return code
		}
	}
	return status.OK
}

func (c *copier) detachElements(list reflect.Value, depth limit.Depth) status.Code {
	element := list.Type().Elem()
	if !mayShare(element.Kind()) || element.Size() == 0 {
		return status.OK
	}
	for i := range list.Len() {
		code := c.detach(list.Index(i), depth)
		if code != status.OK {
			return code
		}
	}
	return status.OK
}

func (c *copier) detachInterface(v reflect.Value, depth limit.Depth) status.Code {
	kind := v.Elem().Kind()
	if !mayShare(kind) {
		return status.OK
	}
	code := status.OK
	if kind == reflect.Struct || kind == reflect.Array {
		depth, code = goInto(c.resolver, v, depth, 1, limit.Keep)
	}
	if code != status.OK {
		return code
	}
	held := newVariable(v.Elem())
	code = c.detach(held, depth)
	v.Set(held)
	return code
}

func (c *copier) detachSlice(v reflect.Value, depth limit.Depth) status.Code {
	words := int(v.Type().Elem().Size() / 8)
	depth, code := goInto(c.resolver, v, depth, v.Len(), 1+min(words, 2))
	if code != status.OK {
		return code
	}
	list := reflect.MakeSlice(v.Type(), v.Len(), v.Len())
	reflect.Copy(list, v)
	v.Set(list)
	return c.detachElements(list, depth)
}

func (c *copier) detachMap(v reflect.Value, depth limit.Depth) status.Code {
	depth, code := goInto(c.resolver, v, depth, v.Len(), limit.Call)
	if code != status.OK {
		return code
	}
	m := reflect.MakeMapWithSize(v.Type(), v.Len())
	element := reflect.New(v.Type().Elem()).Elem()
	for entry := v.MapRange(); entry.Next(); {
		element.SetIterValue(entry)
		code = c.detach(element, depth)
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
func goInto(r *value.Resolver, v reflect.Value, depth limit.Depth, n, cost int) (limit.Depth, status.Code) {
	meter := &r.Meter
	meter.SpendEach(n, cost)
	container := value.OfReflect(v)
	takesMemory := v.Kind() != reflect.Slice || v.Type().Elem().Size() > 0
	if meter.InDebt() && takesMemory {
		r.Earn(container, n+1)
	}
	depth, ok := depth.Enter(container.ID(), 0)
	if !ok {
		return depth, status.TooDeep
	}
	meter.Spend(limit.Keep)
	return depth, meter.Check()
}
