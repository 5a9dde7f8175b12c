package analyzer

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/analysis"

	"github.com/safe/safe/internal/syntax"
)

// A read is what is known of one call that reads through a path.
type read struct {
	*ast.CallExpr
	name     string
	root     ast.Expr
	steps    []step
	complete bool // those are all its steps
}

// isEdit reports whether r is the call of a function that changes its root.
func (r read) isEdit() bool {
	return r.name == "Edit" || takesFunction(r.name)
}

// checkPath checks the expression or the steps in a call of the named function.
// For Edit, method is the call that is made on its result, if that is known.
func (c *checker) checkPath(call *ast.CallExpr, name string, method *ast.CallExpr) {
	r := read{CallExpr: call, name: name, root: call.Args[0]}
	switch first, takesSteps := firstStep[name]; {
	case name == "Parse" || name == "MustParse":
		c.checkSyntax(call.Args[0])
		return
	case name == "Query" || name == "QueryOr":
		r.steps, r.complete = c.checkSyntax(call.Args[1])
	case !takesSteps || len(call.Args) < first:
		return
	case call.Ellipsis.IsValid():
		elements, listed := elementsOf(call.Args[first])
		r.steps, r.complete = c.stepsOf(elements, false)
		r.complete = r.complete && listed
	default:
		r.steps, r.complete = c.stepsOf(call.Args[first:], false)
	}
	if name == "Into" {
		r.root = call.Args[1]
	}

	for _, s := range r.steps {
		if s.Kind == syntax.Key && (s.typ == types.Typ[types.UntypedNil] || !types.Comparable(s.typ) && !isGeneric(s.typ)) {
			c.ReportRangef(s.source, "%s cannot be a step", c.show(s.typ))
			return
		}
	}
	if t := c.TypesInfo.TypeOf(r.root); r.isEdit() {
		c.checkEdit(r, method)
	} else if t != types.Typ[types.UntypedNil] && !c.checkDefaultLast(r) {
		c.checkSteps(r, c.startOf(r, t))
	}
}

// startOf returns what is known of the value in which the steps of r start, whose type is t.
func (c *checker) startOf(r read, t types.Type) value {
	if c.hasPlainBytesRoot(r) && mayReadJSON(r) {
		return value{}
	}
	return value{typ: t}
}

// checkSteps follows the steps of r from its root, which is v.
func (c *checker) checkSteps(r read, v value) {
	for i, s := range r.steps {
		switch v = v.indirect(); {
		case i == 0 && v.known() && v.isScalar():
			c.rejectRoot(r, v)
			return
		case c.checkExpressionAsKey(r, i, v):
			return
		case v.known():
			v = c.apply(v, s)
		}
	}
	if r.complete && v.sealed && r.name != "Len" {
		c.ReportRangef(r, "the path leads to %s, an embedded struct of which only the fields can be read", c.show(v.typ))
	} else if v := v.indirect(); r.complete && r.name == "Len" && v.known() && v.isScalar() {
		c.ReportRangef(r, "the path leads to %s, which is not a container", c.show(v.typ))
	}
	c.checkFinalType(r, v)
	if r.complete {
		c.checkResult(r, v)
	}
}

// checkFinalType reports r if its steps lead to v, which cannot become its T.
func (c *checker) checkFinalType(r read, v value) {
	if args := c.TypesInfo.Instances[nameOf(r.Fun)].TypeArgs; r.complete && !v.sealed && args.Len() == 1 && !canBecome(v, args.At(0), 0) {
		c.ReportRangef(r, "the path leads to %s, which cannot be read as %s", c.show(v.typ), c.show(args.At(0)))
	}
}

func (c *checker) rejectRoot(r read, v value) {
	hint := "; are the arguments swapped?"
	if is(v.typ, types.IsString) && r.steps[0].Kind != syntax.Key {
		hint = parseFirst
	}
	c.ReportRangef(r.root, "the root is of type %s, which is not a container%s", c.show(v.typ), hint)
}

// try follows steps from v and reports nothing. It returns false if they must fail.
func (c *checker) try(v value, steps []step) (_ value, ok bool) {
	pass, ok := *c.Pass, true
	pass.Report = func(analysis.Diagnostic) { ok = false }
	trial := &checker{Pass: &pass}
	for _, s := range steps {
		if v = v.indirect(); v.known() {
			v = trial.apply(v, s)
		}
	}
	return v, ok
}
