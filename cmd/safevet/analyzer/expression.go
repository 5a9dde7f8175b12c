package analyzer

import (
	"go/ast"
	"strconv"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/safe/safe/internal/syntax"
)

// checkSyntax returns the steps of arg, if it is a constant expression with no mistake.
func (c *checker) checkSyntax(arg ast.Expr) ([]step, bool) {
	text, ok := c.constantString(arg)
	if !ok {
		return nil, false
	}
	steps, mistake := parse(text, arg)
	if mistake == "" {
		return steps, true
	}
	d := analysis.Diagnostic{Pos: arg.Pos(), End: arg.End(), Message: mistake}
	if literal, ok := arg.(*ast.BasicLit); ok {
		if meant := syntax.Respell(text); meant != "" {
			d.SuggestedFixes = replacement(arg, quoteLike(literal, meant))
		}
	}
	c.Report(d)
	return nil, false
}

// parse returns the steps of an expression, or none and what is wrong with it.
func parse(text string, source ast.Expr) (steps []step, mistake string) {
	scanner := syntax.NewScanner(text)
	for s := (step{source: source}); scanner.Next(&s.Selector); {
		steps = append(steps, s)
	}
	if problem, failed := scanner.Err(); failed {
		return nil, problem.Describe(text)
	}
	if meant := syntax.Respell(text); meant != "" {
		return nil, "the expression is spelt as for another tool" + syntax.DidYouMean(meant)
	}
	if scanner.BadPattern {
		return nil, "the filter has a test that is always false" + syntax.BadPatternHint
	}
	return steps, ""
}

// quoteLike returns text as a Go string in the style of literal.
func quoteLike(literal *ast.BasicLit, text string) string {
	if strings.HasPrefix(literal.Value, "`") && strconv.CanBackquote(text) {
		return "`" + text + "`"
	}
	return strconv.Quote(text)
}
