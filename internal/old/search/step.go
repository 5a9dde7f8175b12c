// Package search applies the steps of a path to a value, through every branch.
// It knows no kind of container.
//
// Many functions take args, the steps as the caller wrote them, beside the [Step]
// values made from those. Nothing here may store an element of args or hand it to
// reflect as a key or an argument: the compiler would then move every variable
// step of every call to the heap. See exact.go in package keys.
package search

import (
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/syntax"
)

// A Step is one selector of an expression, or a stretch of steps from Go code.
// A stretch is not copied, so a long one costs only as much as is followed.
type Step struct {
	syntax.Selector
	Key keys.Key // of a selector that picks one child

	Width    int  // the number of selectors from this one to the end of its segment
	twins    int  // the number right after it that are the same
	listsAll bool // one of those picks among all children
	wild     bool // one of those is a wildcard
	slices   bool // one of those is a slice

	test    test   // of a filter
	tally   tally  // of its whole expression, if it is the first step of that to branch
	Anchors bool   // it is the first of an expression whose filters refer to "$"
	Hint    string // why its expression may find nothing

	Source Source
	Count  int      // the number of steps that this stands for
	First  int      // for Borrowed, an index in args
	Kept   []any    // for Kept
	Tokens []string // for Tokens
}

// A Source says where the steps of a Step are.
type Source uint8

// The sources.
const (
	Parsed   Source = iota
	Borrowed        // in args, from where they must not escape
	Kept
	Tokens
)

// Append appends the steps of an expression to an empty buffer, and reports whether it parses.
func Append(steps []Step, text string) ([]Step, syntax.Error, bool) {
	scanner := syntax.NewScanner(text)
	var sel syntax.Selector
	for scanner.Next(&sel) {
		steps = appendStep(steps, &sel)
	}
	problem, failed := scanner.Err()
	if failed || len(steps) == 0 {
		return steps, problem, !failed
	}
	link(steps)
	steps[0].Anchors = scanner.Absolute
	count(steps)
	if scanner.BadPattern {
		steps[0].Hint = syntax.BadPatternHint
	}
	return steps, problem, true
}

func appendStep(steps []Step, sel *syntax.Selector) []Step {
	var mode keys.Mode
	if n := len(steps); sel.Descend || n > 0 && steps[n-1].More && steps[n-1].Key.Mode != 0 {
		mode = keys.Descent
	}
	steps = append(steps, Step{})
	step := &steps[len(steps)-1]
	if step.Selector, step.Key, step.Count = *sel, keyOf(sel, mode), 1; sel.Filter != nil {
		step.test = testOf(sel.Filter)
	}
	return steps
}

func keyOf(sel *syntax.Selector, mode keys.Mode) keys.Key {
	return keys.Key{
		Name: sel.Name, Index: sel.Index, Pointer: sel.Kind == syntax.Part, Mode: mode,
		IsName: sel.Kind != syntax.Index, IsIndex: sel.Kind == syntax.Index || sel.Numeric,
	}
}

// Literal returns step i of a Borrowed or Kept stretch.
func (s *Step) Literal(i int, args []any) any {
	if s.Source == Kept {
		return s.Kept[i]
	}
	return args[s.First+i]
}

// Skip drops the first n steps of a stretch.
func (s *Step) Skip(n int) {
	s.Count, s.First = s.Count-n, s.First+n
	s.Kept, s.Tokens = s.Kept[min(n, len(s.Kept)):], s.Tokens[min(n, len(s.Tokens)):]
}

// link fills in what the selectors of a segment need to know of those after them.
func link(steps []Step) {
	for i := len(steps) - 1; i >= 0; i-- {
		s := &steps[i]
		s.Width, s.wild, s.slices = 1, s.Kind == syntax.Wildcard, s.Kind == syntax.Slice
		s.listsAll = s.wild || s.Kind == syntax.Filter
		if !s.More {
			continue
		}
		next := &steps[i+1]
		s.Width, s.listsAll, s.wild, s.slices = next.Width+1, s.listsAll || next.listsAll, s.wild || next.wild, s.slices || next.slices
		if twin := next.Selector; twin.Kind == s.Kind {
			if twin.Descend, twin.More = s.Descend, true; twin == s.Selector {
				s.twins = next.twins + 1
			}
		}
	}
}

// mode returns the way to list a container for the segment that starts at s.
func (s *Step) mode() keys.Mode {
	switch {
	case !s.Descend && s.wild:
		return keys.Wild
	case !s.Descend && s.listsAll:
		return keys.Wild | keys.Members
	case !s.Descend:
		return 0
	case s.listsAll || s.slices:
		return keys.Descent
	}
	return keys.Descent | keys.Sparse
}

// NeedsList reports whether the segment that starts at s branches only in a list.
func (s *Step) NeedsList() bool { return s.Kind == syntax.Slice && !s.More && !s.Descend }

// EndsInAll reports whether the last segment of steps is "..*", which comes to every value.
func EndsInAll(steps []Step) bool {
	for i := len(steps) - 1; i >= 0; i-- {
		if i == 0 || !steps[i-1].More {
			return steps[i].Descend && steps[i].wild
		}
	}
	return false
}
