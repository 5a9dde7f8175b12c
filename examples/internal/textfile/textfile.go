// Package textfile reads text as Windows programs may have saved it.
package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/safe/safe"
)

// UTF8 returns text as UTF-8, without a byte-order mark. It decodes UTF-16 that has such a
// mark, and refuses other encodings, which JSON decoders misread in silence.
func UTF8(text []byte) ([]byte, error) {
	var order binary.ByteOrder
	switch string(safe.Slice(text, 0, 2)) {
	case "\xff\xfe":
		order = binary.LittleEndian
	case "\xfe\xff":
		order = binary.BigEndian
	}
	if order != nil && len(text)%2 == 0 {
		units := make([]uint16, len(text)/2)
		for i := range units {
			units[i] = order.Uint16(text[2*i:])
		}
		text = []byte(string(utf16.Decode(units)))
	}
	switch text = bytes.TrimPrefix(text, []byte("\ufeff")); {
	case bytes.Contains(safe.Slice(text, 0, 2), []byte{0}):
		return nil, errors.New("the input is UTF-32, or UTF-16 with no byte-order mark; save it as UTF-8")
	case !utf8.Valid(text):
		return nil, errors.New("the input is not valid UTF-8, perhaps a Windows code page; save it as UTF-8")
	}
	return text, nil
}
