package peers

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"
	"github.com/tidwall/sjson"

	"github.com/safe/safe"
)

// These tests hold the warnings in docs/gjson.md.

func TestADottedStringMayBecomeAKey(t *testing.T) {
	body := []byte(`{"cluster":{}}`)
	require.NoError(t, safe.Edit(&body, "cluster.size").Set(2))
	assert.Equal(t, `{"cluster":{},"cluster.size":2}`, string(body))
}

func TestQueriesOfGJSONFindNothing(t *testing.T) {
	const text = `{"nodes":[{"name":"a"}]}`
	for _, query := range []string{"nodes.#.name", "nod*", "nodes.@reverse", "nodes|0"} {
		assert.True(t, gjson.Get(text, query).Exists(), query)
		assert.False(t, safe.Has(safe.Lax([]byte(text)), safe.MustParse(query)), query)
	}
}

func TestOnlyGJSONReadsPastATrailingComma(t *testing.T) {
	const text = `{"list":[1,],"n":2,}`
	assert.Equal(t, int64(2), gjson.Get(text, "n").Int())
	fails[int](t, safe.ErrSyntax, safe.Lax([]byte(text)), "n")
}

func TestPaddingGivesWhatSJSONDoes(t *testing.T) {
	for _, text := range []string{`{}`, `{"list":[]}`, `{"list":[1]}`, `{"list":[1,2,3]}`} {
		for i := range 5 {
			want, err := sjson.Set(text, fmt.Sprint("list.", i), 4)
			require.NoError(t, err)

			body := []byte(text)
			n, _ := safe.Len(body, "list")
			nulls := make([]any, max(0, i-n))
			require.NoError(t, errors.Join(safe.Edit(&body, "list").Append(nulls...), safe.Edit(&body, "list", i).Set(4)))
			assert.Equal(t, want, string(body), "%s at %d", text, i)
		}
	}
}

func TestWhatTheCheckerFindsInAPort(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	calls := []struct {
		code     string
		reported bool
	}{
		{`_ = safe.PathOr(body, "", "nodes[0].name")`, true},
		{`_ = safe.QueryOr(body, "nodes.#.name", "")`, true},
		{`_ = safe.QueryOr(body, "labels.tls\\.crt", "")`, true},
		{`safe.Edit(&body, "size").Set(2)`, true},
		{`_ = safe.QueryOr(body, "cluster.size", 0)`, false},
		{`_ = safe.PathOr(safe.Lax(body), 0, "cluster.size")`, false},
	}
	source := "var body []byte\nfunc main() {\n"
	for _, call := range calls {
		source += call.code + "\n"
	}
	source = withImports(t, source+"}\n")

	reports := safevet(t, saveProgram(t, source))
	for _, call := range calls {
		before, _, _ := strings.Cut(source, call.code)
		position := fmt.Sprintf("main.go:%d:", 1+strings.Count(before, "\n"))
		assert.Equal(t, call.reported, strings.Contains(reports, position), "%s in %s", call.code, reports)
	}
}
