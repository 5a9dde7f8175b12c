package analyzer_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/checker"
	"golang.org/x/tools/go/packages"

	"github.com/safe/safe/cmd/safevet/analyzer"
)

// These are Go expressions over the declarations in testdata/parity.
var (
	staticRoots = []string{
		`"text"`, `7`, `whole`, `&whole`, `new(&whole)`, `leaves`, `&[1]leaf{}`, `[]list{{leaves}}`, `[1]list{{leaves}}`,
		`map[name]leaf{"A": {}, "0": {}}`, `map[int8]*outer{0: &whole, -1: &whole}`, `map[bool]int{true: 1}`, `map[key]int{{1}: 1}`,
		`map[float32]int{0: 1}`, `&list{leaves}`, `list{leaves}`, `count(2)`, `lookup{}`, `numbered{}`, `keyed{}`, `spots{}`, `owners{}`, `fake{}`,
		`post{}`, `settings{}`, `open{Rest: map[string]int{"A": 1, "0": 1}}`, `map[level]int{0: 1}`, `sorted{}`, `&sorted{}`,
		`text`, `sql.RawBytes(text)`, `cache{}`,
	}
	dynamicRoots = []string{`any(whole)`, `[]any{whole}`, `map[any]any{0: leaves, "A": 1}`, `shared`, `&both{list{leaves}}`,
		`pairs{{"A", leaves}, {"0", 1}}`, `[]struct{ Value, Key any }{{1, "A"}}`, `ledger{leaf{}}`, `&ledger{leaf{}}`,
		`map[address]int{{}: 1}`, `[]byte(text)`, `new([]byte("[[1], {}]"))`, `raw(text)`, `parsed`, `*parsed`, `[]raw{raw(text)}`,
		`column(text)`, `pairs{{"A", leaves}}[0]`, `pairs{{"A", whole}}`, `rest{raw(text), map[string]int{"a": 1}}`,
		`struct{ A *safe.JSON }{parsed}`, `safe.Lax(whole)`, `safe.Lax(text)`, `safe.Lax([]byte(text))`, `safe.Lax(7)`,
	}
	paths = []string{
		`"A"`, `name("A")`, `"a"`, `"tag"`, `"Shared"`, `"inner"`, `"Other", "Shared"`, `"B", 0, "A"`, `"b", -1`, `"B", "A"`,
		`"Hidden"`, `"hidden"`, `"A", "A"`, `"0"`, `0`, `uint8(0)`, `-1`, `0, 0`, `0, "A"`, `0, "Z"`, `5`, `0.0`, `true`, `flag(true)`,
		`key{1}`, `struct{ A int }{1}`, `point{1}`, `[1]*int{new(1)}`, `[]any{point{1}}`, `nil`, `[]int{0}`, `[]any{0, "A"}`, `[]any{[]any{0}}`,
		`[]string{"0"}`, `[]string{"00"}`, `[]string{"Hidden"}`, `[]string{"b", "1", "A"}`,
		`"author"`, `"author", "A"`, `"max_conns"`, `"host"`, `"info"`, `""`,
	}
	expressions = []string{"", "A", "/0/A", "/-1", "-1", "[0]", "['0']", "Hidden", "*", "*.A", "*.Z", "[:1]", "..A", "..[0]", "..*", "[0,'A']",
		".", ".B[0].A", "[?@]", "[?@.A].A", "[?@].Z", "B[?@.A == 'a'].A",
	}

	finalValues = []string{
		`"1s"`, `name("1s")`, `new("1s")`, `number("0")`, `0`, `0.0`, `1i`, `flag(true)`, `duration(0)`, `level(0)`, `address{}`, `leaf{}`,
		`&leaf{}`, `leaves`, `[]int{0}`, `[1]string{"1s"}`, `[]byte{0}`, `&list{leaves}`, `list{leaves}`, `count(1)`, `tree{{}}`,
		`map[string]int{"1s": 0}`, `map[int]name{0: "1s"}`, `lookup{}`,
		`nullable{V: 0, Valid: true}`, `boxed{"1s"}`, `struct{ duration }{}`, `stamp(0)`, `moment{}`, `sorted{}`, `map[string]int{"0": 0}`, `[]*leaf{nil}`,
		`raw("0")`, `raw("[0]")`, `parsed`, `[]raw{raw("0")}`, `pairs{{"0", 0}}`, `pairs{{"0", 0}}[0]`, `column("[0]")`, `column("0")`, `column("\"1s\"")`, `safe.Lax("0")`,
	}
	finalTypes = []string{
		"any", "string", "name", "number", "int", "uint8", "float32", "complex128", "bool", "duration", "level", "address", "stringer",
		"leaf", "*leaf", "*int", "[]leaf", "[]any", "[]string", "[]float64", "[1]string", "tree", "map[name]float64", "map[int]duration",
		"*string", "*duration", "*moment", "moment", "[]*int", "[2]leaf", "map[int]int", "raw", "*safe.JSON", "safe.JSON",
	}
)

// A call is one line of the generated program.
type call struct {
	text   string
	static bool // the types alone decide whether it is ErrType
}

// byData reports whether a path fails on a root for a reason that its type does not give.
func byData(root, path string) bool {
	return strings.Contains(path, "..") || strings.HasPrefix(root, "map[level]") || strings.HasPrefix(root, "open")
}

func parityCalls() (calls []call) {
	all := slices.Clone(paths)
	for _, expr := range expressions {
		all = append(all, fmt.Sprintf("safe.MustParse(%q)", expr))
	}
	for _, root := range slices.Concat(staticRoots, dynamicRoots) {
		for _, path := range all {
			calls = append(calls, call{fmt.Sprintf("safe.Require[any](%s, %s)", root, path), slices.Contains(staticRoots, root) && !byData(root, path)})
		}
	}
	for _, v := range finalValues {
		for _, want := range finalTypes {
			byValue := slices.Contains([]string{"level", "address", "moment", "*moment"}, want) && strings.Contains(v, `"1s"`) ||
				strings.HasSuffix(want, "duration") && (v == "count(1)" || v == "sorted{}") ||
				strings.HasPrefix(want, "map[int]") && (v == `map[string]int{"1s": 0}` || v == "sorted{}") ||
				strings.HasPrefix(want, "[") && want[1] != ']' || v == "[]*leaf{nil}" ||
				strings.Contains(v, "raw(") || strings.Contains(v, "column(") || v == "parsed" || strings.HasPrefix(v, "pairs") || strings.HasPrefix(v, "safe.Lax")
			calls = append(calls, call{fmt.Sprintf("safe.Require[%s](%s)", want, v), !byValue})
		}
	}
	for _, path := range all {
		calls = append(calls,
			call{fmt.Sprintf("stored(func(p *string) error { return safe.Into(p, whole, %s) })", path), false},
			call{fmt.Sprintf("first(safe.Matches[string](whole, %s))", path), false})
	}
	return append(slices.Concat(calls, editCalls(all)),
		call{`stored(func(p *int) error { return safe.Into(p, leaves, 0, "A") })`, true},
		call{`stored(func(p *string) error { return safe.Into(p, leaves, 0, "Z") })`, true},
		call{`first(safe.Matches[int](leaves, safe.MustParse("*.A")))`, true},
		call{`first(safe.Matches[string](leaves, safe.MustParse("*.Z")))`, true})
}

// editCalls stores each value in each type, and makes each kind of edit along each path.
func editCalls(paths []string) (calls []call) {
	for _, want := range append(slices.Clone(finalTypes), "nullable", "*boxed", "[]nullable", "pairs", "column") {
		for _, v := range append(slices.Clone(finalValues), "nil", "300", "-1", "2.5", `"text"`) {
			plain := slices.Contains([]string{"string", "int", "uint8", "bool", "duration", "leaf", "*int", "nullable"}, want) &&
				slices.Contains([]string{"nil", "300", "-1", "2.5", `"text"`, "leaf{}", "leaves", "flag(true)", "1i"}, v)
			calls = append(calls, call{fmt.Sprintf("0, safe.Edit(new(%s)).Set(%s)", want, v), plain})
			if want[0] == '[' || plain {
				calls = append(calls, call{fmt.Sprintf("0, safe.Edit(new(%s)).Append(%s)", want, v), plain})
			}
		}
	}
	for _, v := range finalValues {
		for _, want := range finalTypes {
			calls = append(calls, call{fmt.Sprintf("0, safe.Update(new(%s), same[%s])", v, want), false})
		}
	}
	for _, root := range []string{"fresh()", "*fresh()", "&[]leaf{{}}", "[]*leaf{{}}", "&[1]leaf{}", `map[name]leaf{"A": {}, "B": {}, "b": {}, "Other": {}, "0": {}, "author": {}}`, "&pairs{{\"A\", leaf{}}}",
		"new(raw(text))", "raw(text)", "new(column(text))", "new(column)", "new([]byte(text))", `new([]byte("[[1], {}]"))`, "new([]byte)", "[]byte(text)", "new(sql.RawBytes(text))", "new(rest)", "&list{[]leaf{{}}}"} {
		for _, path := range paths {
			for _, edit := range []string{
				`Edit(%s, %s).Set("a")`, `Edit(%s, %s).Append("a")`, "Edit(%s, %s).Insert(zero)", "Edit(%s, %s).Insert(leaf{})", "Edit(%s, %s).Delete()",
				"Update(%s, same[string], %s)", "DeleteFunc(%s, always, %s)",
				"UpdateMatches(%s, kept, %s)", "Edit(%s, %s).Merge(map[string]any{})", `Edit(%s, %s).Rename("new")`,
			} {
				calls = append(calls, call{"0, safe." + fmt.Sprintf(edit, root, path), root == "*fresh()" || root == "raw(text)"})
			}
		}
	}
	for _, path := range paths {
		calls = append(calls, call{fmt.Sprintf(`0, safe.Edit([]byte("binary"), %s).Set(1)`, path), false})
	}
	return calls
}

func TestCheckerAgreesWithLibrary(t *testing.T) {
	const header = "package main; import (\"database/sql\"; \"github.com/safe/safe\"); func main() {\n"
	dir := filepath.Join(moduleRoot(t), "analyzer", "testdata", "parity")
	calls := parityCalls()
	var source strings.Builder
	source.WriteString(header)
	for _, c := range calls {
		fmt.Fprintf(&source, "func() { report(%s) }()\n", c.text)
	}
	source.WriteString("}\n")
	file := filepath.Join(dir, "calls.go")

	rejected := rejectedLines(t, analyzer.New(), file, source.String())
	results := strings.Fields(run(t, file, source.String()))
	require.Len(t, results, len(calls))
	found := 0
	for i, c := range calls {
		message := rejected[i+2]
		switch {
		case results[i] == "found":
			found++
			assert.Empty(t, message, "the library accepts %s", c.text)
		case results[i] == "wrong" && c.static:
			assert.NotEmpty(t, message, "the checker misses %s", c.text)
		}
	}
	t.Logf("%d calls: %d found by the library, %d rejected by the checker", len(calls), found, len(rejected))
	assert.Greater(t, min(found, len(rejected)), 300)
}

// rejectedLines checks the package with file added, and returns each report by line.
func rejectedLines(t *testing.T, a *analysis.Analyzer, file, source string) map[int]string {
	config := &packages.Config{Mode: packages.LoadAllSyntax, Dir: filepath.Dir(file), Overlay: map[string][]byte{file: []byte(source)}}
	loaded, err := packages.Load(config, ".")
	require.NoError(t, err)
	require.Empty(t, loaded[0].Errors)
	graph, err := checker.Analyze([]*analysis.Analyzer{a}, loaded, nil)
	require.NoError(t, err)
	lines := map[int]string{}
	for _, d := range graph.Roots[0].Diagnostics {
		lines[loaded[0].Fset.Position(d.Pos).Line] = d.Message
	}
	return lines
}

// run runs the package with file added, and returns what it prints.
func run(t *testing.T, file, source string) string {
	actual, overlay := filepath.Join(t.TempDir(), "calls.go"), filepath.Join(t.TempDir(), "overlay.json")
	replace, err := json.Marshal(map[string]map[string]string{"Replace": {file: actual}})
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(actual, []byte(source), 0o600))
	require.NoError(t, os.WriteFile(overlay, replace, 0o600))
	cmd := exec.Command("go", "run", "-overlay", overlay, "-gcflags=-l", ".")
	cmd.Dir = filepath.Dir(file)
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", out)
	return string(out)
}
