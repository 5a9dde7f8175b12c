package safe

import "golang.org/x/exp/constraints"

// A List is anything that can be read by index, such as a go/types.Tuple or a
// deque. This package calls At only with an index from 0 to Len()-1.
// A nil List is empty; a nil pointer in a List is left to its own Len method,
// which may panic.
type List[E any] interface {
	Len() int
	At(int) E
}

// ListGet is like [Get] for a [List]: a negative index is a miss.
func ListGet[E any, I constraints.Integer](l List[E], i I) (e E, ok bool) {
	inline(func() {
		if l != nil && i >= 0 && uint64(i) < uint64(max(l.Len(), 0)) {
			e, ok = l.At(int(i)), true
		}
	})
	return e, ok
}

// ListGetOr is like [ListGet] but returns def on a miss.
func ListGetOr[E any, I constraints.Integer](l List[E], i I, def E) E {
	if e, ok := ListGet(l, i); ok {
		return e
	}
	return def
}

// ListAt is like [At] for a [List]: a negative index counts from the end.
func ListAt[E any, I constraints.Integer](l List[E], i I) (e E, ok bool) {
	inline(func() {
		if l != nil {
			if j, found := Position(l.Len(), i); found {
				e, ok = l.At(j), true
			}
		}
	})
	return e, ok
}

// ListAtOr is like [ListAt] but returns def on a miss.
func ListAtOr[E any, I constraints.Integer](l List[E], i I, def E) E {
	if e, ok := ListAt(l, i); ok {
		return e
	}
	return def
}

// inline calls f. Two method calls are more than the compiler will inline, but
// it charges nothing for the body of a function literal, and then inlines a
// literal that is called once. An accessor written this way adds no call.
func inline(f func()) { f() }

// ListOf returns a [List] of n elements that are read by calling at, for types
// whose methods have other names. The list is empty if n is negative or at is
// nil. Making it allocates, so do that outside a hot loop.
func ListOf[E any](n int, at func(int) E) List[E] {
	if n < 0 || at == nil {
		n = 0
	}
	return &funcList[E]{n, at}
}

type funcList[E any] struct {
	n  int
	at func(int) E
}

func (l *funcList[E]) Len() int { return l.n }

func (l *funcList[E]) At(i int) E {
	if uint(i) < uint(l.n) {
		return l.at(i)
	}
	var zero E
	return zero
}
