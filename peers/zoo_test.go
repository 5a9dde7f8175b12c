package peers

import (
	"encoding/json"
	"log/slog"
	"maps"
	"math/big"
	"net"
	"net/netip"
	"time"

	"github.com/golang-jwt/jwt/v5"
	"github.com/google/uuid"
	"github.com/samber/mo"
	"github.com/shopspring/decimal"
	"go.mongodb.org/mongo-driver/v2/bson"
	"google.golang.org/protobuf/types/known/durationpb"
	"google.golang.org/protobuf/types/known/structpb"
	"google.golang.org/protobuf/types/known/timestamppb"
	"google.golang.org/protobuf/types/known/wrapperspb"
	"k8s.io/apimachinery/pkg/api/resource"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/intstr"
)

// An animal is a real value, and what about it may make it differ from its encoded form.
type animal struct {
	value any
	traits
	stands any // what a wrapper stands for, where json.Marshal does not say
}

type traits uint

const (
	wrapper  traits = 1 << iota // it has no marshaler, so it is encoded as an object
	native                      // it is a Go number, string or bool
	bytewise                    // it is a slice or an array of bytes
	instant
	span
	written // its text is that of a marshaler
	deep    // it has a marshaler, but is not flat
	driven  // it is or wraps plain bytes, which a driver means as text, and not as their base64
	opaque  // it shows no fields and has no marshaler, so it is encoded as {}
)

var id = uuid.MustParse("6ba7b810-9dad-11d1-80b4-00c04fd430c8")

func zoo() map[string]animal {
	later := noon.Add(90 * time.Minute).In(time.FixedZone("", -7200))
	animals := map[string]animal{
		"text": {"4Gi", native, nil}, "word": {"WARN", native, nil}, "date": {"2026-03-05", native, nil}, "stamp": {noon.Format(time.RFC3339), native, nil},
		"number": {4, native, nil}, "true": {true, native, nil}, "nil": {nil, 0, nil},

		"Time": {noon, instant | written, nil}, "later Time": {later, instant | written, nil}, "zero Time": {time.Time{}, instant | written, nil},
		"Duration": {time.Minute, native | span, nil}, "Level": {slog.LevelWarn, native | written, nil}, "zero Level": {slog.LevelInfo, native | written, nil},
		"Addr": {netip.MustParseAddr("192.0.2.7"), written, nil}, "zero Addr": {netip.Addr{}, written, nil},
		"IP": {net.IP{192, 0, 2, 7}, bytewise | written, nil}, "big.Int": {big.NewInt(4), 0, nil}, "nil big.Int": {(*big.Int)(nil), 0, nil},
		"big.Float": {big.NewFloat(2.5), written, nil}, "Number": {json.Number("4.0"), native, nil},

		"UUID": {id, bytewise | written, nil}, "zero UUID": {uuid.Nil, bytewise | written, nil}, "null NullUUID": {uuid.NullUUID{}, 0, nil},
		"Decimal": {decimal.RequireFromString("2.50"), written, nil}, "zero Decimal": {decimal.Decimal{}, written, nil}, "null NullDecimal": {decimal.NullDecimal{}, 0, nil},
		"Some": {mo.Some("ann"), written, nil}, "Some number": {mo.Some(4), 0, nil}, "None": {mo.None[string](), 0, nil},
		"NumericDate": {jwt.NewNumericDate(noon), instant, nil}, "ClaimStrings": {jwt.ClaimStrings{"ann"}, deep, nil},

		"ObjectID": {bson.ObjectID{1}, bytewise | written, nil}, "DateTime": {bson.NewDateTimeFromTime(noon), native | instant | written, nil},
		"Decimal128": {bson.NewDecimal128(0x3040000000000000, 4), written, nil},

		"StringValue": {wrapperspb.String("ann"), wrapper, "ann"}, "Int64Value": {wrapperspb.Int64(4), wrapper, 4},
		"nil StringValue": {(*wrapperspb.StringValue)(nil), 0, nil}, "pb Value": {structpb.NewStringValue("ann"), deep, nil},
		"pb Timestamp": {timestamppb.New(noon), instant, nil}, "pb Duration": {durationpb.New(time.Minute), span, nil},

		"Quantity": {resource.MustParse("4Gi"), written, nil}, "small Quantity": {resource.MustParse("128Mi"), written, nil}, "zero Quantity": {resource.Quantity{}, written, nil},
		"IntOrString": {intstr.FromInt32(4), 0, nil}, "text IntOrString": {intstr.FromString("4Gi"), written, nil},
		"k8s Time": {metav1.NewTime(noon), instant | written, nil}, "zero k8s Time": {metav1.Time{}, instant, nil},
		"k8s Duration": {metav1.Duration{Duration: time.Minute}, span | written, nil},
	}
	for _, columns := range []map[string]animal{sqlColumns(), sqlxColumns(), pgScalars(), pgTimes(), pgStructs()} {
		maps.Copy(animals, columns)
	}
	return animals
}
