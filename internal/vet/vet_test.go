package vet_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/safe/safe/internal/vet"
)

// moduleRoot returns the directory in which the test data can import the real library.
func moduleRoot(t *testing.T) string {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	dir, err := filepath.Abs("../..")
	require.NoError(t, err)
	return dir
}

func TestReportsAndFixes(t *testing.T) {
	analysistest.RunWithSuggestedFixes(t, moduleRoot(t), vet.New(),
		"./internal/vet/testdata/paths", "./internal/vet/testdata/indexes")
}

func TestCallIndexCanBeTurnedOff(t *testing.T) {
	a := vet.New()
	require.NoError(t, a.Flags.Set("callindex", "false"))
	analysistest.Run(t, moduleRoot(t), a, "./internal/vet/testdata/quiet")
}
