package keys

import (
	"reflect"
	"sync"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/status"
)

// This file finds the key of a map that a step is, where the type of the step matters.

// AsWritten returns the value under the step that k was made from, which is no plain
// string or int. If k is Borrowed, lent is that step; it does not escape.
//
// The code is Mismatch for a string or an integer whose type does not matter to this map.
func (t *Table) AsWritten(k *Key, lent any) (reflect.Value, status.Code) {
	kind := t.Keys.key.Kind()
	switch {
	case (k.IsName || k.IsIndex) && kind != reflect.Interface:
		return reflect.Value{}, status.Mismatch
	case k.Type == reflect.TypeFor[Null]():
		return t.get(reflect.Zero(t.Keys.key))
	case kind == reflect.Bool || number.IsNumber(kind):
		return t.byScalar(reflect.ValueOf(k.Step()))
	case k.Borrowed:
		return t.exactly(lent, nil)
	}
	step := k.Step()
	return t.exactly(step, step)
}

// byScalar looks for a bool or a float among keys that are bools or numbers.
func (t *Table) byScalar(step reflect.Value) (reflect.Value, status.Code) {
	key := t.newKey()
	if key.Kind() == reflect.Bool && step.Kind() == reflect.Bool {
		key.SetBool(step.Bool())
		return t.get(key)
	}
	if key.Kind() == reflect.Bool || !step.CanFloat() {
		return reflect.Value{}, status.Mismatch
	}
	fits := storeFloat(key, step.Float())
	if !fits {
		return reflect.Value{}, status.NoKey
	}
	return t.get(key)
}

// storeFloat sets the number dst to f, and reports whether it holds exactly that.
func storeFloat(dst reflect.Value, f float64) bool {
	if dst.CanFloat() {
		dst.SetFloat(f)
		return dst.Float() == f
	}
	n, whole := number.Whole(f)
	return whole && n.Store(dst)
}

// exactly returns the value under key, which does not escape. If kept is not nil, it is
// the same key in a form that may.
func (t *Table) exactly(key, kept any) (reflect.Value, status.Code) {
	// These two can be asked without reflect, and so need no copy.
	switch m := t.direct().(type) {
	case *sync.Map:
		x, ok := m.Load(key)
		return reflect.ValueOf(x), status.Found(ok)
	case map[any]any:
		x, ok := m[key]
		return reflect.ValueOf(x), status.Found(ok)
	}

	// A key of another name, such as a [16]byte for a UUID, converts exactly.
	given, want := reflect.TypeOf(key), t.Keys.key
	isRenamed := !given.AssignableTo(want)
	if isRenamed && (given.Kind() != want.Kind() || !given.ConvertibleTo(want)) {
		return reflect.Value{}, status.Mismatch
	}
	if kept == nil {
		kept = copyExported(key)
		if kept != key {
			return t.scan(key)
		}
	}
	if isRenamed {
		return t.get(reflect.ValueOf(kept).Convert(want))
	}
	return t.get(reflect.ValueOf(kept))
}

// direct returns the map itself, or nil if the look-up must go through get.
func (t *Table) direct() any {
	if t.Getter.Exists() {
		return t.Getter.Receiver()
	}
	if t.Tried != nil {
		return nil
	}
	return t.Map.Interface()
}

// scan compares key, which cannot be copied, with each key of the map. A map by its methods
// cannot be asked at all: the method might keep a pointer into the caller's stack.
func (t *Table) scan(key any) (reflect.Value, status.Code) {
	if t.Getter.Exists() {
		return reflect.Value{}, status.UncopyableKey
	}
	cost := limit.Call * t.Map.Len()
	t.Meter.Spend(cost)
	if t.Meter.InDebt() {
		t.Meter.Earn(limit.IDOf(t.Map), t.Map.Interface(), cost)
	}
	if t.Meter.Check() != status.OK {
		return reflect.Value{}, status.TooMuch
	}

	candidate := t.newKey()
	for entry := t.Map.MapRange(); entry.Next(); {
		candidate.SetIterKey(entry)
		if isSameKey(candidate, key) {
			t.Tried.note(candidate, true)
			return entry.Value(), status.OK
		}
	}
	if t.Tried != nil {
		t.Tried.Uncopyable = true
	}
	return reflect.Value{}, status.NoKey
}

// isSameKey reports whether candidate equals key, which converts to its type.
func isSameKey(candidate reflect.Value, key any) bool {
	switch candidate.Kind() {
	case reflect.Chan: // It may not convert back to a channel of both directions.
		return candidate.UnsafePointer() == reflect.ValueOf(key).UnsafePointer()
	case reflect.Interface:
		return candidate.Interface() == key
	}
	return candidate.Convert(reflect.TypeOf(key)).Interface() == key
}
