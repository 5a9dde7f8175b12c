package read_test

import (
	"encoding/json"
	"sync"
	"testing"
	"time"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
	"github.com/stretchr/testify/assert"
)

// These tests are of the places where a fast path must not be sure.

func TestASliceMayHoldMoreThanItsElements(t *testing.T) {
	type pair struct {
		Key   string
		Value any
	}
	root := &struct {
		Pairs []pair
		Raw   json.RawMessage
		Names []string
	}{Pairs: []pair{{"7", "seven"}}, Raw: []byte(`{"99": "text"}`)}
	Finds(t, "seven", root, safe.MustParse("Pairs.7"))
	Finds(t, "text", root, safe.MustParse("Raw.99"))
	Fails[any](t, safe.ErrNotFound, root, "Pairs", 7)
	Fails[any](t, safe.ErrNotFound, root, "Names", 0)
	Fails[any](t, safe.ErrType, root, "Raw", 99)
}

func TestAnEmptyStepStaysAtNull(t *testing.T) {
	for _, empty := range []any{[]any{}, []string{}, safe.MustParse("$")} {
		Finds[any](t, nil, nil, empty)
		Finds[any](t, nil, &struct{ V any }{}, "V", empty)
	}
}

func TestTokensKeepMethodsHiddenFromAConversion(t *testing.T) {
	type vault struct {
		*sync.Map `json:"-"`
	}
	root := map[string]any{"v": &vault{SyncMap("token", "secret")}}
	Finds(t, map[string]string{"token": "secret"}, root, "v")
	Fails[map[string]string](t, safe.ErrType, root, []string{"v"})
	assert.Equal(t, Miss[map[string]string](), Got(safe.Query[map[string]string](root, "v")))
}

func TestQueryRefusesAnIndexThatDoesNotParse(t *testing.T) {
	root := map[int64]string{1<<53 - 1: "largest", 1 << 53: "beyond", 0: "zero"}
	for text, want := range map[string]string{
		"[9007199254740991]": "largest", "9007199254740992": "beyond", "[9007199254740992]": "", "[00]": "", "[-0]": "", "[a]": "",
	} {
		assert.Equal(t, want, safe.QueryOr(root, text, ""), text)
	}
}

func TestScalarsThatAreRefusedQuickly(t *testing.T) {
	root := map[string]any{"null": nil, "text": "2", "half": 0.5, "long": "0000000000000000000000000000000000001s"}
	Fails[int](t, safe.ErrNil, root, "null")
	Fails[int](t, safe.ErrType, root, "text")
	Fails[time.Duration](t, safe.ErrType, root, "text")
	Fails[string](t, safe.ErrType, root, "half")
	Finds(t, time.Second, root, "long")
	Finds(t, "0.5", safe.Lax(root), "half")
	assert.Equal(t, Hit(uint8(2)), Got(safe.Query[uint8](safe.Lax(root), "text")))
}

func TestQueryDoesNotReturnAnUnexportedStruct(t *testing.T) {
	type address struct{ City string }
	root := &struct {
		address `json:"home"`
	}{address{"Oslo"}}
	assert.Equal(t, Hit("Oslo"), Got(safe.Query[string](root, "home.City")))
	assert.Equal(t, Miss[any](), Got(safe.Query[any](root, "home")))
}

func TestAPromotedFieldComesBeforeAKey(t *testing.T) {
	type Header struct{ Name string }
	root := &struct {
		Header
		*Store[string, string]
	}{Header{"field"}, NewStore("Name", "key")}
	Finds(t, "field", root, "Name")
	Finds(t, "field", root, []string{"Name"})
}

func TestNoStepLeavesARawMessageAsStored(t *testing.T) {
	raw := json.RawMessage(" [1] ")
	for _, none := range []any{[]string{}, []any{}, safe.MustParse("$")} {
		Finds[any](t, raw, map[string]any{"a": raw}, "a", none)
	}
}
