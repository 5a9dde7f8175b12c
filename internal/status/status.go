// Package status names the ways in which a step, a conversion or an edit can end.
//
// Start at [Code]; package explain has the words for each one. A [Class] is the sentinel error
// that a caller sees. A final code ends the whole call, where any other may end just one branch.
package status

// A Code says why an operation went no further. The zero Code is success.
type Code uint8

// These codes are never shown to a user.
const (
	OK      Code = iota
	Stopped      // the caller of a search has had enough matches
	Unsure       // a fast path leaves the answer to the evaluator
)

// The value is absent.
const (
	NoKey Code = iota + Unsure + 1
	NoIndex
	NoMatch // the path branched, and no branch led anywhere
	Empty   // blank text or an empty list, in a lax read
	Omitted // a nil field that an encoder leaves out, in a lax read
	Nil
)

// A step does not suit the value.
const (
	Mismatch Code = iota + Nil + 1 // also for a value that is not of the type wanted
	NoField
	Ambiguous
	Unexported
	Sealed      // the value is an embedded struct of an unexported type
	TwoKeys     // two keys are equally near to the name, in a lax read
	BrokenArray // text starts as a JSON array and is no JSON, in a lax read that wants a list
	Unlistable  // the first branch is on a container that does not tell its keys
	MarshalFailed
)

// The value cannot be converted.
const (
	NotWhole Code = iota + MarshalFailed + 1
	DoesNotFit
	Inexact // an integer that the float cannot hold
	MaybeRounded
	NotANumber
	NotADuration
	NoUnit
	OtherUnit    // a duration is to be stored in a field that is named for another unit
	RejectedText // by UnmarshalText
	DuplicateKey
	WrongLength
	NilElement   // a collection holds a null, which its elements cannot be
	EmptyElement // the same for Empty
)

// The value cannot be converted, even by the lax rules.
const (
	NotABool Code = iota + EmptyElement + 1
	NotATime
	NotOctal
	NotUTF8
	HasComma
	HasSeparator
	RejectedJSON // by UnmarshalJSON
	Several      // a list of more than one is no scalar
)

// An edit cannot be made there.
const (
	ValueRoot Code = iota + Several + 1
	SharedRoot
	LaxRoot
	WholeRoot
	NilFunction
	BytesOfJSON  // it would change single bytes of a root that is JSON
	BytesNotJSON // ".." has found nothing in a root of bytes
	YAMLNode     // the same for a yaml.Node
	PathAsKey    // a lone string is no key, and has a match as a path
	ForeignStep  // a step that is written as for another tool is no key
	NearMiss     // the key is absent, but the container has what its own library would take it for
	NumericToken
	NegativeToken
	TokenInPairs // it is no key of a list of pairs, and would be an index
	PairField    // a wildcard or a filter has selected a field of a pair
	KeyOrField   // a name after ".." has found both a key and a field of a pair
	NoList
	NotInList // the path of Insert names no element
	NotAKey   // that of Rename names no key
	NameTaken
	NameTwice   // two keys of one container are to get the name
	NameIsNoKey // the name, or a key of a patch, does not suit the keys of the map
	NotAPatch
	NoMergeTarget // a map is to be merged into a typed variable that takes no members
	NoContainer
	NoSecondLook
	NotNullable
	NoValue
	NoText       // the result of Update cannot become text again
	MovedRounded // it may hold a number that reading has rounded, in another place
	OtherText
	LookalikeKeys // two keys in JSON text are equal only as they are decoded
	FixedLength   // it would change the length of an array
	ReadOnly      // it would change a container that is known by its methods
	Private       // it would make an embedded struct of an unexported type
	KeyOverflow   // the number in the step does not fit the keys of the map
)

// A value cannot be written into JSON text.
const (
	WriteNotFinite Code = iota + KeyOverflow + 1
	WriteNotUTF8
	WriteBytes
	WriteDuration
	WriteStruct
	WriteUnmarshalled // its only marshaler is MarshalJSONTo or AppendText
	WriteNotJSON
	WriteBadNumber
	WriteBadKeys
	WriteTooLong
)

// These codes end a whole call; see [Code.Final].
const (
	UncopyableKey  Code = iota + WriteTooLong + 1 // see package keys
	BadStep                                       // the step suits no value
	OperandSkipped                                // in the filter of an edit, a value has a marshaler that is not called
	OperandFailed                                 // or one that fails
	NoOrder                                       // or its marshalled text is ordered against text
	BadPattern                                    // or a pattern is no I-Regexp
	BadJSON
	HugeJSON
	SliceTooLong // its length would not be an int
	UncheckedKey // a lone string could not be told from a path within the limits
	TooDeep
	TooMuch // work

	// Count is the number of codes.
	Count = int(TooMuch) + 1
)

// Final reports whether c ends a whole call. After a branch, any other code only
// means that this branch leads nowhere.
func (c Code) Final() bool {
	return c == Stopped || c >= UncopyableKey
}

// A Class is the sentinel error that a caller sees for a code.
type Class uint8

// The classes.
const (
	NoError Class = iota
	NotFound
	Null
	WrongType
	OutOfRange
	OverLimit
	Syntax
)

// Class returns the class of c.
func (c Code) Class() Class {
	switch c {
	case OK, Stopped:
		return NoError
	case NoKey, NoIndex, NoMatch, Empty, Omitted:
		return NotFound
	case Nil:
		return Null
	case NotWhole, DoesNotFit, Inexact, MaybeRounded, MovedRounded, KeyOverflow, WriteNotFinite:
		return OutOfRange
	case BadJSON:
		return Syntax
	case HugeJSON, SliceTooLong, UncheckedKey, TooDeep, TooMuch, WriteTooLong:
		return OverLimit
	}
	return WrongType
}

// Absent reports whether c means that there is no value, rather than a wrong one.
func (c Code) Absent() bool {
	return NoKey <= c && c <= Nil
}

// Found returns the code of a look-up in a map: OK if it found the key, and else NoKey.
func Found(ok bool) Code {
	if ok {
		return OK
	}
	return NoKey
}
