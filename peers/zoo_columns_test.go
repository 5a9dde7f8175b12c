package peers

import (
	"database/sql"
	"math"
	"math/big"
	"time"

	"github.com/jackc/pgx/v5/pgtype"
	"github.com/jackc/pgx/v5/pgtype/zeronull"
	"github.com/jmoiron/sqlx/types"
)

// This file has the part of the zoo that comes from a database: every nullable, time and byte
// type of database/sql, pgtype and sqlx.

func sqlColumns() map[string]animal {
	return map[string]animal{
		"NullString":      {sql.NullString{String: "4Gi", Valid: true}, wrapper, "4Gi"},
		"null NullString": {sql.NullString{}, wrapper, nil},
		"NullInt64":       {sql.NullInt64{Int64: 4, Valid: true}, wrapper, 4},
		"NullInt32":       {sql.NullInt32{Int32: -4, Valid: true}, wrapper, -4},
		"NullInt16":       {sql.NullInt16{Int16: 300, Valid: true}, wrapper, 300},
		"NullByte":        {sql.NullByte{Byte: 1, Valid: true}, wrapper, 1},
		"NullFloat64":     {sql.NullFloat64{Float64: 2.5, Valid: true}, wrapper, 2.5},
		"NullBool":        {sql.NullBool{Valid: true}, wrapper, false},
		"Null[bool]":      {sql.Null[bool]{V: true, Valid: true}, wrapper, true},
		"NullTime":        {sql.NullTime{Time: noon, Valid: true}, wrapper | instant | written, noon},
		"null NullTime":   {sql.NullTime{Time: noon}, wrapper, nil},

		"bytes":             {[]byte("WARN"), driven, "WARN"},
		"RawBytes":          {sql.RawBytes("4"), driven, "4"},
		"Null[[]byte]":      {sql.Null[[]byte]{V: []byte("Oslo"), Valid: true}, driven, "Oslo"},
		"null Null[[]byte]": {sql.Null[[]byte]{}, wrapper, nil},
	}
}

func sqlxColumns() map[string]animal {
	return map[string]animal{
		"JSONText":        {types.JSONText(`[10, 20]`), 0, nil},
		"empty JSONText":  {types.JSONText(nil), 0, nil},
		"null JSONText":   {types.JSONText(`null`), 0, nil},
		"number JSONText": {types.JSONText(` 4 `), native, nil},
		"true JSONText":   {types.JSONText(`true`), 0, nil},
		"text JSONText":   {types.JSONText(`"192.0.2.7"`), 0, nil},
		"UUID JSONText":   {types.JSONText(`"` + id.String() + `"`), 0, nil},

		"NullJSONText":      {types.NullJSONText{JSONText: types.JSONText(`[10, 20]`), Valid: true}, 0, nil},
		"text NullJSONText": {types.NullJSONText{JSONText: types.JSONText(`"Oslo"`), Valid: true}, 0, nil},
		"null NullJSONText": {types.NullJSONText{JSONText: types.JSONText(`{}`)}, 0, nil},

		"GzippedText": {types.GzippedText("Oslo"), driven, "Oslo"},
		"BitBool":     {types.BitBool(true), native, nil},
	}
}

func pgScalars() map[string]animal {
	text := func(s string) animal { return animal{pgtype.Text{String: s, Valid: true}, 0, nil} }
	return map[string]animal{
		"pg Text": text("WARN"), "pg city": text("Oslo"), "pg date as Text": text("2026-03-05"), "pg empty Text": text(""),
		"pg array as Text": text(`["a","b"]`), "pg cut array as Text": text(`["a","b"`),
		"null pg Text": {pgtype.Text{}, 0, nil},

		"pg Bool":         {pgtype.Bool{Valid: true}, 0, nil},
		"pg Int2":         {pgtype.Int2{Int16: -4, Valid: true}, 0, nil},
		"pg Int4":         {pgtype.Int4{Int32: 300, Valid: true}, 0, nil},
		"pg Int8":         {pgtype.Int8{Int64: 4, Valid: true}, 0, nil},
		"null pg Int8":    {pgtype.Int8{}, 0, nil},
		"pg Uint32":       {pgtype.Uint32{Uint32: math.MaxUint32, Valid: true}, 0, nil},
		"pg Uint64":       {pgtype.Uint64{Uint64: 4, Valid: true}, wrapper, 4},
		"pg Float4":       {pgtype.Float4{Float32: 2.5, Valid: true}, 0, nil},
		"pg Float8":       {pgtype.Float8{Float64: 2.5, Valid: true}, 0, nil},
		"pg Numeric":      {pgtype.Numeric{Int: big.NewInt(25), Exp: -1, Valid: true}, 0, nil},
		"pg NaN":          {pgtype.Numeric{NaN: true, Valid: true}, written, nil},
		"null pg Numeric": {pgtype.Numeric{}, 0, nil},
		"pg UUID":         {pgtype.UUID{Bytes: id, Valid: true}, bytewise | written, nil},
		"null pg UUID":    {pgtype.UUID{}, 0, nil},
		"pg Point":        {pgtype.Point{P: pgtype.Vec2{X: 1, Y: 2}, Valid: true}, written, nil},

		"pg DriverBytes":    {pgtype.DriverBytes("Oslo"), driven, "Oslo"},
		"pg PreallocBytes":  {pgtype.PreallocBytes("4"), driven, "4"},
		"pg UndecodedBytes": {pgtype.UndecodedBytes("WARN"), driven, "WARN"},

		"zeronull Text":   {zeronull.Text("Oslo"), native, nil},
		"zeronull Int2":   {zeronull.Int2(4), native, nil},
		"zeronull Int4":   {zeronull.Int4(0), native, nil},
		"zeronull Int8":   {zeronull.Int8(300), native, nil},
		"zeronull Float8": {zeronull.Float8(2.5), native, nil},
		"zeronull UUID":   {zeronull.UUID(id), bytewise, nil},
	}
}

func pgTimes() map[string]animal {
	later := noon.Add(90 * time.Minute).In(time.FixedZone("", -7200))
	return map[string]animal{
		"pg Date":             {pgtype.Date{Time: noon.Truncate(24 * time.Hour), Valid: true}, instant | written, nil},
		"null pg Date":        {pgtype.Date{}, 0, nil},
		"pg Timestamp":        {pgtype.Timestamp{Time: noon, Valid: true}, instant | written, nil},
		"fine pg Timestamp":   {pgtype.Timestamp{Time: noon.Add(time.Microsecond), Valid: true}, instant | written, nil},
		"null pg Timestamp":   {pgtype.Timestamp{}, 0, nil},
		"pg Timestamptz":      {pgtype.Timestamptz{Time: later, Valid: true}, instant | written, nil},
		"null pg Timestamptz": {pgtype.Timestamptz{}, 0, nil},
		"pg infinity":         {pgtype.Timestamptz{InfinityModifier: pgtype.Infinity, Valid: true}, written, nil},
		"pg Time":             {pgtype.Time{Microseconds: 4, Valid: true}, wrapper, 4},
		"null pg Time":        {pgtype.Time{}, wrapper, nil},

		"zeronull Timestamp":   {zeronull.Timestamp(noon), opaque, nil},
		"zeronull Timestamptz": {zeronull.Timestamptz(later), opaque, nil},
	}
}

// pgStructs have no marshaler, and more than a scalar beside Valid.
func pgStructs() map[string]animal {
	corners := [2]pgtype.Vec2{{X: 1, Y: 2}, {X: 3, Y: 4}}
	return map[string]animal{
		"pg Interval":      {pgtype.Interval{Days: 1, Valid: true}, 0, nil},
		"null pg Interval": {pgtype.Interval{}, 0, nil},
		"pg Bits":          {pgtype.Bits{Bytes: []byte{0x80}, Len: 1, Valid: true}, 0, nil},
		"pg TID":           {pgtype.TID{BlockNumber: 1, Valid: true}, 0, nil},
		"pg Line":          {pgtype.Line{A: 1, Valid: true}, 0, nil},
		"pg Circle":        {pgtype.Circle{R: 1, Valid: true}, 0, nil},
		"pg Box":           {pgtype.Box{P: corners, Valid: true}, 0, nil},
		"pg Lseg":          {pgtype.Lseg{P: corners, Valid: true}, 0, nil},
		"pg Path":          {pgtype.Path{P: corners[:], Valid: true}, 0, nil},
		"pg Polygon":       {pgtype.Polygon{P: corners[:], Valid: true}, 0, nil},
		"pg TSVector":      {pgtype.TSVector{Lexemes: []pgtype.TSVectorLexeme{{Word: "a"}}, Valid: true}, 0, nil},
		"pg Range":         {pgtype.Range[int]{Lower: 1, Upper: 2, Valid: true}, 0, nil},
		"pg Array":         {pgtype.Array[int]{Elements: []int{10}, Dims: []pgtype.ArrayDimension{{Length: 1}}, Valid: true}, 0, nil},
		"pg Hstore":        {pgtype.Hstore{"a": new("b"), "c": nil}, 0, nil},
	}
}
