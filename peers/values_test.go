package peers

import (
	"bytes"
	"database/sql"
	"database/sql/driver"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/DATA-DOG/go-sqlmock"
	elliot "github.com/elliotchance/orderedmap/v3"
	lru "github.com/hashicorp/golang-lru/v2"
	ian "github.com/iancoleman/orderedmap"
	"github.com/puzpuzpuz/xsync/v4"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/vmihailenco/msgpack/v5"
	"go.mongodb.org/mongo-driver/v2/bson"
	yaml2 "go.yaml.in/yaml/v2"
	yaml3 "go.yaml.in/yaml/v3"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/resource"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/intstr"

	"github.com/safe/safe"
)

func matches[T any](t *testing.T, want []T, root any, expr string) {
	t.Helper()
	all, err := safe.Collect[T](root, safe.MustParse(expr))
	assert.NoError(t, err, expr)
	assert.Equal(t, want, all, expr)
}

var noon = time.Date(2026, 3, 5, 12, 0, 0, 0, time.UTC)

func newPod() *corev1.Pod {
	return &corev1.Pod{
		TypeMeta:   metav1.TypeMeta{Kind: "Pod"},
		ObjectMeta: metav1.ObjectMeta{Name: "web", CreationTimestamp: metav1.NewTime(noon), Labels: map[string]string{"app.example/tier": "front"}},
		Spec: corev1.PodSpec{
			Containers: []corev1.Container{{
				Name:          "app",
				Resources:     corev1.ResourceRequirements{Limits: corev1.ResourceList{"cpu": resource.MustParse("500m")}},
				LivenessProbe: &corev1.Probe{ProbeHandler: corev1.ProbeHandler{HTTPGet: &corev1.HTTPGetAction{Port: intstr.FromInt32(8080)}}},
			}},
			Volumes: []corev1.Volume{{Name: "data", VolumeSource: corev1.VolumeSource{HostPath: &corev1.HostPathVolumeSource{Path: "/srv"}}}},
		},
		Status: corev1.PodStatus{Conditions: []corev1.PodCondition{{Type: "Initialized", Status: "True"}, {Type: "Ready", Status: "False"}}},
	}
}

func TestKubernetes(t *testing.T) {
	pod := newPod()
	matches(t, []string{"web"}, pod, "*.name")
	matches(t, []string{"web", "data", "app"}, pod, "..name")
	matches(t, []string{"/srv"}, pod, "spec.volumes[*].*.path")
	finds(t, "web", pod, "Name")
	finds(t, "Pod", pod, "kind")
	finds(t, noon, pod, "metadata", "creationTimestamp")
	finds(t, &noon, pod, "metadata", "creationTimestamp")
	fails[time.Time](t, safe.ErrNil, pod, "metadata", "deletionTimestamp")
	finds(t, time.Minute, metav1.Duration{Duration: time.Minute})

	// The one exported field of a Quantity is its format.
	fails[string](t, safe.ErrType, pod, safe.MustParse("spec.containers[0].resources.limits.cpu"))
}

func TestMongo(t *testing.T) {
	data, err := bson.Marshal(bson.D{
		{Key: "server", Value: bson.M{"port": 443}}, {Key: "at", Value: noon},
		{Key: "items", Value: bson.A{bson.M{"id": 1}, bson.M{"id": 2}}},
	})
	require.NoError(t, err)
	for _, doc := range []any{new(any), new(bson.D), new(bson.M)} {
		require.NoError(t, bson.Unmarshal(data, doc))
		matches(t, []int{1, 2}, doc, "items[*].id")
		matches(t, []int{1, 2}, doc, "..id")
		finds(t, 443, doc, safe.MustParse("server.port"))
		finds(t, map[string]int{"port": 443}, doc, "server")
		fails[int](t, safe.ErrNotFound, doc, "server", "host")
		assert.True(t, noon.Equal(safe.PathOr(doc, time.Time{}, "at")))
	}
	assert.False(t, safe.Has(bson.D{}, "at"))
	_, err = safe.Require[time.Time](bson.Raw(data).Lookup("items"))
	assert.ErrorIs(t, err, safe.ErrType, "the Time method of a RawValue panics on another sort")
}

func TestYAMLShapes(t *testing.T) {
	const text = "host: h\nports: {80: http}\nextra: 1\n"
	var ordered yaml2.MapSlice
	require.NoError(t, yaml2.Unmarshal([]byte(text), &ordered))
	finds(t, "http", ordered, safe.MustParse("ports.80"))
	finds(t, map[int]string{80: "http"}, ordered, "ports")

	type config struct {
		Host string
		Rest map[string]any `yaml:",inline"`
	}
	for _, unmarshal := range []func([]byte, any) error{yaml2.Unmarshal, yaml3.Unmarshal} {
		var c config
		require.NoError(t, unmarshal([]byte(text), &c))
		finds(t, "h", c, "host")
		finds(t, 1, c, "extra")
	}
}

func TestMsgpack(t *testing.T) {
	data, err := msgpack.Marshal(map[int]string{1: "a", 200: "b", 70000: "c", -200: "d"})
	require.NoError(t, err)
	d := msgpack.NewDecoder(bytes.NewReader(data))
	d.SetMapDecoder(func(d *msgpack.Decoder) (any, error) { return d.DecodeUntypedMap() })
	doc, err := d.DecodeInterface()
	require.NoError(t, err)
	require.Contains(t, doc, int8(1))
	for key, want := range map[int]string{1: "a", 200: "b", 70000: "c", -200: "d"} {
		finds(t, want, doc, key)
	}
}

func TestOrderedMapsAreListed(t *testing.T) {
	m := elliot.NewOrderedMap[string, any]()
	m.Set("web", map[string]int{"port": 443})
	m.Set("db", map[string]int{"port": 5432})

	// This one stores the maps inside it by value.
	nested := ian.New()
	require.NoError(t, nested.UnmarshalJSON([]byte(`{"web": {"port": 443}, "db": {"port": 5432}}`)))

	for _, root := range []any{m, nested} {
		matches(t, []int{443, 5432}, root, "*.port")
		matches(t, []int{443, 5432}, root, "..port")
		finds(t, 5432, root, "db", "port")
		finds(t, map[string]map[string]int{"web": {"port": 443}, "db": {"port": 5432}}, root)
		for where := range safe.Matches[int](root, safe.MustParse("*.port")) {
			assert.Equal(t, []any{"web", "port"}, where)
			break
		}
	}
}

func TestXsync(t *testing.T) {
	m := xsync.NewMap[string, int]()
	m.Store("b", 2)
	m.Store("a", 1)
	matches(t, []int{1, 2}, m, "*")
	matches(t, []int{2}, []any{m}, "..b")

	var unready struct{ Cache xsync.Map[string, int] }
	for _, expr := range []string{"..x", "*.x", "Cache.*", "..*.*"} {
		matches[int](t, nil, &unready, expr)
	}
}

func TestReadingACacheEvictsNothing(t *testing.T) {
	cache, err := lru.New[string, int](2)
	require.NoError(t, err)
	cache.Add("old", 1)
	cache.Add("new", 2)
	var readers sync.WaitGroup
	for range 4 {
		readers.Go(func() {
			assert.True(t, safe.Has(cache, "old"))
			assert.Equal(t, []int{1, 2}, slices.Collect(safe.All[int](cache, safe.MustParse("*"))))
		})
	}
	readers.Wait()
	safe.Has(cache, "old")
	cache.Add("newer", 3)
	assert.Equal(t, []string{"new", "newer"}, cache.Keys())
}

// queryRow returns a row of the given columns, as database/sql scans it into dst.
func queryRow(t *testing.T, columns []string, values []driver.Value, dst ...any) {
	db, mock, err := sqlmock.New()
	require.NoError(t, err)
	mock.ExpectQuery("SELECT").WillReturnRows(sqlmock.NewRows(columns).AddRow(values...))
	require.NoError(t, db.QueryRow("SELECT").Scan(dst...))
}

func TestSQL(t *testing.T) {
	var row struct {
		Name     sql.NullString `db:"name"`
		Nick     sql.NullString `db:"nick"`
		MaxConns sql.Null[int]  `db:"max_conns"`
		Seen     sql.NullTime   `db:"seen"`
	}
	queryRow(t, []string{"name", "nick", "max_conns", "seen"}, []driver.Value{"kit", nil, 5, noon}, &row.Name, &row.Nick, &row.MaxConns, &row.Seen)
	finds(t, "kit", row, "name")
	finds(t, uint8(5), row, "max_conns")
	finds(t, noon, row, "seen")
	nick, err := safe.Optional(row, "none", "nick")
	assert.NoError(t, err)
	assert.Equal(t, "none", nick)
}
