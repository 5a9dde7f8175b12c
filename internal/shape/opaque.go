package shape

import (
	"reflect"
	"time"

	"github.com/safe/safe/internal/keys"
)

// IsOpaque reports whether t is a struct that has fields, but none that can be listed.
func (t *Type) IsOpaque() bool { return t.record != nil && t.record.opaque }

// CompareOpaque compares two opened values that show nothing of what they hold. Times
// have an order; others are only equal, as by ==, or else it reports false.
func CompareOpaque(a, b *Value) (order int, ok bool) {
	x, y := a.Typed(), b.Typed()
	switch {
	case !x.IsValid() || !y.IsValid() || x.Type() != y.Type() || a.Sealed() || b.Sealed():
		return 0, false
	case x.Type() == reflect.TypeFor[time.Time]():
		first, _ := As[time.Time](x)
		second, _ := As[time.Time](y)
		return first.Compare(second), true
	}
	return 0, withMethods(x.Type(), nil) == nil && keys.Hashable(x) && keys.Hashable(y) && x.Equal(y)
}
