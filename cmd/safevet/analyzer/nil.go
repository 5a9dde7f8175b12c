package analyzer

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"
)

// This file finds uses of an accessor that bring back the nil that it was to keep away.

// checkNilResult checks what is done with the result of the call at cursor, which is of the named function.
func (c *checker) checkNilResult(cursor inspector.Cursor, name string) {
	call := cursor.Node().(*ast.CallExpr)
	if name == "OrZero" && !isAddress(call.Args[0]) && !c.isTested(cursor) {
		c.checkOrZero(cursor)
	}
	if c.hasNilDefault(call, name) && c.isDereferenced(cursor) && !c.isTested(cursor) {
		c.reportNil(cursor, "safe."+name+" gives nil on a miss")
	}
}

// checkOrZero checks the parts that are selected in the result of OrZero.
func (c *checker) checkOrZero(call inspector.Cursor) {
	if c.isChanged(call) {
		c.ReportRangef(call.Node(), "the result of OrZero is for reading, and a write through it is lost if the pointer is nil; set the pointer first")
		return
	}
	for part, ok := c.partOf(call); ok; part, ok = c.partOf(part) {
		if c.isDereferenced(part) {
			c.reportNil(part, "in a zero value, "+types.ExprString(part.Node().(ast.Expr))+" is nil")
			return
		}
	}
}

// reportNil reports that the expression at cursor may be nil for that reason, and is dereferenced.
func (c *checker) reportNil(cursor inspector.Cursor, reason string) {
	e := cursor.Node().(ast.Expr)
	d := analysis.Diagnostic{Pos: e.Pos(), End: e.End(), Message: reason + ", so this can panic; "}
	if isDynamic(c.TypesInfo.TypeOf(e)) || c.isChanged(cursor) {
		d.Message += "test it first"
		c.Report(d)
		return
	}

	var call *ast.CallExpr
	for inner := range cursor.Preorder((*ast.CallExpr)(nil)) {
		call = inner.Node().(*ast.CallExpr)
		break
	}
	d.Message += "test it first, or wrap it in safe.OrZero"
	d.SuggestedFixes = enclosure(e, qualifier(call.Fun)+"OrZero")
	c.Report(d)
}

// hasNilDefault reports whether call, which is of the named function, has the default nil.
func (c *checker) hasNilDefault(call *ast.CallExpr, name string) bool {
	if !strings.HasSuffix(name, "Or") && !strings.HasSuffix(name, "OrElse") {
		return false
	}
	def := call.Args[len(call.Args)-1]
	if _, takesSteps := firstStep[name]; takesSteps {
		def = call.Args[1]
	}
	if conversion, ok := ast.Unparen(def).(*ast.CallExpr); ok && c.TypesInfo.Types[conversion.Fun].IsType() {
		def = conversion.Args[0]
	}
	return c.TypesInfo.Types[def].IsNil()
}

// partOf returns the field, the element or the pointee that is taken from the expression at cursor.
func (c *checker) partOf(cursor inspector.Cursor) (inspector.Cursor, bool) {
	outer := outside(cursor)
	switch e := outer.Node().(type) {
	case *ast.StarExpr:
		return outer, true
	case *ast.IndexExpr:
		return outer, ast.Unparen(e.X) == cursor.Node()
	case *ast.SelectorExpr:
		return outer, c.TypesInfo.Selections[e].Kind() == types.FieldVal
	}
	return outer, false
}

// isDereferenced reports whether the use of the expression at cursor panics if that is nil.
func (c *checker) isDereferenced(cursor inspector.Cursor) bool {
	t := c.TypesInfo.TypeOf(cursor.Node().(ast.Expr))
	_, isPointer := t.Underlying().(*types.Pointer)
	if _, ok := c.partOf(cursor); ok {
		return isPointer
	}
	selector, ok := outside(cursor).Node().(*ast.SelectorExpr)
	if !ok || !isPointer {
		return ok && isDynamic(t) && !isTypeParam(t)
	}
	// A method of the pointer may be written for nil, as the getters of protobuf are.
	receiver := c.TypesInfo.Selections[selector].Obj().(*types.Func).Signature().Recv().Type()
	return receiver == pointee(receiver)
}

// isChanged reports whether the expression at cursor, or a part of it, is assigned to or edited.
func (c *checker) isChanged(cursor inspector.Cursor) bool {
	for part, ok := c.partOf(cursor); ok; part, ok = c.partOf(part) {
		cursor = part
	}
	outer := outside(cursor)
	if address, ok := outer.Node().(*ast.UnaryExpr); ok && address.Op == token.AND {
		cursor = outer
		outer = outside(outer)
	}
	for cursor.Parent() != outer {
		cursor = cursor.Parent() // It is in parentheses.
	}

	switch kind, i := cursor.ParentEdge(); kind {
	case edge.AssignStmt_Lhs, edge.IncDecStmt_X, edge.RangeStmt_Key, edge.RangeStmt_Value:
		return true
	case edge.CallExpr_Args:
		name := c.libraryFunc(outer.Node().(*ast.CallExpr))
		return i == 0 && (name == "Edit" || name == "Into" || takesFunction(name))
	}
	return false
}

// isAddress reports whether e is plainly a pointer that is not nil.
func isAddress(e ast.Expr) bool {
	address, ok := ast.Unparen(e).(*ast.UnaryExpr)
	return ok && address.Op == token.AND
}

// isTested reports whether a variable in the first argument of the call at cursor has been in a
// condition earlier in the same declaration. The call may then never meet a nil.
func (c *checker) isTested(call inspector.Cursor) bool {
	if c.firstTests == nil {
		c.findTests(call.Inspector().Root())
	}
	declaration := declarationOf(call)
	for name := range call.ChildAt(edge.CallExpr_Args, 0).Preorder((*ast.Ident)(nil)) {
		end, ok := c.firstTests[use{declaration, c.TypesInfo.Uses[name.Node().(*ast.Ident)]}]
		if ok && end <= call.Node().Pos() {
			return true
		}
	}
	return false
}

// A use is a variable in one declaration of a file.
type use struct {
	declaration ast.Node
	variable    types.Object
}

// findTests sets c.firstTests.
func (c *checker) findTests(root inspector.Cursor) {
	c.firstTests = map[use]token.Pos{}
	for file := range root.Children() {
		for declaration := range file.Children() {
			c.findTestsIn(declaration)
		}
	}
}

func (c *checker) findTestsIn(declaration inspector.Cursor) {
	var conditionEnd token.Pos // of the outermost condition that the walk is in, or has last been in
	for cursor := range declaration.Preorder() {
		switch kind, _ := cursor.ParentEdge(); kind {
		case edge.IfStmt_Init, edge.IfStmt_Cond, edge.ForStmt_Cond, edge.RangeStmt_X, edge.SwitchStmt_Tag, edge.CaseClause_List:
			conditionEnd = max(conditionEnd, cursor.Node().End())
		}
		if binary, ok := cursor.Node().(*ast.BinaryExpr); ok && is(c.TypesInfo.TypeOf(binary), types.IsBoolean) {
			conditionEnd = max(conditionEnd, binary.End())
		}

		name, ok := cursor.Node().(*ast.Ident)
		if !ok || name.End() > conditionEnd {
			continue
		}
		variable, ok := c.TypesInfo.Uses[name].(*types.Var)
		key := use{declaration.Node(), variable}
		if _, seen := c.firstTests[key]; ok && !seen && !variable.IsField() {
			c.firstTests[key] = name.End()
		}
	}
}
