// Package limit stops a call that does far more work than its data calls for, or
// that goes too deep.
//
// Start in meter.go, at [Meter]. A call spends for all its work, and earns credit for the data
// that it visits for the first time. It is in debt when it should look for more credit.
package limit

import (
	"reflect"

	"github.com/safe/safe/internal/status"
)

// The unit of work is to go to one child of a container. The size of data is in the same
// unit: it is the work of going through that data once.
const (
	Call = 4 // to call a method, or to convert or copy an element through reflect
	Keep = 8 // to make something that the caller may keep, such as a match or a slice

	// TextUnit is the number of bytes that one unit scans.
	TextUnit = 16

	// ShortText is the length up to which a string is part of the element that holds it.
	// To scan it is free, so any number of elements may share it.
	ShortText = 256
)

// A Budget says how much work a call may do.
type Budget struct {
	Fixed  int64 // for any call
	Passes int64 // times the size of its data
	Grace  int64 // the work up to which it is not worth measuring the data
}

// Default is the budget of every call. Only tests change it.
var Default = Budget{Fixed: 1 << 22, Passes: 32, Grace: 1 << 15}

// A Meter compares the work of a call with the size of its data.
//
// That size is not known beforehand, and a walk to measure it would touch what the path
// does not. So all work is spent, and the first visit to a container or a text earns credit
// for its size. A repeated visit earns nothing, and so a call that repeats itself runs out.
//
// To tell a first visit takes a set. To keep that small, callers earn only while the meter
// is [Meter.InDebt].
type Meter struct {
	budget Budget
	size   int64 // of the data that has earned credit

	current       Account
	active, other balance // that of the current account, and of the other one

	seen  map[ID]visit
	boxes map[reflect.Value]uintptr // see BoxID

	// The terms of a filter visit one value in turn, so its entry in seen is kept at hand.
	lastID   ID
	lastSize int
}

// An Account is a kind of work. Filters do much and keep nothing, so they have an allowance
// of their own, which cannot be spent on matches.
type Account uint8

// The accounts.
const (
	Search Account = iota
	Filters
)

// A balance is the work that has been done on an account, and what is allowed for it.
type balance struct {
	spent  int64
	passes int64 // times the size of the data
}

// A visit is what has been earned for one ID.
type visit struct {
	size int

	// An address could be used again if its value were freed, as one that a method has
	// made soon would be.
	keepAlive any
}

// maxSize is more than any memory holds, and keeps the arithmetic from overflowing.
const maxSize = 1 << 48

// Start gives m a budget, with no work done and no credit.
func (m *Meter) Start(b Budget) {
	m.budget = b
	m.size = 0
	m.current = Search
	m.active = balance{passes: b.Passes}
	m.other = balance{passes: b.Passes}
}

// SetBudget is Start, but keeps the credit.
func (m *Meter) SetBudget(b Budget) {
	size := m.size
	m.Start(b)
	m.size = size
}

// Restart forgets the work so far, but not the data.
func (m *Meter) Restart() {
	m.active.spent = 0
	m.other.spent = 0
}

// AllowFilters gives filters the work of that many more passes over the data.
// The current account must be Search.
func (m *Meter) AllowFilters(passes int) {
	m.other.passes = m.budget.Passes + int64(passes)
}

// Use puts the work that follows on the given account, and returns the one that was in use.
func (m *Meter) Use(account Account) (previous Account) {
	previous = m.current
	if account != previous {
		m.current = account
		m.active, m.other = m.other, m.active
	}
	return previous
}

// Spend counts work.
func (m *Meter) Spend(units int) {
	m.active.spent += int64(units)
}

// SpendEach is Spend for n operations, of which there may be very many.
func (m *Meter) SpendEach(n, units int) {
	m.active.spent += min(int64(n), maxSize>>16) * int64(units)
}

// Spent returns the work so far, on the current account.
func (m *Meter) Spent() int64 {
	return m.active.spent
}

// Check returns TooMuch if the call must end, and otherwise OK.
func (m *Meter) Check() status.Code {
	if m.active.spent > m.budget.Fixed+m.active.passes*m.size {
		return status.TooMuch
	}
	return status.OK
}

// Affords reports whether so much more work may be within the budget. Only one that allows no
// pass over the data is known beforehand not to.
func (m *Meter) Affords(units int) bool {
	return m.active.passes > 0 || m.active.spent+int64(units) <= m.budget.Fixed
}

// InDebt reports whether the call should earn credit for the data that it visits.
//
// That is so long before the credit is gone. A list that has earned credit may still have
// most of its elements to come, and data that was never measured must not use up their share.
func (m *Meter) InDebt() bool {
	return max(m.active.spent, m.other.spent) > m.budget.Grace+m.budget.Passes/2*m.size
}

// Earn counts the value x, whose identity is id, as data of the given size. It reports
// whether any of that is new. The zero ID earns nothing.
func (m *Meter) Earn(id ID, x any, size int) bool {
	return m.credit(size - m.record(id, x, size))
}

// longSpan is the length from which it is worth noticing that slices overlap.
const longSpan = 64

// EarnSpan is Earn for x, which is the slice or the string v.
//
// Slices of one array are often its prefixes, as append makes them, or its suffixes, as
// a queue does. So one is new only where it is longer than all those that start where it
// starts, and than all those that end where it ends.
func (m *Meter) EarnSpan(v reflect.Value, x any, size int) bool {
	start, end := endsOf(v)
	known := m.record(start, x, size)
	if v.Len() >= longSpan {
		known = max(known, m.record(end, x, size))
	}
	return m.credit(size - known)
}

// record notes a visit, and returns the greatest size that id has had before.
func (m *Meter) record(id ID, x any, size int) (known int) {
	if id.IsZero() {
		return size
	}
	if id != m.lastID {
		m.lastID = id
		m.lastSize = m.seen[id].size
	}
	known = m.lastSize
	if size <= known {
		return known
	}
	m.lastSize = size
	if m.seen == nil {
		m.seen = map[ID]visit{}
	}
	m.seen[id] = visit{size, x}
	return known
}

// credit adds to the size of the data, and reports whether there was anything to add.
func (m *Meter) credit(size int) bool {
	if size <= 0 {
		return false
	}
	m.size = min(m.size+min(int64(size), maxSize), maxSize)
	return true
}

// Grant counts data of that size, which the caller knows to be new.
func (m *Meter) Grant(size int) {
	m.credit(size)
}

// TextCost returns the work of scanning a string of that length.
func TextCost(length int) int {
	if length <= ShortText {
		return 0
	}
	return length / TextUnit
}
