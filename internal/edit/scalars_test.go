package edit_test

import (
	"database/sql"
	"encoding/json"
	"fmt"
	"log/slog"
	"net"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

type (
	// These marshal to a scalar.
	version struct {
		Major int
		Pre   []int
	}
	textOnly struct{ N int }
	epoch    int

	// These do not.
	counted struct{ N int }
	ring    struct {
		N    int
		Next *ring
	}
	digits int
	shade  uint8
)

func (v version) MarshalJSON() ([]byte, error)   { return json.Marshal(fmt.Sprint(v.Major, v.Pre)) }
func (o *textOnly) MarshalText() ([]byte, error) { return fmt.Append(nil, o.N), nil }
func (e epoch) MarshalJSON() ([]byte, error)     { return json.Marshal(fmt.Sprint(int(e))) }
func (c counted) MarshalJSON() ([]byte, error)   { return json.Marshal([]int{c.N}) }
func (*ring) MarshalJSON() ([]byte, error)       { panic("it would go round for ever") }
func (d digits) MarshalJSON() ([]byte, error)    { return json.Marshal(int(d)) }
func (shade) MarshalText() ([]byte, error)       { return []byte("grey"), nil }

func TestADescentDoesNotTakeAScalarApart(t *testing.T) {
	scalars := func() map[string]any {
		return map[string]any{
			"bytes": []byte{1}, "array": &[2]byte{1, 1}, "ip": net.IP{1, 1, 1, 1}, "wrapped": sql.Null[[]byte]{V: []byte{1}, Valid: true},
			"version": version{1, []int{1}}, "text": &textOnly{1}, "list": []textOnly{{1}},
		}
	}
	for _, path := range []string{"..*", "..[?@ == 1]", "*..*", "..[*,0]"} {
		doc := scalars()
		refused(t, safe.ErrNotFound, safe.Update(doc, plusOne, expr(path)))
		require.NoError(t, safe.DeleteFunc(doc, always[int], expr(path)))
		assert.Equal(t, scalars(), doc, path)
		assert.True(t, safe.Has(doc, expr(path)), "a read goes in")
	}

	doc, ones := scalars(), expr("..[?@ == 1]")
	require.NoError(t, safe.Edit(doc, ones).Delete())
	refused(t, safe.ErrNotFound, safe.Edit(doc, ones).Set(2))
	assert.Equal(t, scalars(), doc)
}

func TestAStepThatNamesAPartReachesIt(t *testing.T) {
	for _, path := range []string{"v.Major", "..Major", "v.*", "..*.Major", "..[?@.Major == 1].Major"} {
		doc := map[string]any{"v": &version{Major: 1}}
		require.NoError(t, safe.Update(doc, to[any](nil), expr("v.Pre")))
		require.NoError(t, safe.DeleteFunc(doc, func(_ []any, x any) bool { return x == 1 }, expr(path)), path)
		Finds(t, 0, doc, "v", "Major")
	}

	ip := map[string]any{"ip": net.IP{1, 1, 1, 1}}
	require.NoError(t, safe.Update(ip, plusOne, expr("..[0]")))
	assert.Equal(t, net.IP{2, 1, 1, 1}, ip["ip"])

	root := version{Major: 1}
	require.NoError(t, safe.Update(&root, plusOne, expr("..*")))
	assert.Equal(t, 2, root.Major)
}

func TestADescentEntersWhatIsNoScalar(t *testing.T) {
	loop := &ring{N: 1}
	loop.Next = loop
	doc := []any{&counted{1}, loop, &unwritable{1}, &sql.NullInt64{Int64: 1, Valid: true}, digits(1)}
	require.NoError(t, safe.Update(doc, plusOne, expr("..*")))
	Matches(t, []int{2, 2, 2}, doc, "[*].N")
	Finds(t, 2, doc, 3)
	assert.Equal(t, digits(2), doc[4])
	assert.Equal(t, []string{"[0 0] 1"}, offers[shade](t, [][]shade{{1}}, "..*"))
}

func TestANumberThatMarshalsToTextIsOfferedOnlyAsItself(t *testing.T) {
	doc := []any{slog.LevelWarn, epoch(1), Ptr(epoch(1)), appendedPIN(1), &sql.Null[epoch]{V: 1, Valid: true}}
	for _, path := range []string{"..*", "..[?@ != null]"} {
		refused(t, safe.ErrNotFound, safe.Update(doc, plusOne, expr(path)))
		refused(t, safe.ErrNotFound, safe.Update(doc, same[*float64], expr(path)))
		assert.Len(t, offers[slog.Level](t, doc, path), 1)
		assert.Len(t, offers[fmt.Stringer](t, doc, path), 1)
	}
	assert.Len(t, offers[epoch](t, doc, "..*"), 3)
	assert.Len(t, offers[int](t, doc, "*"), len(doc))
}
