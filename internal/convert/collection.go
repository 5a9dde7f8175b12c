package convert

import (
	"reflect"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/number"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file makes a slice, an array or a map, element by element.

// firstCapacity limits the memory that is taken before any element has been converted.
const firstCapacity = 1024

// setCollection sets dst to a new collection made from the list or map n. It leaves a slice
// or a map nil if n is.
func (c *Converter) setCollection(dst Target, n value.Node, from *value.Type, mode keys.Mode) failure.Failure {
	kind := dst.Value.Kind()
	if n.IsNil() && kind != reflect.Array {
		return failure.Failure{}
	}
	outer := c.depth
	inner, ok := outer.Enter(n.ID(), dst.Type.ID())
	if !ok {
		return dst.Fail(status.TooDeep, n)
	}
	children, code := c.Resolver.Children(n, from, mode)
	defer children.Close()
	if code != status.OK {
		return dst.Fail(CodeFor(code), n)
	}
	if kind == reflect.Array && children.Len() != dst.Value.Len() {
		return dst.Fail(status.WrongLength, n)
	}

	c.depth = inner
	var f failure.Failure
	if kind == reflect.Map {
		f = c.fillMap(dst, children)
	} else {
		f = c.fillList(dst, children)
	}
	c.depth = outer
	return f
}

// elementCost returns the work of making an element of type t, which is more if it is large.
func elementCost(t reflect.Type) int {
	return limit.Call + min(int(t.Size()/limit.TextUnit), limit.Keep)
}

func (c *Converter) fillList(dst Target, children *value.Children) failure.Failure {
	list, meter := dst.Value, &c.Resolver.Meter
	isSlice := list.Kind() == reflect.Slice
	if isSlice {
		capacity := min(children.Len(), firstCapacity)
		meter.Spend(limit.Call + capacity)
		makeSlice(list, capacity)
	}

	elementType := value.TypeOf(list.Type().Elem())
	cost := elementCost(list.Type().Elem())
	for i := range children.Len() {
		child, _ := children.At(i)
		meter.Spend(cost)
		if meter.Check() != status.OK {
			return dst.Fail(status.TooMuch, value.Node{})
		}
		if isSlice {
			list.Grow(1)
			list.SetLen(i + 1)
		}
		element := Target{list.Index(i), elementType}
		if setDecoded(element, child) {
			continue
		}
		f := c.setElement(element, child)
		if !f.OK() {
			return inChild(f, children, i)
		}
	}
	return failure.Failure{}
}

// makeSlice sets the nil slice list to an empty one.
func makeSlice(list reflect.Value, capacity int) {
	if capacity == 0 {
		list.Set(reflect.MakeSlice(list.Type(), 0, 0))
		return
	}
	list.Grow(capacity) // Unlike MakeSlice, it does not allocate the header too.
}

func (c *Converter) fillMap(dst Target, children *value.Children) failure.Failure {
	want, meter := dst.Value.Type(), &c.Resolver.Meter
	capacity := min(children.Len(), firstCapacity)
	meter.Spend(2*limit.Keep + 2*capacity)
	dst.Value.Set(reflect.MakeMapWithSize(want, capacity))
	if children.Len() == 0 {
		return failure.Failure{}
	}

	key := TargetOf(reflect.New(want.Key()).Elem())
	element := TargetOf(reflect.New(want.Elem()).Elem())
	cost := limit.Keep + elementCost(want.Elem())
	for i := range children.Len() {
		meter.Spend(cost)
		if meter.Check() != status.OK {
			return dst.Fail(status.TooMuch, value.Node{})
		}
		f := c.addEntry(dst.Value, key, element, children, i)
		if !f.OK() {
			return inChild(f, children, i)
		}
	}
	return failure.Failure{}
}

// addEntry adds child i to the map m. It makes the entry in the variables key and element.
func (c *Converter) addEntry(m reflect.Value, key, element Target, children *value.Children, i int) failure.Failure {
	key.Value.SetZero()
	element.Value.SetZero()

	stored := children.Key(i)
	f := c.setKey(key, stored)
	if f.OK() {
		f = key.Fail(checkNewKey(m, key), stored)
	}
	if !f.OK() {
		f.InKey = true
		return f
	}

	child, _ := children.At(i)
	if !setDecoded(element, child) {
		f = c.setElement(element, child)
	}
	if f.OK() {
		m.SetMapIndex(key.Value, element.Value)
	}
	return f
}

// checkNewKey returns OK if key can be added to the map m.
func checkNewKey(m reflect.Value, key Target) status.Code {
	if key.Type.Scalar == value.NoScalar && !keys.Hashable(key.Value) {
		return status.Mismatch
	}
	if m.MapIndex(key.Value).IsValid() {
		return status.DuplicateKey
	}
	return status.OK
}

// ConvertKey is Convert for the key of a map.
func (c *Converter) ConvertKey(dst reflect.Value, n value.Node) failure.Failure {
	return c.setKey(TargetOf(dst), n)
}

// setKey is Set, but reads text as a token if dst is an integer, as encoding/json does.
func (c *Converter) setKey(dst Target, n value.Node) failure.Failure {
	if setDecoded(dst, n) {
		return failure.Failure{}
	}
	f := c.Set(dst, n, value.MaxUnwraps)
	if f.OK() || dst.Type.Scalar != value.Integer || methods.IsDuration(dst.Value.Type()) {
		return f
	}
	text, from, code := c.Resolver.Indirect(n)
	if code != status.OK || from.Scalar != value.Text {
		return f
	}
	integer, ok := number.Plain(text.Text())
	if !ok {
		return f
	}
	return dst.Fail(setFromInt(dst.Value, integer), text)
}

// setElement is Set, but leaves dst zero for a null, where that can stand for it.
func (c *Converter) setElement(dst Target, n value.Node) failure.Failure {
	f := c.Set(dst, n, value.MaxUnwraps)
	if f.OK() {
		return f
	}
	dst.Value.SetZero()
	kind := dst.Value.Kind()
	isNullable := kind == reflect.Pointer || kind == reflect.Slice || kind == reflect.Map
	if f.Code == status.Nil && (isNullable || c.Resolver.Lax) || f.Code == status.Empty && kind == reflect.Slice {
		return failure.Failure{}
	}
	return f
}

// inChild returns the failure of a collection whose child i has failed with f.
func inChild(f failure.Failure, children *value.Children, i int) failure.Failure {
	if f.Code.Class() == status.OverLimit {
		return f // No one element is to blame.
	}

	// A collection that holds a null is not absent. It is there, and malformed.
	switch f.Code {
	case status.Nil:
		f.Code = status.NilElement
	case status.Empty:
		f.Code = status.EmptyElement
	}

	// The children are about to be closed, so the location needs a key of its own.
	key := keys.Keep(children.KeyValue(i))
	f.At = append(f.At, value.Location{Key: &key, Index: value.NoIndex})
	return f
}
