package peers

import (
	"testing"
	"time"

	"google.golang.org/protobuf/types/known/apipb"
	"google.golang.org/protobuf/types/known/durationpb"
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
