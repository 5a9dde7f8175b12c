package analyzer

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/syntax"
)

// firstStep gives, for each function that takes steps, the index of the first.
var firstStep = map[string]int{
	"Path": 1, "PathOr": 2, "PathOrElse": 2, "Has": 1, "Present": 1, "Require": 1, "Optional": 2, "Into": 2,
	"All": 1, "Matches": 1, "Collect": 1, "Len": 1, "Edit": 1, "Update": 2, "UpdateMatches": 2, "DeleteFunc": 2,
}

// A step is what is known of one step before the program runs.
type step struct {
	syntax.Selector
	source   ast.Expr
	typ      types.Type // of a step written in Go; nil for one read from text
	variable bool       // its Name or Index is not known
	grouped  bool       // it is inside a []any
}

// scope returns the names of a struct that s can see.
func (s step) scope() fields.Scope {
	if s.typ != nil {
		return fields.All
	}
	return fields.Public
}

// stepsOf returns the steps that args stand for, up to the first of which nothing
// is known, and reports whether that is all of them.
func (c *checker) stepsOf(args []ast.Expr, grouped bool) (steps []step, complete bool) {
	for _, arg := range args {
		some, complete := c.stepsOfOne(ast.Unparen(arg), grouped)
		if steps = append(steps, some...); !complete {
			return steps, false
		}
	}
	return steps, true
}

func (c *checker) stepsOfOne(arg ast.Expr, grouped bool) ([]step, bool) {
	if text, ok := c.exprText(arg); ok {
		steps, mistake := parse(text, arg)
		return steps, mistake == ""
	}

	t := c.TypesInfo.TypeOf(arg)
	switch {
	case isSliceOf(t, anyType) && !grouped:
		elements, ok := elementsOf(arg)
		steps, complete := c.stepsOf(elements, true)
		return steps, ok && complete
	case isSliceOf(t, types.Typ[types.String]):
		return c.tokensOf(arg)
	case isDynamic(t) || isNamed(pointee(t), libraryPath, "Expr"):
		return nil, false
	}

	value := c.TypesInfo.Types[arg].Value
	s := step{source: arg, typ: t, variable: value == nil, grouped: grouped}
	switch {
	case is(t, types.IsString):
		s.Kind = syntax.Name
		s.Name, _ = c.constantString(arg)
	case is(t, types.IsInteger):
		s.Kind = syntax.Index
		if value != nil {
			s.Index, _ = number.Plain(value.ExactString())
		}
	default:
		s.Kind = syntax.Key
	}
	return []step{s}, true
}

// tokensOf is stepsOf for a []string.
func (c *checker) tokensOf(arg ast.Expr) (steps []step, complete bool) {
	elements, complete := elementsOf(arg)
	for _, element := range elements {
		text, ok := c.constantString(element)
		if !ok {
			return steps, false
		}
		s := step{source: element}
		s.SetToken(syntax.Token, text)
		steps = append(steps, s)
	}
	return steps, complete
}

// elementsOf returns the elements of e, if it is a literal that lists them in order.
func elementsOf(e ast.Expr) ([]ast.Expr, bool) {
	literal, ok := e.(*ast.CompositeLit)
	if !ok {
		return nil, false
	}
	for _, element := range literal.Elts {
		if _, keyed := element.(*ast.KeyValueExpr); keyed {
			return nil, false
		}
	}
	return literal.Elts, true
}

// exprText returns the text of e, if it is a constant expression given to
// MustParse or a variable that always holds one.
func (c *checker) exprText(e ast.Expr) (string, bool) {
	e = ast.Unparen(e)
	if c.libraryFunc(e) == "MustParse" {
		return c.constantString(e.(*ast.CallExpr).Args[0])
	}
	name, _ := e.(*ast.Ident)
	text, ok := c.exprVars[c.TypesInfo.Uses[name]]
	return text, ok
}

// findVars sets c.laxVars, and sets c.exprVars to the unexported variables that are declared
// with a constant expression and only ever used as a step, so that nothing can change them.
func (c *checker) findVars(root inspector.Cursor) {
	c.laxVars = map[types.Object]bool{}
	vars := map[types.Object]string{}
	declare := func(name *ast.Ident, value ast.Expr) {
		if text, ok := c.exprText(value); ok && c.TypesInfo.Defs[name] != nil && !name.IsExported() {
			vars[c.TypesInfo.Defs[name]] = text
		} else if object := c.TypesInfo.ObjectOf(name); object != nil && c.libraryFunc(value) == "Lax" {
			c.laxVars[object] = c.TypesInfo.Defs[name] != nil && !name.IsExported()
		}
	}
	var mayChange []types.Object
	asStep := map[ast.Expr]bool{}
	for cursor := range root.Preorder((*ast.ValueSpec)(nil), (*ast.AssignStmt)(nil), (*ast.CallExpr)(nil), (*ast.Ident)(nil)) {
		switch node := cursor.Node().(type) {
		case *ast.ValueSpec:
			for i, value := range node.Values {
				declare(node.Names[i], value)
			}
		case *ast.AssignStmt:
			for i, value := range node.Rhs {
				if name, ok := node.Lhs[i].(*ast.Ident); ok {
					declare(name, value)
				}
			}
		case *ast.Ident:
			if kind, _ := cursor.ParentEdge(); kind != edge.CallExpr_Args {
				mayChange = append(mayChange, c.TypesInfo.Uses[node])
			}
		case *ast.CallExpr:
			if first, ok := firstStep[c.libraryFunc(node)]; ok {
				for _, arg := range node.Args[min(first, len(node.Args)):] {
					asStep[arg] = true
				}
			}
		}
	}
	for name, object := range c.TypesInfo.Uses {
		if !asStep[name] {
			delete(vars, object)
		}
	}
	for _, object := range mayChange {
		if c.laxVars[object] {
			c.laxVars[object] = false
		}
	}
	c.exprVars = vars
}
