package trial

import (
	"iter"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
)

// This file declares lists of pairs, and containers that are known by their methods.
// Those of random data keep their content in a field named items, where children finds it.

type (
	pair struct {
		Key   string
		Value any
	}
	pairs []pair

	// A yamlPair may have a key of any type, and has tags.
	yamlPair struct {
		Key   any `yaml:"k"`
		Value any `yaml:"v"`
	}

	// A reversedPair has its fields in the other order.
	reversedPair struct {
		Value any
		Key   string
	}
)

// A Vector is a list by Len and At.
type Vector struct{ items []any }

func (v *Vector) Len() int     { return len(v.items) }
func (v *Vector) At(i int) any { return v.items[i] }

// A deque is a list by Len and Get, whose elements are typed.
type deque struct{ items []*record }

func (d deque) Len() int          { return len(d.items) }
func (d deque) Get(i int) *record { return d.items[i] }

// A series is a list of scalars, and has a field whose name is an index too.
type series struct {
	First int `db:"0"`
	items []int
}

func (s *series) Len() int     { return len(s.items) }
func (s *series) At(i int) int { return s.items[i] }

// A store is a map that cannot be listed, and a struct too.
type store[K comparable] struct {
	C     string `db:"a"`
	items map[K]any
}

func (s *store[K]) Get(key K) (any, bool) {
	value, ok := s.items[key]
	return value, ok
}

// A sorted map is listed by a slice of its keys, in an order of its own.
type sorted struct{ items map[string]any }

func (s *sorted) Get(key string) (any, bool) {
	value, ok := s.items[key]
	return value, ok
}

func (s *sorted) Keys() []string {
	keys := slices.Sorted(maps.Keys(s.items))
	slices.Reverse(keys)
	return keys
}

// A cache is listed by an iterator, and notes a call of Get, which a read must not make.
type cache struct {
	items map[string]*record
	used  bool
}

func (c *cache) Get(key string) (*record, bool) {
	c.used = true
	return c.Peek(key)
}

func (c *cache) Peek(key string) (*record, bool) {
	value, ok := c.items[key]
	return value, ok
}

func (c *cache) Keys() iter.Seq[string] {
	return slices.Values(slices.Sorted(maps.Keys(c.items)))
}

// A registry is listed by Range, in no order.
type registry struct{ items map[int]any }

func (r *registry) Load(key int) (any, bool) {
	value, ok := r.items[key]
	return value, ok
}

func (r *registry) Range(yield func(int, any) bool) { maps.All(r.items)(yield) }

// A tree panics at a key that is no int, as the untyped sorted maps do.
type tree struct{ items map[int]any }

func (t *tree) Get(key any) (any, bool) {
	value, ok := t.items[key.(int)]
	return value, ok
}

// A ring panics unless it has been initialized.
type ring struct{ items *[]any }

func (r *ring) Len() int     { return len(*r.items) }
func (r *ring) At(i int) any { return (*r.items)[i] }

// A wrappedVector has the methods of the list that it embeds, which may be nil.
type wrappedVector struct {
	*Vector
	A int
}

// A Getter is a map by its one method.
type Getter interface {
	Get(key string) (any, bool)
}

// A viaInterface has the method of whatever its interface holds, which may be nil.
type viaInterface struct{ Getter }

// An upTo is a list that is no struct. It holds the numbers below it.
type upTo int

func (n upTo) Len() int     { return int(n) }
func (n upTo) At(i int) int { return i }

// An echo is a map that is no struct. It holds one key, which is its own value.
type echo string

func (e echo) Get(key string) (any, bool) { return key, key == string(e) }

// A catalog is a map as it stands, and a list too if it can be addressed.
type catalog struct {
	B     int
	items []any
}

func (c catalog) Get(key any) (any, bool) { return "by key", key == "a" || key == 1 }
func (c *catalog) Len() int               { return len(c.items) }
func (c *catalog) At(i int) any           { return c.items[i] }

// A namedVector embeds a list under a name, so a search is to come to each element once.
type namedVector struct {
	*Vector `json:"a"`
}

// A guardedCache overrides Get, so the Peek that it embeds is not to be called.
type guardedCache struct{ *cache }

func (guardedCache) Get(string) (*record, bool) { return nil, false }

// A guardedRegistry overrides Load, so the Range that it embeds is not to be called.
type guardedRegistry struct{ *registry }

func (guardedRegistry) Load(int) (any, bool) { return nil, false }

// A counter keeps its length in an atomic field, beside a lock.
type counter struct {
	mu sync.Mutex
	n  atomic.Int32
}

func newCounter(n int32) *counter {
	c := new(counter)
	c.n.Store(n)
	return c
}

func (c *counter) Len() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return int(c.n.Load())
}

func (c *counter) At(i int) any { return i }

// An undecided has each method in both its forms, of which At and Get come first.
type undecided struct{}

func (undecided) Len() int                    { return 1 }
func (undecided) At(int) any                  { return "by At" }
func (undecided) Get(key string) (any, bool)  { return "by Get", key == "a" }
func (undecided) Load(key string) (any, bool) { return "by Load", key == "a" }

// A faulty map panics for a reason of its own, which the caller must get to see.
type faulty struct{ A int }

func (faulty) Get(any) (any, bool) { panic("faulty") }
