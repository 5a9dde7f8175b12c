package edit

import (
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file writes a Go value into the patch, as encoding/json would.

const bytesInUnit = 4 // that are written

// encode writes v, and counts that as limit.
func (e *editor) encode(v reflect.Value, depth limit.Depth) bool {
	for pointers := 0; v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface; pointers++ {
		if v = v.Elem(); pointers == limit.MaxDepth {
			return e.fail(status.TooDeep, value.Node{})
		}
	}
	w := &e.patch.Writer
	if !v.IsValid() {
		w.Raw("null")
		return e.paid()
	}
	switch t := value.TypeOf(v.Type()); {
	case t.Holder == value.RawJSON || t.Holder == value.ParsedJSON:
		return e.encodeText(v)
	case t.Codec.Marshals() && marshals(v):
		return e.encodeMarshalled(v, t)
	case v.Type() == reflect.TypeFor[time.Duration]():
		return e.refuse(status.WriteDuration, v.Type())
	case t.Scalar != value.NoScalar:
		return e.encodeScalar(v, t.Scalar) && e.paid()
	case t.IsBytes && !value.TypeOf(v.Type().Elem()).Codec.Marshals():
		return e.refuse(status.WriteBytes, v.Type())
	case v.Kind() == reflect.Struct:
		return e.refuse(status.WriteStruct, v.Type())
	case v.Kind() != reflect.Map && v.Kind() != reflect.Slice && v.Kind() != reflect.Array:
		return e.refuse(status.WriteNotJSON, v.Type())
	case v.Kind() != reflect.Array && v.IsNil():
		return e.encode(reflect.Value{}, depth)
	case !e.fits(1) || !e.enter(v, &depth, v.Len(), 2):
		return false
	case v.Kind() == reflect.Map:
		return e.encodeMap(v, depth)
	}
	w.Open('[')
	for i := range v.Len() {
		if w.Next(); !e.encode(v.Index(i), depth) {
			return false
		}
	}
	w.Close(']')
	return e.paid()
}

// paid counts what has been written since it was last called, and reports whether the edit may go on.
func (e *editor) paid() bool {
	return e.spend(e.patch.Unpaid() / bytesInUnit)
}

// fits readies the patch for containers that are nested so deep, and reports whether they may be.
func (e *editor) fits(depth int) bool {
	e.patch.Lay()
	return e.patch.Depth+depth <= rawjson.MaxDepth || e.fail(status.TooDeep, value.Node{})
}

// marshals reports whether the marshaler of v is to be called. As for encoding/json, one that
// needs a pointer is passed over where there is none, unless v could not be written without it.
func marshals(v reflect.Value) bool {
	if v.CanAddr() || v.Kind() == reflect.Struct {
		return true
	}
	switch v.Interface().(type) {
	case interface{ MarshalJSON() ([]byte, error) }, interface{ MarshalText() ([]byte, error) }:
		return true
	}
	return false
}

func (e *editor) encodeScalar(v reflect.Value, sort value.Scalar) bool {
	switch w := &e.patch.Writer; sort {
	case value.Bool:
		w.Raw(strconv.FormatBool(v.Bool()))
	case value.Integer:
		if v.CanInt() {
			w.Text = strconv.AppendInt(w.Text, v.Int(), 10)
		} else {
			w.Text = strconv.AppendUint(w.Text, v.Uint(), 10)
		}
	case value.Text:
		if !e.isUTF8(v.String()) {
			return false
		}
		w.String(v.String())
	case value.Decimal:
		if _, ok := number.ParseDecimal(v.String()); !ok {
			return e.refuse(status.WriteBadNumber, v.Type())
		}
		w.Raw(v.String())
	default:
		if math.IsNaN(v.Float()) || math.IsInf(v.Float(), 0) {
			return e.refuse(status.WriteNotFinite, nil)
		}
		w.Float(v.Float(), v.Type().Bits())
	}
	return true
}

// isUTF8 checks text that is to be written, and counts it as data.
func (e *editor) isUTF8(text string) bool {
	e.resolver.Meter.Spend(len(text) / limit.TextUnit)
	if e.resolver.Meter.InDebt() {
		e.resolver.Earn(value.Of(text), len(text)/2)
	}
	return utf8.ValidString(text) || e.refuse(status.WriteNotUTF8, nil)
}

// encodeText checks the JSON text v, and writes it as it is.
func (e *editor) encodeText(v reflect.Value) bool {
	if v.Kind() == reflect.Slice && !v.IsNil() && v.Len() == 0 {
		v = reflect.ValueOf([]byte(" ")) // It is no value, and not null.
	}
	text, code := e.resolver.OpenJSON(value.OfReflect(v))
	if code != status.OK {
		e.failure = failure.Failure{Code: code, InValue: true}
		return false
	}
	j, _ := text.JSON()
	raw := j.Raw()
	if e.resolver.Visit(text, len(raw)/bytesInUnit); !utf8.ValidString(raw) {
		return e.refuse(status.WriteNotUTF8, nil)
	}
	e.patch.Raw(raw)
	return e.fits(j.Depth()) && e.paid()
}

func (e *editor) encodeMarshalled(v reflect.Value, t *value.Type) bool {
	x := value.OfReflect(v)
	inner, code := e.resolver.Unwrap(x, t, value.ForLax, keys.Trusted)
	j, isJSON := inner.JSON()
	switch {
	case code.Class() == status.OverLimit:
		return e.fail(code, x)
	case code != status.OK:
		return e.fail(status.MarshalFailed, x)
	case !isJSON:
		return e.encodeScalar(inner.Reflect(), value.Text) && e.paid()
	}
	if !e.isUTF8(j.Raw()) || !e.fits(j.Depth()) {
		return false
	}
	return e.patch.Value(j, e.paid)
}

func (e *editor) encodeMap(v reflect.Value, depth limit.Depth) bool {
	members := make(map[string]reflect.Value, v.Len())
	for entry := v.MapRange(); entry.Next(); {
		name, ok := e.keyText(entry.Key())
		if !ok || members[name].IsValid() {
			return e.refuse(status.WriteBadKeys, v.Type())
		}
		members[name] = entry.Value()
	}
	e.patch.Open('{')
	for _, name := range slices.Sorted(maps.Keys(members)) {
		if e.patch.Key(name); !e.isUTF8(name) || !e.encode(members[name], depth) {
			return false
		}
	}
	e.patch.Close('}')
	return e.paid()
}

func (e *editor) keyText(key reflect.Value) (string, bool) {
	v, t, code := e.resolver.Indirect(value.OfReflect(key))
	switch {
	case code != status.OK:
		return "", false
	case t.Scalar == value.Text || t.Scalar == value.Decimal:
		return v.Text(), true
	case t.Codec.TextMarshaler() != nil && marshals(v.Reflect()):
		return e.resolver.KeyText(v, t, keys.Trusted)
	case t.Scalar == value.Integer:
		return v.Int().String(), true
	}
	return "", false
}
