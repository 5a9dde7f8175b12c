// Package work counts what a call does, and weighs that against the size of its data.
package work

import (
	"math/bits"
	"reflect"
)

// A Budget is how much work a read may do. The unit is a few nanoseconds, or a
// byte that the read may have to keep.
type Budget struct {
	Fixed    int64
	PerValue int64 // a value is a key or an element, or two bytes of text
	Grace    int64 // the debt past which it is worth looking for more data
}

// What the common operations cost.
const (
	CostScan    = 2  // to look at one key
	CostSort    = 8  // to put one string key in order
	CostReflect = 40 // the same, through reflect
	CostCall    = 24 // to call a method
	BytesInUnit = 64 // hashed or compared
)

// A Meter weighs the work of a read against the size of its data.
//
// That size is not known beforehand, and a walk to measure it would touch what the
// path does not. So each container counts when the read meets it, and only the
// first time. Knowing that takes a set, so containers are looked at only
// while the read is in debt: one that is linear in its data soon pays that off.
type Meter struct {
	Budget
	Repeats  bool // some container has been listed twice
	Branched bool // the path has branched, so that nobody named the values it meets
	Dry      bool // no method of the data is called, and nothing Large is looked through

	spent, earned int64
	filters
	weighed map[Place]int
	boxes   map[reflect.Value]uintptr

	// A place is an address, which could be used again once the read has dropped
	// a value that a method made. So from the first such call, values are kept.
	temporaries bool
	pinned      []reflect.Value
}

// Large is the length from which slices and strings are worth checking for overlap.
const Large = 64

// Reset readies m for another read.
func (m *Meter) Reset() {
	if len(m.weighed) > Large {
		m.weighed = nil
	}
	clear(m.weighed)
	*m = Meter{weighed: m.weighed}
}

// Spend counts work, and reports whether the read may go on.
func (m *Meter) Spend(units int) bool {
	m.spent += int64(units)
	return m.spent <= m.earned+m.Fixed
}

// SpendEach is Spend for n operations.
func (m *Meter) SpendEach(n, units int) bool {
	m.spent += min(int64(n), 1<<40) * int64(units)
	return m.Spend(0)
}

// Affords is SpendEach for all the work on one container, which then needs nothing kept for it.
// It does nothing, and reports false, if that is more than has been earned.
func (m *Meter) Affords(n, units int) bool {
	spent := m.spent + int64(n)*int64(units)
	if spent > m.earned+m.Grace {
		return false
	}
	m.spent = spent
	return true
}

// Spent returns the work so far.
func (m *Meter) Spent() int64 { return m.spent }

// Limit gives the read a new budget, and forgets its work and what its data has earned.
func (m *Meter) Limit(b Budget) { m.Budget, m.spent, m.earned, m.filters = b, 0, 0, filters{} }

// Restart forgets the work so far, but not the data.
func (m *Meter) Restart() { m.spent, m.used, m.terms, m.drawn = 0, 0, 0, 0 }

// InDebt reports whether the read must look for more data to pay for its work. That is so once
// half of an allowance is gone: the rest is kept for the containers that have earned it,
// whose later children may earn nothing.
func (m *Meter) InDebt() bool {
	return m.spent > m.earned>>1+m.Grace || m.credit > 0 && (m.used > m.credit>>1+m.Grace || m.terms > m.most>>1 || m.drawn > m.shared>>1)
}

// Weigh counts the container rv, which is at place, as holding that many values.
func (m *Meter) Weigh(place Place, rv reflect.Value, size int) {
	before, isSlice := m.earned, rv.Kind() == reflect.Slice
	rate := m.Rates.PerSlot
	if isSlice && rv.Type().Elem().Size() == 1 {
		rate = m.Rates.PerText
	}
	if isSlice && rv.Len() >= Large && size >= rv.Len() {
		m.earnBlocks(rv, rv.Type().Elem().Size(), 2*size/rv.Len(), rate)
	} else {
		m.earn(place, rv, size, rate)
	}
	m.Repeats = m.Repeats || size > 1 && m.earned == before
}

// Search counts going through the n entries of rv, a map or a slice, at the given cost
// for each. It reports whether the read may go on.
func (m *Meter) Search(rv reflect.Value, n, units int) bool {
	if m.SpendEach(n, units); m.InDebt() {
		m.Weigh(PlaceOf(rv), rv, n)
	}
	return m.Spend(0)
}

// Box returns a place for the struct or array that the interface x holds.
func (m *Meter) Box(x any) Place {
	box := reflect.ValueOf(x) // Two of these are equal if they are the same copy of a value.
	if m.boxes[box] == 0 {
		if m.boxes == nil {
			m.boxes = map[reflect.Value]uintptr{}
		}
		m.boxes[box] = uintptr(len(m.boxes) + 1)
	}
	return Place{TypeID(box.Type()), m.boxes[box], -1}
}

// earnBlocks counts a slice or a string by a few blocks of its memory, which others
// may share. Each element is of the given width, and counts as so many half values.
func (m *Meter) earnBlocks(rv reflect.Value, width uintptr, halves int, rate Rate) {
	shift := max(bits.Len(uint(rv.Len()))-3, 1)
	start := rv.Pointer() / width
	for block := start >> shift; block <= (start+uintptr(rv.Len())-1)>>shift; block++ {
		m.earn(Place{width, block, -1 - shift}, rv, halves<<(shift-1), rate)
	}
}

// EarnText counts rv, which is at place, as text of that length, and reports whether that is news.
func (m *Meter) EarnText(place Place, rv reflect.Value, length int) bool {
	return m.earn(place, rv, length/2, m.Rates.PerText)
}

// earn counts rv as that many values, each of which allows filters so much more work.
func (m *Meter) earn(place Place, rv reflect.Value, size int, rate Rate) bool {
	known := m.weighed[place]
	if size <= known || place == (Place{}) {
		return false
	}
	if m.weighed == nil {
		m.weighed = map[Place]int{}
	}
	m.weighed[place] = size
	m.grant(size-known, rate)
	m.Pin(rv)
	return true
}

// Scan counts going through text at the given cost for each byte, and counts text
// as data. It reports whether the read may go on.
func (m *Meter) Scan(text string, units int) bool {
	m.SpendEach(len(text), units)
	return m.Compares(text, 0)
}

// Compares is Scan for comparing n bytes of text with others.
func (m *Meter) Compares(text string, n int) bool {
	if m.Spend(n / BytesInUnit); m.InDebt() && text != "" {
		m.earnBlocks(reflect.ValueOf(text), 1, 1, m.Rates.PerText)
	}
	return m.Spend(0)
}

// GrantText counts text of that length, which the caller knows to be new.
func (m *Meter) GrantText(length int) { m.grant(length/2, m.Rates.PerText) }

func (m *Meter) grant(values int, rate Rate) {
	n := min(int64(values), 1<<40)
	m.earned, m.credit, m.most = m.earned+n*m.PerValue, m.credit+n*rate.Units, m.most+n*rate.Terms
	if m.shared += n * rate.Shared; m.depth > 0 {
		m.earned += n * rate.Units
	}
}

// Call counts a call of a method of the data.
func (m *Meter) Call() {
	m.temporaries = true
	m.Spend(CostCall)
}

// Pin keeps the place of rv from being used again during the read.
func (m *Meter) Pin(rv reflect.Value) {
	if m.temporaries {
		m.pinned = append(m.pinned, rv)
	}
}

// WeightOf returns the number of values in the memory of a t itself.
func WeightOf(t reflect.Type) int {
	switch {
	case t.Size() == 0:
		return 0
	case t.Kind() == reflect.Array:
		return 1 + t.Len()*WeightOf(t.Elem())
	case t.Kind() != reflect.Struct:
		return 1
	}
	weight := 1
	for i := range t.NumField() {
		weight += max(WeightOf(t.Field(i).Type), 1)
	}
	return weight
}
