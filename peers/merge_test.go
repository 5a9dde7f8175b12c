package peers

import (
	"encoding/json"
	"math/rand/v2"
	"testing"
	"time"

	jsonpatch "github.com/evanphx/json-patch/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.mongodb.org/mongo-driver/v2/bson"
	yaml2 "go.yaml.in/yaml/v2"
	yaml3 "go.yaml.in/yaml/v3"
	appsv1 "k8s.io/api/apps/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"

	"github.com/safe/safe"
)

func TestMergeOfOverlaysInYAML(t *testing.T) {
	const (
		base    = "image: {name: web, tag: '1'}\nports: [80]\ncodes: {404: gone, 500: failed}\ndebug: true\nlimits: small\nsince: 2024-06-01T00:00:00Z\n"
		overlay = "image: {tag: '2'}\nports: [443]\ncodes: {404: null, 418: teapot}\ndebug: ~\nlimits: {cpu: 1}\nsince: {never: true}\nnew: {a: {1: b}}\n"
		merged  = "image: {name: web, tag: '2'}\nports: [443]\ncodes: {500: failed, 418: teapot}\nlimits: {cpu: 1}\nsince: {never: true}\nnew: {a: {1: b}}\n"
	)
	ordered := func(text []byte, v any) error {
		var slice yaml2.MapSlice
		err := yaml2.Unmarshal(text, &slice)
		*v.(*any) = slice
		return err
	}
	for name, unmarshal := range map[string]func([]byte, any) error{"v2": yaml2.Unmarshal, "v3": yaml3.Unmarshal, "MapSlice": ordered} {
		doc := decoded(t, unmarshal, base)
		for _, text := range []string{overlay, "", "# nothing\n", "{}"} {
			require.NoError(t, safe.Edit(&doc).Merge(decoded(t, unmarshal, text)), name)
			assert.Equal(t, decoded(t, unmarshal, merged), doc, name)
		}
	}

	// The overlay may come from another decoder than the document.
	doc := decoded(t, yaml3.Unmarshal, "image: {name: web, tag: '1'}")
	require.NoError(t, safe.Edit(&doc).Merge(decoded(t, yaml2.Unmarshal, "image: {tag: '2'}\nnew: {a: 1}")))
	assert.Equal(t, decoded(t, yaml3.Unmarshal, "image: {name: web, tag: '2'}\nnew: {a: 1}"), doc)
}

const deploymentPatch = `{
	"metadata": {"labels": {"tier": "web", "old": null}},
	"spec": {
		"replicas": 3,
		"strategy": {"rollingUpdate": {"maxSurge": "25%"}},
		"template": {"spec": {"containers": [{"name": "app", "ports": [{"containerPort": 8080}], "resources": {"limits": {"memory": "1Gi"}}}]}}
	}
}`

const deployment = `{"apiVersion": "apps/v1", "kind": "Deployment", "metadata": {"name": "web", "labels": {"old": "x"}},
	"spec": {"replicas": 1, "template": {"spec": {"containers": [{"name": "old", "image": "old"}]}}}}`

func TestMergeIntoKubernetesObjects(t *testing.T) {
	want, err := jsonpatch.MergePatch([]byte(deployment), []byte(deploymentPatch))
	require.NoError(t, err)

	var u unstructured.Unstructured
	require.NoError(t, u.UnmarshalJSON([]byte(deployment)))
	require.NoError(t, safe.Edit(u.Object).Merge([]byte(deploymentPatch)))
	assert.JSONEq(t, string(want), marshalled(t, u.DeepCopy()))

	var typed, typedWant appsv1.Deployment
	require.NoError(t, json.Unmarshal([]byte(deployment), &typed))
	require.NoError(t, json.Unmarshal(want, &typedWant))

	// A Quantity and an IntOrString are made from JSON only by their UnmarshalJSON, which is a lax rule.
	assert.ErrorIs(t, safe.Edit(&typed).Merge([]byte(deploymentPatch)), safe.ErrType)
	require.NoError(t, safe.Edit(&typed).Merge(safe.Lax([]byte(deploymentPatch))))
	assert.Equal(t, typedWant, typed)
}

func TestMergeIntoAStructFromYAML(t *testing.T) {
	type (
		retry struct {
			Wait  time.Duration `yaml:"wait"`
			Tries *int          `yaml:"tries"`
		}
		client struct {
			Timeout *time.Duration `yaml:"timeout"`
			Retry   *retry         `yaml:"retry"`
		}
		settings struct {
			Client *client `yaml:"client"`
			Token  string  `json:"-" yaml:"token"`
		}
	)
	for _, unmarshal := range []func([]byte, any) error{yaml2.Unmarshal, yaml3.Unmarshal} {
		got := settings{Token: "t"}
		require.NoError(t, safe.Edit(&got).Merge(decoded(t, unmarshal, "client: {timeout: 1m, retry: {wait: 2s, tries: 3}}")))
		require.NoError(t, safe.Edit(&got).Merge(decoded(t, unmarshal, "client: {retry: {tries: null}}")))
		for _, bad := range []string{"token: x", "Token: x", "token: null", "client: {timeout: 30}"} {
			assert.ErrorIs(t, safe.Edit(&got).Merge(decoded(t, unmarshal, bad)), safe.ErrType, bad)
		}
		assert.Equal(t, settings{&client{new(time.Minute), &retry{Wait: 2 * time.Second}}, "t"}, got)
	}
}

func TestMergeAndRenameInBSON(t *testing.T) {
	d := bson.D{{Key: "_id", Value: bson.ObjectID{1}}, {Key: "mail", Value: "a"}, {Key: "n", Value: int32(1)}}
	require.NoError(t, safe.Edit(&d).Merge(bson.D{{Key: "n", Value: nil}, {Key: "z", Value: bson.M{"a": int64(1)}}, {Key: "b", Value: bson.A{1}}}))
	require.NoError(t, safe.Edit(&d, "mail").Rename("email"))
	want := bson.D{
		{Key: "_id", Value: bson.ObjectID{1}}, {Key: "email", Value: "a"}, {Key: "z", Value: bson.D{{Key: "a", Value: int64(1)}}}, {Key: "b", Value: bson.A{1}},
	}
	assert.Equal(t, want, d)
}

// randomObject returns a random document or patch.
func randomObject(r *rand.Rand, depth int) map[string]any {
	object := map[string]any{}
	for range r.IntN(4) {
		member := []any{nil, 1, "a", []any{1}}[r.IntN(4)]
		if depth > 0 && r.IntN(2) == 0 {
			member = randomObject(r, depth-1)
		}
		object[string(rune('a'+r.IntN(3)))] = member
	}
	return object
}

func TestMergeAgreesWithEvanphx(t *testing.T) {
	r := rand.New(rand.NewPCG(73, 96))
	for range 2000 {
		doc, patch := marshalled(t, randomObject(r, 3)), []byte(marshalled(t, randomObject(r, 3)))
		want, err := jsonpatch.MergePatch([]byte(doc), patch)
		require.NoError(t, err)
		got := []byte(doc)
		require.NoError(t, safe.Edit(&got).Merge(patch))
		require.JSONEq(t, string(want), string(got), "%s into %s", patch, doc)
	}
}
