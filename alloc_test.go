package safe_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe"
)

// keep stops the compiler from dropping the call that made its arguments.
//
//go:noinline
func keep[T any](T) {}

func TestTypedAccessorsDoNotAllocate(t *testing.T) {
	long := strings.Repeat("é", 1<<19) // 1 MiB
	for outcome, in := range map[string]struct {
		s    []int
		m    map[int]int
		text string
		p    *int
		i    int
	}{
		"hit":          {counting(1000), map[int]int{300: 1}, long, new(1), 300},
		"from the end": {counting(1000), map[int]int{-300: 1}, long, new(1), -300},
		"miss":         {nil, map[int]int{1: 1}, long, nil, 1 << 21},
	} {
		s, m, text, p, i := in.s, in.m, in.text, in.p, in.i
		l := &vector{s}
		adapted := safe.ListOf(len(s), l.At)
		for name, read := range map[string]func(){
			"Get":          func() { keep(got(safe.Get(s, i))) },
			"Get a byte":   func() { keep(got(safe.Get([]byte(text), i))) },
			"GetOr":        func() { keep(safe.GetOr(s, i, 1)) },
			"GetOrElse":    func() { keep(safe.GetOrElse(s, i, func() int { return i })) },
			"At":           func() { keep(got(safe.At(s, i))) },
			"AtOr":         func() { keep(safe.AtOr(s, i, 1)) },
			"AtOrElse":     func() { keep(safe.AtOrElse(s, i, func() int { return i })) },
			"First":        func() { keep(got(safe.First(s))) },
			"FirstOr":      func() { keep(safe.FirstOr(s, 1)) },
			"Last":         func() { keep(got(safe.Last(s))) },
			"LastOr":       func() { keep(safe.LastOr(s, 1)) },
			"Pop":          func() { _, rest, ok := safe.Pop(s); keep(got(rest, ok)) },
			"Slice":        func() { keep(safe.Slice(s, 1, i)) },
			"Position":     func() { keep(got(safe.Position(len(s), i))) },
			"MapGet":       func() { keep(got(safe.MapGet(m, i))) },
			"MapGetOr":     func() { keep(safe.MapGetOr(m, i, 1)) },
			"MapGetOrElse": func() { keep(safe.MapGetOrElse(m, i, func() int { return i })) },
			"LookupOr":     func() { keep(safe.LookupOr(func(k int) (int, bool) { return safe.MapGet(m, k) }, i, 1)) },
			"ListGet":      func() { keep(got(safe.ListGet(l, i))) },
			"ListGetOr":    func() { keep(safe.ListGetOr(l, i, 1)) },
			"ListAt":       func() { keep(got(safe.ListAt(l, i))) },
			"ListAtOr":     func() { keep(safe.ListAtOr(adapted, i, 1)) },
			"RuneAt":       func() { keep(got(safe.RuneAt(text, i))) },
			"RuneAtOr":     func() { keep(safe.RuneAtOr(text, i, '?')) },
			"Substring":    func() { keep(safe.Substring(text, 1, i)) },
			"Deref":        func() { keep(got(safe.Deref(p))) },
			"DerefOr":      func() { keep(safe.DerefOr(p, 1)) },
		} {
			assert.Zero(t, testing.AllocsPerRun(5, read), "%s, %s", name, outcome)
		}
	}
}
