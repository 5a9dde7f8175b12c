package bounds

import (
	"cmp"
	"go/token"
	"slices"
)

// A state is what is known at one point of a function. The zero state is that of a point
// that is never reached.
type state struct {
	isReached bool
	bindings  *table[binding] // by the id of the place
	facts     *table[fact]    // by the id of the subject
}

// A binding is the value that has been stored in a place.
type binding struct {
	place *place
	value *value
}

// A fact says what the number of its subject may be.
type fact struct {
	subject *value
	span    span

	// If isTested is set, the function has asked, on every way here, whether the number is less
	// than doubt. So it does not take for granted that it is so high.
	isTested bool
	doubt    int64
}

// factOf returns what s knows of the number of v, which must be its own base.
func (s state) factOf(v *value) fact {
	f := s.facts.get(v.id)
	if f.subject == nil {
		return v.initial
	}
	return f
}

// with returns s, where f is true too.
func (s state) with(f fact) state {
	if !s.isReached {
		return s
	}
	old := s.factOf(f.subject)
	f.span = f.span.intersection(old.span)
	if f.span.isEmpty() {
		return state{}
	}
	if old.isTested && (!f.isTested || old.doubt < f.doubt) {
		f.isTested = true
		f.doubt = old.doubt
	}
	if f != old {
		s.facts = s.facts.with(f.subject.id, f)
	}
	return s
}

// withAll is with for several facts.
func (s state) withAll(facts []fact) state {
	for _, f := range facts {
		s = s.with(f)
	}
	return s
}

// where returns s, where "t op n" is true.
func (s state) where(t term, op token.Token, n int64) state {
	if !t.isConstant() {
		return s.with(fact{subject: t.base, span: s.factOf(t.base).span.where(op, n-t.offset)})
	}
	if exactly(t.offset).where(op, n).isEmpty() {
		return state{}
	}
	return s
}

// inDoubt returns s, where the function has asked whether t is less than n.
func (s state) inDoubt(t term, n int64) state {
	if t.isConstant() {
		return s
	}
	return s.with(fact{subject: t.base, span: anyInteger, isTested: true, doubt: n - t.offset})
}

// spanOf returns the integers that t may be at this point of the walk.
func (w *walker) spanOf(t term) span {
	if t.isConstant() {
		return exactly(t.offset)
	}
	s := w.state.factOf(t.base).span
	if t.base.floor != nil {
		s = s.intersection(atLeast(min(t.base.floor(), s.most)))
	}
	return s.plus(t.offset)
}

// least returns the least that the number of v may be at this point of the walk.
func (w *walker) least(v *value) int64 {
	return w.spanOf(v.number).least
}

// learned returns the facts that s has and the present state has not.
func (w *walker) learned(s state) []fact {
	var facts []fact
	if !s.isReached {
		return nil
	}
	s.facts.merge(w.state.facts, func(f, _ fact) fact {
		w.found.Work++
		if f.subject != nil {
			facts = append(facts, f)
		}
		return f
	})
	return facts
}

// A join is where two branches meet, of which one knows more of some values than the other.
//
// A later test of anything else that differed may tell which branch was taken, as the second of these does:
//
//	if len(f) < 2 {
//		err = errShort
//	}
//	if err != nil {
//		return err
//	}
type join struct {
	forgotten []*value
}

// recallJoins is called at a test of v. The function may now know again what was forgotten
// where v has differed.
func (v *value) recallJoins() {
	for _, j := range v.joins {
		j.forgotten = slices.DeleteFunc(j.forgotten, func(other *value) bool {
			other.isObscure = other.isObscure || other != v
			return other != v
		})
	}
	v.joins = nil
}

// joinAll is join for any number of states. It starts with the last, since a later case of
// a switch has passed the tests of all the earlier ones, and so is most like its neighbour.
func (w *walker) joinAll(states []state) state {
	var joined state
	for _, s := range slices.Backward(states) {
		joined = w.join(s, joined)
	}
	return joined
}

// join returns what is known where the branches a and b meet.
func (w *walker) join(a, b state) state {
	switch {
	case w.isTired():
		return state{}
	case !a.isReached:
		return b
	case !b.isReached:
		return a
	}

	j := new(join)
	var differing []*value
	bindings := a.bindings.merge(b.bindings, func(x, y binding) binding {
		w.found.Work++
		if x.place == nil || y.place == nil {
			cmp.Or(x.place, y.place).forget()
			return binding{}
		}
		v := w.either(a, x.value, b, y.value)
		v.isLength = x.place.isLength
		differing = append(differing, v)
		j.noteLoss(v, v.initial.span, w.spanIn(a, x.value), w.spanIn(b, y.value))
		return binding{x.place, v}
	})
	facts := a.facts.merge(b.facts, func(x, y fact) fact {
		w.found.Work++
		v := cmp.Or(x.subject, y.subject)
		x, y = a.factOf(v), b.factOf(v)
		f := x.or(y)
		about := cmp.Or(v.countIn, v)
		differing = append(differing, about)
		j.noteLoss(about, f.span, x.span, y.span)
		if f == v.initial {
			return fact{}
		}
		return f
	})

	if j.forgotten != nil {
		for _, v := range differing {
			v.joins = append(v.joins, j)
		}
	}
	return state{true, bindings, facts}
}

// noteLoss adds v to what is forgotten, if it may be less after the join than in one of the branches.
func (j *join) noteLoss(v *value, joined, a, b span) {
	if joined.least < max(a.least, b.least) {
		j.forgotten = append(j.forgotten, v)
	}
}

// or returns what is true if f or g is.
func (f fact) or(g fact) fact {
	both := fact{subject: f.subject, span: f.span.union(g.span)}
	if f.isTested && g.isTested {
		both.isTested = true
		both.doubt = max(f.doubt, g.doubt)
	}
	return both
}

// spanIn returns the integers that the number of v may be in the state s.
func (w *walker) spanIn(s state, v *value) span {
	present := w.state
	w.state = s
	result := w.spanOf(v.number)
	w.state = present
	return result
}

// either returns the value of a variable that holds x in the branch a, and y in the branch b.
func (w *walker) either(a state, x *value, b state, y *value) *value {
	xs, ys := w.spanIn(a, x), w.spanIn(b, y)
	v := w.newValue(xs.union(ys), x, y)
	v.isNilEmpty = x.isNilEmpty && y.isNilEmpty
	v.isTrimmed = x.isTrimmed && y.isTrimmed

	// A use panics first on the lesser of the two, so that is the one to report.
	if ys.least < xs.least || ys.least == xs.least && x.origin == nil {
		a, x = b, y
	}
	base := cmp.Or(x.number.base, x)
	v.origin = x.origin
	v.isCarried = base.isCarried
	v.isObscure = base.partners != nil
	if f := a.factOf(base); f.isTested {
		v.initial.isTested = true
		v.initial.doubt = f.doubt + x.number.offset
	}
	return v
}
