package peers

import (
	"math"
	"testing"
	"time"

	"github.com/go-viper/mapstructure/v2"
	"github.com/golang-jwt/jwt/v5"
	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/jmoiron/sqlx/types"
	"github.com/pelletier/go-toml/v2"
	"github.com/samber/mo"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.mongodb.org/mongo-driver/v2/bson"
	"google.golang.org/protobuf/types/known/durationpb"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/resource"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/safe/safe"
)

func TestFiltersOnPods(t *testing.T) {
	pod := func(name, request string, deleted *metav1.Time) *corev1.Pod {
		p := newPod()
		p.Name, p.DeletionTimestamp = name, deleted
		p.Spec.Containers[0].Resources = corev1.ResourceRequirements{
			Requests: corev1.ResourceList{"memory": resource.MustParse(request)}, Limits: corev1.ResourceList{"memory": resource.MustParse("4Gi")},
		}
		return p
	}
	pods := []*corev1.Pod{pod("small", "128Mi", nil), pod("full", "4Gi", new(metav1.NewTime(noon)))}
	for _, filter := range []string{
		"@.metadata.deletionTimestamp", `@.metadata.deletionTimestamp < "2026-03-05T13:00:01+01:00"`, `@.metadata.deletionTimestamp > "2026-03-05"`,
		"@.spec.containers[?@.resources.requests.memory == @.resources.limits.memory]", `@..requests[?@ == "4Gi"]`,
	} {
		matches(t, []string{"full"}, pods, "[?"+filter+"].metadata.name")
	}
	matches[string](t, nil, pods, `..requests[?@ > "2"]`)
	matches(t, []string{"app", "app"}, pods, "..containers[?@.livenessProbe.httpGet.port == 8080].name")
}

func TestWrappers(t *testing.T) {
	finds(t, 10, types.JSONText("[10,20]"), 0)
	finds(t, []byte("[10,20]"), types.JSONText("[10,20]"))
	fails[int](t, safe.ErrSyntax, types.JSONText("[10,"), 0)
	finds(t, []string{id.String()}, safe.Lax(id))
	finds(t, []uuid.UUID{id}, safe.Lax(id))
	finds(t, id.String(), safe.Lax(pgtype.UUID{Bytes: id, Valid: true}))
	finds(t, id, safe.Lax([]byte(id.String())))
	finds(t, id, safe.Lax(id[:]))
	fails[string](t, safe.ErrNil, safe.Lax(metav1.Time{}))
	finds(t, "ann", safe.Lax(mo.Some("ann")))
	fails[string](t, safe.ErrNil, safe.Lax(mo.None[string]()))

	date := jwt.NewNumericDate(time.Unix(1700000000, 0))
	finds(t, int64(1700000000), safe.Lax(date))
	finds(t, date, safe.Lax(1700000000))

	fails[time.Duration](t, safe.ErrRange, &durationpb.Duration{Seconds: 500 * 365 * 86400})
	fails[time.Duration](t, safe.ErrRange, safe.Lax(&durationpb.Duration{Seconds: -500 * 365 * 86400}))
	finds(t, time.Duration(math.MaxInt64), durationpb.New(math.MaxInt64))
}

func TestPairsOfBSON(t *testing.T) {
	web := bson.E{Key: "web", Value: bson.D{{Key: "port", Value: 443}}}
	doc := bson.D{{Key: "svc", Value: bson.D{web, {Key: "db", Value: bson.M{"port": 80}}}}}
	matches(t, []int{443, 80}, doc, "svc.*.port")
	matches(t, []bson.E{web}, doc, "svc[?@.port > 80]")
	matches(t, []string{"zero"}, bson.D{{Key: "1", Value: "one"}, {Key: "0", Value: "zero"}}, "0")
}

func TestTagOptionsMeanWhatTheyDoInTheirLibrary(t *testing.T) {
	var v struct {
		Server struct{ Port int } `toml:"server,inline"`
	}
	text, err := toml.Marshal(v)
	require.NoError(t, err)
	for _, root := range []any{v, decoded(t, toml.Unmarshal, string(text))} {
		assert.True(t, safe.Has(root, "server", "Port"))
		assert.False(t, safe.Has(root, "Port"))
	}

	var open struct {
		Name string
		Rest map[string]any `mapstructure:",remain"`
	}
	require.NoError(t, mapstructure.Decode(map[string]any{"name": "n", "extra": 1}, &open))
	finds(t, 1, open, "extra")
}
