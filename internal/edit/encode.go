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

// This file writes a Go value as JSON text, as encoding/json would.

// An encoder writes values into a patch. It knows no place and no path.
type encoder struct {
	resolver *value.Resolver
	copier   *copier // converts a lax value
	patch    *rawjson.Patch
}

// replace puts x in place of old, which is the root or a child of the container that the patch is in.
func (e *encoder) replace(old rawjson.Value, x any) failure.Failure {
	if rev, ok := x.(*revision); ok {
		return e.revise(old, rev)
	}
	e.patch.Replace(old)
	f := e.writeValue(old, x)
	e.patch.End()
	return f
}

// revise is replace for an object or an array of which some members stay.
func (e *encoder) revise(old rawjson.Value, rev *revision) failure.Failure {
	e.patch.Enter(old)
	defer e.patch.Leave()

	var removed, onPath []int
	for _, m := range rev.removed {
		removed = append(removed, m.index)
	}
	for _, m := range rev.changed {
		onPath = append(onPath, m.index)
		f := e.replace(old.Child(m.index), m.value)
		if !f.OK() {
			return f
		}
	}
	removed, lookalike := removeChildren(e.patch, old, removed, append(onPath, removed...))
	if lookalike != value.NoIndex {
		return refusal(status.LookalikeKeys, nil)
	}
	if len(rev.entries) > 0 {
		return e.addMembers(old, rev.entries, removed)
	}
	return e.addElements(old, rev.elements, rev.before)
}

// addMembers adds to the object that the patch is in, which has lost the members at those sorted indexes.
func (e *encoder) addMembers(object rawjson.Value, entries map[any]any, removed []int) failure.Failure {
	members := make(map[string]reflect.Value, len(entries))
	f := e.putByName(members, reflect.ValueOf(entries))
	if !f.OK() {
		return f
	}
	for name := range members {
		old, _, isTaken := object.Lookup(name)
		i, _ := object.IndexOf(old)
		if _, isRemoved := slices.BinarySearch(removed, i); isTaken && !isRemoved {
			return refusal(status.WriteBadKeys, reflect.TypeOf(entries))
		}
	}
	e.patch.Extend()
	defer e.patch.End()
	return e.encodeMembers(members, limit.Depth{})
}

// addElements adds to the array that the patch is in, before the element at that index or at its end.
func (e *encoder) addElements(array rawjson.Value, elements []any, before int) failure.Failure {
	for _, x := range elements {
		isLast := before == array.Len()
		if isLast {
			e.patch.Extend()
			e.patch.Next()
		} else {
			e.patch.Before(array.At(before))
		}
		f := e.writeValue(rawjson.Value{}, x)
		if !f.OK() {
			return f
		}
		if !isLast {
			e.patch.Next()
		}
		e.patch.End()
	}
	return failure.Failure{}
}

// writeValue writes x in place of old. One that is lax becomes a number or a bool if old is one.
func (e *encoder) writeValue(old rawjson.Value, x any) failure.Failure {
	x, rules := unwrap(x)
	v := reflect.ValueOf(x)
	want := scalarTypeOf(old)
	if rules != nil && x != nil && want != nil {
		v = reflect.New(want).Elem()
		f := e.copier.convertForText(v, x, rules)
		if !f.OK() {
			return f
		}
	}
	e.resolver.Meter.Grant(placeCredit)
	return e.encode(v, limit.Depth{})
}

// scalarTypeOf returns the Go type for j if that is a number or a bool, and otherwise nil.
func scalarTypeOf(j rawjson.Value) reflect.Type {
	switch j.Kind() {
	case rawjson.Number:
		return reflect.TypeFor[value.Digits]()
	case rawjson.True, rawjson.False:
		return reflect.TypeFor[bool]()
	}
	return nil
}

// writtenUnit is the number of bytes that it is one unit of work to write.
const writtenUnit = 4

// encode writes v, and counts that as work.
func (e *encoder) encode(v reflect.Value, depth limit.Depth) failure.Failure {
	for pointers := 0; v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface; pointers++ {
		if pointers == limit.MaxDepth {
			return failure.Failure{Code: status.TooDeep}
		}
		v = v.Elem()
	}
	f := e.encodeByType(v, depth)
	if !f.OK() {
		return f
	}
	return failure.Failure{Code: e.payForWritten()}
}

// encodeByType is encode for a value that is no pointer or interface.
func (e *encoder) encodeByType(v reflect.Value, depth limit.Depth) failure.Failure {
	if !v.IsValid() {
		e.patch.Raw("null")
		return failure.Failure{}
	}
	t, kind := value.TypeOf(v.Type()), v.Kind()
	switch {
	case t.Holder.IsJSON():
		return e.encodeText(v)
	case t.Codec.Marshals() && marshals(v):
		return e.encodeMarshalled(v, t)
	case t.HasUncalledMarshaler():
		return failure.Failure{Code: status.WriteUnmarshalled, Found: value.OfReflect(v)}
	case v.Type() == reflect.TypeFor[time.Duration]():
		return refusal(status.WriteDuration, v.Type())
	case t.Scalar != value.NoScalar:
		return e.encodeScalar(v, t.Scalar)
	case t.IsBytes && !value.TypeOf(v.Type().Elem()).Codec.Marshals():
		return refusal(status.WriteBytes, v.Type())
	case kind == reflect.Struct:
		return refusal(status.WriteStruct, v.Type())
	case kind != reflect.Map && kind != reflect.Slice && kind != reflect.Array:
		return refusal(status.WriteNotJSON, v.Type())
	case kind != reflect.Array && v.IsNil():
		return e.encodeByType(reflect.Value{}, depth)
	}

	code := e.prepareNesting(1)
	if code == status.OK {
		depth, code = goInto(e.resolver, v, depth, v.Len(), 2)
	}
	if code != status.OK {
		return failure.Failure{Code: code}
	}
	if kind == reflect.Map {
		return e.encodeMap(v, depth)
	}
	return e.encodeList(v, depth)
}

// payForWritten counts what has been written since it was last called.
func (e *encoder) payForWritten() status.Code {
	e.resolver.Meter.Spend(e.patch.Unpaid() / writtenUnit)
	return e.resolver.Meter.Check()
}

// prepareNesting readies the patch for containers that are nested so deep, unless that is too deep.
func (e *encoder) prepareNesting(depth int) status.Code {
	e.patch.Lay()
	if e.patch.Depth+depth > rawjson.MaxDepth {
		return status.TooDeep
	}
	return status.OK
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

func (e *encoder) encodeScalar(v reflect.Value, scalar value.Scalar) failure.Failure {
	w := &e.patch.Writer
	switch {
	case scalar.IsNumber():
		return writeNumber(w, v)
	case scalar == value.Bool:
		w.Raw(strconv.FormatBool(v.Bool()))
	case e.isUTF8(v.String()):
		w.String(v.String())
	default:
		return refusal(status.WriteNotUTF8, nil)
	}
	return failure.Failure{}
}

// writeNumber writes v, which is an integer, a float, or the text of a number.
func writeNumber(w *rawjson.Writer, v reflect.Value) failure.Failure {
	switch {
	case v.CanInt():
		w.Text = strconv.AppendInt(w.Text, v.Int(), 10)
	case v.CanUint():
		w.Text = strconv.AppendUint(w.Text, v.Uint(), 10)
	case v.CanFloat():
		if math.IsNaN(v.Float()) || math.IsInf(v.Float(), 0) {
			return refusal(status.WriteNotFinite, nil)
		}
		w.Float(v.Float(), v.Type().Bits())
	default:
		if _, ok := number.ParseDecimal(v.String()); !ok {
			return refusal(status.WriteBadNumber, v.Type())
		}
		w.Raw(v.String())
	}
	return failure.Failure{}
}

// isUTF8 checks text that is to be written, and counts it as data.
func (e *encoder) isUTF8(text string) bool {
	e.resolver.Meter.Spend(len(text) / limit.TextUnit)
	if e.resolver.Meter.InDebt() {
		e.resolver.Earn(value.Of(text), len(text)/2)
	}
	return utf8.ValidString(text)
}

// encodeText checks the JSON text v, and writes it as it is.
func (e *encoder) encodeText(v reflect.Value) failure.Failure {
	if v.Kind() == reflect.Slice && !v.IsNil() && v.Len() == 0 {
		v = reflect.ValueOf([]byte(" ")) // It is no value, and not null.
	}
	text, code := e.resolver.OpenJSON(value.OfReflect(v))
	if code != status.OK {
		return failure.Failure{Code: code, InValue: true}
	}
	j, _ := text.JSON()
	if j.Doc != nil {
		e.resolver.Visit(text, j.Size()/writtenUnit)
	}
	if !j.IsUTF8() {
		return refusal(status.WriteNotUTF8, nil)
	}
	e.patch.Embed(j)
	return failure.Failure{Code: e.prepareNesting(j.Depth())}
}

func (e *encoder) encodeMarshalled(v reflect.Value, t *value.Type) failure.Failure {
	n := value.OfReflect(v)
	inner, code := e.resolver.Unwrap(n, t, value.ForLax, keys.Trusted)
	if code.Class() == status.OverLimit {
		return failure.Failure{Code: code, Found: n}
	}
	if code != status.OK {
		return failure.Failure{Code: status.MarshalFailed, Found: n}
	}
	j, isJSON := inner.JSON()
	if !isJSON {
		return e.encodeScalar(inner.Reflect(), value.Text)
	}

	if !e.isUTF8(j.Raw()) {
		return refusal(status.WriteNotUTF8, nil)
	}
	code = e.prepareNesting(j.Depth())
	if code != status.OK {
		return failure.Failure{Code: code}
	}
	// If this gives up, the meter has run out, which the caller will see.
	e.patch.Value(j, func() bool { return e.payForWritten() == status.OK })
	return failure.Failure{}
}

func (e *encoder) encodeList(v reflect.Value, depth limit.Depth) failure.Failure {
	e.patch.Open('[')
	for i := range v.Len() {
		e.patch.Next()
		f := e.encode(v.Index(i), depth)
		if !f.OK() {
			return f
		}
	}
	e.patch.Close(']')
	return failure.Failure{}
}

func (e *encoder) encodeMap(v reflect.Value, depth limit.Depth) failure.Failure {
	members := make(map[string]reflect.Value, v.Len())
	f := e.putByName(members, v)
	if !f.OK() {
		return f
	}
	e.patch.Open('{')
	defer e.patch.Close('}')
	return e.encodeMembers(members, depth)
}

// putByName puts the entries of the map v in members, under the names that are to be written.
func (e *encoder) putByName(members map[string]reflect.Value, v reflect.Value) failure.Failure {
	for entry := v.MapRange(); entry.Next(); {
		name, ok := e.keyText(entry.Key())
		if !ok || members[name].IsValid() {
			return refusal(status.WriteBadKeys, v.Type())
		}
		members[name] = entry.Value()
	}
	return failure.Failure{}
}

// encodeMembers writes members in the order of their names.
func (e *encoder) encodeMembers(members map[string]reflect.Value, depth limit.Depth) failure.Failure {
	for _, name := range slices.Sorted(maps.Keys(members)) {
		if !e.isUTF8(name) {
			return refusal(status.WriteNotUTF8, nil)
		}
		e.patch.Key(name)
		f := e.encode(members[name], depth)
		if !f.OK() {
			return f
		}
	}
	return failure.Failure{}
}

// keyText returns the name that an encoder writes for the key of a map, and false if it has none.
func (e *encoder) keyText(key reflect.Value) (string, bool) {
	n, t, code := e.resolver.Indirect(value.OfReflect(key))
	switch {
	case code != status.OK, t.AppendsText && t.Codec.TextMarshaler() == nil:
		return "", false
	case t.Scalar == value.Text || t.Scalar == value.Decimal:
		return n.Text(), true
	case t.Codec.TextMarshaler() != nil && marshals(n.Reflect()):
		return e.resolver.KeyText(n, t, keys.Trusted)
	case t.Scalar == value.Integer:
		return n.Int().String(), true
	}
	return "", false
}
