package search_test

import (
	"encoding/json"
	"os"
	"slices"
	"strings"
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
			Document       any
			Result         []any
			Results        [][]any
			Invalid        bool `json:"invalid_selector"`
		}
	}
	require.NoError(t, json.Unmarshal(data, &suite))

	plain, filters := 0, 0
	for _, c := range suite.Tests {
		group, _, _ := strings.Cut(c.Name, ",")
		filter := strings.Contains(c.Selector, "?") &&
			!slices.Contains([]string{"basic", "name selector", "index selector", "slice selector"}, group)
		if filter {
			filters++
		} else {
			plain++
		}
		e, err := safe.Parse(c.Selector)
		if filter || c.Invalid {
			assert.ErrorIs(t, err, safe.ErrSyntax, c.Name)
		} else if assert.NoError(t, err, c.Name) {
			if c.Results == nil {
				c.Results = [][]any{c.Result}
			}
			assert.Contains(t, c.Results, slices.AppendSeq([]any{}, safe.All[any](c.Document, e)), c.Name)
		}
	}
	assert.Equal(t, []int{321, 382}, []int{plain, filters})
}
