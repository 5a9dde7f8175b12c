package peers

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/safe/safe"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tailscale/hujson"
	"go.yaml.in/yaml/v3"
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

// runRecipe runs the body of a main function beside the functions of that recipe, and returns its lines.
func runRecipe(t *testing.T, anchor, body string) []string {
	var functions string
	for _, s := range blockGroups(t)["recipes.md#"+anchor] {
		if s.isFunction() {
			functions += s.source()
		}
	}
	out := goRun(t, withImports(t, functions+"func main() {\n"+body+"}\n"))
	return strings.Split(strings.TrimSuffix(out, "\n"), "\n")
}

func TestTheRecipeForAMove(t *testing.T) {
	const doc = `{"a":{"b":1},"n":null,"z":2}`
	var body string
	var want []string
	for _, c := range []struct {
		text     string
		from, to []any
		want     string
	}{
		{doc, []any{"a"}, []any{"a"}, doc + " true"},
		{doc, []any{"a"}, []any{"a", "c"}, `{"n":null,"z":2,"a":{"c":{"b":1}}} true`},
		{doc, []any{"a", "b"}, []any{"a"}, `{"a":1,"n":null,"z":2} true`},
		{doc, []any{"z"}, []any{"a", "b"}, `{"a":{"b":2},"n":null} true`},
		{doc, []any{"n"}, []any{"a", "n"}, `{"a":{"b":1,"n":null},"z":2} true`},
		{doc, []any{"z"}, []any{"n", "z"}, `{"a":{"b":1},"n":{"z":2}} true`},
		{doc, []any{"a"}, []any{"z", "a"}, doc + " false"},
		{doc, []any{"none"}, []any{"none"}, doc + " false"},
		{`null`, []any{"a"}, []any{"b"}, "null false"},
		{``, []any{"a"}, []any{"b"}, " false"},
	} {
		call := fmt.Sprintf("move([]byte(%q), %#v, %#v)", c.text, c.from, c.to)
		body += "{ text, err := " + call + "; fmt.Println(string(text), err == nil) }\n"
		want = append(want, c.want)
	}
	assert.Equal(t, want, runRecipe(t, "move-a-value", body))
}

func TestTheRecipeThatPicksFields(t *testing.T) {
	const body = `for _, text := range []string{"", "null", "{\"a\":null}", "{\"a\":{\"b\":1.0,\"c\":2},\"d\":3}"} {
		picked, err := pick([]byte(text), []any{"a", "b"}, []any{"a"}, []any{"a", "b"})
		fmt.Println(string(picked), err)
	}`
	want := []string{`{} <nil>`, `{} <nil>`, `{"a":null} <nil>`, `{"a":{"b":1.0,"c":2}} <nil>`}
	assert.Equal(t, want, runRecipe(t, "pick-some-fields", body))
}

func TestTheRecipeForJSONInsideAString(t *testing.T) {
	resize := func(text string) (string, error) {
		inner := json.RawMessage(text)
		err := safe.Edit(&inner, "size").Set(4)
		return string(inner), err
	}
	for meta, want := range map[string]error{`""`: nil, `"null"`: nil, `null`: safe.ErrNil, `"text"`: safe.ErrSyntax, `{}`: safe.ErrType} {
		event := []byte(`{"meta":` + meta + `}`)
		require.ErrorIs(t, safe.Update(&event, resize, "meta"), want, meta)
		assert.Equal(t, want == nil, safe.Has(safe.Lax(event), "meta", "size"), meta)
	}
}
