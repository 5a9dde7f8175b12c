package walk

import (
	"math"
	"reflect"
	"runtime"
	"sync"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/syntax"
)

// A table is a Go map, or a value that is a map by its methods.
type table struct {
	v      reflect.Value
	key    reflect.Type
	get    reflect.Value // the method, a function of v and a key, if it is needed
	shared *sync.Map     // v, if it is one
}

// find returns the value under the key that s, read as the given kind, makes.
func (t *table) find(s *Step, as syntax.Kind, original any) (reflect.Value, Fault) {
	kind := t.key.Kind()
	switch {
	case kind == reflect.Interface:
		return t.findDynamic(s, as, original)
	case kind == reflect.String && as == syntax.Name:
		if m, ok := As[map[string]any](t.v); ok {
			x, ok := m[s.Name]
			return reflect.ValueOf(x), found(ok)
		}
	case kind != reflect.Bool && !number.IsNumber(kind):
		if as != syntax.Key {
			return reflect.Value{}, Mismatch
		}
		return t.findExact(original, s.kept)
	}

	// The key is a string, a bool or a number. It is built in a spare variable,
	// so that a miss allocates nothing.
	spares := &infoOf(t.key).spares
	spare := spares.Get()
	key := reflect.ValueOf(spare).Elem()
	child, fault := reflect.Value{}, setKey(key, s, as, reflect.ValueOf(original))
	if fault == OK {
		child, fault = t.read(key)
	}
	key.SetZero()
	spares.Put(spare)
	return child, fault
}

func found(ok bool) Fault {
	if ok {
		return OK
	}
	return NoKey
}

// setKey sets a string, bool or numeric key to exactly the value of the step.
// A number that the key cannot hold is in no such map, so it is NoKey.
func setKey(key reflect.Value, s *Step, as syntax.Kind, original reflect.Value) Fault {
	switch kind := key.Kind(); {
	case kind == reflect.String:
		key.SetString(s.Name)
	case kind == reflect.Bool && original.Kind() == reflect.Bool:
		key.SetBool(original.Bool())
	case kind == reflect.Bool:
		return Mismatch
	case as == syntax.Index:
		return found(s.Index.Store(key))
	case !original.CanFloat():
		return Mismatch
	case key.CanFloat():
		key.SetFloat(original.Float())
		return found(key.Float() == original.Float())
	default:
		n, whole := number.Whole(original.Float())
		return found(whole && n.Store(key))
	}
	return OK
}

// findDynamic is find for keys of an interface type. It tries the step as it was
// written, then as a plain string or as each type that decoders use for integers.
func (t *table) findDynamic(s *Step, as syntax.Kind, original any) (reflect.Value, Fault) {
	var keys [4]any
	n := 0
	if original != nil {
		keys[n], n = original, n+1
	}
	switch as {
	case syntax.Name:
		keys[n], n = s.Name, n+1
	case syntax.Index:
		if i, ok := s.Index.Int64(); ok {
			if math.MinInt <= i && i <= math.MaxInt {
				keys[n], n = int(i), n+1
			}
			keys[n], n = i, n+1
		}
		if u, ok := s.Index.Uint64(); ok {
			keys[n], n = u, n+1
		}
	}

	fault := Mismatch
	for i, key := range keys[:n] {
		var child reflect.Value
		var f Fault
		switch {
		case i == 0 && s.literal:
			child, f = t.findExact(key, s.kept)
		case key == original:
			continue
		default:
			child, f = t.guess(key)
		}
		if f != NoKey && f != Mismatch {
			return child, f
		}
		if f == NoKey {
			fault = f
		}
	}
	return reflect.Value{}, fault
}

// guess is findExact for a key whose type the caller did not choose. A sorted
// container may assert the type of its keys; a failed guess is no fault of its
// own or of the caller's, so that one panic does not pass through.
func (t *table) guess(key any) (child reflect.Value, fault Fault) {
	if t.get.IsValid() {
		defer func() {
			r := recover()
			if _, wrongType := r.(*runtime.TypeAssertionError); wrongType {
				child, fault = reflect.Value{}, Mismatch
			} else if r != nil {
				panic(r)
			}
		}()
	}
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
