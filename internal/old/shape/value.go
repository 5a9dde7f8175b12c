// Package shape says what a value holds. It knows no expression, and nothing of
// the type that the caller wants in the end.
//
// Each kind of container has a file of its own, and one line in [classify].
package shape

import (
	"reflect"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
	"github.com/safe/safe/internal/rawjson"
)

// A Value is a value on the way. The zero Value is null.
// It is too large for registers, so it is changed in place where speed matters.
type Value struct {
	x    any           // the value, if it came in an interface, or a mark for the fields below
	rv   reflect.Value // the value, if it came from typed memory or has been opened
	text string
	node rawjson.Node
}

// loose marks a string that is kept in Value.text, since boxing it would allocate.
type loose struct{}

// bare marks a pair in Value.rv that does not stand for its Value.
type bare struct{}

// Of returns x as a Value.
func Of(x any) Value { return Value{x: x} }

// OfText returns a string as a Value.
func OfText(text string) Value { return Value{x: loose{}, text: text} }

// OfReflect returns rv as a Value.
func OfReflect(rv reflect.Value) Value {
	if rv.Kind() == reflect.Interface {
		return Value{x: rv.Interface()}
	}
	return Value{rv: rv}
}

// Boxed returns v, and true, if it is already in an interface.
func (v *Value) Boxed() (any, bool) {
	switch v.x.(type) {
	case nil:
		return nil, !v.rv.IsValid()
	case loose, bare, *rawjson.Doc:
		return nil, false
	}
	return v.x, true
}

// Typed returns v if it is an ordinary Go value that needs no allocation to be
// seen through reflect, and otherwise the zero reflect.Value.
func (v *Value) Typed() reflect.Value {
	if x, ok := v.Boxed(); ok {
		return reflect.ValueOf(x)
	}
	return v.rv
}

// Reflect returns v whole, which may allocate.
func (v *Value) Reflect() reflect.Value {
	if _, ok := v.x.(loose); ok {
		return reflect.ValueOf(v.text)
	}
	return v.Typed()
}

// GoType returns the type of v, or nil for null and for a value in JSON text.
func (v *Value) GoType() reflect.Type {
	if _, ok := v.x.(loose); ok {
		return reflect.TypeFor[string]()
	}
	if rv := v.Typed(); rv.IsValid() {
		return rv.Type()
	}
	return nil
}

// IsNil reports whether v is a nil pointer, slice or map.
func (v *Value) IsNil() bool {
	switch rv := v.Typed(); rv.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Map:
		return rv.IsNil()
	}
	return false
}

// Sealed reports whether v is an embedded struct of an unexported type, which can be
// stepped through but not returned.
func (v *Value) Sealed() bool { return v.rv.IsValid() && !v.rv.CanInterface() }

// Pointer returns v if it is a pointer, and otherwise the zero reflect.Value.
func (v *Value) Pointer() reflect.Value {
	if rv := v.Typed(); rv.Kind() == reflect.Pointer {
		return rv
	}
	return reflect.Value{}
}

// Open moves v through pointers and interfaces to the end, and returns its type.
// If the fault is Nil, v is left at the null or the nil pointer.
func (v *Value) Open(c *Context) (*Type, status.Fault) {
	switch v.x.(type) {
	case map[string]any:
		return &objectType, status.OK
	case []any:
		return &arrayType, status.OK
	case string, loose:
		return &textType, status.OK
	case float64:
		return &floatType, status.OK
	case *rawjson.Doc:
		j, _ := v.JSON()
		if t := jsonTypes[j.Kind()]; t != nil {
			return t, status.OK
		}
		return nil, status.Nil
	}
	for range work.MaxDepth {
		if _, fault := v.Until(c, nil); fault != status.OK {
			return nil, fault
		}
		t := TypeOf(v.rv.Type())
		if t.Bytes {
			return v.openBytes(c, t)
		} else if t.Holder == NoHolder {
			return t, status.OK
		} else if fault := v.release(c, t.Holder); fault != status.OK {
			return nil, fault
		} else if t.Holder != LaxRoot {
			return v.Open(c)
		}
	}
	return nil, status.TooDeep
}

// Until moves v through interfaces and pointers to the first value that is of
// type want or implements it, and reports whether there is one. If not, v is the
// end of the chain, as for Open.
func (v *Value) Until(c *Context, want reflect.Type) (found bool, fault status.Fault) {
	switch v.x.(type) {
	case loose:
		return suits(reflect.TypeFor[string](), want), status.OK
	case *rawjson.Doc:
		return false, status.OK
	}
	v.rv = v.Typed()
	for hops := 0; ; hops++ {
		pointer := v.rv.Kind() == reflect.Pointer
		switch {
		case !v.rv.IsValid() || pointer && v.rv.IsNil():
			return false, status.Nil
		case want != nil && suits(v.rv.Type(), want):
			return true, status.OK
		case !pointer:
			return false, status.OK
		case hops == work.MaxDepth:
			return false, status.TooDeep
		case hops > 1 && c == nil:
			return false, status.Unsure
		case hops > 1 && !c.Spend(work.CostScan):
			return false, status.TooMuch
		}
		v.SetReflect(v.rv.Elem())
		v.rv = v.Typed()
	}
}

func suits(t, want reflect.Type) bool {
	return t == want || want != nil && want.Kind() == reflect.Interface && t.Implements(want)
}

// A Scalar is a sort of value that holds no other.
type Scalar uint8

// The sorts of scalar. Each names the method that reads an opened Value of its sort.
const (
	NoScalar Scalar = iota
	Bool            // Bool
	Text            // Text
	Decimal         // Text: a number in JSON's notation
	Integer         // Int
	Float32         // Float
	Float64         // Float
)

// IsNumber reports whether s is a sort of number.
func (s Scalar) IsNumber() bool { return s >= Decimal }

// Text returns the text of v.
func (v *Value) Text() string {
	switch x := v.x.(type) {
	case string:
		return x
	case loose:
		return v.text
	case *rawjson.Doc:
		return rawjson.Value{Doc: x, Node: v.node}.Text()
	}
	return v.rv.String()
}

// Bool returns the value of v.
func (v *Value) Bool() bool {
	if j, ok := v.JSON(); ok {
		return j.Kind() == rawjson.True
	}
	return v.rv.Bool()
}

// Int returns the value of v.
func (v *Value) Int() number.Int {
	n, _ := number.Of(v.rv)
	return n
}

// Float returns the value of v.
func (v *Value) Float() float64 {
	if f, ok := v.x.(float64); ok {
		return f
	}
	return v.rv.Float()
}
