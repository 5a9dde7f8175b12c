package value_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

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
	Finds(t, list[1], list, safe.MustParse("1"))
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

func TestATokenIsAKeyOfPairsBeforeAnIndex(t *testing.T) {
	type pair struct{ Key, Value any }
	list := []pair{{"1", "one"}, {"0", "zero"}, {7, "seven"}}
	Matches(t, []string{"zero"}, list, "0")
	Matches(t, []string{"zero"}, &struct{ L []pair }{list}, "L.0")
	Matches(t, []string{"seven"}, list, "/7")
	Matches(t, []pair{list[2]}, list, "2")
	Matches(t, []pair{list[0]}, list, "[0]")
}

func TestAPairWrapsItsValue(t *testing.T) {
	type pair struct {
		Key   string
		Value any
	}
	web, db := pair{"web", []pair{{"port", 443}}}, pair{"db", map[string]any{"port": 80, "Key": "inner"}}
	root := map[string]any{"svc": []pair{web, db}}
	Matches(t, []int{443, 80}, root, "svc.*.port")
	Matches(t, []string{"web", "db"}, root, "svc.*.Key")
	Matches(t, []pair{web}, root, "svc[?@.port > 80]")
	Matches(t, []int{443}, root, "svc.web[?@ == 443]")
	Matches(t, []int{443, 80}, safe.Lax(root), "svc.*.PORT")
	Fails[int](t, safe.ErrNotFound, root, "svc", 0, "host")
	for _, expr := range []string{"..port", "..*.port", "..[?@.port].port", "..[?@ > 1]", "..*"} {
		assert.ElementsMatch(t, []int{443, 80}, slices.Collect(safe.All[int](root, safe.MustParse(expr))), expr)
	}
	for where, port := range safe.Matches[int](root, safe.MustParse("svc.*.port")) {
		Finds(t, port, root, where)
	}
}

func TestEveryReadAgreesOnALaxStepInAPairWhoseValueIsNil(t *testing.T) {
	list := []pair{{"a", nil}}
	Finds(t, list[0], safe.Lax(list), 0, 0)
	Fails[any](t, safe.ErrNil, safe.Lax(list), 0, "key")
	Fails[any](t, safe.ErrNil, list, 0, "key")
}

func TestTheHintToUseLaxIsTrueOfAPair(t *testing.T) {
	for _, held := range []any{"text", 1, `{"a": 1}`, "[1]", map[string]any{"A": 1}} {
		for _, step := range []any{0, "a", "key", []string{"0"}} {
			list := []pair{{"x", held}}
			isHinted := strings.Contains(ErrorOf[any](list, 0, step).Error(), "Lax would")
			assert.Equal(t, safe.Has(safe.Lax(list), 0, step), isHinted, "%v in %v", step, held)
		}
	}
}

func TestAnotherCaseNeverNamesAPairsOwnField(t *testing.T) {
	for _, other := range []any{[]pair{}, map[string]any{}, struct{ Level int }{}, "text", 1, nil} {
		for _, name := range []string{"key", "KEY", " Key", "value", "vALUE"} {
			list := safe.Lax([]pair{{"aws", map[string]any{"key": "k", "value": "k"}}, {"log", other}})
			step := fmt.Sprintf("[%q]", name)
			for _, expr := range []string{"*" + step, "[0,1]" + step, ".." + step} {
				Matches(t, []any{"k"}, list, expr)
			}
			assert.False(t, safe.Has(list, 1, name), "%q in %#v", name, other)
		}
	}
	list := safe.Lax([]pair{{"aws", map[string]any{"key": "k"}}})
	Finds(t, "aws", list, 0, "Key")
	Finds(t, "k", list, "AWS", "KEY")
}

func TestTheStepsOfAPairThatIsALaxListOfOneLeadToIt(t *testing.T) {
	for _, held := range []any{1, nil, []any(nil), []int{1}, []pair{{"b", 2}}, map[int]int{0: 1}, "[1]"} {
		for _, expr := range []string{"..*[:]", "..*[0]", "..*[-1]", "..*.0", "..*[0,-1]", "..*[0][0]", "..*[:][0]"} {
			list := safe.Lax([]pair{{"a", held}})
			found := 0
			for where, match := range safe.Matches[any](list, safe.MustParse(expr)) {
				assert.Equal(t, Hit(match), Got(safe.Path[any](list, where)), "%s on %v", expr, held)
				found++
			}
			assert.Positive(t, found, "%s on %v", expr, held)
		}
	}
}
