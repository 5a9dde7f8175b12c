package eval

import (
	"reflect"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/times"
	"github.com/safe/safe/internal/value"
)

// This file says what a filter sees of a value. That is what the value wraps, or its marshalled
// form, so that the filter answers as it would on the encoded data.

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

// reconcile returns what is to be compared for a and b, of which one is a wrapper.
func (e *Evaluator) reconcile(a, b operand) (x, y operand, code status.Code) {
	switch {
	case a.isPair() && b.isPair():
		return a, b, status.OK
	case a.isPair():
		return e.reconcilePair(a, b)
	case b.isPair():
		y, x, code = e.reconcilePair(b, a)
		return x, y, code
	}
	return e.unwrapBoth(a, b)
}

// reconcilePair takes a pair for its Value, except beside a container: it equals the object
// of its two fields.
func (e *Evaluator) reconcilePair(pair, other operand) (x, y operand, code status.Code) {
	inner, code := e.unwrap(other, keepTimes)
	if code != status.OK || inner.isContainer() && !inner.typ.Clock.IsInstant() {
		return pair, other, code
	}
	x, code = e.pairValue(pair)
	if code != status.OK {
		return pair, other, code
	}
	return e.unwrapBoth(x, other)
}

func (e *Evaluator) pairValue(pair operand) (operand, status.Code) {
	inner, ok := pair.node.PairValue()
	if !ok {
		return pair, status.OK
	}
	return e.operandOf(inner)
}

// unwrapBoth is reconcile once any pair has been dealt with.
func (e *Evaluator) unwrapBoth(a, b operand) (x, y operand, code status.Code) {
	if a.isScalar() && a.kind == b.kind {
		return a, b, status.OK // A slog.Level beside a number is its number.
	}
	x, code = e.unwrap(a, keepTimes)
	if code == status.OK {
		y, code = e.unwrap(b, keepTimes)
	}
	if code != status.OK {
		return a, b, code
	}

	if order, ok := e.compareTimes(&a, &x, &b, &y); ok {
		// Two integers stand in for the times, in the same order.
		x, _ = e.operandOf(value.Of(order))
		y, _ = e.operandOf(value.Of(0))
		return x, y, status.OK
	}
	code = e.bytesBesideText(&x, &y)
	if code != status.OK {
		return a, b, code
	}
	bothObjects := a.kind == kindObject && b.kind == kindObject
	if bothObjects && !x.marshalled && !y.marshalled && (x.isContainer() || y.isContainer()) {
		return a, b, status.OK // A wrapper still equals the object that it is encoded as.
	}
	return x, y, status.OK
}

// argument returns what a function sees of x.
func (e *Evaluator) argument(x operand) (operand, status.Code) {
	if x.isScalar() {
		return x, status.OK
	}
	return e.unwrap(x, marshalTimes)
}

// A timeMode says what unwrap does with a time.Time. A comparison needs no text of it.
type timeMode uint8

const (
	keepTimes timeMode = iota
	marshalTimes
)

// unwrap returns the scalar or the null that x wraps, or its marshalled form. A wrapper of
// a container is only itself, and so is a pair.
func (e *Evaluator) unwrap(x operand, times timeMode) (operand, status.Code) {
	inner, code := e.innermost(x, times)
	if inner.isContainer() && !inner.marshalled {
		return x, code
	}
	return inner, code
}

// innermost is unwrap, but also gives a container that x wraps.
func (e *Evaluator) innermost(x operand, times timeMode) (operand, status.Code) {
	inner := x
	for range value.MaxUnwraps {
		if !inner.isWrapper() || inner.isPair() || inner.typ.IsTime && times == keepTimes {
			break
		}
		n, code := e.Resolver.Unwrap(inner.node, inner.typ, value.ForFilter, 0)
		if code == status.Mismatch {
			break
		}
		if code == status.Nil {
			return operand{kind: kindNull}, status.OK
		}
		if code != status.OK {
			return operand{kind: kindBroken}, e.fatal(code)
		}

		if inner.typ.Codec.Marshals() {
			return e.marshalledOperand(inner, n)
		}
		inner, code = e.operandOf(n)
		if code != status.OK {
			return inner, code
		}
	}
	return inner, status.OK
}

// marshalledOperand is operandOf for n, which x has marshalled to. Text has an order only if
// the marshaler has just passed on the string that x is or wraps.
func (e *Evaluator) marshalledOperand(x operand, n value.Node) (operand, status.Code) {
	form, code := e.operandOf(n)
	form.marshalled = true
	if code != status.OK || form.kind != kindText {
		return form, code
	}
	wrapped, t := e.Resolver.WrappedString(x.node, x.typ)
	if t == nil {
		form.unordered = true
		return form, status.OK
	}
	code = e.Resolver.VisitText(wrapped)
	form.unordered = wrapped.Text() != form.text
	return form, code
}

// bytesBesideText calls bytesToText for one of a and b if the other is text.
func (e *Evaluator) bytesBesideText(a, b *operand) status.Code {
	switch {
	case b.kind == kindText:
		return e.bytesToText(a)
	case a.kind == kindText:
		return e.bytesToText(b)
	}
	return status.OK
}

// bytesToText makes x text if it is or wraps plain bytes of UTF-8, which is how a database
// driver gives a string. Nil bytes are its NULL, and are not the empty string.
func (e *Evaluator) bytesToText(x *operand) status.Code {
	if !x.isContainer() {
		return status.OK
	}
	inner, code := e.innermost(*x, keepTimes)
	if code != status.OK || !inner.isPlainBytes() || inner.node.IsNil() {
		return code
	}
	code = e.Resolver.VisitText(inner.node)
	bytes := inner.node.Reflect().Bytes()
	if code == status.OK && utf8.Valid(bytes) {
		*x = operand{kind: kindText, node: inner.node, typ: inner.typ, text: string(bytes)}
	}
	return code
}

// Times are compared as instants, whatever their zones.

// compareTimes orders a and b, which unwrap to x and y. It reports false unless one is a time,
// and the other is one or spells one.
func (e *Evaluator) compareTimes(a, x, b, y *operand) (order int, ok bool) {
	first, aIsTime := e.instant(a, x)
	second, bIsTime := e.instant(b, y)
	switch {
	case aIsTime && bIsTime:
		return first.Compare(second), true
	case aIsTime:
		return compareWithText(first, x, y)
	case bIsTime:
		order, ok = compareWithText(second, y, x)
		return -order, ok
	}
	return 0, false
}

// compareWithText orders a time, whose value unwraps to inner, and the one that text spells.
func compareWithText(when time.Time, inner, text *operand) (order int, ok bool) {
	other, otherForm := spelledTime(text)
	if otherForm == times.None {
		return 0, false
	}

	// Beside text, a time is as precise as it is written. But a marshaler that leaves out
	// the zone has not moved the instant.
	written, form := spelledTime(inner)
	losesZone := form == times.Local && otherForm == times.Zoned
	if form != times.None && !losesZone {
		when = written
	}
	return when.Compare(other), true
}

// instant returns the time that x is or wraps or, failing that, marshals to. It unwraps to inner.
// A wrapper of a string is no time, whatever that spells.
func (e *Evaluator) instant(x, inner *operand) (time.Time, bool) {
	if !x.isWrapper() || inner.kind == kindNull || inner.kind == kindBroken {
		return time.Time{}, false
	}
	when, ok := e.wrappedTime(x.node, x.typ)
	if ok || !inner.unordered {
		return when, ok
	}
	when, form := spelledTime(inner)
	return when, form != times.None
}

// wrappedTime looks for a time in n, and calls no marshaler for that.
func (e *Evaluator) wrappedTime(n value.Node, t *value.Type) (time.Time, bool) {
	r := e.Resolver
	for range value.MaxUnwraps {
		if n.Sealed() || t.IsPair {
			break
		}
		if t.IsTime {
			return timeOf(n), true
		}
		if t.Clock.IsInstant() {
			result, code := r.ReadClock(n, t, reflect.TypeFor[time.Time](), 0)
			if code == status.OK {
				return timeOf(value.OfReflect(result)), true
			}
		}

		asker := value.ForFilter
		if t.Codec.Marshals() {
			asker = value.ForStrict
		}
		var code status.Code
		n, code = r.Unwrap(n, t, asker, 0)
		if code == status.OK {
			n, t, code = r.Indirect(n)
		}
		if code != status.OK {
			break
		}
	}
	return time.Time{}, false
}

// timeOf returns n, which is a time.Time.
func timeOf(n value.Node) time.Time {
	if p, ok := n.Addr().(*time.Time); ok {
		return *p
	}
	return n.Reflect().Interface().(time.Time)
}

// maxTimeText is well above the length of any time, and bounds the work of looking for one.
const maxTimeText = 128

// spelledTime returns the time that x is the text of, as a lax read would give it.
func spelledTime(x *operand) (time.Time, times.Form) {
	if x.kind != kindText || len(x.text) < len(time.DateOnly) || len(x.text) > maxTimeText {
		return time.Time{}, times.None
	}
	return times.Parse(strings.TrimSpace(x.text))
}
