package shape

import (
	"reflect"
	"sync/atomic"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/methods"
	"github.com/safe/safe/internal/old/work"
)

// A Type is what is worked out once for a Go type.
type Type struct {
	id        uintptr
	container container // nil if the type holds nothing
	record    *record   // the fields of a struct
	wrapper   wrapper
	methods.Codec
	Clock methods.Clock
	leaf  bool
	flat  bool
	*keys.Spares
	Name atomic.Pointer[string] // as messages show it, once one has

	Scalar         Scalar
	Holder         Holder
	Bytes          bool // a slice of bytes
	IsTime, IsPair bool
	Costumed       bool // it may stand for another value, or for a time
}

// The types that encoding/json decodes to are known without a look in the cache.
var (
	objectType = Type{id: 1, container: object{}}
	arrayType  = Type{id: 2, container: &slice{weight: 1}}
	textType   = Type{id: 3, Scalar: Text}
	floatType  = Type{id: 4, Scalar: Float64}
)

// classify works out what t is. It is the one place that does.
func classify(t reflect.Type) *Type {
	info := &Type{id: work.TypeID(t), Scalar: scalarOf(t), leaf: isLeaf(t)}
	info.Codec, info.Clock = methods.CodecOf(t), methods.ClockOf(t)
	info.wrapper = wrapperOf(t, &info.Codec)
	info.IsTime, info.IsPair, info.flat = methods.IsTime(t), isPair(t), info.Marshals() && isFlat(t, map[reflect.Type]bool{})
	info.Costumed = info.flat || info.wrapper.wraps || info.IsPair || info.Clock.IsInstant()
	info.Spares = keys.SparesOf(t)

	switch kind := t.Kind(); {
	case isParsedJSON(t):
		info.Holder, info.record = ParsedJSON, newRecord(t)
	case t == reflect.TypeFor[Lax]():
		info.Holder, info.record = LaxRoot, new(record)
	case isRawJSON(t):
		info.Holder, info.container = RawJSON, newSlice(t)
	case kind == reflect.Slice && isPair(t.Elem()):
		info.container = newPairs(t)
	case kind == reflect.Slice || kind == reflect.Array:
		info.container, info.Bytes = newSlice(t), kind == reflect.Slice && t.Elem().Kind() == reflect.Uint8
	case kind == reflect.Map && t.AssignableTo(reflect.TypeFor[map[string]any]()):
		info.container = object{}
	case kind == reflect.Map && t.AssignableTo(reflect.TypeFor[map[string]string]()):
		info.container = labels{newGoMap(t)}
	case kind == reflect.Map:
		info.container = newGoMap(t)
	case kind == reflect.Struct:
		info.record = newRecord(t)
		info.container = withMethods(t, info.record)
	default:
		info.container = withMethods(t, nil)
	}
	return info
}

// isLeaf reports whether it is plain that no value of type t holds another.
func isLeaf(t reflect.Type) bool {
	if scalarOf(t) == NoScalar && (t.Kind() != reflect.Struct || t.NumField() > 0) {
		return false
	}
	return withMethods(t, nil) == nil
}

// IsLeaf reports whether the values of type t hold no others.
func (t *Type) IsLeaf() bool { return t.container == nil }

func scalarOf(t reflect.Type) Scalar {
	switch kind := t.Kind(); {
	case kind == reflect.Bool:
		return Bool
	case kind == reflect.String && t.PkgPath() == "encoding/json" && t.Name() == "Number", t == reflect.TypeFor[Digits]():
		return Decimal
	case kind == reflect.String:
		return Text
	case reflect.Int <= kind && kind <= reflect.Uintptr:
		return Integer
	case kind == reflect.Float32:
		return Float32
	case kind == reflect.Float64:
		return Float64
	}
	return NoScalar
}

// Digits is a number in JSON's notation, as a json.Number is.
type Digits string

// Fields returns the names of a struct, or nil if t is none.
func (t *Type) Fields() *fields.Table {
	if t.record == nil {
		return nil
	}
	return t.record.table
}

// Task returns a number that stands for conversion to t.
func (t *Type) Task() uintptr { return t.id }
