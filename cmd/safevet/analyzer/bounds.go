package analyzer

import (
	"cmp"
	"errors"
	"go/ast"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/safe/safe/cmd/safevet/internal/bounds"
)

// This file reports what package bounds finds.

// A boundsLevel is the value of the flag -bounds.
type boundsLevel string

const (
	boundsOff    boundsLevel = "off"
	boundsLikely boundsLevel = "likely"
	boundsAll    boundsLevel = "all"
)

func (l *boundsLevel) String() string { return string(*l) }

func (l *boundsLevel) Set(text string) error {
	level := boundsLevel(text)
	if level != boundsOff && level != boundsLikely && level != boundsAll {
		return errors.New("want off, likely or all")
	}
	*l = level
	return nil
}

// checkBounds reports the risks of that level in a file, and notes them in c.reported.
func (c *checker) checkBounds(file *ast.File, level boundsLevel) {
	isTest := strings.HasSuffix(c.Fset.File(file.Pos()).Name(), "_test.go")
	if level == boundsOff || isTest || c.isGenerated(file) {
		return
	}
	byPosition := func(a, b ast.Expr) int { return cmp.Or(cmp.Compare(a.Pos(), b.Pos()), cmp.Compare(a.End(), b.End())) }
	for _, decl := range file.Decls {
		risks := c.findingsIn(decl).Risks
		for _, e := range slices.SortedFunc(maps.Keys(risks), byPosition) {
			if risks[e].IsLikely || level == boundsAll {
				c.ReportRangef(e, "%s", risks[e].Message)
				c.reported[e] = true
			}
		}
	}
}

// isGenerated reports whether a program has written file.
func (c *checker) isGenerated(file *ast.File) bool {
	// A file that imports "C" is seen as cgo has rewritten it: with a mark of its own, and then
	// a line directive that names the original.
	original := *file
	isMoved := c.Fset.Position(file.Package).Filename != c.Fset.File(file.Package).Name()
	if isMoved && strings.Contains(file.Comments[0].Text(), "cmd/cgo") {
		original.Comments = file.Comments[1:]
	}
	return ast.IsGenerated(&original)
}

// findingsAt returns the findings for the declaration that the node at cursor is in.
func (c *checker) findingsAt(cursor inspector.Cursor) bounds.Findings {
	return c.findingsIn(declarationOf(cursor))
}

// findingsIn analyzes decl, unless that has been done. With no flag, few declarations need it.
func (c *checker) findingsIn(decl ast.Decl) bounds.Findings {
	if c.bounds == nil {
		c.bounds = bounds.NewPackage(c.Pkg, c.TypesInfo, c.Files)
	}
	if decl != c.lastDecl {
		c.lastDecl = decl
		c.lastFindings = c.bounds.Check(decl)
	}
	return c.lastFindings
}

// declarationOf returns the declaration of a file that the node at cursor is in.
func declarationOf(cursor inspector.Cursor) ast.Decl {
	var outermost ast.Decl
	for outer := range cursor.Enclosing((*ast.FuncDecl)(nil), (*ast.GenDecl)(nil)) {
		outermost = outer.Node().(ast.Decl)
	}
	return outermost
}
