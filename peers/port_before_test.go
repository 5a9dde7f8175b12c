package peers

import (
	"fmt"
	"strings"

	"github.com/tidwall/gjson"
	"github.com/tidwall/sjson"
)

// This file is a small exporter, as written against gjson and sjson. port_after_test.go is
// the same after following docs/gjson.md.

// exportBefore returns metrics for the nodes in body, and body as it is to be passed on.
func exportBefore(body []byte) (metrics string, forwarded []byte, err error) {
	var out strings.Builder
	doc := gjson.ParseBytes(body)
	fmt.Fprintln(&out, "cluster", doc.Get("cluster").String(), doc.Get("nodes.#").Int())
	for _, node := range doc.Get("nodes").Array() {
		nodeBefore(&out, node)
	}
	if forwarded, err = sjson.DeleteBytes(body, "auth.token"); err == nil {
		forwarded, err = sjson.SetBytes(forwarded, "via.-1", "exporter")
	}
	if err == nil {
		forwarded, err = sjson.SetBytes(forwarded, "nodes.0.seen.count", 1)
	}
	return out.String(), forwarded, err
}

func nodeBefore(out *strings.Builder, node gjson.Result) {
	name := node.Get("name").String()
	fmt.Fprintln(out, name, "up", node.Get("up").Bool(), node.Get("disks.#(kind==\"ssd\").free").Int())
	statsBefore(out, name, node.Get("stats"))
}

func statsBefore(out *strings.Builder, prefix string, stats gjson.Result) {
	stats.ForEach(func(key, value gjson.Result) bool {
		if name := prefix + "_" + key.String(); value.IsObject() {
			statsBefore(out, name, value)
		} else if !value.IsArray() {
			fmt.Fprintln(out, name, value.Float())
		}
		return true
	})
}
