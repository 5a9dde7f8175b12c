package safe_test

import (
	"iter"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
	. "github.com/safe/safe/internal/safetest"
)

// An input holds 1,024 seeded random reads of each kind, hits and misses mixed.
type input struct {
	indexes  []int
	s        []int
	rows     [][]int
	pointers []*int
	m        map[int]int
	lookup   func(int) (int, bool)
	list     safe.List[int]
	text     string
	seq      iter.Seq[int]
}

func newInput() *input {
	r := rand.New(rand.NewPCG(1, 2))
	in := &input{s: Counting(100), m: map[int]int{}, text: "naïve café, déjà vu: 42 €"}
	in.list, in.seq = &Vector{Elems: in.s}, slices.Values(in.s[:25])
	in.lookup = func(k int) (int, bool) { v, ok := in.m[k]; return v, ok }
	for _, v := range in.s {
		in.m[v] = v
	}
	for range 1024 {
		i := r.IntN(140) - 20
		var p *int
		if i >= 0 {
			p = &in.s[i%100]
		}
		in.indexes = append(in.indexes, i)
		in.rows = append(in.rows, in.s[:r.IntN(8)])
		in.pointers = append(in.pointers, p)
	}
	return in
}

func BenchmarkTyped(b *testing.B) {
	in := newInput()
	for _, pair := range twins {
		run := func(by string, reads func(*input) int) {
			b.Run(pair.name+"/by="+by, func(b *testing.B) {
				for range b.N {
					reads(in)
				}
			})
		}
		run("hand", pair.hand)
		run("safe", pair.safe)
	}
}

func TestTwinsAgree(t *testing.T) {
	in := newInput()
	for _, pair := range twins {
		assert.Equal(t, pair.hand(in), pair.safe(in), pair.name)
	}
}

//go:noinline
func fallback() int { return 1 }

func keepSlice(s []int) int {
	if len(s) == 0 {
		return 0
	}
	return s[0] + cap(s)
}

func nthRune(s string, n int) (rune, bool) {
	for _, r := range s {
		if n == 0 {
			return r, true
		}
		n--
	}
	return 0, false
}

func runeOffset(s string, n int) int {
	for offset := range s {
		if n == 0 {
			return offset
		}
		n--
	}
	return len(s)
}

func nthElement(seq iter.Seq[int], n int) (int, bool) {
	for v := range seq {
		if n == 0 {
			return v, true
		}
		n--
	}
	return 0, false
}

// twins pairs each accessor with the check that it replaces. Every loop is
// written out, since a shared one would add a call that costs more than the read.
var twins = []struct {
	name       string
	safe, hand func(*input) int
}{
	{"Get", func(in *input) (sum int) {
		s := in.s
		for _, i := range in.indexes {
			if v, ok := safe.Get(s, i); ok {
				sum += v
			}
		}
		return sum
	}, func(in *input) (sum int) {
		s := in.s
		for _, i := range in.indexes {
			if i >= 0 && i < len(s) {
				sum += s[i]
			}
		}
		return sum
	}},
	{"GetOr", func(in *input) (sum int) {
		s := in.s
		for _, i := range in.indexes {
			sum += safe.GetOr(s, i, 1)
		}
		return sum
	}, func(in *input) (sum int) {
		s := in.s
		for _, i := range in.indexes {
			v := 1
			if i >= 0 && i < len(s) {
				v = s[i]
			}
			sum += v
		}
		return sum
	}},
	{"GetOrElse", func(in *input) (sum int) {
		s := in.s
		for _, i := range in.indexes {
			sum += safe.GetOrElse(s, i, fallback)
		}
		return sum
	}, func(in *input) (sum int) {
		s := in.s
		for _, i := range in.indexes {
			if i >= 0 && i < len(s) {
				sum += s[i]
			} else {
				sum += fallback()
			}
		}
		return sum
	}},
	{"At", func(in *input) (sum int) {
		s := in.s
		for _, i := range in.indexes {
			if v, ok := safe.At(s, i); ok {
				sum += v
			}
		}
		return sum
	}, func(in *input) (sum int) {
		s := in.s
		for _, i := range in.indexes {
			if i < 0 {
				i += len(s)
			}
			if i >= 0 && i < len(s) {
				sum += s[i]
			}
		}
		return sum
	}},
	{"AtOr", func(in *input) (sum int) {
		s := in.s
		for _, i := range in.indexes {
			sum += safe.AtOr(s, i, 1)
		}
		return sum
	}, func(in *input) (sum int) {
		s := in.s
		for _, i := range in.indexes {
			if i < 0 {
				i += len(s)
			}
			v := 1
			if i >= 0 && i < len(s) {
				v = s[i]
			}
			sum += v
		}
		return sum
	}},
	{"AtOrElse", func(in *input) (sum int) {
		s := in.s
		for _, i := range in.indexes {
			sum += safe.AtOrElse(s, i, fallback)
		}
		return sum
	}, func(in *input) (sum int) {
		s := in.s
		for _, i := range in.indexes {
			if i < 0 {
				i += len(s)
			}
			if i >= 0 && i < len(s) {
				sum += s[i]
			} else {
				sum += fallback()
			}
		}
		return sum
	}},
	{"Position", func(in *input) (sum int) {
		s := in.s
		for _, i := range in.indexes {
			if j, ok := safe.Position(len(s), i); ok {
				sum += j
			}
		}
		return sum
	}, func(in *input) (sum int) {
		s := in.s
		for _, i := range in.indexes {
			if i < 0 {
				i += len(s)
			}
			if i >= 0 && i < len(s) {
				sum += i
			}
		}
		return sum
	}},
	{"Slice", func(in *input) (sum int) {
		s := in.s
		for _, i := range in.indexes {
			sum += keepSlice(safe.Slice(s, i/2, i))
		}
		return sum
	}, func(in *input) (sum int) {
		s := in.s
		for _, i := range in.indexes {
			lo, hi := i/2, i
			if lo < 0 {
				lo = max(lo+len(s), 0)
			}
			if hi < 0 {
				hi = max(hi+len(s), 0)
			}
			hi = min(hi, len(s))
			sum += keepSlice(s[min(lo, hi):hi:hi])
		}
		return sum
	}},
	{"First", func(in *input) (sum int) {
		for _, s := range in.rows {
			if v, ok := safe.First(s); ok {
				sum += v
			}
		}
		return sum
	}, func(in *input) (sum int) {
		for _, s := range in.rows {
			if len(s) > 0 {
				sum += s[0]
			}
		}
		return sum
	}},
	{"FirstOr", func(in *input) (sum int) {
		for _, s := range in.rows {
			sum += safe.FirstOr(s, 1)
		}
		return sum
	}, func(in *input) (sum int) {
		for _, s := range in.rows {
			v := 1
			if len(s) > 0 {
				v = s[0]
			}
			sum += v
		}
		return sum
	}},
	{"Last", func(in *input) (sum int) {
		for _, s := range in.rows {
			if v, ok := safe.Last(s); ok {
				sum += v
			}
		}
		return sum
	}, func(in *input) (sum int) {
		for _, s := range in.rows {
			if len(s) > 0 {
				sum += s[len(s)-1]
			}
		}
		return sum
	}},
	{"LastOr", func(in *input) (sum int) {
		for _, s := range in.rows {
			sum += safe.LastOr(s, 1)
		}
		return sum
	}, func(in *input) (sum int) {
		for _, s := range in.rows {
			v := 1
			if len(s) > 0 {
				v = s[len(s)-1]
			}
			sum += v
		}
		return sum
	}},
	{"Pop", func(in *input) (sum int) {
		for _, s := range in.rows {
			if v, rest, ok := safe.Pop(s); ok {
				sum += v + len(rest)
			}
		}
		return sum
	}, func(in *input) (sum int) {
		for _, s := range in.rows {
			if n := len(s); n > 0 {
				sum += s[n-1] + len(s[:n-1])
			}
		}
		return sum
	}},
	{"MapGet", func(in *input) (sum int) {
		m := in.m
		for _, i := range in.indexes {
			if v, ok := safe.MapGet(m, i); ok {
				sum += v
			}
		}
		return sum
	}, func(in *input) (sum int) {
		m := in.m
		for _, i := range in.indexes {
			if v, ok := m[i]; ok {
				sum += v
			}
		}
		return sum
	}},
	{"MapGetOr", func(in *input) (sum int) {
		m := in.m
		for _, i := range in.indexes {
			sum += safe.MapGetOr(m, i, 1)
		}
		return sum
	}, func(in *input) (sum int) {
		m := in.m
		for _, i := range in.indexes {
			v, ok := m[i]
			if !ok {
				v = 1
			}
			sum += v
		}
		return sum
	}},
	{"MapGetOrElse", func(in *input) (sum int) {
		m := in.m
		for _, i := range in.indexes {
			sum += safe.MapGetOrElse(m, i, fallback)
		}
		return sum
	}, func(in *input) (sum int) {
		m := in.m
		for _, i := range in.indexes {
			v, ok := m[i]
			if !ok {
				v = fallback()
			}
			sum += v
		}
		return sum
	}},
	{"LookupOr", func(in *input) (sum int) {
		for _, i := range in.indexes {
			sum += safe.LookupOr(in.lookup, i, 1)
		}
		return sum
	}, func(in *input) (sum int) {
		for _, i := range in.indexes {
			v, ok := in.lookup(i)
			if !ok {
				v = 1
			}
			sum += v
		}
		return sum
	}},
	{"ListGet", func(in *input) (sum int) {
		l := in.list
		for _, i := range in.indexes {
			if v, ok := safe.ListGet(l, i); ok {
				sum += v
			}
		}
		return sum
	}, func(in *input) (sum int) {
		l := in.list
		for _, i := range in.indexes {
			if i >= 0 && i < l.Len() {
				sum += l.At(i)
			}
		}
		return sum
	}},
	{"ListGetOr", func(in *input) (sum int) {
		l := in.list
		for _, i := range in.indexes {
			sum += safe.ListGetOr(l, i, 1)
		}
		return sum
	}, func(in *input) (sum int) {
		l := in.list
		for _, i := range in.indexes {
			v := 1
			if i >= 0 && i < l.Len() {
				v = l.At(i)
			}
			sum += v
		}
		return sum
	}},
	{"ListAt", func(in *input) (sum int) {
		l := in.list
		for _, i := range in.indexes {
			if v, ok := safe.ListAt(l, i); ok {
				sum += v
			}
		}
		return sum
	}, func(in *input) (sum int) {
		l := in.list
		for _, i := range in.indexes {
			n := l.Len()
			if i < 0 {
				i += n
			}
			if i >= 0 && i < n {
				sum += l.At(i)
			}
		}
		return sum
	}},
	{"ListAtOr", func(in *input) (sum int) {
		l := in.list
		for _, i := range in.indexes {
			sum += safe.ListAtOr(l, i, 1)
		}
		return sum
	}, func(in *input) (sum int) {
		l := in.list
		for _, i := range in.indexes {
			n, v := l.Len(), 1
			if i < 0 {
				i += n
			}
			if i >= 0 && i < n {
				v = l.At(i)
			}
			sum += v
		}
		return sum
	}},
	{"RuneAt", func(in *input) (sum int) {
		for _, i := range in.indexes {
			if r, ok := safe.RuneAt(in.text, i&31); ok {
				sum += int(r)
			}
		}
		return sum
	}, func(in *input) (sum int) {
		for _, i := range in.indexes {
			if r, ok := nthRune(in.text, i&31); ok {
				sum += int(r)
			}
		}
		return sum
	}},
	{"RuneAtOr", func(in *input) (sum int) {
		for _, i := range in.indexes {
			sum += int(safe.RuneAtOr(in.text, i&31, '?'))
		}
		return sum
	}, func(in *input) (sum int) {
		for _, i := range in.indexes {
			r, ok := nthRune(in.text, i&31)
			if !ok {
				r = '?'
			}
			sum += int(r)
		}
		return sum
	}},
	{"Substring", func(in *input) (sum int) {
		for _, i := range in.indexes {
			sum += len(safe.Substring(in.text, 2, 2+i&31))
		}
		return sum
	}, func(in *input) (sum int) {
		for _, i := range in.indexes {
			rest := in.text[runeOffset(in.text, 2):]
			sum += len(rest[:runeOffset(rest, i&31)])
		}
		return sum
	}},
	{"SeqAt", func(in *input) (sum int) {
		for _, i := range in.indexes {
			if v, ok := safe.SeqAt(in.seq, i&31); ok {
				sum += v
			}
		}
		return sum
	}, func(in *input) (sum int) {
		for _, i := range in.indexes {
			if v, ok := nthElement(in.seq, i&31); ok {
				sum += v
			}
		}
		return sum
	}},
	{"SeqAtOr", func(in *input) (sum int) {
		for _, i := range in.indexes {
			sum += safe.SeqAtOr(in.seq, i&31, 1)
		}
		return sum
	}, func(in *input) (sum int) {
		for _, i := range in.indexes {
			v, ok := nthElement(in.seq, i&31)
			if !ok {
				v = 1
			}
			sum += v
		}
		return sum
	}},
	{"Deref", func(in *input) (sum int) {
		for _, p := range in.pointers {
			if v, ok := safe.Deref(p); ok {
				sum += v
			}
		}
		return sum
	}, func(in *input) (sum int) {
		for _, p := range in.pointers {
			if p != nil {
				sum += *p
			}
		}
		return sum
	}},
	{"DerefOr", func(in *input) (sum int) {
		for _, p := range in.pointers {
			sum += safe.DerefOr(p, 1)
		}
		return sum
	}, func(in *input) (sum int) {
		for _, p := range in.pointers {
			v := 1
			if p != nil {
				v = *p
			}
			sum += v
		}
		return sum
	}},
}
