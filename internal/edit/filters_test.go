package edit_test

import (
	"database/sql"
	"errors"
	"log/slog"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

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
