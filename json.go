package safe

import (
	"github.com/safe/safe/internal/rawjson"
)

// A JSON is checked JSON text, of which a read decodes only what it returns. Give a
// *JSON as the root of any read, such as [Path], or ask for one to get a part of the text.
// It is safe for concurrent use: an [Edit] makes a new one. A nil or zero JSON is null.
//
// A read gives what it would after encoding/json had decoded the text with UseNumber,
// but members are listed in the order of the text. As any, a number is a float64, or
// an int64 or uint64 if it is an integer of 2^53 or more.
type JSON struct{ handle }

type handle = rawjson.Handle

// ParseJSON checks all of data, as encoding/json would, and indexes it. Bytes are
// copied, so the caller may reuse them. Strings that are read may share the memory of
// the whole text. For a single read, pass the bytes themselves as the root; see [Path].
//
// An error gives the line and column and wraps [ErrSyntax], or [ErrLimit] past 10,000
// levels or 2 GiB. A UTF-8 byte-order mark is skipped.
func ParseJSON[S ~string | ~[]byte](data S) (*JSON, error) {
	if problem := rawjson.CheckSize(int64(len(data))); problem != nil {
		return nil, parseError(problem.String(), true)
	}
	return parseJSON(string(data))
}

func parseJSON(text string) (*JSON, error) {
	root, problem := rawjson.Parse(text)
	if problem != nil {
		return nil, parseError(problem.String(), problem.Limit)
	}
	return &JSON{rawjson.HandleOf(root)}, nil
}

// String returns the text of the value as it was written.
func (j *JSON) String() string {
	if j == nil {
		return "null"
	}
	return rawjson.ValueOf(j.handle).Raw()
}

// IsObject reports whether j is an object. A nil j is null, and so is not.
func (j *JSON) IsObject() bool { return j != nil && rawjson.ValueOf(j.handle).Kind() == rawjson.Object }

// IsArray reports whether j is an array. A nil j is null, and so is not.
func (j *JSON) IsArray() bool { return j != nil && rawjson.ValueOf(j.handle).Kind() == rawjson.Array }

// MarshalJSON returns a copy of the text. The error is always nil.
func (j JSON) MarshalJSON() ([]byte, error) { return []byte(j.String()), nil }

// UnmarshalJSON sets j to the result of [ParseJSON], so that a JSON can be a field of a
// struct. It leaves j unchanged on an error. No other goroutine may use j during the call.
func (j *JSON) UnmarshalJSON(data []byte) error {
	if j == nil {
		return &detail{sentinel: ErrType, text: "safe: UnmarshalJSON on a nil *JSON"}
	}
	parsed, err := ParseJSON(data)
	if err == nil {
		*j = *parsed
	}
	return err
}
