//go:build !go1.25 || safe_go123

// The tag safe_go123 lets a newer Go test this file.

package shape

import "reflect"

// As is v.Interface().(T). Interface copies an addressable value to the heap, so
// such a value is read through its address.
func As[T any](v reflect.Value) (t T, ok bool) {
	if want := reflect.TypeFor[T](); v.Kind() != reflect.Interface && want.Kind() != reflect.Interface {
		if v.Type() != want {
			return t, false
		}
		if v.CanAddr() {
			return *v.Addr().Interface().(*T), true
		}
	}
	t, ok = v.Interface().(T)
	return t, ok
}
