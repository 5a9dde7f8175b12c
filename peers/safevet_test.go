package peers

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	_ "github.com/compose-spec/compose-go/v2/types" // for testdata/compose, which go mod tidy does not see
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// safevet returns what the checker reports with these arguments.
func safevet(t *testing.T, args ...string) string {
	checker := filepath.Join(t.TempDir(), "safevet.exe")
	out, err := exec.Command("go", "-C", "../cmd/safevet", "build", "-o", checker, ".").CombinedOutput()
	require.NoError(t, err, "%s", out)

	out, _ = exec.Command(checker, args...).CombinedOutput() // It fails if it reports anything.
	return string(out)
}

// checkReportedLines runs a program that prints the number of each line that goes wrong.
// The checker must report just those, of which there are want.
func checkReportedLines(t *testing.T, program string, want int) {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	wrong, err := exec.Command("go", "run", program).Output()
	require.NoError(t, err)

	out := safevet(t, program)
	var lines []string
	for _, m := range regexp.MustCompile(`main.go:(\d+):\d+: `).FindAllStringSubmatch(out, -1) {
		lines = append(lines, m[1])
	}
	assert.Len(t, lines, want, "%s", out)
	assert.Equal(t, strings.Fields(string(wrong)), lines, "%s", out)
}

func TestCheckerKnowsUnstructured(t *testing.T) {
	checkReportedLines(t, "./testdata/unstructured", 8)
}

func TestCheckerKnowsInlineMaps(t *testing.T) {
	checkReportedLines(t, "./testdata/compose", 10)
}

func TestTheFixForUnstructuredLeavesADurationAlone(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	diff := safevet(t, "-fix", "-diff", "./testdata/unstructured")
	assert.Contains(t, diff, "Append(int64(int32(80)))")
	assert.NotContains(t, diff, "int64(time.Second)")
}
