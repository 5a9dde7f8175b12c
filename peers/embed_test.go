//go:build go1.27

package peers

import (
	"encoding/json/jsontext"
	"encoding/json/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestEmbeddedTextLendsItsNames(t *testing.T) {
	var v struct {
		Name string         `json:"name"`
		Rest jsontext.Value `json:",embed"`
	}
	require.NoError(t, json.Unmarshal([]byte(`{"name": "n", "extra": {"id": 1}}`), &v))
	finds(t, 1, v, "extra", "id")
	matches(t, []int{1}, v, "*.id")
}
