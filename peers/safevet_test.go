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

func TestCheckerKnowsUnstructured(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	checker := filepath.Join(t.TempDir(), "safevet.exe")
	out, err := exec.Command("go", "-C", "../cmd/safevet", "build", "-o", checker, ".").CombinedOutput()
	require.NoError(t, err, "%s", out)
	panics, err := exec.Command("go", "run", "./testdata/unstructured").Output()
	require.NoError(t, err)

	out, _ = exec.Command(checker, "./testdata/unstructured").CombinedOutput()
	var lines []string
	for _, m := range regexp.MustCompile(`main.go:(\d+):\d+: an Unstructured holds integers as int64`).FindAllStringSubmatch(string(out), -1) {
		lines = append(lines, m[1])
	}
	assert.Len(t, lines, 3, "%s", out)
	assert.Equal(t, strings.Fields(string(panics)), lines)
}
