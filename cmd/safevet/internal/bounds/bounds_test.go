package bounds_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/packages"

	"github.com/safe/safe/cmd/safevet/internal/bounds"
)

// A shape is a kind of long function. Each of its parts is repeated, with # as the number of the repeat.
type shape struct {
	parts []string

	// isHard says that the check may give up on it.
	isHard bool
}

var shapes = map[string]shape{
	"one list":       {parts: []string{"if len(s) > # { n += s[#] }\n"}},
	"many lists":     {parts: []string{"s# := f(#)\nif len(s#) < 2 { return }\n", "n += s#[1]\n"}},
	"many uses":      {parts: []string{"if n == # { n += s[#] }\n", "if len(s) > 99999+# { n++ }\n"}},
	"shorter":        {parts: []string{"if len(s) == 0 { return }\ns = s[1:]\n"}},
	"reassigned":     {parts: []string{"if n == # { s = f(n) }\nif len(s) > 1 { n += s[1] }\n"}},
	"switch":         {parts: []string{"|switch n {\n", "case #: if len(s) > # { n = s[#] }\n", "|}\n"}},
	"conditions":     {parts: []string{"|switch {\n", "case len(f(#)) > 1: n = #\n", "|}\n"}},
	"else if":        {parts: []string{"if s# := f(#); len(s#) > 0 { n = s#[0] } else ", "|{}\n"}},
	"and":            {parts: []string{"|_ = ", "len(f(#)) > 0 && ", "|true\n"}},
	"bools":          {parts: []string{"|ok := true\n", "ok = ok && len(f(#)) > 0\n", "|_ = ok\n"}},
	"loops":          {parts: []string{"for i := range s { if i+1 < len(s) { n += s[i+1] } }\n"}},
	"breaks":         {parts: []string{"|for {\n", "s# := f(#)\nif len(s#) == 0 { break }\n", "|}\n"}},
	"closures":       {parts: []string{"defer func() { n += len(s) }()\n"}},
	"nested":         {parts: []string{"if len(f(#)) > 0 {\n", "}\n"}},
	"nested loops":   {parts: []string{"for n < # { n++\n", "}\n"}, isHard: true},
	"many variables": {parts: []string{"var s# []int\n", "if n == # { s# = s } else ", "|{}\n", "_ = s#\n"}, isHard: true},
}

// source returns a function of that shape, which ends in a risk. A part that starts with | is not repeated.
func (s shape) source(repeats int) string {
	var body strings.Builder
	for _, part := range s.parts {
		if once, ok := strings.CutPrefix(part, "|"); ok {
			body.WriteString(once)
			continue
		}
		for i := range repeats {
			body.WriteString(strings.ReplaceAll(part, "#", fmt.Sprint(i)))
		}
	}
	return "package p\nfunc long(s, last []int, n int, f func(int) []int) {\n" + body.String() + "_ = last[0]\n}\n"
}

// prepare returns a function that checks the one declaration in source.
func prepare(t testing.TB, source string) func() bounds.Findings {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "p.go", source, parser.SkipObjectResolution)
	require.NoError(t, err)
	info := &types.Info{
		Types:      map[ast.Expr]types.TypeAndValue{},
		Defs:       map[*ast.Ident]types.Object{},
		Uses:       map[*ast.Ident]types.Object{},
		Selections: map[*ast.SelectorExpr]*types.Selection{},
	}
	files := []*ast.File{file}
	pkg, err := new(types.Config).Check("p", fset, files, info)
	require.NoError(t, err)
	return func() bounds.Findings { return bounds.NewPackage(pkg, info, files).Check(file.Decls[0]) }
}

// Work that is not counted would show in what is allocated, or in BenchmarkLongFunctions.
func TestWorkGrowsInLineWithTheFunction(t *testing.T) {
	const repeats = 1000
	for name, s := range shapes {
		var work, bytes []float64
		for _, n := range []int{repeats, 4 * repeats} {
			check := prepare(t, s.source(n))
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			found := check()
			runtime.ReadMemStats(&after)
			work = append(work, float64(found.Work))
			bytes = append(bytes, float64(after.TotalAlloc-before.TotalAlloc))

			isLast := func(r *bounds.Risk) bool { return strings.HasPrefix(r.Message, "last[0]") }
			assert.True(t, s.isHard || slices.ContainsFunc(slices.Collect(maps.Values(found.Risks)), isLast), "%s: it has given up", name)
		}
		assert.Less(t, work[1]/work[0], 5.0, name)
		assert.Less(t, bytes[1]/bytes[0], 7.0, name)
	}
}

func BenchmarkLongFunctions(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(shapes)) {
		for _, repeats := range []int{1000, 10_000} {
			b.Run(fmt.Sprint(name, "/repeats=", repeats), func(b *testing.B) {
				check := prepare(b, shapes[name].source(repeats))
				for b.Loop() {
					check()
				}
			})
		}
	}
}

// These packages have generics, iterators, goto, and tests that try the language.
func TestEveryKindOfCodeCanBeWalked(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	config := &packages.Config{Mode: packages.LoadSyntax, Tests: true}
	loaded, err := packages.Load(config, "./testdata/language", "slices", "maps", "iter", "strings", "regexp", "go/types", "reflect")
	require.NoError(t, err)

	risks := 0
	for _, pkg := range loaded {
		require.Empty(t, pkg.Errors)
		p := bounds.NewPackage(pkg.Types, pkg.TypesInfo, pkg.Syntax)
		for _, file := range pkg.Syntax {
			for _, decl := range file.Decls {
				risks += len(p.Check(decl).Risks)
			}
		}
	}
	assert.Greater(t, risks, 100)
}
