package shape

import (
	"reflect"
	"slices"
	"unicode/utf8"

	"github.com/safe/safe/internal/old/status"
	"github.com/safe/safe/internal/old/work"
	"github.com/safe/safe/internal/rawjson"
)

// This file says when bytes or text hold JSON.

// textBytesType is that of bytes that a lax read takes for text, and not for a list.
var textBytesType = Type{id: 11, Bytes: true}

// openBytes is Open for v, a slice of bytes of type t.
func (v *Value) openBytes(c *Context, t *Type) (*Type, status.Fault) {
	m, isJSON := t.Marshaler()
	switch {
	case !isJSON && (m != nil || c != nil && c.Rules == nil || !mayBeBracketed(v.rv.Bytes())):
	case c == nil:
		return nil, status.Unsure
	case isJSON:
		inner, fault := c.marshal(t, m, true, v, 0)
		if j, _ := inner.JSON(); fault.Final() {
			return nil, fault
		} else if fault == status.OK && j.Kind() >= rawjson.Array {
			*v = inner
			return jsonTypes[j.Kind()], status.OK
		}
	case !c.Search(v.rv, v.rv.Len(), 1):
		return nil, status.TooMuch
	case isBracketed(v.rv.Bytes()) && IsPrintable(v.rv.Bytes()):
		return &textBytesType, status.OK
	}
	return t, status.OK
}

// IsPrintable reports whether bytes are UTF-8 with no control character but white space.
func IsPrintable(bytes []byte) bool {
	return !slices.ContainsFunc(bytes, func(b byte) bool { return b < ' ' && !isSpace(b) || b == 0x7f }) && utf8.Valid(bytes)
}

func isSpace(b byte) bool { return b == ' ' || b == '\t' || b == '\n' || b == '\r' }

// opener returns the first byte of text after a byte-order mark and white space, or 0.
func opener[S string | []byte](text S) byte {
	i := 0
	if len(text) > 2 && text[0] == 0xef && text[1] == 0xbb && text[2] == 0xbf {
		i = 3
	}
	for ; i < len(text); i++ {
		if !isSpace(text[i]) {
			return text[i]
		}
	}
	return 0
}

// opensContainer reports whether text is worth checking for a JSON object or array.
func opensContainer[S string | []byte](text S) bool { return opener(text)|0x20 == '{' }

// mayBeBracketed is a look at the first byte, before the work of isBracketed is counted.
func mayBeBracketed(bytes []byte) bool {
	return len(bytes) > 0 && (bytes[0]|0x20 == '{' || isSpace(bytes[0]) || bytes[0] == 0xef)
}

// isBracketed reports whether bytes are inside [] or {}.
func isBracketed(bytes []byte) bool {
	for len(bytes) > 0 && isSpace(bytes[len(bytes)-1]) {
		bytes = bytes[:len(bytes)-1]
	}
	return opensContainer(bytes) && bytes[len(bytes)-1] == opener(bytes)+2
}

// Embedded returns the JSON object or array that the text or the bytes v hold. It is an
// opened value of type t. The fault is Mismatch if there is none.
func (c *Context) Embedded(t *Type, v *Value) (Value, status.Fault) {
	var text string
	var bytes []byte
	var place work.Place
	j, isJSON := v.JSON()
	switch {
	case t.Scalar == Text && isJSON:
		place = t.Place(v)
		if d, known := c.document(place); known {
			text = d.text
		} else if j.Shares() || c.ScanJSON(j, j.Size()) {
			text = v.Text()
		}
	case t.Scalar == Text:
		text = v.Text()
		place = work.Place{Addr: reflect.ValueOf(text).Pointer(), Len: len(text)}
	case t.Bytes && !t.Marshals():
		bytes = v.rv.Bytes()
		place = work.Place{Addr: v.rv.Pointer(), Len: len(bytes)}
	}
	if size := len(text) + len(bytes); size > 0 && (!c.Dry || size <= maxHintText) && (c.opens(text) || opensContainer(bytes)) {
		if root, fault := c.parse(place, text, bytes, true); fault != status.BadJSON {
			return OfJSON(root), fault
		}
	}
	return Value{}, status.Mismatch
}

const maxHintText = 1 << 16 // the most that a dry read looks through

// opens is opensContainer for text of the data, in which it counts the white space.
func (c *Context) opens(text string) bool {
	return text != "" && (text[0] > ' ' || c.Compares(text, 16*len(text))) && opensContainer(text)
}
