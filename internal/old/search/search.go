package search

import (
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
)

// A Verdict is what a visitor says of a match.
type Verdict uint8

// The verdicts.
const (
	Skip Verdict = iota // it was of no use; go on
	More                // it was taken; go on
	Stop
)

// A Visitor is called for each match, which is in Search.Match.
//
// The methods of a Search pass it along with args, since as fields these would
// escape with the rest.
type Visitor func() Verdict

// A Search is the state of one read. It can be used again after Reset.
type Search struct {
	shape.Context
	Outcome

	Explain bool        // keep what a message will need
	Match   shape.Value // during a visit, and after one that said Stop
	Lenient bool        // bad JSON in one branch does not end the read
	Track   bool        // keep Where
	Where   []any       // during a visit, the literal steps that lead to Match
	Stable  int         // the least length that Where has had since this was set
	Watcher Watcher     // if Track is set

	depth     work.Depth
	scope     *scope
	halted    status.Fault // inside a filter
	patterns  map[patternKey]pattern
	filters   int // that are under way
	rooms     []*[3]item
	roomsUsed int
	memo
}

// Reset readies s for another read, and drops all that it knew of the data.
func (s *Search) Reset() {
	s.Context.Reset()
	for ; s.roomsUsed > 0; s.roomsUsed-- {
		*s.rooms[s.roomsUsed-1] = [3]item{}
	}
	s.Again()
	s.Explain, s.Lenient, s.Track, s.Where, s.scope, s.patterns, s.Watcher = false, false, false, nil, nil, nil, nil
}

// Again readies s for another run within the same read.
func (s *Search) Again() {
	s.Outcome, s.Match, s.depth, s.memo, s.Branched = Outcome{}, shape.Value{}, work.Depth{}, memo{}, false
	s.halted = status.OK
	s.CloseTo(0)
}

// Run calls visit for each match of steps in v, in order, and sets the Outcome.
// It changes v.
func (s *Search) Run(v *shape.Value, steps []Step, args []any, visit Visitor) {
	n, fault := s.follow(v, steps, args)
	switch {
	case fault != status.OK:
	case n == len(steps) && v.Sealed():
		fault, n, s.Offset = status.Sealed, n-1, steps[n-1].Count-1
	case n == len(steps):
		s.visit(v, visit)
		return
	default:
		var form shape.Form
		if form, fault = s.suits(v, &steps[n]); fault != status.OK {
			break
		}
		s.Branched = true
		in := *v
		if !s.begin(v, steps[n:], args, visit) || s.taken > 0 || form != shape.Unlisted || !steps[n].listsAll && !steps[n].Descend {
			return
		}
		fault, s.Offset, *v = status.Unlistable, 0, in
	}
	s.Fault, s.Left, s.In = fault, len(steps)-n, *v
}

// suits returns the form of v, and a fault if the segment that starts at step cannot
// branch in it. It then leaves v opened.
func (s *Search) suits(v *shape.Value, step *Step) (form shape.Form, fault status.Fault) {
	opened := *v
	t, fault := s.open(&opened, step)
	if fault == status.OK {
		if form = t.Form(&opened, 0); form == shape.Leaf && (!s.Lax || step.listsAll || step.Descend) || form != shape.List && step.NeedsList() {
			fault = status.Mismatch
		}
	}
	if fault != status.OK {
		*v, s.Offset = opened, 0
	}
	return form, fault
}

// open opens v, in which the segment that starts at step is to branch.
func (s *Search) open(v *shape.Value, step *Step) (*shape.Type, status.Fault) {
	if s.Lax && !step.Descend {
		opened, t, fault := s.Rules.Open(&s.Context, *v, step.NeedsList())
		*v = opened
		return t, fault
	}
	return v.Open(&s.Context)
}

// Continue is Run for a value that lies after a branch. It changes v, and like
// the methods that it calls, returns false to end the read.
func (s *Search) Continue(v *shape.Value, steps []Step, args []any, visit Visitor) (more bool) {
	outer := s.scope
	n, fault := s.follow(v, steps, args)
	switch {
	case fault != status.OK:
		more, n = s.survives(fault, steps[n:]), 0
	case n < len(steps):
		more = s.begin(v, steps[n:], args, visit)
	default:
		more = s.visit(v, visit)
	}
	for ; !more && n > 0; n-- {
		s.Leave(Crumb{Left: len(steps) - n + 1})
	}
	s.scope = outer
	return more
}

func (s *Search) visit(v *shape.Value, visit Visitor) bool {
	if v.Sealed() {
		return true
	}
	s.Match = *v
	s.Spend(CostMatch)
	switch visit() {
	case More:
		s.taken++
	case Stop:
		s.Fault = status.Stopped
		return false
	}
	return true
}

// survives reports whether the read goes on after a fault in the first of steps.
func (s *Search) survives(fault status.Fault, steps []Step) bool {
	if !s.ends(fault) {
		return true
	}
	s.Fault, s.Left = fault, len(steps)
	return false
}

func (s *Search) ends(fault status.Fault) bool {
	return fault.Final() && (fault != status.BadJSON || !s.Lenient)
}

// follow moves v along steps, up to the first that branches or fails, and
// returns the number that succeeded.
func (s *Search) follow(v *shape.Value, steps []Step, args []any) (int, status.Fault) {
	for i := range steps {
		step := &steps[i]
		if step.Anchors {
			s.scope = &scope{root: *v}
		}
		if step.Branches() {
			return i, status.OK
		}
		for j := range step.Count {
			var fault status.Fault
			switch step.Source {
			case Parsed:
				fault = s.step(v, &step.Key, Spot{len(steps) - i, 0})
			case Tokens:
				key := keys.Token(step.Tokens[j])
				fault = s.step(v, &key, Spot{len(steps) - i, j})
			default:
				fault = s.literal(v, step, args, Spot{len(steps) - i, j})
			}
			if fault != status.OK {
				s.Offset = j
				return i, fault
			}
		}
	}
	return len(steps), status.OK
}

// literal moves v along a step that is written in Go, in the stretch step.
func (s *Search) literal(v *shape.Value, step *Step, args []any, at Spot) status.Fault {
	if fault := s.charge(v, ""); fault != status.OK {
		return fault
	}
	var kept any
	if step.Source == Kept {
		kept = step.Kept[at.offset]
	}
	if !s.Track {
		return v.Literal(&s.Context, step.Literal(at.offset, args), kept)
	}
	parent := *v
	s.Position = -1
	fault := v.Literal(&s.Context, step.Literal(at.offset, args), kept)
	if s.Watcher != nil {
		s.Watcher.Stepped(parent, keys.Literal(step.Literal(at.offset, args)), at, fault)
	}
	if step.Source == Borrowed {
		kept = Arg(step.First + at.offset)
	}
	s.trackLiteral(kept)
	return fault
}

// step moves v to the child that key selects.
func (s *Search) step(v *shape.Value, key *keys.Key, at Spot) status.Fault {
	if fault := s.charge(v, key.Name); fault != status.OK {
		return fault
	}
	var parent shape.Value
	if s.Track {
		parent, s.Position = *v, -1
	}
	byName, fault := v.Step(&s.Context, key)
	if s.Track && s.Watcher != nil {
		s.Watcher.Stepped(parent, *key, at, fault)
	}
	if s.Track && fault == status.OK {
		s.trackKey(parent, key, byName)
	}
	if s.Explain && key.IsName && key.IsIndex && (byName || fault != status.Nil) {
		s.note(at, byName)
	}
	return fault
}

// Children returns the number of values that "*" selects in v. It changes v.
func (s *Search) Children(v *shape.Value) (n int, fault status.Fault) {
	t, fault := s.open(v, &Step{})
	if fault != status.OK {
		return 0, fault
	} else if n, ok := t.QuickCount(v); ok {
		return n, status.OK
	} else if form := t.Form(v, keys.Wild); form == shape.Leaf || form == shape.Unlisted {
		return 0, status.Mismatch
	}
	children, fault := s.List(v, t, keys.Wild)
	defer s.Close()
	if fault != status.OK || children.Form != shape.Struct {
		return children.Len(), fault
	}
	for i := range children.Len() {
		if child := children.At(i); child != nil && !child.Sealed() {
			n++
		}
	}
	return n, status.OK
}
