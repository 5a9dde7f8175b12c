package syntax_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func TestFilterErrors(t *testing.T) {
	for filter, want := range map[string]string{
		`@.a = 1`:              `to compare, write "=="`,
		`(@.a = 1)`:            `to compare, write "=="`,
		`length(@) = 1`:        `to compare, write "=="`,
		`@.a and @.b`:          `write "&&"`,
		`@.a == 1 OR @.b`:      `write "||"`,
		`not @.a`:              `write "!"`,
		`@.a =~ /x/`:           `write match(`,
		`type == "Ready"`:      `a field starts with "@"`,
		`.type == "Ready"`:     `a field starts with "@"`,
		`@.type == Ready`:      `text is in quotes`,
		`@.content-type == ''`: `in brackets`,
		`@.* == 1`:             `at most one match`,
		`match(@, 'a') == 1`:   `not a test`,
		`true`:                 `a value alone is no test`,
		`size(@) == 1`:         `the function length`,
		`count(1) == 1`:        `expected a query`,
		`match(@)`:             `a pattern`,
		`length(@, @) == 1`:    `expected ")"`,
		`@ == 'a`:              `quote`,
		`!(@ == )`:             `expected`,
		`@ == 01`:              `a number as JSON writes it`,
		`!@.a == 1`:            `expected an operator`,
	} {
		_, err := safe.Parse("a[?" + filter + "]")
		assert.ErrorIs(t, err, safe.ErrSyntax, filter)
		assert.ErrorContains(t, err, want, filter)
	}
}

func TestFilterLimits(t *testing.T) {
	for _, nest := range [][2]string{{"(", ")"}, {"@[?", "]"}} {
		text := func(n int) string {
			return "[?" + strings.Repeat(nest[0], n-1) + "@" + strings.Repeat(nest[1], n-1) + "]"
		}
		_, err := safe.Parse(text(64))
		assert.NoError(t, err)
		_, err = safe.Parse(text(65))
		assert.ErrorIs(t, err, safe.ErrLimit)
	}
	for _, filter := range []string{
		"match(@, 'a{1001}')", "match(@, '" + strings.Repeat("(", 100) + "')", strings.Repeat("match(@, 'a{1000}')||", 60) + "@", "@..a..a..a..a..a",
	} {
		_, err := safe.Parse("[?" + filter + "]")
		assert.ErrorIs(t, err, safe.ErrLimit, filter)
	}
}

func TestLeadingDot(t *testing.T) {
	doc := Decode(t, `{"a.b": {"c/d": [1, 2]}, "*": 3, "a\\": {"b": 4}, "n": {"0": 5}}`)
	Matches(t, []any{doc}, doc, ".")
	for _, expr := range []string{`.a\.b.c/d[1]`, `.a\.b.c\/d.1`, `."a.b".c/d.[-1]`, `.["a.b"]..[?@ > 1]`} {
		Matches(t, []int{2}, doc, expr)
	}
	Matches(t, []int{3}, doc, `.\*`)
	Matches(t, []int{4}, doc, `.a\\.b`)
	Matches(t, []int{4}, doc, `a\.b`)
	Matches(t, []int{5}, doc, `.n.0`)
}

func TestSpellingsOfOtherTools(t *testing.T) {
	doc := Decode(t, `{"a": {"b": 1}, "list": [{"id": 1}]}`)
	for text, meant := range map[string]string{`a\.b`: `.a\.b`, "{.a.b}": ".a.b", "{$.a}": "$.a", "list.#.id": "list.*.id", "{.list[*].id}": ".list[*].id"} {
		assert.ErrorContains(t, ErrorOf[any](doc, safe.MustParse(text)), "did you mean the expression `"+meant+"`?")
	}
	_, err := safe.Parse("{.list[0]}")
	assert.ErrorContains(t, err, "`.list[0]`")
	for _, text := range []string{"a.c", `['a\\.b']`, "{.a.}"} {
		assert.NotContains(t, ErrorOf[any](doc, safe.MustParse(text)).Error(), "did you mean")
	}
}
