package shape

import (
	"reflect"

	"github.com/safe/safe/internal/old/methods"
	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
	"github.com/safe/safe/internal/rawjson"
)

// This file counts values as data, for package work.

// Place returns the place of v, an opened value of type t.
func (t *Type) Place(v *Value) work.Place {
	if j, ok := v.JSON(); ok {
		return work.Place{Type: t.id, Addr: reflect.ValueOf(j.Doc).Pointer(), Len: j.Offset()}
	}
	return work.PlaceOf(v.Typed())
}

// Identify is Type.Place, but also finds one for a struct or an array that an interface holds.
func (c *Context) Identify(t *Type, v *Value) work.Place {
	place := t.Place(v)
	if x, boxed := v.Boxed(); boxed && place == (work.Place{}) {
		return c.Box(x)
	}
	return place
}

// Weigh counts v, an opened value of type t, as holding that many values.
func (c *Context) Weigh(t *Type, v *Value, size int) {
	if j, ok := v.JSON(); !ok {
		c.Meter.Weigh(c.Identify(t, v), v.Typed(), size)
	} else if !c.weighJSON(j.Doc) && size > 1 {
		c.Repeats = true
	}
}

// Touch counts the container v, which is about to be stepped into.
func (c *Context) Touch(v Value) {
	if j, ok := v.JSON(); ok {
		c.weighJSON(j.Doc)
	} else if _, fault := v.Until(c, nil); fault == status.OK && v.rv.IsValid() {
		c.Weigh(TypeOf(v.rv.Type()), &v, 1)
	}
}

// ScanJSON counts work on j, and reports whether the read may go on.
func (c *Context) ScanJSON(j rawjson.Value, units int) bool {
	if c.Spend(units); c.InDebt() {
		c.weighJSON(j.Doc)
	}
	return c.Spend(0)
}

// weighJSON counts all of d as data, and reports whether that is news.
func (c *Context) weighJSON(d *rawjson.Doc) bool {
	if d == nil || d == c.lastWeighed || d.Lent() {
		return false
	}
	c.lastWeighed = d
	return c.EarnText(work.Place{Addr: reflect.ValueOf(d).Pointer(), Len: -1}, reflect.ValueOf(d), d.Size())
}

// copyWeight is the weight of a t that a container gives as a copy. What a copy marshals
// to cannot be counted as data, so its marshalers are.
func copyWeight(t reflect.Type) int {
	weight := 0
	if codec := methods.CodecOf(t); codec.Marshals() {
		weight = 8
	}
	if t.Kind() != reflect.Struct || t.NumField() == 0 {
		return weight + max(work.WeightOf(t), 1)
	}
	for i := range t.NumField() {
		weight += copyWeight(t.Field(i).Type)
	}
	return 1 + weight
}
