// Package analyzer holds the checks of the safevet command, for use in a
// multichecker or a golangci-lint plugin.
package analyzer

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/passes/inspect"
	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/safe/safe/cmd/safevet/internal/bounds"
)

const libraryPath = "github.com/safe/safe"

const doc = `report reads and edits that are certain to fail, or nearly so

It reports an expression of package safe that does not parse, is spelt as for
another tool, or is given as one key; a default given last; a path that cannot
succeed on the static type of its root; an edit that is never made, whose error
is dropped, or whose root or value cannot suit it; a call that answers another
question than was meant, or lets a nil through; an index that is negative by
accident, where that counts from the end; and a constant index on the result of
a call, such as strings.Split, whose length depends on its input.

With -bounds=likely it also reports, in any Go code, an index or a range that its
function has not made safe, if the input decides the length or the function itself
is in doubt of it. -bounds=all adds every other constant index, for an audit.`

// New returns the analyzer, with its flags at their defaults.
func New() *analysis.Analyzer {
	a := &analysis.Analyzer{
		Name:     "safevet",
		Doc:      doc,
		URL:      "https://" + libraryPath + "/blob/main/docs/safevet.md",
		Requires: []*analysis.Analyzer{inspect.Analyzer},
	}
	callIndex := a.Flags.Bool("callindex", true, "report a constant index on the result of a call such as strings.Split")
	level := boundsOff
	a.Flags.Var(&level, "bounds", "report an index or a range that its function has not made safe: off, likely or all")
	a.Run = func(pass *analysis.Pass) (any, error) {
		c := &checker{Pass: pass, reported: map[ast.Expr]bool{}}
		for _, file := range pass.Files {
			c.checkBounds(file, level)
		}

		root := pass.ResultOf[inspect.Analyzer].(*inspector.Inspector).Root()
		c.findVars(root)
		for cursor := range root.Preorder((*ast.CallExpr)(nil), (*ast.IndexExpr)(nil)) {
			switch node := cursor.Node().(type) {
			case *ast.CallExpr:
				c.checkDropped(cursor)
				if name := c.libraryFunc(node); name != "" {
					c.checkPath(node, name, c.methodOn(cursor))
					c.checkIndexes(cursor, name)
					c.checkNilResult(cursor, name)
				}
			case *ast.IndexExpr:
				if *callIndex {
					c.checkCallIndex(cursor)
				}
			}
		}
		return nil, nil
	}
	return a
}

// A checker checks one package.
type checker struct {
	*analysis.Pass
	exprVars map[types.Object]string // the text of each variable that always holds one expression
	laxVars  map[types.Object]bool   // the variables that are given the result of Lax: true if they get nothing else

	firstTests map[use]token.Pos // where each variable is first in a condition; see isTested

	bounds       *bounds.Package // nil until it is needed
	lastDecl     ast.Decl
	lastFindings bounds.Findings
	reported     map[ast.Expr]bool // by -bounds
}

// callee returns the package and name of the function or method that e calls.
func (c *checker) callee(e ast.Expr) (call *ast.CallExpr, pkg, name string) {
	if call, _ = ast.Unparen(e).(*ast.CallExpr); call != nil {
		if fn := typeutil.StaticCallee(c.TypesInfo, call); fn != nil && fn.Pkg() != nil {
			return call, fn.Pkg().Path(), fn.Name()
		}
	}
	return call, "", ""
}

// libraryFunc returns the name of the function of package safe that e calls, or
// "". It passes over f(g()), where one argument stands for several.
func (c *checker) libraryFunc(e ast.Expr) string {
	call, pkg, name := c.callee(e)
	if pkg != libraryPath || len(call.Args) == 0 {
		return ""
	}
	if _, several := c.TypesInfo.TypeOf(call.Args[0]).(*types.Tuple); several {
		return ""
	}
	return name
}

// nameOf returns the identifier that names the function in a call of one.
func nameOf(fun ast.Expr) *ast.Ident {
	switch fun := ast.Unparen(fun).(type) {
	case *ast.IndexExpr:
		return nameOf(fun.X)
	case *ast.IndexListExpr:
		return nameOf(fun.X)
	case *ast.SelectorExpr:
		return fun.Sel
	}
	return ast.Unparen(fun).(*ast.Ident)
}

// constantString returns the value of e if it is a constant string.
func (c *checker) constantString(e ast.Expr) (string, bool) {
	if v := c.TypesInfo.Types[e].Value; v != nil && v.Kind() == constant.String {
		return constant.StringVal(v), true
	}
	return "", false
}

// replacement returns a fix that puts text in place of node.
func replacement(node ast.Node, text string) []analysis.SuggestedFix {
	return []analysis.SuggestedFix{{
		Message:   "Replace with " + text,
		TextEdits: []analysis.TextEdit{{Pos: node.Pos(), End: node.End(), NewText: []byte(text)}},
	}}
}

// enclosure returns a fix that makes e the argument of the named function or type.
func enclosure(e ast.Expr, name string) []analysis.SuggestedFix {
	return []analysis.SuggestedFix{{
		Message: "Wrap in " + name,
		TextEdits: []analysis.TextEdit{
			{Pos: e.Pos(), End: e.Pos(), NewText: []byte(name + "(")},
			{Pos: e.End(), End: e.End(), NewText: []byte(")")},
		},
	}}
}
