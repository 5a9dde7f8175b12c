package convert

import (
	"reflect"

	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
)

// A Reason is why a value could not be converted.
type Reason uint8

// The reasons.
const (
	None Reason = iota
	Null
	Empty // blank text or an empty list, in a lax read
	BadJSON
	TooDeep
	HugeJSON
	TooMuch

	NotWhole
	DoesNotFit
	Inexact // an integer that the float cannot hold
	MaybeRounded

	Mismatch
	NotANumber
	NotADuration
	NoUnit
	Rejected
	DuplicateKey
	WrongLength

	// In a lax read.
	NotABool
	NotATime
	NotUTF8
	HasComma
	HasSeparator
	RejectedJSON
	Several
	NotOctal
)

// isLoose reports whether a lax rule may mend a failure for this reason.
func (r Reason) isLoose() bool {
	return r == Mismatch || r == NotADuration || r == Rejected || r == Inexact
}

// mendable reports whether that may be so for f, or for a part of the value.
func (f *Failure) mendable() bool { return f.Class() == status.WrongType || f.Reason == Inexact }

func reasonFor(fault status.Fault) Reason {
	switch fault {
	case status.Nil:
		return Null
	case status.TooDeep:
		return TooDeep
	case status.BadJSON:
		return BadJSON
	case status.HugeJSON:
		return HugeJSON
	case status.TooMuch:
		return TooMuch
	}
	return Mismatch
}

// A Failure says why a conversion failed.
type Failure struct {
	Reason Reason
	InKey  bool
	Found  shape.Value
	Want   reflect.Type
	Trail  []shape.Value // the keys on the way to the element that failed, backwards
	Cause  error         // of a parser that refused some text, which its message may hold
}

// fail records a failure and returns false.
func (f *Failure) fail(why Reason, found *shape.Value, want reflect.Type) bool {
	f.Reason, f.Found, f.Want = why, *found, want
	return false
}

// isMismatch reports whether the value itself, not a part of it, is of the wrong sort.
func (f *Failure) isMismatch() bool {
	return len(f.Trail) == 0 && (f.Reason == Mismatch || f.Reason == NoUnit)
}

// Class returns the class of f. A null is absent only if it is the value
// itself: a collection that holds one is there, and malformed.
func (f *Failure) Class() status.Class {
	switch {
	case f.Reason == Null && len(f.Trail) == 0:
		return status.Null
	case f.Reason == Empty && len(f.Trail) == 0:
		return status.NotFound
	case f.Reason == BadJSON:
		return status.Syntax
	case TooDeep <= f.Reason && f.Reason <= TooMuch:
		return status.OverLimit
	case NotWhole <= f.Reason && f.Reason <= MaybeRounded:
		return status.OutOfRange
	}
	return status.WrongType
}

// FailureOf returns the Failure that has the class of a fault.
func FailureOf(fault status.Fault) Failure { return Failure{Reason: reasonFor(fault)} }
