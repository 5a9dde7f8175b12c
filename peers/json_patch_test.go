package peers

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	jsonpatch "github.com/evanphx/json-patch/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
)

// An operation is one of a JSON Patch (RFC 6902).
type operation struct {
	Op    string `json:"op"`
	Path  string `json:"path"`
	From  string `json:"from"`
	Value any    `json:"value"`
}

// apply makes the operation in the document that root points to. One that fails may have
// made a part of its change, so a patch works on a copy.
func (o operation) apply(root any) error {
	path, from := safe.MustParse(o.Path), safe.MustParse(o.From)
	switch o.Op {
	case "add":
		return patchAdd(root, o.Path, o.Value)
	case "remove":
		_, err := safe.Require[any](root, path)
		return errors.Join(err, safe.Edit(root, path).Delete())
	case "replace":
		return safe.Update(root, func(any) (any, error) { return o.Value, nil }, path)
	case "copy":
		v, err := safe.Require[any](root, from)
		return errors.Join(err, patchAdd(root, o.Path, v))
	case "move":
		v, err := safe.Require[any](root, from)
		return errors.Join(err, safe.Edit(root, from).Delete(), patchAdd(root, o.Path, v))
	}
	v, err := safe.Require[any](root, path)
	if err == nil && !reflect.DeepEqual(v, o.Value) {
		return errors.New("the test has failed")
	}
	return err
}

// patchAdd inserts into a list, and sets in an object. Unlike Set, the RFC makes no parent.
func patchAdd(root any, pointer string, v any) error {
	at, parent := safe.Edit(root, safe.MustParse(pointer)), safe.MustParse(pointer[:strings.LastIndex(pointer, "/")])
	if _, isList := safe.Path[[]any](root, parent); isList {
		return at.Insert(v)
	}
	_, err := safe.Require[map[string]any](root, parent)
	return errors.Join(err, at.Set(v))
}

var patchKeys = []string{"a", "b", "0", "1", "-", "-1", "a/b", "m~n"}

func randomDocument(r *rand.Rand, depth int) any {
	if depth == 0 {
		return []any{1.0, 2.5, "text", true, nil, []any{}, map[string]any{}}[r.IntN(7)]
	}
	list, object := make([]any, r.IntN(4)), map[string]any{}
	for i := range list {
		list[i] = randomDocument(r, r.IntN(depth))
		object[patchKeys[r.IntN(len(patchKeys))]] = list[i]
	}
	return []any{list, object}[r.IntN(2)]
}

// randomPointer returns one to a value below the root of doc, or to a place near one.
func randomPointer(r *rand.Rand, doc any) string {
	places := [][]any{nil}
	for where := range safe.Matches[any](doc, safe.MustParse("..*")) {
		places = append(places, where)
	}
	steps := places[r.IntN(len(places))]
	for len(steps) == 0 || r.IntN(4) == 0 {
		steps = append(steps, patchKeys[r.IntN(len(patchKeys))])
	}
	pointer := ""
	for _, step := range steps {
		pointer += "/" + strings.NewReplacer("~", "~0", "/", "~1").Replace(fmt.Sprint(step))
	}
	return pointer
}

func randomOperation(r *rand.Rand, doc any) operation {
	ops := []string{"add", "remove", "replace", "copy", "move", "test"}
	o := operation{ops[r.IntN(len(ops))], randomPointer(r, doc), randomPointer(r, doc), randomDocument(r, r.IntN(3))}
	if o.Op == "test" && r.IntN(2) == 0 {
		o.Value = safe.PathOr(doc, o.Value, safe.MustParse(o.Path))
	}
	return o
}

// byEvanphx returns the text after the operation, with the negative indexes that the RFC lacks turned off.
func (o operation) byEvanphx(t *testing.T, text []byte) ([]byte, error) {
	encoded, err := json.Marshal([]operation{o})
	require.NoError(t, err)
	patch, err := jsonpatch.DecodePatch(encoded)
	require.NoError(t, err)
	options := jsonpatch.NewApplyOptions()
	options.SupportNegativeIndices = false
	return patch.ApplyWithOptions(text, options)
}

// isBeyondEvanphx reports whether that library cannot make the test o. It takes an absent member
// for null, which the RFC does not, and it panics on a null inside what it compares.
func (o operation) isBeyondEvanphx(doc any) bool {
	old, ok := safe.Path[any](doc, safe.MustParse(o.Path))
	return !ok && o.Value == nil || safe.Has([]any{old, o.Value}, safe.MustParse("*..[?@ == null]"))
}

func TestEveryOperationOfJSONPatch(t *testing.T) {
	const runs = 6000
	r, outcomes := rand.New(rand.NewPCG(1, 2)), map[string]int{}
	for range runs {
		doc := randomDocument(r, 4)
		text, err := json.MarshalIndent(doc, "", " ")
		require.NoError(t, err)
		o := randomOperation(r, doc)
		if o.Op == "test" && o.isBeyondEvanphx(doc) {
			continue
		}
		want, wantErr := o.byEvanphx(t, text)
		outcomes[fmt.Sprint(o.Op, " ", wantErr == nil)]++

		for _, root := range []any{&doc, new(json.RawMessage(text))} {
			err := o.apply(root)
			require.Equal(t, wantErr == nil, err == nil, "%+v on %s: %v; %v", o, text, wantErr, err)
			if err == nil {
				got, err := json.Marshal(root)
				require.NoError(t, err)
				require.JSONEq(t, string(want), string(got), "%+v on %s", o, text)
			}
		}
	}
	assert.Len(t, outcomes, 12)
	for outcome, n := range outcomes {
		assert.Greater(t, n, runs/50, outcome)
	}
}
