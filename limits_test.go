package safe_test

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// These results may surprise, and the manual names them as limits. Each has a way round it.

// cents is written in JSON as a number of whole units.
type cents int

func (c *cents) UnmarshalJSON(text []byte) error {
	var units float64
	err := json.Unmarshal(text, &units)
	*c = cents(math.Round(units * 100))
	return err
}

func TestANumberDoesNotGoToTheUnmarshalerOfANumericType(t *testing.T) {
	body := []byte(`{"price": 12}`)
	Finds(t, cents(12), body, "price")
	Finds(t, cents(12), safe.Lax(body), "price")

	var price cents
	assert.NoError(t, json.Unmarshal(safe.PathOr[json.RawMessage](body, nil, "price"), &price))
	assert.Equal(t, cents(1200), price)
}

func TestPrintableBytesAsNumbersAreTheirCodes(t *testing.T) {
	column := safe.Lax([]byte("42"))
	Finds(t, []int{52, 50}, column)
	Finds(t, []int{42}, safe.Lax(safe.PathOr(column, "")))
}

func TestAnArrayOfPostgresIsAListOfOne(t *testing.T) {
	Finds(t, []string{"{a,b}"}, safe.Lax("{a,b}"))
	Finds(t, []string{"{a,b}"}, safe.Lax([]byte("{a,b}")))
}

// A version marshals to text, but holds a list.
type version struct{ Parts []int }

func (version) MarshalText() ([]byte, error) { return []byte("1.2"), nil }

func TestAFilterDoesNotMarshalATypeWithAList(t *testing.T) {
	versions := []version{{[]int{1, 2}}}
	Matches[version](t, nil, versions, `[?@ == "1.2"]`)
	Matches(t, versions, versions, `[?@.Parts[0] == 1]`)
}

func TestAppendMayOverwriteTheZerosOfANeighbour(t *testing.T) {
	all := []int{1, 0}
	clipped, shared := all[:1:1], all[:1]
	assert.NoError(t, safe.Edit(&clipped).Append(7))
	assert.Equal(t, []int{1, 0}, all)
	assert.NoError(t, safe.Edit(&shared).Append(7))
	assert.Equal(t, []int{1, 7}, all)
}
