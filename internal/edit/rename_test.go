package edit_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/netip"
	"net/textproto"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func renaming(name string) func(safe.Editor) error {
	return func(e safe.Editor) error { return e.Rename(name) }
}

func TestRename(t *testing.T) {
	for _, c := range []change{
		{`{"a":null,"z":1}`, "a", renaming("b"), `{"b":null,"z":1}`, nil},
		{`{"a":1}`, "a", renaming("a"), `{"a":1}`, nil},
		{`{"a":1}`, "a", renaming("x.y"), `{"x.y":1}`, nil},
		{`{"b":1}`, "a", renaming("b"), `{"b":1}`, nil},
		{`null`, expr("a.b[0].c"), renaming("b"), `null`, nil},
		{`[]`, expr("[*].a"), renaming("b"), `[]`, nil},
		{`[{"a":1},{"a":2},{"c":3},4]`, expr("[*].a"), renaming("b"), `[{"b":1},{"b":2},{"c":3},4]`, nil},
		{`{"a":{"a":[{"a":1}]}}`, expr("..a"), renaming("b"), `{"b":{"b":[{"b":1}]}}`, nil},
		{`{"a":1}`, expr("['a','a']"), renaming("b"), `{"b":1}`, nil},
		{`{"a":1,"c":2}`, expr("[?@ == 1]"), renaming("b"), `{"b":1,"c":2}`, nil},

		{`{"a":1,"b":null}`, "a", renaming("b"), `$.a: the new name is taken`, safe.ErrType},
		{`[{"a":1},{"a":1,"b":2}]`, expr("[*].a"), renaming("b"), `$[1].a: the new name is taken`, safe.ErrType},
		{`{"a":1,"c":2}`, expr("*"), renaming("b"), `more than one key`, safe.ErrType},
		{`[1]`, 0, renaming("b"), `only a key`, safe.ErrType},
		{`{}`, expr("$"), renaming("b"), `only a key`, safe.ErrType},
		{`{"a":1}`, expr("a.b"), renaming("c"), `$.a.b: found`, safe.ErrType},
		{`{"a":{"b":1}}`, "a.b", renaming("c"), `use MustParse`, safe.ErrType},
	} {
		c.check(t)
	}
}

func TestRenameInText(t *testing.T) {
	for text, want := range map[string]string{
		"{\n  \"\\u0061\" : 1.50,\n  \"c\": 1\n}\n": "{\n  \"<\\\"é\" : 1.50,\n  \"c\": 1\n}\n",
		`{"a":1,"c":2,"a":{"a":3,"a":4}}`:           `{"c":2,"<\"é":{"<\"é":4}}`,
	} {
		body := []byte(text)
		require.NoError(t, safe.Edit(&body, expr("..a")).Rename(`<"é`))
		assert.Equal(t, want, string(body))
	}

	body := []byte(`{"a":1}`)
	refused(t, safe.ErrType, safe.Edit(&body, "a").Rename("\xff"))
	refused(t, safe.ErrType, safe.Edit(body, "a").Rename("b"))
	require.NoError(t, safe.Edit(&body, expr("*")).Rename("b"))
	assert.Equal(t, `{"b":1}`, string(body))
}

func TestRenameInGoValues(t *testing.T) {
	type inline struct {
		Port int            `yaml:"port"`
		Rest map[string]int `yaml:",inline"`
	}
	type boxed struct{ Text json.RawMessage }
	local, other := netip.IPv6Loopback(), netip.IPv4Unspecified()
	for _, c := range []struct {
		old  any
		step any
		name string
		want any // or a part of the message
	}{
		{map[Label]int{"a": 1}, "a", "b", map[Label]int{"b": 1}},
		{map[any]any{404: nil}, 404, "gone", map[any]any{"gone": nil}},
		{map[any]any{404: 1}, 404, "404", map[any]any{"404": 1}},
		{map[int8]int{1: 1}, 1, "2", map[int8]int{2: 1}},
		{map[netip.Addr]int{local: 1}, "::1", "0.0.0.0", map[netip.Addr]int{other: 1}},
		{textproto.MIMEHeader{"Etag": nil}, "Etag", "ETag", textproto.MIMEHeader{"ETag": nil}},
		{inline{Rest: map[string]int{"a": 1}}, "a", "b", inline{Rest: map[string]int{"b": 1}}},
		{[]pair{{"z", 1}, {"a", 2}, {"c", 3}}, "a", "b", []pair{{"z", 1}, {"b", 2}, {"c", 3}}},
		{[]pair{{"a", 1}, {"c", 2}, {"a", 3}}, "a", "b", []pair{{"c", 2}, {"b", 3}}},
		{[]pair{{"a", 1}, {"a", 2}}, 1, "b", []pair{{"b", 2}}},
		{[]pair{{"a", []pair{{"a", 1}}}}, expr("..a"), "b", []pair{{"b", []pair{{"b", 1}}}}},
		{map[string]boxed{"a": {[]byte(`{"a":1}`)}}, expr("..a"), "b", map[string]boxed{"b": {[]byte(`{"b":1}`)}}},

		{map[int8]int{1: 1}, 1, "b", "cannot be a key"},
		{map[int8]int{1: 1}, 1, "300", "cannot be a key"},
		{map[any]any{404: 1, "a": 2}, "a", "404", "is taken"},
		{textproto.MIMEHeader{"Etag": nil, "A": nil}, "A", "ETag", "is taken"},
		{inline{Rest: map[string]int{"a": 1}}, "a", "port", "is taken"},
		{[]boxed{{}}, expr("*.Txet"), "b", "no such field"},
		{inline{}, "port", "b", "only a key"},
		{[]pair{{"a", 1}, {"b", 2}}, "a", "b", "is taken"},
		{[]pair{{"a", 1}}, expr("[0].Value"), "b", "only a key"},
		{NewStore("a", 1), "a", "b", "known by its methods"},
	} {
		before := fmt.Sprint(c.old)
		root := []any{c.old}
		err := safe.Edit(root, 0, c.step).Rename(c.name)
		if message, fails := c.want.(string); fails {
			assert.Contains(t, refused(t, safe.ErrType, err), message, before)
			assert.Equal(t, before, fmt.Sprint(root[0]))
			continue
		}
		require.NoError(t, err, before)
		assert.Equal(t, c.want, root[0])
	}
	assert.NoError(t, safe.Edit(nil, "a").Rename("b"))
}

// sharingDocument returns a random document in which some maps are met more than once.
func sharingDocument(random *rand.Rand, depth int, made *[]any) any {
	switch kind := random.IntN(6); {
	case depth == 0 || kind == 0:
		return []any{nil, 1.0, "a"}[random.IntN(3)]
	case kind == 1 && len(*made) > 0:
		return (*made)[random.IntN(len(*made))]
	case kind == 2:
		return []any{sharingDocument(random, depth-1, made), sharingDocument(random, depth-1, made)}
	}
	object := map[string]any{}
	for range random.IntN(3) {
		object[string("aabc"[random.IntN(4)])] = sharingDocument(random, depth-1, made)
	}
	*made = append(*made, object)
	return object
}

// renameByModel renames the keys that a read matches in doc, and reports whether it could.
func renameByModel(doc any, path *safe.Expr, name string) bool {
	type entry struct {
		object map[string]any
		key    string
	}
	byMap := map[uintptr]entry{}
	for where := range safe.Matches[any](doc, path) {
		key, parent, _ := safe.Pop(where)
		object, isMap := safe.PathOr[any](doc, nil, parent).(map[string]any)
		if !isMap {
			return false
		}
		id := reflect.ValueOf(object).Pointer()
		earlier, isWanted := byMap[id]
		_, isTaken := object[name]
		if isWanted && earlier.key != key || isTaken && key != name {
			return false
		}
		byMap[id] = entry{object, key.(string)}
	}
	for _, e := range byMap {
		value := e.object[e.key]
		delete(e.object, e.key)
		e.object[name] = value
	}
	return true
}

func TestRenameFollowsTheModel(t *testing.T) {
	paths := strings.Fields(`..a ..b ..a.b ..a..b *.a *.* ..[?@==1] ..['a','b'] *..a ..a.*`)
	renamed := 0
	for seed := range Scaled(10_000) {
		path, name := expr(paths[seed%len(paths)]), []string{"new", "new", "c", "a"}[seed/len(paths)%4]
		newDocument := func() any {
			return []any{sharingDocument(rand.New(rand.NewPCG(uint64(seed), 51)), 4, new([]any))}
		}
		before := marshal(t, newDocument())

		// In text, nothing is shared, and each "a" that is 1 has an equal key before it.
		text := json.RawMessage(strings.ReplaceAll(before, `"a":1`, `"a":"hidden","a":1`))
		for root, want := range map[any]any{Ptr(newDocument()): newDocument(), &text: Decode(t, before)} {
			err := safe.Edit(root, path).Rename(name)
			if !renameByModel(want, path, name) {
				refused(t, safe.ErrType, err)
			} else {
				require.NoError(t, err, "%v to %s in %s", path, name, before)
			}
			require.JSONEq(t, marshal(t, want), marshal(t, root), "%v to %s in %s", path, name, before)
			if marshal(t, want) != before {
				renamed++
			}
		}
	}
	assert.Greater(t, renamed, Scaled(10_000)/5)
}
