package analyzer

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/safe/safe/internal/syntax"
)

// editorMethod returns the name of the method of an Editor that e calls, or "".
func (c *checker) editorMethod(e ast.Expr) string {
	if _, pkg, name := c.callee(e); pkg == libraryPath && isEditorMethod(name) {
		return name
	}
	return ""
}

func isEditorMethod(name string) bool {
	return slices.Contains([]string{"Set", "Append", "Insert", "Delete", "Merge", "Rename"}, name)
}

// takesFunction reports whether name is that of an edit that is no method of an Editor.
func takesFunction(name string) bool {
	return name == "Update" || name == "UpdateMatches" || name == "DeleteFunc"
}

// outside returns what holds the expression at cursor, past any parentheses.
func outside(cursor inspector.Cursor) inspector.Cursor {
	for cursor = cursor.Parent(); ; cursor = cursor.Parent() {
		if _, ok := cursor.Node().(*ast.ParenExpr); !ok {
			return cursor
		}
	}
}

// methodOn returns the call of an Editor's method on the result of the call at cursor, or nil.
func (c *checker) methodOn(cursor inspector.Cursor) *ast.CallExpr {
	if selector, ok := outside(cursor).Node().(*ast.SelectorExpr); ok {
		if call, ok := outside(outside(cursor)).Node().(*ast.CallExpr); ok && ast.Unparen(call.Fun) == selector && c.editorMethod(call) != "" {
			return call
		}
	}
	return nil
}

// checkDropped reports the call at cursor if it makes an Editor or an edit, and nothing is done with the result.
func (c *checker) checkDropped(cursor inspector.Cursor) {
	call := cursor.Node().(*ast.CallExpr)
	_, bare := outside(cursor).Node().(*ast.ExprStmt)
	_, pkg, name := c.callee(call)
	if pkg != libraryPath {
		return
	}
	if bare && (isEditorMethod(name) || takesFunction(name)) {
		c.ReportRangef(call, "the error of %s is dropped, so a failed edit is lost; check it, or assign it to _", name)
		return
	}
	if assign, ok := outside(cursor).Node().(*ast.AssignStmt); ok && len(assign.Lhs) == 1 {
		bare = types.ExprString(assign.Lhs[0]) == "_"
	}
	if bare && name == "Edit" {
		c.ReportRangef(call, "Edit changes nothing by itself; call a method such as Set or Delete on its result")
	}
}

// An edit is what is known of one call of a function such as Update, or of Edit and the method that is
// called on its result.
type edit struct {
	read
	op     string // the name of that function or method, if it is known
	values []ast.Expr

	container value // in which the last step is taken

	inText         bool // the path goes into JSON text
	inUnstructured bool // it goes into the Object of a Kubernetes Unstructured
}

// mayDelete reports whether e is, or could be, an edit to which no match is no error.
func (e edit) mayDelete() bool {
	return e.op == "" || e.op == "Delete" || e.op == "DeleteFunc" || e.op == "Rename"
}

// checkEdit checks the root, the path and the values of an edit. The method may be nil.
func (c *checker) checkEdit(r read, method *ast.CallExpr) {
	e := edit{read: r}
	if takesFunction(r.name) {
		e.op = r.name
	} else if method != nil {
		e.op = c.editorMethod(method)
		storesArguments := e.op != "Merge" && e.op != "Rename"
		if storesArguments && !method.Ellipsis.IsValid() {
			e.values = method.Args
		}
	}
	root := c.TypesInfo.TypeOf(r.root)
	e.inText = c.hasPlainBytesRoot(r) && (needsJSON(r.steps) || e.op == "Merge")
	if !c.checkRoot(e, root) {
		return
	}
	e.inUnstructured = c.isUnstructuredObject(r.root)
	slot := c.followEdit(&e, c.startOf(r, pointee(root)))
	target := slot.indirect()
	switch {
	case r.complete && slot.sealed && e.op != "Merge":
		c.ReportRangef(r, "the path leads to %s, an embedded struct of which only the fields can be changed", c.show(slot.typ))
	case takesFunction(e.op):
		c.checkFinalType(r, slot)
	case e.op == "Insert" && r.complete && e.container.holdsNoList():
		c.ReportRangef(r, "the last step is taken in %s, which is not a slice to insert into", c.show(e.container.typ))
	case e.op == "Merge" && r.complete && !e.inText && target.known() && target.isScalar():
		c.ReportRangef(r, "the path leads to %s, which is not a map or a struct to merge into", c.show(slot.typ))
	case r.complete || e.inText:
		c.checkValues(e, slot)
	}
}

// holdsNoList reports whether it is certain that no step in v leads to an element of a slice.
func (v value) holdsNoList() bool {
	if !v.known() || v.isPair() {
		return false
	}
	_, isSlice := v.typ.Underlying().(*types.Slice)
	return !isSlice
}

// checkRoot reports a root of type t that the edit cannot change, and then returns false.
func (c *checker) checkRoot(e edit, t types.Type) bool {
	name, _ := ast.Unparen(e.root).(*ast.Ident)
	if c.libraryFunc(e.root) == "Lax" || c.laxVars[c.TypesInfo.Uses[name]] {
		c.ReportRangef(e.root, "a result of Lax cannot be edited; pass what it wraps, and to convert a value, write Set(safe.Lax(text))")
		return false
	}
	isRoot, needsAddress := e.complete && len(e.steps) == 0, true
	switch t.Underlying().(type) {
	case *types.Interface:
		needsAddress = false
	case *types.Pointer:
		needsAddress = isNamed(pointee(t), libraryPath, "JSON")
	case *types.Map, *types.Slice:
		needsAddress = e.inText || isJSONText(t) || e.replacesRoot(t)
	}
	switch {
	case isRoot && (e.op == "Delete" || e.op == "DeleteFunc"):
		c.ReportRangef(e, "the root cannot be deleted")
	case isRoot && e.op == "Rename":
		c.ReportRangef(e, "the root has no key to rename; end the path in one")
	case isRoot && e.op == "Insert":
		c.ReportRangef(e, "the root is not in a list; to insert, end the path in an index")
	case t == types.Typ[types.UntypedNil]:
	case needsAddress:
		d := analysis.Diagnostic{Pos: e.root.Pos(), End: e.root.End(), Message: "a root of type " + c.show(t) + " cannot be changed; pass its address"}
		if c.TypesInfo.Types[e.root].Addressable() {
			d.SuggestedFixes = []analysis.SuggestedFix{{Message: "Pass the address", TextEdits: []analysis.TextEdit{{Pos: d.Pos, End: d.Pos, NewText: []byte("&")}}}}
		}
		c.Report(d)
	default:
		return true
	}
	return false
}

// replacesRoot reports whether e is certain to need a new root, which is a map or a slice of type t.
func (e edit) replacesRoot(t types.Type) bool {
	if !e.complete || e.op != "Set" && len(e.values) == 0 {
		return false
	}
	_, isSlice := t.Underlying().(*types.Slice)
	return len(e.steps) == 0 || e.op == "Insert" && isSlice && len(e.steps) == 1 && !e.steps[0].Descend
}

// followEdit follows the steps of e from v, and returns the slot that they lead to.
func (c *checker) followEdit(e *edit, v value) value {
	branched := false
	for i, s := range e.steps {
		if v.typ != nil {
			e.inText = e.inText || isJSONText(pointee(v.typ))
			e.inUnstructured = e.inUnstructured || isUnstructured(pointee(v.typ)) && s.Name == "Object" && !s.Descend
		}
		v = v.indirect()
		if c.checkExpressionAsKey(e.read, i, v) {
			e.complete, e.inText = false, false
			return value{}
		} else if !v.known() {
			continue
		}
		_, isArray := v.typ.Underlying().(*types.Array)
		_, isStruct := v.typ.Underlying().(*types.Struct)
		_, ok := c.try(v, []step{s})
		if ok && i == len(e.steps)-1 && !s.Descend {
			e.container = v
		}
		switch {
		case !ok && e.mayDelete() && (s.Descend || isArray && s.IsIndex() || branched && (!isStruct || s.Kind == syntax.Index || s.Branches())):
			return value{} // For Delete, there is just nothing to do.
		case s.Kind == syntax.Part && s.Name == "-" && !ok && !isArray && !isStruct:
			v, _ = v.element()
		case !ok && isSliceOf(v.typ.Underlying(), types.Typ[types.Byte]) && s.Kind != syntax.Key:
			return c.reject(s, "%s is not an index of %s; if it holds JSON, edit it as a json.RawMessage: (*json.RawMessage)(&b)", c.describe(s), c.show(v.typ))
		default:
			v = c.apply(v, s)
		}
		branched = branched || s.Branches()
	}
	return v
}

func isUnstructured(t types.Type) bool {
	return isNamed(t, "k8s.io/apimachinery/pkg/apis/meta/v1/unstructured", "Unstructured")
}

// isUnstructuredObject reports whether e is the Object of an Unstructured, or its address.
func (c *checker) isUnstructuredObject(e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.UnaryExpr:
		return e.Op == token.AND && c.isUnstructuredObject(e.X)
	case *ast.CallExpr:
		return c.isUnstructuredObject(e.Fun)
	case *ast.SelectorExpr:
		owner := c.TypesInfo.TypeOf(e.X)
		return slices.Contains([]string{"Object", "UnstructuredContent"}, e.Sel.Name) && owner != nil && isUnstructured(pointee(owner))
	}
	return false
}
