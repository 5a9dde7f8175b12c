package safe

import (
	"errors"

	"github.com/safe/safe/internal/explain"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/syntax"
)

// Every error from this package wraps exactly one of these; test for them with
// [errors.Is]. The first two mean that a value is absent, and are the only ones
// that [Optional] turns into its default.
var (
	// ErrNotFound means that there is no such key, that an index is out of
	// range, or that an expression has no match.
	ErrNotFound = errors.New("not found")

	// ErrNil means that there is a null or a nil pointer on the way, or at the end.
	ErrNil = errors.New("null or nil")

	// ErrType means that a step does not suit the value, that a struct has no
	// such field, or that the value is not of the type asked for.
	ErrType = errors.New("wrong type")

	// ErrRange means that a number does not fit the type asked for.
	ErrRange = errors.New("number out of range")

	// ErrSyntax means that an expression, or JSON text, does not parse.
	ErrSyntax = errors.New("invalid syntax")

	// ErrLimit means that some text is too large, that a value is nested more
	// than 10,000 deep or holds itself, or that a call is far more work than its data.
	ErrLimit = errors.New("limit exceeded")
)

// A PathError says where a read or an edit failed, and why. Path and At are written as
// JSONPath, which [Parse] reads back if the steps are strings of valid UTF-8, and integers
// of magnitude below 2^53.
//
// Its message may name keys and types, but never a stored value. So the error of
// an UnmarshalText method is left out, and is reached only through [errors.As].
type PathError struct {
	Path string // the whole path asked for:                 $.corp.hand[3].title
	At   string // up to and including the step that failed: $.corp.hand[3]
	Err  error  // wraps one sentinel, such as ErrNotFound or ErrType
}

// Error returns one line that says where, what was found and what was wanted.
// Long keys are cut short.
func (e *PathError) Error() string {
	where := "safe: " + syntax.Shorten(e.At)
	if e.Err == nil {
		return where
	}
	return where + ": " + e.Err.Error()
}

// Unwrap returns e.Err.
func (e *PathError) Unwrap() error { return e.Err }

// A detail is a sentinel with a message of its own.
type detail struct {
	sentinel error
	text     string
	cause    error // never printed or unwrapped, as it may hold a stored value
}

func (d *detail) Error() string      { return d.text }
func (d *detail) Unwrap() error      { return d.sentinel }
func (d *detail) As(target any) bool { return d.cause != nil && errors.As(d.cause, target) }

// errorFor returns the error for a report, or nil if there is none.
func errorFor(report *explain.Report) error {
	if report == nil {
		return nil
	}
	both := new(struct { // They take one allocation.
		outer PathError
		inner detail
	})
	both.inner = detail{sentinelOf(report.Class), report.Text, report.Cause}
	both.outer = PathError{Path: report.Path, At: report.At, Err: &both.inner}
	return &both.outer
}

// parseError returns the error for text that does not parse.
func parseError(message string, limit bool) error {
	if limit {
		return &detail{sentinel: ErrLimit, text: "safe: " + message}
	}
	return &detail{sentinel: ErrSyntax, text: "safe: " + message}
}

func sentinelOf(class status.Class) error {
	return [...]error{
		status.NotFound:   ErrNotFound,
		status.Null:       ErrNil,
		status.WrongType:  ErrType,
		status.OutOfRange: ErrRange,
		status.OverLimit:  ErrLimit,
		status.Syntax:     ErrSyntax,
	}[class]
}
