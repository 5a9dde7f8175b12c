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
	"google.golang.org/protobuf/types/known/durationpb"
	"k8s.io/apimachinery/pkg/api/resource"
	"k8s.io/apimachinery/pkg/util/intstr"
)

// These tests follow docs/upgrading.md: first its ways back, and then its examples.

func TestWaysBackForEditsOfText(t *testing.T) {
	// Bytes that are not to be JSON.
	type plain []byte
	bytes := plain(`[{"a":1}]`)
	assert.False(t, safe.Has(bytes, safe.MustParse("..a")))
	require.NoError(t, safe.Edit(&bytes, 0).Delete())
	assert.Equal(t, `{"a":1}]`, string(bytes))

	// A search that sees nothing.
	var node yaml.Node
	require.NoError(t, yaml.Unmarshal([]byte("a: 1"), &node))
	assert.False(t, safe.Has(&node, safe.MustParse("..a")))

	// Keys that look like paths.
	body := []byte(`{"a":{"b":1}}`)
	require.NoError(t, safe.Edit(&body, []any{"/a/b"}).Set(2))
	require.NoError(t, safe.Edit(&body, safe.MustParse(`a["#"]`)).Set(3))
	assert.Equal(t, `{"a":{"b":1,"#":3},"/a/b":2}`, string(body))

	// Keys in Latin-1.
	body, err := json.Marshal(decoded(t, json.Unmarshal, "{\"\xe4\":1,\"\xf6\":2}"))
	require.NoError(t, err)
	require.NoError(t, safe.Edit(&body, "\ufffd").Set(3))
	assert.Equal(t, "{\"\ufffd\":3}", string(body))
}

func TestWaysBackForEditsOfValues(t *testing.T) {
	// A filter that cannot compare.
	limits := []resource.Quantity{resource.MustParse("500m"), resource.MustParse("3")}
	var places [][]any
	for where := range safe.Matches[any](limits, safe.MustParse(`[?!(@ < "2")]`)) {
		places = append(places, where)
	}
	for _, where := range slices.Backward(places) {
		require.NoError(t, safe.Edit(&limits, where).Delete())
	}
	assert.Empty(t, limits)

	// A lax fraction.
	fails[int](t, safe.ErrRange, safe.Lax("1.5"))

	// A pair's fields, its index and its key.
	d := bson.D{{Key: "a", Value: 1}, {Key: "b", Value: 2}}
	require.NoError(t, safe.Edit(&d, safe.MustParse("*.Key")).Set("k"))
	require.NoError(t, safe.Edit(&d, safe.MustParse("[1]")).Delete())
	require.NoError(t, safe.Edit(&d, safe.MustParse(`["0"]`)).Set(3))
	assert.Equal(t, bson.D{{Key: "k", Value: 1}, {Key: "0", Value: 3}}, d)

	// A whole wrapper.
	queue := list.New()
	first := queue.PushBack(1)
	queue.PushBack(2)
	require.NoError(t, safe.Edit(first).Set(list.Element{Value: 3}))
	assert.Equal(t, &list.Element{Value: 3}, first)

	// One edit for each route.
	nested := struct {
		Rest map[string]any `yaml:",inline"`
	}{map[string]any{"0": []any{[]any{[]any{}}}}}
	require.NoError(t, safe.Edit(&nested, safe.MustParse("[*].0[0]")).Append("both"))
	require.NoError(t, safe.Edit(&nested, safe.MustParse("Rest.0[0]")).Append("outer"))
	assert.Equal(t, []any{[]any{[]any{"both"}, "both", "outer"}}, nested.Rest["0"])

	// The later inline map.
	inline := struct {
		A map[string]int `yaml:",inline"`
		B map[string]int `yaml:",inline"`
	}{map[string]int{"n": 1}, map[string]int{"n": 2}}
	require.NoError(t, safe.Edit(&inline, "B", "n").Set(3))
	assert.Equal(t, []int{1, 3}, []int{inline.A["n"], inline.B["n"]})
}

func TestWaysBackForReads(t *testing.T) {
	// Bytes that are not to be text.
	matches(t, []any{"a"}, []any{[]byte("a"), "a"}, `[?@ == "a" && !@[0]]`)

	// The bytes of a column.
	finds(t, []byte("null"), types.JSONText("null"))

	// A pair with a nil Value.
	assert.False(t, safe.Has(bson.D{{Key: "a"}}, 0, 0))

	// An omitted field.
	var host struct {
		IP net.IP `json:"ip,omitempty"`
	}
	text, err := safe.Optional(safe.Lax(host), "", "ip")
	require.NoError(t, err)
	assert.Empty(t, text)

	// A pair's own Key.
	matches(t, []string{"a"}, safe.Lax(bson.D{{Key: "a", Value: 1}}), "*.Key")

	// A cut-off array.
	finds(t, `["a", "b`, safe.Lax(pgtype.Text{String: `["a", "b`, Valid: true}))

	// The bits of a mode.
	mode, err := strconv.ParseUint(safe.PathOr(safe.Lax("01777"), ""), 0, 32)
	require.NoError(t, err)
	assert.Equal(t, fs.FileMode(0o1777), fs.FileMode(mode))
}

// counters is a map by its methods, which cannot be listed.
type counters struct{ n int }

func (c counters) Get(string) (int, bool) { return c.n, true }

func TestWaysBackToTheFirstRelease(t *testing.T) {
	// The bytes of a RawMessage.
	finds(t, byte('['), safe.PathOr[[]byte](json.RawMessage("[7]"), nil), 0)

	// The fields of an embedded struct.
	type Meta struct{ Name string }
	object := struct {
		Meta `json:"metadata"`
	}{Meta{"web"}}
	finds(t, "web", object, "Name")

	// Methods behind a hidden field.
	hiding := struct {
		counters `json:"-"`
	}{counters{7}}
	assert.False(t, safe.Has(hiding, safe.MustParse("hits")))
	finds(t, 7, hiding, "hits")

	// A container that cannot be listed.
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

func TestUpgradingExamplesOfReads(t *testing.T) {
	finds(t, 7, types.JSONText("[7]"), 0)
	fails[string](t, safe.ErrNil, types.JSONText("null"))
	finds(t, 2, bson.D{{Key: "a", Value: 1}, {Key: "0", Value: 2}}, safe.MustParse("0"))
	fails[time.Duration](t, safe.ErrRange, &durationpb.Duration{Seconds: 300 * 365 * 86400})

	type container struct {
		Limits *int `json:"limits,omitempty"`
	}
	matches[container](t, nil, []container{{}}, "[?@.limits]")
	matches(t, []container{{}}, []container{{}}, "[?@.limits || @.limits == null]")

	july := pgtype.Timestamp{Time: time.Date(2024, 7, 1, 0, 0, 0, 0, time.UTC), Valid: true}
	assert.True(t, safe.Has([]any{july}, safe.MustParse(`[?@ > "2024-06-01"]`)))
	assert.True(t, safe.Has([]any{pgtype.Text{String: "b", Valid: true}}, safe.MustParse(`[?@ > "a"]`)))

	finds(t, []int{1}, safe.Lax(map[string]any{"a": []byte("[1]")}), "a")
	fails[[]string](t, safe.ErrNotFound, safe.Lax(" "))
	fails[[]string](t, safe.ErrType, safe.Lax(`["a", "b`))
	fails[fs.FileMode](t, safe.ErrType, safe.Lax("644"))
	finds(t, fs.ModeSticky|0o777, safe.Lax("01777"))
	assert.True(t, safe.Has(safe.Lax(bson.D{{Key: "a"}}), safe.MustParse("[0][0]")))
}

func TestUpgradingExamplesOfEdits(t *testing.T) {
	shared := []int{1, 2}
	lists := map[string][]int{"a": shared, "b": shared}
	require.NoError(t, safe.Edit(lists, safe.MustParse("*[0]")).Delete())
	assert.Same(t, &lists["a"][0], &lists["b"][0])

	doc := map[string]any{"a": map[string]any{}, "user": map[string]any{"id": 1}}
	for _, step := range []any{"/user/id", safe.MustParse(`a\.b`), safe.MustParse("{.a}"), safe.MustParse("a.#")} {
		assert.ErrorIs(t, safe.Edit(doc, step).Set(2), safe.ErrType, step)
	}
	body := []byte("[7]")
	assert.ErrorIs(t, safe.Edit(&body, safe.MustParse("[0]")).Delete(), safe.ErrType)

	d := bson.D{{Key: "a", Value: 1}, {Key: "b", Value: 2}}
	for _, path := range []string{"*.*", "1"} {
		assert.ErrorIs(t, safe.Edit(&d, safe.MustParse(path)).Set("x"), safe.ErrType, path)
	}
}
