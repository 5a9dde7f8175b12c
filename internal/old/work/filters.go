package work

// A long filter is much work for each value, but keeps nothing. So filters have an
// allowance of their own, which grows with the expression and cannot be spent on matches.

// A Rate is what the filters of a call may do for each value, beside the Budget.
type Rate struct {
	Units, Terms int64
	Shared       int64 // more units, only for patterns on short text, which many slots may share
}

// Rates holds those for the two sorts of data.
type Rates struct {
	PerSlot Rate  // for each key or element of a Go container
	PerText Rate  // for each two bytes of text
	Part    int64 // the terms that it counts as to compare one part of a container
}

type filters struct {
	Rates         Rates
	credit, used  int64
	most, terms   int64 // the terms that may be tested on that credit, and that have been
	shared, drawn int64 // the allowance for short text, and what is gone of it
	depth         int   // of the filters that are under way
	start         int64 // the work before the outermost
}

// BeginFilter lets the work that follows draw on the allowance of filters.
func (m *Meter) BeginFilter() {
	if m.depth++; m.depth == 1 {
		m.start, m.earned = m.spent, m.earned+m.credit-m.used
	}
}

// Term counts the test of one term. Most cost far less than the allowance for one, so what
// is left of that is lost once there have been more than one pass needs.
func (m *Meter) Term() { m.count(1) }

// Part is Term for one part of a container that a term compares.
func (m *Meter) Part() { m.count(m.Rates.Part) }

func (m *Meter) count(terms int64) {
	if m.terms += terms; m.terms > m.most {
		m.earned, m.used, m.terms = m.earned-(m.credit-m.used), m.credit, m.most
	}
}

// SpendShared is Spend for a pattern on a short text.
func (m *Meter) SpendShared(units int64) {
	free := min(units, m.shared-m.drawn)
	m.drawn, m.spent = m.drawn+free, m.spent+units-free
}

// EndFilter ends what BeginFilter began.
func (m *Meter) EndFilter() {
	if m.depth--; m.depth == 0 {
		left := m.credit - m.used
		drawn := min(m.spent-m.start, left)
		m.earned, m.spent, m.used = m.earned-left, m.spent-drawn, m.used+drawn
	}
}
