package peers

import (
	"encoding/json"
	"errors"
	"testing"
	"time"

	"github.com/BurntSushi/toml"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/jmoiron/sqlx/types"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.mongodb.org/mongo-driver/v2/bson"
	yaml2 "go.yaml.in/yaml/v2"
	yaml3 "go.yaml.in/yaml/v3"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/apipb"
	"google.golang.org/protobuf/types/known/durationpb"
	"google.golang.org/protobuf/types/known/timestamppb"
	"google.golang.org/protobuf/types/known/wrapperspb"
	corev1 "k8s.io/api/core/v1"

	"github.com/safe/safe"
)

func TestEditedDocumentsStillEncode(t *testing.T) {
	inBSON, err := bson.Marshal(decoded(t, json.Unmarshal, configJSON))
	require.NoError(t, err)
	for name, c := range map[string]struct {
		text      string
		root      any
		marshal   func(any) ([]byte, error)
		unmarshal func([]byte, any) error
	}{
		"JSON":     {configJSON, new(any), json.Marshal, json.Unmarshal},
		"YAML 2":   {configYAML, new(any), yaml2.Marshal, yaml2.Unmarshal},
		"MapSlice": {configYAML, new(yaml2.MapSlice), yaml2.Marshal, yaml2.Unmarshal},
		"YAML 3":   {configYAML, new(any), yaml3.Marshal, yaml3.Unmarshal},
		"TOML":     {configTOML, new(map[string]any), toml.Marshal, toml.Unmarshal},
		"bson.D":   {string(inBSON), new(bson.D), bson.Marshal, bson.Unmarshal},
		"bson.M":   {string(inBSON), new(bson.M), bson.Marshal, bson.Unmarshal},
	} {
		require.NoError(t, c.unmarshal([]byte(c.text), c.root), name)
		require.NoError(t, errors.Join(
			safe.Edit(c.root, "debug").Set(safe.Lax("yes")),
			safe.Edit(c.root, "tls", "files", 0, "path").Set("a.pem"),
			safe.Edit(c.root, safe.MustParse("servers[*].ports")).Append(22),
			safe.Edit(c.root, safe.MustParse("servers[?@.ip == '192.0.2.1']")).Delete(),
			safe.Edit(c.root, "servers", 1, "ip").Set("192.0.2.3"),
			safe.Edit(c.root, safe.MustParse("..level")).Delete(),
		), name)
		text, err := c.marshal(c.root)
		require.NoError(t, err, name)
		var again any
		require.NoError(t, c.unmarshal(text, &again), name)
		finds(t, true, again, "debug")
		finds(t, "a.pem", again, "tls", "files", 0, "path")
		finds(t, []int{8080, 22}, again, "servers", 0, "ports")
		matches(t, []string{"192.0.2.2", "192.0.2.3"}, again, "servers[*].ip")
		fails[any](t, safe.ErrNotFound, again, "level")
	}
}

func TestEditingAPod(t *testing.T) {
	pod := newPod()
	image := func(name string) error {
		return safe.Edit(pod, safe.MustParse(`spec.containers[?@.name=="`+name+`"].image`)).Set("app:2")
	}
	assert.ErrorIs(t, image("other"), safe.ErrNotFound)
	assert.ErrorIs(t, safe.Edit(pod, "spec", "securityContext", "runAsUser").Set("root"), safe.ErrType)
	require.Equal(t, newPod(), pod)
	require.NoError(t, errors.Join(image("app"),
		safe.Edit(pod, "spec", "securityContext", "runAsUser").Set(1000),
		safe.Edit(pod, "metadata", "annotations", "a.example/b").Set("c"),
		safe.Edit(pod, "metadata", "deletionTimestamp").Set(noon),
		safe.Edit(pod, safe.MustParse("spec.containers[0].resources.requests.memory")).Set(safe.Lax("4Gi")),
		safe.Edit(pod, safe.MustParse("spec.containers[0].env")).Append(corev1.EnvVar{Name: "A"}),
		safe.Edit(pod, safe.MustParse("spec.volumes[*].hostPath")).Delete(),
	))
	wire, err := pod.Marshal()
	require.NoError(t, err)
	var again corev1.Pod
	require.NoError(t, again.Unmarshal(wire))
	app := again.Spec.Containers[0]
	assert.Equal(t, []any{"app:2", int64(1000), "c", true, "4Gi", "A", true}, []any{app.Image, *again.Spec.SecurityContext.RunAsUser, again.Annotations["a.example/b"],
		again.DeletionTimestamp.Time.Equal(noon), app.Resources.Requests.Memory().String(), app.Env[0].Name, again.Spec.Volumes[0].HostPath == nil})
}

func TestEditingProtobuf(t *testing.T) {
	api := new(apipb.Api)
	require.NoError(t, errors.Join(safe.Edit(api, safe.MustParse("methods[0].request_type_url")).Set("book"), safe.Edit(api, "source_context", "fileName").Set("a.proto"),
		safe.Edit(api, "syntax").Set(1)))
	assert.ErrorIs(t, safe.Edit(api, "state").Delete(), safe.ErrType)
	text, err := protojson.Marshal(api)
	require.NoError(t, err)
	assert.JSONEq(t, `{"methods": [{"requestTypeUrl": "book"}], "sourceContext": {"fileName": "a.proto"}, "syntax": "SYNTAX_PROTO3"}`, string(text))
}

func TestWrappersAreFilled(t *testing.T) {
	var row struct {
		Name *wrapperspb.StringValue
		At   *timestamppb.Timestamp
		Wait *durationpb.Duration
		Nick pgtype.Text
		Data types.JSONText
	}
	for name, value := range map[string]any{"Name": "ann", "At": noon.Add(5), "Wait": "-1.5s", "Nick": "a", "Data.ids[0]": 1} {
		require.NoError(t, safe.Edit(&row, safe.MustParse(name)).Set(value))
	}
	assert.True(t, proto.Equal(row.Name, wrapperspb.String("ann")) && proto.Equal(row.At, timestamppb.New(noon.Add(5))) && proto.Equal(row.Wait, durationpb.New(-1500*time.Millisecond)))
	assert.Equal(t, []any{pgtype.Text{String: "a", Valid: true}, `{"ids":[1]}`}, []any{row.Nick, row.Data.String()})
}

func TestABSONDocumentIsEditedByItsKeys(t *testing.T) {
	doc := func() bson.D {
		return bson.D{{Key: "10", Value: bson.D{{Key: "host", Value: "h"}}}, {Key: "auth", Value: json.RawMessage(`{"auth":1,"pw":2}`)}}
	}
	got := doc()
	assert.ErrorIs(t, safe.Edit(&got, safe.MustParse("*.*")).Set("x"), safe.ErrType)
	assert.ErrorIs(t, safe.Edit(&got, safe.MustParse("1")).Delete(), safe.ErrType)
	require.Equal(t, doc(), got)

	require.NoError(t, safe.Edit(&got, safe.MustParse("..auth")).Set("x"))
	assert.Equal(t, bson.D{doc()[0], {Key: "auth", Value: "x"}}, got)
}

// A message keeps the fields that it does not know, for a newer peer to read.
func TestAWrapperMessageKeepsItsUnknownFields(t *testing.T) {
	unknown := []byte{0x78, 0x01}
	for message, value := range map[proto.Message]any{wrapperspb.String("a"): "b", timestamppb.New(noon): noon.Add(5), durationpb.New(1): "2s"} {
		message.ProtoReflect().SetUnknown(unknown)
		before := proto.Clone(message)
		require.NoError(t, safe.Edit(message).Set(value))
		assert.False(t, proto.Equal(before, message))
		assert.Equal(t, unknown, []byte(message.ProtoReflect().GetUnknown()))
	}
}
