package edit

import (
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/old/explain"
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
	"github.com/safe/safe/internal/rawjson"
)

// This file writes a Go value into the patch, as encoding/json would.

const bytesInUnit = 2 // that are written

// encode writes v, and counts that as work.
func (e *editor) encode(v reflect.Value, depth work.Depth) bool {
	for hops := 0; v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface; hops++ {
		if v = v.Elem(); hops == work.MaxDepth {
			return e.fail(status.TooDeep, shape.Value{})
		}
	}
	w := &e.patch.Writer
	if !v.IsValid() {
		w.Raw("null")
		return e.paid()
	}
	switch t := shape.TypeOf(v.Type()); {
	case t.Holder == shape.RawJSON || t.Holder == shape.ParsedJSON:
		return e.encodeText(v)
	case t.Marshals() && marshals(v):
		return e.encodeMarshalled(v, t)
	case v.Type() == reflect.TypeFor[time.Duration]():
		return e.refuse(explain.Duration, v.Type())
	case t.Scalar != shape.NoScalar:
		return e.encodeScalar(v, t.Scalar) && e.paid()
	case t.Bytes && !shape.TypeOf(v.Type().Elem()).Marshals():
		return e.refuse(explain.Bytes, v.Type())
	case v.Kind() == reflect.Struct:
		return e.refuse(explain.Struct, v.Type())
	case v.Kind() != reflect.Map && v.Kind() != reflect.Slice && v.Kind() != reflect.Array:
		return e.refuse(explain.NotJSON, v.Type())
	case v.Kind() != reflect.Array && v.IsNil():
		return e.encode(reflect.Value{}, depth)
	case !e.fits(1) || !e.enter(v, &depth, v.Len(), costElement):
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
	e.SpendEach(e.patch.Unpaid()/bytesInUnit, 1)
	return e.Spend(0) || e.fail(status.TooMuch, shape.Value{})
}

// fits readies the patch for containers that are nested so deep, and reports whether they may be.
func (e *editor) fits(depth int) bool {
	e.patch.Lay()
	return e.patch.Depth+depth <= rawjson.MaxDepth || e.fail(status.TooDeep, shape.Value{})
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

func (e *editor) encodeScalar(v reflect.Value, sort shape.Scalar) bool {
	switch w := &e.patch.Writer; sort {
	case shape.Bool:
		w.Raw(strconv.FormatBool(v.Bool()))
	case shape.Integer:
		if v.CanInt() {
			w.Text = strconv.AppendInt(w.Text, v.Int(), 10)
		} else {
			w.Text = strconv.AppendUint(w.Text, v.Uint(), 10)
		}
	case shape.Text:
		if !e.isUTF8(v.String()) {
			return false
		}
		w.String(v.String())
	case shape.Decimal:
		if _, ok := number.ParseDecimal(v.String()); !ok {
			return e.refuse(explain.BadNumber, v.Type())
		}
		w.Raw(v.String())
	default:
		if math.IsNaN(v.Float()) || math.IsInf(v.Float(), 0) {
			return e.refuse(explain.NotFinite, nil)
		}
		w.Float(v.Float(), v.Type().Bits())
	}
	return true
}

// isUTF8 checks text that is to be written, and counts it as data.
func (e *editor) isUTF8(text string) bool {
	e.Scan(text, 1)
	return utf8.ValidString(text) || e.refuse(explain.NotUTF8, nil)
}

// encodeText checks the JSON text v, and writes it as it is.
func (e *editor) encodeText(v reflect.Value) bool {
	if v.Kind() == reflect.Slice && !v.IsNil() && v.Len() == 0 {
		v = reflect.ValueOf([]byte(" ")) // It is no value, and not null.
	}
	text := shape.OfReflect(v)
	if fault := text.OpenText(&e.Context); fault != status.OK {
		e.inValue = true
		return e.fail(fault, text)
	}
	j, _ := text.JSON()
	raw := j.Raw()
	if e.ScanJSON(j, len(raw)); !utf8.ValidString(raw) {
		return e.refuse(explain.NotUTF8, nil)
	}
	e.patch.Raw(raw)
	return e.fits(j.Depth()) && e.paid()
}

func (e *editor) encodeMarshalled(v reflect.Value, t *shape.Type) bool {
	value := shape.OfReflect(v)
	inner, fault := e.StandsFor(t, &value, shape.Loose, keys.Trusted)
	j, isJSON := inner.JSON()
	switch {
	case fault.Class() == status.OverLimit:
		return e.fail(fault, value)
	case fault != status.OK:
		return e.refuse(explain.Unmarshalled, v.Type())
	case !isJSON:
		return e.encodeScalar(inner.Reflect(), shape.Text) && e.paid()
	}
	if !e.isUTF8(j.Raw()) || !e.fits(j.Depth()) {
		return false
	}
	return e.patch.Value(j, e.paid)
}

func (e *editor) encodeMap(v reflect.Value, depth work.Depth) bool {
	members := make(map[string]reflect.Value, v.Len())
	for entry := v.MapRange(); entry.Next(); {
		name, ok := e.keyText(entry.Key())
		if !ok || members[name].IsValid() {
			return e.refuse(explain.BadKeys, v.Type())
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
	v := shape.OfReflect(key)
	t, fault := v.Open(&e.Context)
	switch {
	case fault != status.OK:
		return "", false
	case t.Scalar == shape.Text || t.Scalar == shape.Decimal:
		return v.Text(), true
	case t.TextMarshaler() != nil && marshals(v.Typed()):
		return e.KeyText(t, &v, keys.Trusted)
	case t.Scalar == shape.Integer:
		return v.Int().String(), true
	}
	return "", false
}
