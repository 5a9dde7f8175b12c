package rawjson

import (
	"bytes"
	"strconv"
	"unicode/utf8"
)

// An expectation is what should have been where the scan stopped.
type expectation uint8

const (
	valid expectation = iota
	aValue
	aKey
	aColon
	aCommaOrBracket
	aCommaOrBrace
	theEnd
	aDigit
	aQuote
	anEscape
	noControl
	lessDepth
)

var expected = [...]string{
	aValue:          "expected a value",
	aKey:            "expected a key in double quotes",
	aColon:          `expected ":"`,
	aCommaOrBracket: `expected "," or "]"`,
	aCommaOrBrace:   `expected "," or "}"`,
	theEnd:          "expected the end of the text",
	aDigit:          "expected a digit",
	aQuote:          "expected a closing quote",
	anEscape:        "expected a valid escape",
	noControl:       "expected a closing quote, or an escape in place of a control character",
	lessDepth:       "nested deeper than the limit of 10000",
}

// An Error says where and why text is not JSON. It holds none of the text.
type Error struct {
	Line, Column int // from 1, in characters; 0 if the text as a whole is at fault
	Reason       string
	Limit        bool
}

func (e *Error) String() string {
	text := "invalid JSON: "
	if e.Limit {
		text = "JSON: "
	}
	if e.Line > 0 {
		text += "line " + strconv.Itoa(e.Line) + ", column " + strconv.Itoa(e.Column) + ": "
	}
	return text + e.Reason
}

// diagnose returns the error of a scan of data[start:] that stopped at an offset.
func diagnose(data []byte, start, at int, why expectation) *Error {
	before, rest := data[start:at], data[at:]
	line := before[bytes.LastIndexByte(before, '\n')+1:]
	e := &Error{1 + bytes.Count(before, []byte("\n")), 1 + utf8.RuneCount(line), expected[why], why == lessDepth}
	before = bytes.TrimRight(before, " \t\r\n")
	switch head := data[:min(len(data), 2)]; {
	case string(head) == "\xff\xfe" || string(head) == "\xfe\xff" || len(head) == 2 && bytes.IndexByte(head, 0) >= 0:
		e.Reason += "; the text looks like UTF-16 or UTF-32, and must be UTF-8"
	case len(before) == 0 && len(rest) == 0:
		e.Reason += ", but the text is empty"
	case len(rest) == 0:
		e.Reason += ", but the text ends"
	case why > theEnd:
	case rest[0] == '#' || bytes.HasPrefix(rest, []byte("//")) || bytes.HasPrefix(rest, []byte("/*")):
		e.Reason += "; JSON has no comments"
	case (rest[0] == ']' || rest[0] == '}') && bytes.HasSuffix(before, []byte(",")):
		e.Reason += "; JSON allows no trailing comma"
	case why == theEnd && (kinds[rest[0]] != Number || (rest[0] == '-' || rest[0]-'0' < 10) && start+len(before) < at):
		e.Reason += ", not a second value; read JSON Lines one line at a time"
	}
	return e
}
