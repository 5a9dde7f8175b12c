package peers

import (
	"encoding/json"
	"errors"
	"maps"
	"math/big"
	"net"
	"net/http"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgtype"
	"github.com/safe/safe"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.mongodb.org/mongo-driver/v2/bson"
	yaml2 "go.yaml.in/yaml/v2"
	yaml3 "go.yaml.in/yaml/v3"
	"google.golang.org/protobuf/types/known/structpb"
	appsv1 "k8s.io/api/apps/v1"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/resource"
	"k8s.io/apimachinery/pkg/util/intstr"
)

// These tests hold an edit to changing nothing but what was asked, in the real types of other libraries.

var everyValue = safe.MustParse("..*")

func marshalled(t *testing.T, v any) string {
	text, err := json.Marshal(v)
	require.NoError(t, err)
	return string(text)
}

func TestAnUpdateOfEveryValueLeavesRealScalarsWhole(t *testing.T) {
	document := func(count int32, name string) bson.D {
		return bson.D{
			{Key: "_id", Value: bson.ObjectID{1, 2, 3}}, {Key: "uuid", Value: id}, {Key: "ip", Value: net.IP{10, 0, 0, 1}},
			{Key: "at", Value: bson.NewDateTimeFromTime(noon)}, {Key: "price", Value: pgtype.Numeric{Int: big.NewInt(150), Exp: -2, Valid: true}},
			{Key: "port", Value: intstr.FromString("http")}, {Key: "memory", Value: resource.MustParse("1Gi")},
			{Key: "count", Value: count}, {Key: "rows", Value: bson.A{pgtype.Text{String: name, Valid: true}}},
		}
	}
	doc := document(2, "ann")
	require.NoError(t, errors.Join(safe.Update(&doc, double[int], everyValue), safe.Update(&doc, shout, everyValue)))
	assert.Equal(t, document(4, "ANN"), doc)

	// A structpb.Value marshals to a scalar too, but its string is the value itself.
	message, err := structpb.NewStruct(map[string]any{"name": "ann"})
	require.NoError(t, err)
	require.NoError(t, safe.Update(message, shout, everyValue))
	assert.Equal(t, map[string]any{"name": "ANN"}, message.AsMap())
}

// changesOnlyWhatIsOffered changes each T in each scalar of the zoo. It returns how many it was not offered.
func changesOnlyWhatIsOffered[T any](t *testing.T, other func(T) T) (withheld int) {
	for name, a := range zoo() {
		before := marshalled(t, a.value)
		if before[0] == '{' || before[0] == '[' || name == "pb Value" {
			continue
		}
		// A scalar is offered as a whole or, if it is a wrapper, by its fields.
		root, isOffered := []any{a.value}, false
		require.NoError(t, safe.DeleteFunc(root, func(where []any, _ T) bool {
			isOffered = isOffered || len(where) == 1 || len(where) == 2 && isWrapper(a.value)
			return false
		}, everyValue), name)
		if isOffered {
			continue
		}
		err := safe.Update(root, func(v T) (T, error) { return other(v), nil }, everyValue)
		assert.ErrorIs(t, err, safe.ErrNotFound, "%s as %v", name, reflect.TypeFor[T]())
		assert.Equal(t, before, marshalled(t, root[0]), "%s as %v", name, reflect.TypeFor[T]())
		withheld++
	}
	return withheld
}

// isWrapper reports whether v is a struct of one exported field, or of Valid and one more.
func isWrapper(v any) bool {
	t := reflect.TypeOf(v)
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if _, isQuantity := v.(resource.Quantity); isQuantity || t.Kind() != reflect.Struct {
		return false
	}
	fields := 0
	for field := range t.Fields() {
		if field.IsExported() && field.Name != "Valid" {
			fields++
		}
	}
	return fields == 1
}

func TestZooKeepsEveryScalarThatIsNotOffered(t *testing.T) {
	for _, withheld := range []int{
		changesOnlyWhatIsOffered(t, func(n int) int { return n + 1 }),
		changesOnlyWhatIsOffered(t, func(n uint8) uint8 { return n + 1 }),
		changesOnlyWhatIsOffered(t, func(f float64) float64 { return f + 1 }),
		changesOnlyWhatIsOffered(t, func(b bool) bool { return !b }),
		changesOnlyWhatIsOffered(t, func(s string) string { return s + "1" }),
		changesOnlyWhatIsOffered(t, func(when time.Time) time.Time { return when.AddDate(1, 0, 0) }),
	} {
		assert.Greater(t, withheld, 40)
	}
}

// keepsTheOtherMember changes the member "a", a T like one, beside each animal that is a T too.
// It returns how many are.
func keepsTheOtherMember[T any](t *testing.T, one, two T) (kept int) {
	maplike := []func(z, a any) any{
		func(z, a any) any { return bson.D{{Key: "z", Value: z}, {Key: "a", Value: a}} },
		func(z, a any) any { return yaml2.MapSlice{{Key: "z", Value: z}, {Key: "a", Value: a}} },
		func(z, a any) any { return bson.M{"z": z, "a": a} },
		func(z, a any) any { return map[any]any{"z": z, "a": a} },
	}
	inMap := func(m map[string]T) (map[string]T, error) {
		m = maps.Clone(m)
		m["a"] = two
		return m, nil
	}
	inFront := func(list []T) ([]T, error) { return slices.Concat([]T{two}, list[1:]), nil }

	for name, a := range zoo() {
		if _, ok := safe.Path[[]T](bson.A{a.value}); !ok {
			continue
		}
		kept++
		for _, holding := range maplike {
			root := []any{holding(a.value, one)}
			require.NoError(t, safe.Update(root, inMap, 0), name)
			assert.Equal(t, holding(a.value, two), root[0], name)
		}
		list := []any{bson.A{one, a.value}}
		require.NoError(t, safe.Update(list, inFront, 0), name)
		assert.Equal(t, bson.A{two, a.value}, list[0], name)

		spelt := marshalled(t, a.value)
		text := json.RawMessage(`{"z":  ` + spelt + `, "a": ` + marshalled(t, one) + `}`)
		if _, ok := safe.Path[map[string]T](text); ok {
			require.NoError(t, safe.Update(&text, inMap), name)
			assert.Equal(t, `{"z":  `+spelt+`, "a": `+marshalled(t, two)+`}`, string(text), name)
		}
	}
	return kept
}

func TestZooStaysBesideAMemberThatIsUpdated(t *testing.T) {
	assert.Equal(t, len(zoo()), keepsTheOtherMember[any](t, "one", "two"))
	for _, kept := range []int{
		keepsTheOtherMember(t, 1, 2), keepsTheOtherMember(t, float32(1), 2), keepsTheOtherMember(t, "one", "two"),
		keepsTheOtherMember(t, noon, noon.Add(time.Hour)), keepsTheOtherMember(t, new(1.0), new(2.0)),
	} {
		assert.Greater(t, kept, 8)
	}
}

func TestANearMissInRealTypes(t *testing.T) {
	request := &http.Request{Header: http.Header{}}
	request.Header.Set("X-API-Key", "s3cret")
	key := safe.Edit(request, "Header", "X-API-Key")
	assert.ErrorContains(t, key.Delete(), `"X-Api-Key"`)
	assert.ErrorIs(t, key.Set([]string{"other"}), safe.ErrType)
	assert.Equal(t, http.Header{"X-Api-Key": {"s3cret"}}, request.Header)

	var ordered yaml2.MapSlice
	require.NoError(t, yaml2.Unmarshal([]byte("404: gone"), &ordered))
	for _, codes := range []any{&ordered, decoded(t, yaml2.Unmarshal, "404: gone")} {
		assert.ErrorContains(t, safe.Edit(codes, "404").Delete(), "the integer 404")
		assert.NoError(t, safe.Edit(codes, safe.MustParse("404")).Delete())
		assert.False(t, safe.Has(codes, safe.MustParse("*")))
	}
}

func TestATimeOfDayKeepsItsUnit(t *testing.T) {
	const halfPastTen = 10*time.Hour + 30*time.Minute
	var row struct{ Opens pgtype.Time }
	assert.ErrorIs(t, safe.Edit(&row, "Opens").Set(halfPastTen), safe.ErrType)
	require.NoError(t, safe.Edit(&row, "Opens").Set(halfPastTen.Microseconds()))
	finds(t, "10:30:00.000000", safe.Lax(row), "Opens")
	finds(t, halfPastTen.Microseconds(), safe.Lax(row), "Opens")
}

func TestALaxNumberInAnIntOrString(t *testing.T) {
	for text, want := range map[string]intstr.IntOrString{"8080": intstr.FromInt32(8080), "25%": intstr.FromString("25%")} {
		var port corev1.ServicePort
		var update appsv1.RollingUpdateDeployment
		require.NoError(t, errors.Join(safe.Edit(&port, "targetPort").Set(safe.Lax(text)), safe.Edit(&update, "maxSurge").Set(safe.Lax(text))))
		assert.Equal(t, want, port.TargetPort)
		assert.Equal(t, &want, update.MaxSurge)
	}
}

// These are the things that docs/edits.md says a search cannot see, and its way to one of them.
func TestWhatADescentLeaves(t *testing.T) {
	const secret = `{"password": "s"}`
	password := safe.MustParse("..password")
	hiding := func() map[string]any {
		var node yaml3.Node
		require.NoError(t, yaml3.Unmarshal([]byte(secret), &node))
		return map[string]any{"Password": "s", "bytes": []byte(secret), "node": &node, "text": secret}
	}
	doc := hiding()
	require.NoError(t, safe.Edit(doc, password).Delete())
	assert.Equal(t, hiding(), doc)

	scrub := func(payload []byte) ([]byte, error) {
		err := safe.Edit(&payload, password).Delete()
		return payload, err
	}
	for payload, want := range map[string]string{secret: `{}`, ``: ``, `null`: `null`, `{"password": {"password": 1}}`: `{}`} {
		event := map[string]any{"payload": []byte(payload)}
		require.NoError(t, safe.Update(event, scrub, "payload"))
		assert.Equal(t, []byte(want), event["payload"])
	}
	assert.ErrorIs(t, safe.Update(map[string]any{"payload": nil}, scrub, "payload"), safe.ErrNil)
	assert.ErrorIs(t, safe.Update(map[string]any{"payload": []byte("password=s")}, scrub, "payload"), safe.ErrType)

	var user struct{ Work *struct{ City string } }
	city, err := safe.Optional(user, "?", "Work", "Cty")
	assert.NoError(t, err)
	assert.Equal(t, "?", city)
}
