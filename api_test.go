package safe_test

import (
	"go/ast"
	"go/doc"
	"go/parser"
	"go/token"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// api lists every exported name. A name that is added here is kept for ever.
const api = `
	Get GetOr GetOrElse GetRange ByteRange At AtOr AtOrElse First FirstOr Last LastOr Pop Slice Position
	MapGet MapGetOr MapGetOrElse LookupOr List ListGet ListGetOr ListAt ListAtOr ListOf
	RuneAt RuneAtOr Substring SeqAt SeqAtOr OrZero Deref DerefOr
	Path PathOr PathOrElse Has Present Len Require Optional Into Query QueryOr All Matches Collect
	Expr Parse MustParse Expr.String Expr.MarshalText Expr.UnmarshalText
	JSON ParseJSON JSON.String JSON.IsObject JSON.IsArray JSON.MarshalJSON JSON.UnmarshalJSON Lax
	Edit Editor Editor.Set Editor.Append Editor.Insert Editor.Delete Editor.Merge Editor.Rename Update UpdateMatches DeleteFunc
	PathError PathError.Error PathError.Unwrap ErrNotFound ErrNil ErrType ErrRange ErrSyntax ErrLimit`

func TestExportedNamesAndTheirExamples(t *testing.T) {
	paths, err := filepath.Glob("*.go")
	require.NoError(t, err)
	fset := token.NewFileSet()
	var files []*ast.File
	for _, path := range paths {
		file, err := parser.ParseFile(fset, path, nil, parser.ParseComments)
		require.NoError(t, err)
		files = append(files, file)
	}
	pkg, err := doc.NewFromFiles(fset, files, "github.com/safe/safe")
	require.NoError(t, err)

	var names []string
	add := func(prefix string, funcs []*doc.Func) {
		for _, f := range funcs {
			names = append(names, prefix+f.Name)
			checked := slices.ContainsFunc(f.Examples, func(e *doc.Example) bool { return e.Output != "" })
			assert.True(t, checked, "%s has no checked example", prefix+f.Name)
		}
	}
	add("", pkg.Funcs)
	for _, typ := range pkg.Types {
		names = append(names, typ.Name)
		add("", typ.Funcs)
		add(typ.Name+".", typ.Methods)
	}
	for _, group := range slices.Concat(pkg.Vars, pkg.Consts) {
		names = append(names, group.Names...)
	}
	assert.ElementsMatch(t, strings.Fields(api), names)
}
