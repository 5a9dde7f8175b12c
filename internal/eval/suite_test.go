package eval_test

import (
	"encoding/json"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
)

func TestComplianceSuite(t *testing.T) {
	file := os.Getenv("JSONPATH_CTS")
	if file == "" {
		t.Skip("JSONPATH_CTS does not name the suite's cts.json")
	}
	data, err := os.ReadFile(file)
	require.NoError(t, err)
	var suite struct {
		Tests []struct {
			Name, Selector string
			Document       json.RawMessage
			Result         []any
			Results        [][]any
			Invalid        bool `json:"invalid_selector"`
		}
	}
	require.NoError(t, json.Unmarshal(data, &suite))

	require.Len(t, suite.Tests, 703)
	for _, c := range suite.Tests {
		e, err := safe.Parse(c.Selector)
		if c.Invalid {
			assert.ErrorIs(t, err, safe.ErrSyntax, c.Name)
			continue
		}
		require.NoError(t, err, c.Name)
		if c.Results == nil {
			c.Results = [][]any{c.Result}
		}
		var decoded any
		require.NoError(t, json.Unmarshal(c.Document, &decoded))
		parsed, err := safe.ParseJSON(c.Document)
		require.NoError(t, err)
		for _, root := range []any{decoded, parsed} {
			assert.Contains(t, c.Results, slices.AppendSeq([]any{}, safe.All[any](root, e)), "%s, on %T", c.Name, root)
		}
	}
}
