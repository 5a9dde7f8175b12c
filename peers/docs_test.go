package peers

import (
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	heading     = regexp.MustCompile(`(?m)^#+ (.+)$`)
	punctuation = regexp.MustCompile(`[^\w -]`)
	anyCode     = regexp.MustCompile("(?s)```.*?```|`[^`]+`")
	mdLink      = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
)

// pages returns the text of each page of the docs, by its path.
func pages(t *testing.T) map[string]string {
	texts := map[string]string{}
	for _, pattern := range []string{"../*.md", "../docs/*.md"} {
		paths, err := filepath.Glob(pattern)
		require.NoError(t, err)
		require.NotEmpty(t, paths)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			require.NoError(t, err)
			texts[path] = string(text)
		}
	}
	return texts
}

// anchors returns the names by which a link may point to the headings of a page.
func anchors(text string) []string {
	var names []string
	for _, m := range heading.FindAllStringSubmatch(text, -1) {
		words := punctuation.ReplaceAllString(strings.ToLower(m[1]), "")
		names = append(names, strings.ReplaceAll(words, " ", "-"))
	}
	return names
}

func TestLinks(t *testing.T) {
	texts := pages(t)
	for path, text := range texts {
		for _, m := range mdLink.FindAllStringSubmatch(anyCode.ReplaceAllString(text, "code"), -1) {
			target := path
			if m[1] != "" {
				target = filepath.Join(filepath.Dir(path), m[1])
			}
			_, err := os.Stat(target)
			assert.NoError(t, err, "in %s", path)
			if m[2] != "" {
				assert.Contains(t, anchors(texts[target]), m[2], "%s in %s", m[0], path)
			}
		}
	}
}

// A row of the tour in CONTRIBUTING.md starts with a file of the engine, and then has functions of that file.
var tourRow = regexp.MustCompile("(?m)^\\| `(\\w+/\\w+\\.go)` \\| (`[^|]+`) \\| .+ \\|$")

func TestTheTourNamesFunctionsThatExist(t *testing.T) {
	rows := tourRow.FindAllStringSubmatch(pages(t)["../CONTRIBUTING.md"], -1)
	require.NotEmpty(t, rows)
	for _, row := range rows {
		path, names := row[1], strings.ReplaceAll(row[2], "`", "")
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join("../internal", path), nil, 0)
		require.NoError(t, err)

		var declared []string
		for _, decl := range file.Decls {
			if function, ok := decl.(*ast.FuncDecl); ok {
				declared = append(declared, function.Name.Name)
			}
		}
		assert.Subset(t, declared, strings.Split(names, ", "), path)
	}
}

var engineFile = regexp.MustCompile("`(?:internal/)?(\\w+/\\w+\\.go)`")

func TestEachFileThatContributorsAreSentToExists(t *testing.T) {
	files := engineFile.FindAllStringSubmatch(pages(t)["../CONTRIBUTING.md"], -1)
	require.NotEmpty(t, files)
	for _, file := range files {
		_, inEngine := os.Stat(filepath.Join("../internal", file[1]))
		_, elsewhere := os.Stat(filepath.Join("..", file[1]))
		assert.True(t, inEngine == nil || elsewhere == nil, file[1])
	}
}

var layoutRow = regexp.MustCompile("(?m)^\\| `internal/([^|]+)` \\|")

func TestTheEngineImportsDownTheLayout(t *testing.T) {
	var order []string
	for _, row := range layoutRow.FindAllStringSubmatch(pages(t)["../CONTRIBUTING.md"], -1) {
		order = append(order, strings.Split(row[1], "`, `")...)
	}
	dirs, err := os.ReadDir("../internal")
	require.NoError(t, err)
	for _, dir := range dirs {
		position := slices.Index(order, dir.Name())
		require.NotEqual(t, -1, position, "%s is not in the layout", dir.Name())
		pkg, err := build.ImportDir(filepath.Join("../internal", dir.Name()), 0)
		require.NoError(t, err)
		for _, path := range pkg.Imports {
			_, imported, isInternal := strings.Cut(path, "/safe/internal/")
			if isInternal && dir.Name() != "safetest" {
				assert.Greater(t, slices.Index(order, imported), position, "%s imports %s", dir.Name(), imported)
			}
		}
	}
}
