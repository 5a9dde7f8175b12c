package explain

import (
	"github.com/safe/safe/internal/convert"
	"github.com/safe/safe/internal/search"
	"github.com/safe/safe/internal/shape"
)

// describeFailure says what was found and what was wanted.
func describeFailure(s *search.Search, f *convert.Failure) string {
	switch f.Reason {
	case convert.TooDeep:
		return tooDeep
	case convert.TooMuch:
		return tooMuch
	}
	found := nameOf(&f.Found)
	if f.InKey {
		found = "key of type " + found
	}
	text := "found " + found + ", want " + typeName(f.Want)
	switch f.Reason {
	case convert.NotWhole:
		return text + ": not a whole number"
	case convert.DoesNotFit:
		return text + ": the number does not fit"
	case convert.MaybeRounded:
		return text + ": a float this large may have been rounded (decode JSON with Decoder.UseNumber)"
	case convert.NotANumber:
		return text + ": not a valid number"
	case convert.NotADuration:
		return text + `: not a duration such as "1m30s"`
	case convert.NoUnit:
		return text + `: a number has no unit (write it as text, such as "30s")`
	case convert.Rejected:
		return text + ": UnmarshalText refused the text"
	case convert.WrongLength:
		return text + ": the lengths differ"
	case convert.DuplicateKey:
		return text + ": another key converts to the same one"
	}
	if t, fault := f.Found.Open(&s.Context); fault == shape.OK && t.Bytes {
		return text + bytesHint
	}
	return text
}
