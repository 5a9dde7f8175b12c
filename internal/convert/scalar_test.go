package convert_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func TestNumbersAreNeverWrapped(t *testing.T) {
	const id = `{"id": 9007199254740995}`
	assert.Contains(t, Fails[int64](t, safe.ErrRange, Decode(t, id), "id").Message, "UseNumber")
	Finds(t, int64(9007199254740995), DecodeNumbers(t, id), "id")
	Finds(t, int64(1<<53-1), float64(1<<53-1))
	Fails[int](t, safe.ErrRange, float32(1<<24))
	Fails[uint8](t, safe.ErrRange, 300)
	Fails[uint](t, safe.ErrRange, -1)
	for _, f := range []float64{2.5, math.NaN(), math.Inf(1), math.Inf(-1)} {
		Fails[int](t, safe.ErrRange, f)
	}
	Finds(t, uint(0), math.Copysign(0, -1))
	Finds(t, float32(math.Inf(-1)), math.Inf(-1))
	assert.True(t, math.IsNaN(float64(safe.PathOr[float32](math.NaN(), 0))))
}

func TestJSONNumber(t *testing.T) {
	zeros := strings.Repeat("0", 200_000)
	for text, want := range map[string]int{
		"8.0": 8, "1e3": 1000, "1200E-2": 12, "-0": 0, "0e999999999": 0, "-0.05e+2": -5,
		"0." + zeros + "7e200001": 7, "-7" + zeros + "e-200000": -7,
	} {
		Finds(t, want, json.Number(text))
		Finds(t, float64(want), json.Number(text))
	}
	for _, text := range []string{"1e999999999", "1e99999999999999999999999", "1" + zeros} {
		Fails[int64](t, safe.ErrRange, json.Number(text))
		Fails[float64](t, safe.ErrRange, json.Number(text))
	}
	Fails[int](t, safe.ErrRange, json.Number("1e-999999999"))
	Fails[int](t, safe.ErrRange, json.Number("1.0000000000000000001"))
	Fails[float64](t, safe.ErrRange, json.Number("9007199254740993"))
	for _, text := range []string{"", "-", "010", "+1", "1.", ".5", "1e", "1e+-1", "0x10", "1_0", "NaN", "Inf", "1 ", "1e1x"} {
		Fails[float64](t, safe.ErrType, json.Number(text))
	}
}

func TestDurationBehindAPointer(t *testing.T) {
	Finds(t, time.Minute, Ptr(time.Minute))
}
