package value_test

import (
	"encoding/json"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// A jsonColumn is as the JSON types of database drivers are.
type jsonColumn []byte

func (c jsonColumn) MarshalJSON() ([]byte, error) { return c, nil }

func TestAnEmptyMarshalJSONIsNullWhateverElseHasBeenRead(t *testing.T) {
	text := json.RawMessage("1")
	Matches(t, []string{"empty"}, []any{
		map[string]any{"v": text, "name": "text"},
		map[string]any{"v": jsonColumn(nil), "name": "empty"},
	}, "[?@.v == null].name")

	text = json.RawMessage(`{"a": 1}`)
	assert.NoError(t, safe.Edit(&text, "a").Set(jsonColumn(nil)))
	assert.Equal(t, `{"a": null}`, string(text))
}

func TestMalformedTextBesideAMarshalerIsASyntaxError(t *testing.T) {
	root := map[string]any{"list": []any{big.NewInt(7)}, "x": json.RawMessage("[1,")}
	assert.Contains(t, CollectError[any](t, safe.ErrSyntax, root, "list[?@ != $.x]").Message, "invalid JSON")
}

func TestALaxRootDoesNotMarshal(t *testing.T) {
	_, err := json.Marshal(safe.Lax(1))
	assert.ErrorContains(t, err, "Lax")
}
