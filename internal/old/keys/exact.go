package keys

import (
	"reflect"
	"sync"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
)

// Package reflect treats every key and argument as escaping, so it is only ever
// handed a copy of a borrowed step. A key that holds a pointer or an unexported
// field cannot be copied without package unsafe. A Go map is then scanned for it.
// A container known by its methods cannot be asked at all: the method might keep
// a pointer into the caller's stack. The caller can give such a key inside a
// []any step, whose elements do escape and are kept.

// Null stands for the key nil, which no step can be.
type Null struct{}

// AsWritten returns the value under key itself, for which k stands. The fault is Mismatch
// if it is a string or an integer whose type does not matter.
func (t *Table) AsWritten(k *Key, key, kept any) (reflect.Value, status.Fault) {
	kind, given := t.key.Kind(), reflect.ValueOf(key)
	if (k.IsName || k.IsIndex) && kind != reflect.Interface {
		return reflect.Value{}, status.Mismatch
	} else if _, isNull := key.(Null); isNull {
		return t.read(reflect.Zero(t.key))
	}
	if kind != reflect.Bool && !number.IsNumber(kind) {
		return t.findExact(key, kept)
	}
	spare := t.spares.Lend()
	defer t.spares.Return(spare)
	exact := true
	switch {
	case kind == reflect.Bool && given.Kind() == reflect.Bool:
		spare.SetBool(given.Bool())
	case kind == reflect.Bool || !given.CanFloat():
		return reflect.Value{}, status.Mismatch
	case spare.CanFloat():
		spare.SetFloat(given.Float())
		exact = spare.Float() == given.Float()
	default:
		n, whole := number.Whole(given.Float())
		exact = whole && n.Store(spare.Value)
	}
	if !exact {
		return reflect.Value{}, status.NoKey
	}
	return t.read(spare.Value)
}

// findExact returns the value under key. If kept is not nil, it is the same key
// in a form that may escape.
func (t *Table) findExact(key, kept any) (reflect.Value, status.Fault) {
	var holder any
	if t.Get.Exists() {
		holder = t.Get.Self.Interface()
	} else if t.Tried == nil {
		holder = t.Map.Interface()
	}
	switch m := holder.(type) {
	case *sync.Map:
		x, ok := m.Load(key)
		return reflect.ValueOf(x), status.Found(ok)
	case map[any]any:
		x, ok := m[key]
		return reflect.ValueOf(x), status.Found(ok)
	}

	// A key of another name, such as a [16]byte for a UUID, converts exactly.
	given := reflect.TypeOf(key)
	renamed := !given.AssignableTo(t.key)
	if renamed && (given.Kind() != t.key.Kind() || !given.ConvertibleTo(t.key)) {
		return reflect.Value{}, status.Mismatch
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
func (t *Table) scan(key any) (reflect.Value, status.Fault) {
	if t.Get.Exists() {
		return reflect.Value{}, status.Opaque
	}
	if !t.Meter.Search(t.Map, t.Map.Len(), work.CostCall) {
		return reflect.Value{}, status.TooMuch
	}
	given := reflect.ValueOf(key)
	candidate := reflect.New(t.key).Elem()
	for entry := t.Map.MapRange(); entry.Next(); {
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
			t.Tried.note(candidate, true)
			return entry.Value(), status.OK
		}
	}
	if t.Tried != nil {
		t.Tried.Opaque = true
	}
	return reflect.Value{}, status.NoKey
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
