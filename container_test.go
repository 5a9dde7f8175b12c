package safe_test

import (
	"go/token"
	"go/types"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
)

// A store is a map by its methods.
type store[K comparable, V any] struct {
	Title string
	m     map[K]V
}

func newStore[K comparable, V any](k K, v V) *store[K, V] {
	return &store[K, V]{"title", map[K]V{k: v}}
}

func (s *store[K, V]) Get(k K) (V, bool) { v, ok := s.m[k]; return v, ok }

// squares is a list that is no struct, and has Get for At.
type squares int

func (s squares) Len() int      { return int(s) }
func (s squares) Get(i int) int { return i * i }

// echo is a map that is no struct.
type echo func(string) string

func (e echo) Load(k string) (string, bool) { return e(k), true }

// A row is both a list and a map.
type row struct{ vector }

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
	v := &vector{[]int{5, 6}}
	finds(t, 6, v, -1)
	finds(t, 5, v, []string{"0"})
	finds(t, []int64{5, 6}, v)
	finds(t, 9, squares(4), -1)
	finds(t, 6, &struct{ V vector }{*v}, "V", 1)
	finds(t, 6, safe.ListOf(2, v.At), 1)
	finds(t, 2, [2]int{1, 2}, -1)
	assert.Contains(t, fails[int](t, safe.ErrNotFound, v, 2).message, "length 2")
	fails[int](t, safe.ErrNotFound, v, safe.MustParse("/-"))
	fails[int](t, safe.ErrType, v, safe.MustParse("/-1"))
	fails[int](t, safe.ErrNotFound, backwards{}, -1)
	fails[int](t, safe.ErrType, squares(4), "name")
	fails[int](t, safe.ErrNil, (*vector)(nil), 0)
	assert.Contains(t, fails[int](t, safe.ErrType, *v, 0).message, "need a pointer")
	matches(t, []int{9, 1}, squares(4), "[::-2]")

	param := types.NewVar(token.NoPos, nil, "a", types.Typ[types.Int])
	finds(t, param, types.NewTuple(param), -1)
	fails[any](t, safe.ErrNil, types.NewTuple(), 0)
}

func TestMapsByMethod(t *testing.T) {
	finds(t, 1, newStore("k", 1), "k")
	finds(t, 1, newStore("m", 1), "m")
	finds(t, "title", newStore("Title", "stored"), "Title")
	finds(t, 1, newStore(int8(-1), 1), []string{"-1"})
	finds(t, "k!", echo(func(k string) string { return k + "!" }), "k")
	finds[any](t, nil, syncMap("k", nil), "k")
	fails[int](t, safe.ErrNotFound, newStore("k", 1), "x")
	fails[int](t, safe.ErrType, newStore("k", 1), 0)
	fails[int](t, safe.ErrType, newStore(1, 1), "k")
	fails[int](t, safe.ErrNil, (*sync.Map)(nil), "k")
	matches[any](t, nil, syncMap("k", 1), "*")
	matches[any](t, nil, echo(nil), "*")
	matches(t, []int{1}, []any{syncMap("k", 1)}, "..k")

	r := &row{vector{[]int{5}}}
	finds(t, 5, r, []string{"0"})
	finds(t, 7, r, []string{"seven"})
}

func TestNoOtherMethodIsCalled(t *testing.T) {
	for _, step := range []any{0, "Name", pretender{}} {
		fails[any](t, safe.ErrType, pretender{}, step)
	}
	fails[string](t, safe.ErrType, pretender{})
	fails[any](t, safe.ErrNotFound, map[pretender]int{}, pretender{})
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
	finds(t, "one", sorted{}, []string{"1"})
	fails[string](t, safe.ErrNotFound, sorted{}, 2)
	fails[string](t, safe.ErrType, sorted{}, []string{"text"})
	assert.Panics(t, func() { safe.Has(sorted{}, "text") }, "the caller chose this key's type")
	assert.PanicsWithValue(t, "boom", func() { safe.Has(sorted{}, []string{"boom"}) })
}

type getter interface{ Get(string) (int, bool) }

type chainLink struct{ *chainLink }

type heir[T any] struct{ *store[string, T] }

// These declare their own Get beside a nil embedded one.
type (
	scope          struct{ *scope }
	overlay        struct{ getter }
	wrapper[T any] struct{ *store[string, T] }
	generic[T any] struct{ *store[string, T] }
)

func (*scope) Get(string) (int, bool)      { return 1, true }
func (generic[T]) Get(string) (int, bool)  { return 1, true }
func (overlay) Get(string) (int, bool)     { return 1, true }
func (*wrapper[T]) Get(string) (int, bool) { return 1, true }

func TestMethodsPromotedThroughNil(t *testing.T) {
	type list struct{ *vector }
	type nested struct{ *list }
	type viaInterface struct{ getter }
	type viaPointer struct{ *store[string, int] }
	for _, root := range []any{list{}, &list{}, nested{}, nested{&list{}}, struct{ *backwards }{}, struct{ safe.List[int] }{}} {
		fails[int](t, safe.ErrNil, root, 0)
		fails[[]int](t, safe.ErrNil, root)
		fails[int](t, safe.ErrNotFound, []any{root}, safe.MustParse("*.*"))
	}
	for _, root := range []any{
		heir[int]{}, &heir[int]{}, viaPointer{}, viaInterface{}, viaInterface{(*store[string, int])(nil)}, viaInterface{viaPointer{}},
	} {
		fails[int](t, safe.ErrNil, root, "k")
	}
	finds(t, 5, nested{&list{&vector{[]int{5}}}}, 0)
	finds(t, 5, struct {
		label
		*chainLink
		*vector
	}{vector: &vector{[]int{5}}}, 0)
	finds(t, 1, viaInterface{viaPointer{newStore("k", 1)}}, "k")
	for _, root := range []any{&scope{}, overlay{getter: nil}, generic[int]{}, &overlay{}, &wrapper[int]{}, struct{ overlay }{}} {
		finds(t, 1, root, "k")
	}

	loop := &viaInterface{}
	loop.getter = loop
	fails[int](t, safe.ErrLimit, loop, "k")
	type listLoop struct{ safe.List[int] }
	ring := &listLoop{}
	ring.List = ring
	fails[int](t, safe.ErrLimit, []any{ring}, safe.MustParse("*.*"))
}
