package compat

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	first "github.com/safe/safe/compat/first/stored"
	released "github.com/safe/safe/compat/released/stored"
	second "github.com/safe/safe/compat/second/stored"
	"github.com/safe/safe/compat/stored"
	third "github.com/safe/safe/compat/third/stored"
)

// pieces are what the text of an expression is made of.
var pieces = []string{
	"a", "a", "0", "-1", ".", ".", "..", "*", "[", "]", "[0]", "'", `"`, `\`, `\.`, "{", "}", "$", "/", "#", "~1", "%2F", "?", "@", ":", ",", " ", "é",
	"[?@.a]", "[?@.a == 'b' && !@[0]]", "[?match(@, 'a.') || length($.a) > 1e1]",
}

// Text that any release could load still loads, and means the same.
func TestTextKeepsItsMeaning(t *testing.T) {
	const texts = 100_000
	for name, meaningThen := range map[string]func(string) (string, bool){
		"first": first.Meaning, "second": second.Meaning, "third": third.Meaning, "last": released.Meaning,
	} {
		r := rand.New(rand.NewPCG(4, 1))
		loaded := 0
		for range texts {
			text := randomText(r)
			was, ok := meaningThen(text)
			if !ok {
				continue
			}
			loaded++
			is, _ := stored.Meaning(text)
			require.Equal(t, was, is, "%q in the %s release", text, name)
		}
		assert.Greater(t, loaded, texts/6, "too few texts load in the %s release", name)
	}
}

func randomText(r *rand.Rand) string {
	text := ""
	for range 1 + r.IntN(6) {
		text += pieces[r.IntN(len(pieces))]
	}
	return text
}
