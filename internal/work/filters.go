package work

// A long filter is much work for each value, but keeps nothing. So filters have an
// allowance of their own, which grows with the expression and cannot be spent on matches.

// Terms is what the filters of a call may spend on its data, beside the Budget.
type Terms struct {
	PerSlot int64 // for each key or element of a Go container
	PerText int64 // for each two bytes of text
}

type filters struct {
	Terms        Terms
	credit, used int64
	depth        int   // of the filters that are under way
	start        int64 // the work before the outermost
}

// BeginFilter lets the work that follows draw on the allowance of filters.
func (m *Meter) BeginFilter() {
	if m.depth++; m.depth == 1 {
		m.start, m.earned = m.spent, m.earned+m.credit-m.used
	}
}

// EndFilter ends what BeginFilter began.
func (m *Meter) EndFilter() {
	if m.depth--; m.depth == 0 {
		left := m.credit - m.used
		drawn := min(m.spent-m.start, left)
		m.earned, m.spent, m.used = m.earned-left, m.spent-drawn, m.used+drawn
	}
}
