package eval

import (
	"reflect"
	"strings"
	"time"

	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/times"
	"github.com/safe/safe/internal/value"
)

// This file compares times as instants, whatever their zones.

// compareTimes orders a and b, which unwrap to x and y. It reports false unless one is a time,
// and the other is one or spells one.
func (e *Evaluator) compareTimes(a, x, b, y *operand) (order int, ok bool) {
	first, aIsTime := e.instant(a, x)
	second, bIsTime := e.instant(b, y)
	switch {
	case aIsTime && bIsTime:
		return first.Compare(second), true
	case aIsTime:
		return compareWithText(first, x, y)
	case bIsTime:
		order, ok = compareWithText(second, y, x)
		return -order, ok
	}
	return 0, false
}

// compareWithText orders a time, whose value unwraps to inner, and the one that text spells.
func compareWithText(when time.Time, inner, text *operand) (order int, ok bool) {
	other, otherForm := spelledTime(text)
	if otherForm == times.None {
		return 0, false
	}

	// Beside text, a time is as precise as it is written. But a marshaler that leaves out
	// the zone has not moved the instant.
	written, form := spelledTime(inner)
	losesZone := form == times.Local && otherForm == times.Zoned
	if form != times.None && !losesZone {
		when = written
	}
	return when.Compare(other), true
}

// instant returns the time that x is or wraps or, failing that, marshals to. It unwraps to inner.
// A wrapper of a string is no time, whatever that spells.
func (e *Evaluator) instant(x, inner *operand) (time.Time, bool) {
	if !x.isWrapper() || inner.kind == kindNull || inner.kind == kindBroken {
		return time.Time{}, false
	}
	when, ok := e.wrappedTime(x.node, x.typ)
	if ok || !inner.unordered {
		return when, ok
	}
	when, form := spelledTime(inner)
	return when, form != times.None
}

// wrappedTime looks for a time in n, and calls no marshaler for that.
func (e *Evaluator) wrappedTime(n value.Node, t *value.Type) (time.Time, bool) {
	r := e.Resolver
	for range value.MaxUnwraps {
		if n.Sealed() || t.IsPair {
			break
		}
		if t.IsTime {
			return timeOf(n), true
		}
		if t.Clock.IsInstant() {
			result, code := r.ReadClock(n, t, reflect.TypeFor[time.Time](), 0)
			if code == status.OK {
				return timeOf(value.OfReflect(result)), true
			}
		}

		asker := value.ForFilter
		if t.Codec.Marshals() {
			asker = value.ForStrict
		}
		var code status.Code
		n, code = r.Unwrap(n, t, asker, 0)
		if code == status.OK {
			n, t, code = r.Indirect(n)
		}
		if code != status.OK {
			break
		}
	}
	return time.Time{}, false
}

// timeOf returns n, which is a time.Time.
func timeOf(n value.Node) time.Time {
	if p, ok := n.Addr().(*time.Time); ok {
		return *p
	}
	return n.Reflect().Interface().(time.Time)
}

// maxTimeText is well above the length of any time, and bounds the work of looking for one.
const maxTimeText = 128

// spelledTime returns the time that x is the text of, as a lax read would give it.
func spelledTime(x *operand) (time.Time, times.Form) {
	if x.kind != kindText || len(x.text) < len(time.DateOnly) || len(x.text) > maxTimeText {
		return time.Time{}, times.None
	}
	return times.Parse(strings.TrimSpace(x.text))
}
