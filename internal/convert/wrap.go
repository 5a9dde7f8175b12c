package convert

import (
	"reflect"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file holds what an edit adds to a conversion: it fills the wrappers that a read takes off.

// A wrapFunc is the type of wrap. A Converter holds it so that only an edit links it.
type wrapFunc func(c *Converter, dst Target, n value.Node, unwraps int, outer failure.Failure) failure.Failure

// ForEdit returns a Converter for the values that an edit stores.
func ForEdit(r *value.Resolver) Converter {
	return Converter{Resolver: r, Mode: keys.Trusted, wrap: wrap}
}

// Overwrite sets the scalar dst to the scalar x, and reports whether it was plain how.
// If not, it has done nothing.
func Overwrite(dst reflect.Value, x any) bool {
	return !methods.IsDuration(dst.Type()) && setQuickly(dst, value.Of(x)) == status.OK
}

// wrap sets dst, which n does not suit, to a wrapper of n. If dst is no wrapper, it returns
// outer, the failure so far.
func wrap(c *Converter, dst Target, n value.Node, unwraps int, outer failure.Failure) failure.Failure {
	isNull := outer.Code == status.Nil
	if unwraps == 0 || len(outer.At) > 0 || !isNull && outer.Code.Class() != status.WrongType {
		return outer
	}
	dst.Value.SetZero()
	wrapper := dst
	isPointer := dst.Value.Kind() == reflect.Pointer && !isNull
	if isPointer {
		dst.Value.Set(reflect.New(dst.Value.Type().Elem()))
		wrapper = TargetOf(dst.Value.Elem())
	}

	inner, valid := wrapper.Type.WrappedFields()
	_, _, isClock := methods.SecondsAndNanos(wrapper.Value.Type())
	if inner == value.NoIndex && !isClock {
		return outer
	}
	f := outer
	switch {
	case isPointer:
		f = c.Retry(wrapper, n, unwraps-1)
	case isClock:
		f = c.setClock(wrapper, n, outer)
	case !isNull && c.losesUnit(wrapper.Value.Type().Field(inner), n):
		return dst.Fail(status.OtherUnit, n)
	case !isNull:
		f = c.Retry(TargetOf(wrapper.Value.Field(inner)), n, unwraps-1)
		if valid != value.NoIndex {
			wrapper.Value.Field(valid).SetBool(true)
		}
	case valid != value.NoIndex || value.Nullable(wrapper.Value.Field(inner).Kind()):
		f = failure.Failure{} // The zero wrapper is null.
	}
	if IsMismatch(f) {
		return outer
	}
	if f.OK() && c.depth == (limit.Depth{}) {
		c.filled = append(c.filled, dst.Value)
	}
	return f
}

// losesUnit reports whether n is or wraps a duration, and field is a plain number that is named
// for another unit than nanoseconds.
func (c *Converter) losesUnit(field reflect.StructField, n value.Node) bool {
	t := methods.Pointee(field.Type)
	if !value.TypeOf(t).Scalar.IsNumber() || methods.IsDuration(t) || !namesOtherUnit(field.Name) {
		return false
	}
	inner, _ := c.Resolver.Innermost(n, nil)
	return methods.IsDuration(inner.GoType())
}

// namesOtherUnit reports whether the first word of name that is a unit of time is not nanoseconds.
func namesOtherUnit(name string) bool {
	for name != "" {
		var word string
		word, name = cutWord(name)
		switch strings.ToLower(word) {
		case "nano", "nanos", "nanoseconds", "nsec", "ns":
			return false
		case "micro", "micros", "microseconds", "usec", "us", "milli", "millis", "milliseconds", "msec", "ms",
			"seconds", "secs", "sec", "minutes", "mins", "hours", "days", "weeks", "months", "years":
			return true
		}
	}
	return false
}

// cutWord splits a Go name before its second word.
func cutWord(name string) (word, rest string) {
	for i := 1; i < len(name); i++ {
		if unicode.IsUpper(rune(name[i])) && !unicode.IsUpper(rune(name[i-1])) {
			return name[:i], name[i:]
		}
	}
	return name, ""
}

// FilledFields returns the indexes of the fields that the last Convert has set in the variable v,
// if that is a wrapper which it has put around the value. It returns nil if v was set as a whole.
func (c *Converter) FilledFields(v reflect.Value) []int {
	isV := func(wrapper reflect.Value) bool { return limit.IDOf(wrapper) == limit.IDOf(v) }
	if v.Kind() != reflect.Struct || !slices.ContainsFunc(c.filled, isV) {
		return nil
	}
	seconds, nanos, isClock := methods.SecondsAndNanos(v.Type())
	if isClock {
		return []int{seconds, nanos}
	}
	inner, valid := value.TypeOf(v.Type()).WrappedFields()
	if valid == value.NoIndex {
		return []int{inner}
	}
	return []int{inner, valid}
}

// setClock sets the seconds and nanoseconds of dst so that it gives the time or the duration n.
// If it has no method to give one, setClock returns outer.
func (c *Converter) setClock(dst Target, n value.Node, outer failure.Failure) failure.Failure {
	var when time.Time
	var span time.Duration
	isInstant := dst.Type.Clock.IsInstant()
	read := reflect.ValueOf(&span).Elem()
	if isInstant {
		read = reflect.ValueOf(&when).Elem()
	}
	_, code := c.Resolver.ReadClock(value.OfReflect(dst.Value), dst.Type, read.Type(), c.Mode)
	if code != status.OK {
		return outer
	}
	f := c.Set(TargetOf(read), n, 1)
	if !f.OK() {
		return f
	}

	i, j, _ := methods.SecondsAndNanos(dst.Value.Type())
	seconds, nanos := dst.Value.Field(i), dst.Value.Field(j)
	if isInstant {
		seconds.SetInt(when.Unix())
		nanos.SetInt(int64(when.Nanosecond()))
	} else {
		seconds.SetInt(int64(span / time.Second))
		nanos.SetInt(int64(span % time.Second))
	}
	return f
}
