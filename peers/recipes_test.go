package peers

import (
	"encoding/base64"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tailscale/hujson"
	"go.yaml.in/yaml/v3"

	"github.com/safe/safe"
)

// These tests hold what docs/recipes.md says beside its snippets.

func TestACopyBySetSharesOnlyWhatIsBehindPointers(t *testing.T) {
	type config struct {
		Tags  map[string][]string
		Owner *struct{ Name string }
	}
	original := config{map[string][]string{"a": {"x"}}, &struct{ Name string }{"Ada"}}
	var clone config
	require.NoError(t, safe.Edit(&clone).Set(original))
	require.NoError(t, safe.Edit(&clone, "Tags", "a", 0).Set("y"))
	assert.Equal(t, []string{"x"}, original.Tags["a"])
	assert.Same(t, original.Owner, clone.Owner)
}

func TestSetOnlyWhereAbsent(t *testing.T) {
	body := []byte(`{"items":[{"port":80},{"port":null},{}]}`)
	absent := safe.Edit(&body, safe.MustParse("items[?!@.port].port"))
	require.NoError(t, absent.Set(8080))
	assert.Equal(t, `{"items":[{"port":80},{"port":null},{"port":8080}]}`, string(body))
	assert.ErrorIs(t, absent.Set(8080), safe.ErrNotFound)
}

func TestStandardizeOverwritesTheComments(t *testing.T) {
	commented := []byte(`{/* TLS */ "port": 443,}`)
	fails[int](t, safe.ErrSyntax, commented, "port")
	text, err := hujson.Standardize(commented)
	require.NoError(t, err)
	finds(t, 443, text, "port")
	assert.NotContains(t, string(text), "TLS")
	assert.NotContains(t, string(commented), "TLS")
}

func TestYAMLLosesItsLayout(t *testing.T) {
	doc := decoded(t, yaml.Unmarshal, "b: [1] # a list\n\na: 'x'\n")
	require.NoError(t, safe.Edit(&doc, "b").Append(2))
	text, err := yaml.Marshal(doc)
	require.NoError(t, err)
	assert.Equal(t, "a: x\nb:\n    - 1\n    - 2\n", string(text))
}

func TestRecipesForText(t *testing.T) {
	doc := map[string]any{"hosts": "a, b,", "expires": "1700000000", "key": "aGk="}
	assert.Equal(t, []string{"a", "b"}, strings.FieldsFunc(safe.PathOr(doc, "", "hosts"), func(r rune) bool { return r == ',' || r == ' ' }))
	assert.Equal(t, 2023, time.Unix(safe.PathOr[int64](safe.Lax(doc), 0, "expires"), 0).Year())
	secret, err := base64.StdEncoding.DecodeString(safe.PathOr(doc, "", "key"))
	assert.Equal(t, []any{[]byte("hi"), nil}, []any{secret, err})
}
