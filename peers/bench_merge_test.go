package peers

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"dario.cat/mergo"
	jsonpatch "github.com/evanphx/json-patch/v5"
	"github.com/stretchr/testify/require"
	"go.mongodb.org/mongo-driver/v2/bson"

	"github.com/safe/safe"
)

// merges are the contests of Merge, Rename and UpdateMatches.
func merges(t testing.TB) []contest {
	all := []contest{mergeIntoMaps(t), mergeManyKeys("Text", inText), mergeManyKeys("Map", inMap), mergeManyKeys("Pairs", inPairs)}
	for _, s := range append(smallSamples(), samples(t)...) {
		if 6000 < len(s.text) && len(s.text) < 600_000 && s.text[0] == '{' {
			all = append(all, mergeIntoText(s.name, s.text))
		}
	}

	rows, ids := safe.MustParse("*"), safe.MustParse("*.id")
	return append(all,
		inRowsOfText("Merge", func(raw *json.RawMessage) error { return safe.Edit(raw, rows).Merge([]byte(`{"id":1234,"none":null}`)) }),
		inRowsOfText("Rename", func(raw *json.RawMessage) error { return safe.Edit(raw, ids).Rename("uuid") }),
		inRowsOfText("UpdateMatches", func(raw *json.RawMessage) error {
			return safe.UpdateMatches(raw, func(_ []any, id int) (int, error) { return 100 * id, nil }, ids)
		}),
	)
}

// mergeIntoText applies a small patch. The answer is a value of it, as it is found in the result.
func mergeIntoText(name string, text []byte) contest {
	patch := []byte(`{"user": {"lang": "no", "url": null}, "search_metadata": {"count": 7}, "seen": 3}`)
	answer := func(result []byte, err error) int {
		return done(err) * strings.Count(string(result[max(len(result)-100, 0):]), `"seen"`)
	}
	var body []byte
	return contest{"Merge" + name, 1, []contender{
		{"Merge", func() int {
			body = text
			err := safe.Edit(&body).Merge(patch)
			return answer(body, err)
		}},
		{"evanphx", func() int { return answer(jsonpatch.MergePatch(text, patch)) }},
	}}
}

// mergeIntoMaps overlays decoded settings. The answer is the port afterwards.
func mergeIntoMaps(t testing.TB) contest {
	const overlay = `{"server": {"port": 443, "tls": {"on": true}}, "log": {"level": "warn"}, "name": "web"}`
	base := func() map[string]any {
		text := `{"server": {"host": "a", "port": 80, "tls": {"on": false, "key": "k"}}, "log": {"level": "info", "file": "f"}, "name": "x"}`
		return decoded(t, json.Unmarshal, text).(map[string]any)
	}
	patch, ours, theirs := decoded(t, json.Unmarshal, overlay), base(), base()
	require.NoError(t, safe.Edit(ours).Merge(patch))
	require.NoError(t, mergo.Merge(&theirs, patch, mergo.WithOverride))
	require.Equal(t, theirs, ours)

	return contest{"MergeMaps", 1, []contender{
		{"Merge", func() int { return done(safe.Edit(ours).Merge(patch)) }},
		{"mergo", func() int { return done(mergo.Merge(&theirs, patch, mergo.WithOverride)) }},
	}}
}

// mergeManyKeys sets a patch of 1,000 keys against one of ten times as many. Half are new to a
// document of as many keys, which newRoot makes.
func mergeManyKeys(name string, newRoot func(keys []string) func() any) contest {
	work := contest{"MergeKeysIn" + name, 1, nil}
	for _, n := range sizes(1000) {
		keys, patch := make([]string, n), map[string]any{}
		for i := range n {
			keys[i] = fmt.Sprint("key", i)
			patch[fmt.Sprint("key", i+n/2)] = 2
		}
		root := newRoot(keys)
		work.contenders = append(work.contenders, contender{fmt.Sprint("keys", n), func() int { return done(safe.Edit(root()).Merge(patch)) }})
	}
	return work
}

func inText(keys []string) func() any {
	text := json.RawMessage(`{"` + strings.Join(keys, `":1,"`) + `":1}`)
	return func() any { return new(text) }
}

func inMap(keys []string) func() any {
	return func() any {
		m := make(map[string]any, len(keys))
		for _, key := range keys {
			m[key] = 1
		}
		return m
	}
}

func inPairs(keys []string) func() any {
	return func() any {
		d := make(bson.D, len(keys))
		for i, key := range keys {
			d[i] = bson.E{Key: key, Value: 1}
		}
		return &d
	}
}
