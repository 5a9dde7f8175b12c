package eval

import (
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/syntax"
)

// This file finds the tests that are false only because they could not be made. Beside "!" or
// "!=", such a test passes every value. An edit must not act on that; see Evaluator.MustCompare.

// checkComparison returns why the comparison t cannot be made between a and b, or OK.
func (e *Evaluator) checkComparison(t *term, a, b *operand) status.Code {
	if !e.MustCompare || a.kind == kindNothing || b.kind == kindNothing {
		return status.OK // No value equals an absent one, whatever it marshals to.
	}
	code := e.checkOperand(t.op, t.args[0], a, b)
	if code != status.OK {
		return code
	}
	return e.checkOperand(t.op, t.args[1], b, a)
}

// checkOperand is checkComparison for x, the value of arg, beside other.
func (e *Evaluator) checkOperand(op syntax.Op, arg *term, x, other *operand) status.Code {
	if arg.meetsAll {
		return status.OK
	}
	// Beside text that spells a time, a time has been compared already.
	hasNoOrder := x.unordered || x.isTime()
	if op != syntax.Equal && other.kind == kindText && hasNoOrder {
		return status.NoOrder
	}
	if x.isScalar() && x.kind == other.kind {
		return status.OK // It is compared as it is, and needs no marshaler.
	}
	return e.checkMarshaler(x)
}

// checkText is checkComparison for x, the value of an argument that is to be text.
func (e *Evaluator) checkText(arg *term, x *operand) status.Code {
	if !e.MustCompare || arg.meetsAll || x.isScalar() {
		return status.OK
	}
	return e.checkMarshaler(x)
}

// checkLength is checkText for the argument of length. A container has one as it is.
func (e *Evaluator) checkLength(arg *term, x *operand) status.Code {
	if x.isContainer() {
		return status.OK
	}
	return e.checkText(arg, x)
}

// checkMarshaler fails if x, which has been unwrapped, has a marshaler that gave no result.
func (e *Evaluator) checkMarshaler(x *operand) status.Code {
	if x.kind == kindBroken {
		return status.OperandFailed
	}
	if x.marshalled {
		return status.OK
	}
	inner, code := e.innermost(*x, keepTimes)
	if code != status.OK || inner.typ == nil || inner.isTime() {
		return code
	}
	if inner.typ.IsPairs() && !inner.node.IsNil() {
		return status.OK // A bson.D has a marshaler only to be the object that it is taken for.
	}
	if inner.typ.Codec.Marshals() || inner.typ.MarshalsToEncoder {
		return status.OperandSkipped
	}
	return status.OK
}
