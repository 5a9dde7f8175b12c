package convert

import (
	"reflect"

	"github.com/safe/safe/internal/shape"
)

// roomAtFirst limits the memory taken before any element has been converted.
const roomAtFirst = 1024

// setCollection sets the slice or map dst to a new one made from the list or map
// v. It leaves dst nil if v is.
func (c *Converter) setCollection(dst reflect.Value, to *shape.Type, v *shape.Value, from *shape.Type) bool {
	if v.IsNil() {
		return true
	}
	outer := c.depth
	if !c.depth.Enter(from.Place(v), to.Task()) {
		return c.fail(TooDeep, v, dst.Type())
	}
	children, fault := c.List(v, from, c.Mode)
	ok := fault == shape.OK && c.fill(dst, children) || fault != shape.OK && c.fail(reasonFor(fault), v, dst.Type())
	c.Close()
	c.depth = outer
	return ok
}

func (c *Converter) fill(dst reflect.Value, children *shape.Listing) bool {
	want, room := dst.Type(), min(children.Len(), roomAtFirst)
	element, isMap := shape.TypeOf(want.Elem()), want.Kind() == reflect.Map
	cost := costElement + min(int(want.Elem().Size()/2), maxCostSize)
	if isMap {
		c.Spend(costMap)
		cost += costEntry
		dst.Set(reflect.MakeMapWithSize(want, room))
	} else {
		c.Spend(costSlice)
		dst.Set(reflect.MakeSlice(want, 0, room))
	}
	for i := range children.Len() {
		var ok bool
		if !c.Spend(cost) {
			return c.fail(TooMuch, &shape.Value{}, want)
		} else if isMap {
			ok = c.addEntry(dst, element, children, i)
		} else {
			dst.Grow(1)
			dst.SetLen(i + 1)
			ok = c.set(dst.Index(i), element, children.At(i))
		}
		if !ok {
			if c.Class() != shape.OverLimit {
				c.Trail = append(c.Trail, children.Key(i))
			}
			return false
		}
	}
	return true
}

func (c *Converter) addEntry(dst reflect.Value, element *shape.Type, children *shape.Listing, i int) bool {
	key, value := reflect.New(dst.Type().Key()).Elem(), reflect.New(dst.Type().Elem()).Elem()
	stored, scratch := children.Key(i), children.Key(i)
	switch {
	case !c.set(key, shape.TypeOf(key.Type()), &scratch):
	case !shape.Hashable(key):
		c.fail(Mismatch, &stored, key.Type())
	case dst.MapIndex(key).IsValid():
		c.fail(DuplicateKey, &stored, key.Type())
	default:
		if !c.set(value, element, children.At(i)) {
			return false
		}
		dst.SetMapIndex(key, value)
		return true
	}
	c.InKey = true
	return false
}
