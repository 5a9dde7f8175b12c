package analyzer_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/imports"
	"golang.org/x/tools/txtar"

	"github.com/safe/safe/cmd/safevet/analyzer"
)

// A twin is the body of a function that can panic, or of one that is almost the same and cannot.
type twin struct {
	name    string
	isWrong bool
	body    string
}

// difference matches the part of a body in which the twins differ.
var difference = regexp.MustCompile(`«([^¦]*)¦([^»]*)»`)

// readTwins returns the twins in the text files of dir.
func readTwins(t *testing.T, dir string) []twin {
	paths, err := filepath.Glob(filepath.Join(dir, "*.txt"))
	require.NoError(t, err)
	var twins []twin
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		require.NoError(t, err)
		for _, file := range archive.Files {
			body := string(file.Data)
			twins = append(twins,
				twin{file.Name, true, difference.ReplaceAllString(body, "$1")},
				twin{file.Name, false, difference.ReplaceAllString(body, "$2")})
		}
	}
	require.NotEmpty(t, twins)
	return twins
}

// linesOfTwin is more than any has. Line directives put each twin at a multiple of it.
const linesOfTwin = 1000

// sourceOf returns a file, for that path, that adds the twins to the program.
func sourceOf(t *testing.T, path string, twins []twin) string {
	var source strings.Builder
	source.WriteString("package main\n")
	for i, twin := range twins {
		fmt.Fprintf(&source, "//line twins.go:%d\n", (i+1)*linesOfTwin)
		fmt.Fprintf(&source, "func twin%d(s string, b []byte, list []string, r *http.Request, m map[string]string) {\n%s}\n", i, twin.body)
		fmt.Fprintf(&source, "func init() { twins = append(twins, twin%d) }\n", i)
	}
	complete, err := imports.Process(path, []byte(source.String()), nil)
	require.NoError(t, err)
	return string(complete)
}

func withBounds(t *testing.T, level string) *analysis.Analyzer {
	a := analyzer.New()
	require.NoError(t, a.Flags.Set("bounds", level))
	return a
}

// TestTwins runs each twin to see that only the wrong one panics. Only that may be reported, and only once.
func TestTwins(t *testing.T) {
	dir := filepath.Join(moduleRoot(t), "analyzer", "testdata", "twins")
	twins := readTwins(t, dir)
	file := filepath.Join(dir, "twins.go")
	source := sourceOf(t, file, twins)

	outcomes := strings.Split(run(t, file, source), "\n")
	require.Len(t, outcomes, len(twins)+1)
	for i, twin := range twins {
		want := ""
		if twin.isWrong {
			want = "panics"
		}
		assert.Equal(t, want, outcomes[i], "%s:\n%s", twin.name, twin.body)
	}

	for _, level := range []string{"off", "likely", "all"} {
		reports := make([][]string, len(twins)+1) // The first has those for main.go.
		for line, message := range rejectedLines(t, withBounds(t, level), file, source) {
			reports[line/linesOfTwin] = append(reports[line/linesOfTwin], message)
		}
		for i, twin := range twins {
			switch {
			case !twin.isWrong:
				assert.Empty(t, reports[i+1], "with %s, %s:\n%s", level, twin.name, twin.body)
			case level != "off":
				assert.Len(t, reports[i+1], 1, "with %s, %s:\n%s", level, twin.name, twin.body)
			}
			if level == "likely" {
				t.Log(reports[i+1])
			}
		}
	}
}
