package search

import (
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
)

// This file keeps Search.Where, the steps that lead to the value in hand.

// An Arg stands in Where for the Borrowed step at that index of args.
type Arg int

// A Watcher is told what a search does in each container, while Where leads to that.
type Watcher interface {
	Stepped(parent shape.Value, k keys.Key, at Spot, fault status.Fault)
	Listed(parent shape.Value, mode keys.Mode)
}

// backTo drops all but the first steps.
func (s *Search) backTo(depth int) { s.Where, s.Stable = s.Where[:depth], min(s.Stable, depth) }

// trackKey adds the step that key has just taken in parent.
func (s *Search) trackKey(parent shape.Value, key *keys.Key, byName bool) {
	var step any
	switch i, signed := key.Index.Int64(); {
	case byName:
		step = parent.Spell(&s.Context, *key)
	case s.Position >= 0:
		step = s.Position
	case signed && i == int64(int(i)):
		step = int(i)
	case signed: // An int has 32 bits.
		step = i
	default:
		step = key.Index.Abs
	}
	s.Where = append(s.Where, step)
}

// trackLiteral adds a step that was written in Go, and has just been taken.
func (s *Search) trackLiteral(step any) {
	if s.Position >= 0 {
		step = s.Position
	}
	s.Where = append(s.Where, step)
}

// trackChild makes child i of the container at the given depth the last step.
func (s *Search) trackChild(depth int, children *shape.Listing, i int) {
	if s.backTo(depth); children.HasSteps() {
		s.Where = append(s.Where, children.Step(i))
	}
}
