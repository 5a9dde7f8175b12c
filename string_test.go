package safe_test

import (
	"math"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func TestRuneAt(t *testing.T) {
	assert.Equal(t, Hit('é'), Got(safe.RuneAt("héllo", 1)))
	assert.Equal(t, Hit('é'), Got(safe.RuneAt("héllo", -4)))
	assert.Equal(t, Miss[rune](), Got(safe.RuneAt("héllo", 5)))
	assert.Equal(t, Miss[rune](), Got(safe.RuneAt("héllo", math.MinInt)))
	assert.Equal(t, Hit(utf8.RuneError), Got(safe.RuneAt("a\xe2\x82", -2)))
	assert.Equal(t, rune(0), safe.RuneAtOr("\x00", 0, '?'))
	assert.Equal(t, '?', safe.RuneAtOr("", -1, '?'))
}

func TestSubstring(t *testing.T) {
	type name string
	assert.Equal(t, name("éll"), safe.Substring(name("héllo"), 1, -1))
	assert.Equal(t, "héllo", safe.Substring("héllo", math.MinInt, math.MaxInt))
	assert.Equal(t, "", safe.Substring("héllo", 3, 2))
	assert.Equal(t, "b", safe.Substring("\xffb", 1, 2))
	assert.Equal(t, "\xff", safe.Substring("\xffb", 0, 1))
}
