package peers

import (
	"encoding/json"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/BurntSushi/toml"
	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/jmoiron/sqlx/types"
	"github.com/shopspring/decimal"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.mongodb.org/mongo-driver/v2/bson"
	yaml2 "go.yaml.in/yaml/v2"
	yaml3 "go.yaml.in/yaml/v3"
	"google.golang.org/protobuf/types/known/durationpb"
	"google.golang.org/protobuf/types/known/timestamppb"
	"google.golang.org/protobuf/types/known/wrapperspb"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"

	"github.com/safe/safe"
)

//nolint:unparam // Update needs the error.
func double[T int | time.Duration](v T) (T, error) { return 2 * v, nil }

func shout(s string) (string, error)     { return strings.ToUpper(s), nil }
func isPassword(where []any, _ any) bool { return safe.LastOr(where, nil) == "password" }

// The result must be just what the decoder makes of the changed text, with the same Go types.
func TestUpdatedDocumentsAreAsIfDecoded(t *testing.T) {
	const (
		before = `{"password": "a", "retries": 2, "users": [{"name": "ann", "password": "b", "tags": ["x"]}], "wait": "45s"}`
		after  = `{"retries": 4, "users": [{"name": "ANN", "tags": ["new", "X"]}], "wait": "1m30s"}`
	)
	viaYAML := func(marshal func(any) ([]byte, error)) func(string) []byte {
		return func(text string) []byte {
			encoded, err := marshal(decoded(t, yaml3.Unmarshal, text))
			require.NoError(t, err)
			return encoded
		}
	}
	asIs := func(text string) []byte { return []byte(text) }
	fromExtJSON := func(text []byte, v any) error { return bson.UnmarshalExtJSON(text, false, v) }
	for name, c := range map[string]struct {
		encode    func(string) []byte
		unmarshal func([]byte, any) error
		root      reflect.Type
	}{
		"JSON":     {asIs, json.Unmarshal, reflect.TypeFor[any]()},
		"JSONText": {asIs, json.Unmarshal, reflect.TypeFor[types.JSONText]()},
		"YAML 2":   {asIs, yaml2.Unmarshal, reflect.TypeFor[any]()},
		"MapSlice": {asIs, yaml2.Unmarshal, reflect.TypeFor[yaml2.MapSlice]()},
		"YAML 3":   {asIs, yaml3.Unmarshal, reflect.TypeFor[any]()},
		"TOML":     {viaYAML(toml.Marshal), toml.Unmarshal, reflect.TypeFor[map[string]any]()},
		"bson.D":   {asIs, fromExtJSON, reflect.TypeFor[bson.D]()},
		"bson.M":   {asIs, fromExtJSON, reflect.TypeFor[bson.M]()},
	} {
		got, want := reflect.New(c.root).Interface(), reflect.New(c.root).Interface()
		require.NoError(t, errors.Join(c.unmarshal(c.encode(before), got), c.unmarshal(c.encode(after), want)), name)
		require.NoError(t, errors.Join(
			safe.DeleteFunc(got, isPassword, safe.MustParse("..*")),
			safe.Update(got, double[int], "retries"),
			safe.Update(got, double[time.Duration], "wait"),
			safe.Update(got, shout, safe.MustParse("users..*")),
			safe.Edit(got, safe.MustParse("users[*].tags[0]")).Insert("new"),
		), name)
		assert.Equal(t, want, got, name)
	}
}

func TestUpdateOfKubernetesObjects(t *testing.T) {
	var u unstructured.Unstructured
	require.NoError(t, u.UnmarshalJSON([]byte(`{"kind": "Job", "spec": {"parallelism": 2, "args": ["a"]}}`)))
	require.NoError(t, errors.Join(
		safe.Update(u.Object, double[int], "spec", "parallelism"),
		safe.Update(u.Object, func(args []string) ([]string, error) { return append(args, "b"), nil }, "spec", "args"),
	))
	assert.Equal(t, map[string]any{"parallelism": int64(4), "args": []any{"a", "b"}}, u.DeepCopy().Object["spec"], "DeepCopy panics on an int or a []string")

	pod := corev1.PodSpec{Containers: []corev1.Container{{Name: "app", Env: []corev1.EnvVar{{Name: "TOKEN", Value: "t"}, {Name: "MODE", Value: "m"}}}}}
	require.NoError(t, errors.Join(
		safe.DeleteFunc(&pod, func(_ []any, v corev1.EnvVar) bool { return v.Name == "TOKEN" }, safe.MustParse("containers[*].env[*]")),
		safe.Update(&pod, shout, safe.MustParse("containers[*].env[*].value")),
		safe.Edit(&pod, "initContainers", 0).Insert(corev1.Container{Name: "setup"}),
	))
	assert.Equal(t, corev1.PodSpec{
		InitContainers: []corev1.Container{{Name: "setup"}},
		Containers:     []corev1.Container{{Name: "app", Env: []corev1.EnvVar{{Name: "MODE", Value: "M"}}}},
	}, pod)
}

func TestUpdateKeepsTheTypesOfARow(t *testing.T) {
	row := map[string]any{
		"name": pgtype.Text{String: "ann", Valid: true}, "nick": wrapperspb.String("a"), "none": pgtype.Text{}, "count": pgtype.Int2{Int16: 2, Valid: true},
		"wait": durationpb.New(time.Second), "at": timestamppb.New(noon), "column": types.JSONText(`"a"`), "id": id.String(), "price": "1.50",
	}
	require.NoError(t, errors.Join(
		safe.Update(row, shout, safe.MustParse("['name','nick','none','column']")),
		safe.Update(row, double[int], "count"),
		safe.Update(row, double[time.Duration], "wait"),
		safe.Update(row, func(at time.Time) (time.Time, error) { return at.Add(time.Hour), nil }, "at"),
		safe.Update(row, func(uuid.UUID) (uuid.UUID, error) { return uuid.Max, nil }, "id"),
		safe.Update(row, func(d decimal.Decimal) (decimal.Decimal, error) { return d.Neg(), nil }, "price"),
	))
	assert.Equal(t, map[string]any{
		"name": pgtype.Text{String: "ANN", Valid: true}, "nick": wrapperspb.String("A"), "none": pgtype.Text{}, "count": pgtype.Int2{Int16: 4, Valid: true},
		"wait": durationpb.New(2 * time.Second), "at": timestamppb.New(noon.Add(time.Hour)), "column": types.JSONText(`"A"`), "id": uuid.Max.String(), "price": "-1.5",
	}, row)
}

func TestAYAMLNodeDoesNotKeepASecretFromDeleteFunc(t *testing.T) {
	var node yaml3.Node
	require.NoError(t, yaml3.Unmarshal([]byte("password: x"), &node))
	assert.ErrorIs(t, safe.DeleteFunc(&node, isPassword, safe.MustParse("..*")), safe.ErrType)
	assert.ErrorIs(t, safe.Update(&node, shout, safe.MustParse("..password")), safe.ErrType)
}

// updatesAsRead updates each animal that a read makes a T of. All keep their type but for the
// misfits, which Set cannot make of the result.
func updatesAsRead[T any](t *testing.T, result T, misfits ...string) {
	changed := 0
	for name, a := range zoo() {
		row := map[string]any{"k": a.value}
		old, readErr := safe.Require[T](row, "k")
		err := safe.Update(row, func(given T) (T, error) {
			assert.Equal(t, old, given, name)
			return result, nil
		}, "k")
		if readErr != nil {
			assert.ErrorIs(t, err, errors.Unwrap(errors.Unwrap(readErr)), "%s as %T", name, result)
			continue
		}
		require.NoError(t, err, "%s as %T", name, result)
		got, err := safe.Require[T](row, "k")
		assert.NoError(t, err, "%s as %T", name, result)
		assert.Equal(t, result, got, name)
		assert.Equal(t, slices.Contains(misfits, name), reflect.TypeOf(row["k"]) != reflect.TypeOf(a.value), "%s as %T", name, result)
		changed++
	}
	assert.Greater(t, changed, len(misfits), "as %T", result)
}

func TestZooIsUpdatedAsItIsRead(t *testing.T) {
	updatesAsRead(t, "new", "text NullJSONText")
	updatesAsRead(t, 7)
	updatesAsRead(t, 7.0)
	updatesAsRead(t, false)
	updatesAsRead(t, []byte("1234567890123456"), "ObjectID")
	updatesAsRead(t, time.Date(2001, 2, 3, 0, 0, 0, 0, time.UTC), "DateTime")
	updatesAsRead(t, 7*time.Second, "zero Level", "zeronull Int4")
}
