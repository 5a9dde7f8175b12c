// Package safetest holds what the tests of several packages share.
//
// It has checks of reads in reads.go, sample data in values.go, and the sizes of tests in scale.go.
package safetest

import (
	"encoding/json"
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/safe/safe"
)

// A Result holds both values of an accessor, so that one assertion checks them.
type Result[T any] struct {
	Value T
	OK    bool
}

func Got[T any](v T, ok bool) Result[T] { return Result[T]{v, ok} }
func Hit[T any](v T) Result[T]          { return Result[T]{v, true} }
func Miss[T any]() Result[T]            { return Result[T]{} }

// Counting returns the numbers from 0 to n-1.
func Counting(n int) []int {
	s := make([]int, n)
	for i := range s {
		s[i] = i
	}
	return s
}

func Decode(t testing.TB, text string) (v any) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(text), &v))
	return v
}

func DecodeNumbers(t testing.TB, text string) (v any) {
	t.Helper()
	d := json.NewDecoder(strings.NewReader(text))
	d.UseNumber()
	require.NoError(t, d.Decode(&v))
	return v
}

// SentinelsOf returns the sentinels that err wraps.
func SentinelsOf(err error) (found []error) {
	for _, s := range []error{safe.ErrNotFound, safe.ErrNil, safe.ErrType, safe.ErrRange, safe.ErrSyntax, safe.ErrLimit} {
		if errors.Is(err, s) {
			found = append(found, s)
		}
	}
	return found
}

func IsAbsent(err error) bool { return errors.Is(err, safe.ErrNotFound) || errors.Is(err, safe.ErrNil) }

// Finds checks that every way to read steps gives want.
func Finds[T any](t *testing.T, want T, root any, steps ...any) {
	t.Helper()
	var zero T
	v, err := safe.Require[T](root, steps...)
	assert.NoError(t, err)
	assert.Equal(t, want, v)
	v, err = safe.Optional(root, zero, steps...)
	assert.Equal(t, Hit(want), Got(v, err == nil))
	assert.Equal(t, Hit(want), Got(safe.Path[T](root, steps...)))
	assert.True(t, safe.Has(root, steps...))
}

// A Failure is what is left to check of an error.
type Failure struct{ Path, At, Message string }

// Fails checks that every way to read steps fails as it should for sentinel.
func Fails[T any](t *testing.T, sentinel error, root any, steps ...any) Failure {
	t.Helper()
	var zero T
	assert.Equal(t, Miss[T](), Got(safe.Path[T](root, steps...)))
	v, err := safe.Require[T](root, steps...)
	assert.Equal(t, zero, v)
	var pathErr *safe.PathError
	require.ErrorAs(t, err, &pathErr)
	assert.Equal(t, []error{sentinel}, SentinelsOf(err), "%v", err)
	assert.NotContains(t, err.Error(), "\n")
	if _, optErr := safe.Optional(root, zero, steps...); IsAbsent(sentinel) {
		assert.NoError(t, optErr)
	} else {
		assert.EqualError(t, optErr, err.Error())
	}
	return Failure{pathErr.Path, pathErr.At, err.Error()}
}

func ErrorOf[T any](root any, steps ...any) error {
	_, err := safe.Require[T](root, steps...)
	return err
}

// Matches checks that Collect and All give want, and Query the first of it.
func Matches[T any](t *testing.T, want []T, root any, expr string) {
	t.Helper()
	e := safe.MustParse(expr)
	all, err := safe.Collect[T](root, e)
	assert.NoError(t, err, expr)
	assert.Equal(t, want, all, expr)
	assert.Equal(t, want, slices.Collect(safe.All[T](root, e)), expr)
	assert.Equal(t, Got(safe.First(want)), Got(safe.Query[T](root, expr)), expr)
}

func CollectError[T any](t *testing.T, sentinel error, root any, expr string) Failure {
	t.Helper()
	all, err := safe.Collect[T](root, safe.MustParse(expr))
	assert.Nil(t, all)
	assert.Equal(t, []error{sentinel}, SentinelsOf(err), "%v", err)
	var pathErr *safe.PathError
	require.ErrorAs(t, err, &pathErr)
	return Failure{pathErr.Path, pathErr.At, err.Error()}
}

// Allocated returns the number of bytes that f allocates.
func Allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func (r Result[T]) Or(def T) T {
	if r.OK {
		return r.Value
	}
	return def
}

func ParseJSON(t testing.TB, text string) *safe.JSON {
	t.Helper()
	doc, err := safe.ParseJSON(text)
	require.NoError(t, err)
	return doc
}

// LiveBytes returns the size of the heap. One collection leaves what the pools hold.
func LiveBytes() int64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}
