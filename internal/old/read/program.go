package read

import (
	"github.com/safe/safe/internal/old/search"
	"github.com/safe/safe/internal/syntax"
)

// A Program is a parsed expression. It is safe for concurrent use.
type Program struct {
	steps []search.Step

	// For the fast paths, each step is also given as the literal string or int
	// that does the same in decoded JSON, or as nil.
	hops    []any
	memos   []memo
	sieves  []sieve
	guesses bool                                              // a negative token, which an edit may refuse, is among them
	spread  func(r *reader, root any, p *Program, i int) bool // spreadFirst, which only Compile links
}

// Exprs finds the expressions among the steps of one call. It returns the program
// of step i or, if j is not negative, of member j of that []any step. It returns
// nil for a step that is no expression, and Invalid for a nil one.
//
// Package safe declares the type of an expression, so only it can tell. A type
// parameter would serve too, but would link the parser into every program.
type Exprs func(i, j int) *Program

// Root selects the root, and Invalid suits no value.
var Root, Invalid = Program{}, Program{hops: []any{nil}}

// Compile returns the program of an expression, or nil and the error.
func Compile(text string) (*Program, syntax.Error) {
	steps, problem, ok := search.Append(make([]search.Step, 0, syntax.Estimate(text)), text)
	if !ok {
		return nil, problem
	}
	p := &Program{steps: steps, hops: make([]any, len(steps)), memos: make([]memo, len(steps)), spread: spreadFirst}
	for i := 0; i < len(steps); i += steps[i].Width {
		p.guesses = p.guesses || steps[i].Numeric && steps[i].Index.Neg
		if p.hops[i] = hopOf(&steps[i]); steps[i].Filter != nil {
			if p.sieves == nil {
				p.sieves = make([]sieve, len(steps))
			}
			p.sieves[i] = sieveOf(steps[i].Filter)
		}
	}
	if meant := syntax.Respell(text); meant != "" {
		steps[0].Hint = syntax.DidYouMean(meant)
	}
	return p, problem
}

// sieve returns that of step i, or nil.
func (p *Program) sieve(i int) sieve {
	if p.sieves == nil {
		return nil
	}
	return p.sieves[i]
}

func hopOf(step *search.Step) any {
	if step.Branches() || step.Anchors {
		return nil
	}
	if step.Kind != syntax.Index && !step.Numeric {
		return step.Name
	}
	if i, fits := step.Index.Int64(); fits && step.IsIndex() && i == int64(int(i)) {
		return int(i)
	}
	return nil
}
