package convert

import (
	"reflect"
	"slices"

	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/walk"
)

// A reason is why a value could not be converted.
type reason uint8

const (
	none reason = iota
	null
	tooDeep

	notWhole
	doesNotFit
	maybeRounded

	mismatch
	notANumber
	notADuration
	noUnit
	rejected
	duplicateKey
)

func reasonFor(fault walk.Fault) reason {
	if fault == walk.TooDeep {
		return tooDeep
	}
	return null
}

// A Failure says why a conversion failed.
type Failure struct {
	// Cause is the error of a parser that refused some text.
	// Its message may hold that text.
	Cause error

	reason reason
	inKey  bool
	found  reflect.Value
	want   reflect.Type
	trail  []syntax.Selector // the way to the element that failed, backwards
}

// fail records a failure and returns false.
func (f *Failure) fail(why reason, found *walk.Value, want reflect.Type) bool {
	f.reason, f.found, f.want = why, found.Shape(), want
	return false
}

// Class returns the class of f. A null is absent only if it is the value
// itself: a collection that holds one is there, and malformed.
func (f *Failure) Class() walk.Class {
	switch {
	case f.reason == null && len(f.trail) == 0:
		return walk.Null
	case f.reason == tooDeep:
		return walk.OverLimit
	case notWhole <= f.reason && f.reason <= maybeRounded:
		return walk.OutOfRange
	}
	return walk.WrongType
}

// Within returns the way from the value to the element that failed.
func (f *Failure) Within() []syntax.Selector {
	way := slices.Clone(f.trail)
	slices.Reverse(way)
	return way
}

// Describe says what was found and what was wanted, without the value.
func (f *Failure) Describe() string {
	if f.reason == tooDeep {
		return walk.TooDeepText
	}
	found, want := walk.NameOf(f.found), walk.TypeName(f.want)
	if f.inKey {
		found = "key of type " + found
	}
	text := "found " + found + ", want " + want
	switch f.reason {
	case notWhole:
		return text + ": not a whole number"
	case doesNotFit:
		return text + ": the number does not fit"
	case maybeRounded:
		return text + ": a float this large may have been rounded (decode JSON with Decoder.UseNumber)"
	case notANumber:
		return text + ": not a valid number"
	case notADuration:
		return text + `: not a duration such as "1m30s"`
	case noUnit:
		return text + `: a number has no unit (write it as text, such as "30s")`
	case rejected:
		return text + ": UnmarshalText refused the text"
	case duplicateKey:
		return text + ": another key converts to the same one"
	}
	return text + walk.BytesHint(f.found)
}
