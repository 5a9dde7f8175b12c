package value

import (
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/status"
)

// This file says when bytes or text hold JSON.

// textBytesType is that of bytes that a lax read takes for text, and not for a list.
var textBytesType = Type{id: 11, IsBytes: true}

// indirectBytes is Indirect for n, a slice of bytes of type t.
func (r *Resolver) indirectBytes(n Node, t *Type) (Node, *Type, status.Code) {
	if t.Codec.MarshalsJSON() {
		return r.indirectMarshalledBytes(n, t)
	}
	bytes := n.Reflect().Bytes()
	if t.Codec.Marshals() || r.Rules == nil || !mayOpenContainer(bytes) {
		return n, t, status.OK
	}
	code := r.VisitText(n)
	if code != status.OK {
		return n, nil, code
	}
	if isBracketed(bytes) && IsPrintable(bytes) {
		return n, &textBytesType, status.OK
	}
	return n, t, status.OK
}

// indirectMarshalledBytes is indirectBytes for a type with MarshalJSON.
func (r *Resolver) indirectMarshalledBytes(n Node, t *Type) (Node, *Type, status.Code) {
	m := r.marshal(n, t, 0)
	switch {
	case m.code.Final():
		return n, nil, m.code
	case m.isText:
		m.to.omitted = n.omitted
		return withJSONType(m.to)
	}
	return n, t, status.OK
}

// isJSONText reports whether bytes for which MarshalJSON has given text are meant as that JSON,
// as the column types of database drivers are. Those that give some other scalar, such as
// their digits in hex, are still bytes.
func isJSONText(bytes []byte, text string) bool {
	return opensContainer(text) || strings.TrimSpace(text) == strings.TrimSpace(string(bytes))
}

// maxHintText is the most that a dry read looks through.
const maxHintText = 1 << 16

// Embedded returns the JSON object or array that n holds as text or as plain bytes.
// The code is Mismatch if there is none, or BrokenArray if n plainly was meant to hold an array.
func (r *Resolver) Embedded(n Node, t *Type) (Node, status.Code) {
	if t.Scalar != Text && !t.IsPlainBytes() {
		return Node{}, status.Mismatch
	}
	code := r.VisitText(n)
	if code != status.OK {
		return Node{}, code
	}

	id, d := r.textOf(n)
	if !opensContainer(d.text) && !opensContainer(d.bytes) {
		return Node{}, status.Mismatch
	}
	notJSON := status.Mismatch
	if opensArray(d.text) || opensArray(d.bytes) {
		notJSON = status.BrokenArray
	}
	if r.Dry && len(d.text)+len(d.bytes) > maxHintText {
		return Node{}, notJSON
	}
	root, code := r.parse(id, d)
	if code == status.BadJSON {
		return Node{}, notJSON
	}
	return root, code
}

// textOf returns the text or the bytes of n, as parse takes them.
func (r *Resolver) textOf(n Node) (limit.ID, document) {
	if n.form == inJSON {
		// The text may be a copy, so it is known by the place of the string.
		known, ok := r.documents[n.ID()]
		if ok {
			return n.ID(), known
		}
		return n.ID(), document{text: n.Text()}
	}
	v := n.Reflect()
	id := limit.ID{Addr: v.Pointer(), Len: v.Len()}
	if IsBytes(v.Type()) {
		return id, document{bytes: v.Bytes()}
	}
	return id, document{text: v.String()}
}

// MadeText returns text that the call has made from its data, such as a copy of some bytes.
// Each copy has a new address, but must not pass for new data.
func (r *Resolver) MadeText(text string) Node {
	if len(text) > limit.ShortText || opensContainer(text) {
		text = r.intern(text)
	}
	return Of(text)
}

// intern returns the first string that the call has interned with the same contents.
func (r *Resolver) intern(text string) string {
	first, ok := r.texts[text]
	if ok {
		return first
	}
	if r.texts == nil {
		r.texts = map[string]string{}
	}
	r.texts[text] = text
	return text
}

// IsPrintable reports whether bytes are UTF-8 with no control character but white space.
func IsPrintable(bytes []byte) bool {
	isControl := func(b byte) bool { return b < ' ' && !isSpace(b) || b == 0x7f }
	return !slices.ContainsFunc(bytes, isControl) && utf8.Valid(bytes)
}

func isSpace(b byte) bool {
	return b == ' ' || b == '\t' || b == '\n' || b == '\r'
}

const byteOrderMark = "\ufeff"

func withoutMark[S string | []byte](text S) S {
	if len(text) >= len(byteOrderMark) && string(text[:len(byteOrderMark)]) == byteOrderMark {
		return text[len(byteOrderMark):]
	}
	return text
}

// firstByte returns the first byte of text after a byte-order mark and white space, or 0.
func firstByte[S string | []byte](text S) byte {
	text = withoutMark(text)
	for i := range len(text) {
		if !isSpace(text[i]) {
			return text[i]
		}
	}
	return 0
}

// opensArray reports whether text starts as only a JSON array does: with brackets, and then
// a string or an object. Other text starts with a bracket too, as "[::1]" and "[1/2] done" do.
func opensArray[S string | []byte](text S) bool {
	if firstByte(text) != '[' {
		return false
	}
	text = withoutMark(text)
	for i := range len(text) {
		if text[i] != '[' && !isSpace(text[i]) {
			return text[i] == '"' || text[i] == '{'
		}
	}
	return false
}

// opensContainer reports whether text is worth checking for a JSON object or array.
func opensContainer[S string | []byte](text S) bool {
	first := firstByte(text)
	return first == '{' || first == '['
}

// mayOpenContainer is a look at the very first byte, which is no work to speak of.
func mayOpenContainer(bytes []byte) bool {
	if len(bytes) == 0 {
		return false
	}
	return bytes[0] == '{' || bytes[0] == '[' || isSpace(bytes[0]) || bytes[0] == byteOrderMark[0]
}

// isBracketed reports whether bytes are inside [] or {}.
func isBracketed(bytes []byte) bool {
	for len(bytes) > 0 && isSpace(bytes[len(bytes)-1]) {
		bytes = bytes[:len(bytes)-1]
	}
	switch firstByte(bytes) {
	case '{':
		return bytes[len(bytes)-1] == '}'
	case '[':
		return bytes[len(bytes)-1] == ']'
	}
	return false
}

// A root that is a plain []byte may be JSON text too, as most callers hold their JSON so.
// Whether it is also depends on the path, which is for the caller to look at.

// plainText is the holder for such a root.
type plainText []byte

// RootBytes returns the bytes, and true, if root is of the type []byte or points to one.
func RootBytes(root any) ([]byte, bool) {
	v := reflect.ValueOf(root)
	for range limit.MaxDepth {
		if v.Kind() != reflect.Pointer && v.Kind() != reflect.Interface {
			break
		}
		v = v.Elem()
	}
	if v.Kind() != reflect.Slice || v.Type() != reflect.TypeFor[[]byte]() {
		return nil, false
	}
	return v.Bytes(), true
}

// AsText returns a root that holds bytes as a json.RawMessage would. One call has one such root.
func (r *Resolver) AsText(bytes []byte) Node {
	r.rootText = bytes
	return Node{x: &r.rootText, form: variable}
}

// StartsAsJSON reports whether bytes start with { or [, after a byte-order mark and white space.
func StartsAsJSON(bytes []byte) bool {
	return opensContainer(bytes)
}
