package search

import (
	"strings"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/syntax"
)

// An item is one side of a comparison. The zero item is the RFC's Nothing.
type item struct {
	sort       sort
	marshalled bool // as text, it has no order
	text       string
	doc        *rawjson.Doc // that holds the text
	number     number.Real
	value      shape.Value // opened, if it is none of those or has a costume
	typ        *shape.Type
}

// A sort is what JSON would make of a value.
type sort uint8

const (
	nothing sort = iota
	null
	isFalse
	isTrue
	numeric
	text
	list
	object
	opaque // it shows nothing of what it holds, as a func
	broken // its marshaler has failed
)

const costCompare = 6

var noItem item

func (x *item) setInteger(n int) *item {
	x.sort, x.text, x.typ, x.marshalled, x.number = numeric, "", nil, false, number.RealOf(number.Signed(int64(n)))
	return x
}

func literal(t *syntax.Term) item {
	switch t.Op {
	case syntax.String:
		return item{sort: text, text: t.Text}
	case syntax.Number:
		n, _ := number.ParseReal(t.Text)
		n.Prepare()
		return item{sort: numeric, number: n, text: t.Text}
	case syntax.True:
		return item{sort: isTrue}
	case syntax.False:
		return item{sort: isFalse}
	}
	return item{sort: null}
}

func (s *Search) item(v shape.Value) (x item) {
	s.setItem(&x, &v)
	return x
}

// setItem makes x the value v, which it opens, and returns x.
func (s *Search) setItem(x *item, v *shape.Value) *item {
	x.sort, x.text, x.typ, x.marshalled = nothing, "", nil, false
	t, fault := v.Open(&s.Context)
	if fault != status.OK {
		if s.halt(fault); fault == status.Nil {
			x.sort = null
		}
		return x
	}
	j, isJSON := v.JSON()
	if x.doc = j.Doc; isJSON && t.Scalar == shape.Text && !j.Shares() && !s.ScanJSON(j, j.Size()) {
		s.halt(status.TooMuch)
		return x
	} else if t.Costumed || t.Scalar == shape.NoScalar {
		x.value, x.typ = *v, t
	}
	switch x.sort = numeric; t.Scalar {
	case shape.Text:
		x.sort, x.text = text, v.Text()
	case shape.Bool:
		if x.sort = isFalse; v.Bool() {
			x.sort = isTrue
		}
	case shape.Integer:
		x.number = number.RealOf(v.Int())
	case shape.Float32:
		x.number = number.RealOfFloat(v.Float(), 32)
	case shape.Float64:
		x.number = number.RealOfFloat(v.Float(), 64)
	case shape.Decimal:
		if x.text = v.Text(); !s.scan(x, 1) || !x.number.Parse(x.text) {
			x.sort, x.value, x.typ = opaque, *v, t
		}
	default:
		x.sort = opaque
		if form := t.Form(v, keys.Entries); form == shape.List {
			x.sort = list
		} else if form == shape.Map || form == shape.Struct && !t.IsOpaque() {
			x.sort = object
		}
	}
	return x
}

// scan counts going through the text of x at the given cost for each byte, and reports whether the filter may go on.
func (s *Search) scan(x *item, units int) bool {
	s.SpendEach(len(x.text), units)
	return s.weigh(x)
}

// weigh counts the text of x as data, unless it is a copy that the read has made.
func (s *Search) weigh(x *item) bool {
	if x.doc != nil {
		s.ScanJSON(rawjson.Value{Doc: x.doc}, 0)
	} else if !x.marshalled {
		s.Compares(x.text, 0)
	}
	return s.spend(0)
}

// order compares two items of one sort that has an order, and otherwise reports false.
func (s *Search) order(a, b *item) (int, bool) {
	switch {
	case a.sort != b.sort:
	case a.sort == numeric && s.spend(costCompare+len(a.text)+len(b.text)):
		return number.Compare(&a.number, &b.number)
	case a.sort == text:
		if n := min(len(a.text), len(b.text)); n < bytesInUnit || s.SpendEach(n/bytesInUnit, 1) && !s.InDebt() || s.weigh(a) {
			return strings.Compare(a.text, b.text), true
		}
	case a.sort == opaque:
		return 0, shape.EqualOpaque(&a.value, &b.value)
	}
	return 0, false
}

func (s *Search) equal(a, b *item, depth int) bool {
	switch {
	case a.sort != b.sort || !s.spend(costCompare):
		return false
	case a.sort < numeric:
		return true
	case a.sort != list && a.sort != object:
		order, ok := s.order(a, b)
		return ok && order == 0
	case depth == work.MaxDepth:
		s.halt(status.TooDeep)
		return false
	}

	// A struct's field has several names, so the other value says which to look for.
	if a.typ.Fields() != nil && b.typ.Fields() == nil {
		a, b = b, a
	}
	defer s.CloseTo(s.Listings())
	left, fault := s.List(&a.value, a.typ, keys.Entries|keys.Members)
	s.halt(fault)
	right, other := s.List(&b.value, b.typ, keys.Entries|keys.Members)
	if s.halt(other); fault != status.OK || other != status.OK || left.Present() != right.Present() {
		return false
	}
	if a.sort == object {
		s.Part()
	}
	var x, y item // Inside the loop, they would escape.
	for i := range left.Len() {
		if child := left.At(i); child != nil {
			s.Part()
			s.Spend(2 * CostStep)
			s.setItem(&x, child)
			if y = s.counterpart(left, i, right, b); x.hasCostume() || y.hasCostume() {
				s.meet(&x, &y)
			}
			if y.sort == nothing || !s.equal(&x, &y, depth+1) {
				return false
			}
		}
	}
	return true
}

// counterpart returns the child of b, whose listing is right, that has the index or the
// key of child i of left.
func (s *Search) counterpart(left *shape.Listing, i int, right *shape.Listing, b *item) item {
	if b.sort == list {
		return s.item(*right.At(i))
	}
	key := s.item(left.Key(i))
	if key.sort == text {
		child := b.value
		child.Bare()
		fault := s.step(&child, &keys.Key{Name: key.text, IsName: true}, Spot{})
		if s.halt(fault); fault != status.OK {
			return item{}
		}
		return s.item(child)
	}
	var other item
	for n := 0; n < right.Len() && s.spend(costCompare); n++ {
		j := (i + n) % right.Len() // Keys are sorted, so it is likely to be in the same place.
		if other = s.item(right.Key(j)); s.equal(&key, &other, work.MaxDepth-1) {
			return s.item(*right.At(j))
		}
	}
	return item{}
}
