// This program holds the values on which TestCheckerAgreesWithLibrary compares
// the checker and the library. The test adds a file that calls report for each
// path on each of them.
package main

import (
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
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

type (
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
	key   struct{ A int }
	point struct{ x int }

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
)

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
func (stamp) AsTime() time.Time         { return time.Time{} }
func (fake) Len() uint                  { return 1 }
func (fake) At(int) int                 { return 1 }
func (fake) Get(string) (int, error)    { return 1, nil }

var (
	leaves = []leaf{{"a"}, {"b"}}
	whole  = outer{&inner{1, 2}, Other{3}, leaves, "h", "u"}
	shared = func() *sync.Map { m := new(sync.Map); m.Store("A", leaves); m.Store(0, whole); return m }()
)
