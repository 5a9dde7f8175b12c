package analyzer_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/safe/safe/cmd/safevet/analyzer"
)

// moduleRoot returns the directory of the workspace, in which the test data can import the real library.
func moduleRoot(t *testing.T) string {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	dir, err := filepath.Abs("..")
	require.NoError(t, err)
	return dir
}

func TestReportsAndFixes(t *testing.T) {
	analysistest.RunWithSuggestedFixes(t, moduleRoot(t), analyzer.New(),
		"./analyzer/testdata/paths", "./analyzer/testdata/indexes", "./analyzer/testdata/slips",
		"./analyzer/testdata/edits", "./analyzer/testdata/results", "./analyzer/testdata/nils", "./analyzer/testdata/inline",
		"./analyzer/testdata/durations")
}

func TestBounds(t *testing.T) {
	analysistest.Run(t, moduleRoot(t), withBounds(t, "likely"), "./analyzer/testdata/likely")
	analysistest.Run(t, moduleRoot(t), withBounds(t, "all"), "./analyzer/testdata/all")
}

func TestBoundsRefusesAnUnknownLevel(t *testing.T) {
	for _, level := range []string{"", "true", "Likely"} {
		require.EqualError(t, analyzer.New().Flags.Set("bounds", level), "want off, likely or all")
	}
}

func TestCallIndexCanBeTurnedOff(t *testing.T) {
	a := analyzer.New()
	require.NoError(t, a.Flags.Set("callindex", "false"))
	analysistest.Run(t, moduleRoot(t), a, "./analyzer/testdata/quiet")
}
