package peers

import (
	"container/list"
	"encoding/json"
	"io/fs"
	"log/slog"
	"net"
	"net/http"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgtype"
	"github.com/jmoiron/sqlx/types"
	"github.com/safe/safe"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.mongodb.org/mongo-driver/v2/bson"
	"go.yaml.in/yaml/v3"
	"k8s.io/apimachinery/pkg/api/resource"
	"k8s.io/apimachinery/pkg/util/intstr"
)

// These tests follow the last column of docs/upgrading.md. Each comment has the number of a row.

func TestWaysBackForEditsOfText(t *testing.T) {
	// 18 and 19
	type plain []byte
	bytes := plain(`[{"a":1}]`)
	assert.False(t, safe.Has(bytes, safe.MustParse("..a")))
	require.NoError(t, safe.Edit(&bytes, 0).Delete())
	assert.Equal(t, `{"a":1}]`, string(bytes))

	// 20
	var node yaml.Node
	require.NoError(t, yaml.Unmarshal([]byte("a: 1"), &node))
	assert.False(t, safe.Has(&node, safe.MustParse("..a")))

	// 21 and 22
	body := []byte(`{"a":{"b":1}}`)
	require.NoError(t, safe.Edit(&body, []any{"/a/b"}).Set(2))
	require.NoError(t, safe.Edit(&body, safe.MustParse(`a["#"]`)).Set(3))
	assert.Equal(t, `{"a":{"b":1,"#":3},"/a/b":2}`, string(body))

	// 15
	body, err := json.Marshal(decoded(t, json.Unmarshal, "{\"\xe4\":1,\"\xf6\":2}"))
	require.NoError(t, err)
	require.NoError(t, safe.Edit(&body, "\ufffd").Set(3))
	assert.Equal(t, "{\"\ufffd\":3}", string(body))
}

func TestWaysBackForEditsOfValues(t *testing.T) {
	// 23
	limits := []resource.Quantity{resource.MustParse("500m"), resource.MustParse("3")}
	var places [][]any
	for where := range safe.Matches[any](limits, safe.MustParse(`[?!(@ < "2")]`)) {
		places = append(places, where)
	}
	for _, where := range slices.Backward(places) {
		require.NoError(t, safe.Edit(&limits, where).Delete())
	}
	assert.Empty(t, limits)

	// 25
	fails[int](t, safe.ErrRange, safe.Lax("1.5"))

	// 12 and 13
	d := bson.D{{Key: "a", Value: 1}, {Key: "b", Value: 2}}
	require.NoError(t, safe.Edit(&d, safe.MustParse("*.Key")).Set("k"))
	require.NoError(t, safe.Edit(&d, safe.MustParse("[1]")).Delete())
	require.NoError(t, safe.Edit(&d, safe.MustParse(`["0"]`)).Set(3))
	assert.Equal(t, bson.D{{Key: "k", Value: 1}, {Key: "0", Value: 3}}, d)

	// 14
	queue := list.New()
	first := queue.PushBack(1)
	queue.PushBack(2)
	require.NoError(t, safe.Edit(first).Set(list.Element{Value: 3}))
	assert.Equal(t, &list.Element{Value: 3}, first)

	// 7
	nested := struct {
		Rest map[string]any `yaml:",inline"`
	}{map[string]any{"0": []any{[]any{[]any{}}}}}
	require.NoError(t, safe.Edit(&nested, safe.MustParse("[*].0[0]")).Append("both"))
	require.NoError(t, safe.Edit(&nested, safe.MustParse("Rest.0[0]")).Append("outer"))
	assert.Equal(t, []any{[]any{[]any{"both"}, "both", "outer"}}, nested.Rest["0"])

	// 17
	inline := struct {
		A map[string]int `yaml:",inline"`
		B map[string]int `yaml:",inline"`
	}{map[string]int{"n": 1}, map[string]int{"n": 2}}
	require.NoError(t, safe.Edit(&inline, "B", "n").Set(3))
	assert.Equal(t, []int{1, 3}, []int{inline.A["n"], inline.B["n"]})
}

func TestWaysBackForReads(t *testing.T) {
	// 24
	matches(t, []any{"a"}, []any{[]byte("a"), "a"}, `[?@ == "a" && !@[0]]`)

	// 27
	finds(t, []byte("null"), types.JSONText("null"))

	// 5
	assert.False(t, safe.Has(bson.D{{Key: "a"}}, 0, 0))

	// 30
	var host struct {
		IP net.IP `json:"ip,omitempty"`
	}
	text, err := safe.Optional(safe.Lax(host), "", "ip")
	require.NoError(t, err)
	assert.Empty(t, text)

	// 31
	matches(t, []string{"a"}, safe.Lax(bson.D{{Key: "a", Value: 1}}), "*.Key")

	// 32
	finds(t, `["a", "b`, safe.Lax(pgtype.Text{String: `["a", "b`, Valid: true}))

	// 33
	mode, err := strconv.ParseUint(safe.PathOr(safe.Lax("01777"), ""), 0, 32)
	require.NoError(t, err)
	assert.Equal(t, fs.FileMode(0o1777), fs.FileMode(mode))
}

// counters is a map by its methods, which cannot be listed.
type counters struct{ n int }

func (c counters) Get(string) (int, bool) { return c.n, true }

func TestWaysBackToTheFirstRelease(t *testing.T) {
	// 1
	finds(t, byte('['), safe.PathOr[[]byte](json.RawMessage("[7]"), nil), 0)

	// 2
	type Meta struct{ Name string }
	object := struct {
		Meta `json:"metadata"`
	}{Meta{"web"}}
	finds(t, "web", object, "Name")

	// 3
	hiding := struct {
		counters `json:"-"`
	}{counters{7}}
	assert.False(t, safe.Has(hiding, safe.MustParse("hits")))
	finds(t, 7, hiding, "hits")

	// 4
	fails[int](t, safe.ErrType, counters{7}, safe.MustParse("*"))
	assert.Empty(t, slices.Collect(safe.All[int](counters{7}, safe.MustParse("*"))))
}

func TestWaysBackForExactEdits(t *testing.T) {
	doc := map[string]any{"id": &bson.ObjectID{1}, "price": &pgtype.Numeric{Exp: -2}, "level": slog.LevelWarn}
	for _, path := range []string{"id[*]", "price.Exp", "level"} {
		require.NoError(t, safe.Update(doc, double[int], safe.MustParse(path)))
	}
	assert.Equal(t, map[string]any{"id": &bson.ObjectID{2}, "price": &pgtype.Numeric{Exp: -4}, "level": slog.LevelError}, doc)

	body := []byte(`{"o": {"z": 1.0, "a": 1}}`)
	require.NoError(t, safe.Edit(&body, "o").Set(safe.PathOr[map[string]any](body, nil, "o")))
	assert.Equal(t, `{"o": {"a": 1, "z": 1}}`, string(body))

	header := http.Header{"X-Api-Key": {"a"}}
	require.NoError(t, safe.Edit(map[string][]string(header), "X-API-Key").Append("b"))
	assert.Len(t, header, 2)
	var service struct {
		Port int
		Rest map[string]int `yaml:",inline"`
	}
	require.NoError(t, safe.Edit(&service, "Rest", "PORT").Set(1))
	assert.Equal(t, map[string]int{"PORT": 1}, service.Rest)

	var opens pgtype.Time
	require.NoError(t, safe.Edit(&opens).Set(time.Second.Nanoseconds()))
	finds(t, "1000000000", safe.Lax(opens), "Microseconds")

	var port intstr.IntOrString
	require.NoError(t, safe.Edit(&port).Set(intstr.FromString("8080")))
	assert.Equal(t, "8080", port.StrVal)
}
