package safetest

import (
	"reflect"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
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
