package peers

import (
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// snippetImports has the packages that a snippet may use with no import.
var snippetImports = []string{
	"database/sql", "encoding/base64", "encoding/json", "errors", "flag", "fmt", "iter", "log", "log/slog",
	"maps", "net", "net/netip", "net/url", "slices", "strings", "time",

	"github.com/jmoiron/sqlx/types",
	"github.com/safe/safe",
	"github.com/tailscale/hujson",
	"github.com/tidwall/gjson",
	"github.com/tidwall/sjson",
	"go.mongodb.org/mongo-driver/v2/bson",
	"go.yaml.in/yaml/v3",
	"google.golang.org/protobuf/encoding/protojson",
	"google.golang.org/protobuf/types/known/apipb",
}

// snippetVariables may be used by the snippets that are compiled but not run.
const snippetVariables = `var (
	doc, cfg  any
	names     []string
	numbers   []int
	counts    map[string]int
	key, line string
	i, port   int
	body      []byte
	row       map[string]any
	p         *int
	seq       iter.Seq[int]
	compute   func() int
	user      struct{ Name string }
)
`

var (
	// A Go block may be followed by a block with its output, or with a run of safevet.
	goBlock = regexp.MustCompile("(?s)```go\n(.*?)```(?:\n\n```(text|console)\n(.*?)```)?")

	// Otherwise its output is in a comment after each print, on the same line or the next.
	printedLine = regexp.MustCompile(`fmt\.Print.*?\)\s+// (.*\n)`)

	// In a doc comment, a block is a run of lines that are indented by a tab.
	commentBlock = regexp.MustCompile(`(?m)(?:^//\t.*\n)+`)

	declaration = regexp.MustCompile(`(?m)^(\w+) :=`)
	callSpan    = regexp.MustCompile("`(safe\\.\\w+[\\[(][^`]*\\))`")
)

// A snippet is a piece of Go in the docs.
type snippet struct {
	where  string // its file and line, for a line directive
	code   string
	output string // what the docs say that it prints
	vetted bool   // the output is not its own, but that of safevet
}

func (s snippet) isProgram() bool  { return strings.HasPrefix(s.code, "package main") }
func (s snippet) isFunction() bool { return strings.Contains("\n"+s.code, "\nfunc ") }
func (s snippet) prints() bool     { return strings.Contains(s.code, "fmt.Print") }

// source returns the code, marked so that the compiler reports its line in the docs.
func (s snippet) source() string { return "//line " + s.where + "\n" + s.code + "\n" }

// asFunction returns the code as a function that uses each variable that it declares.
func (s snippet) asFunction() string {
	body := s.source()
	for _, m := range declaration.FindAllStringSubmatch(s.code, -1) {
		body += "_ = " + m[1] + "\n"
	}
	return "func _() {\n" + body + "}\n"
}

// snippetAt returns the snippet whose code starts at that offset of a page.
func snippetAt(page, text string, offset int, code string) snippet {
	line := 1 + strings.Count(text[:offset], "\n")
	s := snippet{where: fmt.Sprint(filepath.Base(page), ":", line), code: code}
	for _, m := range printedLine.FindAllStringSubmatch(code, -1) {
		s.output += m[1]
	}
	return s
}

// blockGroups returns the Go blocks that share their variables: those of a page, of one recipe,
// or of the package's doc comment.
func blockGroups(t *testing.T) map[string][]snippet {
	blocks := map[string][]snippet{}
	for page, text := range pages(t) {
		for _, m := range goBlock.FindAllStringSubmatchIndex(text, -1) {
			s := snippetAt(page, text, m[2], text[m[2]:m[3]])
			if m[4] >= 0 {
				s.vetted = text[m[4]:m[5]] == "console"
				s.output = text[m[6]:m[7]]
			}
			group := filepath.Base(page)
			if group == "recipes.md" {
				headings := anchors(text[:m[0]])
				group += "#" + headings[len(headings)-1]
			}
			blocks[group] = append(blocks[group], s)
		}
	}

	const page = "doc.go"
	data, err := os.ReadFile(filepath.Join("..", page))
	require.NoError(t, err)
	text := string(data)
	for _, m := range commentBlock.FindAllStringIndex(text, -1) {
		code := strings.ReplaceAll(text[m[0]:m[1]], "//\t", "")
		blocks[page] = append(blocks[page], snippetAt(page, text, m[0], code))
	}
	require.NotEmpty(t, blocks[page])
	return blocks
}

// withImports returns declarations as a program that imports the packages that they use.
func withImports(t *testing.T, declarations string) string {
	file, err := parser.ParseFile(token.NewFileSet(), "", "package main\n"+declarations, 0)
	require.NoError(t, err)
	used := map[string]bool{}
	for node := range ast.Preorder(file) {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			used[fmt.Sprint(selector.X)] = true
		}
	}

	source := "package main\n"
	for _, imported := range snippetImports {
		name := path.Base(strings.TrimSuffix(imported, "/v3"))
		if used[name] {
			source += fmt.Sprintf("import %q\n", imported)
		}
	}
	return source + declarations
}

// saveProgram writes source to a new main.go, and returns its path.
func saveProgram(t *testing.T, source string) string {
	file := filepath.Join(t.TempDir(), "main.go")
	require.NoError(t, os.WriteFile(file, []byte(source), 0o600))
	return file
}

// goRun runs a program with the dependencies of this module.
func goRun(t *testing.T, source string) string {
	out, err := exec.Command("go", "run", saveProgram(t, source)).CombinedOutput()
	require.NoError(t, err, "%s", out)
	return string(out)
}

// TestSnippetsPrintWhatTheyShow does with each page what the README invites a reader to do.
func TestSnippetsPrintWhatTheyShow(t *testing.T) {
	groups := blockGroups(t)
	assert.True(t, slices.ContainsFunc(groups["README.md"], snippet.isProgram), "the README's program was not found")

	for group, blocks := range groups {
		t.Run(group, func(t *testing.T) {
			var functions string
			var statements []snippet
			for _, s := range blocks {
				switch {
				case s.isProgram():
					checkProgram(t, s)
				case s.isFunction():
					functions += s.source()
				case s.prints():
					statements = append(statements, s)
				}
			}
			if functions != "" || len(statements) > 0 {
				checkInOneMain(t, functions, statements)
			}
		})
	}
}

func checkProgram(t *testing.T, s snippet) {
	require.NotEmpty(t, s.output, "%s shows no output", s.where)
	if !s.vetted {
		assert.Equal(t, s.output, goRun(t, s.code), s.where)
		return
	}
	file := saveProgram(t, s.code)
	command, want, _ := strings.Cut(s.output, "\n")
	flags, ok := strings.CutPrefix(strings.TrimSuffix(command, " ./..."), "$ safevet")
	require.True(t, ok, "%s does not run safevet", s.where)
	reports := safevet(t, append(strings.Fields(flags), file)...)
	assert.Equal(t, want, strings.ReplaceAll(reports, file, "main.go"), s.where)
}

func checkInOneMain(t *testing.T, functions string, statements []snippet) {
	const end = "(end of a snippet)"
	main := "func main() {\n"
	for _, s := range statements {
		main += s.source() + fmt.Sprintf("fmt.Print(%q)\n", end)
	}
	main += "}\n"

	outputs := strings.Split(goRun(t, withImports(t, functions+main)), end)
	require.Len(t, outputs, len(statements)+1)
	for i, s := range statements {
		assert.Equal(t, s.output, outputs[i], s.where)
	}
}

// TestOtherSnippetsCompile takes the blocks that print nothing, and the calls in running text.
func TestOtherSnippetsCompile(t *testing.T) {
	source := snippetVariables + "func main() {}\n"
	for _, blocks := range blockGroups(t) {
		for _, s := range blocks {
			if !s.isFunction() && !s.prints() {
				assert.Empty(t, s.output, "%s prints nothing", s.where)
				source += s.asFunction()
			}
		}
	}
	for page, text := range pages(t) {
		for _, m := range callSpan.FindAllStringSubmatchIndex(text, -1) {
			source += snippetAt(page, text, m[2], text[m[2]:m[3]]).asFunction()
		}
	}
	goRun(t, withImports(t, source))
}

func TestSnippetsAreFormatted(t *testing.T) {
	for _, blocks := range blockGroups(t) {
		for _, s := range blocks {
			formatted, err := format.Source([]byte(s.code))
			require.NoError(t, err, s.where)
			assert.Equal(t, string(formatted), s.code, s.where)
		}
	}
}
