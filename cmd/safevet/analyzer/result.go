package analyzer

import (
	"go/ast"
	"go/constant"
	"go/types"

	"golang.org/x/tools/go/analysis"
)

// This file finds reads that succeed, but do not answer what was meant.

// checkResult checks r, all of whose steps are known, and lead to v.
func (c *checker) checkResult(r read, v value) {
	switch r.name {
	case "Has":
		c.checkHasField(r, v)
	case "Len":
		c.checkLenOfBytes(r)
	case "PathOr", "QueryOr":
		c.checkWholeDefault(r, v)
	}
}

// checkHasField reports Has on a field that may be nil. The field itself is always there.
func (c *checker) checkHasField(r read, v value) {
	if !v.isField || v.sealed || !v.mayBeAbsent() {
		return
	}
	c.Report(analysis.Diagnostic{
		Pos:            r.Pos(),
		End:            r.End(),
		Message:        "Has is true even if this " + c.show(v.typ) + " holds no value; use safe.Present",
		SuggestedFixes: replacement(nameOf(r.Fun), "Present"),
	})
}

// mayBeAbsent reports whether v is a pointer, an interface, or a wrapper that can be null.
func (v value) mayBeAbsent() bool {
	for v.typ != nil && !isTypeParam(v.typ) {
		switch v.typ.Underlying().(type) {
		case *types.Pointer, *types.Interface:
			return true
		}
		inner := v.wrapped()
		if inner.typ != nil && v.hasField(validField) {
			return true
		}
		v = inner
	}
	return false
}

// checkLenOfBytes reports Len of a root of plain bytes, which is no JSON text without a step.
func (c *checker) checkLenOfBytes(r read) {
	if len(r.steps) == 0 && c.hasPlainBytesRoot(r) {
		c.ReportRangef(r, "Len of a []byte counts its bytes, as len does; for the elements of JSON text, pass a json.RawMessage")
	}
}

// checkWholeDefault reports a default that makes T an int just by how it is spelt, where v is a float.
func (c *checker) checkWholeDefault(r read, v value) {
	def := r.Args[1]
	if r.name == "QueryOr" {
		def = r.Args[2]
	}
	_, namesType := ast.Unparen(r.Fun).(*ast.IndexExpr)
	float := v.innermost()
	if namesType || !c.isUntypedInteger(def) || !float.known() || !is(float.typ, types.IsFloat) {
		return
	}

	text := types.ExprString(def)
	fixed := "float64(" + text + ")"
	if text == c.TypesInfo.Types[def].Value.String() {
		fixed = text + ".0"
	}
	c.Report(analysis.Diagnostic{
		Pos:            def.Pos(),
		End:            def.End(),
		Message:        "the default " + text + " asks for an int, so a " + c.show(float.typ) + " such as 0.5 gives the default; write " + fixed,
		SuggestedFixes: replacement(def, fixed),
	})
}

// isUntypedInteger reports whether e is an integer constant that has no type of its own.
func (c *checker) isUntypedInteger(e ast.Expr) bool {
	given := c.TypesInfo.Types[e].Value
	if given == nil || given.Kind() != constant.Int {
		return false
	}
	// The recorded type is that of the parameter, so e is checked again by itself.
	alone := types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	err := types.CheckExpr(c.Fset, c.Pkg, e.Pos(), e, &alone)
	return err == nil && alone.Types[e].Type == types.Typ[types.UntypedInt]
}
