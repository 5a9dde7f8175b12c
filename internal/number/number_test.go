package number_test

import (
	"encoding/json"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/exp/constraints"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// A source is a stored number and its exact value.
type source struct {
	stored  any
	exact   *big.Rat
	rounds  bool // it is a float, or is written as one, so a float T may round it
	suspect bool // it is a float so large that it may have been rounded already
}

type offset int16

func sourceOf(stored any) source {
	s := source{stored: stored, exact: new(big.Rat)}
	switch v := reflect.ValueOf(stored); {
	case v.CanInt():
		s.exact.SetInt64(v.Int())
	case v.CanUint():
		s.exact.SetUint64(v.Uint())
	case v.CanFloat():
		s.exact.SetFloat64(v.Float())
		s.rounds = true
		s.suspect = math.Abs(v.Float()) >= 1<<53 || v.Kind() == reflect.Float32 && math.Abs(v.Float()) >= 1<<24
	default:
		s.exact.SetString(v.String())
		s.rounds = strings.ContainsAny(v.String(), ".eE")
	}
	return s
}

func checkInteger[T constraints.Integer](t *testing.T, s source) {
	want, ok := T(s.exact.Num().Uint64()), s.exact.IsInt() && !s.suspect
	if s.exact.Sign() < 0 {
		want = T(s.exact.Num().Int64())
	}
	checkNumber(t, s, want, ok && BigOf(want).Cmp(s.exact.Num()) == 0)
}

func checkNumber[T comparable](t *testing.T, s source, want T, ok bool) {
	v, err := safe.Require[T](s.stored)
	if ok {
		require.True(t, err == nil && v == want, "%T(%[1]v) as %[2]T: got %[2]v, %v; want %v", s.stored, v, err, want)
	} else {
		require.ErrorIs(t, err, safe.ErrRange, "%T(%[1]v) as %[2]T: got %[2]v", s.stored, v)
	}
	require.True(t, Got(v, ok) == Got(safe.Path[T](s.stored)))
}

// checkAgainstBig reads stored as every numeric type.
func checkAgainstBig(t *testing.T, stored any) {
	s := sourceOf(stored)
	for _, check := range []func(*testing.T, source){
		checkInteger[int], checkInteger[int8], checkInteger[int16], checkInteger[int32], checkInteger[int64],
		checkInteger[uint], checkInteger[uint8], checkInteger[uint16], checkInteger[uint32], checkInteger[uint64],
		checkInteger[uintptr], checkInteger[offset],
	} {
		check(t, s)
	}
	f32, exact := s.exact.Float32()
	checkNumber(t, s, f32, exact || s.rounds && !math.IsInf(float64(f32), 0))
	f64, exact := s.exact.Float64()
	checkNumber(t, s, f64, exact || s.rounds && !math.IsInf(f64, 0))
}

// inEveryType returns numbers of every type that are made from these bits.
func inEveryType(u uint64) []any {
	i := int64(u)
	numbers := []any{
		int(u), int8(u), int16(u), int32(u), i, uint(u), uint8(u), uint16(u), uint32(u), u, uintptr(u), offset(u),
		float32(i), float64(i), float64(u), float64(i) / 2,
		json.Number(BigOf(i).String()), json.Number("1" + BigOf(u).String()), json.Number(BigOf(i).String() + ".0e-1"),
	}
	if f := math.Float64frombits(u); !math.IsNaN(f) && !math.IsInf(f, 0) {
		numbers = append(numbers, f)
	}
	return numbers
}

func TestNumbersAgreeWithBig(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for shift := range 64 {
		edge := uint64(1) << shift
		for _, u := range []uint64{edge - 1, edge, edge + 1, -edge, -edge - 1, r.Uint64() >> shift} {
			for _, n := range inEveryType(u) {
				checkAgainstBig(t, n)
			}
		}
	}
	for _, f := range []float64{math.MaxFloat32, 0x1.ffffffp127, math.Nextafter(0x1.ffffffp127, 0), -math.MaxFloat64, 0.1} {
		checkAgainstBig(t, f)
	}
}

func FuzzNumber(f *testing.F) {
	for _, text := range []string{"1", "-1.5e3", "18446744073709551616", "1267650600228229401496703205376", "3.4028236e38", "x"} {
		f.Add(text, uint64(1)<<53)
	}
	f.Fuzz(func(t *testing.T, text string, bits uint64) {
		for _, n := range inEveryType(bits) {
			checkAgainstBig(t, n)
		}
		valid := json.Valid([]byte(text)) && strings.Trim(text, "0123456789+-.eE") == ""
		_, exponent, _ := strings.Cut(strings.ToLower(text), "e")
		switch {
		case !valid || !strings.ContainsAny(text[:1], "-0123456789"):
			Fails[float64](t, safe.ErrType, json.Number(text))
		case len(exponent) <= 4: // math/big would build the whole number
			checkAgainstBig(t, json.Number(text))
		}
	})
}
