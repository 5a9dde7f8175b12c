package convert

import (
	"reflect"

	"github.com/safe/safe/internal/walk"
)

// roomAtFirst limits the memory taken before any element has been converted.
const roomAtFirst = 1024

// setCollection sets the slice or map dst to a new one made from the list or map
// v. It leaves dst nil if v is.
func setCollection(dst reflect.Value, v *walk.Value, depth walk.Depth, failure *Failure) bool {
	src, want := v.Shape(), dst.Type()
	if (src.Kind() == reflect.Slice || src.Kind() == reflect.Map) && src.IsNil() {
		return true
	}
	depth, ok := depth.Enter(src, want)
	if !ok {
		return failure.fail(tooDeep, v, want)
	}
	children, fault := walk.ChildrenOf(src, walk.FormOf(src))
	if fault != walk.OK {
		return failure.fail(reasonFor(fault), v, want)
	}

	isMap, room := want.Kind() == reflect.Map, min(children.Len(), roomAtFirst)
	if isMap {
		dst.Set(reflect.MakeMapWithSize(want, room))
	} else {
		dst.Set(reflect.MakeSlice(want, 0, room))
	}
	for i := range children.Len() {
		if isMap {
			ok = addEntry(dst, &children, i, depth, failure)
		} else {
			ok = addElement(dst, &children, i, depth, failure)
		}
		if !ok {
			if failure.reason != tooDeep {
				failure.trail = append(failure.trail, children.Label(i))
			}
			return false
		}
	}
	return true
}

func addElement(dst reflect.Value, children *walk.Children, i int, depth walk.Depth, failure *Failure) bool {
	dst.Grow(1)
	dst.SetLen(i + 1)
	child, _ := children.At(i)
	return set(dst.Index(i), child, depth, failure)
}

func addEntry(dst reflect.Value, children *walk.Children, i int, depth walk.Depth, failure *Failure) bool {
	key, value := reflect.New(dst.Type().Key()).Elem(), reflect.New(dst.Type().Elem()).Elem()
	stored := children.Key(i)
	switch {
	case !set(key, stored, depth, failure):
	case !walk.Hashable(key):
		failure.fail(mismatch, &stored, key.Type())
	case dst.MapIndex(key).IsValid():
		failure.fail(duplicateKey, &stored, key.Type())
	default:
		child, _ := children.At(i)
		if !set(value, child, depth, failure) {
			return false
		}
		dst.SetMapIndex(key, value)
		return true
	}
	failure.inKey = true
	return false
}

// set sets dst, a zero value, to v.
func set(dst reflect.Value, v walk.Value, depth walk.Depth, failure *Failure) bool {
	return choose(&v, dst.Type(), failure).apply(dst, &v, depth, failure)
}
