package analyzer

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/safe/safe/cmd/safevet/internal/bounds"
)

// fromEnd gives, for each accessor that counts a negative index from the end,
// the one that does not, if there is one.
var fromEnd = map[string]string{
	"At": "Get", "AtOr": "GetOr", "AtOrElse": "GetOrElse", "ListAt": "ListGet", "ListAtOr": "ListGetOr",
	"Position": "", "RuneAt": "", "RuneAtOr": "", "SeqAt": "", "SeqAtOr": "", "Slice": "", "Substring": "",
}

// checkIndexes checks the call at cursor, which is of the named function, for an index that is
// negative by accident, and so counts from the end.
func (c *checker) checkIndexes(cursor inspector.Cursor, name string) {
	call := cursor.Node().(*ast.CallExpr)
	_, counts := fromEnd[name]
	var indexes []ast.Expr
	switch first, takesSteps := firstStep[name]; {
	case takesSteps:
		indexes = call.Args[first:]
	case takesRange(name):
		indexes = call.Args[1:]
	case counts:
		indexes = call.Args[1:2]
	}

	for _, index := range indexes {
		if typed := c.TypesInfo.Types[index]; typed.Value != nil || !is(typed.Type, types.IsInteger) {
			continue
		}
		known, ok := c.findingsAt(cursor).Arguments[index]
		switch {
		case ok && known.Search != nil:
			c.checkSearchResult(call, name, index, known)
		case known.MayBeNegative && counts:
			c.checkWrap(call, name, index)
		}
	}
}

func takesRange(name string) bool { return name == "Slice" || name == "Substring" }

// checkSearchResult checks an index in a call of the named function, which comes from a search.
func (c *checker) checkSearchResult(call *ast.CallExpr, name string, index ast.Expr, known bounds.Argument) {
	_, pkg, function := c.callee(known.Search)
	search := strings.TrimPrefix(pkg, "golang.org/x/exp/") + "." + function
	d := analysis.Diagnostic{Pos: ast.Unparen(index).Pos(), End: ast.Unparen(index).End()}

	switch isInBytes := pkg == "strings" || pkg == "bytes"; {
	case name == "Substring" && isInBytes:
		d.Message = search + " counts bytes, and safe.Substring runes; use safe.ByteRange, to which -1 is a miss"
	case known.MayBeNegative:
		d.Message = fmt.Sprintf("%s returns -1 if it finds nothing, which safe.%s counts from the end; ", search, name)
		if exact := fromEnd[name]; exact != "" {
			d.Message += "use safe." + exact
			d.SuggestedFixes = replacement(nameOf(call.Fun), exact)
		} else {
			d.Message += "test for -1 first"
		}
	default:
		return
	}
	c.Report(d)
}

// checkWrap checks an index in a call of the named function, which is a length less a constant, and may be negative.
func (c *checker) checkWrap(call *ast.CallExpr, name string, index ast.Expr) {
	difference, ok := ast.Unparen(index).(*ast.BinaryExpr)
	if !ok || difference.Op != token.SUB || c.TypesInfo.Types[difference.Y].Value == nil {
		return
	}
	// On a list so short that the index is negative, it comes before the start, unless it is at least this.
	least := int64(2)
	if takesRange(name) {
		least = 3 // The start itself is right for a bound.
	}
	n, _ := constant.Int64Val(constant.ToInt(c.TypesInfo.Types[difference.Y].Value))
	length, list := types.ExprString(difference.X), types.ExprString(call.Args[0])
	if n < least || length != "len("+list+")" && length != list {
		return
	}

	fixed := types.ExprString(&ast.UnaryExpr{Op: token.SUB, X: difference.Y})
	if _, isBinary := difference.Y.(*ast.BinaryExpr); isBinary {
		fixed = fmt.Sprint(-n)
	}
	c.Report(analysis.Diagnostic{
		Pos:            index.Pos(),
		End:            index.End(),
		Message:        fmt.Sprintf("if %s is less than %d, this is negative, and safe.%s counts it from the end again; write %s", length, n, name, fixed),
		SuggestedFixes: replacement(index, fixed),
	})
}

// checkCallIndex checks for a constant index that the result of a call may lack.
func (c *checker) checkCallIndex(cursor inspector.Cursor) {
	e := cursor.Node().(*ast.IndexExpr)
	index := c.TypesInfo.Types[e.Index].Value
	call, pkg, name := c.callee(e.X)
	if index == nil || c.reported[e] || !c.givesPieces(call, pkg, name) {
		return
	}
	if c.findingsAt(cursor).Risks[e] != nil {
		c.ReportRangef(e, "index %s panics if the result of %s is too short; use safe.Get or safe.GetOr", index, name)
	}
}

// givesPieces reports whether call, which is of the named function, gives a slice whose length depends on its input.
func (c *checker) givesPieces(call *ast.CallExpr, pkg, name string) bool {
	if pkg == "" {
		return false
	}
	if _, isSlice := c.TypesInfo.TypeOf(call).Underlying().(*types.Slice); !isSlice {
		return false
	}
	switch pkg {
	case "regexp":
		return name == "Split" || strings.HasPrefix(name, "Find")
	case "path/filepath":
		return name == "SplitList"
	case "strings", "bytes":
		return strings.HasPrefix(name, "Split") || strings.HasPrefix(name, "Fields")
	}
	return false
}
