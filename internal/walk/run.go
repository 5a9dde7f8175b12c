package walk

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/syntax"
)

// A Verdict is what a visitor says of a match.
type Verdict uint8

// The verdicts.
const (
	Skip Verdict = iota // it was of no use; go on
	More                // it was taken; go on
	Stop
)

// A Visitor is called with each match, and whether the path has branched.
type Visitor func(match Value, branched bool) Verdict

// An Outcome says how a run ended. Its Fault is OK if the matches ran out.
type Outcome struct {
	Fault Fault

	step  int               // the index of the step that failed
	in    reflect.Value     // the value that it was applied to
	trail []syntax.Selector // for Stopped: the way from the first branch to the match, backwards
}

// Run calls visit with each match of steps in root, in order, and sets o.
//
// If explain is set, o can be described afterwards. Run then writes to
// steps, which the caller must not share.
func (o *Outcome) Run(root reflect.Value, steps []Step, args []any, explain bool, visit Visitor) {
	for i := range steps {
		if steps[i].bad {
			o.Fault, o.step = BadStep, i
			return
		}
	}
	v := Value{rv: root}
	n, fault := v.follow(steps, args, explain)
	if fault == OK && n < len(steps) {
		if fault = steps[n].suits(v.rv); fault == OK {
			s := search{explain: explain, steps: len(steps)}
			s.branch(v.rv, steps[n:], args, visit, nil)
			*o = s.outcome
			return
		}
	}
	if fault == OK && visit(v, false) == Stop {
		fault = Stopped
	}
	o.Fault, o.step, o.in = fault, n, v.rv
}

// suits returns a fault if the segment that starts at s cannot branch in v.
func (s *Step) suits(v reflect.Value) Fault {
	v, fault := indirect(v)
	if fault != OK {
		return fault
	}
	if form := FormOf(v); form == Scalar || form != List && s.needsList() {
		return Mismatch
	}
	return OK
}

func (s *Step) needsList() bool { return s.Kind == syntax.Slice && !s.More && !s.Descend }

// Where returns the text of the whole path, and of the part of it that ends at
// the failed step, or of the way to the match that stopped the run. The
// selectors in within lead on from that match.
func (o *Outcome) Where(steps []Step, args []any, within []syntax.Selector) (path, at string) {
	labels := make([]syntax.Selector, len(steps))
	for i := range steps {
		labels[i] = steps[i].label(args)
	}
	n := len(steps)
	switch {
	case o.Fault == Stopped && len(o.trail) > 0:
		n = slices.IndexFunc(labels, func(l syntax.Selector) bool { return l.Branches() })
	case o.Fault != Stopped && o.Fault != NoMatch:
		n = o.step + width(steps[o.step:])
	}
	way := slices.Clone(labels[:n])
	if o.Fault == Stopped {
		for _, label := range slices.Backward(o.trail) {
			way = append(way, label)
		}
		way = append(way, within...)
	}
	return syntax.Format(labels), syntax.Format(way)
}

// width returns the number of selectors in the first segment of steps.
func width(steps []Step) int {
	n := 1
	for steps[n-1].More {
		n++
	}
	return n
}
