package analyzer

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
)

// fromEnd gives, for each accessor that counts a negative index from the end,
// the one that does not, if there is one.
var fromEnd = map[string]string{
	"At": "Get", "AtOr": "GetOr", "AtOrElse": "GetOrElse", "ListAt": "ListGet", "ListAtOr": "ListGetOr",
	"Position": "", "RuneAt": "", "RuneAtOr": "", "SeqAt": "", "SeqAtOr": "", "Slice": "", "Substring": "",
}

// checkSearchResult checks a call of the named function for an index that is -1
// when a search finds nothing.
func (c *checker) checkSearchResult(call *ast.CallExpr, name string) {
	exact, counts := fromEnd[name]
	var indexes []ast.Expr
	switch first, takesSteps := firstStep[name]; {
	case takesSteps:
		indexes = call.Args[first:]
	case name == "Slice" || name == "Substring":
		indexes = call.Args[1:]
	case counts:
		indexes = call.Args[1:2]
	}
	for _, index := range indexes {
		search, pkg, fn := c.callee(index)
		if !slices.Contains([]string{"strings", "bytes", "slices", "golang.org/x/exp/slices"}, pkg) ||
			!strings.HasPrefix(strings.TrimPrefix(fn, "Last"), "Index") {
			continue
		}
		d := analysis.Diagnostic{Pos: search.Pos(), End: search.End()}
		d.Message = fmt.Sprintf("%s.%s returns -1 if it finds nothing, which safe.%s counts from the end; ",
			strings.TrimPrefix(pkg, "golang.org/x/exp/"), fn, name)
		if exact == "" {
			d.Message += "test for -1 first"
		} else {
			d.Message += "use safe." + exact
			d.SuggestedFixes = replacement(nameOf(call.Fun), exact)
		}
		c.Report(d)
	}
}

// checkCallIndex checks for a constant index that the result of a call may lack.
func (c *checker) checkCallIndex(e *ast.IndexExpr) {
	index := c.TypesInfo.Types[e.Index].Value
	call, pkg, name := c.callee(e.X)
	if index == nil || pkg == "" {
		return
	}
	least, varies := c.leastLength(call, pkg, name)
	if varies && constant.Sign(index) >= least {
		c.ReportRangef(e, "index %s panics if the result of %s is too short; use safe.Get or safe.GetOr", index, name)
	}
}

// leastLength returns the length, 0 or 1, that the result of a call always has,
// and whether the call is one whose length depends on its input.
func (c *checker) leastLength(call *ast.CallExpr, pkg, name string) (least int, varies bool) {
	if _, isSlice := c.TypesInfo.TypeOf(call).Underlying().(*types.Slice); !isSlice {
		return 0, false
	}
	switch {
	case pkg == "regexp" && name == "Split":
		return 1, true
	case pkg == "regexp":
		return 0, strings.HasPrefix(name, "Find")
	case !slices.ContainsFunc(call.Args, func(arg ast.Expr) bool { return c.TypesInfo.Types[arg].Value == nil }):
		return 0, false
	case pkg == "path/filepath":
		return 0, name == "SplitList"
	case pkg != "strings" && pkg != "bytes":
		return 0, false
	case strings.HasPrefix(name, "Split"):
		if len(call.Args) > 1 {
			if separator, ok := c.constantString(call.Args[1]); ok && separator == "" {
				return 0, true
			}
		}
		return 1, true
	}
	return 0, strings.HasPrefix(name, "Fields")
}
