package rawjson

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/safe/safe/internal/number"
)

// Shares reports whether Text and Raw return a part of the Doc, with no work.
func (v Value) Shares() bool { return v.Doc.bytes == nil && v.Node.link&marked == 0 }

// Text returns the string v, decoded, or the text of the number v.
func (v Value) Text() string {
	if v.Doc.byteAt(v.Node.start) != '"' {
		return v.Doc.slice(v.Node.start, v.Node.link)
	}
	text := v.Doc.slice(v.Node.start+1, v.Node.link&^marked-1)
	if v.Node.link&marked == 0 || strings.IndexByte(text, '\\') < 0 && utf8.ValidString(text) {
		return text
	}
	return unescape(text)
}

// unescape decodes the inside of a valid string. Each byte that is not UTF-8, and each
// half of a surrogate pair that stands alone, becomes U+FFFD.
func unescape(text string) string {
	var b strings.Builder
	b.Grow(len(text))
	for {
		plain, rest, escaped := strings.Cut(text, `\`)
		if utf8.ValidString(plain) {
			b.WriteString(plain)
		} else {
			for _, r := range plain {
				b.WriteRune(r)
			}
		}
		if !escaped {
			return b.String()
		}
		r, size := escapeAt(text[len(plain):])
		text = rest[size-1:]
		b.WriteRune(r)
	}
}

// escapeAt returns the character that the valid escape at the start of text stands for, and its length.
func escapeAt(text string) (r rune, size int) {
	if text[1] != 'u' {
		return rune(escapes[text[1]]), 2
	} else if r = hex(text[2:6]); !utf16.IsSurrogate(r) {
		return r, 6
	} else if strings.HasPrefix(text[6:], `\u`) {
		if pair := utf16.DecodeRune(r, hex(text[8:12])); pair != utf8.RuneError {
			return pair, 12
		}
	}
	return utf8.RuneError, 6
}

// escapes holds the byte that each letter stands for after a backslash.
var escapes = [256]byte{'"': '"', '\\': '\\', '/': '/', 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t'}

func hex(digits string) (r rune) {
	for i := range len(digits) {
		r = r<<4 | rune(digits[i]&15+digits[i]>>6*9)
	}
	return r
}

// A Decoder makes what json.Unmarshal makes for an any, and counts what it has made.
type Decoder struct {
	Values, Objects int
	Overflow        bool // some number is too large for a float64
}

// Decode returns v, with an integer of 2^53 or more as an int64 or uint64 if it fits.
func (d *Decoder) Decode(v Value) any {
	d.Values++
	switch v.Kind() {
	case Number:
		return d.number(v.Text())
	case False:
		return false
	case True:
		return true
	case String:
		return v.Text()
	case Array:
		list := make([]any, v.Len())
		for i := range list {
			list[i] = d.Decode(v.At(i))
		}
		return list
	case Object:
		d.Objects++
		object := make(map[string]any, v.Members())
		for i := v.Members() - 1; i >= 0; i-- {
			key, value := v.Member(i)
			name := key.Text()
			if _, overridden := object[name]; !overridden {
				object[name] = d.Decode(value)
			}
			d.Values++
		}
		return object
	}
	return nil
}

func (d *Decoder) number(text string) any {
	if n, plain := number.Plain(text); plain {
		i, signed := n.Int64()
		u, unsigned := n.Uint64()
		switch {
		case signed && n.Abs < 1<<53:
			return float64(i)
		case signed:
			return i
		case unsigned:
			return u
		}
	}
	decimal, _ := number.ParseDecimal(text)
	f, err := strconv.ParseFloat(decimal.Compact(), 64)
	d.Overflow = d.Overflow || err != nil
	return f
}
