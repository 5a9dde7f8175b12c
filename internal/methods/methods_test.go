package methods_test

import (
	"go/token"
	"go/types"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// echo is a map that is no struct.
type echo func(string) string

func (e echo) Load(k string) (string, bool) { return e(k), true }

// A row is both a list and a map.
type row struct{ Vector }

func (r *row) Get(name string) (int, bool) { return 7, name == "seven" }

// A pretender has methods with the right names and the wrong signatures.
type pretender struct{}

func (pretender) Len() uint               { panic("called") }
func (pretender) At(int) int              { panic("called") }
func (pretender) Get(string) (int, error) { panic("called") }
func (pretender) Load(...any) (int, bool) { panic("called") }
func (pretender) String() string          { panic("called") }
func (pretender) Name() string            { panic("called") }

func TestListsByMethod(t *testing.T) {
	v := &Vector{Elems: []int{5, 6}}
	Finds(t, 6, v, -1)
	Finds(t, 5, v, []string{"0"})
	Finds(t, []int64{5, 6}, v)
	Finds(t, 9, Squares(4), -1)
	Finds(t, 6, &struct{ V Vector }{*v}, "V", 1)
	Finds(t, 6, safe.ListOf(2, v.At), 1)
	Finds(t, 2, [2]int{1, 2}, -1)
	assert.Contains(t, Fails[int](t, safe.ErrNotFound, v, 2).Message, "length 2")
	Fails[int](t, safe.ErrNotFound, v, safe.MustParse("/-"))
	Fails[int](t, safe.ErrType, v, safe.MustParse("/-1"))
	Fails[int](t, safe.ErrNotFound, Backwards{}, -1)
	Fails[int](t, safe.ErrType, Squares(4), "name")
	Fails[int](t, safe.ErrNil, (*Vector)(nil), 0)
	Finds(t, 5, *v, 0)
	Matches(t, []int{9, 1}, Squares(4), "[::-2]")

	param := types.NewVar(token.NoPos, nil, "a", types.Typ[types.Int])
	Finds(t, param, types.NewTuple(param), -1)
	Fails[any](t, safe.ErrNil, types.NewTuple(), 0)
}

func TestMapsByMethod(t *testing.T) {
	Finds(t, 1, NewStore("k", 1), "k")
	Finds(t, 1, NewStore("m", 1), "m")
	Finds(t, "title", NewStore("Title", "stored"), "Title")
	Finds(t, 1, NewStore(int8(-1), 1), []string{"-1"})
	Finds(t, "k!", echo(func(k string) string { return k + "!" }), "k")
	Finds[any](t, nil, SyncMap("k", nil), "k")
	Fails[int](t, safe.ErrNotFound, NewStore("k", 1), "x")
	Fails[int](t, safe.ErrType, NewStore("k", 1), 0)
	Fails[int](t, safe.ErrType, NewStore(1, 1), "k")
	Fails[int](t, safe.ErrNil, (*sync.Map)(nil), "k")
	Matches(t, []int{1}, []any{SyncMap("k", 1)}, "..k")

	r := &row{Vector{Elems: []int{5}}}
	Finds(t, 5, r, []string{"0"})
	Finds(t, 7, r, []string{"seven"})
}

func TestNoOtherMethodIsCalled(t *testing.T) {
	for _, step := range []any{0, "Name", pretender{}} {
		Fails[any](t, safe.ErrType, pretender{}, step)
	}
	Fails[string](t, safe.ErrType, pretender{})
	Fails[any](t, safe.ErrNotFound, map[pretender]int{}, pretender{})
}

// A sorted map asserts the type of its keys, as a comparator does.
type sorted struct{}

func (sorted) Get(k any) (string, bool) {
	if k == "boom" {
		panic("boom")
	}
	return "one", k.(int) == 1
}

func TestPanicsInMethods(t *testing.T) {
	Finds(t, "one", sorted{}, []string{"1"})
	Fails[string](t, safe.ErrNotFound, sorted{}, 2)
	Fails[string](t, safe.ErrType, sorted{}, []string{"text"})
	assert.Panics(t, func() { safe.Has(sorted{}, "text") }, "the caller chose this key's type")
	assert.PanicsWithValue(t, "boom", func() { safe.Has(sorted{}, []string{"boom"}) })
}

type getter interface{ Get(string) (int, bool) }

type chainLink struct{ *chainLink }

type heir[T any] struct{ *Store[string, T] }

// These declare their own Get beside a nil embedded one.
type (
	scope          struct{ *scope }
	overlay        struct{ getter }
	wrapper[T any] struct{ *Store[string, T] }
	generic[T any] struct{ *Store[string, T] }
)

func (*scope) Get(string) (int, bool)      { return 1, true }
func (generic[T]) Get(string) (int, bool)  { return 1, true }
func (overlay) Get(string) (int, bool)     { return 1, true }
func (*wrapper[T]) Get(string) (int, bool) { return 1, true }

func TestMethodsPromotedThroughNil(t *testing.T) {
	type list struct{ *Vector }
	type nested struct{ *list }
	type viaInterface struct{ getter }
	type viaPointer struct{ *Store[string, int] }
	for _, root := range []any{list{}, &list{}, nested{}, nested{&list{}}, struct{ *Backwards }{}, struct{ safe.List[int] }{}} {
		Fails[int](t, safe.ErrNil, root, 0)
		Fails[[]int](t, safe.ErrNil, root)
		Fails[int](t, safe.ErrNotFound, []any{root}, safe.MustParse("*.*"))
	}
	for _, root := range []any{
		heir[int]{}, &heir[int]{}, viaPointer{}, viaInterface{}, viaInterface{(*Store[string, int])(nil)}, viaInterface{viaPointer{}},
	} {
		Fails[int](t, safe.ErrNil, root, "k")
	}
	Finds(t, 5, nested{&list{&Vector{Elems: []int{5}}}}, 0)
	Finds(t, 5, struct {
		Label
		*chainLink
		*Vector
	}{Vector: &Vector{Elems: []int{5}}}, 0)
	Finds(t, 1, viaInterface{viaPointer{NewStore("k", 1)}}, "k")
	for _, root := range []any{&scope{}, overlay{getter: nil}, generic[int]{}, &overlay{}, &wrapper[int]{}, struct{ overlay }{}} {
		Finds(t, 1, root, "k")
	}

	loop := &viaInterface{}
	loop.getter = loop
	Fails[int](t, safe.ErrLimit, loop, "k")
	type listLoop struct{ safe.List[int] }
	ring := &listLoop{}
	ring.List = ring
	Fails[int](t, safe.ErrLimit, []any{ring}, safe.MustParse("*.*"))
}

func TestMethodsPromotedThroughAHiddenField(t *testing.T) {
	type session struct {
		Name      string
		*sync.Map `json:"-"`
	}
	type history struct {
		Name    string
		*Vector `json:"-"`
	}
	type viaInterface struct{ getter }
	type vault struct {
		*Store[string, int] `json:"-"`
	}
	s, h := &session{"ann", SyncMap("token", "secret")}, &history{"ann", &Vector{Elems: []int{7}}}
	Finds(t, "secret", s, "token")
	Finds(t, 7, h, 0)
	Finds(t, []int{7}, h)
	for _, root := range []any{s, h, struct{ *session }{s}} {
		Matches(t, []any{"ann"}, root, "..*")
		Matches[any](t, nil, root, "..token")
		for _, step := range []any{[]string{"token"}, []string{"0"}, safe.MustParse("[0]"), safe.MustParse("/-")} {
			Fails[any](t, safe.ErrType, root, step)
		}
	}
	Fails[[]int](t, safe.ErrType, []any{h}, safe.MustParse("[0]"))

	dynamic := viaInterface{vault{NewStore("token", 1)}}
	Finds(t, 1, dynamic, "token")
	Fails[int](t, safe.ErrType, dynamic, []string{"token"})
}

// A cache counts the calls of Get.
type cache struct{ gets int }

func (c *cache) Get(string) (int, bool)  { c.gets++; return 1, true }
func (c *cache) Peek(string) (int, bool) { return 2, true }

type ownGet struct{ *cache }

func (ownGet) Get(string) (int, bool) { return 3, true }

type otherPeek struct{ *Store[string, int] }

func (otherPeek) Peek() (int, bool) { panic("called") }

func TestPeekComesBeforeGet(t *testing.T) {
	c := &cache{}
	Finds(t, 2, c, "k")
	Finds(t, 2, struct{ *cache }{c}, "k")
	assert.Zero(t, c.gets)
	Finds(t, 3, ownGet{}, "k")
	Finds(t, 4, otherPeek{NewStore("k", 4)}, "k")
}

// These panic unless a constructor has run.
type (
	unmadeMap struct {
		mu    sync.Mutex
		table atomic.Pointer[map[string]int]
	}
	unmadeList struct{ n *int }
)

func (u *unmadeMap) Load(k string) (int, bool) {
	u.mu.Lock()
	defer u.mu.Unlock()
	v, ok := (*u.table.Load())[k]
	return v, ok
}
func (u *unmadeList) Len() int     { return *u.n }
func (u *unmadeList) At(i int) any { return i }

func TestZeroContainersThatNobodyNamed(t *testing.T) {
	root := &struct {
		M unmadeMap
		L unmadeList
	}{}
	for _, expr := range []string{"..x", "..[0]", "*.x", "*[0]", "*.*", "..*.x"} {
		Matches[any](t, nil, root, expr)
	}
	assert.Panics(t, func() { safe.Has(root, "M", "x") }, "the caller named it")

	root.M.table.Store(&map[string]int{"x": 1})
	Matches(t, []int{1}, root, "..x")
}

func TestDescentDoesNotRaceWithAContainersOwnWrites(t *testing.T) {
	root := &struct {
		M      unmadeMap
		Shared sync.Map
	}{}
	root.M.table.Store(&map[string]int{"x": 1})
	root.Shared.Store("x", 2)
	done := make(chan bool)
	go func() {
		for i := range 1000 {
			root.Shared.Store(i%10, i)
		}
		close(done)
	}()
	for range 100 {
		Matches(t, []int{1, 2}, root, "..x")
	}
	<-done
}

// numberedRow has a late name that is also an index.
type numberedRow struct {
	First string `db:"0"`
	Other string `db:"5"`
}

func (numberedRow) Len() int      { return 1 }
func (numberedRow) At(int) string { return "element" }

func TestLateNameGivesWayToAnIndex(t *testing.T) {
	row := numberedRow{"first", "other"}
	Finds(t, "element", row, []string{"0"})
	Finds(t, "other", row, []string{"5"})
	Finds(t, "first", row, "0")
}
