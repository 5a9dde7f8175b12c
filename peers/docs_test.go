package peers

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// prelude declares what the fragments in the docs may use without declaring it.
const prelude = `package main

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"iter"
	"log"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/jmoiron/sqlx/types"
	"go.mongodb.org/mongo-driver/v2/bson"
	"go.yaml.in/yaml/v3"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/types/known/structpb"

	"github.com/safe/safe"
)

var (
	doc, cfg  any
	names     []string
	numbers   []int
	counts    map[string]int
	key, line string
	i, port   int
	body      []byte
	raw       json.RawMessage
	part      *safe.JSON
	row       map[string]any
	request   *http.Request
	p         *int
	seq       iter.Seq[string]
	compute   func() int
	user      struct{ Name string }
	node      yaml.Node
	message   *structpb.Struct
)

func main() {}
`

var (
	goBlock     = regexp.MustCompile("(?s)```go\n(.*?)```(?:\n\n```text\n(.*?)```)?")
	callSpan    = regexp.MustCompile("`(safe\\.\\w+[\\[(][^`]*\\))`")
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

// goRun runs a program with the dependencies of this module.
func goRun(t *testing.T, source string) string {
	file := filepath.Join(t.TempDir(), "main.go")
	require.NoError(t, os.WriteFile(file, []byte(source), 0o600))
	out, err := exec.Command("go", "run", file).CombinedOutput()
	require.NoError(t, err, "%s", out)
	return string(out)
}

// asFunc returns statements as a function that uses each variable they declare.
func asFunc(t *testing.T, where, statements string) string {
	start := "func _() {\n//line " + where + "\n" + statements + "\n"
	file, err := parser.ParseFile(token.NewFileSet(), "", "package p\n"+start+"}", 0)
	require.NoError(t, err)
	for _, statement := range file.Decls[0].(*ast.FuncDecl).Body.List {
		if assign, ok := statement.(*ast.AssignStmt); ok {
			for _, left := range assign.Lhs {
				if name, ok := left.(*ast.Ident); ok && name.Name != "_" {
					start += "_ = " + name.Name + "\n"
				}
			}
		}
	}
	return start + "}\n"
}

// TestSnippets runs each whole program in the docs against the output shown below
// it, and compiles each fragment and each call in running text.
func TestSnippets(t *testing.T) {
	fragments, programs := prelude, 0
	for path, text := range pages(t) {
		where := func(offset int) string {
			return fmt.Sprint(filepath.Base(path), ":", 1+strings.Count(text[:offset], "\n"))
		}
		for _, m := range goBlock.FindAllStringSubmatchIndex(text, -1) {
			if code := text[m[2]:m[3]]; strings.HasPrefix(code, "package main") {
				require.Positive(t, m[4], "%s shows no output", where(m[2]))
				assert.Equal(t, text[m[4]:m[5]], goRun(t, code), where(m[2]))
				programs++
			} else {
				fragments += asFunc(t, where(m[2]), code)
			}
		}
		for _, m := range callSpan.FindAllStringSubmatchIndex(text, -1) {
			fragments += asFunc(t, where(m[2]), text[m[2]:m[3]])
		}
	}
	assert.Positive(t, programs)
	goRun(t, fragments)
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
