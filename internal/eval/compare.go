package eval

import (
	"cmp"
	"strings"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

// This file compares two operands.

// testComparison is test for ==, < and <=. The parser writes the others with those.
func (e *Evaluator) testComparison(t *term, current value.Node) (bool, status.Code) {
	left, code := e.valueOf(t.args[0], current)
	if code != status.OK {
		return false, code
	}
	right, code := e.valueOf(t.args[1], current)
	if code != status.OK {
		return false, code
	}
	if order, ok := OrderPlain(left, right); ok {
		return Satisfies(t.op, order), status.OK
	}

	var a, b operand
	code = e.setOperands(&a, &b, left, right)
	if code == status.OK {
		code = e.checkComparison(t, &a, &b)
	}
	if code != status.OK {
		return false, code
	}
	return e.compareOperands(t.op, &a, &b, 0)
}

// Satisfies reports whether a op b, if order is the result of comparing them.
func Satisfies(op syntax.Op, order int) bool {
	switch op {
	case syntax.Equal:
		return order == 0
	case syntax.Less:
		return order < 0
	}
	return order <= 0
}

// setOperands sets a and b to what is to be compared for left and right.
func (e *Evaluator) setOperands(a, b *operand, left, right value.Node) (code status.Code) {
	*a, code = e.operandOf(left)
	if code == status.OK {
		*b, code = e.operandOf(right)
	}
	if code != status.OK {
		return code
	}
	if !a.isWrapper() && !b.isWrapper() {
		return e.bytesBesideText(a, b)
	}
	*a, *b, code = e.reconcile(*a, *b)
	return code
}

// compareOperands reports whether a op b. They are inside that many containers that are
// being compared.
func (e *Evaluator) compareOperands(op syntax.Op, a, b *operand, depth int) (bool, status.Code) {
	switch {
	case a.kind != b.kind:
		return false, status.OK
	case a.kind == kindNumber:
		return e.compareNumbers(op, a, b), status.OK
	case a.kind == kindText:
		return e.compareTexts(op, a, b), status.OK
	case op == syntax.Less:
		return false, status.OK // The other kinds have no order.
	}

	switch a.kind {
	case kindNothing, kindNull:
		return true, status.OK
	case kindBool:
		return a.node.Bool() == b.node.Bool(), status.OK
	case kindOpaque:
		return value.EqualOpaque(a.node, b.node), status.OK
	case kindList, kindObject:
		return e.equalContainers(a, b, depth)
	}
	return false, status.OK
}

func (e *Evaluator) compareNumbers(op syntax.Op, a, b *operand) bool {
	e.Resolver.Meter.Spend(limit.TextCost(max(len(a.text), len(b.text))))
	var x, y number.Real
	order, ok := number.Compare(a.real(&x), b.real(&y))
	return ok && Satisfies(op, order)
}

func (e *Evaluator) compareTexts(op syntax.Op, a, b *operand) bool {
	cost := limit.TextCost(min(len(a.text), len(b.text)))
	if cost > 0 {
		e.Resolver.Visit(a.node, cost)
		e.Resolver.Visit(b.node, cost)
	}
	order := strings.Compare(a.text, b.text)
	if order != 0 && (a.unordered || b.unordered) {
		return false
	}
	return Satisfies(op, order)
}

// equalContainers reports whether two lists, or two objects, have equal parts.
func (e *Evaluator) equalContainers(a, b *operand, depth int) (bool, status.Code) {
	if depth == limit.MaxDepth {
		return false, status.TooDeep
	}
	// A struct's field has several names, so the other value says which to look for.
	if a.typ.Fields() != nil && b.typ.Fields() == nil {
		a, b = b, a
	}

	r := e.Resolver
	listings := r.Listings()
	equal, code := e.equalChildren(a, b, depth)
	r.CloseListings(listings)
	return equal, code
}

// partMode is that in which a comparison lists a container: as an encoder would write it.
const partMode = keys.Entries | keys.Members

// equalChildren does the work of equalContainers, and leaves its listings open.
func (e *Evaluator) equalChildren(a, b *operand, depth int) (bool, status.Code) {
	r := e.Resolver
	left, leftCode := r.Children(a.node, a.typ, partMode)
	right, rightCode := r.Children(b.node, b.typ, partMode)
	if leftCode != status.OK || rightCode != status.OK {
		return false, cmp.Or(e.fatal(leftCode), e.fatal(rightCode))
	}
	if left.Count() != right.Count() {
		return false, status.OK
	}

	for i := range left.Len() {
		part, ok := left.At(i)
		if !ok {
			continue
		}
		r.Meter.Spend(e.partCost)
		other, code := e.counterpart(left, i, right, b)
		if code == status.OK {
			ok, code = e.equalParts(part, other, depth+1)
		}
		if !ok || code != status.OK {
			return false, code
		}
	}
	return true, status.OK
}

func (e *Evaluator) equalParts(a, b value.Node, depth int) (bool, status.Code) {
	if e.Resolver.Meter.Check() != status.OK {
		return false, status.TooMuch
	}
	if order, ok := OrderPlain(a, b); ok {
		return order == 0, status.OK
	}

	var x, y operand
	code := e.setOperands(&x, &y, a, b)
	if code != status.OK || y.kind == kindNothing {
		return false, code // A part that cannot be read equals no other.
	}
	return e.compareOperands(syntax.Equal, &x, &y, depth)
}

// counterpart returns the child of b that has the index or the key of child i of left,
// or else nothing. The children of b are right.
func (e *Evaluator) counterpart(left *value.Children, i int, right *value.Children, b *operand) (value.Node, status.Code) {
	if b.kind == kindList {
		other, _ := right.At(i)
		return other, status.OK
	}
	key, code := e.operandOf(left.Key(i))
	if code != status.OK {
		return value.Node{}, code
	}
	if key.kind != kindText {
		return e.counterpartByKey(&key, i, right)
	}

	e.scratch.key = keys.Key{Name: key.text, IsName: true, Mode: keys.Bare}
	other, code := e.Resolver.Child(b.node, &e.scratch.key, &e.scratch.at)
	if code != status.OK {
		return value.Of(nothing{}), e.fatal(code)
	}
	return other, status.OK
}

// counterpartByKey is counterpart for a key that is no text, and may be of another type in right.
func (e *Evaluator) counterpartByKey(key *operand, i int, right *value.Children) (value.Node, status.Code) {
	for tried := range right.Len() {
		j := (i + tried) % right.Len() // Keys are sorted, so it is likely to be in the same place.
		e.Resolver.Meter.Spend(1)
		other, code := e.operandOf(right.Key(j))
		if code != status.OK {
			return value.Node{}, code
		}
		// A key may be a container, but not of others.
		same, code := e.compareOperands(syntax.Equal, key, &other, limit.MaxDepth-1)
		code = cmp.Or(code, e.Resolver.Meter.Check())
		if code != status.OK {
			return value.Node{}, code
		}
		if same {
			child, _ := right.At(j)
			return child, status.OK
		}
	}
	return value.Of(nothing{}), status.OK
}

// The rest finds the tests that are false only because they could not be made. Beside "!" or "!=",
// such a test passes every value. An edit must not act on that; see Evaluator.MustCompare.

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
