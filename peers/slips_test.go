package peers

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	yaml3 "go.yaml.in/yaml/v3"

	"github.com/safe/safe"
)

func TestADescentInAYAMLNodeIsRefused(t *testing.T) {
	var node yaml3.Node
	require.NoError(t, yaml3.Unmarshal([]byte("user:\n  password: p # secret\n"), &node))
	pointer := &node
	for _, root := range []any{&node, &pointer, node.Content[0]} {
		editor := safe.Edit(root, safe.MustParse("..password"))
		for _, err := range []error{editor.Delete(), editor.Set("x"), editor.Append("x")} {
			assert.ErrorIs(t, err, safe.ErrType)
			assert.ErrorContains(t, err, "decode it")
		}
	}

	// Its own fields are edited like any others.
	require.NoError(t, safe.Edit(&node, safe.MustParse("..LineComment")).Delete())
	require.NoError(t, safe.Edit(&node, safe.MustParse("..[?@.Value == 'p'].Value")).Set("x"))
	require.NoError(t, safe.Edit(&node, safe.MustParse("Content[?@.Value == 'none']")).Delete())
	text, err := yaml3.Marshal(&node)
	require.NoError(t, err)
	assert.Equal(t, "user:\n    password: x\n", string(text))
}
