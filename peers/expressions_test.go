package peers

import (
	"encoding/json"
	"errors"
	"math/rand/v2"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/go-openapi/jsonpointer"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/theory/jsonpath"
	"go.mongodb.org/mongo-driver/v2/bson"
	yaml2 "go.yaml.in/yaml/v2"
	yaml3 "go.yaml.in/yaml/v3"

	"github.com/safe/safe"
)

type random struct{ *rand.Rand }

func (r random) oneOf(options ...string) string { return options[r.IntN(len(options))] }

func (r random) key() string {
	return r.oneOf("a", "a", "a", "b", "b", "0", "0", "1", "", "é", "a/b", "~1", "x.y", "%", " ", `"`, "-")
}

// document returns decoded JSON whose objects have at most the given width.
func (r random) document(depth, width int) any {
	switch kind := r.IntN(9); {
	case depth == 0 || kind == 0:
		return []any{nil, true, "text", "t", 2.0, r.Float64()}[r.IntN(6)]
	case kind < 5:
		list := make([]any, r.IntN(5))
		for i := range list {
			list[i] = r.document(depth-1, width)
		}
		return list
	}
	object := map[string]any{}
	for range width {
		object[r.key()] = r.document(depth-1, width)
	}
	return object
}

func (r random) selector() string {
	bound := func() string { return r.oneOf("", strconv.Itoa(r.IntN(11)-5)) }
	return r.oneOf("*", "?"+r.filter(2), "?"+r.filter(0), strconv.Quote(r.key()), strconv.Itoa(r.IntN(7)-3), bound()+":"+bound()+r.oneOf("", ":"+bound()))
}

// filter returns a logical expression.
func (r random) filter(depth int) string {
	singular := func() string {
		return r.oneOf("@", "@", "@", "$") + r.oneOf("", ".a", ".a", ".b", "[0]", "[-1]", ".a.a", "['é']")
	}
	many := func() string { return singular() + r.oneOf(".*", "..a", "[0,1]", "[1:]") }
	value := func() string {
		return r.oneOf(singular(), singular(), singular(), "null", "true", "'text'", "'t'", "0.5", "2", "1e0",
			"length("+singular()+")", "count("+many()+")", "value("+many()+")")
	}
	if depth > 0 && r.IntN(2) == 0 {
		a, b := r.filter(depth-1), r.filter(depth-1)
		return r.oneOf(a+" && "+b, a+"||"+b, "!("+a+")", "("+a+")&&"+b, singular()+"[?"+a+"]")
	}
	// The peer departs from the RFC for "<=", ">=" and ">" between values that have no order,
	// and panics on a pattern that is absent.
	comparison := r.oneOf(value()+r.oneOf("==", " == ", "!=", "<")+value(), value()+r.oneOf("<=", ">=", ">")+r.oneOf("2", "'t'"))
	call := r.oneOf("match(", "search(", "!match(") + singular() + "," + r.oneOf("'t.*'", "'[a-f]x'", "'(te|x)+t?'", "'e{2}'", "@") + ")"
	return r.oneOf(comparison, comparison, comparison, call, singular(), "!"+singular(), many())
}

func (r random) query() string {
	query := "$"
	for range 1 + r.IntN(3) {
		brackets := "[" + r.selector() + r.oneOf("", "", ", "+r.selector()) + "]"
		query += r.oneOf(".a", ".b", ".*", "..a", "..*", brackets, brackets, " "+brackets, ".."+brackets)
	}
	return query
}

// texts returns each value as JSON.
func texts(t *testing.T, values []any) (list []string) {
	for _, v := range values {
		text, err := json.Marshal(v)
		require.NoError(t, err)
		list = append(list, string(text))
	}
	return list
}

func TestJSONPathAgreesWithTheory(t *testing.T) {
	const runs = 20_000
	r, matched := random{rand.New(rand.NewPCG(1, 2))}, 0
	for i := range runs {
		// The RFC leaves the order of an object's members open, so order is
		// compared only where no object has two.
		width := 1 + i%2*3
		doc, query := r.document(4, width), r.query()
		want := texts(t, jsonpath.MustParse(query).Select(doc))
		got := texts(t, slices.Collect(safe.All[any](doc, safe.MustParse(query))))
		if width > 1 {
			slices.Sort(want)
			slices.Sort(got)
		}
		require.Equal(t, want, got, "%s on %v", query, doc)
		matched += min(len(got), 1)
	}
	assert.Greater(t, matched, runs/4)
}

func TestJSONPointerAgreesWithOpenAPI(t *testing.T) {
	const runs = 20_000
	r, hits := random{rand.New(rand.NewPCG(3, 4))}, 0
	for range runs {
		doc, text := r.document(4, 8), ""
		for range r.IntN(4) {
			text += "/" + strings.NewReplacer("~", "~0", "/", "~1").Replace(r.key())
		}
		pointer, err := jsonpointer.New(text)
		require.NoError(t, err)
		want, _, err := pointer.Get(doc)
		for _, expr := range []string{text, "#" + (&url.URL{Fragment: text}).EscapedFragment()} {
			got, ok := safe.Query[any](doc, expr)
			require.Equal(t, err == nil, ok, "%s on %v", expr, doc)
			require.Equal(t, want, got, "%s on %v", expr, doc)
		}
		if err == nil && text != "" {
			hits++
		}
	}
	assert.Greater(t, hits, 1000, "the pointers must often lead somewhere")
}

func TestFiltersAgreeOnEveryKindOfValue(t *testing.T) {
	pod := newPod()
	text, err := json.Marshal(pod)
	require.NoError(t, err)
	parsed, err := safe.ParseJSON(text)
	require.NoError(t, err)
	var decoded, yamlV2, yamlV3 any
	var ordered bson.D
	require.NoError(t, errors.Join(json.Unmarshal(text, &decoded), yaml2.Unmarshal(text, &yamlV2), yaml3.Unmarshal(text, &yamlV3),
		bson.UnmarshalExtJSON(text, false, &ordered)))

	for _, root := range []any{pod, decoded, parsed, json.RawMessage(text), yamlV2, yamlV3, ordered} {
		matches(t, []string{"False"}, root, `status.conditions[?(@.type=="Ready")].status`)
		matches(t, []string{"Initialized"}, root, `.status.conditions[?@.status != $.status.conditions[-1].status].type`)
		matches(t, []string{"Ready"}, root, `$.status.conditions[?@ == $.status.conditions[1]].type`)
		matches(t, []string{"/srv"}, root, `spec.volumes[?match(@.name, 'd.t.') && length($.metadata.labels) == 1].hostPath.path`)
		matches(t, []string{"front"}, root, `.metadata.labels.app\.example/tier`)
	}
}
