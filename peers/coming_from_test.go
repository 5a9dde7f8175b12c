package peers

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/itchyny/gojq"
	"github.com/spf13/cast"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	kubectl "k8s.io/client-go/util/jsonpath"

	"github.com/safe/safe"
)

// These tests hold the tables in docs/coming-from.md and docs/gjson.md to the real libraries.

const shop = `{
	"items": [{"id": 1, "price": 5, "sold": false}, {"id": 2, "price": 20, "sold": true}, {"price": "n/a"}],
	"labels": {"tls.crt": "pem"}, "count": "42", "ratio": 1.9, "open": true, "closed": false, "owner": null
}`

func TestFromGJSON(t *testing.T) {
	doc, err := safe.ParseJSON(shop)
	require.NoError(t, err)
	for theirs, ours := range map[string]string{
		"items.0.id": "items.0.id", `labels.tls\.crt`: `.labels.tls\.crt`, "items.#(id==2).price": "items[?@.id == 2].price",
	} {
		require.True(t, gjson.Get(shop, theirs).Exists(), theirs)
		finds(t, gjson.Get(shop, theirs).Value(), doc, safe.MustParse(ours))
	}
	matches(t, gjson.Get(shop, "items.#.id").Value().([]any), doc, "items[*].id")
	n, _ := safe.Len(doc, "items")
	assert.Equal(t, gjson.Get(shop, "items.#").Int(), int64(n))
	assert.Equal(t, gjson.Get(shop, "owner").Exists(), safe.Has(doc, "owner"))
	finds(t, json.RawMessage(gjson.Get(shop, "labels").Raw), doc, "labels")

	for key, theirs := range map[string]int64{"count": 42, "open": 1} {
		assert.Equal(t, theirs, gjson.Get(shop, key).Int())
		fails[int64](t, safe.ErrType, doc, key)
		finds(t, theirs, safe.Lax(doc), key)
	}
	assert.Equal(t, "1.9", gjson.Get(shop, "ratio").String())
	fails[string](t, safe.ErrType, doc, "ratio")
	finds(t, "1.9", safe.Lax(doc), "ratio")
	assert.Equal(t, int64(1), gjson.Get(shop, "ratio").Int())
	fails[int64](t, safe.ErrRange, safe.Lax(doc), "ratio")

	assert.False(t, gjson.Get(shop, "items.-1").Exists())
	finds(t, "n/a", doc, safe.MustParse("items.-1.price"))
	assert.True(t, gjson.Get(shop, "cou*").Exists())
	fails[any](t, safe.ErrNotFound, doc, safe.MustParse("cou*"))

	const twice, cut = `{"a": 1, "a": 2}`, `{"a": 1, "b": [`
	assert.Equal(t, int64(1), gjson.Get(twice, "a").Int())
	assert.Equal(t, int(gjson.GetBytes([]byte(shop), "items.0.id").Int()), safe.QueryOr([]byte(shop), "items.0.id", -1))
	assert.Equal(t, []int{7, '['}, []int{int(gjson.GetBytes([]byte("[7]"), "0").Int()), safe.QueryOr([]byte("[7]"), "0", 0)})
	finds(t, 2, json.RawMessage(twice), "a")
	assert.Equal(t, int64(1), gjson.Get(cut, "a").Int())
	fails[int](t, safe.ErrSyntax, json.RawMessage(cut), "a")
}

func TestMoreFromGJSON(t *testing.T) {
	doc, err := safe.ParseJSON(shop)
	require.NoError(t, err)
	var theirs, ours []any
	gjson.Parse(shop).ForEach(func(key, value gjson.Result) bool {
		theirs = append(theirs, key.Str, value.Raw, value.IsObject(), value.IsArray(), value.Type == gjson.Null, value.Type == gjson.String, value.Type == gjson.Number)
		return true
	})
	for where, part := range safe.Matches[*safe.JSON](doc, safe.MustParse("*")) {
		v := safe.PathOr[any](part, nil)
		_, isText := v.(string)
		_, isNumber := safe.Path[json.Number](doc, where)
		ours = append(ours, where[0], part.String(), part.IsObject(), part.IsArray(), v == nil, isText, isNumber)
	}
	assert.Equal(t, theirs, ours)

	assert.Len(t, gjson.Get(shop, "labels").Array(), 1)
	fails[[]*safe.JSON](t, safe.ErrType, doc, "labels")
	assert.Len(t, safe.PathOr[[]*safe.JSON](safe.Lax(doc), nil, "labels"), 1)

	const odd = `{"n": 9007199254740993, "Key": 1, "inner": "{\"a\": 1}", "one": [7], "word": "yes"}`
	raw := json.RawMessage(odd)
	assert.Equal(t, float64(1<<53), gjson.Get(odd, "n").Value())
	finds[any](t, int64(1<<53+1), raw, "n")
	fails[float64](t, safe.ErrRange, raw, "n")
	finds(t, gjson.Get(odd, "n").Float(), safe.Lax(raw), "n")
	for path, want := range map[string]int{"key": 1, "inner.a": 1, "one": 7, "Key.0": 1} {
		assert.Zero(t, gjson.Get(odd, path).Int(), path)
		finds(t, want, safe.Lax(raw), safe.MustParse(path))
	}
	assert.False(t, gjson.Get(odd, "word").Bool())
	finds(t, true, safe.Lax(raw), "word")
	assert.Equal(t, "[7]", gjson.Get(odd, "one").String())
	finds(t, "7", safe.Lax(raw), "one")
}

func TestFromUnstructured(t *testing.T) {
	object := decoded(t, json.Unmarshal, shop).(map[string]any)
	text, found, err := unstructured.NestedString(object, "labels", "tls.crt")
	assert.True(t, found && err == nil)
	finds(t, text, object, "labels", "tls.crt")
	labels, _, _ := unstructured.NestedStringMap(object, "labels")
	finds(t, labels, object, "labels")

	_, _, err = unstructured.NestedString(object, "owner")
	assert.Error(t, err)
	fails[string](t, safe.ErrNil, object, "owner")
	_, _, err = unstructured.NestedInt64(map[string]any{"n": 3.0}, "n")
	assert.Error(t, err)
	finds(t, int64(3), map[string]any{"n": 3.0}, "n")

	list, _, _ := unstructured.NestedSlice(object, "items")
	list[0] = nil
	assert.NotNil(t, safe.PathOr[[]any](object, nil, "items")[0])
	safe.PathOr[[]any](object, nil, "items")[0] = nil
	assert.Equal(t, list, object["items"])

	copied, _, _ := unstructured.NestedMap(object, "labels")
	copied["copy"] = ""
	safe.PathOr[map[string]any](object, nil, "labels")["alias"] = ""
	assert.Equal(t, map[string]any{"tls.crt": "pem", "alias": ""}, object["labels"])
}

func TestFromKubectl(t *testing.T) {
	doc := decoded(t, json.Unmarshal, shop)
	theirs := func(expr string) (string, error) {
		template, out := kubectl.New("").AllowMissingKeys(true), new(strings.Builder)
		require.NoError(t, template.Parse("{"+expr+"}"))
		err := template.Execute(out, doc)
		return out.String(), err
	}
	for _, expr := range []string{".items[*].id", ".items[-1].price", `.labels.tls\.crt`, ".items[?(@.sold==true)].id", ".items[?(@.sold)].id"} {
		want, err := theirs(expr)
		require.NoError(t, err, expr)
		require.NotEmpty(t, want, expr)
		matches(t, strings.Fields(want), safe.Lax(doc), expr)
	}

	for expr, ours := range map[string][]int{".items[0:9].id": {1, 2}, ".items[?(@.price>10.0)].id": {2}} {
		_, err := theirs(expr)
		assert.Error(t, err, expr)
		matches(t, ours, doc, expr)
	}
	others, err := theirs(".items[?(@.sold!=true)].price")
	assert.True(t, others == "5" && err == nil, "%q, %v", others, err)
	matches(t, []any{5.0, "n/a"}, doc, ".items[?(@.sold!=true)].price")

	matches(t, []any{5.0}, doc, ".items[?@.sold && @.sold != true].price")

	split, err := theirs(".labels['tls.crt']")
	assert.True(t, split == "" && err == nil)
	matches(t, []string{"pem"}, doc, ".labels['tls.crt']")
}

func TestFromJQ(t *testing.T) {
	doc := decoded(t, json.Unmarshal, shop)
	jq := func(text string) (all []any) {
		query, err := gojq.Parse(text)
		require.NoError(t, err)
		for results := query.Run(doc); ; {
			v, ok := results.Next()
			if !ok {
				return all
			}
			all = append(all, v)
		}
	}
	for theirs, ours := range map[string]string{
		".items[-1].price": ".items[-1].price", `.labels["tls.crt"]`: `.labels["tls.crt"]`, ".items[].price": ".items[*].price",
		".items[] | select(.id == 2) | .price": ".items[?@.id == 2].price", ".. | .id? // empty": "..id",
		".items[] | select(.sold) | .id": ".items[?@.sold == true].id",
	} {
		require.NotEmpty(t, jq(theirs), theirs)
		matches(t, jq(theirs), doc, ours)
	}

	assert.Equal(t, []any{1.0, 2.0, nil}, jq(".items[].id"))
	matches(t, []any{1.0, 2.0}, doc, ".items[*].id")
	matches(t, []int{1, 2}, doc, ".items[?@.sold].id")
	assert.Equal(t, []any{true}, jq(".closed // true"))
	assert.False(t, safe.QueryOr(doc, ".closed", true))
	assert.Equal(t, []any{20.0, "n/a"}, jq(".items[] | select(.price > 10) | .price"))
	matches(t, []any{20.0}, doc, ".items[?@.price > 10].price")
	assert.Len(t, jq(".items[0:2]"), 1)
	slice, _ := safe.Collect[any](doc, safe.MustParse(".items[0:2]"))
	assert.Equal(t, jq(".items[0:2]")[0], slice)
}

func TestFromCast(t *testing.T) {
	finds(t, cast.ToInt("42"), safe.Lax("42"))
	finds(t, cast.ToString(2.5), safe.Lax(2.5))
	finds(t, cast.ToDuration("5s"), safe.Lax("5s"))

	assert.Equal(t, 8, cast.ToInt("010"))
	finds(t, 10, safe.Lax("010"))
	assert.Equal(t, 16, cast.ToInt("0x10"))
	fails[int](t, safe.ErrType, safe.Lax("0x10"))
	assert.Equal(t, 1, cast.ToInt(1.9))
	fails[int](t, safe.ErrRange, safe.Lax(1.9))
	assert.Equal(t, uint8(44), cast.ToUint8(300))
	fails[uint8](t, safe.ErrRange, safe.Lax(300))
	assert.Equal(t, 0, cast.ToInt(""))
	assert.Equal(t, 7, safe.PathOr(safe.Lax(""), 7))
	assert.False(t, cast.ToBool("yes"))
	finds(t, true, safe.Lax("yes"))
	assert.Equal(t, 5*time.Nanosecond, cast.ToDuration("5"))
	fails[time.Duration](t, safe.ErrType, safe.Lax("5"))
	assert.Equal(t, []string{"a", "b"}, cast.ToStringSlice("a b"))
	finds(t, []string{"a b"}, safe.Lax("a b"))
}
