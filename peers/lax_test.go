package peers

import (
	"database/sql/driver"
	"strings"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"
	pelletier "github.com/pelletier/go-toml/v2"
	"github.com/spf13/viper"
	"github.com/stretchr/testify/require"
	orderedmap "github.com/wk8/go-ordered-map/v2"
	"go.yaml.in/yaml/v3"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/types/descriptorpb"
	"google.golang.org/protobuf/types/known/structpb"
	"k8s.io/apimachinery/pkg/api/resource"
	"k8s.io/apimachinery/pkg/util/intstr"

	"github.com/safe/safe"
)

func TestLaxViper(t *testing.T) {
	t.Setenv("DB_PORT", "6543")
	v := viper.New()
	v.SetDefault("db.port", 5432)
	v.SetDefault("db.maxConns", 10)
	v.SetEnvKeyReplacer(strings.NewReplacer(".", "_"))
	v.AutomaticEnv()
	fails[int](t, safe.ErrType, v.AllSettings(), "db", "port")
	finds(t, 6543, safe.Lax(v.AllSettings()), "db", "port")
	finds(t, 10, safe.Lax(v.AllSettings()), "db", "maxConns")
}

func TestLaxProtobuf(t *testing.T) {
	text, err := protojson.Marshal(&descriptorpb.UninterpretedOption{NegativeIntValue: new(int64(-42))})
	require.NoError(t, err)
	doc, err := safe.ParseJSON(text)
	require.NoError(t, err)
	fails[int64](t, safe.ErrType, doc, "negativeIntValue")
	finds(t, int64(-42), safe.Lax(doc), "negativeIntValue")

	message, err := structpb.NewStruct(map[string]any{"server": map[string]any{"ports": []any{80}}})
	require.NoError(t, err)
	finds(t, 80, safe.Lax(message), "server", "ports", 0)
	finds(t, []int{80}, safe.Lax(message.Fields), "server", "ports")
	fails[int](t, safe.ErrNotFound, safe.Lax(message), "client")

	// Its own fields come first, which is why the manual recommends AsMap.
	matches[int](t, nil, safe.Lax(message), "*.ports[0]")
	matches(t, []int{80}, message.AsMap(), "*.ports[0]")
}

func TestLaxRow(t *testing.T) {
	row := make([]any, 3)
	queryRow(t, []string{"name", "age", "nick"}, []driver.Value{[]byte("kit"), []byte("7"), nil}, &row[0], &row[1], &row[2])
	finds(t, "kit", safe.Lax(row), 0)
	finds(t, 7, safe.Lax(row), 1)
	fails[string](t, safe.ErrNil, safe.Lax(row), 2)
}

func TestLaxKubernetes(t *testing.T) {
	pod := safe.Lax(newPod())
	finds(t, 8080, pod, safe.MustParse("spec.containers[0].livenessProbe.httpGet.port"))
	finds(t, "500m", pod, safe.MustParse("spec.containers[0].resources.limits.cpu"))
	finds(t, "http", safe.Lax(intstr.FromString("http")))
	finds(t, "2026-03-05T12:00:00Z", pod, "metadata", "creationTimestamp")
}

func TestLaxYAMLAndTOML(t *testing.T) {
	day := time.Date(2024, 3, 5, 0, 0, 0, 0, time.UTC)
	var doc any
	require.NoError(t, yaml.Unmarshal([]byte("cpu: 2\nday: 2024-03-05\nby: {true: a, 2024-03-05: b}"), &doc))
	lax := safe.Lax(doc)
	finds(t, "2", lax, "cpu")
	finds(t, resource.MustParse("2"), lax, "cpu")
	finds(t, "a", lax, "by", "true")
	finds(t, "b", lax, "by", "2024-03-05")
	finds(t, day, safe.Lax(safe.PathOr(lax, "", "day")))

	var table map[string]any
	require.NoError(t, pelletier.Unmarshal([]byte("day = 2024-03-05\nat = 2024-03-05T00:00:00"), &table))
	finds(t, day, safe.Lax(table), "day")
	finds(t, day, safe.Lax(table), "at")
	finds(t, "2024-03-05", safe.Lax(table), "day")
}

func TestLaxAudience(t *testing.T) {
	for _, audience := range []any{"a", []string{"a"}} {
		text, err := jwt.NewWithClaims(jwt.SigningMethodHS256, jwt.MapClaims{"aud": audience}).SignedString([]byte("key"))
		require.NoError(t, err)
		token, err := jwt.Parse(text, func(*jwt.Token) (any, error) { return []byte("key"), nil })
		require.NoError(t, err)
		finds(t, []string{"a"}, safe.Lax(token.Claims), "aud")
	}
}

func TestLaxOrderedMap(t *testing.T) {
	m := orderedmap.New[string, map[string]int]()
	m.Set("web", map[string]int{"port": 443})
	m.Set("db", map[string]int{"port": 5432})
	matches(t, []int{443, 5432}, safe.Lax(m), "*.port")
	finds(t, 443, safe.Lax(m), "WEB", "port")
	fails[int](t, safe.ErrNotFound, safe.Lax(m), "cache", "port")
}
