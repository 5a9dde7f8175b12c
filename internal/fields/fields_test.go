package fields_test

import (
	"encoding/json"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

type (
	Billing struct {
		City string `json:"city"`
	}
	Shipping struct {
		City string `json:"city"`
	}
	User struct {
		ID int `json:"id"`
	}
	user struct {
		ID int `json:"id"`
	}
)

func TestNamedEmbeddedStructIsAChild(t *testing.T) {
	order := struct {
		Billing   `json:"billing"`
		*Shipping `yaml:"shipping"`
	}{Billing{"Oslo"}, &Shipping{"Rome"}}
	Matches(t, []string{"Oslo", "Rome"}, order, "..city")
	Matches(t, []string{"Oslo", "Rome"}, order, "*.city")
	Matches(t, []any{order.Billing, order.Shipping}, order, "*")

	post := struct {
		ID   int `json:"id"`
		User `json:"author"`
	}{1, User{2}}
	Matches(t, []int{1, 2}, post, "..id")
	Matches(t, []int{1, 2}, post, "..ID")

	only := struct {
		User `json:"author"`
	}{User{2}}
	Finds(t, 2, only, "id")
	Matches(t, []int{2}, only, "..id")

	// The first tag decides.
	Matches(t, []any{2}, struct {
		User `json:",inline" protobuf:"bytes,1,name=user"`
	}{User{2}}, "*")
}

func TestUnexportedChildIsOnlySteppedThrough(t *testing.T) {
	for _, root := range []any{
		struct {
			user `json:"author"`
		}{user{2}},
		&struct {
			*user `json:"author"`
		}{&user{2}},
	} {
		Finds(t, 2, root, "author", "id")
		Finds(t, 2, root, safe.MustParse("author.id"))
		Matches(t, []int{2}, root, "*.id")
		Matches(t, []int{2}, root, "..id")
		Matches(t, []any{2}, root, "..*")
		Matches[any](t, nil, root, "*")
		assert.Equal(t, "$.author", Fails[any](t, safe.ErrType, root, "author").At)
		Fails[user](t, safe.ErrType, root, safe.MustParse("author"))
		Fails[any](t, safe.ErrType, root, "user")
		assert.False(t, safe.Has(root, "author"))
	}
}

func TestMethodsOfAChildAreSearchedOnce(t *testing.T) {
	root := struct {
		*sync.Map `json:"cache"`
	}{SyncMap("k", 1)}
	Finds(t, 1, root, "k")
	Matches(t, []int{1}, root, "..k")
	Matches(t, []int{1}, root, "*.k")
}

func TestOtherTags(t *testing.T) {
	type config struct {
		A int `protobuf:"varint,1,opt,name=max_conns,json=maxConns,proto3"`
		B int `mapstructure:"b_name,omitempty"`
		C int `bson:"_id"`
		D int `db:"d_name"`
		E int `db:"shared"`
		F int `toml:"shared"`
		G int `db:"secret" json:"-"`
	}
	c := config{1, 2, 3, 4, 5, 6, 7}
	for name, want := range map[string]int{"max_conns": 1, "maxConns": 1, "b_name": 2, "_id": 3, "d_name": 4, "shared": 6} {
		Finds(t, want, c, name)
		Finds(t, want, &c, safe.MustParse(name))
	}
	Finds(t, 7, c, "secret")
	Fails[int](t, safe.ErrType, c, safe.MustParse("secret"))
	Fails[int](t, safe.ErrType, c, "a")

	// A key that Get has comes before these tags.
	type store struct {
		*Store[string, int]
		A int `db:"k"`
		B int `db:"other"`
	}
	Finds(t, 1, store{NewStore("k", 1), 2, 3}, "k")
	Finds(t, 3, store{NewStore("k", 1), 2, 3}, "other")
}

func TestLowerCaseNamesOfYAML(t *testing.T) {
	c := struct {
		Host    string
		MaxConn int `yaml:",omitempty"`
		Port    int `yaml:"listen"`
		Skipped int `yaml:"-"`
	}{"h", 1, 2, 3}
	Finds(t, "h", c, "host")
	Finds(t, 1, c, safe.MustParse("maxconn"))
	Fails[int](t, safe.ErrType, c, "port")
	Fails[int](t, safe.ErrType, c, "skipped")
	Fails[string](t, safe.ErrType, struct{ Host string }{}, "host")
}

func TestInlineFields(t *testing.T) {
	c := struct {
		Name   string            `yaml:"name"`
		Owner  *User             `mapstructure:",squash"`
		Rest   map[string]any    `yaml:",inline"`
		Secret map[string]string `json:"-" yaml:",inline"`
	}{"n", &User{2}, map[string]any{"extra": 3, "name": "shadowed"}, map[string]string{"token": "t"}}
	Finds(t, 2, c, "id")
	Finds(t, 3, c, safe.MustParse("extra"))
	Finds(t, "n", c, "name")
	Finds(t, "t", c, "token")
	Fails[any](t, safe.ErrNotFound, c, safe.MustParse("token"))
	Matches(t, []any{"n", c.Owner, 2, c.Rest, 3}, c, "*")
	Matches(t, []int{2}, c, "..id")
	Matches(t, []int{3}, c, "..extra")

	c.Owner = nil
	Fails[int](t, safe.ErrNil, c, "id")
}

func TestOptionsThatLendNames(t *testing.T) {
	v := struct {
		Table struct{ Inner int } `toml:"table,inline"`
		Rest  map[string]any      `mapstructure:",remain"`
		Extra json.RawMessage     `json:",embed"`
	}{Rest: map[string]any{"rest": 1}, Extra: []byte(`{"more": 2}`)}
	Fails[int](t, safe.ErrNotFound, v, "Inner")
	Finds(t, 1, v, "rest")
	Finds(t, 2, v, "more")
	Finds(t, 2, safe.Lax(v), "MORE")
	Matches(t, []int{1, 2}, v, "[?@ > 0]")
	Matches(t, []int{1}, v, "[?@.rest].rest")
	Matches(t, []int{2}, v, "..more")
}
