package safe_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
	"golang.org/x/exp/constraints"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// The model of the typed accessors works in math/big, where nothing overflows.

// modelBound returns i, counted from the end of n elements if it is negative,
// and clamped to the range from least to n.
func modelBound[I constraints.Integer](n int, i I, least int) int {
	b := BigOf(i)
	if i < 0 {
		b.Add(b, BigOf(n))
	}
	switch {
	case b.Cmp(BigOf(least)) < 0:
		return least
	case b.Cmp(BigOf(n)) > 0:
		return n
	}
	return int(b.Int64())
}

func modelAt[E any, I constraints.Integer](s []E, i I) Result[E] {
	if j := modelBound(len(s), i, -1); j != -1 && j != len(s) {
		return Hit(s[j])
	}
	return Miss[E]()
}

func modelSlice[E any, I constraints.Integer](s []E, lo, hi I) []E {
	part := []E{}
	for j := modelBound(len(s), lo, 0); j < modelBound(len(s), hi, 0); j++ {
		part = append(part, s[j])
	}
	return part
}

// A model compares accessors with the model, on indexes of one integer type.
type model interface {
	index(t *testing.T, s []int, i int64)
	slice(t *testing.T, s []int, lo, hi int64)
	exactRange(t *testing.T, n int, lo, hi int64)
	runeAt(t *testing.T, s string, i int64)
	substring(t *testing.T, s string, lo, hi int64)
	seqAt(t *testing.T, s []int, i int64)
}

type modelOf[I constraints.Integer] struct{}

type offset int16

var models = []model{
	modelOf[int]{}, modelOf[int8]{}, modelOf[int16]{}, modelOf[int32]{}, modelOf[int64]{},
	modelOf[uint]{}, modelOf[uint8]{}, modelOf[uint16]{}, modelOf[uint32]{}, modelOf[uint64]{},
	modelOf[uintptr]{}, modelOf[offset]{},
}

func (modelOf[I]) index(t *testing.T, s []int, bits int64) {
	i, l, def := I(bits), &Vector{Elems: s}, func() int { return -7 }
	at := modelAt(s, i)
	get := at
	if i < 0 {
		get = Miss[int]()
	}
	require.Equal(t,
		[]Result[int]{get, get, at, at, at},
		[]Result[int]{
			Got(safe.Get(s, i)), Got(safe.ListGet(l, i)),
			Got(safe.At(s, i)), Got(safe.ListAt(l, i)), Got(safe.Position(len(s), i)),
		}, "%T(%[1]d)", i)
	require.Equal(t,
		[]int{get.Or(-7), get.Or(-7), get.Or(-7), at.Or(-7), at.Or(-7), at.Or(-7)},
		[]int{
			safe.GetOr(s, i, -7), safe.GetOrElse(s, i, def), safe.ListGetOr(l, i, -7),
			safe.AtOr(s, i, -7), safe.AtOrElse(s, i, def), safe.ListAtOr(l, i, -7),
		}, "%T(%[1]d)", i)
}

func (modelOf[I]) slice(t *testing.T, s []int, lo, hi int64) {
	part := safe.Slice(s, I(lo), I(hi))
	require.Equal(t, modelSlice(s, I(lo), I(hi)), part, "%T", I(lo))
	require.Equal(t, len(part), cap(part))
}

// unlessPanic returns what slice does, or a miss if that panics.
func unlessPanic[T any](slice func() T) (result Result[T]) {
	defer func() { _ = recover() }()
	return Hit(slice())
}

func (modelOf[I]) exactRange(t *testing.T, n int, loBits, hiBits int64) {
	lo, hi := I(loBits), I(hiBits)

	// Plain slicing would go on into spare capacity, so only GetRange is given any.
	roomy := Counting(n + 2)[:n]
	want := unlessPanic(func() []int { return slices.Clip(roomy)[lo:hi] })
	part, ok := safe.GetRange(roomy, lo, hi)
	require.Equal(t, want, Got(part, ok), "%T", lo)
	require.Equal(t, len(part), cap(part))

	text := Label(strings.Repeat("a€\xff", n)[:n])
	wantText := unlessPanic(func() Label { return text[lo:hi] })
	require.Equal(t, wantText, Got(safe.ByteRange(text, lo, hi)), "%T", lo)
}

func (modelOf[I]) runeAt(t *testing.T, s string, i int64) {
	want := modelAt([]rune(s), I(i))
	require.Equal(t, want, Got(safe.RuneAt(s, I(i))), "%T", I(i))
	require.Equal(t, want.Or(-1), safe.RuneAtOr(s, I(i), -1), "%T", I(i))
}

func (modelOf[I]) substring(t *testing.T, s string, lo, hi int64) {
	var runes []string
	for rest := s; rest != ""; {
		_, size := utf8.DecodeRuneInString(rest)
		runes, rest = append(runes, rest[:size]), rest[size:]
	}
	want := strings.Join(modelSlice(runes, I(lo), I(hi)), "")
	require.Equal(t, want, safe.Substring(s, I(lo), I(hi)), "%T", I(lo))
}

func (modelOf[I]) seqAt(t *testing.T, s []int, i int64) {
	want := modelAt(s, I(i))
	require.Equal(t, want, Got(safe.SeqAt(slices.Values(s), I(i))), "%T", I(i))
	require.Equal(t, want.Or(-7), safe.SeqAtOr(slices.Values(s), I(i), -7), "%T", I(i))
}

var (
	edgeIndexes = []int64{0, 1, 3, -1, -3, -4, 127, -128, 255, 1 << 32, math.MinInt32, math.MaxInt64, math.MinInt64}
	edgeLengths = []uint16{0, 3, 300}
	edgeStrings = []string{"", "a€😀", "\xffb\xe2\x82", "\xf0\x9f\x98\x80\x80\xed\xa0\x80"}
)

// addIndexes seeds f with every subject at every edge index.
func addIndexes[S any](f *testing.F, subjects []S) {
	for _, s := range subjects {
		for _, i := range edgeIndexes {
			f.Add(s, i)
		}
	}
}

// addRanges seeds f with every subject between every two edge indexes.
func addRanges[S any](f *testing.F, subjects []S) {
	for _, s := range subjects {
		for _, lo := range edgeIndexes {
			for _, hi := range edgeIndexes {
				f.Add(s, lo, hi)
			}
		}
	}
}

func FuzzIndex(f *testing.F) {
	addIndexes(f, edgeLengths)
	f.Fuzz(func(t *testing.T, n uint16, i int64) {
		s := Counting(int(n))
		for _, m := range models {
			m.index(t, s, i)
		}
	})
}

func FuzzSlice(f *testing.F) {
	addRanges(f, edgeLengths)
	f.Fuzz(func(t *testing.T, n uint16, lo, hi int64) {
		for _, m := range models {
			m.slice(t, Counting(int(n%512)), lo, hi)
		}
	})
}

func FuzzRange(f *testing.F) {
	addRanges(f, edgeLengths)
	f.Fuzz(func(t *testing.T, n uint16, lo, hi int64) {
		for _, m := range models {
			m.exactRange(t, int(n%512), lo, hi)
		}
	})
}

func FuzzRuneAt(f *testing.F) {
	addIndexes(f, edgeStrings)
	f.Fuzz(func(t *testing.T, s string, i int64) {
		for _, m := range models {
			m.runeAt(t, s, i)
		}
	})
}

func FuzzSubstring(f *testing.F) {
	addRanges(f, edgeStrings)
	f.Fuzz(func(t *testing.T, s string, lo, hi int64) {
		for _, m := range models {
			m.substring(t, s, lo, hi)
		}
	})
}

func FuzzSeqAt(f *testing.F) {
	addIndexes(f, edgeLengths)
	f.Fuzz(func(t *testing.T, n uint16, i int64) {
		for _, m := range models {
			m.seqAt(t, Counting(int(n%512)), i)
		}
	})
}
