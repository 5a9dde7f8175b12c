package times_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe/internal/times"
)

func TestParseSaysHowMuchTheTextGives(t *testing.T) {
	midnight := time.Date(2024, 6, 1, 0, 0, 0, 0, time.UTC)
	texts := map[times.Form][]string{
		times.Date:  {"2024-06-01"},
		times.Local: {"2024-06-01T00:00", "2024-06-01 00:00:00.000", "Sat Jun  1 00:00:00 2024"},
		times.Zoned: {"2024-06-01T00:00:00Z", "2024-06-01 02:00+02", "2024-06-01 00:00 UTC", "Sat, 01 Jun 2024 00:00:00 GMT"},
	}
	for want, spellings := range texts {
		for _, text := range spellings {
			when, form := times.Parse(text)
			assert.Equal(t, want, form, text)
			assert.True(t, when.Equal(midnight), "%s gives %v", text, when)
		}
	}

	for _, text := range []string{"", "2024", "2024-06-31", "2024-06-01 00:00 CST", "Saturday", "at 10:30"} {
		_, form := times.Parse(text)
		assert.Equal(t, times.None, form, text)
	}
}
