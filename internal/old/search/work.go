package search

import (
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
)

// Budget is the work that one call may do. On a megabyte of JSON, which holds at
// most half a million values, it comes to about 40 million units.
var Budget = work.Budget{Fixed: 1 << 23, PerValue: 64, Grace: 1 << 16}

// What the operations of a search cost.
const (
	CostStep    = 2  // to go to a child
	CostMatch   = 16 // to visit a match, which the caller may keep
	costEnter   = 12 // to note a pointer, or to look for a fruitless attempt
	bytesInUnit = 64 // of a name that is hashed
)

// A memo notes each costly attempt that took no match, so that it is not made
// again: shared and cyclic values can be reached in exponentially many ways.
type memo struct {
	barren   map[attempt]struct{}
	taken    int // the matches so far
	descents int // the number that are under way
	nested   bool
}

// An attempt is the application of some steps to a container.
type attempt struct {
	place work.Place
	steps *Step
	scope *scope
}

// costly is the work of an attempt that is worth noting.
const costly = 512

// remembers reports whether an attempt is likely to be made twice.
func (s *Search) remembers() bool { return s.Repeats || s.nested }

func (s *Search) noteBarren(a attempt) {
	if s.barren == nil {
		s.barren = map[attempt]struct{}{}
	}
	s.barren[a] = struct{}{}
}

// charge counts a step into v. Before the path has branched, the caller has paid
// for each step by writing it.
func (s *Search) charge(v *shape.Value, name string) status.Fault {
	if !s.Branched {
		return status.OK
	}
	if s.InDebt() {
		s.Touch(*v)
	}
	if !s.Spend(CostStep + len(name)/bytesInUnit) {
		return status.TooMuch
	}
	return status.OK
}
