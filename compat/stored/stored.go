// Package stored says what the text of an expression means. It is compiled once with each
// version of the library, and so uses only what the first release has.
package stored

import (
	"errors"
	"fmt"

	"github.com/safe/safe"
)

// Meaning returns how the library spells out text, and whether it can load it.
func Meaning(text string) (string, bool) {
	var e safe.Expr
	if e.UnmarshalText([]byte(text)) != nil {
		return "", false
	}

	// An error names every step, and says which could not be taken.
	_, err := safe.Require[chan int](nil, &e)
	failure, ok := errors.AsType[*safe.PathError](err)
	if !ok {
		return fmt.Sprint("no PathError: ", err), true
	}
	isAbsent := errors.Is(err, safe.ErrNil)
	return fmt.Sprintf("%q is %s, and stops at %s (absent: %t)", e.String(), failure.Path, failure.At, isAbsent), true
}
