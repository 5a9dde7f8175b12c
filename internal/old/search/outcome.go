package search

import (
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
)

// An Outcome says how a read ended. Its Fault is OK if the matches ran out.
// Steps are counted from the end of the path, which all its tails share.
type Outcome struct {
	Fault  status.Fault
	Left   int         // the step that failed
	Offset int         // its place in a stretch
	In     shape.Value // the value that it was applied to, if the path had not branched
	Trail  []Crumb     // for Stopped: the way from the first branch to the match, backwards

	named map[Spot]bool // the numeric tokens that were last taken as names
}

// A Crumb is a part of a trail: a Step as it was written, or a child that one chose.
type Crumb struct {
	Left  int // 0 for a child
	Child shape.Value
}

// A Spot is the place of one step in a path.
type Spot struct{ left, offset int }

// ByName reports whether a numeric token was last taken as a name.
func (o *Outcome) ByName(left, offset int) bool { return o.named[Spot{left, offset}] }

func (o *Outcome) note(at Spot, byName bool) {
	if !byName {
		delete(o.named, at)
		return
	}
	if o.named == nil {
		o.named = map[Spot]bool{}
	}
	o.named[at] = true
}

// Leave adds to the trail as the recursion unwinds.
func (s *Search) Leave(c Crumb) {
	if s.Explain {
		s.Trail = append(s.Trail, c)
	}
}
