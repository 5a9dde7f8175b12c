package shape

import (
	"github.com/safe/safe/internal/old/keys"
)

// IsOpaque reports whether t is a struct that has fields, but none that can be listed.
func (t *Type) IsOpaque() bool { return t.record != nil && t.record.opaque }

// EqualOpaque reports whether two opened values that show nothing of what they hold are equal, as by ==.
func EqualOpaque(a, b *Value) bool {
	x, y := a.Typed(), b.Typed()
	return x.IsValid() && y.IsValid() && x.Type() == y.Type() && !a.Sealed() && !b.Sealed() &&
		withMethods(x.Type(), nil) == nil && keys.Hashable(x) && keys.Hashable(y) && x.Equal(y)
}
