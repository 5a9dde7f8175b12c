package value_test

import (
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"go/ast"
	"go/parser"
	"net/http"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

func TestOptionalChaining(t *testing.T) {
	path := []any{"TLS", "PeerCertificates", 0, "Subject", "CommonName"}
	with := func(certs ...*x509.Certificate) *http.Request {
		return &http.Request{TLS: &tls.ConnectionState{PeerCertificates: certs}}
	}
	Finds(t, "client", with(&x509.Certificate{Subject: pkix.Name{CommonName: "client"}}), path...)
	assert.Equal(t, "$.TLS", Fails[string](t, safe.ErrNil, (*http.Request)(nil), path...).At)
	assert.Equal(t, "$.TLS.PeerCertificates", Fails[string](t, safe.ErrNil, &http.Request{}, path...).At)
	assert.Equal(t, "$.TLS.PeerCertificates[0]", Fails[string](t, safe.ErrNotFound, with(), path...).At)
	assert.Equal(t, "$.TLS.PeerCertificates[0].Subject", Fails[string](t, safe.ErrNil, with(nil), path...).At)
}

func TestSyntaxTree(t *testing.T) {
	call, err := parser.ParseExpr("fmt.Println(a, b[c])")
	require.NoError(t, err)
	Finds(t, "Println", call, "Fun", "Sel", "Name")
	Finds(t, call.(*ast.CallExpr).Args[1], call, "Args", -1)
	Fails[string](t, safe.ErrType, call, "Args", -1, "Name")
	Matches(t, []string{"fmt", "Println", "a", "b", "c"}, call, "..Name")
}

type (
	core struct {
		Deep string `json:"deep"`
		Name string
	}
	Left struct {
		*core
		ID   int `json:"left_id"`
		Same int `yaml:"same"`
	}
	Right struct {
		ID    int `json:"right_id"`
		Other int `yaml:"same"`
	}
	entity struct {
		*Left
		Right
		Name   string
		secret string
	}
)

func TestPromotion(t *testing.T) {
	e := entity{&Left{&core{"deep", "shadowed"}, 1, 0}, Right{2, 0}, "outer", "s"}
	for _, root := range []any{e, &e} {
		Finds(t, "deep", root, "Deep")
		Finds(t, "deep", root, "deep")
		Finds(t, "outer", root, "Name")
		Finds(t, "shadowed", root, "Left", "Name")
		Finds(t, 1, root, "left_id")
		Finds(t, 2, root, "Right", "ID")
		assert.Contains(t, Fails[any](t, safe.ErrType, root, "ID").Message, "ambiguous")
		assert.Contains(t, Fails[any](t, safe.ErrType, root, "same").Message, "ambiguous")
		assert.Contains(t, Fails[any](t, safe.ErrType, root, "secret").Message, "unexported")
		assert.Contains(t, Fails[any](t, safe.ErrType, root, "core").Message, "unexported")
		assert.Contains(t, Fails[any](t, safe.ErrType, root, "Nmae").Message, "no such field")
		Fails[any](t, safe.ErrType, root, 0)
		Fails[any](t, safe.ErrType, root, "")
		Matches(t, []any{"deep", 1, 0, 2, 0, "outer"}, root, "*")
		Matches(t, []string{"deep"}, root, "..Deep")
	}
	Fails[string](t, safe.ErrNil, entity{}, "Deep")
	Fails[string](t, safe.ErrNil, entity{Left: &Left{}}, "Deep")
	Matches(t, []any{0, 0, ""}, entity{}, "..*")

	type chain struct {
		*chain
		N int
	}
	Finds(t, 1, chain{&chain{N: 2}, 1}, "N")
}

func TestTags(t *testing.T) {
	v := struct {
		A    int `json:"B"`
		B    int `yaml:"x"`
		C    int `json:"x,omitempty" toml:"y"`
		D    int `yaml:"y,flow"`
		E    int `toml:"z" json:",omitempty" yaml:"-"`
		name int
		F    int `json:"name"`
		G    int `json:"-,"` //nolint:staticcheck // This form is under test: it names the field "-".
	}{1, 2, 3, 4, 5, 6, 7, 8}
	for name, want := range map[string]int{"B": 2, "x": 3, "y": 4, "z": 5, "name": 7, "-": 8} {
		Finds(t, want, v, name)
		Finds(t, want, v, []string{name})
	}
	Fails[int](t, safe.ErrType, v, "omitempty")

	type Meta struct {
		Kind string `json:"kind"`
		Name string `json:"name"`
	}
	type Inline struct {
		Type string `json:"kind"`
	}
	object := struct {
		Meta   `json:"metadata"`
		Inline `json:",inline"`
	}{Meta{"inner", "web"}, Inline{"Pod"}}
	Finds(t, "Pod", object, "kind")
	Finds(t, "inner", object, "metadata", "kind")
	Finds(t, "web", object, "name")
}

func TestHiddenFields(t *testing.T) {
	type Keys struct{ Token string }
	user := &struct {
		Name     string
		Password string `json:"-" yaml:"pw"`
		Keys     `json:"-"`
	}{"ann", "hunter2", Keys{"t0k3n"}}

	for name, want := range map[string]string{"Password": "hunter2", "pw": "hunter2", "Token": "t0k3n"} {
		Finds(t, want, user, name)
		Finds(t, want, user, []any{Label(name)})
		Fails[any](t, safe.ErrType, user, []string{name})
		for _, expr := range []string{name, "/" + name, "$." + name, "['" + name + "']"} {
			Fails[any](t, safe.ErrType, user, safe.MustParse(expr))
			assert.Equal(t, Miss[any](), Got(safe.Query[any](user, expr)))
		}
		Matches[any](t, nil, user, ".."+name)
	}
	Matches(t, []any{"ann"}, user, "..*")
	assert.NotContains(t, Fails[any](t, safe.ErrType, user, []string{"password"}).Message, "Password")
}

func TestInlineStructBehindANilPointer(t *testing.T) {
	type limits struct{ Max int }
	type config struct {
		Limits *limits `yaml:",inline"`
		Port   int
	}
	Matches(t, []int{80}, config{Port: 80}, "Port")
	assert.Equal(t, []int{80}, slices.Collect(safe.All[int](config{Port: 80}, safe.MustParse("*"))))
}
