package edit

import (
	"reflect"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file gives a result of Update the form of an old list or map. See form.go.

// asCollection returns the list or the map v with the type of old, which is t, and with each
// element in the form of the old one at its index or key. A new one takes that of the last.
func (e *editor) asCollection(old value.Node, t *value.Type, v reflect.Value, depth limit.Depth) (any, failure.Failure) {
	depth, code := e.goInto(v, depth, v.Len(), limit.Call)
	if code != status.OK {
		return nil, failure.Failure{Code: code}
	}
	children, code := e.resolver.Children(old, t, keys.Trusted)
	defer children.Close()
	if code != status.OK {
		return nil, failure.Failure{Code: code, Found: old}
	}

	var x any
	var f failure.Failure
	if v.Kind() == reflect.Map {
		x, f = e.asMap(children, v, depth)
	} else {
		x, f = e.asList(children, v, depth)
	}
	if !f.OK() || old.GoType() == nil {
		return x, f
	}
	fitted := reflect.New(old.GoType()).Elem()
	f = e.convert(fitted, x, nil)
	if !f.OK() {
		return v.Interface(), failure.Failure{}
	}
	return fitted.Interface(), f
}

// childOrLast returns child i, or else the last, or else null.
func childOrLast(children *value.Children, i int) value.Node {
	if children.Len() == 0 {
		return value.Node{}
	}
	child, _ := children.At(min(i, children.Len()-1))
	return child
}

func (e *editor) asList(old *value.Children, v reflect.Value, depth limit.Depth) ([]any, failure.Failure) {
	list := make([]any, v.Len())
	for i := range list {
		var f failure.Failure
		list[i], f = e.convertBack(childOrLast(old, i), v.Index(i).Interface(), v.Type().Elem(), depth)
		if !f.OK() {
			return nil, f
		}
	}
	return list, failure.Failure{}
}

func (e *editor) asMap(old *value.Children, v reflect.Value, depth limit.Depth) (map[any]any, failure.Failure) {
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
		key, f := e.convertBack(oldKey, entry.Key().Interface(), v.Type().Key(), depth)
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
		m[key], f = e.convertBack(childOrLast(old, i), entry.Value().Interface(), v.Type().Elem(), depth)
		if !f.OK() {
			return nil, f
		}
	}
	if len(m) < v.Len() {
		return nil, refusal(status.WriteBadKeys, v.Type())
	}
	return m, failure.Failure{}
}
