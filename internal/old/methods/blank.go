package methods

import (
	"reflect"
	"strings"

	"github.com/safe/safe/internal/old/status"
)

// isBlank reports whether v is the zero value of a struct that has fields. Such a
// container may need a constructor before any of its methods can be called.
//
// Other goroutines may be using v. So this never reads a lock or a sync.Map, which
// are ready as they are, and reads atomic fields only if all others are zero.
func isBlank(v reflect.Value) bool {
	return v.Kind() == reflect.Struct && v.NumField() > 0 && isZero(v, false) && isZero(v, true)
}

// isZero reports whether the atomic fields of v, or else the others, are zero.
func isZero(v reflect.Value, atomic bool) bool {
	if v.Kind() != reflect.Struct {
		return atomic || v.IsZero()
	}
	switch t := v.Type(); {
	case t.PkgPath() == "sync":
		return t.Name() != "Map"
	case strings.HasSuffix(t.PkgPath(), "/atomic"):
		return !atomic || v.IsZero()
	}
	for i := range v.NumField() {
		if !isZero(v.Field(i), atomic) {
			return false
		}
	}
	return true
}

// excuse, when deferred, turns a panic in a method of the blank value v into the
// fault Nil. The caller sets *fault to something else than Unsure when it is done.
func excuse(v reflect.Value, fault *status.Fault) {
	if *fault == status.Unsure && isBlank(v) && recover() != nil {
		*fault = status.Nil
	}
}
