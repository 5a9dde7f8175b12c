package safe_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// FuzzJSONBytes checks that the fast paths take a root of bytes for JSON text just where the evaluator does.
func FuzzJSONBytes(f *testing.F) {
	for _, text := range []string{`{"a": {"0": 1}, "0": [2], "-": 3, "-1": 4}`, ` [[1], {"a": "b"}]`, `[1`, `a`} {
		for _, path := range strings.Fields(`a a.0 0 0.0 1.a -1 - /- /-1 /0 /0/0 [0] [0][0] $[1].a 0. 99 *`) {
			f.Add([]byte(text), path)
		}
	}
	f.Fuzz(func(t *testing.T, body []byte, path string) {
		e, err := safe.Parse(path)
		tokens := strings.Split(path, ".")
		for _, root := range []any{body, &body, safe.Lax(body)} {
			want := Miss[any]()
			if err == nil {
				want = Got(safe.SlowPath[any](root, e))
				require.Equal(t, want, Got(safe.Path[any](root, e)))
			}
			require.Equal(t, want, Got(safe.Query[any](root, path)))
			for _, steps := range [][]any{{path}, {tokens}, {0}, {0, tokens}, {len(path), 0}} {
				require.Equal(t, Got(safe.SlowPath[any](root, steps...)), Got(safe.Path[any](root, steps...)), "%v", steps)
			}
		}
	})
}
