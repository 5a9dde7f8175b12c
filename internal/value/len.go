package value

import (
	"reflect"

	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
)

// This file counts children.

// Count returns the number of elements or members of n, a container of type t, as a filter sees it.
func (r *Resolver) Count(n Node, t *Type) (int, status.Code) {
	if v := n.Reflect(); v.Kind() == reflect.Map {
		return v.Len(), status.OK
	}
	children, code := r.Children(n, t, keys.Entries|keys.Members)
	defer children.Close()
	if children.Kind == Struct {
		children.Spend(children.n)
	}
	return children.Count(), code
}

// Len returns the number of children of n, and true, if that is known without listing them:
// for a Go slice, array or map, and for JSON text. The node must be a container.
func (n Node) Len() (int, bool) {
	if j, ok := n.JSON(); ok {
		if j.Kind() == rawjson.Array {
			return j.Len(), true
		}
		return j.Keys(), true
	}
	v := n.Reflect()
	switch v.Kind() {
	case reflect.Slice, reflect.Array, reflect.Map:
		return v.Len(), true
	}
	return 0, false
}

// maxHintKeys is the most keys that are looked through for a hint.
const maxHintKeys = 256

// IsLarge reports whether n is a container with too many keys to look through for a hint.
func (n Node) IsLarge() bool {
	if j, ok := n.JSON(); ok {
		return j.Kind() == rawjson.Object && j.Members() > maxHintKeys
	}
	length, _ := n.Len()
	return length > maxHintKeys
}
