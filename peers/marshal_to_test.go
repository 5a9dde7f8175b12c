//go:build go1.27

package peers

import (
	"encoding/json"
	"encoding/json/jsontext"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
)

// These types mask themselves.
type (
	maskedToken  string
	maskedPIN    int
	maskedList   []string
	maskedInBoth string
)

func (maskedToken) MarshalJSONTo(e *jsontext.Encoder) error {
	return e.WriteToken(jsontext.String("***"))
}
func (*maskedPIN) MarshalJSONTo(e *jsontext.Encoder) error {
	return e.WriteToken(jsontext.String("***"))
}
func (maskedList) MarshalJSONTo(e *jsontext.Encoder) error {
	return e.WriteToken(jsontext.String("***"))
}
func (maskedInBoth) MarshalJSONTo(e *jsontext.Encoder) error {
	return e.WriteToken(jsontext.String("***"))
}
func (maskedInBoth) MarshalJSON() ([]byte, error) { return []byte(`"***"`), nil }

func TestAValueWithOnlyMarshalJSONToIsNotWritten(t *testing.T) {
	const text = `{"n":1,"list":[]}`
	pin := maskedPIN(31337)
	for _, secret := range []any{maskedToken("31337"), &pin, maskedList{"31337"}, []maskedPIN{pin}, map[string]any{"a": []any{maskedToken("31337")}}} {
		encoded, err := json.Marshal(secret)
		require.NoError(t, err)
		require.NotContains(t, string(encoded), "31337")

		body, texts := []byte(text), []json.RawMessage{nil}
		for i, err := range []error{
			safe.Edit(&body, "n").Set(secret), safe.Edit(&body, "new", "key").Set(secret), safe.Edit(&body, "list").Append(secret),
			safe.Edit(&body, "n").Set(safe.Lax(secret)), safe.Edit(&texts, 0).Set(secret), safe.Edit(&texts).Append(secret),
		} {
			require.ErrorIs(t, err, safe.ErrType, "edit %d with a %T", i, secret)
			assert.NotContains(t, err.Error(), "31337")
		}
		assert.Regexp(t, `a peers.masked\w+ is for its MarshalJSONTo`, safe.Edit(&body, "n").Set(secret))
		assert.Equal(t, text, string(body))
		assert.Equal(t, []json.RawMessage{nil}, texts)
	}
}

func TestOtherValuesWithMarshalJSONToAreWritten(t *testing.T) {
	body := []byte(`{}`)
	require.NoError(t, safe.Edit(&body, "a").Append(maskedInBoth("s"), json.Number("1.0"), jsontext.Value(`[1]`), (*maskedPIN)(nil)))
	assert.Equal(t, `{"a":["***",1.0,[1],null]}`, string(body))

	decoded := map[string]any{}
	require.NoError(t, safe.Edit(decoded, "a", "b").Set(maskedToken("s")))
	finds[any](t, maskedToken("s"), decoded, "a", "b")
}

func TestAnEditDoesNotComparePastMarshalJSONTo(t *testing.T) {
	differs := safe.MustParse(`[?@ != "***"]`)
	for _, secret := range []any{maskedPIN(1), maskedList{"a"}} {
		assert.ErrorIs(t, safe.Edit(&[]any{secret}, differs).Delete(), safe.ErrType)
	}
	rows := []any{maskedInBoth("***"), json.Number("1"), jsontext.Value(`[]`)}
	require.NoError(t, safe.Edit(&rows, differs).Delete())
	assert.Len(t, rows, 1)
}
