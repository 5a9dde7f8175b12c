package bounds

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// This file finds what follows if a condition is true, and what if it is false.

// isCondition reports whether e is a comparison, or is made with !, && or ||.
func isCondition(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.UnaryExpr:
		return e.Op == token.NOT
	case *ast.BinaryExpr:
		_, compares := opposite[e.Op]
		return compares || e.Op == token.LAND || e.Op == token.LOR
	}
	return false
}

// condition evaluates e, and returns the states in which it is true and false.
func (w *walker) condition(e ast.Expr) (yes, no state) {
	e = ast.Unparen(e)
	if !isCondition(e) || w.info.Types[e].Value != nil {
		return w.test(w.eval(e), token.NEQ, 0)
	}
	binary, ok := e.(*ast.BinaryExpr)
	if !ok {
		no, yes = w.condition(e.(*ast.UnaryExpr).X)
		return yes, no
	}

	if binary.Op == token.LAND || binary.Op == token.LOR {
		return w.chain(binary)
	}
	x := operand{binary.X, w.eval(binary.X)}
	y := operand{binary.Y, w.eval(binary.Y)}
	return w.compare(x, binary.Op, y)
}

// chain is condition for one that is made with && or ||. It takes a run of the same operator at once.
func (w *walker) chain(e *ast.BinaryExpr) (yes, no state) {
	var operands []ast.Expr
	var rest ast.Expr = e
	for link := e; link != nil && link.Op == e.Op; link, _ = rest.(*ast.BinaryExpr) {
		operands = append(operands, link.Y)
		rest = link.X
	}
	operands = append(operands, rest)

	var decided []state // by an operand, so that the others are not evaluated
	for _, operand := range slices.Backward(operands) {
		goesOn, stops := w.condition(operand)
		if e.Op == token.LOR {
			goesOn, stops = stops, goesOn
		}
		decided = append(decided, stops)
		w.state = goesOn
	}
	if e.Op == token.LOR {
		return w.joinAll(decided), w.state
	}
	return w.state, w.joinAll(decided)
}

// truthOf returns the value of the condition e, for a test that comes later.
func (w *walker) truthOf(e ast.Expr) *value {
	yes, no := w.condition(e)
	w.state = w.join(yes, no)
	return w.truth(yes, no)
}

// truth returns a bool that is true in the state yes, and false in the state no.
func (w *walker) truth(yes, no state) *value {
	v := w.newValue(span{least: 0, most: 1})
	v.ifOther, v.ifZero = w.learned(yes), w.learned(no)
	for _, f := range slices.Concat(v.ifOther, v.ifZero) {
		v.inputs = append(v.inputs, f.subject)
	}
	v.isUnderstood = true

	const maxFacts = 8 * maxRelatives
	if len(v.inputs) > maxFacts {
		v.ifOther, v.ifZero, v.isUnderstood = nil, nil, false
	}
	if !yes.isReached || !no.isReached {
		v.initial.span = exactly(0)
	}
	if yes.isReached && !no.isReached {
		v.initial.span = exactly(1)
	}
	return v
}

// An operand is one side of a comparison.
type operand struct {
	expr ast.Expr
	*value
}

// compare returns the states in which "x op y" is true and false.
func (w *walker) compare(x operand, op token.Token, y operand) (yes, no state) {
	if w.isFixed(x) {
		x, op, y = y, mirrored[op], x
	}
	t := w.info.TypeOf(x.expr)
	isEquality := op == token.EQL || op == token.NEQ
	switch {
	case isBasic(t, types.IsInteger):
		return w.compareIntegers(x, op, y)
	case isBasic(t, types.IsString) && y.text != nil && (isEquality || *y.text == ""):
		return w.compareText(x.value, op, *y.text)
	case w.info.Types[y.expr].IsNil() && hasLength(t):
		return w.compareWithNil(x.value, op)
	case w.info.Types[y.expr].IsNil(), isBasic(t, types.IsBoolean) && y.number.isConstant():
		return w.test(x.value, op, y.number.offset)
	}

	return w.compareBlindly(x, op, y)
}

// compareBlindly is compare for values of which it shows nothing that is followed. The result is
// a value of its own, so the same comparison is known to give the same result again.
func (w *walker) compareBlindly(x operand, op token.Token, y operand) (yes, no state) {
	if op == token.NEQ {
		no, yes = w.compareBlindly(x, token.EQL, y)
		return yes, no
	}
	x.noteUnderstoodTest()
	y.noteUnderstoodTest()

	p, isNew := w.placeFor(placeKey{owner: x.value, index: term{base: y.value}, name: op.String()}, nil)
	if isNew {
		p.initial = w.unknown(nil)
	}
	if hasLength(w.info.TypeOf(x.expr)) {
		p.initial.inputs = []*value{x.value, y.value}
	}
	return w.test(p.initial, token.NEQ, 0)
}

// isFixed reports whether x is a constant, which a comparison is to have on its right.
func (w *walker) isFixed(x operand) bool {
	return x.text != nil || w.info.Types[x.expr].IsNil() || x.number.isConstant() && !hasLength(w.info.TypeOf(x.expr))
}

// noteUnderstoodTest records a test of the number of v. What that shows of v is in the facts.
// What it shows of the values that v was made from is not.
func (v *value) noteUnderstoodTest() {
	base := cmp.Or(v.number.base, v)
	base.recallJoins()
	if !base.isUnderstood {
		base.noteTest()
	}
}

// test returns the states in which "v op n" is true and false, for the number of v.
func (w *walker) test(v *value, op token.Token, n int64) (yes, no state) {
	v.noteUnderstoodTest()
	return w.assume(v.number, op, n), w.assume(v.number, opposite[op], n)
}

// assume returns the present state, where "t op n" is true, with all that follows from that.
func (w *walker) assume(t term, op token.Token, n int64) state {
	s := w.state.where(t, op, n)
	if t.isConstant() || !s.isReached {
		return s
	}
	w.found.Work += len(t.base.ifZero) + len(t.base.ifOther)
	switch known := s.factOf(t.base).span; {
	case known == exactly(0):
		return s.withAll(t.base.ifZero)
	case known.least > 0:
		return s.withAll(t.base.ifOther)
	}
	return s
}

func (w *walker) compareIntegers(x operand, op token.Token, y operand) (yes, no state) {
	a, b := x.number, y.number
	if a.base == b.base {
		return w.test(w.numbered(a.minus(b)), op, 0)
	}
	if !b.isConstant() {
		return w.compareVariables(x.value, op, y.value)
	}

	if a.base.isLength {
		w.doubtLength(a, op, b.offset)
	}
	yes, no = w.test(x.value, op, b.offset)

	// s[i] == 'c' shows that s has that byte.
	element, isElement := ast.Unparen(x.expr).(*ast.IndexExpr)
	if !isElement || !isText(w.info.TypeOf(element.X)) || x.container == nil {
		return yes, no
	}
	found := string([]byte{byte(b.offset)})
	switch op {
	case token.EQL:
		yes = w.containing(yes, x.container, found)
	case token.NEQ:
		no = w.containing(no, x.container, found)
	}
	return yes, no
}

// doubtLength records that the function asks whether "length op n" is true.
func (w *walker) doubtLength(length term, op token.Token, n int64) {
	// A test parts the lengths below some limit from the others.
	limit := max(n, 1)
	if op == token.GTR || op == token.LEQ || op == token.EQL {
		limit = n + 1
	}
	// To ask if something is too short, or is not just as long as expected, is to trust no length.
	// Other tests may only look for an optional part.
	const longestHeader = 32
	if (op == token.LSS || op == token.LEQ || op == token.NEQ) && limit <= longestHeader {
		limit = 1
	}
	w.reportUnproven(length, limit)
	w.state = w.state.inDoubt(length, limit)
}

// compareVariables is compareIntegers for two that are not constant, and have different bases.
func (w *walker) compareVariables(x *value, op token.Token, y *value) (yes, no state) {
	if y.number.base.isLength {
		x, op, y = y, mirrored[op], x
	}
	x.noteUnderstoodTest()
	y.noteUnderstoodTest()
	x.number.base.addPartner(y.number.base)
	y.number.base.addPartner(x.number.base)

	gap, ok := w.gap(x.number, y.number)
	if !ok {
		return w.state, w.state
	}
	gap.base.recallJoins()
	if op != token.EQL && op != token.NEQ {
		w.state = w.state.inDoubt(gap, 1)
	}
	return w.assume(gap, op, 0), w.assume(gap, opposite[op], 0)
}

func (v *value) addPartner(other *value) {
	if len(v.partners) <= maxRelatives && !slices.Contains(v.partners, other) {
		v.partners = append(v.partners, other)
	}
}

// gap returns the term for a length less an index, and reports whether that is followed.
func (w *walker) gap(length, index term) (term, bool) {
	if length.isConstant() || index.isConstant() || !length.base.isLength || index.base.isLength {
		return term{}, false
	}
	p, isNew := w.placeFor(placeKey{owner: length.base, index: term{base: index.base}, name: "gap"}, nil)
	if isNew {
		p.initial = w.newValue(anyInteger, length.base, index.base)
	}
	return term{p.initial, length.offset - index.offset}, true
}

// compareText is compare for a string and a constant.
func (w *walker) compareText(x *value, op token.Token, text string) (yes, no state) {
	if text == "" {
		w.doubtLength(x.number, op, 0)
		return w.test(x, op, 0)
	}
	x.noteTest()
	yes, _ = w.test(x, token.EQL, int64(len(text)))
	yes, no = w.containing(yes, x, text), w.state
	if w.occurrences(x, text) > 0 {
		no = no.where(x.number, token.NEQ, int64(len(text))) // It has the text, and so has more.
	}
	if op == token.NEQ {
		return no, yes
	}
	return yes, no
}

// compareWithNil is compare for a slice and nil.
func (w *walker) compareWithNil(x *value, op token.Token) (yes, no state) {
	if x.isNilEmpty {
		return w.test(x, op, 0)
	}
	// By custom, a slice that is not nil has what is wanted. But a decoder makes one of [].
	if !x.comesFrom(decoded) {
		x.isObscure = true
	}
	yes, _ = w.test(x, token.EQL, 0)
	if op == token.NEQ {
		return w.state, yes
	}
	return yes, w.state
}
