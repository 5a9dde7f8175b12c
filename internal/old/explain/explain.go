// Package explain says in words why a read failed. It names types, keys and
// lengths, but never a stored value.
package explain

import (
	"slices"

	"github.com/safe/safe/internal/old/convert"
	"github.com/safe/safe/internal/old/search"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/syntax"
)

// A Problem is all that an error holds.
type Problem struct {
	Class    status.Class
	Path, At string
	Text     string
	Advised  bool  // the text says what to do, and that is not to use Lax
	Cause    error // never printed, as it may hold a stored value
}

// Read describes the end of s, a search with Explain set. If it was stopped
// because a match did not convert, failure says why.
func Read(s *search.Search, failure *convert.Failure, steps []search.Step, args []any) *Problem {
	s.Limit(hintBudget)
	path := Path(s, steps, args)
	p := &Problem{Class: s.Fault.Class(), Path: path, At: path}
	var at syntax.Writer
	switch s.Fault {
	case status.NoMatch:
		p.Text = "no match"
	case status.Stopped:
		if s.Branched || len(failure.Trail) > 0 {
			writeMatch(&at, s, steps, args)
			for _, key := range slices.Backward(failure.Trail) {
				at.Add(keyLabel(key))
			}
			p.At = at.String()
		}
		p.Class, p.Text, p.Cause = failure.Class(), p.describeFailure(s, failure), failure.Cause
	default:
		failed := len(steps) - s.Left
		if s.Left > 1 || s.Offset+1 < steps[failed].Count {
			for i := range steps[:failed+max(steps[failed].Width, 1)] {
				count := steps[i].Count
				if i == failed {
					count = min(count, s.Offset+1)
				}
				write(&at, s, steps[i:], count, args)
			}
			p.At = at.String()
		}
		p.Text = describeFault(s, &steps[failed], args)
	}
	if s.Fault != status.Stopped && !s.Fault.Final() {
		p.Text += expressionHint(steps)
	}
	return p
}

// write writes the first count steps that tail[0] stands for.
func write(w *syntax.Writer, s *search.Search, tail []search.Step, count int, args []any) {
	for j := range count {
		sel := label(&tail[0], j, args)
		sel.Numeric = sel.Numeric && !s.ByName(len(tail), j)
		w.Add(&sel)
	}
}

// writeMatch writes the way to the match at which s stopped.
func writeMatch(w *syntax.Writer, s *search.Search, steps []search.Step, args []any) {
	for i := 0; i < len(steps) && !steps[i].Branches(); i++ {
		write(w, s, steps[i:], steps[i].Count, args)
	}
	for _, crumb := range slices.Backward(s.Trail) {
		if crumb.Left == 0 {
			w.Add(keyLabel(crumb.Child))
			continue
		}
		tail := steps[len(steps)-crumb.Left:]
		for j := range tail[0].Count {
			sel := label(&tail[0], j, args)
			sel.Numeric, sel.Descend, sel.More = sel.Numeric && !s.ByName(len(tail), j), false, false
			w.Add(&sel)
		}
	}
}

// Path returns all of steps as JSONPath.
func Path(s *search.Search, steps []search.Step, args []any) string {
	var path syntax.Writer
	for i := range steps {
		write(&path, s, steps[i:], steps[i].Count, args)
	}
	return path.String()
}
