//go:build go1.25 && !safe_go123

package shape

import "reflect"

// As is v.Interface().(T), without the allocation.
func As[T any](v reflect.Value) (T, bool) { return reflect.TypeAssert[T](v) }
