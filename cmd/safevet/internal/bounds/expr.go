package bounds

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
)

// This file evaluates expressions, but for conditions and calls.

// eval returns the value of e, and checks each index and range in it.
func (w *walker) eval(e ast.Expr) *value {
	w.found.Work++
	e = ast.Unparen(e)
	typed := w.info.Types[e]
	switch {
	case typed.Value != nil:
		return w.constant(typed.Value, typed.Type)
	case typed.IsNil():
		return w.zero(nil)
	case typed.IsType():
		return w.unknown(nil) // It is the argument of make or new.
	case isCondition(e):
		return w.truthOf(e)
	}

	switch e := e.(type) {
	case *ast.CallExpr:
		return w.call(e)[0]
	case *ast.BinaryExpr:
		x, y := w.eval(e.X), w.eval(e.Y)
		return w.arithmetic(x, e.Op, y, typed.Type)
	case *ast.UnaryExpr:
		if e.Op == token.AND {
			return w.address(e.X)
		}
		return w.unknown(firstOf(typed.Type), w.eval(e.X))
	case *ast.SliceExpr:
		return w.slice(e)
	case *ast.TypeAssertExpr:
		return w.unboxed(w.eval(e.X), firstOf(typed.Type))
	case *ast.CompositeLit:
		return w.literal(e)
	case *ast.FuncLit:
		return w.keptClosure(e)
	case *ast.StarExpr:
		if isStruct(typed.Type) {
			return w.eval(e.X)
		}
	}
	if p := w.placeOf(e); p != nil {
		return w.load(p)
	}
	return w.unknown(typed.Type)
}

func (w *walker) evalAll(list []ast.Expr) []*value {
	var values []*value
	for _, e := range list {
		if call, ok := ast.Unparen(e).(*ast.CallExpr); ok && isTuple(w.info.TypeOf(call)) {
			return w.call(call)
		}
		values = append(values, w.eval(e))
	}
	return values
}

// evalFor returns the values that list gives to n variables, or nil if it is empty.
func (w *walker) evalFor(n int, list []ast.Expr) []*value {
	values := w.evalAll(list)
	if len(values) != 1 || n != 2 {
		return values
	}
	// It is "v, ok". If a key is found in a map, the program may have put a good value there.
	ok := w.unknown(nil)
	if _, isEntry := ast.Unparen(list[0]).(*ast.IndexExpr); isEntry {
		ok.inputs = []*value{values[0]}
	}
	return append(values, ok)
}

func (w *walker) constant(c constant.Value, t types.Type) *value {
	switch {
	case c.Kind() == constant.String:
		return w.text(constant.StringVal(c))
	case c.Kind() == constant.Bool && constant.BoolVal(c):
		return w.numbered(term{offset: 1})
	case c.Kind() == constant.Bool:
		return w.numbered(term{})
	}
	n, isExact := constant.Int64Val(constant.ToInt(c))
	if !isExact || !isSmall(n) {
		return w.obscure(t)
	}
	return w.numbered(term{offset: n})
}

// isSmall reports whether n may be the offset of a term.
func isSmall(n int64) bool {
	const limit = 1 << 32
	return -limit < n && n < limit
}

// text returns the value of a constant string.
func (w *walker) text(s string) *value {
	v, ok := w.constants[s]
	if !ok {
		v = w.numbered(term{offset: int64(len(s))})
		v.text = &s
		w.constants[s] = v
	}
	return v
}

// zero returns the zero value of type t, or nil if that is nil.
func (w *walker) zero(t types.Type) *value {
	v := w.numbered(term{})
	v.isNilEmpty = true
	v.isObscure = isStruct(t) // It is to be filled in some way.
	return v
}

// convert returns v, which is the value of e or one of its results, as a value of type t.
func (w *walker) convert(v *value, e ast.Expr, t types.Type) *value {
	from := w.info.TypeOf(e)
	isBoxed := t != nil && types.IsInterface(t) && !hasLength(t) && !types.IsInterface(from)
	if !isBoxed || isTuple(from) || w.info.Types[e].IsNil() {
		return v
	}
	// The number of an interface says if it is nil, which that of v does not.
	return w.unknown(t, v)
}

// arithmetic returns the value of "x op y", which is of type t.
func (w *walker) arithmetic(x *value, op token.Token, y *value, t types.Type) *value {
	if op == token.ADD && hasLength(t) {
		return w.concatenation(x, y)
	}
	a, b := x.number, y.number
	var result term
	switch {
	case !isBasic(t, types.IsInteger):
		return w.unknown(t, x, y)
	case op == token.ADD && b.isConstant():
		result = a.plus(b.offset)
	case op == token.ADD && a.isConstant():
		result = b.plus(a.offset)
	case op == token.SUB && (b.isConstant() || a.base == b.base):
		result = a.minus(b)
	default:
		return w.unknown(t, x, y)
	}
	if !isSmall(result.offset) {
		return w.unknown(t, x, y)
	}
	return w.numbered(result, x, y)
}

// minus returns t less u, which is a constant or has the same base.
func (t term) minus(u term) term {
	if t.base == u.base {
		t.base = nil
	}
	return t.plus(-u.offset)
}

// concatenation returns the string or the slice that has the elements of x and of y.
func (w *walker) concatenation(x, y *value) *value {
	if x.number.isConstant() {
		x, y = y, x
	}
	if !y.number.isConstant() {
		v := w.newLength(w.least(x)+w.least(y), x, y)
		v.isObscure = true // One may be padding for the other.
		return v
	}
	v := w.numbered(x.number.plus(y.number.offset), x, y)
	v.origin = x.origin
	return v
}

// slice checks e, and returns its value.
func (w *walker) slice(e *ast.SliceExpr) *value {
	x := w.eval(e.X)
	lo, hi := w.numbered(term{}), x
	if e.Low != nil {
		lo = w.eval(e.Low)
	}
	if e.High != nil {
		hi = w.eval(e.High)
	}
	if e.Max != nil {
		w.eval(e.Max)
	}
	w.checkRange(e, x, lo, hi)

	if !hasLength(w.info.TypeOf(e.X)) {
		return w.obscure(w.info.TypeOf(e), x) // It is an array.
	}
	if lo.number.isConstant() || lo.number.base == hi.number.base {
		v := w.numbered(hi.number.minus(lo.number), x, lo, hi)
		if e.High == nil || hi.number.base == x.number.base {
			v.origin = x.origin
		}
		return v
	}
	v := w.newLength(0, x, lo, hi)
	v.isObscure = true // Its length is a difference, of which too little is followed.
	return v
}

func (w *walker) literal(e *ast.CompositeLit) *value {
	t := w.info.TypeOf(e)
	var members []*value
	isKeyed := false
	for _, member := range e.Elts {
		if keyed, ok := member.(*ast.KeyValueExpr); ok {
			isKeyed = true
			member = keyed.Value
			if _, isName := keyed.Key.(*ast.Ident); !isName {
				w.eval(keyed.Key)
			}
		}
		members = append(members, w.eval(member))
	}

	// The function knows what it has put in each field, and that is not followed.
	v := w.obscure(t, members...)
	if hasLength(t) && !isKeyed {
		v.number = term{offset: int64(len(members))}
	}
	return v
}

// address returns the value of &e.
func (w *walker) address(e ast.Expr) *value {
	t := w.info.TypeOf(e)
	if _, isLiteral := ast.Unparen(e).(*ast.CompositeLit); isLiteral || isStruct(t) {
		// The number of a struct is 0, and that of a pointer to it is not.
		v := w.eval(e)
		if v.number.isConstant() {
			v.number = term{base: v}
		}
		return v
	}
	if p := w.placeOf(e); p != nil {
		p.isShared = true
	}
	return w.obscure(nil)
}

// closure walks a function literal that is called where it is written, perhaps many times.
func (w *walker) closure(e *ast.FuncLit) *value {
	w.carry(e.Pos(), e.End(), nil)
	w.function(nil, e.Type, e.Body)

	// What it returns may tell anything of what it has read.
	v := w.unknown(nil, w.captured(e)...)
	v.body = e.Body
	return v
}

// keptClosure walks a function literal that may be called at any later time.
func (w *walker) keptClosure(e *ast.FuncLit) *value {
	// It may test what it captures, or be called only after that has been tested.
	for _, v := range w.captured(e) {
		v.isObscure = true
	}
	for _, c := range w.changesBetween(e.Pos(), e.End()) {
		c.place.isShared = true
	}
	return w.closure(e)
}

// captured returns the values of the local variables that e uses, and that are declared outside it.
func (w *walker) captured(e *ast.FuncLit) []*value {
	var values []*value
	for node := range ast.Preorder(e.Body) {
		w.found.Work++
		if w.isTired() {
			break
		}
		name, _ := node.(*ast.Ident)
		variable, ok := w.info.Uses[name].(*types.Var)
		if ok && !variable.IsField() && variable.Kind() != types.PackageVar && variable.Pos() < e.Pos() {
			values = append(values, w.load(w.variable(variable)))
		}
	}
	return values
}
