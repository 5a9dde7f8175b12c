package safe_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

var decimalText = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?(\d+))?$`)

// checkLaxText holds the reading of text as a number to math/big.
func checkLaxText(t *testing.T, text string) (isNumber bool) {
	n, isInt := safe.Path[int64](safe.Lax(text))
	f, isFloat := safe.Path[float64](safe.Lax(text))
	parts := decimalText.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		require.False(t, isInt || isFloat, "%q", text)
		return false
	} else if len(parts[3]) > 3 {
		return true // The model would take too long.
	}
	exact, ok := new(big.Rat).SetString(parts[0])
	require.True(t, ok)
	require.Equal(t, exact.IsInt() && exact.Num().IsInt64(), isInt, "%q", text)
	require.True(t, !isInt || n == exact.Num().Int64(), "%q", text)
	nearest, _ := exact.Float64()
	require.True(t, isFloat && f == nearest || !isFloat && math.IsInf(nearest, 0), "%q", text)
	return true
}

// checkLaxNumber checks that a number comes back from its text.
func checkLaxNumber[N int64 | uint64 | float32 | float64](t *testing.T, n N, exact bool) {
	text, ok := safe.Path[string](safe.Lax(n))
	require.Equal(t, exact, ok, "%v", n)
	if ok {
		require.NotContains(t, text, "e")
		require.Equal(t, Hit(n), Got(safe.Path[N](safe.Lax(text))), text)
	}
}

func checkLaxBits(t *testing.T, bits uint64) {
	double, single := math.Float64frombits(bits), math.Float32frombits(uint32(bits))
	checkLaxNumber(t, bits, true)
	checkLaxNumber(t, int64(bits), true)
	checkLaxNumber(t, double, math.Abs(double) < 1<<53)
	checkLaxNumber(t, single, math.Abs(float64(single)) < 1<<24)
}

func TestRandomLaxNumbers(t *testing.T) {
	runs := Scaled(5000)
	r, numbers := rand.New(rand.NewPCG(13, 14)), 0
	parts := []string{"0", "0", "1", "9", "25", "922337203685477580", ".", "-", "+", "e", " ", ","}
	for range runs {
		text := ""
		for range 1 + r.IntN(5) {
			text += parts[r.IntN(len(parts))]
		}
		if checkLaxBits(t, r.Uint64()); checkLaxText(t, text) {
			numbers++
		}
	}
	require.Greater(t, numbers, runs/5)
}

func FuzzLax(f *testing.F) {
	for i, text := range []string{" 010", "-.5e+2", "9223372036854775808", "1,5", "0x1p4", "9007199254740993"} {
		f.Add(text, math.Float64bits(float64(i)/3))
	}
	f.Fuzz(func(t *testing.T, text string, bits uint64) {
		checkLaxText(t, text)
		checkLaxBits(t, bits)
	})
}
