// The race detector makes a sync.Pool drop items at random.
//go:build !race

package edit_test

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func TestAnEditOfManyPlacesUsesItsMemoryAgain(t *testing.T) {
	const n = 1000
	rows, path := make([]map[string]any, n), expr("*.new")
	for i := range rows {
		rows[i] = map[string]any{"id": i}
	}
	addAndDelete := func() {
		require.NoError(t, safe.Edit(rows, path).Set("x"))
		require.NoError(t, safe.Edit(rows, path).Delete())
	}
	assert.Less(t, testing.AllocsPerRun(5, addAndDelete), float64(n/4))
}

func TestARawValueIsCopiedOnce(t *testing.T) {
	value := json.RawMessage(`"` + strings.Repeat("x", 1<<20) + `"`)
	for _, path := range []string{"present", "absent", "made.on.the.way"} {
		raw := json.RawMessage(`{"present":null}`)
		used := Allocated(func() { require.NoError(t, safe.Edit(&raw, expr(path)).Set(value)) })
		assert.Less(t, used, uint64(len(value)*3/2), path)
		assert.Len(t, safe.PathOr(raw, "", expr(path)), 1<<20)
	}
}

func TestManyChangesToATextMakeOneResult(t *testing.T) {
	text := []byte("[" + strings.Repeat(`{"n":1,"l":[],"pad":"`+strings.Repeat("x", 20_000)+`"},`, 200) + "{}]")
	for name, edit := range map[string]func(*json.RawMessage) error{
		"Update":     func(raw *json.RawMessage) error { return safe.Update(raw, plusOne, expr("*.n")) },
		"DeleteFunc": func(raw *json.RawMessage) error { return safe.DeleteFunc(raw, always[int], expr("*.n")) },
		"Insert":     func(raw *json.RawMessage) error { return safe.Edit(raw, expr("*.l[0]")).Insert(1) },
	} {
		raw := json.RawMessage(text)
		assert.Less(t, Allocated(func() { require.NoError(t, edit(&raw)) }), uint64(len(text)*3/2), name)
		assert.False(t, bytes.Equal(text, raw), name)
	}
}

func TestEditsAllocateOnlyTheirResult(t *testing.T) {
	items := make([]any, 1000)
	items[300] = map[string]any{"title": "t"}
	var doc any = map[string]any{"items": items}
	typed := &struct{ Items []spec }{make([]spec, 1000)}
	raw := json.RawMessage(`{"items": [` + strings.Repeat(`{"title": "t"}, `, 999) + `{}]}`)
	key, i := strings.ToLower("TITLE"), len(items)*3/10 // A step that escaped would be allocated.
	for name, c := range map[string]struct {
		allocs float64
		edit   func() error
	}{
		"decoded":      {0, func() error { return safe.Edit(&doc, "items", i, key).Set("new") }},
		"structs":      {0, func() error { return safe.Edit(typed, "Items", i, "Count").Set(7) }},
		"update":       {2, func() error { return safe.Update(typed, same[uint8], "Items", i, "Count") }}, // for its function and its error
		"text":         {1, func() error { text := raw; return safe.Edit(&text, "items", i, key).Set("new") }},
		"text, bytes":  {1, func() error { text := []byte(raw); return safe.Edit(&text, "items", i, key).Set("new") }},
		"text, delete": {1, func() error { text := raw; return safe.Edit(&text, "items", i, key).Delete() }},
	} {
		if strings.HasPrefix(name, "text") {
			c.allocs++ // for the variable
		}
		require.NoError(t, c.edit())
		assert.Equal(t, c.allocs, testing.AllocsPerRun(50, func() { _ = c.edit() }), name)
	}
}

func TestALoopOfAppendsIsLinear(t *testing.T) {
	var list []int
	assert.Less(t, Allocated(func() {
		for i := range 5000 {
			require.NoError(t, safe.Edit(&list).Append(i))
		}
	}), uint64(5000*2000), "a loop of appends is linear")
	assert.Equal(t, Counting(5000), list)
}
