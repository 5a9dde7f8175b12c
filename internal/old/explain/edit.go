package explain

import (
	"reflect"
	"strings"

	"github.com/safe/safe/internal/old/convert"
	"github.com/safe/safe/internal/old/search"
	"github.com/safe/safe/internal/old/shape"
	"github.com/safe/safe/internal/old/status"
)

// A Refusal is why an edit cannot be made, where no read would have failed.
type Refusal uint8

// The refusals.
const (
	ValueRoot Refusal = iota
	SharedRoot
	LaxRoot
	WholeRoot
	DottedKey
	NumericToken
	NegativeToken
	NoList
	NoContainer
	NoSecondLook
	NotNullable
	NoValue
	OtherText

	// For a value that is to be written as JSON.
	NotFinite
	NotUTF8
	Bytes
	Duration
	Struct
	NotJSON
	BadNumber
	BadKeys
	Unmarshalled
	TooLong
)

var refusals = [...]string{
	ValueRoot:     "the edit would replace the root, a %s; pass its address, as in Edit(&v, …)",
	SharedRoot:    "the root is a %s, which others may share; pass the address of the pointer, as in Edit(&doc, …)",
	LaxRoot:       "a result of Lax cannot be edited; pass what it wraps, and to convert a value, write Set(safe.Lax(text))",
	WholeRoot:     "the root cannot be deleted",
	DottedKey:     "no such key, but a value is there if the step is split at its dots; for that, use MustParse, and for a new key, []any{key}",
	NumericToken:  `the step could make a list or a map; for a list write it as [0], and for a key as ["0"]`,
	NegativeToken: `a negative part could mean the end or past it; for the last element write [-1], and to add one, use Append or a Pointer's "-"`,
	NoList:        "found %s, want a slice to append to",
	NoContainer:   "found an empty %s, in which the step does not say what to make",
	NoSecondLook:  "the key of a match in %s does not lead back to it",
	NotNullable:   "the value is null, which a %s cannot be",
	NoValue:       "the value is blank or empty, and makes no %s",
	OtherText:     "found %s, whose JSON is not the bytes that it holds",
	NotFinite:     "JSON has no number that is not finite; pass nil or a string",
	NotUTF8:       "the text to be written is not UTF-8; pass it through strings.ToValidUTF8, or encode it",
	Bytes:         "a %s could be text, base64 or JSON; pass a string or a json.RawMessage",
	Duration:      "a %s could be text or a number; pass the result of its String or Seconds method",
	Struct:        "a %s is for an encoder to write; pass the result of json.Marshal as a json.RawMessage",
	NotJSON:       "a %s cannot be written as JSON",
	BadNumber:     "the %s is not a valid number",
	BadKeys:       "the keys of a %s must be different strings, integers or values with MarshalText",
	Unmarshalled:  "the marshaler of a %s failed, or gave no valid JSON",
	TooLong:       "the result would be longer than the limit of 2 GiB",
}

// Refuse makes p say why an edit cannot be made. If that is a matter of a type, it is t.
func (p *Problem) Refuse(why Refusal, t reflect.Type) {
	name := "nil"
	if t != nil {
		name = typeName(t)
	}
	p.RefuseFound(why, name)
}

// RefuseFound is Refuse for what has that name.
func (p *Problem) RefuseFound(why Refusal, name string) {
	switch p.Text, p.Class = strings.Replace(refusals[why], "%s", name, 1), status.WrongType; why {
	case NotFinite:
		p.Class = status.OutOfRange
	case TooLong:
		p.Class = status.OverLimit
	}
}

// Name says what v is, without its value.
func Name(v shape.Value) string { return nameOf(&v) }

// Edit is Read for the search of an edit.
func Edit(s *search.Search, failure *convert.Failure, steps []search.Step, args []any) *Problem {
	p := Read(s, failure, steps, args)
	switch found := nameOf(&s.In); s.Fault {
	case status.Fixed:
		p.Text = "found " + found + ", an array, whose length cannot change"
	case status.ReadOnly:
		p.Text = "found " + found + ", which is known by its methods, and can be changed only through them"
	case status.Private:
		p.Text = "found a nil embedded pointer to an unexported type in " + found + ", which only its own package can make"
	case status.Overflow:
		p.Text = "the number does not fit the keys of " + found
	case status.Opaque:
		p.Text = "a key that holds a pointer or an unexported field must be written as []any{key} here"
	case status.NoIndex:
		p.Text += "; a list is never padded"
	case status.Sealed:
		p.Text = strings.Replace(p.Text, "can be read", "can be changed", 1)
	}
	if s.Fault != status.Stopped {
		p.Text = strings.Replace(p.Text, bytesHint, " (if the bytes are JSON, convert their address: (*json.RawMessage)(&b))", 1)
	} else if want := failure.Want; want.Kind() == reflect.Pointer && want.Elem() == failure.Found.GoType() {
		p.Text += " (pass its address)"
	}
	return p
}
