package walk

// A Fault is why a step, or a run, went no further.
type Fault uint8

// The faults.
const (
	OK      Fault = iota
	Stopped       // the visitor said Stop

	NoKey
	NoIndex
	NoMatch // the path branched, and no branch led anywhere
	Nil

	Mismatch // the step does not suit the value
	NoField
	Ambiguous
	Unexported
	Opaque  // the key cannot be passed to a method; see key.go
	BadStep // the step suits no value

	TooDeep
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
)

// Class returns the class of f.
func (f Fault) Class() Class {
	switch f {
	case OK, Stopped:
		return Fine
	case NoKey, NoIndex, NoMatch:
		return NotFound
	case Nil:
		return Null
	case TooDeep:
		return OverLimit
	}
	return WrongType
}

// Final reports whether f ends a whole run. Any other fault, after a branch,
// only means that the branch leads nowhere.
func (f Fault) Final() bool { return f == Stopped || f == Opaque || f == BadStep || f == TooDeep }
