package value

import (
	"reflect"

	"github.com/safe/safe/internal/limit"
)

// This file lets a root that is a plain []byte be JSON text, as most callers hold their JSON so.
// Whether it is also depends on the path, which is for the caller to look at.

// plainText is the holder for such a root.
type plainText []byte

// RootBytes returns the bytes, and true, if root is of the type []byte or points to one.
func RootBytes(root any) ([]byte, bool) {
	v := reflect.ValueOf(root)
	for range limit.MaxDepth {
		if v.Kind() != reflect.Pointer && v.Kind() != reflect.Interface {
			break
		}
		v = v.Elem()
	}
	if v.Kind() != reflect.Slice || v.Type() != reflect.TypeFor[[]byte]() {
		return nil, false
	}
	return v.Bytes(), true
}

// AsText returns a root that holds bytes as a json.RawMessage would. One call has one such root.
func (r *Resolver) AsText(bytes []byte) Node {
	r.rootText = bytes
	return Node{x: &r.rootText, form: variable}
}

// StartsAsJSON reports whether bytes start with { or [, after a byte-order mark and white space.
func StartsAsJSON(bytes []byte) bool {
	return opensContainer(bytes)
}
