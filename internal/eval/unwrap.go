package eval

import (
	"unicode/utf8"

	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file makes a filter see what a value wraps, or its marshalled form, so that it answers
// as it would on the encoded data.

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
