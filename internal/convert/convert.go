// Package convert turns a value that was found into the type that was asked for,
// exactly or not at all. It knows no path.
package convert

import (
	"encoding"
	"reflect"
	"time"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/walk"
)

// To returns v as a T. If it cannot, it returns the zero value and false, and
// says why in failure.
func To[T any](v *walk.Value, failure *Failure) (out T, ok bool) {
	if wantsAnything[T]() {
		return out, true
	}
	want := reflect.TypeFor[T]()
	switch how := choose(v, want, failure); how {
	case asStored:
		if rv := v.Reflect(); rv.IsValid() {
			out, _ = walk.As[T](rv) // false only for null
		}
		return out, true
	case scalar:
		ok = setScalar(reflect.ValueOf(&out).Elem(), v, failure)
		return out, ok
	case refused:
		return out, false
	default:
		// These rules let their destination escape, so it is not out.
		built := new(T)
		if !how.apply(reflect.ValueOf(built).Elem(), v, walk.Depth{}, failure) {
			return out, false
		}
		return *built, true
	}
}

// A rule is one way to convert.
type rule uint8

const (
	refused rule = iota
	asStored
	scalar
	unmarshalled
	collection
)

// choose returns the rule for converting v to want, and moves v through as many
// pointers as that rule needs.
func choose(v *walk.Value, want reflect.Type, failure *Failure) rule {
	if want == reflect.TypeFor[any]() {
		return asStored
	}
	same, fault := v.Until(want)
	if fault != walk.OK {
		failure.fail(reasonFor(fault), v, want)
		return refused
	}
	from, to := v.Shape().Kind(), want.Kind()
	switch {
	case same && to == reflect.String:
		return scalar // the same result, with no need to box the text
	case same:
		return asStored
	case isText(v) && want != reflect.TypeFor[time.Duration]() &&
		reflect.PointerTo(want).Implements(reflect.TypeFor[encoding.TextUnmarshaler]()):
		return unmarshalled
	case to == reflect.String || to == reflect.Bool || number.IsNumber(to):
		return scalar
	case to == reflect.Slice && walk.FormOf(v.Shape()) == walk.List, to == reflect.Map && from == reflect.Map:
		return collection
	}
	failure.fail(mismatch, v, want)
	return refused
}

// apply sets dst, a zero value, to v, and reports whether it could.
func (how rule) apply(dst reflect.Value, v *walk.Value, depth walk.Depth, failure *Failure) bool {
	switch how {
	case refused:
		return false
	case asStored:
		if rv := v.Reflect(); rv.IsValid() {
			dst.Set(rv)
		}
		return true
	case scalar:
		return setScalar(dst, v, failure)
	case unmarshalled:
		return unmarshal(dst, v, failure)
	}
	return setCollection(dst, v, depth, failure)
}

// isText reports whether v is a string that is not a json.Number.
func isText(v *walk.Value) bool {
	return v.Shape().Kind() == reflect.String && !isJSONNumber(v.Shape().Type())
}

// isJSONNumber recognizes json.Number without importing encoding/json.
func isJSONNumber(t reflect.Type) bool {
	return t.Kind() == reflect.String && t.PkgPath() == "encoding/json" && t.Name() == "Number"
}
