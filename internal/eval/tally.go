package eval

import "github.com/safe/safe/internal/syntax"

// The bounds within which one pass over the data is never refused.
const (
	maxTerms        = 200
	maxInstructions = 2000 // of patterns
)

// operands is the number that a term has at most. Each may go through the value in hand once,
// so this is both what a term costs and the number of passes over the data that it is allowed.
const operands = 2

// A tally adds up the filters of a path, to work out what they are allowed.
type tally struct {
	terms        int
	instructions int
	descents     int
	repeats      bool // it has a union, or matches a pattern against a text that is under "$"
}

func (t *tally) add(other tally) {
	t.terms += other.terms
	t.instructions += other.instructions
	t.descents += other.descents
	t.repeats = t.repeats || other.repeats
}

func (t *tally) addSelector(sel *syntax.Selector) {
	if sel.More {
		t.repeats = true
	}
	if sel.Descend {
		t.descents++
	}
	if sel.Filter != nil {
		t.addTest(sel.Filter)
	}
}

func (t *tally) addTest(test *syntax.Term) {
	switch test.Op {
	case syntax.Or, syntax.And, syntax.Not:
		for _, arg := range test.Args {
			t.addTest(arg)
		}
		return
	case syntax.Match, syntax.Search:
		t.addPattern(test.Args[0], test.Args[1])
	}
	t.terms++
	t.addQueries(test)
}

func (t *tally) addPattern(subject, pattern *syntax.Term) {
	if subject.Absolute || len(subject.Args) > 0 && subject.Args[0].Absolute {
		t.repeats = true
	}
	if pattern.Op != syntax.String {
		t.instructions += maxInstructions
		return
	}
	t.instructions += syntax.Translate(pattern.Text).Size
}

// addQueries adds the selectors of every query in term.
func (t *tally) addQueries(term *syntax.Term) {
	for i := range term.Path {
		t.addSelector(&term.Path[i])
	}
	for _, arg := range term.Args {
		t.addQueries(arg)
	}
}

// passes returns how often the filters may go through the data.
func (t *tally) passes() int {
	if t.terms > maxTerms {
		// The further past the bound, the sooner a filter is stopped.
		return operands * maxTerms * maxTerms / t.terms
	}
	return operands * t.terms
}

// matchesOnce reports whether the patterns are within their bound, and the path cannot bring
// one of them to the same element twice.
func (t *tally) matchesOnce() bool {
	return t.instructions <= maxInstructions && !t.repeats && t.descents <= 1
}
