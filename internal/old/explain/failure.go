package explain

import (
	"reflect"

	"github.com/safe/safe/internal/old/convert"
	"github.com/safe/safe/internal/old/search"
	"github.com/safe/safe/internal/old/status"
)

// describeFailure says what was found and what was wanted.
func (p *Problem) describeFailure(s *search.Search, f *convert.Failure) string {
	switch f.Reason {
	case convert.TooDeep:
		return tooDeep
	case convert.TooMuch:
		return tooMuch
	case convert.BadJSON, convert.HugeJSON:
		return s.BadJSON.String()
	}
	found := nameOf(&f.Found)
	if f.InKey {
		found = "key of type " + found
	}
	text := "found " + found + ", want " + typeName(f.Want)
	if f.Reason == convert.Null && f.Found.IsNil() && f.Found.GoType().Kind() == reflect.Slice {
		return text + ": it is nil"
	}
	if advice := advise(s, f); advice != "" {
		p.Advised = true
		return text + " (" + advice + ")"
	} else if cause := causes[f.Reason]; cause != "" {
		return text + ": " + cause
	}
	if t, fault := f.Found.Open(&s.Context); fault == status.OK && t.Bytes {
		return text + bytesHint
	}
	return text
}

var causes = [...]string{
	convert.Empty:        "it is empty",
	convert.NotWhole:     "not a whole number",
	convert.DoesNotFit:   "the number does not fit",
	convert.Inexact:      "the number does not fit",
	convert.NotOctal:     `not an octal mode with a leading "0" or "0o"`,
	convert.MaybeRounded: "a float this large may have been rounded (decode JSON with Decoder.UseNumber)",
	convert.NotANumber:   "not a valid number",
	convert.NotADuration: `not a duration such as "1m30s"`,
	convert.NoUnit:       `a number has no unit (write it as text, such as "30s")`,
	convert.Rejected:     "UnmarshalText refused the text",
	convert.DuplicateKey: "another key converts to the same one",
	convert.WrongLength:  "the lengths differ",
	convert.NotABool:     "not one of true, false, t, f, yes, no, on, off, 1 and 0",
	convert.NotATime:     "not a date or a time in the order of RFC 3339, year first, with its zone as an offset; nor an HTTP date",
	convert.NotUTF8:      "the bytes are not UTF-8",
	convert.HasComma:     `a number may have no separator, such as this comma (","); its decimal point is ".", and a list is for strings.Split`,
	convert.HasSeparator: "a number may have no separator, such as an underscore, an apostrophe or a space",
	convert.RejectedJSON: "UnmarshalJSON refused the value",
	convert.Several:      "the list has more than one element",
}
