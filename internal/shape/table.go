package shape

import (
	"math"
	"reflect"
	"runtime"
	"sync"

	"github.com/safe/safe/internal/number"
)

// A table turns a step into the key type of a Go map, or of a map by its methods.
type table struct {
	c       *Context
	v       reflect.Value
	key     reflect.Type
	keyType *Type
	get     reflect.Value // the method, a function of v and a key, if it is needed
	shared  *sync.Map     // v, if it is one
	copied  bool          // v is a copy of a value that had no address
}

func newTable(c *Context, v reflect.Value, key reflect.Type) table {
	return table{c: c, v: v, key: key, keyType: TypeOf(key)}
}

func (t *table) named(k *Key) (Value, Fault) {
	child, fault := reflect.Value{}, Mismatch
	switch t.key.Kind() {
	case reflect.String:
		child, fault = t.findText(k.Name)
	case reflect.Interface:
		child, fault = t.findDynamic(k, k.Name)
	}
	if (fault == NoKey || fault == Mismatch) && t.keyType.Unmarshals() {
		return t.unmarshalled(k, fault)
	}
	return OfReflect(child), fault
}

// findText looks for name among keys of a string type. The key is built in a spare
// variable, so that a miss allocates nothing.
func (t *table) findText(name string) (reflect.Value, Fault) {
	spare := t.keyType.Spare()
	spare.SetString(name)
	child, fault := t.read(spare)
	t.keyType.Return(spare)
	return child, fault
}

// unmarshalled looks for the key that the name k is the text of. As it stands, the
// name has met the given fault.
func (t *table) unmarshalled(k *Key, fault Fault) (Value, Fault) {
	if t.c == nil {
		return Value{}, Unsure
	}
	if k.IsIndex { // A token that is a key as an integer is left to be one.
		if _, f := t.indexed(k); f == OK {
			return Value{}, Mismatch
		}
	}
	t.c.SpendEach(len(k.Name), 1)
	key, _ := t.keyType.UnmarshalText(t.c, k.Name)
	if !key.IsValid() || !Hashable(key) {
		return Value{}, fault
	}
	child, fault := t.read(key)
	return OfReflect(child), fault
}

func (t *table) indexed(k *Key) (Value, Fault) {
	child, fault := reflect.Value{}, Mismatch
	switch kind := t.key.Kind(); {
	case number.IsNumber(kind):
		// A number that the key cannot hold is in no such map.
		spare := t.keyType.Spare()
		if fault = found(k.Index.Store(spare)); fault == OK {
			child, fault = t.read(spare)
		}
		t.keyType.Return(spare)
	case kind == reflect.Interface:
		child, fault = t.findInteger(k)
	}
	return OfReflect(child), fault
}

// findInteger tries an integer as each type that decoders use for one. A container's
// method is asked only for the three commonest.
func (t *table) findInteger(k *Key) (child reflect.Value, fault Fault) {
	i, signed := k.Index.Int64()
	u, unsigned := k.Index.Uint64()
	fault = Mismatch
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
		if !try.fits || n > 2 && t.get.IsValid() {
			continue
		}
		if child, f := t.findDynamic(k, try.key); f == NoKey {
			fault = f
		} else if f != Mismatch {
			return child, f
		}
	}
	return child, fault
}

// findDynamic looks for key, one form of k, among keys of an interface type.
func (t *table) findDynamic(k *Key, key any) (reflect.Value, Fault) {
	switch kind := reflect.TypeOf(key).Kind(); {
	case kind == k.builtin:
		return reflect.Value{}, Mismatch
	case k.Mode&Trusted != 0 && !k.retried && (kind == reflect.String || kind == reflect.Int), !t.get.IsValid():
		return t.findExact(key, nil)
	}
	return t.guess(key)
}

// guess is findExact for a key whose type the caller did not choose. A sorted
// container may assert the type of its keys; a failed guess is no fault of its
// own or of the caller's, so that one panic does not pass through.
func (t *table) guess(key any) (child reflect.Value, fault Fault) {
	defer func() {
		r := recover()
		if _, wrongType := r.(*runtime.TypeAssertionError); wrongType {
			child, fault = reflect.Value{}, Mismatch
		} else if r != nil {
			panic(r)
		}
	}()
	return t.findExact(key, nil)
}

// read returns the value under key, which is assignable to the key type.
func (t *table) read(key reflect.Value) (reflect.Value, Fault) {
	if t.get.IsValid() {
		return t.call(key)
	}
	child := t.v.MapIndex(key)
	return child, found(child.IsValid())
}

func (t *table) call(key reflect.Value) (child reflect.Value, fault Fault) {
	if fault = Unsure; t.c.Branched || t.copied {
		defer excuse(t.v.Elem(), &fault)
	}
	results := t.get.Call([]reflect.Value{t.v, key})
	return results[0], found(results[1].Bool())
}
