package keys

import (
	"math"
	"reflect"
	"runtime"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/old/methods"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
)

// A Type is the type of the keys of some maps.
type Type struct {
	key    reflect.Type
	codec  methods.Codec
	spares *Spares // so that a miss allocates nothing
}

// TypeOf returns the Type for keys of type key.
func TypeOf(key reflect.Type) *Type {
	return &Type{key, methods.CodecOf(key), SparesOf(key)}
}

// A Table turns a step into a key of one Go map, or of one map by its methods.
// With a nil Meter it calls no method, and may say Unsure.
type Table struct {
	*Type
	Meter *work.Meter
	Map   reflect.Value  // if it is a Go map
	Get   methods.Getter // if it is not
	Tried *Tried         // for an edit
}

// Tried holds the key that a step has found or, failing that, the first that it could be.
type Tried struct {
	Key    reflect.Value
	Opaque bool // there is none because the step cannot be copied
}

func (t *Tried) note(key reflect.Value, found bool) {
	if t != nil && (found || !t.Key.IsValid()) {
		t.Key = reflect.New(key.Type()).Elem()
		t.Key.Set(key)
	}
}

// Named returns the value under the name of k.
func (t *Table) Named(k *Key) (reflect.Value, status.Fault) {
	child, fault := reflect.Value{}, status.Mismatch
	switch t.key.Kind() {
	case reflect.String:
		child, fault = t.findText(k.Name)
	case reflect.Interface:
		child, fault = t.findDynamic(k, k.Name)
	}
	if (fault == status.NoKey || fault == status.Mismatch) && t.codec.Unmarshals() {
		return t.unmarshalled(k, fault)
	}
	return child, fault
}

// findText looks for name among keys of a string type.
func (t *Table) findText(name string) (reflect.Value, status.Fault) {
	spare := t.spares.Lend()
	spare.SetString(name)
	child, fault := t.read(spare.Value)
	t.spares.Return(spare)
	return child, fault
}

// unmarshalled looks for the key that the name k is the text of. As it stands, the
// name has met the given fault.
func (t *Table) unmarshalled(k *Key, fault status.Fault) (reflect.Value, status.Fault) {
	if t.Meter == nil {
		return reflect.Value{}, status.Unsure
	}
	if k.IsIndex { // A token that is a key as an integer is left to be one.
		if _, f := t.Indexed(k); f == status.OK {
			return reflect.Value{}, status.Mismatch
		}
	}
	t.Meter.SpendEach(len(k.Name), 1)
	key, _ := t.codec.UnmarshalText(t.Meter, k.Name)
	if !key.IsValid() || !Hashable(key) {
		return reflect.Value{}, fault
	}
	child, fault := t.read(key)
	return child, fault
}

// Indexed returns the value under the integer of k.
func (t *Table) Indexed(k *Key) (reflect.Value, status.Fault) {
	child, fault := reflect.Value{}, status.Mismatch
	switch kind := t.key.Kind(); {
	case number.IsNumber(kind):
		// A number that the key cannot hold is in no such map.
		spare := t.spares.Lend()
		if fault = status.Found(k.Index.Store(spare.Value)); fault == status.OK {
			child, fault = t.read(spare.Value)
		}
		t.spares.Return(spare)
	case kind == reflect.Interface:
		child, fault = t.findInteger(k)
	}
	return child, fault
}

// findInteger tries an integer as each type that decoders use for one. A container's
// method is asked only for the three commonest.
func (t *Table) findInteger(k *Key) (child reflect.Value, fault status.Fault) {
	i, signed := k.Index.Int64()
	u, unsigned := k.Index.Uint64()
	fault = status.Mismatch
	for n, try := range [...]struct {
		key  any
		fits bool
	}{
		{int(i), signed && i == int64(int(i))}, {i, signed}, {u, unsigned},
		{int8(i), signed && i == int64(int8(i))}, {uint8(u), unsigned && u <= math.MaxUint8},
		{int16(i), signed && i == int64(int16(i))}, {uint16(u), unsigned && u <= math.MaxUint16},
		{int32(i), signed && i == int64(int32(i))}, {uint32(u), unsigned && u <= math.MaxUint32},
		{uint(u), unsigned && u <= math.MaxUint}, {uintptr(u), unsigned && u == uint64(uintptr(u))},
	} {
		if !try.fits || n > 2 && t.Get.Exists() {
			continue
		}
		if child, f := t.findDynamic(k, try.key); f == status.NoKey {
			fault = f
		} else if f != status.Mismatch {
			return child, f
		}
	}
	return child, fault
}

// findDynamic looks for key, one form of k, among keys of an interface type.
func (t *Table) findDynamic(k *Key, key any) (reflect.Value, status.Fault) {
	switch kind := reflect.TypeOf(key).Kind(); {
	case kind == k.builtin:
		return reflect.Value{}, status.Mismatch
	case k.Mode&Trusted != 0 && !k.retried && (kind == reflect.String || kind == reflect.Int), !t.Get.Exists():
		return t.findExact(key, nil)
	}
	return t.guess(key)
}

// guess is findExact for a key whose type the caller did not choose. A sorted
// container may assert the type of its keys; a failed guess is no fault of its
// own or of the caller's, so that one panic does not pass through.
func (t *Table) guess(key any) (child reflect.Value, fault status.Fault) {
	defer func() {
		r := recover()
		if _, wrongType := r.(*runtime.TypeAssertionError); wrongType {
			child, fault = reflect.Value{}, status.Mismatch
		} else if r != nil {
			panic(r)
		}
	}()
	return t.findExact(key, nil)
}

// read returns the value under key, which is assignable to the key type.
func (t *Table) read(key reflect.Value) (reflect.Value, status.Fault) {
	if t.Get.Exists() {
		return t.Get.Get(key)
	}
	child := t.Map.MapIndex(key)
	t.Tried.note(key, child.IsValid())
	return child, status.Found(child.IsValid())
}

// Text returns the value in the Go map m under a key that is a string, or else the zero Value.
func (t *Type) Text(m reflect.Value, name string) (child reflect.Value) {
	if t.key.Kind() == reflect.String {
		child, _ = (&Table{Type: t, Map: m}).findText(name)
	}
	return child
}
