package bounds

import (
	"go/token"
	"math/bits"
)

// A span is the set of integers that a number may be. It is empty if least is more than most.
type span struct {
	least, most int64

	// holes has a bit for each of the integers from 0 to 63 that is left out. So two tests such
	// as len(f) != 2 && len(f) != 4 lose nothing.
	holes uint64
}

// far stands for no limit. It is more than any length, and far from overflowing.
const far = 1 << 50

var (
	anyInteger = span{least: -far, most: far}
	anyLength  = atLeast(0)
)

func atLeast(n int64) span { return span{least: n, most: far} }
func atMost(n int64) span  { return span{least: -far, most: n} }
func exactly(n int64) span { return span{least: n, most: n} }

func (s span) isEmpty() bool { return s.least > s.most }

// bit returns the bit for n among the holes, or 0 if there is none.
func bit(n int64) uint64 {
	if n < 0 || n > 63 {
		return 0
	}
	return 1 << n
}

// members returns a bit for each of the integers from 0 to 63 that s has.
func (s span) members() uint64 {
	return below(s.most+1) &^ below(s.least) &^ s.holes
}

// below returns the bits for all integers that are less than n.
func below(n int64) uint64 {
	if n <= 0 {
		return 0
	}
	return bit(n) - 1
}

// trimmed returns s with no hole at its ends or beyond them, so that equal sets are equal spans.
func (s span) trimmed() span {
	if s.holes&bit(s.least) != 0 {
		s.least += int64(bits.TrailingZeros64(^(s.holes >> s.least)))
	}
	for s.holes&bit(s.most) != 0 {
		s.most--
	}
	s.holes &= below(s.most+1) &^ below(s.least)
	return s
}

func (s span) intersection(t span) span {
	return span{max(s.least, t.least), min(s.most, t.most), s.holes | t.holes}.trimmed()
}

func (s span) union(t span) span {
	return span{min(s.least, t.least), max(s.most, t.most), ^(s.members() | t.members())}.trimmed()
}

// plus returns s with n added to each member.
func (s span) plus(n int64) span {
	if s.least > -far {
		s.least += n
	}
	if s.most < far {
		s.most += n
	}
	if n >= 0 {
		s.holes <<= n
	} else {
		s.holes >>= -n
	}
	return s
}

// where returns the members x of s for which "x op n" is true.
func (s span) where(op token.Token, n int64) span {
	switch op {
	case token.LSS:
		return s.intersection(atMost(n - 1))
	case token.LEQ:
		return s.intersection(atMost(n))
	case token.GTR:
		return s.intersection(atLeast(n + 1))
	case token.GEQ:
		return s.intersection(atLeast(n))
	case token.EQL:
		return s.intersection(exactly(n))
	}
	switch n {
	case s.least:
		s.least++
	case s.most:
		s.most--
	}
	s.holes |= bit(n)
	return s.trimmed()
}

// opposite gives the comparison that is true where the key is false.
var opposite = map[token.Token]token.Token{
	token.EQL: token.NEQ, token.NEQ: token.EQL,
	token.LSS: token.GEQ, token.GEQ: token.LSS,
	token.GTR: token.LEQ, token.LEQ: token.GTR,
}

// mirrored gives the comparison that means the same with its operands swapped.
var mirrored = map[token.Token]token.Token{
	token.EQL: token.EQL, token.NEQ: token.NEQ,
	token.LSS: token.GTR, token.GTR: token.LSS,
	token.LEQ: token.GEQ, token.GEQ: token.LEQ,
}
