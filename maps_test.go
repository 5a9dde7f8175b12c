package safe_test

import (
	"os"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func TestMapGet(t *testing.T) {
	type flags map[string]bool
	m := flags{"on": false}
	assert.Equal(t, Hit(false), Got(safe.MapGet(m, "on")))
	assert.Equal(t, Miss[bool](), Got(safe.MapGet(m, "off")))
	assert.Equal(t, Miss[bool](), Got(safe.MapGet(flags(nil), "on")))
	assert.False(t, safe.MapGetOr(map[string]bool{"on": false}, "on", true))
	assert.True(t, safe.MapGetOr(m, "off", true))
	assert.Panics(t, func() { safe.MapGet(map[any]int{1: 1}, any([]int{})) }, "as m[k] does")
}

func TestLookupOr(t *testing.T) {
	t.Setenv("SAFE_TEST_SET", "x")
	assert.Equal(t, "x", safe.LookupOr(os.LookupEnv, "SAFE_TEST_SET", "def"))
	assert.Equal(t, "def", safe.LookupOr(os.LookupEnv, "SAFE_TEST_UNSET", "def"))
	assert.Equal(t, "def", safe.LookupOr(nil, "k", "def"))

	var m sync.Map
	m.Store("zero", 0)
	assert.Equal(t, 0, safe.LookupOr(m.Load, "zero", 9))
	assert.Equal(t, 9, safe.LookupOr(m.Load, "one", 9))
}
