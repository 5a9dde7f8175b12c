// This program holds the values on which TestCheckerAgreesWithLibrary compares
// the checker and the library. The test adds a file that calls report for each
// path on each of them.
package main

import (
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"log/slog"
	"net/netip"
	"sync"
	"time"

	"github.com/safe/safe"
)

func report[T any](_ T, err error) {
	switch {
	case err == nil:
		fmt.Println("found")
	case errors.Is(err, safe.ErrType):
		fmt.Println("wrong")
	default:
		fmt.Println("other")
	}
}

// stored gives the outcome of a call of Into, as Require would.
func stored[T comparable](into func(*T) error) (T, error) {
	var v, zero T
	err := into(&v)
	if err == nil && v == zero {
		err = safe.ErrNotFound
	}
	return v, err
}

// first gives the first of matches, and takes none for a wrong type.
func first[T any](matches iter.Seq2[[]any, T]) (v T, err error) {
	for _, v := range matches {
		return v, nil
	}
	return v, safe.ErrType
}

type (
	raw      = json.RawMessage
	column   []byte
	name     string
	flag     bool
	number   = json.Number
	duration = time.Duration
	level    = slog.Level
	address  = netip.Addr
	stringer = fmt.Stringer
	tree     []tree
	moment   = time.Time
	nullable = sql.Null[int]
	stamp    int64
	boxed    struct{ Value string }
	pairs    []struct{ Key, Value any }

	leaf  struct{ A string }
	inner struct {
		A      int `json:"tag"`
		Shared int
	}
	Other struct{ Shared int }
	outer struct {
		*inner
		Other
		B      []leaf `yaml:"b"`
		Hidden string `json:"-"`
		hidden string
	}
	post struct {
		leaf `json:"author"`
	}
	settings struct {
		Host string
		Max  int  `db:"max_conns"`
		Base leaf `yaml:",inline"`
	}
	open struct {
		Rest map[string]int `yaml:",inline"`
	}
	rest struct {
		Text raw            `json:",embed"`
		More map[string]int `mapstructure:",remain"`
	}
	ledger struct{ Head leaf }
	key    struct{ A int }
	point  struct{ x int }

	list     struct{ items []leaf }
	count    int
	lookup   struct{ B bool }
	numbered struct{}
	keyed    struct{}
	spots    struct{}
	both     struct{ list }
	owners   struct{}
	fake     struct{}
	sorted   struct{}
	cache    struct{}
)

func (c column) MarshalJSON() ([]byte, error) { return c, nil }

// zero suits a byte and an interface, and the checker knows nothing of it.
var zero any = 0

func same[T any](v T) (T, error)       { return v, nil }
func kept(_ []any, v any) (any, error) { return v, nil }
func always([]any, any) bool           { return true }

// fresh returns a value that an edit may change.
func fresh() *outer { return &outer{&inner{1, 2}, Other{3}, []leaf{{"a"}, {"b"}}, "h", "u"} }

func (l *list) Len() int                { return len(l.items) }
func (l *list) At(i int) leaf           { return l.items[i] }
func (c count) Len() int                { return int(c) }
func (c count) Get(int) string          { return "" }
func (lookup) Load(string) (leaf, bool) { return leaf{}, true }
func (numbered) Get(uint8) (int, bool)  { return 1, true }
func (keyed) Get(key) (int, bool)       { return 1, true }
func (spots) Get(point) (int, bool)     { return 1, true }
func (owners) Get([1]*int) (int, bool)  { return 1, true }
func (*both) Get(string) (leaf, bool)   { return leaf{}, true }
func (*sorted) Get(string) (int, bool)  { return 1, true }
func (*sorted) Keys() []string          { return []string{"A"} }
func (cache) Get(string) (leaf, bool)   { return leaf{}, true }
func (cache) Peek(string) (leaf, bool)  { return leaf{}, true }
func (*ledger) Len() int                { return 1 }
func (*ledger) At(int) int              { return 1 }
func (stamp) AsTime() time.Time         { return time.Time{} }
func (fake) Len() uint                  { return 1 }
func (fake) At(int) int                 { return 1 }
func (fake) Get(string) (int, error)    { return 1, nil }

var (
	text      = `{"A": "1s", "B": [{"A": "a"}], "0": 0}`
	parsed, _ = safe.ParseJSON(text)
	leaves    = []leaf{{"a"}, {"b"}}
	whole     = outer{&inner{1, 2}, Other{3}, leaves, "h", "u"}
	shared    = func() *sync.Map { m := new(sync.Map); m.Store("A", leaves); m.Store(0, whole); return m }()
)
