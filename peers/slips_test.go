package peers

import (
	"database/sql/driver"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.mongodb.org/mongo-driver/v2/bson"
	yaml3 "go.yaml.in/yaml/v3"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/resource"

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

func TestAnEditDoesNotOrderAQuantityAsText(t *testing.T) {
	limits := []corev1.ResourceList{{"cpu": resource.MustParse("500m")}, {"cpu": resource.MustParse("4")}}
	assert.ErrorIs(t, safe.Edit(&limits, safe.MustParse(`[?!(@.cpu < "2")]`)).Delete(), safe.ErrType)
	require.Len(t, limits, 2)

	require.NoError(t, safe.Edit(&limits, safe.MustParse(`[?@.cpu != "500m"]`)).Delete())
	assert.Equal(t, []corev1.ResourceList{{"cpu": resource.MustParse("500m")}}, limits)
}

func TestAFilterComparesTheBytesOfADriverAsText(t *testing.T) {
	var rows []map[string]any
	for _, role := range []string{"admin", "guest"} {
		var scanned any
		queryRow(t, []string{"role"}, []driver.Value{[]byte(role)}, &scanned)
		rows = append(rows, map[string]any{"role": scanned})
	}
	require.NoError(t, safe.Edit(&rows, safe.MustParse(`[?@.role != "admin"]`)).Delete())
	assert.Equal(t, []map[string]any{{"role": []byte("admin")}}, rows)
}

func TestADocumentInBSONIsComparedAsAnObject(t *testing.T) {
	address := bson.D{{Key: "city", Value: "Oslo"}}
	doc := bson.D{{Key: "phone", Value: nil}, {Key: "address", Value: address}}
	require.NoError(t, safe.Edit(&doc, safe.MustParse("[?@ == null]")).Delete())
	assert.Equal(t, bson.D{{Key: "address", Value: address}}, doc)

	// A nil one marshals to null, which the filter does not see.
	assert.ErrorIs(t, safe.Edit(&[]bson.D{nil}, safe.MustParse("[?@ != null]")).Delete(), safe.ErrType)
}
