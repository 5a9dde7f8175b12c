package edit

import (
	"reflect"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// placeCredit is the size that each place earns, so that it pays for a small value.
const placeCredit = 8

// unwrap returns the value that was given, and its rules if it is a result of Lax.
func unwrap(x any) (any, value.LaxRules) {
	if lax, ok := x.(value.Lax); ok {
		return lax.Root, lax.Rules
	}
	return x, nil
}

// valueFor returns a copy of value that suits variable.
func (e *editor) valueFor(variable reflect.Value, x any) (reflect.Value, bool) {
	x, rules := unwrap(x)
	want, given := variable.Type(), reflect.ValueOf(x)
	if rules != nil && given.IsValid() && want == reflect.TypeFor[any]() && !variable.IsNil() {
		if old := value.TypeOf(variable.Elem().Type()).Scalar; old == value.Bool || old.IsNumber() {
			want = variable.Elem().Type()
		}
	}
	fresh := reflect.New(want).Elem()
	if e.resolver.Meter.Grant(placeCredit); given.IsValid() && given.Type().AssignableTo(want) {
		fresh.Set(given)
	} else if !e.convert(fresh, x, rules) {
		return fresh, false
	}
	return fresh, e.detach(fresh, limit.Depth{})
}

// convert sets the zero value dst to value, by the lax rules if there are any.
func (e *editor) convert(dst reflect.Value, x any, rules value.LaxRules) bool {
	e.resolver.Rules, e.resolver.Lax = rules, rules != nil
	f := e.converter.Convert(dst, value.Of(x))
	e.resolver.Rules, e.resolver.Lax = nil, false
	switch f.Code {
	case status.OK:
		return true
	case status.Nil:
		dst.SetZero()
		return value.Nullable(dst.Kind()) || e.refuse(status.NotNullable, dst.Type())
	case status.Empty:
		return e.refuse(status.NoValue, dst.Type())
	}
	e.failure = f
	return false
}

// detach replaces each map and slice in the variable v with a copy, up to pointers and unexported fields.
func (e *editor) detach(v reflect.Value, depth limit.Depth) bool {
	switch kind := v.Kind(); {
	case kind == reflect.Struct:
		for i := range v.NumField() {
			if f := v.Field(i); (f.CanSet() || f.Kind() == reflect.Struct && v.Type().Field(i).Anonymous) && !e.detach(f, depth) {
				return false
			}
		}
		return true
	case kind == reflect.Array:
		return e.detachElements(v, depth)
	case !mayShare(kind) || v.IsNil() || kind == reflect.Interface && !mayShare(v.Elem().Kind()):
		return true
	case kind == reflect.Interface:
		held := value.NewVariable(v.Elem().Type(), v.Elem())
		if boxed := held.Kind() == reflect.Struct || held.Kind() == reflect.Array; boxed && !e.enter(v, &depth, 1, limit.Keep) || !e.detach(held, depth) {
			return false
		}
		v.Set(held)
		return true
	case kind == reflect.Slice:
		if !e.enter(v, &depth, v.Len(), 1+min(int(v.Type().Elem().Size()/8), 2)) {
			return false
		}
		list := reflect.MakeSlice(v.Type(), v.Len(), v.Len())
		reflect.Copy(list, v)
		v.Set(list)
		return e.detachElements(list, depth)
	case !e.enter(v, &depth, v.Len(), limit.Call):
		return false
	}
	m, element := reflect.MakeMapWithSize(v.Type(), v.Len()), reflect.New(v.Type().Elem()).Elem()
	for entry := v.MapRange(); entry.Next(); {
		if element.SetIterValue(entry); !e.detach(element, depth) {
			return false
		}
		m.SetMapIndex(entry.Key(), element)
	}
	v.Set(m)
	return true
}

func (e *editor) detachElements(list reflect.Value, depth limit.Depth) bool {
	element := list.Type().Elem()
	for i := 0; mayShare(element.Kind()) && element.Size() > 0 && i < list.Len(); i++ {
		if !e.detach(list.Index(i), depth) {
			return false
		}
	}
	return true
}

// mayShare reports whether a value of that kind may hold a map or a slice that is to be copied.
func mayShare(kind reflect.Kind) bool {
	return kind == reflect.Map || kind == reflect.Slice || kind == reflect.Interface || kind == reflect.Struct || kind == reflect.Array
}

// enter counts going into v, a part of the value that has n children, and moves depth inside it.
func (e *editor) enter(v reflect.Value, depth *limit.Depth, n, cost int) bool {
	meter, container := &e.resolver.Meter, value.OfReflect(v)
	meter.SpendEach(n, cost)
	takesMemory := v.Kind() != reflect.Slice || v.Type().Elem().Size() > 0
	if meter.InDebt() && takesMemory {
		e.resolver.Earn(container, n+1)
	}
	var ok bool
	*depth, ok = depth.Enter(container.ID(), 0)
	if !ok {
		return e.fail(status.TooDeep, value.Node{})
	}
	return e.spend(limit.Keep)
}
