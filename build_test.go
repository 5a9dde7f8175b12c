package safe_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// This file checks what the compiler and the linker make of the library: what is inlined,
// what is linked and imported, and how large a program gets.

// goTool runs the go command and returns what it prints.
func goTool(t *testing.T, env []string, args ...string) string {
	t.Helper()
	if testing.Short() {
		t.Skip("runs the go command")
	}
	cmd := exec.Command("go", args...)
	cmd.Env = append(os.Environ(), env...)
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", out)
	return string(out)
}

// compileCalls compiles testdata/inline for amd64. It returns the compiler's
// remarks, and the accessor that each line calls, by "main.go:line:".
func compileCalls(t *testing.T, flags string) (remarks string, calls map[string]string) {
	t.Helper()
	source, err := os.ReadFile("testdata/inline/main.go")
	require.NoError(t, err)
	calls = map[string]string{}
	call := regexp.MustCompile(`return safe\.(\w+)\(`)
	for i, line := range strings.Split(string(source), "\n") {
		if m := call.FindStringSubmatch(line); m != nil {
			calls[fmt.Sprintf("main.go:%d:", i+1)] = m[1]
		}
	}
	require.NotEmpty(t, calls)
	env := []string{"GOOS=linux", "GOARCH=amd64", "CGO_ENABLED=0"}
	return goTool(t, env, "build", "-o", os.DevNull, "-gcflags="+flags, "./testdata/inline"), calls
}

// tooLargeForGo123 lists the accessors that are inlined whole only from Go 1.24, as
// docs/performance.md says.
var tooLargeForGo123 = []string{"AtOrElse", "ListGet", "ListGetOr", "ListAt", "ListAtOr", "RuneAt", "RuneAtOr"}

func TestInlining(t *testing.T) {
	remarks, calls := compileCalls(t, "-m")
	isGo123 := strings.HasPrefix(goTool(t, nil, "env", "GOVERSION"), "go1.23")
	for line, name := range calls {
		if isGo123 && slices.Contains(tooLargeForGo123, name) {
			continue
		}
		inlined := regexp.MustCompile(line + `\d+: inlining call to safe\.` + name + `\[go\.shape`)
		assert.True(t, inlined.MatchString(remarks), "%s %s is not inlined", line, name)
		if regexp.MustCompile(line + `\d+: inlining call to safe\.inline`).MatchString(remarks) {
			body := regexp.MustCompile(line + `\d+: inlining call to \S+\.func\d`)
			assert.True(t, body.MatchString(remarks), "%s the body of %s is not inlined", line, name)
		}
	}
}

func TestBoundsChecks(t *testing.T) {
	remarks, calls := compileCalls(t, "-d=ssa/check_bce")
	require.Regexp(t, `main.go:\d+:\d+: Found IsInBounds`, remarks, "the plain index must show")
	for line, name := range calls {
		if name != "Slice" { // The compiler cannot see through the clamping.
			assert.NotRegexp(t, line+`\d+: Found Is`, remarks, "%s has a bounds check", name)
		}
	}
}

func TestLinker(t *testing.T) {
	binary := filepath.Join(t.TempDir(), "linker.exe")
	goTool(t, nil, "build", "-o", binary, "./testdata/linker")
	symbols := goTool(t, nil, "tool", "nm", binary)
	assert.True(t, strings.Contains(symbols, "main.(*ring).At"), "a container method was dropped")
	assert.False(t, strings.Contains(symbols, "NeverCalled"), "an unused method was kept")

	out, err := exec.Command(binary).Output()
	require.NoError(t, err)
	assert.Equal(t, "2 3 [1 2] <nil>\n", string(out))
}

func TestEachProgramLinksOnlyWhatItUses(t *testing.T) {
	symbols := func(program string) string {
		binary := filepath.Join(t.TempDir(), program+".exe")
		goTool(t, nil, "build", "-o", binary, "./testdata/size/"+program)
		return goTool(t, nil, "tool", "nm", binary)
	}
	assert.Empty(t, regexp.MustCompile(`.*/safe/internal/.*`).FindAllString(symbols("get"), -1))

	for _, program := range []string{"edit", "update"} {
		assert.Empty(t, regexp.MustCompile(`.*edit\.\(?\*?(merger|renamer|Merge|Rename|UpdateMatches).*`).FindAllString(symbols(program), -1))
	}

	path := symbols("path")
	for program, names := range map[string][]string{
		"query":   {"regexp.compile", "regexp/syntax.parse", "syntax.(*Scanner).Next", "eval.(*Evaluator).reconcile"},
		"lax":     {"lax.Rules.Child", "lax.setLaxly", " time.parse\n"},
		"require": {"explain.Describe"},
		"update":  {"edit.(*editor).offer", "edit.(*editor).inFormOf", "reflect.DeepEqual"},
		"merge":   {"edit.merger.mergeAt", "edit.(*renamer).renameAt", "edit.UpdateMatches"},
		"edit":    {"internal/edit.", "value.(*slice).locate", "rawjson.(*Patch)", "convert.wrap"},
	} {
		linked := symbols(program)
		for _, name := range names {
			assert.False(t, strings.Contains(path, name), "Path links %s", name)
			assert.True(t, strings.Contains(linked, name), "%s does not link %s", program, name)
		}
	}
}

// TestBinarySize holds the figures in docs/performance.md, with a margin.
func TestBinarySize(t *testing.T) {
	size := func(program string) int64 {
		binary := filepath.Join(t.TempDir(), program)
		goTool(t, []string{"GOOS=linux", "GOARCH=amd64", "CGO_ENABLED=0"}, "build", "-trimpath", "-ldflags=-s -w", "-o", binary, "./testdata/size/"+program)
		info, err := os.Stat(binary)
		require.NoError(t, err)
		return info.Size()
	}
	none, path := size("none"), size("path")
	assert.LessOrEqual(t, size("get")-none, int64(4096))
	assert.Less(t, path-none, int64(875_000))
	assert.Less(t, (size("types")-path)/4, int64(13_000), "for each further T")
}

func TestImports(t *testing.T) {
	const module = "github.com/safe/safe"
	list := goTool(t, nil, "list", "-deps", "-f", `{{.ImportPath}} {{.Standard}} {{join .Imports " "}}`, ".")
	require.Contains(t, list, module+"/internal/value false")
	for _, line := range strings.Split(strings.TrimSpace(list), "\n") {
		words := strings.Fields(line)
		assert.NotRegexp(t, `^(encoding/json|net|fmt|os)(/|$)`, words[0])
		if words[1] == "false" && words[0] != "golang.org/x/exp/constraints" {
			assert.True(t, strings.HasPrefix(words[0], module), words[0])
			assert.NotContains(t, words[2:], "unsafe", words[0])
			assert.NotContains(t, words[2:], "C", words[0])
		}
	}
}
