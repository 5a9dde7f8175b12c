package peers

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// safevet returns what the checker reports for a package or a file.
func safevet(t *testing.T, target string) string {
	checker := filepath.Join(t.TempDir(), "safevet.exe")
	out, err := exec.Command("go", "-C", "../cmd/safevet", "build", "-o", checker, ".").CombinedOutput()
	require.NoError(t, err, "%s", out)

	out, _ = exec.Command(checker, target).CombinedOutput() // It fails if it reports anything.
	return string(out)
}

func TestCheckerKnowsUnstructured(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	panics, err := exec.Command("go", "run", "./testdata/unstructured").Output()
	require.NoError(t, err)

	out := safevet(t, "./testdata/unstructured")
	var lines []string
	for _, m := range regexp.MustCompile(`main.go:(\d+):\d+: an Unstructured holds integers as int64`).FindAllStringSubmatch(out, -1) {
		lines = append(lines, m[1])
	}
	assert.Len(t, lines, 3, "%s", out)
	assert.Equal(t, strings.Fields(string(panics)), lines)
}
