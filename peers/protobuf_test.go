package peers

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	hidden "google.golang.org/protobuf/cmd/protoc-gen-go/testdata/nameclash/test_name_clash_opaque3"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/dynamicpb"
	"google.golang.org/protobuf/types/known/apipb"
	"google.golang.org/protobuf/types/known/durationpb"
	"google.golang.org/protobuf/types/known/structpb"
	"google.golang.org/protobuf/types/known/timestamppb"
	"google.golang.org/protobuf/types/known/wrapperspb"

	"github.com/safe/safe"
)

func TestWellKnownTypes(t *testing.T) {
	finds(t, "x", wrapperspb.String("x"))
	finds(t, 7, wrapperspb.UInt64(7))
	finds(t, noon, timestamppb.New(noon))
	finds(t, time.Minute, durationpb.New(time.Minute))
	fails[string](t, safe.ErrNil, (*wrapperspb.StringValue)(nil))
	fails[time.Time](t, safe.ErrNil, (*timestamppb.Timestamp)(nil))
	finds(t, "book", &apipb.Method{RequestTypeUrl: "book"}, "requestTypeUrl")
}

func TestProtobuf(t *testing.T) {
	api := &apipb.Api{Name: "Library", Methods: []*apipb.Method{{Name: "GetBook", RequestTypeUrl: "book"}, nil}}
	finds(t, "book", api, "Methods", 0, "RequestTypeUrl")
	finds(t, "book", api, safe.MustParse("methods[0].request_type_url"))
	finds(t, 0, api, "syntax")
	fails[string](t, safe.ErrNil, api, "SourceContext", "FileName")
	fails[string](t, safe.ErrNil, api, "Methods", -1, "Name")
	fails[any](t, safe.ErrType, api, "state")
	assert.Equal(t, []string{"Library", "GetBook"}, slices.Collect(safe.All[string](api, safe.MustParse("..name"))))

	methods := api.ProtoReflect().Descriptor().Fields().ByName("methods")
	assert.True(t, safe.Has(api.ProtoReflect().Get(methods).List(), -2), "a list with Len and Get")

	message, err := structpb.NewStruct(map[string]any{"ports": []any{80}})
	require.NoError(t, err)
	finds(t, 80, message, "Fields", "ports", "Kind", "ListValue", "Values", 0, "Kind", "NumberValue")
	finds(t, 80, message.AsMap(), "ports", 0)
}

func TestWhatProtobufHidesIsReadFromItsJSON(t *testing.T) {
	opaque := hidden.M1_builder{Foo: hidden.M0_builder{I1: 7}.Build(), GetFoo: new(hidden.M0)}.Build()
	wire, err := proto.Marshal(opaque)
	require.NoError(t, err)
	dynamic := dynamicpb.NewMessage(opaque.ProtoReflect().Descriptor())
	require.NoError(t, proto.Unmarshal(wire, dynamic))

	for _, message := range []proto.Message{opaque, dynamic} {
		fails[int](t, safe.ErrType, message, "foo", "i1")
		assert.False(t, safe.Has(message, safe.MustParse("..i1")))

		text, err := protojson.MarshalOptions{UseProtoNames: true, EmitDefaultValues: true}.Marshal(message)
		require.NoError(t, err)
		root := safe.Lax(text)
		finds(t, 7, root, "foo", "i1")
		finds(t, 0, root, "get_foo", "i1")
		fails[int](t, safe.ErrNotFound, root, "get_get_foo", "i1")
	}
}

func TestOneof(t *testing.T) {
	finds(t, "x", structpb.NewStringValue("x"), "Kind", "string_value")
	fails[string](t, safe.ErrType, structpb.NewStringValue("x"), "string_value")
	fails[string](t, safe.ErrType, structpb.NewBoolValue(true), "Kind", "string_value")
	fails[string](t, safe.ErrNil, new(structpb.Value), "Kind", "string_value")
}
