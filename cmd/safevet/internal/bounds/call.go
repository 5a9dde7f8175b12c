package bounds

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"
)

// This file evaluates calls, but for those of the functions in library.go.

// A call is one call of a function, whose operands have been evaluated.
type call struct {
	*ast.CallExpr
	function types.Object // nil if it has no name
	receiver *value       // nil if it is no method
	args     []*value
	results  []*value // at least one; they are new, and nothing is known of them
}

// call evaluates e, and returns its results, or one value if there are none.
func (w *walker) call(e *ast.CallExpr) []*value {
	switch fun := w.info.Types[e.Fun]; {
	case fun.IsType():
		return []*value{w.conversion(e.Args[0], fun.Type)}
	case fun.IsBuiltin():
		return []*value{w.builtin(e)}
	}

	c := call{CallExpr: e, function: typeutil.Callee(w.info, e)}
	callee := w.callee(&c)
	t := w.info.TypeOf(e)
	if w.decode(c) {
		return w.results(t)
	}
	c.args = w.arguments(c)
	w.noteArguments(e, c.args)

	memo := new(place)
	if hasLength(t) {
		memo = w.placeOfResult(callee, c)
	}
	if memo.initial != nil {
		return []*value{memo.initial}
	}
	c.results = w.results(t)
	if !w.describeCall(c) {
		w.unknownCall(c, callee)
	}
	memo.initial = c.results[0]
	return c.results
}

// results returns new values for a call whose result is of type t.
func (w *walker) results(t types.Type) []*value {
	if !isTuple(t) {
		return []*value{w.unknown(t)}
	}
	var results []*value
	for result := range t.(*types.Tuple).Variables() {
		results = append(results, w.unknown(result.Type()))
	}
	return results
}

// callee returns the value of the function that c calls, and sets its receiver.
func (w *walker) callee(c *call) *value {
	if literal, ok := ast.Unparen(c.Fun).(*ast.FuncLit); ok {
		return w.closure(literal)
	}
	if _, isDeclared := c.function.(*types.Func); !isDeclared {
		return w.eval(c.Fun)
	}

	owner := w.globals
	if selector, ok := ast.Unparen(c.Fun).(*ast.SelectorExpr); ok && w.info.Selections[selector] != nil {
		c.receiver = w.receiver(selector)
		owner = c.receiver
	}
	p, _ := w.part(placeKey{owner: owner, object: c.function}, nil)
	return p.initial
}

// receiver returns the value whose method e selects.
func (w *walker) receiver(e *ast.SelectorExpr) *value {
	method := w.info.Selections[e].Obj().(*types.Func)
	_, wantsAddress := method.Signature().Recv().Type().(*types.Pointer)
	if wantsAddress && hasLength(w.info.TypeOf(e.X)) {
		return w.address(e.X)
	}
	return w.eval(e.X)
}

// arguments is evalAll for those of a call. A function literal among them is taken to run during the call.
func (w *walker) arguments(c call) []*value {
	var args []*value
	for _, e := range c.Args {
		if literal, ok := ast.Unparen(e).(*ast.FuncLit); ok {
			if c.owner() == "regexp.Regexp" {
				w.excused[literal.Body] = true // It is given only what has matched.
			}
			args = append(args, w.closure(literal))
			continue
		}
		args = append(args, w.evalAll([]ast.Expr{e})...)
	}
	return args
}

// later evaluates the call of a go or defer statement.
func (w *walker) later(e *ast.CallExpr) {
	if literal, ok := ast.Unparen(e.Fun).(*ast.FuncLit); ok {
		w.evalAll(e.Args)
		w.keptClosure(literal)
		return
	}
	before := w.state
	w.eval(e)
	if !w.state.isReached {
		w.state = before // The function goes on, even if that call will not return.
	}
}

// placeOfResult returns a place that is the same for all calls of callee with these arguments.
// So a test of len(r.Items()) holds for r.Items()[0].
func (w *walker) placeOfResult(callee *value, c call) *place {
	for i, arg := range c.args {
		t := w.info.TypeOf(c.Args[min(i, len(c.Args)-1)])
		p, _ := w.part(placeKey{owner: callee, index: keyOf(arg, t)}, nil)
		callee = p.initial
	}
	key := placeKey{owner: callee, name: "()"}
	if c.owner() == "bufio.Scanner" {
		key.index.offset = int64(c.receiver.lentAt) // Each Scan gives another line.
	}
	p, _ := w.placeFor(key, nil)
	return p
}

// owner returns the name of the type whose method c calls, or else the path of the package of its function.
func (c call) owner() string {
	function, ok := c.function.(*types.Func)
	switch {
	case !ok || function.Pkg() == nil:
		return ""
	case c.receiver != nil:
		return nameOf(function.Signature().Recv().Type())
	case function.Signature().Recv() != nil:
		return "" // It is a method expression, whose receiver is its first argument.
	}
	return function.Pkg().Path()
}

// unknownCall notes what a call may have done, and what a test of its results may show.
func (w *walker) unknownCall(c call, callee *value) {
	t := w.info.TypeOf(c.CallExpr)
	inputs := slices.Clone(c.args)
	if c.receiver != nil && hasLength(t) {
		c.results[0].container = c.receiver // It may be a getter, whose result is as good as a field.
	} else if c.receiver != nil {
		inputs = append(inputs, c.receiver)
	}
	if callee.body != nil {
		inputs = append(inputs, callee)
	}
	for _, result := range c.results {
		result.inputs = inputs
	}
	// A last result that is a bool says whether the others are of use.
	if last := len(c.results) - 1; last > 0 && isBasic(t.(*types.Tuple).At(last).Type(), types.IsBoolean) {
		c.results[last].inputs = slices.Concat(inputs, c.results[:last])
	}
	ending := w.endingOf(c, callee)
	if ending == returns && slices.Contains(printers, c.owner()) {
		return
	}

	w.lend(c)
	for _, arg := range c.args {
		if arg.isUnderstood {
			arg.noteTest() // It is a condition, perhaps that of an assertion.
		}
	}
	switch ending {
	case neverReturns:
		w.state = state{}
	case mayNotReturn:
		c.results[0].noteTest()
	}
}

// printers are the packages and types whose functions neither change nor test their arguments.
var printers = []string{"fmt", "log", "log.Logger", "log/slog", "log/slog.Logger"}

// lend notes that c may change the parts of its operands.
func (w *walker) lend(c call) {
	now := c.results[0].id - 1
	if c.receiver != nil {
		c.receiver.lentAt = now
	}
	for i, arg := range c.args {
		isCopied := len(c.args) == len(c.Args) && isStruct(w.info.TypeOf(c.Args[i]))
		if !isCopied {
			arg.lentAt = now
		}
	}
	if c.function == nil || c.function.Pkg() == w.pkg {
		w.globals.lentAt = now
	}
}

// conversion returns the value of e as a t.
func (w *walker) conversion(e ast.Expr, t types.Type) *value {
	v, from := w.eval(e), w.info.TypeOf(e)
	switch {
	case isText(t) && isText(from), w.info.Types[e].IsNil(), types.Identical(t.Underlying(), from.Underlying()):
		return v
	case isBasic(t, types.IsInteger) && isBasic(from, types.IsInteger) && !isBasic(t, types.IsUnsigned):
		return v
	case hasLength(t) && isText(from):
		runes := w.newLength(0, v)
		runes.origin = v.origin
		runes.floor = func() int64 { return min(w.least(v), 1) }
		runes.isObscure = v.text != nil
		return runes
	}
	return w.obscure(t, v)
}

// builtin evaluates a call of a built-in function.
func (w *walker) builtin(e *ast.CallExpr) *value {
	t := w.info.TypeOf(e)
	args := w.evalAll(e.Args)
	switch typeutil.Callee(w.info, e).Name() {
	case "len":
		if hasLength(w.info.TypeOf(e.Args[0])) {
			return w.numbered(args[0].number, args[0])
		}
		return w.unknown(t, args...)
	case "cap":
		args[0].isObscure = true // A range may go on past the length, up to this.
	case "append":
		if e.Ellipsis.IsValid() {
			return w.concatenation(args[0], args[1])
		}
		return w.concatenation(args[0], w.numbered(term{offset: int64(len(args) - 1)}))
	case "make":
		if hasLength(t) && len(args) == 2 {
			return w.numbered(args[1].number, args[1])
		}
	case "min":
		if isBasic(t, types.IsInteger) {
			return w.minimum(args)
		}
	case "panic":
		w.state = state{}
	case "recover":
		w.noteRecover()
	}
	return w.obscure(t, args...)
}

// minimum returns the least of some integers.
func (w *walker) minimum(args []*value) *value {
	s := exactly(far)
	for _, arg := range args {
		known := w.spanOf(arg.number)
		s = span{least: min(s.least, known.least), most: min(s.most, known.most)}
	}
	v := w.newValue(s, args...)
	for _, arg := range args {
		if gap, ok := w.gap(arg.number, v.number); ok {
			w.state = w.state.where(gap, token.GEQ, 0).inDoubt(gap, 1)
		}
	}
	return v
}
