package edit_test

import (
	"database/sql"
	"encoding/json"
	"errors"
	"log/slog"
	"math"
	"net/netip"
	"net/textproto"
	"net/url"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const users = `{"full name":{"first":"f"},"health":1,"ids":[[7]],"users":[{"password":"p"}]}`

func TestAPathInALoneStringIsRefused(t *testing.T) {
	paths := strings.Fields(`..password $..password ..[0] users[*].password /users/0/password #/users/0 users[0].password
		$.users[0] $['ids'][0] ["ids"][0] .ids[0] users[?@.password] users[?match(@.password,'p')] ids[*] *[0] *.0 users.0["password"]`)
	for _, path := range append(paths, "full name.first") {
		for _, edit := range []func(safe.Editor) error{remove, set(1), set([]int{1}), add(1)} {
			change{users, path, edit, "use MustParse", safe.ErrType}.check(t)
		}
	}
	for _, path := range []string{"ids[0]", "ids[0][0]", "ids[0:1]", `users[0]["password"]`} {
		change{users, path, remove, "use MustParse", safe.ErrType}.check(t)
	}
}

func TestAKeyThatOnlyLooksLikeAPathIsEdited(t *testing.T) {
	keys := strings.Fields(`/health $.health $ref *.example.org ids[] ids[5] ../lib ..token /users/1/password users[*].token * [*] . .. / # tls.crt`)
	for _, key := range keys {
		change{users, key, remove, users, nil}.check(t)
	}
	for _, key := range append(keys, "ids[0]", "ids[0][0]", `users[0]["password"]`) {
		decoded, body := Decode(t, users), []byte(users)
		for _, root := range []any{&decoded, &body} {
			require.NoError(t, safe.Edit(root, key).Append(1), key)
			Finds(t, []int{1}, root, key)
			require.NoError(t, safe.Edit(root, key).Delete(), key)
			require.NoError(t, safe.Edit(root, key).Set(2), key)
			Finds(t, 2, root, key)
		}
	}

	change{`{"..a":1,"a":2}`, "..a", remove, `{"a":2}`, nil}.check(t)
	change{`{"a":2}`, []any{"..a"}, remove, `{"a":2}`, nil}.check(t)
	change{`{"a":[2]}`, []any{"a[*]"}, set(1), `{"a":[2],"a[*]":1}`, nil}.check(t)

	form := url.Values{"ids": {"1"}}
	require.NoError(t, safe.Edit(form, "ids[0]").Append("2"))
	assert.Equal(t, url.Values{"ids": {"1"}, "ids[0]": {"2"}}, form)
}

func TestTheSearchForALoneStringDoesNotSpoilTheEdit(t *testing.T) {
	var shared any
	for range 40 {
		shared = []any{shared, shared}
	}
	doc := map[string]any{"bad": json.RawMessage(`{`), "deep": Nest(10_002), "shared": shared}
	for _, key := range []string{"..token", "shared..[?@ == 1]", "bad.token"} {
		require.NoError(t, safe.Edit(doc, key).Set([]int{1}))
		assert.Equal(t, []int{1}, doc[key])
	}

	damaged := []any{json.RawMessage(`{`), map[string]any{"password": "p"}}
	refused(t, safe.ErrType, safe.Edit(map[string]any{"rows": damaged}, "..password").Delete())
}

func TestALoneStringThatCannotBeCheckedIsNotDeleted(t *testing.T) {
	cycle := map[string]any{}
	cycle["again"] = cycle
	for _, first := range []any{Nest(10_002), cycle} {
		doc := map[string]any{"a": first, "z": map[string]any{"token": "t"}}
		for _, err := range []error{
			safe.Edit(doc, "..token").Delete(), safe.Update(doc, upper, "..token"), safe.DeleteFunc(doc, always[any], "..token"),
		} {
			assert.Contains(t, refused(t, safe.ErrLimit, err), "[]any{key}")
		}
		assert.NoError(t, safe.Edit(doc, []any{"..token"}).Delete())

		doc["..token"] = 1
		assert.NoError(t, safe.Edit(doc, "..token").Delete())
		assert.Len(t, doc, 2)
	}
}

func TestToAddALoneStringTakesFixedWork(t *testing.T) {
	// The last child has the match, so a search that is refused has gone through all the others.
	for size, want := range map[int]error{10: safe.ErrType, 5000: nil} {
		object, typed, list := map[string]any{}, map[string]map[string]int{}, make([]any, size)
		for i := range size {
			object[strconv.Itoa(i)], typed[strconv.Itoa(i)] = nil, nil
		}
		last := map[string]int{"com": 1}
		object["last"], typed["last"], list[size-1] = last, last, last
		assert.ErrorIs(t, safe.Edit(object, "*.com").Set(1), want)
		assert.ErrorIs(t, safe.Edit(typed, "*.com").Set(last), want)
		assert.ErrorIs(t, safe.Edit(map[string]any{"l": list}, "..com").Append(1), want)
		assert.Equal(t, want == nil, object["*.com"] == 1)
	}

	// An early match is found in data of any size, and the edit has its whole budget.
	body := []byte(`{"users":[{"id":1}` + strings.Repeat(`,{"id":1}`, 20_000) + `]}`)
	refused(t, safe.ErrType, safe.Edit(&body, "users[*].id").Set(2))
	assert.NoError(t, safe.Edit(&body, "users[*].name").Set(make([]int, 10*1024)))
}

func TestTheSpellingOfAnotherToolIsRefused(t *testing.T) {
	const doc = `{"items":[{"labels":{"tls.crt":"c"}}],"labels":{"tls.crt":"c"},"none":null,"spec":{"replicas":1}}`
	for path, hint := range map[string]string{
		`labels.tls\.crt`:          "`.labels.tls\\.crt`",
		`{.spec.replicas}`:         "`.spec.replicas`",
		`{$.spec.replicas}`:        "`$.spec.replicas`",
		`items.#.labels`:           "`items.*.labels`",
		`labels.#.x`:               "`labels.*.x`",
		`spec.#`:                   "another tool",
		`.spec.#`:                  "another tool",
		`spec.#(replicas==1)`:      "another tool",
		`spec.#(a.b=="c")#.d`:      "another tool",
		`items[*].labels.tls\.crt`: "another tool",
		`items[0].#`:               "another tool",
	} {
		for _, edit := range []func(safe.Editor) error{remove, set(1), set([]int{1}), add(1)} {
			change{doc, expr(path), edit, hint, safe.ErrType}.check(t)
		}
	}
	for _, path := range []string{`new.tls\.crt`, `none.#`, `none.a.#(b)`} {
		change{doc, expr(path), set(1), "another tool", safe.ErrType}.check(t)
		change{doc, expr(path), remove, doc, nil}.check(t) // Nothing is there, whatever was meant.
	}
	for _, path := range []string{`..tls\.crt`, `..labels.tls\.crt`, `*.#.labels`, `..items.#.labels`, `{.items[*].labels}`, `{..labels}`, `labels.#[*]`} {
		change{doc, expr(path), remove, "another tool", safe.ErrType}.check(t)
	}

	var typed struct {
		Labels map[string]string
		Rest   map[string]int `yaml:",inline"`
		Pairs  []pair
	}
	for _, path := range []string{`Labels.tls\.crt`, `{.a}`, `Pairs.#`} {
		refused(t, safe.ErrType, safe.Edit(&typed, expr(path)).Set("1"))
		refused(t, safe.ErrType, safe.Edit(&typed, expr(path)).Delete())
	}
	assert.Zero(t, typed)
}

func TestSuchAKeyWorksIfItExistsOrIsQuoted(t *testing.T) {
	for _, c := range []change{
		{`{"a":{"#":1}}`, expr("a.#"), set(2), `{"a":{"#":2}}`, nil},
		{`{"a":{"#":1}}`, expr("a.#"), remove, `{"a":{}}`, nil},
		{`{"a\\":{}}`, expr(`a\.b`), set(2), `{"a\\":{"b":2}}`, nil},
		{`{"{":{}}`, expr(`{.a}`), remove, `{"{":{}}`, nil},
		{`[{},{"#":1},2]`, expr("*.#"), remove, `[{},{},2]`, nil},
		{`[[{"#":1}]]`, expr("..#"), remove, `[[{}]]`, nil},
		{`[]`, expr("*.#"), remove, `[]`, nil},

		{`{}`, expr(`a["#"]`), set(1), `{"a":{"#":1}}`, nil},
		{`{}`, expr(`.a."#"`), set(1), `{"a":{"#":1}}`, nil},
		{`{}`, expr(`/a/#`), set(1), `{"a":{"#":1}}`, nil},
		{`{}`, []string{"a", "#"}, set(1), `{"a":{"#":1}}`, nil},
		{`{}`, []any{`a\`, "#"}, set(1), `{"a\\":{"#":1}}`, nil},
		{`{}`, expr(`.tls\.crt`), set(1), `{"tls.crt":1}`, nil},
		{`{}`, expr(`.a\.#`), set(1), `{"a.#":1}`, nil},
		{`{}`, expr(`.a\\.b`), set(1), `{"a\\":{"b":1}}`, nil},

		{`{}`, expr(`a.#text`), set(1), `{"a":{"#text":1}}`, nil},
		{`{}`, expr(`a.c#.#(`), set(1), `{"a":{"c#":{"#(":1}}}`, nil},
		{`{}`, expr(`drives.C:\`), set(1), `{"drives":{"C:\\":1}}`, nil},
		{`{}`, expr(`{id}.{name}`), set(1), `{"{id}":{"{name}":1}}`, nil},
		{`{}`, expr(`keys.{.}`), set(1), `{"keys":{"{":{"}":1}}}`, nil},
	} {
		c.check(t)
	}
}

func TestALaxFractionReplacesAPlainInteger(t *testing.T) {
	for _, old := range []any{1, int8(1), int16(1), int32(1), int64(1), uint(1), uint8(1), uint16(1), uint32(1), uint64(1), uintptr(1)} {
		for given, want := range map[any]any{
			"0.5": 0.5, " -300.1 ": -300.1, "1e-3": 0.001, "9007199254740992.5": float64(1 << 53), 2.5: 2.5, "1": old, "1.0": old,
		} {
			doc := map[string]any{"n": old}
			require.NoError(t, safe.Edit(doc, "n").Set(safe.Lax(given)), "%v over a %T", given, old)
			assert.Equal(t, want, doc["n"], "%v over a %T", given, old)
		}
	}

	type level int
	doc := map[string]any{"named": level(1), "small": uint8(1), "typed": []int{1}}
	refused(t, safe.ErrRange, safe.Edit(doc, "named").Set(safe.Lax("0.5")))
	refused(t, safe.ErrRange, safe.Edit(doc, "typed", 0).Set(safe.Lax("0.5")))
	refused(t, safe.ErrRange, safe.Edit(doc, "small").Set(safe.Lax("300")))
	refused(t, safe.ErrRange, safe.Edit(doc, "small").Set(safe.Lax(math.NaN())))
	refused(t, safe.ErrType, safe.Edit(doc, "small").Set(safe.Lax("half")))
	assert.Equal(t, map[string]any{"named": level(1), "small": uint8(1), "typed": []int{1}}, doc)
}

type (
	joined     []string // A filter does not marshal a list.
	unwritable struct{ N int }
	hiding     struct {
		Name   string
		Secret string `json:"-"`
	}
)

func (j joined) MarshalText() ([]byte, error)   { return []byte(strings.Join(j, ",")), nil }
func (unwritable) MarshalJSON() ([]byte, error) { return nil, errors.New("no") }
func (h hiding) MarshalText() ([]byte, error)   { return []byte(h.Name), nil }

var noon = time.Date(2024, 6, 1, 12, 0, 0, 0, time.UTC)

// rowOf returns a list of one row, whose x is given.
func rowOf(x any) []any {
	return []any{map[string]any{"x": x, "text": "a"}}
}

func TestAnEditRefusesATestThatItCannotMake(t *testing.T) {
	const anyTest = `@.x!='a' 'a'!=@.x !(@.x<1) @.x!=null @.x!=@.text !match(@.x,'a') !search('a',@.x) !@[?@=='b'] value(@..x)!=1`
	const ordered = `!(@.x<'z') !(@.x>='z') !('z'<=@.x) !(@.text>@.x)`
	for _, c := range []struct {
		x       any
		filters string
		message string
	}{
		{joined{"a"}, anyTest, "does not call"},
		{&hiding{Name: "a"}, anyTest, "does not call"},
		{sql.Null[joined]{V: joined{"a"}, Valid: true}, anyTest, "does not call"},
		{unwritable{}, anyTest + " length(@.x)!=1", "has failed"},
		{netip.IPv6Loopback(), ordered, "cannot order"},
		{slog.LevelWarn, ordered, "cannot order"},
		{noon, ordered, "cannot order"},
		{sql.NullTime{Time: noon, Valid: true}, ordered, "cannot order"},
	} {
		for _, filter := range strings.Fields(c.filters) {
			path := expr("[?" + filter + "]")
			rows := rowOf(c.x)
			editor := safe.Edit(&rows, path)
			for _, err := range []error{editor.Delete(), editor.Set(1), safe.Edit(&rows, path, "list").Append(1)} {
				assert.Contains(t, refused(t, safe.ErrType, err), c.message, "%s on a %T", filter, c.x)
			}
			assert.Equal(t, rowOf(c.x), rows)
			assert.True(t, safe.Has(rows, path), "a read of %s on a %T", filter, c.x)
		}
	}
}

func TestAnEditActsOnATestThatItCanMake(t *testing.T) {
	for filter, x := range map[string]any{
		"@.x && @.x[0] == 'a' && length(@.x) == 1 && @.x != @.none":         joined{"a"},
		"@.x.N == 0 && (@.text == 'a' || @.x == 1)":                         unwritable{},
		"@.x == null && @.x != 'a'":                                         (*hiding)(nil),
		"@.x == '::1' && @.x != 'z' && match(@.x, ':.*') && !(@.x < 1)":     netip.IPv6Loopback(),
		"@.x > 3 && @.x == 'WARN' && @.x != null && !match(@.x, 'a')":       slog.LevelWarn,
		"@.x > '2024-06-01' && @.x <= @.x && @.x != 'never' && @.x != null": noon,
		"@.x < 'b'":                   sql.NullString{String: "a", Valid: true},
		"!(@.x < 'b')":                sql.NullTime{},
		"@.x != 'a' && !(@.x < 'a')":  []any{joined{}},
		"@.x == 'admin' && @.x < 'b'": []byte("admin"),
	} {
		rows := rowOf(x)
		assert.NoError(t, safe.Edit(&rows, expr("[?"+filter+"]")).Delete(), filter)
		assert.Empty(t, rows, filter)
	}
}

func TestABareOperandInADescentIsExempt(t *testing.T) {
	doc := map[string]any{"list": joined{"a", "b"}, "bad": unwritable{}, "level": slog.LevelWarn, "time": noon, "text": "b"}
	for _, filter := range []string{"@ == 'b'", "'b' <= @ && @ <= 'b'", "match(@, 'b')", "length(@) == 1 && @ == $.text"} {
		require.NoError(t, safe.Edit(doc, expr("..[?"+filter+"]")).Set("b"), filter)
		refused(t, safe.ErrType, safe.Edit(doc, expr("[?"+filter+"]")).Set("b"))
	}
	for _, path := range []string{"..[?@ != $.bad]", "..[?@.bad == 1]", "..[?@[?@ == 'b']]", "..x[?@ == 'b']"} {
		outer := map[string]any{"x": doc, "bad": unwritable{}}
		refused(t, safe.ErrType, safe.Edit(outer, expr(path)).Delete())
	}
	Matches(t, []string{"b", "b"}, doc, "..[?@ == 'b']")
}

func TestAnEditRefusesAPatternThatIsNoIRegexp(t *testing.T) {
	const doc = `{"i":[{"id":"1","l":[]},{"id":"x","l":[]}],"pattern":"\\d+"}`
	for _, filter := range []string{
		`!match(@.id, "\\d+")`, `search(@.id, "(?i)X")`, `!match(@.id, "[")`, `!match(@.none, "\\w")`, `!match(@.id, $.pattern)`,
		`@.id == "x" || !search(@.id, "\\s")`, `!@[?match(@, "\\d")]`,
	} {
		path := expr("i[?" + filter + "].l")
		for _, edit := range []func(safe.Editor) error{remove, set(1), add(1)} {
			change{doc, path, edit, `[0-9] for \d`, safe.ErrType}.check(t)
		}
		for _, edit := range []call{updating(to[any](1)), deleting(always[any])} {
			checkInEachForm(t, doc, "I-Regexp", safe.ErrType, func(root any) error { return edit(root, path) })
		}
	}
	Matches(t, []string{"1", "x"}, Decode(t, doc), `i[?!match(@.id, "\\d+")].id`)

	// No filter comes to these.
	change{`[]`, expr(`[?!match(@, "\\d")]`), remove, `[]`, nil}.check(t)
	change{`[1]`, expr(`[?@ == 1 || match(@, "\\d")]`), remove, `[]`, nil}.check(t)
}

func TestANearMissIsRefused(t *testing.T) {
	type settings struct {
		Ports []string       `yaml:"ports"`
		Rest  map[string]any `yaml:",inline"`
	}
	type numbered struct {
		Rest map[any]any `yaml:",inline"`
	}
	for _, c := range []struct {
		container  func() any
		key, meant string
	}{
		{func() any { return textproto.MIMEHeader{"X-Api-Key": {"s"}} }, "X-API-Key", `"X-Api-Key"`},
		{func() any { return map[any]any{404: []string{"s"}} }, "404", "the integer 404"},
		{func() any { return map[any]any{uint64(7): []string{"s"}} }, "7", "the integer 7"},
		{func() any { return []struct{ Key, Value any }{{-1, []string{"s"}}} }, "-1", "the integer -1"},
		{func() any { return &numbered{map[any]any{1: []string{"s"}}} }, "1", "the integer 1"},
		{func() any { return &settings{Ports: []string{"s"}} }, "PORTS", `"Ports"`},
	} {
		quoted := "['" + c.key + "']"
		for _, steps := range [][]any{
			{0, c.key}, {0, c.key, 0}, {expr("[0]" + quoted)}, {expr("[*]" + quoted)}, {expr("[*]" + quoted + "[*]")}, {expr("..[0]" + quoted)},
		} {
			root := []any{c.container()}
			editor := safe.Edit(root, steps)
			for _, err := range []error{
				editor.Delete(), editor.Set(nil), editor.Append("a"), editor.Insert("a"),
				safe.Update(root, to[any](nil), steps), safe.DeleteFunc(root, always[any], steps),
			} {
				assert.Regexp(t, c.key+`"?]?: .* probably meant: `+c.meant, refused(t, safe.ErrType, err), "%v", steps)
			}
			assert.Equal(t, []any{c.container()}, root)
		}
		assert.NoError(t, safe.Edit([]any{c.container()}, expr(".."+quoted)).Delete())
		assert.NoError(t, safe.Edit([]any{c.container()}, 0, "other").Set([]string{"a"}))
	}
}

func TestAKeyThatIsNoNearMissIsEdited(t *testing.T) {
	header := textproto.MIMEHeader{"X-Api-Key": {"a"}, "X-API-Key": {"b"}}
	require.NoError(t, safe.Edit(header, "X-API-Key").Delete())
	require.NoError(t, safe.Edit(header, "etag").Append("c"))
	assert.Equal(t, textproto.MIMEHeader{"X-Api-Key": {"a"}, "etag": {"c"}}, header)
	require.NoError(t, safe.Edit(map[string][]string(header), "X-API-Key").Append("d"))

	codes := map[any]any{404: "a"}
	require.NoError(t, errors.Join(safe.Edit(codes, expr("404")).Set("b"), safe.Edit(codes, "0404").Set("c"), safe.Edit(codes, "500").Set("d")))
	assert.Equal(t, map[any]any{404: "b", "0404": "c", "500": "d"}, codes)

	// What lies below a match is not edited.
	nested := map[string]any{"a": map[string]any{"404": map[string]any{"a": map[any]any{404: 1}}}}
	assert.NoError(t, safe.Edit(nested, expr(`..a["404"]`)).Delete())
}

func TestTheKeyOfAHeaderIsThatOfTextproto(t *testing.T) {
	for b := range 256 {
		for _, name := range []string{"a" + string(byte(b)) + "B-cD", string([]byte{byte(b)}) + "a--e"} {
			header := textproto.MIMEHeader{"other": nil}
			header.Set(name, "s")
			_, isExact := header[name]
			assert.Equal(t, isExact, safe.Edit(header, []any{name}).Delete() == nil, "%q", name)
		}
	}
}
