package value

import (
	"reflect"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
)

// This file tells the meter what data a call has visited; see [limit.Meter].

// bytesPerValue is the least that a value takes in JSON text, with its comma.
const bytesPerValue = 2

// ID returns the identity of n, or the zero ID if it is not a variable, a map or a slice.
func (n Node) ID() limit.ID {
	if j, ok := n.JSON(); ok {
		return limit.ID{Addr: reflect.ValueOf(j.Doc).Pointer(), Len: j.Offset()}
	}
	return limit.IDOf(n.Reflect())
}

// Identify is n.ID, but also finds one for a value that the data holds in an interface.
func (r *Resolver) Identify(n Node) limit.ID {
	id := n.ID()
	if id.IsZero() && n.form == boxed && n.x != nil {
		return r.Meter.BoxID(n.x)
	}
	return id
}

// Earn counts n as data of the given size, and reports whether any of that is new.
// For a value in JSON text, it counts the whole text.
func (r *Resolver) Earn(n Node, size int) bool {
	if j, ok := n.JSON(); ok {
		return r.earnDocument(j.Doc)
	}
	v := n.Reflect()
	if v.Kind() == reflect.Slice || v.Kind() == reflect.String {
		return r.Meter.EarnSpan(v, n.x, size)
	}
	return r.Meter.Earn(r.Identify(n), n.x, size)
}

func (r *Resolver) earnDocument(doc *rawjson.Doc) bool {
	if doc == nil || doc == r.lastEarned {
		return false
	}
	r.lastEarned = doc
	id := limit.ID{Addr: reflect.ValueOf(doc).Pointer()}
	return r.Meter.Earn(id, doc, doc.Size()/bytesPerValue)
}

// Visit counts work on n that is in proportion to its size, so that the first visit earns
// as much. It returns TooMuch if the call must end.
func (r *Resolver) Visit(n Node, units int) status.Code {
	r.Meter.Spend(units)
	if units > 0 && r.Meter.InDebt() {
		r.Earn(n, units)
	}
	return r.Meter.Check()
}

// VisitText is Visit for going through the text of n, which is a scalar or bytes.
func (r *Resolver) VisitText(n Node) status.Code {
	if j, ok := n.JSON(); ok {
		return r.Visit(n, j.Size()/limit.TextUnit)
	}
	v := n.Reflect()
	if v.Kind() != reflect.String && v.Kind() != reflect.Slice {
		return r.Meter.Check()
	}
	return r.Visit(n, limit.TextCost(v.Len()))
}

// countStep counts a step that has found a child in n. Before the path has branched,
// the caller has paid for each step by writing it.
func (r *Resolver) countStep(n Node, t *Type) {
	if !r.Branched {
		return
	}
	r.Meter.Spend(1)
	if r.Meter.InDebt() {
		r.Earn(n, t.size)
	}
}

// earnWhole counts n, less what it refers to, if the call needs the credit.
func (r *Resolver) earnWhole(n Node, t *Type) {
	if r.Meter.InDebt() {
		r.Earn(n, t.size)
	}
}

// sizeOf returns the number of values in the memory of a t itself.
func sizeOf(t reflect.Type) int {
	switch {
	case t.Size() == 0:
		return 0 // Any number of these fit in no memory.
	case t.Kind() == reflect.Array:
		return 1 + t.Len()*sizeOf(t.Elem())
	case t.Kind() != reflect.Struct:
		return 1
	}
	size := 1
	for i := range t.NumField() {
		size += max(sizeOf(t.Field(i).Type), 1)
	}
	return size
}

// sizeOfCopy is sizeOf for a value that a container gives as a copy. A copy has no identity,
// and can earn nothing by itself. So the container earns for the calls of its methods too.
func sizeOfCopy(t reflect.Type) int {
	calls := 0
	codec, clock := methods.CodecOf(t), methods.ClockOf(t)
	if codec.Marshals() || methods.ValuerOf(t) != nil || clock.IsInstant() || hasContainerMethods(t) {
		calls = 3 * limit.Call
	}
	if t.Kind() != reflect.Struct {
		return calls + max(sizeOf(t), 1)
	}
	size := calls + 1
	for i := range t.NumField() {
		size += sizeOfCopy(t.Field(i).Type)
	}
	return size
}
