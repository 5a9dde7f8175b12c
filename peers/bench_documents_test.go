package peers

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/ohler55/ojg/jp"
	"github.com/stretchr/testify/require"
	"github.com/theory/jsonpath"

	"github.com/safe/safe"
)

// document returns, compact, one of the real documents that Go tests its decoder with.
func document(t testing.TB, name string) []byte {
	root, err := exec.Command("go", "env", "GOROOT").Output()
	require.NoError(t, err)
	files, _ := filepath.Glob(filepath.Join(strings.TrimSpace(string(root)), "src/encoding/json/internal/jsontest/*", name+".json.zst"))
	if len(files) == 0 {
		t.Skip("this Go distribution has no test data")
	}
	packed, err := os.ReadFile(files[0])
	require.NoError(t, err)
	text, err := zstd.DecodeTo(nil, packed)
	require.NoError(t, err)
	var compact bytes.Buffer
	require.NoError(t, json.Compact(&compact, text))
	return compact.Bytes()
}

// searches has expressions with many matches on real documents. The answer is their number.
func searches(t testing.TB) (all []contest) {
	search := func(name string, doc any, text string, want int) contest {
		expr, ojg, theory := safe.MustParse(text), jp.MustParseString(text), jsonpath.MustParse(text)
		return contest{name, want, []contender{
			{"ojg", func() int { return len(ojg.Get(doc)) }},
			{"theory", func() int { return len(theory.Select(doc)) }},
			{"Collect", func() int { matches, _ := safe.Collect[any](doc, expr); return len(matches) }},
		}}
	}
	docs := map[string]any{}
	for _, c := range []struct{ name, file, text string }{
		{"DescentTwitter", "twitter_status", "$..screen_name"},
		{"DescentCITM", "citm_catalog", "$..amount"},
		{"DescentFHIR", "synthea_fhir", "$..display"},
		{"DescentSource", "golang_source", "$..name"},
		{"WildTwitter", "twitter_status", "$.statuses[*].entities.urls[*].url"},
		{"WildCITM", "citm_catalog", "$.performances[*].prices[*].amount"},
		{"WildCITMMap", "citm_catalog", "$.events.*.name"},
		{"WildFHIR", "synthea_fhir", "$.entry[*].resource.code.coding[*].code"},
	} {
		if docs[c.file] == nil {
			docs[c.file] = decoded(t, json.Unmarshal, string(document(t, c.file)))
		}
		want := len(jsonpath.MustParse(c.text).Select(docs[c.file]))
		require.Positive(t, want, c.text)
		all = append(all, search(c.name, docs[c.file], c.text, want))
	}

	twitter := docs["twitter_status"]
	for _, c := range []struct {
		name, text string
		hand       func() int
	}{
		{"FilterNumber", "$.statuses[?(@.retweet_count > 58)].id_str", func() int {
			var ids []any
			for _, status := range twitter.(map[string]any)["statuses"].([]any) {
				status, _ := status.(map[string]any)
				if n, ok := status["retweet_count"].(float64); ok && n > 58 {
					ids = append(ids, status["id_str"])
				}
			}
			return len(ids)
		}},
		{"FilterText", "$.statuses[?(@.user.lang == 'ja')].id_str", func() int {
			var ids []any
			for _, status := range twitter.(map[string]any)["statuses"].([]any) {
				status, _ := status.(map[string]any)
				if user, _ := status["user"].(map[string]any); user["lang"] == "ja" {
					ids = append(ids, status["id_str"])
				}
			}
			return len(ids)
		}},
	} {
		work := search(c.name, twitter, c.text, c.hand())
		work.contenders = append(work.contenders, contender{"hand", c.hand})
		all = append(all, work)
	}
	return all
}
