// Package search applies the steps of a path to a value, through every branch.
// It knows no kind of container.
//
// Many functions take args, the steps as the caller wrote them, beside the [Step]
// values made from those. Nothing here may store an element of args or hand it to
// reflect as a key or an argument: the compiler would then move every variable
// step of every call to the heap. See exact.go in package shape.
package search

import (
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/shape"
	"github.com/safe/safe/internal/syntax"
)

// A Step is one selector of an expression, or a stretch of steps from Go code.
// A stretch is not copied, so a long one costs only as much as is followed.
type Step struct {
	syntax.Selector
	Key shape.Key // of a selector that picks one child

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

// Append appends the steps of an expression, and reports whether it parses.
func Append(steps []Step, text string) ([]Step, syntax.Error, bool) {
	scanner := syntax.NewScanner(text)
	var sel syntax.Selector
	for scanner.Next(&sel) {
		steps = append(steps, Step{Selector: sel, Key: keyOf(&sel), Count: 1})
	}
	problem, failed := scanner.Err()
	return steps, problem, !failed
}

func keyOf(sel *syntax.Selector) shape.Key {
	return shape.Key{
		Name: sel.Name, Index: sel.Index, Pointer: sel.Kind == syntax.Part,
		IsName: sel.Kind != syntax.Index, IsIndex: sel.Kind == syntax.Index || sel.Numeric,
	}
}

// Literal returns step i of a Borrowed or Kept stretch, and the same again if it may escape.
func (s *Step) Literal(i int, args []any) (step, kept any) {
	if s.Source == Kept {
		return s.Kept[i], s.Kept[i]
	}
	return args[s.First+i], nil
}

// tokenKey returns the key for a token.
func tokenKey(token string) shape.Key {
	n, numeric := number.Plain(token)
	return shape.Key{Name: token, Index: n, IsName: true, IsIndex: numeric}
}

// Width returns the number of selectors in the first segment of steps.
func Width(steps []Step) int {
	n := 1
	for steps[n-1].More {
		n++
	}
	return n
}

// NeedsList reports whether the segment that starts at s branches only in a list.
func (s *Step) NeedsList() bool { return s.Kind == syntax.Slice && !s.More && !s.Descend }
