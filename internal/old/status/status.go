// Package status names the ways in which an operation can end.
package status

// A Fault is why a step, or a whole read, went no further.
type Fault uint8

// The faults.
const (
	OK      Fault = iota
	Stopped       // the caller had enough
	Unsure        // the answer needs a Context

	NoKey
	NoIndex
	NoMatch // the path branched, and no branch led anywhere
	Nil

	Mismatch // the step does not suit the value
	NoField
	Ambiguous
	Unexported
	Refused    // by the value's own marshaler
	Overflow   // a number does not fit
	Sealed     // the value is an embedded struct of an unexported type
	TwoKeys    // differ from the name only in case
	Unlistable // the first branch is on a container that does not tell its keys
	Fixed      // an edit would change the length of an array
	ReadOnly   // it would change a container that is known by its methods
	Private    // it would make an embedded struct of an unexported type
	Opaque     // the key cannot be passed to a method; see package keys
	BadJSON    // in a RawMessage
	BadStep    // the step suits no value

	TooDeep
	HugeJSON
	TooMuch // work
)

// A Class is the kind of error that a caller sees for a fault.
type Class uint8

// The classes, one for each sentinel that a read can return.
const (
	Fine Class = iota
	NotFound
	Null
	WrongType
	OutOfRange
	OverLimit
	Syntax
)

// Absent reports whether c means that there is no value, rather than a wrong one.
func (c Class) Absent() bool { return c == NotFound || c == Null }

// Class returns the class of f.
func (f Fault) Class() Class {
	switch f {
	case OK, Stopped:
		return Fine
	case NoKey, NoIndex, NoMatch:
		return NotFound
	case Nil:
		return Null
	case Overflow:
		return OutOfRange
	case BadJSON:
		return Syntax
	case TooDeep, HugeJSON, TooMuch:
		return OverLimit
	}
	return WrongType
}

// Final reports whether f ends a whole read. Any other fault, after a branch,
// only means that the branch leads nowhere.
func (f Fault) Final() bool { return f == Stopped || f >= Opaque }

// Found returns OK or NoKey.
func Found(ok bool) Fault {
	if ok {
		return OK
	}
	return NoKey
}
