package edit_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
)

type (
	pairs     []pair
	namedPair struct {
		Key   string `json:"k"`
		Value any    `json:"v"`
	}
)

func TestAnEditDoesNotMixUpAPairWithItsFields(t *testing.T) {
	nested := func() any { return pairs{{"db", pairs{{"host", "h"}}}} }
	numbered := func() any { return pairs{{"10", "a"}, {"20", pairs{{"x", 1}}}} }
	inList := func() any { return []any{numbered()} }
	tagged := func() any { return []namedPair{{"10", "a"}, {"v", "b"}} }
	tags := func() any { return pairs{{"Key", "env"}, {"Value", "prod"}} }
	beside := func() any { return map[string]any{"Value": 1, "d": pairs{{"a", 2}}} }

	for _, c := range []struct {
		root  func() any
		path  string
		do    func(safe.Editor) error
		want  string // the root afterwards or, with a sentinel, a part of the message
		fails error
	}{
		// A wildcard or a filter may select a pair, but of its fields only a Value to be set.
		{nested, "*", set(1), "[{db 1}]", nil},
		{nested, "..*", remove, "[]", nil},
		{nested, "*.*", set(1), "$[0].Key: the path selects a field", safe.ErrType},
		{nested, "*.*", remove, "$[0].Key: ", safe.ErrType},
		{nested, "*['Key',*]", set("x"), "$[0].Key: ", safe.ErrType},
		{nested, "..[?@ == 'host']", set("x"), "$[0].Value[0].Key: ", safe.ErrType},
		{nested, "..[?@ == 'h']", set("x"), "[{db [{host x}]}]", nil},
		{nested, "..[?@ == 'h']", remove, "$[0].Value[0].Value: ", safe.ErrType},
		{nested, "*[?@.host].host", set("x"), "[{db [{host x}]}]", nil},

		// A field may be named, but after ".." not if a key has that name too.
		{nested, "*.Key", set("x"), "[{x [{host h}]}]", nil},
		{nested, "..Key", set("x"), "[{x [{x h}]}]", nil},
		{nested, "..Value", remove, "[{db <nil>}]", nil},
		{tags, "Value", set("x"), "[{Key env} {Value x}]", nil},
		{tags, "..Value", set("x"), "both a key and a pair's own field", safe.ErrType},
		{tags, "..Key", remove, "both", safe.ErrType},
		{tagged, "..v", remove, "both", safe.ErrType},
		{beside, "..Value", remove, "both", safe.ErrType},
		{beside, "..Key", set("x"), "map[Value:1 d:[{x 2}]]", nil},

		// A token is a key, or an index before the name of a field.
		{numbered, "20", remove, "[{10 a}]", nil},
		{numbered, "[1]", remove, "[{10 a}]", nil},
		{numbered, "1", remove, "$[1]: no such key in edit_test.pairs, but a pair is at that index", safe.ErrType},
		{numbered, "-1", remove, "that index", safe.ErrType},
		{numbered, "/1", set(2), "that index", safe.ErrType},
		{numbered, "1.x", set(2), "that index", safe.ErrType},
		{numbered, "1.none", remove, "that index", safe.ErrType},
		{numbered, "1[*].Value", set(2), "that index", safe.ErrType},
		{numbered, "..1", remove, "that index", safe.ErrType},
		{inList, "*.1", remove, "that index", safe.ErrType},
		{inList, "*.1.none", remove, "that index", safe.ErrType},
		{numbered, "2", remove, "[{10 a} {20 [{x 1}]}]", nil},
		{numbered, "2", set("c"), "[{10 a} {20 [{x 1}]} {2 c}]", nil},
		{numbered, "1.Value", set(2), "[{10 a} {20 2}]", nil},
		{numbered, "1['Key','Value']", set("x"), "[{10 a} {x x}]", nil},
		{inList, "*.0.Value", remove, "[[{10 <nil>} {20 [{x 1}]}]]", nil},
		{tagged, "/0/v", set(2), "[{10 2} {v b}]", nil},
		{numbered, "2.Key", set("30"), "[{10 a} {20 [{x 1}]} {30 <nil>}]", nil},
		{numbered, "3.Key", set("30"), "index out of range", safe.ErrNotFound},

		// By name and by index, a pair is one place.
		{numbered, "['10',0]", remove, "[{20 [{x 1}]}]", nil},
		{numbered, "['20',1].y", add(1), "[{10 a} {20 [{x 1} {y [1]}]}]", nil},
	} {
		root := c.root()
		err := c.do(safe.Edit(&root, expr(c.path)))
		if c.fails == nil {
			assert.NoError(t, err, c.path)
			assert.Equal(t, c.want, fmt.Sprint(root), c.path)
			continue
		}
		assert.Contains(t, refused(t, c.fails, err), c.want, c.path)
		assert.Equal(t, c.root(), root, c.path)
	}
}
