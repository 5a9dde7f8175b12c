package lax_test

import (
	"encoding/json"
	"net"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// Each of these marshals nil to something that is not null.
type (
	set      map[string]bool
	document []byte
	hook     func()
)

func (set) MarshalJSON() ([]byte, error)      { return []byte(`["all"]`), nil }
func (document) MarshalJSON() ([]byte, error) { return []byte("{}"), nil }
func (hook) MarshalJSON() ([]byte, error)     { return []byte(`{"a": 1}`), nil }

type omitting struct {
	IP       net.IP         `json:"ip,omitempty"`
	Set      set            `json:"set,omitempty"`
	Document document       `json:"document,omitempty"`
	Hook     hook           `yaml:"hook,omitempty"`
	Counts   map[string]int `json:"counts,omitzero"`
	Names    []string       `json:"names,omitempty"`
}

func TestANilFieldThatIsOmittedIsAbsent(t *testing.T) {
	type (
		embedding struct{ *omitting }
		inlining  struct {
			omitting
			Rest map[string]any `yaml:",inline"`
		}
	)
	for _, root := range []any{omitting{}, &omitting{}, embedding{&omitting{}}, inlining{}} {
		lax := safe.Lax(root)
		for _, name := range []string{"ip", "IP", "Ip", "set", "document", "hook", "counts", "names"} {
			Fails[string](t, safe.ErrNotFound, lax, name)
			Fails[*int](t, safe.ErrNotFound, lax, name)
			Fails[[1]string](t, safe.ErrNotFound, lax, name)
			Fails[any](t, safe.ErrNotFound, lax, name, 0)
			Fails[any](t, safe.ErrNotFound, lax, name, "a")
			assert.False(t, safe.Has(lax, name, safe.MustParse("[:]")), "%s in %T", name, root)
			assert.False(t, safe.Has(lax, name, safe.MustParse("*")), "%s in %T", name, root)
		}
		Fails[[]string](t, safe.ErrNotFound, lax, "set")
		assert.Empty(t, safe.PathOr(lax, "", safe.MustParse("*")))
	}
	Matches(t, []string{"192.0.2.7"}, safe.Lax([]omitting{{}, {IP: net.ParseIP("192.0.2.7")}}), "[*].ip")
	Matches(t, []string{"192.0.2.7"}, safe.Lax(omitting{IP: net.ParseIP("192.0.2.7")}), "*")
	assert.NotContains(t, Fails[string](t, safe.ErrType, omitting{}, "names").Message, "Lax")
}

func TestWhatAStrictReadFindsInSuchAFieldStays(t *testing.T) {
	lax := safe.Lax(omitting{})
	Finds(t, net.IP(nil), lax, "ip")
	Finds[any](t, set(nil), lax, "set")
	Finds(t, map[string]any{}, lax, "document")
	assert.Equal(t, Hit(0), Got(safe.Len(lax, "names")))
}

func TestOtherNilsAreMarshalled(t *testing.T) {
	type keeping struct {
		IP    net.IP `json:"ip"`
		Boxed any    `json:"boxed,omitempty"`
	}
	root := keeping{Boxed: net.IP(nil)}
	encoded, err := json.Marshal(root)
	require.NoError(t, err)
	for _, name := range []string{"ip", "boxed"} {
		Finds(t, "", encoded, name)
		needsLax(t, "", root, name)
	}
	needsLax(t, []string{"all"}, omitting{Set: set{}}, "set")
}
