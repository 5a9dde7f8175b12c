package paths

import (
	"fmt"
	"io"
	"net/http"
	"sync"
	"time"

	"github.com/safe/safe"
)

type Home struct{ City string }
type Work struct{ City string }

type User struct {
	Home
	*Work
	Name     string `json:"name"`
	Age      int
	Ace      int
	Password string `json:"-"`
	Friends  []*User
	Scores   map[int]float64
	Pair     [2]string
	Extra    any
	Body     io.Reader
	email    string
	friends  int
}

type point struct{ x, y int }

type grid struct{}

func (*grid) Get(point) (User, bool) { return User{}, false }

func syntax(doc any, text string) {
	safe.Query[string](doc, "a[")      // want `byte offset 2: expected a quoted name`
	safe.QueryOr(doc, "/a~2", "")      // want `expected "0" or "1"`
	safe.Parse("$[?@.a = 1]")          // want `==`
	safe.Has(doc, safe.MustParse("]")) // want `byte offset 0`
	safe.MustParse("..a..b..c..d..e")  // want `more than the limit`
	safe.Query[string](doc, "a[0]")
	safe.Query[string](doc, text)
}

func names(u *User, r *http.Request, i int) {
	safe.Path[string](u, "Nmae")                         // want `^User has no field "Nmae"; did you mean "Name"\?$`
	safe.PathOr(u, "", "Friends", i, "nmae")             // want `did you mean "name"`
	safe.Has(r, "TLS", "PeerCertificate", 0)             // want `^tls.ConnectionState has no field "PeerCertificate"; did you mean "PeerCertificates"`
	safe.Require[int](u, "Ake")                          // want `did you mean "Ace"`
	safe.Optional(u, 0, "Salary")                        // want `no field "Salary"$`
	safe.PathOrElse[string](u, nil, "email")             // want `field "email" of User is unexported$`
	safe.Has(u, "friends")                               // want `unexported; did you mean "Friends"`
	safe.Has(u, "City")                                  // want `ambiguous`
	safe.Query[string](u, "Password")                    // want `only a string step`
	safe.Query[string](u, "Friends[0].Nmae")             // want `did you mean "Name"`
	safe.All[string](u, safe.MustParse("Friends.*.Nam")) // want `did you mean "Name"`
	safe.Has(u, []string{"Friends", "0", "Nam"})         // want `did you mean "Name"`
	safe.Has(struct{ A int }{}, []any{"Z9"})             // want `^struct{…} has no field "Z9"$`
}

func kinds(u User, data []byte, key string, g *grid, m *sync.Map) {
	safe.Has(u, "Friends", "0")            // want `"0" is not an index of \[\]\*User`
	safe.Has(u, "Friends", key)            // want `a step of type string is not an index`
	safe.Has(u, "Name", 0)                 // want `cannot step into string`
	safe.Has(u, 0)                         // want `0 is not a field name of User`
	safe.Has(u, "Scores", "1")             // want `"1" cannot be a key of map\[int\]float64`
	safe.Has(u, "Pair", -3)                // want `out of range for \[2\]string`
	safe.Has(u, safe.MustParse("[1:]"))    // want `cannot slice User`
	safe.Has([][]byte{data}, 0, "name")    // want `safe.ParseJSON`
	safe.Has("Name", &u)                   // want `are the arguments swapped`
	safe.Has(u.Extra, "a", nil)            // want `nil cannot be a step`
	safe.Has(u.Extra, []int{1})            // want `\[\]int cannot be a step`
	safe.Has(g, point{1, 2})               // want `only as \[\]any{key}`
	safe.Has(g, []any{point{1, 2}}, "Ag3") // want `did you mean "Age"`
	safe.Has(m, point{1, 2})
}

func results(u *User) {
	safe.PathOr(u, 0, "Name")                         // want `leads to string, which cannot be read as int`
	safe.Collect[bool](u, safe.MustParse("Scores.*")) // want `leads to float64, which cannot be read as bool`
	safe.Path[[]string](u, "Friends")                 // want `cannot be read as \[\]string`
	safe.Path[fmt.Stringer](u, "Age")                 // want `cannot be read as fmt.Stringer`
	safe.Path[time.Duration](u, "Name")
	safe.Path[uint8](u, "Scores", 1)
}

var (
	misspelt = safe.MustParse("Nmae")
	changed  = safe.MustParse("Nmae")
	Exported = safe.MustParse("Nmae")
)

func variables(u *User) {
	local := safe.MustParse("Friends[0]")
	safe.Has(u, misspelt)     // want `no field "Nmae"`
	safe.Has(u, local, "Zed") // want `no field "Zed"`
	_ = changed.UnmarshalText([]byte("Name"))
	safe.Has(u, changed)
	safe.Has(u, Exported)
}

type box[E any] struct{ Value E }

type loop *loop

func both() (any, string) { return nil, "" }

func unknown[T any](u *User, key string, step any, steps []any, e *safe.Expr, b box[T], m map[string]T, l loop) {
	safe.Has(u, "Extra", "anything", 0)
	safe.Path[int](u, "Body")
	safe.Path[int](u, key, "anything")
	safe.Path[int](u, step, "anything")
	safe.Path[int](u, steps...)
	safe.Path[int](u, []any{"Friends", []any{0, "Age"}}...)
	safe.Path[int](u, e, "anything")
	safe.Path[int](u, []string{key}, "anything")
	safe.Path[int](u, []any{1: "Age", 0: u.Extra})
	safe.Query[int](u, "..anything")
	safe.Query[int](u, "*.anything")
	safe.Query[int](both())
	safe.Has(nil, "anything")
	safe.Has(l, "anything")
	safe.Path[T](u, "Name")
	safe.Has(b, "Value", "anything")
	safe.Path[box[int]](b)
	safe.Path[map[string]int](m)
	safe.Has(b, "Vaule") // want `did you mean "Value"`
}
