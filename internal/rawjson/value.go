// Package rawjson checks JSON text and indexes it, so that one value can be read
// without decoding the rest. It agrees with encoding/json on what is valid, and on
// what that means. A [Patch] makes a new text, and keeps the bytes that do not change.
//
// Start in value.go, at [Doc] and [Value], and go on to scan.go. A Doc is lent if [Borrow] has
// made it: it refers to the caller's text, and lasts for one call. A member of an object is
// shadowed if a later one has the same key.
package rawjson

import (
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/safe/safe/internal/reuse"
)

// A Doc is valid JSON text and its index. It is safe for concurrent use.
type Doc struct {
	text  string
	bytes []byte // the text instead, if it is the caller's
	nodes []Node
	large []largeObject

	lent   bool
	stack  []Node // for the scan
	copied int    // the bytes that Kept has copied from a lent Doc
	own    *Doc   // its copy of the whole
}

// A Node is the place of one key or value in a Doc.
//
// For a scalar or an empty container, link is the offset of its end. For any other
// container it is the index of a header, which holds that offset and the number of
// nodes after it: the elements, or each key and then its value.
type Node struct{ start, link uint32 }

// A Position is a Node in one word, which takes one register to pass.
type Position uint64

// Position returns n in that form.
func (n Node) Position() Position { return Position(n.start)<<32 | Position(n.link) }

// Node returns the Node that p was made from.
func (p Position) Node() Node { return Node{uint32(p >> 32), uint32(p)} }

// marked is set in the link of an empty container, and of a string that may differ
// from its text.
const marked = 1 << 31

// A Value is a value in a Doc. The zero Value is null.
type Value struct {
	Doc  *Doc
	Node Node
}

// A Kind is a sort of JSON value.
type Kind uint8

// The kinds.
const (
	Number Kind = iota
	Null
	False
	True
	String
	Array
	Object
)

var kinds = [256]Kind{'n': Null, 'f': False, 't': True, '"': String, '[': Array, '{': Object}

var docs = sync.Pool{New: func() any { return new(Doc) }}

// Parse checks and indexes text.
func Parse(text string) (Value, *Error) {
	scratch, err := Borrow(text, nil)
	if err != nil {
		return Value{}, err
	}
	d := &Doc{text: text, nodes: append([]Node(nil), scratch.Doc.nodes...), large: scratch.Doc.large}
	scratch.Doc.Release()
	return Value{d, scratch.Node}, nil
}

// Borrow is Parse for text or, if they are not nil, for bytes, which it does not copy.
// The Doc lasts until its Release, and no string that is read from it shares the bytes.
func Borrow(text string, bytes []byte) (root Value, err *Error) {
	if err := CheckSize(int64(len(text) + len(bytes))); err != nil {
		return Value{}, err
	}
	d := docs.Get().(*Doc)
	d.text, d.bytes, d.lent, root.Doc = text, bytes, true, d
	if bytes != nil {
		root.Node, err = d.index(bytes)
	} else {
		root.Node, err = d.index([]byte(text)) // This copy lasts only for the scan.
	}
	if err != nil {
		d.Release()
		return Value{}, err
	}
	return root, nil
}

// Release ends the use of a Doc from Borrow.
func (d *Doc) Release() {
	*d = Doc{nodes: reuse.WhileUsed(d.nodes), stack: reuse.Buffer(d.stack)}
	docs.Put(d)
}

// Lent reports whether d is from Borrow.
func (d *Doc) Lent() bool { return d.lent }

// Size returns the length of the text of d.
func (d *Doc) Size() int { return len(d.text) + len(d.bytes) }

func (d *Doc) byteAt(i uint32) byte {
	if d.bytes != nil {
		return d.bytes[i]
	}
	return d.text[i]
}

func (d *Doc) slice(from, to uint32) string {
	if d.bytes != nil {
		return string(d.bytes[from:to])
	}
	return d.text[from:to]
}

// part is slice with no copy. It returns the text in the form in which d has it.
func (d *Doc) part(from, to uint32) (text string, bytes []byte) {
	if d.bytes != nil {
		return "", d.bytes[from:to]
	}
	return d.text[from:to], nil
}

// IsUTF8 reports whether the text of v is valid UTF-8.
func (v Value) IsUTF8() bool {
	if v.Doc == nil {
		return true
	}
	text, bytes := v.Doc.part(v.Node.start, v.end())
	return utf8.ValidString(text) && utf8.Valid(bytes)
}

// Kind returns the kind of v.
func (v Value) Kind() Kind {
	if v.Doc == nil {
		return Null
	}
	return kinds[v.Doc.byteAt(v.Node.start)]
}

// Offset returns the place of v in its text.
func (v Value) Offset() int { return int(v.Node.start) }

func (v Value) end() uint32 {
	if v.Node.link&marked == 0 && v.Kind() >= Array {
		return v.Doc.nodes[v.Node.link].start
	}
	return v.Node.link &^ marked
}

// Size returns the length of the text of v.
func (v Value) Size() int { return int(v.end() - v.Node.start) }

// Raw returns the text of v as it was written.
func (v Value) Raw() string {
	if v.Doc == nil {
		return "null"
	}
	return v.Doc.slice(v.Node.start, v.end())
}

// Kept returns v in a form that outlasts a Release, and the number of bytes that it has
// copied. Once the parts that were kept add up to the whole text, all later ones share
// one copy of that.
func (v Value) Kept() (kept Value, copied int) {
	d := v.Doc
	switch {
	case d == nil || !d.lent:
		return v, 0
	case d.own != nil:
	case d.copied+v.Size() <= d.Size():
		d.copied += v.Size()
		kept, _ = Parse(v.Raw())
		return kept, v.Size()
	default:
		d.own, copied = &Doc{text: d.text + string(d.bytes), nodes: slices.Clone(d.nodes), large: d.large}, d.Size()
	}
	return Value{d.own, v.Node}, copied
}

// children returns the nodes inside v, an array or an object.
func (v Value) children() []Node {
	if v.Node.link&marked != 0 {
		return nil
	}
	nodes := v.Doc.nodes[v.Node.link:]
	return nodes[1 : 1+nodes[0].link]
}

// Holds reports whether v is a container that is not empty.
func (v Value) Holds() bool { return v.Node.link&marked == 0 && v.Kind() >= Array }

// Len returns the length of the array v.
func (v Value) Len() int { return len(v.children()) }

// At returns element i of the array v.
func (v Value) At(i int) Value { return Value{v.Doc, v.children()[i]} }

// Child returns element i of the array v, or the value of member i of the object v.
func (v Value) Child(i int) Value {
	if v.Kind() == Object {
		i = 2*i + 1
	}
	return Value{v.Doc, v.children()[i]}
}

// A Handle lets an exported type hold a Value, by embedding, and export nothing of it.
type Handle struct {
	value Value
	mark  any // says how the value is to be read
}

// The methods are found through the type that embeds them.
type embedder interface{ get() Handle }

func (h Handle) get() Handle       { return h }
func (h *Handle) set(other Handle) { *h = other }

// HandleOf returns the Handle that holds v.
func HandleOf(v Value) Handle { return Handle{value: v} }

// ValueOf returns what h holds.
func ValueOf(h Handle) Value { return h.value }

// Embeds reports whether x embeds a Handle, or points to something that does.
func Embeds(x any) bool {
	_, ok := x.(embedder)
	return ok
}

// Load returns the Value in x, which Embeds a Handle and is not nil.
func Load(x any) Value { return x.(embedder).get().value }

// Mark returns the mark in such an x.
func Mark(x any) any { return x.(embedder).get().mark }

// Store sets the Value and the mark in what p points to.
func Store(p any, v Value, mark any) { p.(interface{ set(Handle) }).set(Handle{v, mark}) }
