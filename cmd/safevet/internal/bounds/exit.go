package bounds

import (
	"go/ast"
	"go/types"
	"regexp"

	"golang.org/x/tools/go/types/typeutil"
)

// This file finds the calls that do not return.
//
// It reads the functions of the package itself. Those of others it knows by their names, so that
// the checker need not analyze all that a package imports.

// An ending says whether a function returns.
type ending uint8

const (
	returns      ending = iota
	mayNotReturn        // so it may be a check of its arguments
	neverReturns
)

var (
	// A function with a fatalName is taken at its word. One with an exitName is, unless it can be read.
	fatalName = regexp.MustCompile(`(?i)^(fatal|panic|throw)`)
	exitName  = regexp.MustCompile(`(?i)fatal|panic|exit|abort|usage|^(die|fail|skip|bail)`)
	checkName = regexp.MustCompile(`(?i)^(must|check|assert|require|expect|ensure|valid|verify)`)
)

// endingOf returns the ending of c, whose function is callee.
func (w *walker) endingOf(c call, callee *value) ending {
	if callee.body != nil {
		return w.endingOfBody(callee.body)
	}
	return w.endingOfFunction(c.function)
}

// endingOfFunction returns the ending of a function, a method, or a variable that holds one. That may be nil.
func (p *Package) endingOfFunction(function types.Object) ending {
	if function == nil {
		return returns
	}
	read := returns
	if declared, ok := function.(*types.Func); ok {
		function = declared.Origin()
	}
	decl, isOwn := p.functions[function]
	if isOwn {
		read = p.endingOfBody(decl.Body)
	}

	signature, _ := function.Type().Underlying().(*types.Signature)
	hasResults := signature != nil && signature.Results().Len() > 0
	switch {
	case exitName.MatchString(function.Name()) && !hasResults && (!isOwn || read != returns):
		return neverReturns
	case read == neverReturns, fatalName.MatchString(function.Name()) && !hasResults:
		return neverReturns
	case checkName.MatchString(function.Name()) && (!hasResults || read != returns):
		return mayNotReturn
	case hasResults:
		return returns // It is called for its result, even if it may panic.
	}
	return read
}

// endingOfBody returns neverReturns if a function has no return statement, and ends in a call that does not return.
func (p *Package) endingOfBody(body *ast.BlockStmt) ending {
	known, ok := p.endings[body]
	if ok {
		return known
	}
	p.endings[body] = returns // for a function that calls itself

	var lastExit ast.Stmt
	hasReturn := false
	ast.Inspect(body, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncLit:
			return false
		case *ast.ReturnStmt:
			hasReturn = true
		case *ast.ExprStmt:
			call, ok := ast.Unparen(node.X).(*ast.CallExpr)
			if ok && p.endingOfFunction(typeutil.Callee(p.info, call)) == neverReturns {
				lastExit = node
			}
		}
		return true
	})

	switch {
	case lastExit == nil:
		known = returns
	case !hasReturn && lastExit == body.List[len(body.List)-1]:
		known = neverReturns
	default:
		known = mayNotReturn
	}
	p.endings[body] = known
	return known
}
