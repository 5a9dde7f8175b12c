package peers

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A fix in docs/panics.md has some statements, and then the one that panics in a comment.
var panicFix = regexp.MustCompile("```go\n([^`]*)// before: ((\\w+) := .*)\n")

func TestEachLineBeforeAFixPanicsAsItsHeadingSays(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	var calls, want string
	for _, section := range strings.Split(pages(t)["../docs/panics.md"], "\n## `")[1:] {
		message, _, _ := strings.Cut(section, "`")
		fixes := panicFix.FindAllStringSubmatch(section, -1)
		require.NotEmpty(t, fixes, message)
		for _, m := range fixes {
			calls += fmt.Sprintf("try(func() {\n%s%s\n_ = %s\n})\n", m[1], m[2], m[3])
			want += "runtime error: " + message + "\n"
		}
	}
	require.NotEmpty(t, want)

	const try = "func try(f func()) { defer func() { fmt.Println(recover()) }(); f() }\n"
	assert.Equal(t, want, goRun(t, withImports(t, try+"func main() {\n"+calls+"}\n")))
}
