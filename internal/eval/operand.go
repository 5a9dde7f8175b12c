package eval

import (
	"reflect"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// An operand is one side of a comparison, or the argument of a function.
// The zero operand is nothing.
type operand struct {
	kind       kind
	marshalled bool // it is what a value has marshalled to
	unordered  bool // it is text that a marshaler has made: "WARN" is not more than "ERROR"

	// The value, as Indirect gives it. There is no type for nothing, null or a number literal.
	node value.Node
	typ  *value.Type

	text string // of a string, or of a number that is written as text
}

// A kind is what JSON would make of a value.
type kind uint8

const (
	kindNothing kind = iota
	kindNull
	kindBool
	kindNumber
	kindText
	kindList
	kindObject
	kindOpaque // it shows nothing of what it holds, as a func
	kindBroken // its marshaler has failed
)

func (x *operand) isScalar() bool {
	return x.kind == kindBool || x.kind == kindNumber || x.kind == kindText
}

func (x *operand) isContainer() bool {
	return x.kind == kindList || x.kind == kindObject
}

func (x *operand) isWrapper() bool {
	return x.typ != nil && x.typ.IsWrapper()
}

func (x *operand) isTime() bool {
	return x.typ != nil && x.typ.IsTime
}

func (x *operand) isPair() bool {
	return x.typ != nil && x.typ.IsPair
}

// isPlainBytes reports whether x is a slice of the type byte, and has no marshaler.
func (x *operand) isPlainBytes() bool {
	if x.kind != kindList || !x.typ.IsPlainBytes() {
		return false
	}
	return x.node.GoType().Elem() == reflect.TypeFor[byte]()
}

// operandOf returns n as an operand.
func (e *Evaluator) operandOf(n value.Node) (operand, status.Code) {
	x, _ := n.Interface()
	switch x := x.(type) {
	case nothing:
		return operand{}, status.OK
	case *numberLiteral:
		return operand{kind: kindNumber, node: n, text: x.text}, status.OK
	}

	n, t, code := e.Resolver.Indirect(n)
	if code == status.Nil {
		return operand{kind: kindNull}, status.OK
	}
	if code != status.OK {
		return operand{}, e.fatal(code)
	}
	if t.Scalar == value.Text || t.Scalar == value.Decimal {
		return e.textOperand(n, t)
	}
	return operand{kind: kindOf(n, t), node: n, typ: t}, status.OK
}

// textOperand is operandOf for a string, or for a number that is written as text.
func (e *Evaluator) textOperand(n value.Node, t *value.Type) (operand, status.Code) {
	j, isJSON := n.JSON()
	if t.Scalar == value.Decimal || isJSON && !j.Shares() {
		code := e.Resolver.VisitText(n) // It is about to be parsed, or copied.
		if code != status.OK {
			return operand{}, code
		}
	}
	x := operand{kind: kindText, node: n, typ: t, text: n.Text()}
	if t.Scalar == value.Text {
		return x, status.OK
	}
	x.kind = kindNumber
	if !isJSON && !isNumber(x.text) {
		x.kind = kindOpaque // A json.Number can hold any string.
	}
	return x, status.OK
}

func isNumber(text string) bool {
	_, ok := number.ParseDecimal(text)
	return ok
}

// kindOf returns the kind of n, which is not written as text.
func kindOf(n value.Node, t *value.Type) kind {
	if t.Scalar == value.Bool {
		return kindBool
	}
	if t.Scalar.IsNumber() {
		return kindNumber
	}
	switch t.Kind(n, keys.Entries) {
	case value.List:
		return kindList
	case value.Map:
		return kindObject
	case value.Struct:
		if !t.IsOpaque() {
			return kindObject
		}
	}
	return kindOpaque
}

// real returns the number x. Unless it is a literal, it is stored in buf, as it is large.
func (x *operand) real(buf *number.Real) *number.Real {
	if x.typ == nil {
		literal, _ := x.node.Interface()
		return &literal.(*numberLiteral).real
	}
	switch x.typ.Scalar {
	case value.Integer:
		*buf = number.RealOf(x.node.Int())
	case value.Float32:
		*buf = number.RealOfFloat(x.node.Float(), 32)
	case value.Float64:
		*buf = number.RealOfFloat(x.node.Float(), 64)
	default:
		buf.Parse(x.text)
	}
	return buf
}
