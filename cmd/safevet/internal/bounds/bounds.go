// Package bounds finds the indexes and ranges that a function has not made safe.
//
// It walks a function once, in the order in which it runs, and keeps what is known at each point:
// the value of each variable, and the numbers that each length or integer may be. A condition
// narrows those, and where branches meet, what they have in common stays.
//
// It would rather miss a panic than report code that is right. So it notes each test that it does
// not understand, and is then silent about all that the test may have shown.
//
// It does not use SSA: there a field, a captured variable and the body of a range over a function
// are memory, which it would have to follow just the same, and a report needs the source's own
// words. It uses no facts of other packages, which would make each run analyze all that is imported.
// So it knows their functions only by name: see library.go and exit.go.
//
// Start at [Package.Check], and go on to walk.go. Its few words of its own are declared in
// value.go and state.go.
package bounds

import (
	"go/ast"
	"go/types"
	"maps"
)

// A Package is what is known of one package, apart from the insides of its functions.
type Package struct {
	info *types.Info
	pkg  *types.Package

	functions    map[types.Object]*ast.FuncDecl
	initializers map[types.Object]ast.Expr // of the package's variables
	endings      map[*ast.BlockStmt]ending // of the function bodies that have been asked about
}

// NewPackage returns the Package for the files of pkg.
func NewPackage(pkg *types.Package, info *types.Info, files []*ast.File) *Package {
	p := &Package{
		info:         info,
		pkg:          pkg,
		functions:    map[types.Object]*ast.FuncDecl{},
		initializers: map[types.Object]ast.Expr{},
		endings:      map[*ast.BlockStmt]ending{},
	}
	for _, file := range files {
		for _, decl := range file.Decls {
			if function, ok := decl.(*ast.FuncDecl); ok && function.Body != nil {
				p.functions[info.Defs[function.Name]] = function
			}
		}
	}
	for _, init := range info.InitOrder {
		if len(init.Lhs) == 1 {
			p.initializers[init.Lhs[0]] = init.Rhs
		}
	}
	return p
}

// Findings is what [Package.Check] has found in one declaration.
type Findings struct {
	// Risks has each index or slice expression that may panic.
	Risks map[ast.Expr]*Risk

	// Arguments has the arguments of calls that are integers, and come from a search or a length.
	Arguments map[ast.Expr]Argument

	// Work counts the steps that the check has taken. It grows in line with the declaration.
	Work int
}

// A Risk says why an index or slice expression may panic.
type Risk struct {
	Message string

	// IsLikely is set if the input decides the length, or the function itself is in doubt of it.
	// Otherwise the function may have a promise from its caller.
	IsLikely bool
}

// An Argument is what is known of an integer that is passed to a function.
type Argument struct {
	// Search is the call, such as of strings.Index, whose result it is, but for a constant
	// that may have been added. It is nil if the integer is a length less a constant.
	Search *ast.CallExpr

	MayBeNegative bool
}

// Check analyzes a function, or a declaration of variables.
func (p *Package) Check(decl ast.Decl) Findings {
	w := newWalker(p, decl)
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if decl.Body != nil {
			w.function(decl.Recv, decl.Type, decl.Body)
		}
	case *ast.GenDecl:
		w.declare(decl)
	}
	for body := range w.excused {
		maps.DeleteFunc(w.found.Risks, func(e ast.Expr, _ *Risk) bool { return body.Pos() < e.Pos() && e.Pos() < body.End() })
	}
	return w.found
}
