package keys

import (
	"math"
	"reflect"
	"runtime"
	"sync"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/status"
)

// This file finds the key of a map that a step means.

// A Type is the type of the keys of some maps.
type Type struct {
	key   reflect.Type
	codec methods.Codec
}

// TypeOf returns the Type for keys of type key.
func TypeOf(key reflect.Type) *Type {
	return &Type{key, methods.CodecOf(key)}
}

// IsPlain reports whether the keys are strings or numbers, and have no UnmarshalText.
// A Table for such keys needs no Meter.
func (t *Type) IsPlain() bool {
	kind := t.key.Kind()
	return (kind == reflect.String || number.IsNumber(kind)) && !t.codec.UnmarshalsText()
}

// A Table is one Go map, or one map by its methods. Its look-ups return Mismatch if the
// step could not be a key of that type, and NoKey if it could be but is not there.
type Table struct {
	Keys   *Type
	Map    reflect.Value  // if it is a Go map
	Getter methods.Getter // if it is not
	Meter  *limit.Meter
	Tried  *Tried // set by an edit, which needs the key itself
}

// Tried holds the key that a step has found or, failing that, the first that it could be.
type Tried struct {
	Key        reflect.Value
	Uncopyable bool // there is none because the step is Borrowed
}

// note records a copy of key in t, which may be nil.
func (t *Tried) note(key reflect.Value, found bool) {
	if t == nil || !found && t.Key.IsValid() {
		return
	}
	t.Key = reflect.New(key.Type()).Elem()
	t.Key.Set(key)
}

// ByName returns the value under the name of k.
func (t *Table) ByName(k *Key) (reflect.Value, status.Code) {
	child, code := t.byString(k)
	if code != status.NoKey && code != status.Mismatch || !t.Keys.codec.UnmarshalsText() {
		return child, code
	}

	if k.IsIndex {
		_, asIndex := t.ByIndex(k)
		if asIndex == status.OK {
			return reflect.Value{}, status.Mismatch // A token that is a key as an integer is left to be one.
		}
	}
	key, _ := t.Keys.codec.FromText(t.Meter, k.Name)
	if !key.IsValid() || !Hashable(key) {
		return reflect.Value{}, code
	}
	return t.get(key)
}

// byString looks for the name of k as it stands.
func (t *Table) byString(k *Key) (reflect.Value, status.Code) {
	switch t.Keys.key.Kind() {
	case reflect.String:
		key := t.newKey()
		key.SetString(k.Name)
		return t.get(key)
	case reflect.Interface:
		return t.byForm(k, k.Name)
	}
	return reflect.Value{}, status.Mismatch
}

// ByIndex returns the value under the integer of k.
func (t *Table) ByIndex(k *Key) (reflect.Value, status.Code) {
	kind := t.Keys.key.Kind()
	if kind == reflect.Interface {
		return t.byAnyInteger(k)
	}
	if !number.IsNumber(kind) {
		return reflect.Value{}, status.Mismatch
	}
	key := t.newKey()
	fits := k.Index.Store(key)
	if !fits {
		return reflect.Value{}, status.NoKey
	}
	return t.get(key)
}

// byAnyInteger tries the integer of k as each type that decoders use for one.
func (t *Table) byAnyInteger(k *Key) (reflect.Value, status.Code) {
	i, signed := k.Index.Int64()
	u, unsigned := k.Index.Uint64()
	all := [...]struct {
		key  any
		fits bool
	}{
		{int(i), signed && i == int64(int(i))},
		{i, signed},
		{u, unsigned},
		{int8(i), signed && i == int64(int8(i))},
		{uint8(u), unsigned && u <= math.MaxUint8},
		{int16(i), signed && i == int64(int16(i))},
		{uint16(u), unsigned && u <= math.MaxUint16},
		{int32(i), signed && i == int64(int32(i))},
		{uint32(u), unsigned && u <= math.MaxUint32},
		{uint(u), unsigned && u <= math.MaxUint},
		{uintptr(u), unsigned && u == uint64(uintptr(u))},
	}
	forms := all[:]
	if t.Getter.Exists() {
		forms = all[:3] // A method may be slow, or count its misses.
	}

	result := status.Mismatch
	for _, form := range forms {
		if !form.fits {
			continue
		}
		child, code := t.byForm(k, form.key)
		if code == status.NoKey {
			result = code
			continue
		}
		if code != status.Mismatch {
			return child, code
		}
	}
	return reflect.Value{}, result
}

// byForm looks for key, which is k in one predeclared type, among keys of an interface type.
func (t *Table) byForm(k *Key, key any) (reflect.Value, status.Code) {
	form := reflect.TypeOf(key)
	if form == k.Type {
		return reflect.Value{}, status.Mismatch // AsWritten has tried that.
	}
	isAsWritten := k.Mode.Has(Trusted) && k.Type == nil && (form.Kind() == reflect.String || form.Kind() == reflect.Int)
	if isAsWritten || !t.Getter.Exists() {
		return t.exactly(key, nil)
	}
	return t.guess(key)
}

// guess looks for a key whose type the caller did not choose. A sorted container may
// assert the type of its keys. A failed guess is no fault of its own or of the caller's,
// so that one panic does not pass through.
func (t *Table) guess(key any) (child reflect.Value, code status.Code) {
	defer func() {
		r := recover()
		if r == nil {
			return
		}
		if _, ok := r.(*runtime.TypeAssertionError); !ok {
			panic(r)
		}
		code = status.Mismatch
	}()
	return t.exactly(key, nil)
}

// newKey returns a new variable of the key type.
func (t *Table) newKey() reflect.Value {
	return reflect.New(t.Keys.key).Elem()
}

// get returns the value under key, which is assignable to the key type.
func (t *Table) get(key reflect.Value) (reflect.Value, status.Code) {
	if t.Getter.Exists() {
		return t.Getter.Get(key)
	}
	child := t.Map.MapIndex(key)
	t.Tried.note(key, child.IsValid())
	return child, status.Found(child.IsValid())
}

// The rest is for a step whose type matters.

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
