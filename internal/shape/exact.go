package shape

import (
	"reflect"

	"github.com/safe/safe/internal/number"
)

// Package reflect treats every key and argument as escaping, so it is only ever
// handed a copy of a borrowed step. A key that holds a pointer or an unexported
// field cannot be copied without package unsafe. A Go map is then scanned for it.
// A container known by its methods cannot be asked at all: the method might keep
// a pointer into the caller's stack. The caller can give such a key inside a
// []any step, whose elements do escape and are kept.

// findLiteral returns the value under a key that is neither a string nor an integer.
func (t *table) findLiteral(key, kept any) (reflect.Value, Fault) {
	kind, given := t.key.Kind(), reflect.ValueOf(key)
	if kind != reflect.Bool && !number.IsNumber(kind) {
		return t.findExact(key, kept)
	}
	spare := t.keyType.Spare()
	defer t.keyType.Return(spare)
	exact := true
	switch {
	case kind == reflect.Bool && given.Kind() == reflect.Bool:
		spare.SetBool(given.Bool())
	case kind == reflect.Bool || !given.CanFloat():
		return reflect.Value{}, Mismatch
	case spare.CanFloat():
		spare.SetFloat(given.Float())
		exact = spare.Float() == given.Float()
	default:
		n, whole := number.Whole(given.Float())
		exact = whole && n.Store(spare)
	}
	if !exact {
		return reflect.Value{}, NoKey
	}
	return t.read(spare)
}

// findExact returns the value under key. If kept is not nil, it is the same key
// in a form that may escape.
func (t *table) findExact(key, kept any) (reflect.Value, Fault) {
	if t.shared != nil {
		x, ok := t.shared.Load(key)
		return reflect.ValueOf(x), found(ok)
	}
	if m, ok := As[map[any]any](t.v); ok {
		x, ok := m[key]
		return reflect.ValueOf(x), found(ok)
	}

	// A key of another name, such as a [16]byte for a UUID, converts exactly.
	given := reflect.TypeOf(key)
	renamed := !given.AssignableTo(t.key)
	if renamed && (given.Kind() != t.key.Kind() || !given.ConvertibleTo(t.key)) {
		return reflect.Value{}, Mismatch
	}
	if kept == nil {
		clone := reflect.New(given).Elem()
		copyExported(clone, reflect.ValueOf(key))
		if kept = clone.Interface(); kept != key {
			return t.scan(key)
		}
	}
	if renamed {
		return t.read(reflect.ValueOf(kept).Convert(t.key))
	}
	return t.read(reflect.ValueOf(kept))
}

// copyExported copies as much of the hashable src as reflect can set,
// pointers aside.
func copyExported(dst, src reflect.Value) {
	switch {
	case src.Kind() == reflect.Struct:
		for i := range src.NumField() {
			copyExported(dst.Field(i), src.Field(i))
		}
	case !dst.CanSet():
	case src.Kind() == reflect.Array:
		for i := range src.Len() {
			copyExported(dst.Index(i), src.Index(i))
		}
	case src.Kind() == reflect.Interface && !src.IsNil():
		inner := reflect.New(src.Elem().Type()).Elem()
		copyExported(inner, src.Elem())
		dst.Set(inner)
	case src.Kind() == reflect.String:
		dst.SetString(src.String())
	case src.Kind() == reflect.Bool:
		dst.SetBool(src.Bool())
	case src.CanInt():
		dst.SetInt(src.Int())
	case src.CanUint():
		dst.SetUint(src.Uint())
	case src.CanFloat():
		dst.SetFloat(src.Float())
	case src.CanComplex():
		dst.SetComplex(src.Complex())
	}
}

// scan compares key with each key of t.
func (t *table) scan(key any) (reflect.Value, Fault) {
	if t.get.IsValid() {
		return reflect.Value{}, Opaque
	}
	if !t.c.Search(&Value{rv: t.v}, t.v.Len(), costCall) {
		return reflect.Value{}, TooMuch
	}
	given := reflect.ValueOf(key)
	candidate := reflect.New(t.key).Elem()
	for entry := t.v.MapRange(); entry.Next(); {
		candidate.SetIterKey(entry)
		var same bool
		switch {
		case t.key.Kind() == reflect.Chan: // It may not convert back to a channel of both directions.
			same = candidate.UnsafePointer() == given.UnsafePointer()
		case t.key.Kind() == reflect.Interface:
			same = candidate.Interface() == key
		default:
			same = candidate.Convert(given.Type()).Interface() == key
		}
		if same {
			return entry.Value(), OK
		}
	}
	return reflect.Value{}, NoKey
}

// Hashable reports whether v can be a map key without a panic.
func Hashable(v reflect.Value) bool {
	if !v.Type().Comparable() {
		return false
	}
	switch v.Kind() {
	case reflect.Interface:
		return v.IsNil() || Hashable(v.Elem())
	case reflect.Struct:
		for i := range v.NumField() {
			if !Hashable(v.Field(i)) {
				return false
			}
		}
	case reflect.Array:
		for i := range v.Len() {
			if !Hashable(v.Index(i)) {
				return false
			}
		}
	}
	return true
}
