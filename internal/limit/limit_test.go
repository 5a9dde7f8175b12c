package limit_test

import (
	"math"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
)

func newMeter() *limit.Meter {
	m := new(limit.Meter)
	m.Start(limit.Budget{Fixed: 100, Passes: 4, Grace: 10})
	return m
}

// left returns the work that m still allows, and uses it up.
func left(m *limit.Meter) int {
	for units := 0; ; units++ {
		m.Spend(1)
		if m.Check() == status.TooMuch {
			return units
		}
	}
}

func earn(m *limit.Meter, s []int) bool {
	return m.EarnSpan(reflect.ValueOf(s), s, len(s))
}

func TestOnlyAFirstVisitEarns(t *testing.T) {
	m, object := newMeter(), map[string]int{}
	id := limit.IDOf(reflect.ValueOf(object))
	assert.True(t, m.Earn(id, object, 10))
	assert.False(t, m.Earn(id, object, 10))
	assert.True(t, earn(m, make([]int, 5)))
	assert.False(t, m.Earn(id, object, 3))
	assert.True(t, m.Earn(id, object, 12), "a larger size earns the difference")
	assert.False(t, m.Earn(limit.IDOf(reflect.ValueOf(struct{ A int }{})), nil, 50), "a copy has no identity")
	assert.Equal(t, 100+4*(12+5), left(m))
}

func TestPrefixesAndSuffixesEarnOnce(t *testing.T) {
	m, whole := newMeter(), make([]int, 1000)
	earn(m, whole)
	for i := 1; i < 900; i++ {
		assert.False(t, earn(m, whole[:i]) || earn(m, whole[i:]), i)
	}
	assert.Equal(t, 100+4*1000, left(m))
}

func TestWindowsEarnTheirLengthWhereverTheyLie(t *testing.T) {
	whole := make([]int, 1000)
	for offset := range 300 {
		m := newMeter()
		earn(m, whole[offset:offset+100])
		earn(m, whole[offset+100:offset+200])
		earn(m, whole[offset+199:offset+299]) // It starts on the last element of another.
		assert.Equal(t, 100+4*300, left(m), offset)
	}
}

func TestFiltersHaveAnAccountOfTheirOwn(t *testing.T) {
	m := newMeter()
	m.Grant(10)
	m.AllowFilters(6)
	m.Use(limit.Filters)
	assert.Equal(t, 100+(4+6)*10, left(m))
	assert.Equal(t, limit.Filters, m.Use(limit.Search))
	assert.True(t, m.InDebt(), "the list that a filter goes through must earn for it")
	assert.Equal(t, 100+4*10, left(m))

	m.Restart()
	assert.False(t, m.InDebt())
	assert.Equal(t, 100+4*10, left(m), "the data is not forgotten")
}

func TestDebtBeginsAtHalfOfTheCredit(t *testing.T) {
	m := newMeter()
	m.Grant(50)
	m.Spend(10 + 100)
	assert.False(t, m.InDebt())
	m.Spend(1)
	assert.True(t, m.InDebt())
}

func TestHugeNumbersDoNotOverflow(t *testing.T) {
	m := newMeter()
	m.SpendEach(math.MaxInt, 1<<20)
	assert.Equal(t, status.TooMuch, m.Check())

	m = newMeter()
	for range 100 {
		m.Grant(math.MaxInt)
	}
	m.Spend(1 << 30)
	assert.Equal(t, status.OK, m.Check())
}

func TestABoxIsKnownAgain(t *testing.T) {
	box := func(n int) any { return [2]int{n, n} }
	m, first, second := newMeter(), box(1000), box(1001)
	copied := first
	assert.Equal(t, m.BoxID(first), m.BoxID(copied))
	assert.NotEqual(t, m.BoxID(first), m.BoxID(second))
}

// rounds returns how deep a recursion gets that goes through the containers 1 to n in turn.
func rounds(n int, task func(depth int) uintptr) int {
	var d limit.Depth
	for depth := 0; ; depth++ {
		var ok bool
		d, ok = d.Enter(limit.ID{Addr: uintptr(1 + depth%n)}, task(depth))
		if !ok {
			return depth
		}
	}
}

func TestACycleIsNoticedWithinAFewRounds(t *testing.T) {
	same := func(int) uintptr { return 0 }
	for _, n := range []int{1, 2, 7, 100, 1000} {
		assert.GreaterOrEqual(t, rounds(n, same), n)
		assert.LessOrEqual(t, rounds(n, same), 3*n)
	}
	assert.Equal(t, limit.MaxDepth, rounds(math.MaxInt, same))
	assert.Equal(t, limit.MaxDepth, rounds(1, func(depth int) uintptr { return uintptr(depth) }), "each task is another")
}
