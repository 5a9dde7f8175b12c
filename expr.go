package safe

import (
	"github.com/safe/safe/internal/read"
	"github.com/safe/safe/internal/syntax"
)

// An Expr is a parsed expression. Pass it, or a pointer to it, as a step to
// any function that takes steps, alone or among other steps.
// It is safe for concurrent use. The zero Expr selects the root.
type Expr struct {
	_      [0]func() // not comparable, so that it is never taken for a key
	text   string
	parsed *read.Expr
}

// Parse parses an expression. Its first characters choose the notation:
//
//	corp.hand[-1].title    dotted: anything that starts as none of the others do
//	.labels.app\.kind      dotted as for kubectl or jq, where "\." is a dot in a key
//	$.corp.hand[*].title   JSONPath (RFC 9535)
//	/corp/hand/0/title     JSON Pointer (RFC 6901); "" is the root
//	#/corp/hand/0/title    JSON Pointer as a URI fragment
//
// The dotted notations have the brackets, filters, "*" and ".." of JSONPath, as in
// hand[?@.cost < 3].title. A bare part, such as the 0 in servers.0.host, is a key or
// an index as the container decides.
//
// An error gives the byte offset and wraps [ErrSyntax], or [ErrLimit] past 64 KiB,
// 1,024 segments, four ".." segments, 64 levels of filters or very wide unions.
func Parse(s string) (*Expr, error) {
	parsed, problem := read.Compile(s)
	if parsed == nil {
		return nil, parseError(problem.Describe(s), problem.Limit)
	}
	return &Expr{text: s, parsed: parsed}, nil
}

// MustParse is like [Parse] but panics with the error if s does not parse.
// It is for expressions that are written in the program.
func MustParse(s string) *Expr {
	e, err := Parse(s)
	if err != nil {
		panic(err)
	}
	return e
}

// String returns the text that e was parsed from.
// For a nil or zero Expr, it returns "", which selects the root.
func (e *Expr) String() string {
	if e == nil {
		return ""
	}
	return e.text
}

// MarshalText returns the text that e was parsed from, which every later release
// will read with the same meaning. The error is always nil.
func (e Expr) MarshalText() ([]byte, error) { return []byte(e.text), nil }

// UnmarshalText sets e to the result of [Parse], so that an Expr can be loaded
// from a configuration file or a flag. It leaves e unchanged on an error.
// No other goroutine may use e during the call.
func (e *Expr) UnmarshalText(text []byte) error {
	parsed, err := Parse(string(text[:min(len(text), 2*syntax.MaxLength)])) // More is refused alike.
	if err == nil {
		*e = *parsed
	}
	return err
}

// A stepList is the steps of one call.
type stepList []any

// expr is the [read.Exprs] of l.
func (l stepList) expr(i, j int) *read.Expr {
	step := l[i]
	if j >= 0 {
		step = step.([]any)[j]
	}
	var parsed *read.Expr
	switch e := step.(type) {
	case *Expr:
		if e == nil {
			return &read.Invalid
		}
		parsed = e.parsed
	case Expr:
		parsed = e.parsed
	default:
		return nil
	}
	if parsed == nil {
		return &read.Root
	}
	return parsed
}
