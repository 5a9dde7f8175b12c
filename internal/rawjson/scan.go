package rawjson

import (
	"bytes"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"unicode/utf8"
)

// This file checks a text and makes its index, or says what is wrong with it.

// MaxDepth is the deepest nesting that is accepted, as in encoding/json.
const MaxDepth = 10_000

// CheckSize returns an error if a text of that many bytes is too long.
func CheckSize(n int64) *Error {
	if n > math.MaxInt32 {
		return &Error{Reason: "longer than the limit of 2 GiB", Limit: true}
	}
	return nil
}

// index checks data, fills d.nodes, and returns the root.
func (d *Doc) index(data []byte) (Node, *Error) {
	start := 0
	if bytes.HasPrefix(data, []byte(byteOrderMark)) {
		start = len(byteOrderMark)
	}
	if at, why := d.scan(data, start); why != valid {
		return Node{}, diagnose(data, start, at, why)
	}
	return d.stack[0], nil
}

const byteOrderMark = "\ufeff"

// scan reads one value and the spaces after it, and leaves its node in d.stack. If it
// cannot, it returns what it expected, and where.
//
// The stack holds the children so far of each container that is open, after a node for
// the container itself, whose link is the base of the one around it. They move to
// d.nodes together when it closes.
func (d *Doc) scan(data []byte, i int) (int, expectation) {
	var (
		stack       = d.stack[:0]
		base, depth int
		closer      byte // of the innermost container
		start       int
		mark        uint32
		why         expectation
	)

value:
	if i = skipSpace(data, i); i >= len(data) {
		return i, aValue
	}
	start, mark = i, 0
	switch c := data[i]; c {
	case '"':
		if i, mark, why = scanString(data, i+1); why != valid {
			return i, why
		}
	case '{', '[':
		if depth == MaxDepth {
			return i, lessDepth
		}
		if i = skipSpace(data, i+1); i < len(data) && data[i] == c+2 {
			i, mark = i+1, marked
			break
		}
		stack = append(stack, Node{uint32(start), uint32(base)})
		if base, depth, closer = len(stack), depth+1, c+2; c == '{' {
			goto key
		}
		goto value
	case 't':
		if i += 4; i > len(data) || string(data[start:i]) != "true" {
			return start, aValue
		}
	case 'f':
		if i += 5; i > len(data) || string(data[start:i]) != "false" {
			return start, aValue
		}
	case 'n':
		if i += 4; i > len(data) || string(data[start:i]) != "null" {
			return start, aValue
		}
	default:
		if c-'1' < 9 { // Most numbers are plain integers.
			if i = skipDigits(data, i); uint(i) < uint(len(data)) && data[i] != '.' && data[i]|0x20 != 'e' {
				break
			}
		}
		if i, why = scanNumber(data, start); why != valid {
			return i, why
		}
	}
	stack = append(stack, Node{uint32(start), uint32(i) | mark})

after:
	i = skipSpace(data, i)
	switch {
	case depth == 0:
		if d.stack = stack; i < len(data) {
			return i, theEnd
		}
		return i, valid
	case i < len(data) && data[i] == ',':
		if i++; closer == ']' {
			goto value
		}
	case i < len(data) && data[i] == closer:
		i++
		children, container := stack[base:], &stack[base-1]
		stack, base, depth = stack[:base], int(container.link), depth-1
		header := len(d.nodes)
		if header+len(children)+2 > cap(d.nodes) {
			d.grow(len(children)+2, i, len(data))
		}
		container.link, d.nodes = uint32(header), d.nodes[:header+1+len(children)]
		d.nodes[header] = Node{uint32(i), uint32(len(children))}
		moved := d.nodes[header+1:][:len(children)]
		for j := range moved { // Most are too few to pay for a call of copy.
			moved[j] = children[j]
		}
		if len(children) > 2*small && closer == '}' {
			d.nodes = append(d.nodes, Node{link: uint32(len(d.large))})
			d.large = append(d.large, largeObject{})
		}
		if depth > 0 {
			closer = data[stack[base-1].start] + 2
		}
		goto after
	case closer == ']':
		return i, aCommaOrBracket
	default:
		return i, aCommaOrBrace
	}

key:
	if i = skipSpace(data, i); i >= len(data) || data[i] != '"' {
		return i, aKey
	}
	start, mark = i, 0
	for i++; i+8 <= len(data); i += 8 {
		w := word(data[i : i+8])
		if stops := stopsIn(w) | w&highs; stops != 0 {
			i += bits.TrailingZeros64(stops) >> 3
			break
		}
	}
	if uint(i) < uint(len(data)) && data[i] == '"' {
		i++
	} else if i, mark, why = scanString(data, i); why != valid {
		return i, why
	} else if mark != 0 && bytes.IndexByte(data[start:i], '\\') < 0 && utf8.Valid(data[start:i]) {
		mark = 0 // Keys are compared often, so their mark is exact.
	}
	stack = append(stack, Node{uint32(start), uint32(i) | mark})
	if i = skipSpace(data, i); i >= len(data) || data[i] != ':' {
		return i, aColon
	}
	if i++; i < len(data) && data[i] == ' ' {
		i++
	}
	goto value
}

// grow makes room for n more nodes, and for what the rest of the text is likely to need,
// to judge by the part that is done.
func (d *Doc) grow(n, done, all int) {
	need := int64(len(d.nodes) + n)
	likely := min(need*int64(all)/int64(done)+need/8, 16*need)
	d.nodes = append(make([]Node, 0, max(likely, min(2*int64(cap(d.nodes)), int64(all)))), d.nodes...)
}

// Strings, spaces and digits are read eight bytes at a time, as one word.
const (
	ones  = 0x0101010101010101
	highs = 0x8080808080808080
)

func word(b []byte) uint64 {
	_ = b[7]
	return uint64(b[0]) | uint64(b[1])<<8 | uint64(b[2])<<16 | uint64(b[3])<<24 |
		uint64(b[4])<<32 | uint64(b[5])<<40 | uint64(b[6])<<48 | uint64(b[7])<<56
}

// stopsIn returns a word whose lowest bit that is set is in the first quote, backslash
// or control character of w. With one bit flipped, a quote is next to the last of those.
func stopsIn(w uint64) uint64 {
	return ((w ^ ones*2 - ones*0x21) | (w ^ ones*'\\' - ones)) &^ w & highs
}

func skipSpace(data []byte, i int) int {
	if uint(i) < uint(len(data)) && data[i] > ' ' {
		return i
	}
	return skipSpaces(data, i)
}

func skipSpaces(data []byte, i int) int {
	for uint(i) < uint(len(data)) {
		switch data[i] {
		case '\n':
			for i++; i+16 <= len(data); i += 16 { // An indent follows.
				w := data[i : i+16]
				if others := word(w) ^ ones*' '; others != 0 {
					i += bits.TrailingZeros64(others) >> 3
					break
				} else if others = word(w[8:]) ^ ones*' '; others != 0 {
					i += 8 + bits.TrailingZeros64(others)>>3
					break
				}
			}
			if uint(i) < uint(len(data)) && data[i] > ' ' {
				return i
			}
		case '\t':
			if i+8 > len(data) {
				i++
			} else {
				i += bits.TrailingZeros64(word(data[i:i+8])^ones*'\t') >> 3
			}
		case ' ', '\r':
			i++
		default:
			return i
		}
	}
	return i
}

// scanString reads from the inside of a string to past its closing quote. The mark is
// set if it has an escape, or a byte that is not ASCII.
func scanString(data []byte, i int) (end int, mark uint32, why expectation) {
	var seen uint64
	for {
		for ; i+8 <= len(data); i += 8 {
			w := word(data[i : i+8])
			if stops := stopsIn(w); stops != 0 {
				seen |= w & (stops ^ (stops - 1))
				i += bits.TrailingZeros64(stops) >> 3
				break
			}
			seen |= w
		}
		if uint(i) >= uint(len(data)) {
			return i, 0, aQuote
		}
		switch c := data[i]; {
		case c == '"':
			if seen&highs != 0 {
				mark = marked
			}
			return i + 1, mark, valid
		case c < ' ':
			return i, 0, noControl
		case c != '\\':
			i, seen = i+1, seen|uint64(c)
		case i+1 < len(data) && escapes[data[i+1]] != 0:
			i, mark = i+2, marked
		case i+5 < len(data) && data[i+1] == 'u' && isHex(data[i+2]) && isHex(data[i+3]) && isHex(data[i+4]) && isHex(data[i+5]):
			i, mark = i+6, marked
		default:
			return i, 0, anEscape
		}
	}
}

func isHex(c byte) bool { return c-'0' < 10 || c|0x20-'a' < 6 }

// scanNumber reads a number, at a byte that starts no other value.
func scanNumber(data []byte, i int) (end int, why expectation) {
	if why = aValue; data[i] == '-' {
		i, why = i+1, aDigit
	}
	if i < len(data) && data[i] == '0' {
		end = i + 1
	} else if end = skipDigits(data, i); end == i {
		return i, why
	}
	if i = end + 1; end < len(data) && data[end] == '.' {
		if end = skipDigits(data, i); end == i {
			return i, aDigit
		}
	}
	if i = end + 1; end < len(data) && data[end]|0x20 == 'e' {
		if i < len(data) && (data[i] == '+' || data[i] == '-') {
			i++
		}
		if end = skipDigits(data, i); end == i {
			return i, aDigit
		}
	}
	return end, valid
}

func skipDigits(data []byte, i int) int {
	for ; i+8 <= len(data); i += 8 {
		w := word(data[i:i+8]) ^ ones*'0'
		if others := (w + ones*0x76 | w) & highs; others != 0 {
			return i + bits.TrailingZeros64(others)>>3
		}
	}
	for i < len(data) && data[i]-'0' < 10 {
		i++
	}
	return i
}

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
	case (why == aValue || why == aDigit) && startsWithWord(rest, "NaN", "Infinity", "nan", "inf"):
		e.Reason += "; JSON has no NaN or Infinity"
	case why == aValue && startsWithWord(rest, "None", "True", "False"):
		e.Reason += "; JSON spells None, True and False as null, true and false"
	case (why == aValue || why == aKey) && rest[0] == '\'':
		e.Reason += "; JSON has no single quotes"
	case why > theEnd:
		// Within a number or a string, what follows is no comment or comma.
	case rest[0] == '#' || bytes.HasPrefix(rest, []byte("//")) || bytes.HasPrefix(rest, []byte("/*")):
		e.Reason += "; JSON has no comments"
	case (rest[0] == ']' || rest[0] == '}') && bytes.HasSuffix(before, []byte(",")):
		e.Reason += "; JSON allows no trailing comma"
	case why == theEnd && (kinds[rest[0]] != Number || (rest[0] == '-' || rest[0]-'0' < 10) && start+len(before) < at):
		e.Reason += ", not a second value; read JSON Lines one line at a time"
	}
	return e
}

// startsWithWord reports whether text starts with one of the words, and no other letter follows it.
func startsWithWord(text []byte, words ...string) bool {
	end := 0
	for end < len(text) && isLetter(text[end]) {
		end++
	}
	return slices.Contains(words, string(text[:end]))
}

func isLetter(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
}
