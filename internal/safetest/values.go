package safetest

import (
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/exp/constraints"
)

const Game = `{"corp": {"hand": [{"title": "Hedge Fund", "cost": 5}, {"title": "Ice Wall", "cost": 0}]}}`

func Ptr[T any](v T) *T { return &v }

// A Vector is a List whose At panics out of range.
type Vector struct{ Elems []int }

func (v *Vector) Len() int     { return len(v.Elems) }
func (v *Vector) At(i int) int { return v.Elems[i] }

// A Backwards list claims a negative length.
type Backwards struct{}

func (Backwards) Len() int   { return -1 }
func (Backwards) At(int) int { panic("At called out of range") }

type Label string

func SyncMap(key, value any) *sync.Map {
	m := new(sync.Map)
	m.Store(key, value)
	return m
}

// A Store is a map by its methods.
type Store[K comparable, V any] struct {
	Title string
	m     map[K]V
}

func NewStore[K comparable, V any](k K, v V) *Store[K, V] {
	return &Store[K, V]{"title", map[K]V{k: v}}
}

func (s *Store[K, V]) Get(k K) (V, bool) { v, ok := s.m[k]; return v, ok }

// Squares is a list that is no struct, and has Get for At.
type Squares int

func (s Squares) Len() int      { return int(s) }
func (s Squares) Get(i int) int { return i * i }

// Nest returns depth lists, one inside another, around "leaf".
func Nest(depth int) any {
	var v any = "leaf"
	for range depth {
		v = []any{v}
	}
	return v
}

var madeTypes atomic.Int64

// FreshStruct returns a pointer to a struct of a type that no cache has seen.
// Its field N, after the given number of others, holds that number.
func FreshStruct(others int) any {
	var fields []reflect.StructField
	for range others + 1 {
		name := "F" + strconv.FormatInt(madeTypes.Add(1), 10)
		fields = append(fields, reflect.StructField{Name: name, Type: reflect.TypeFor[string]()})
	}
	fields = slices.Insert(fields, others, reflect.StructField{Name: "N", Type: reflect.TypeFor[int](), Tag: `json:"n"`})
	v := reflect.New(reflect.StructOf(fields))
	v.Elem().Field(others).SetInt(int64(others))
	return v.Interface()
}

// BigOf returns i as a number that cannot overflow.
func BigOf[I constraints.Integer](i I) *big.Int {
	if i < 0 {
		return big.NewInt(int64(i))
	}
	return new(big.Int).SetUint64(uint64(i))
}

// RandomJSON returns valid text, with odd spaces and equal keys.
func RandomJSON(r *rand.Rand, depth int) string {
	pick := func(options ...string) string { return options[r.IntN(len(options))] }
	space := func() string { return pick("", "", "", " ", "\n\t\t", "\r\n          ", "\n\n") }
	text := func() string {
		return `"` + pick("a", "a", "b", "0", "", `\u0061`, "é", "\xff", `\"\\\/\b`, `\ud83d\ude00`, `\udc00\ud83d`, "a string of some length\x7f") + `"`
	}
	kind := r.IntN(5)
	if depth == 0 || kind == 0 {
		return pick(text(), text(), "true", "false", "null", "0", "-0", "7", "300", "1.50", "1E+2", "123456789012345678", "-1e400")
	}
	parts := make([]string, r.IntN(5))
	for i := range parts {
		if parts[i] = space() + RandomJSON(r, depth-1) + space(); kind > 2 {
			parts[i] = space() + text() + space() + ":" + parts[i]
		}
	}
	if kind > 2 {
		return "{" + strings.Join(parts, ",") + space() + "}"
	}
	return "[" + strings.Join(parts, ",") + space() + "]"
}

// RandomChoices returns the input of a generator that also serves a fuzzer.
func RandomChoices(r *rand.Rand) []byte {
	choices := make([]byte, 400)
	for i := range choices {
		choices[i] = byte(r.Uint32())
	}
	return choices
}
