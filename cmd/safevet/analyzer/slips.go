package analyzer

import (
	"go/ast"
	"go/constant"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/safe/safe/internal/syntax"
)

// This file finds arguments that are written as for Query. They could be real keys, so
// each check asks for strong signs, and passes over a step inside a []any.

// checkExpressionAsKey reports step i of r, which is applied to v, if it is a string that
// was meant as an expression.
func (c *checker) checkExpressionAsKey(r read, i int, v value) bool {
	key := r.steps[i]
	if key.typ == nil || key.Kind != syntax.Name || key.variable || key.grouped {
		return false
	}
	steps, mistake := parse(key.Name, key.source)
	branches := func(s step) bool { return s.Branches() }
	wantsMany := (r.name == "All" || r.name == "Matches" || r.name == "Collect") && r.complete && !slices.ContainsFunc(r.steps, branches)

	var certain bool
	switch text := key.Name; {
	case mistake != "":
		return false
	case strings.HasPrefix(text, "$.") || strings.HasPrefix(text, "$["):
		if certain = i == 0; !certain {
			return false
		}
	case slices.ContainsFunc(steps, branches):
		if certain = wantsMany || strings.Contains(text, "[*]") || strings.Contains(text, "[?"); !certain {
			return false // "*.example.com", "../lib"
		}
	case len(r.steps) > 1 || !r.complete || len(steps) < 3 || !strings.Contains(text, "]") || c.isLax(r.root):
		return false // "tls.crt", and the "ids[0]" of a form
	}
	if _, ok := c.try(v, steps); !ok || v.known() && v.hasField(key) {
		return false
	}

	d := analysis.Diagnostic{Pos: key.source.Pos(), End: key.source.End(), Message: strconv.Quote(key.Name) +
		" is read as one key; for an expression use safe.MustParse, and for such a key []any{key}"}
	if certain && types.Identical(types.Default(key.typ), types.Typ[types.String]) {
		d.SuggestedFixes = enclosure(key.source, qualifier(r.Fun)+"MustParse")
	}
	c.Report(d)
	return true
}

// hasField reports whether v is a struct that has a field of the name in s.
func (v value) hasField(s step) bool {
	record, ok := v.typ.Underlying().(*types.Struct)
	return ok && fieldsOf(record).Lookup(s.Name, s.scope()) != nil
}

// isLax reports whether e is a call of Lax, or a variable that is given its result.
func (c *checker) isLax(e ast.Expr) bool {
	name, _ := ast.Unparen(e).(*ast.Ident)
	_, given := c.laxVars[c.TypesInfo.Uses[name]]
	return given || c.libraryFunc(e) == "Lax"
}

// qualifier returns what comes before the name of the function in a call: "safe.", say.
func qualifier(fun ast.Expr) string {
	switch fun := ast.Unparen(fun).(type) {
	case *ast.IndexExpr:
		return qualifier(fun.X)
	case *ast.SelectorExpr:
		return types.ExprString(fun.X) + "."
	}
	return ""
}

// checkDefaultLast reports a call whose default looks like a key, and whose last step
// like a default.
func (c *checker) checkDefaultLast(r read) bool {
	if r.name != "PathOr" && r.name != "Optional" || len(r.Args) < 3 || r.Ellipsis.IsValid() {
		return false
	}
	def, last := r.Args[1], r.Args[len(r.Args)-1]
	step := c.TypesInfo.Types[last]
	if key, _ := c.constantString(def); key == "" || step.Value == nil {
		return false
	}
	d := analysis.Diagnostic{Pos: last.Pos(), End: last.End(), Message: types.ExprString(last) + " is read as a step and " +
		types.ExprString(def) + " as the default; in " + r.name + ", the default comes before the steps"}
	switch text, isText := c.constantString(last); {
	case isText && text == "":
		d.SuggestedFixes = []analysis.SuggestedFix{{Message: "Move the default", TextEdits: []analysis.TextEdit{
			{Pos: def.Pos(), End: def.Pos(), NewText: []byte(types.ExprString(last) + ", ")},
			{Pos: r.Args[len(r.Args)-2].End(), End: last.End()},
		}}}
	case !is(step.Type, types.IsFloat) && !isNamed(step.Type, "time", "Duration") && step.Value != constant.MakeBool(false):
		return false // YAML reads the key "on" as true.
	case !r.complete || c.endsInTypedKey(r):
		return false
	}
	c.Report(d)
	return true
}

// endsInTypedKey reports whether the types say that the last step of r is a key.
func (c *checker) endsInTypedKey(r read) bool {
	v, ok := c.try(value{typ: c.TypesInfo.TypeOf(r.root)}, r.steps[:len(r.steps)-1])
	if v = v.indirect(); !ok || !v.known() {
		return false
	}
	_, ok = c.try(v, r.steps[len(r.steps)-1:])
	return ok
}
