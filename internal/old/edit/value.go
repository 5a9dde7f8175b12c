package edit

import (
	"reflect"

	"github.com/safe/safe/internal/old/explain"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
)

// What a copy costs.
const (
	costContainer = 16
	costElement   = 4
	costEntry     = 8
	placeAllows   = 16 // each place pays for a small value, as this much text would
)

// unwrap returns the value that was given, and its rules if it is a result of Lax.
func unwrap(value any) (any, *shape.Rules) {
	if lax, ok := value.(shape.Lax); ok {
		return lax.Root, lax.Rules
	}
	return value, nil
}

// valueFor returns a copy of value that suits cell.
func (e *editor) valueFor(cell reflect.Value, value any) (reflect.Value, bool) {
	value, rules := unwrap(value)
	want, given := cell.Type(), reflect.ValueOf(value)
	if rules != nil && given.IsValid() && want == reflect.TypeFor[any]() && !cell.IsNil() {
		if old := shape.TypeOf(cell.Elem().Type()).Scalar; old == shape.Bool || old.IsNumber() {
			want = cell.Elem().Type()
		}
	}
	fresh := reflect.New(want).Elem()
	if e.GrantText(placeAllows); given.IsValid() && given.Type().AssignableTo(want) {
		fresh.Set(given)
	} else if !e.convert(fresh, value, rules) {
		return fresh, false
	}
	return fresh, e.detach(fresh, work.Depth{})
}

// convert sets the zero value dst to value, by the lax rules if there are any.
func (e *editor) convert(dst reflect.Value, value any, rules *shape.Rules) bool {
	v := shape.Of(value)
	e.Rules, e.Lax = rules, rules != nil
	ok := e.converter.Into(dst, shape.TypeOf(dst.Type()), &v)
	e.Rules, e.Lax = nil, false
	switch class := e.converter.Class(); {
	case ok:
		return true
	case class == status.Null:
		dst.SetZero()
		return shape.Nullable(dst.Kind()) || e.refuse(explain.NotNullable, dst.Type())
	case class == status.NotFound:
		return e.refuse(explain.NoValue, dst.Type())
	}
	return e.fail(status.Stopped, shape.Value{})
}

// detach replaces each map and slice in the variable v with a copy, up to pointers and unexported fields.
func (e *editor) detach(v reflect.Value, depth work.Depth) bool {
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
		held := shape.Cell(v.Elem().Type(), v.Elem())
		if boxed := held.Kind() == reflect.Struct || held.Kind() == reflect.Array; boxed && !e.enter(v, &depth, 1, costContainer) || !e.detach(held, depth) {
			return false
		}
		v.Set(held)
		return true
	case kind == reflect.Slice:
		if !e.enter(v, &depth, v.Len(), 1+min(int(v.Type().Elem().Size()/4), costElement)) {
			return false
		}
		list := reflect.MakeSlice(v.Type(), v.Len(), v.Len())
		reflect.Copy(list, v)
		v.Set(list)
		return e.detachElements(list, depth)
	case !e.enter(v, &depth, v.Len(), costEntry):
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

func (e *editor) detachElements(list reflect.Value, depth work.Depth) bool {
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
func (e *editor) enter(v reflect.Value, depth *work.Depth, n, cost int) bool {
	e.Spend(costContainer)
	inner := shape.OfReflect(v)
	t := shape.TypeOf(inner.GoType())
	if e.SpendEach(n, cost); e.InDebt() && (v.Kind() != reflect.Slice || v.Type().Elem().Size() > 0) {
		e.Weigh(t, &inner, n+1)
	}
	if !depth.Enter(t.Place(&inner), 0) {
		return e.fail(status.TooDeep, shape.Value{})
	}
	return e.Spend(0) || e.fail(status.TooMuch, shape.Value{})
}
