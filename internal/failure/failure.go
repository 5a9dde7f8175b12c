// Package failure holds the one value that says why a read or an edit failed.
//
// The evaluator, a conversion and an edit each return a [Failure], and package explain turns it
// into words.
package failure

import (
	"reflect"

	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// A Failure says what went wrong, and where. The zero Failure is success.
//
// It is returned by value, as most failures are misses that nobody asks about, and those
// must not allocate. It refers to the state of its call, and lasts no longer than that.
type Failure struct {
	Code status.Code
	Op   Op

	InKey   bool // Found is a key of the map that was to be converted
	InValue bool // Found is part of the value that an edit was to store
	InBytes bool // the path has selected from a root of bytes that may have been meant as JSON
	Lax     LaxHint

	// A failure is in a segment of the path, and then Segments counts them up to and including
	// that one. Or else it is at a value, and then At leads to that from the root.
	Segments int
	At       []value.Location

	Found value.Node
	Want  reflect.Type // nil if it is a step that failed

	// Cause is the error of a parser. It is never printed, as it may hold a stored value.
	Cause error
}

// OK reports whether f is no failure.
func (f Failure) OK() bool {
	return f.Code == status.OK
}

// An Op is the operation that failed.
type Op uint8

// The operations.
const (
	Read Op = iota
	Edit
)

// A LaxHint says whether a strict read that has failed would succeed as a lax one.
type LaxHint uint8

// The hints.
const (
	NoLaxHint LaxHint = iota
	LaxWould
	LaxMay // by calling a marshaler
)
