package methods

import (
	"reflect"
	"strings"

	"github.com/safe/safe/internal/status"
)

// isBlank reports whether v is the zero value of a struct that has fields. Such a
// container may need a constructor before any of its methods can be called.
//
// Other goroutines may be using v. So this never reads a lock or a sync.Map, which
// are ready as they are, and reads atomic fields only if all others are zero.
func isBlank(v reflect.Value) bool {
	if v.Kind() != reflect.Struct || v.NumField() == 0 {
		return false
	}
	return isZero(v, plainFields) && isZero(v, atomicFields)
}

// A fieldSet is the fields that isZero looks at.
type fieldSet uint8

const (
	plainFields fieldSet = iota
	atomicFields
)

// isZero reports whether those fields of v are zero.
func isZero(v reflect.Value, which fieldSet) bool {
	if v.Kind() != reflect.Struct {
		return which != plainFields || v.IsZero()
	}
	t := v.Type()
	if t.PkgPath() == "sync" {
		return t.Name() != "Map"
	}
	if strings.HasSuffix(t.PkgPath(), "/atomic") {
		return which != atomicFields || v.IsZero()
	}
	for i := range v.NumField() {
		if !isZero(v.Field(i), which) {
			return false
		}
	}
	return true
}

// recoverIfBlank, when deferred, turns a panic in a method of v into the code Nil, if v
// is blank. Any other panic is the user's, and goes on.
//
// It takes *code being Unsure as the sign of a panic, so that v is looked at only then.
// The caller sets that before the call, and returns another code after it.
func recoverIfBlank(v reflect.Value, code *status.Code) {
	if *code != status.Unsure || !isBlank(v) {
		return
	}
	if recover() != nil {
		*code = status.Nil
	}
}
