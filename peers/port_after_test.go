package peers

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
)

func exportAfter(body []byte) (metrics string, forwarded []byte, err error) {
	var out strings.Builder
	parsed, err := safe.ParseJSON(body)
	if err != nil {
		return "", nil, err
	}
	doc := safe.PathOr(safe.Lax(parsed), parsed)
	n, _ := safe.Len(doc, "nodes")
	fmt.Fprintln(&out, "cluster", safe.QueryOr(doc, "cluster", ""), n)
	for _, node := range safe.PathOr[[]*safe.JSON](doc, nil, "nodes") {
		nodeAfter(&out, node)
	}
	err = errors.Join(
		safe.Edit(&body, safe.MustParse("auth.token")).Delete(),
		safe.Edit(&body, "via").Append("exporter"),
		safe.Edit(&body, safe.MustParse("nodes.0.seen.count")).Set(1),
	)
	return out.String(), body, err
}

func nodeAfter(out *strings.Builder, node *safe.JSON) {
	name := safe.QueryOr(node, "name", "")
	fmt.Fprintln(out, name, "up", safe.QueryOr(node, "up", false), safe.QueryOr(node, `disks[?@.kind == "ssd"].free`, int64(0)))
	statsAfter(out, name, safe.QueryOr[*safe.JSON](node, "stats", nil))
}

func statsAfter(out *strings.Builder, prefix string, stats *safe.JSON) {
	for where, value := range safe.Matches[*safe.JSON](stats, safe.MustParse("*")) {
		if name := fmt.Sprint(prefix, "_", where[0]); value.IsObject() {
			statsAfter(out, name, value)
		} else if !value.IsArray() {
			fmt.Fprintln(out, name, safe.PathOr(value, 0.0))
		}
	}
}

func TestAPortByTheGuideGivesTheSameOutput(t *testing.T) {
	body := []byte(`{"cluster":7,"auth":{"token":"secret","user":"ann"},"nodes":[` +
		`{"name":"a","up":"true","disks":[{"kind":"hdd","free":1},{"kind":"ssd","free":"9007199254740993"}],` +
		`"stats":{"reads":"12","bytes":9007199254740993,"heap":{"used":1.5e3,"pools":[1,2],"ok":true},"none":null}},` +
		`{"name":2,"up":1,"stats":{"load":"0.25","note":"n/a"}},{"up":false}]}`)
	wantMetrics, wantBody, err := exportBefore(body)
	require.NoError(t, err)
	require.Equal(t, 11, strings.Count(wantMetrics, "\n"))
	metrics, forwarded, err := exportAfter(body)
	require.NoError(t, err)
	assert.Equal(t, wantMetrics, metrics)
	assert.Equal(t, string(wantBody), string(forwarded))
}
