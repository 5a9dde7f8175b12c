package search

import (
	"reflect"
	"strings"
	"time"

	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
)

// This file makes a filter compare what values stand for.

func (x *item) hasCostume() bool { return x.typ != nil && x.typ.Costumed }
func (x *item) isPair() bool     { return x.typ != nil && x.typ.IsPair }
func (x *item) isScalar() bool   { return isFalse <= x.sort && x.sort <= text }
func (x *item) holds() bool      { return x.sort == list || x.sort == object }

// meet turns a and b, of which one has a costume, into what is to be compared.
func (s *Search) meet(a, b *item) {
	if b.isPair() {
		a, b = b, a
	}
	if a.isPair() {
		if other := s.meaning(*b, false); b.isPair() || other.holds() && !other.typ.Clock.IsInstant() {
			return
		}
		*a = s.pairValue(*a)
	}
	if a.isScalar() && b.isScalar() && max(a.sort, isTrue) == max(b.sort, isTrue) {
		return
	}
	x, y := s.meaning(*a, false), s.meaning(*b, false)
	if order, ok := s.compareTimes(a, b, &x, &y); ok {
		a.setInteger(order)
		b.setInteger(0)
	} else if a.sort != object || b.sort != object || x.marshalled || y.marshalled || !x.holds() && !y.holds() {
		*a, *b = x, y // A wrapper still equals the object that it is encoded as.
	}
}

func (s *Search) pairValue(x item) item {
	if inner, ok := x.value.PairValue(); ok {
		return s.item(inner)
	}
	return x
}

// argument makes x what a function sees of it, and returns it. A constant has no costume.
func (s *Search) argument(x *item) *item {
	if x.hasCostume() && !x.isScalar() {
		*x = s.meaning(*x, true)
	}
	return x
}

// meaning returns what x stands for. A wrapper of a container is only itself, and so is a
// pair. A time is marshalled only if its text is needed.
func (s *Search) meaning(x item, needsText bool) item {
	inner := x
	for wraps := 0; wraps < shape.MaxWraps && inner.hasCostume() && !inner.isPair() && (needsText || !inner.typ.IsTime); wraps++ {
		v, fault := s.StandsFor(inner.typ, &inner.value, shape.Filter, 0)
		if s.halt(fault); fault == status.Mismatch {
			break
		} else if fault == status.Nil {
			return item{sort: null}
		} else if fault != status.OK {
			return item{sort: broken}
		}
		marshals := inner.typ.Marshals()
		if inner = s.item(v); marshals {
			inner.marshalled = true
			return inner
		}
	}
	if inner.holds() {
		return x
	}
	return inner
}

// compareTimes orders a and b, which stand for x and y, if one is a time, and the other is one or spells one.
func (s *Search) compareTimes(a, b, x, y *item) (order int, ok bool) {
	first, isTime := s.instant(a, x)
	second, bothAre := s.instant(b, y)
	switch {
	case isTime && bothAre:
		return first.Compare(second), true
	case bothAre:
		order, ok = s.compareTimes(b, a, y, x)
		return -order, ok
	case !isTime:
		return 0, false
	}
	if written, ok := spelledTime(x); ok { // Beside text, a time is as precise as it is written.
		first = written
	}
	second, ok = spelledTime(y)
	return first.Compare(second), ok
}

// instant returns the time that x wraps or, failing that, marshals to. It stands for meaning.
func (s *Search) instant(x, meaning *item) (when time.Time, ok bool) {
	if meaning.sort == null || meaning.sort == broken || !x.hasCostume() {
		return when, false
	}
	v, t := x.value, x.typ
	for wraps := 0; wraps < shape.MaxWraps && !v.Sealed() && !t.IsPair; wraps++ {
		if t.IsTime {
			return shape.As[time.Time](v.Typed())
		} else if t.Clock.IsInstant() {
			if result, fault := t.Clock.Read(&s.Meter, v.Typed(), reflect.TypeFor[time.Time](), 0); fault == status.OK {
				return shape.As[time.Time](result)
			}
		}
		who := shape.Filter
		if t.Marshals() {
			who = shape.Strict
		}
		var fault status.Fault
		if v, fault = s.StandsFor(t, &v, who, 0); fault == status.OK {
			t, fault = v.Open(&s.Context)
		}
		if fault != status.OK {
			break
		}
	}
	when, ok = spelledTime(meaning)
	return when, ok && meaning.marshalled
}

// spelledTime returns the time of RFC 3339, or the date, that x is the text of.
func spelledTime(x *item) (time.Time, bool) {
	const longest = 64
	layout := time.RFC3339
	if n := len(x.text); x.sort != text || n < len(time.DateOnly) || n > longest || x.text[4] != '-' {
		return time.Time{}, false
	} else if n == len(time.DateOnly) {
		layout = time.DateOnly
	}
	when, err := time.Parse(layout, strings.ToUpper(x.text))
	return when, err == nil
}
