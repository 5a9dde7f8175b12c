// Package value says what a value holds, and what it wraps. It knows no expression, and
// nothing of the type that the caller wants in the end.
//
// Start in node.go, at [Node], and go on to resolver.go and children.go. The kinds of container
// are in slice.go, map.go, struct.go, pairs.go, methods.go and json.go. Its own words are:
//
//   - A container has children. A leaf has none, and a scalar is a leaf that is a bool, text or a number.
//   - A pair is a struct of just a Key and a Value. A list of pairs, such as a bson.D, also answers a name.
//   - A wrapper stands for a plainer value, as a sql.NullString does for its string.
//   - A [Holder] only carries data, as a json.RawMessage does, and a read goes through it.
//   - A value is sealed if reflect lets it be stepped through, but not be returned.
//   - A [Slot] is where a container keeps a child, which only an edit asks.
package value

import (
	"reflect"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/rawjson"
)

// A Node is a value that a path has come to. The zero Node is null.
//
// It is at most four words, which the compiler keeps in registers, so it is passed by value.
type Node struct {
	x    any
	json rawjson.Position // for the form inJSON
	form form

	omitted bool // see Omitted
}

// A form says what Node.x is.
type form uint8

const (
	boxed    form = iota // the value, in the interface that the data holds it in
	copied               // a copy of the value, as a map or a method gives
	sealed               // a reflect.Value that cannot become an interface; see Node.Sealed
	inJSON               // the *rawjson.Doc whose text holds the value
	variable             // a pointer to the value, which is a field or an element

	// A bare pair is a variable that is not to be taken for its Value, because a descent
	// will come to that by itself.
	barePair
)

func (n Node) isVariable() bool {
	return n.form >= variable
}

// Of returns x as a Node.
func Of(x any) Node {
	return Node{x: x}
}

// OfReflect returns v as a Node.
func OfReflect(v reflect.Value) Node {
	switch {
	case !v.IsValid():
		return Node{}
	case !v.CanInterface():
		return Node{x: v, form: sealed}
	case v.Kind() == reflect.Interface || v.Kind() == reflect.Pointer:
		return Node{x: v.Interface()}
	case v.CanAddr():
		return Node{x: v.Addr().Interface(), form: variable}
	}
	return Node{x: v.Interface(), form: copied}
}

// ofString returns the string that p points to. Unlike Of, it allocates nothing.
func ofString(p *string) Node {
	return Node{x: p, form: variable}
}

// OfJSON returns j as a Node. It stays text until it is converted, since the caller may want that.
func OfJSON(j rawjson.Value) Node {
	return Node{x: j.Doc, json: j.Node.Position(), form: inJSON}
}

// JSON returns n, and true, if it is a value in JSON text.
func (n Node) JSON() (rawjson.Value, bool) {
	doc, ok := n.x.(*rawjson.Doc)
	return rawjson.Value{Doc: doc, Node: n.json.Node()}, ok
}

// Interface returns n, and true, if it is in an interface already, as all decoded values are.
func (n Node) Interface() (any, bool) {
	if n.form > copied {
		return nil, false
	}
	return n.x, true
}

// Addr returns a pointer to n if it is a field or an element, and otherwise nil.
func (n Node) Addr() any {
	if !n.isVariable() {
		return nil
	}
	return n.x
}

// Reflect returns n. It returns the zero Value for null, and for a value in JSON text.
func (n Node) Reflect() reflect.Value {
	switch n.form {
	case variable, barePair:
		return reflect.ValueOf(n.x).Elem()
	case sealed:
		return n.x.(reflect.Value)
	case inJSON:
		return reflect.Value{}
	}
	return reflect.ValueOf(n.x)
}

// GoType returns the type of n. It returns nil for null, and for a value in JSON text.
func (n Node) GoType() reflect.Type {
	v := n.Reflect()
	if !v.IsValid() {
		return nil
	}
	return v.Type()
}

// IsPointer reports whether n is a pointer.
func (n Node) IsPointer() bool {
	// OfReflect makes no variable of a pointer.
	return !n.isVariable() && n.Reflect().Kind() == reflect.Pointer
}

// IsNil reports whether n is a nil pointer, slice or map.
func (n Node) IsNil() bool {
	v := n.Reflect()
	switch v.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Map:
		return v.IsNil()
	}
	return false
}

// Sealed reports whether n is an embedded struct of an unexported type, which can be
// stepped through but not returned.
func (n Node) Sealed() bool {
	return n.form == sealed
}

// Omitted reports whether n is a nil field that an encoder leaves out, or what that marshals to.
func (n Node) Omitted() bool {
	return n.omitted
}

// A Scalar is a kind of value that holds no other.
type Scalar uint8

// The kinds of scalar. The comments name the method that reads a Node of that kind,
// after [Resolver.Indirect].
const (
	NoScalar Scalar = iota
	Bool            // Bool
	Text            // Text
	Decimal         // Text: a number in JSON's notation
	Integer         // Int
	Float32         // Float
	Float64         // Float
)

// IsNumber reports whether s is a kind of number.
func (s Scalar) IsNumber() bool {
	return s >= Decimal
}

// IsFloat reports whether s is a kind of float.
func (s Scalar) IsFloat() bool {
	return s >= Float32
}

// Text returns the text of n. If that is in JSON text, it may be a new copy.
func (n Node) Text() string {
	if text, ok := n.x.(string); ok {
		return text
	}
	if j, ok := n.JSON(); ok {
		return j.Text()
	}
	return n.Reflect().String()
}

// PlainString returns n, and true, if it is of the type string.
func (n Node) PlainString() (string, bool) {
	if p, ok := n.Addr().(*string); ok {
		return *p, true
	}
	text, ok := n.x.(string)
	return text, ok
}

// Bool returns the value of n.
func (n Node) Bool() bool {
	if j, ok := n.JSON(); ok {
		return j.Kind() == rawjson.True
	}
	return n.Reflect().Bool()
}

// Int returns the value of n.
func (n Node) Int() number.Int {
	i, _ := number.Of(n.Reflect())
	return i
}

// Float returns the value of n.
func (n Node) Float() float64 {
	if f, ok := n.x.(float64); ok {
		return f
	}
	return n.Reflect().Float()
}
