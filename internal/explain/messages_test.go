package explain

import (
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe/internal/status"
)

func TestEveryCodeHasAMessageWithKnownBlanks(t *testing.T) {
	known := regexp.MustCompile(`\{(found|want|type|length|json|step)\}|\[\]any\{key\}`)
	for i, m := range messages {
		assert.Equal(t, status.Code(i) > status.Unsure, m.text != "", "code %d", i)
		assert.NotContains(t, known.ReplaceAllString(m.text+m.edit, ""), "{", "code %d", i)
	}
}
