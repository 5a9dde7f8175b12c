package convert

import (
	"reflect"
	"time"

	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/old/keys"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
)

// roomAtFirst limits the memory taken before any element has been converted.
const roomAtFirst = 1024

// setCollection sets the slice, array or map dst to a new one made from the list or
// map v. It leaves a slice or a map nil if v is.
func (c *Converter) setCollection(dst reflect.Value, to *shape.Type, v *shape.Value, from *shape.Type, mode keys.Mode) bool {
	if v.IsNil() && dst.Kind() != reflect.Array {
		return true
	}
	outer := c.depth
	if !c.depth.Enter(from.Place(v), to.Task()) {
		return c.fail(TooDeep, v, dst.Type())
	}
	var ok bool
	switch children, fault := c.List(v, from, mode); {
	case fault != status.OK:
		c.fail(reasonFor(fault), v, dst.Type())
	case dst.Kind() == reflect.Array && children.Len() != dst.Len():
		c.fail(WrongLength, v, dst.Type())
	default:
		ok = c.fill(dst, children)
	}
	c.Close()
	c.depth = outer
	return ok
}

func (c *Converter) fill(dst reflect.Value, children *shape.Listing) bool {
	want, room := dst.Type(), min(children.Len(), roomAtFirst)
	element := shape.TypeOf(want.Elem())
	var entry entry
	cost := costElement + min(int(want.Elem().Size()/2), maxCostSize)
	switch want.Kind() {
	case reflect.Map:
		c.Spend(costMap + 4*room)
		cost += costEntry
		entry.keyType = shape.TypeOf(want.Key())
		entry.key, entry.value = entry.keyType.Lend(), element.Lend()
		dst.Set(reflect.MakeMapWithSize(want, room))
	case reflect.Slice:
		c.Spend(costSlice + room)
		if room == 0 {
			dst.Set(reflect.MakeSlice(want, 0, 0))
		}
		dst.Grow(room)
	}
	ok := true
	for i := 0; ok && i < children.Len(); i++ {
		if !c.Spend(cost) {
			ok = c.fail(TooMuch, &shape.Value{}, want)
			break
		}
		switch dst.Kind() {
		case reflect.Map:
			ok = c.addEntry(dst, &entry, element, children, i)
		case reflect.Slice:
			dst.Grow(1)
			dst.SetLen(i + 1)
			fallthrough
		default:
			ok = c.setElement(dst.Index(i), element, children.At(i))
		}
		if !ok && c.Class() != status.OverLimit {
			c.Trail = append(c.Trail, children.Key(i))
		}
	}
	if entry.keyType != nil {
		entry.keyType.Return(entry.key)
		element.Return(entry.value)
	}
	return ok
}

// setElement is set, but leaves dst nil for a null.
func (c *Converter) setElement(dst reflect.Value, to *shape.Type, v *shape.Value) bool {
	if c.set(dst, to, v, shape.MaxWraps) {
		return true
	}
	dst.SetZero()
	kind := dst.Kind()
	return c.Reason == Empty && kind == reflect.Slice && len(c.Trail) == 0 || c.Class() == status.Null && (c.Lax || kind == reflect.Pointer || kind == reflect.Slice || kind == reflect.Map)
}

// An entry holds the variables in which each key and value of a map is made.
type entry struct {
	key, value keys.Spare
	keyType    *shape.Type
}

func (c *Converter) addEntry(dst reflect.Value, e *entry, element *shape.Type, children *shape.Listing, i int) bool {
	key, value := e.key.Value, e.value.Value
	key.SetZero()
	value.SetZero()
	switch stored := children.Key(i); {
	case !c.setKey(key, e.keyType, stored):
	case e.keyType.Scalar == shape.NoScalar && !keys.Hashable(key):
		c.fail(Mismatch, &stored, key.Type())
	case dst.MapIndex(key).IsValid():
		c.fail(DuplicateKey, &stored, key.Type())
	default:
		if !c.setElement(value, element, children.At(i)) {
			return false
		}
		dst.SetMapIndex(key, value)
		return true
	}
	c.InKey = true
	return false
}

// setKey is set, but reads text as a token if dst is an integer.
func (c *Converter) setKey(dst reflect.Value, to *shape.Type, v shape.Value) bool {
	text := v
	if c.set(dst, to, &v, shape.MaxWraps) {
		return true
	}
	from, fault := text.Open(c.Context)
	if fault != status.OK || from.Scalar != shape.Text || to.Scalar != shape.Integer || dst.Type() == reflect.TypeFor[time.Duration]() {
		return false
	}
	n, ok := number.Plain(text.Text())
	return ok && (n.Store(dst) || c.fail(DoesNotFit, &text, dst.Type()))
}
