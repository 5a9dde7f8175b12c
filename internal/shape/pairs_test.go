package shape_test

import (
	"testing"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

type pair struct{ Key, Value any }

func TestPairLists(t *testing.T) {
	list := []pair{{"a", 1}, {80, "http"}, {Label("b"), nil}, {"a", 2}, {"0", "zero"}}
	Finds(t, 2, list, "a")
	Finds[any](t, nil, list, "b")
	Finds(t, "zero", list, "0")
	Finds(t, "http", list, safe.MustParse("80"))
	Finds(t, list[0], list, safe.MustParse("0"))
	Finds(t, list[4], list, -1)
	Fails[any](t, safe.ErrNotFound, list, "c")
	Fails[any](t, safe.ErrNotFound, list, 80)
	Fails[any](t, safe.ErrNotFound, []pair(nil), "a")
	Matches(t, list, list, "*")
	Matches(t, []int{2}, list, "..a")
	Finds(t, map[any]any{"a": 2, 80: "http", Label("b"): nil, "0": "zero"}, list)
	Fails[map[any]any](t, safe.ErrType, []pair{{[]int{1}, 1}})

	Fails[any](t, safe.ErrType, []struct{ Key, Value string }{{"a", "b"}}, "a")
	Fails[any](t, safe.ErrType, []struct{ Key, Value, More any }{{"a", "b", "c"}}, "a")
	Fails[any](t, safe.ErrType, []struct {
		Key   string
		Value any `json:"-"`
	}{{"a", "secret"}}, safe.MustParse("a"))
}

func TestTokenThatIsAnIndexOfPairsStaysOne(t *testing.T) {
	list := []struct{ Key, Value any }{{"1", "by name"}, {"b", "by index"}}
	Finds(t, "by index", list, []string{"1", "Value"})
	Finds(t, "by name", list, "1")
}
