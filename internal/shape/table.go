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
}

func newTable(c *Context, v reflect.Value, key reflect.Type) table {
	return table{c: c, v: v, key: key, keyType: TypeOf(key)}
}

func (t *table) named(k *Key) (Value, Fault) {
	child, fault := reflect.Value{}, Mismatch
	switch t.key.Kind() {
	case reflect.String:
		// The key is built in a spare variable, so that a miss allocates nothing.
		spare := t.keyType.Spare()
		spare.SetString(k.Name)
		child, fault = t.read(spare)
		t.keyType.Return(spare)
	case reflect.Interface:
		child, fault = t.findDynamic(k, k.Name)
	}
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

// findInteger tries an integer as each type that decoders use for one.
func (t *table) findInteger(k *Key) (child reflect.Value, fault Fault) {
	i, signed := k.Index.Int64()
	u, unsigned := k.Index.Uint64()
	fault = Mismatch
	for _, try := range [...]struct {
		key  any
		fits bool
	}{{int(i), signed && math.MinInt <= i && i <= math.MaxInt}, {i, signed}, {u, unsigned}} {
		if !try.fits {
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
		results := t.get.Call([]reflect.Value{t.v, key})
		return results[0], found(results[1].Bool())
	}
	child := t.v.MapIndex(key)
	return child, found(child.IsValid())
}
