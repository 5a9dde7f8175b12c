package rawjson

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Layout says how the children of a container are laid out.
type Layout struct {
	newline  string // "" if they share one line
	indent   string // of each child
	unit     string // the indent of one level
	colon    string
	inObject bool   // the colon is that of a member, and no guess
	space    string // after a comma, on one line
}

// A Writer writes JSON text, as encoding/json would but for HTML escapes.
type Writer struct {
	Text []byte
	Layout
	Depth int  // the number of containers around what is written next
	level int  // of those, the number that are indented beyond the Layout
	paid  int  // the length of Text at the last call of Unpaid
	empty bool // the innermost has no child yet
}

// Unpaid returns the number of bytes that have been written since it was last called.
func (w *Writer) Unpaid() (n int) {
	n, w.paid = len(w.Text)-w.paid, len(w.Text)
	return n
}

// Open begins an object or an array.
func (w *Writer) Open(bracket byte) {
	w.Text, w.Depth, w.level, w.empty = append(w.Text, bracket), w.Depth+1, w.level+1, true
}

// Close ends what Open began.
func (w *Writer) Close(bracket byte) {
	if w.Depth, w.level = w.Depth-1, w.level-1; !w.empty {
		w.line()
	}
	w.Text, w.empty = append(w.Text, bracket), false
}

// Next begins a child.
func (w *Writer) Next() {
	if !w.empty {
		w.Text = append(append(w.Text, ','), w.space...)
	}
	w.empty = false
	w.line()
}

func (w *Writer) line() {
	if w.newline != "" {
		w.Text = append(append(w.Text, w.newline...), w.indent...)
		for range w.level {
			w.Text = append(w.Text, w.unit...)
		}
	}
}

// Key begins a member. Its name must be UTF-8.
func (w *Writer) Key(name string) {
	w.Next()
	w.String(name)
	w.Text = append(w.Text, w.colon...)
}

// Raw writes text as it is.
func (w *Writer) Raw(text string) { w.Text = append(w.Text, text...) }

// String writes text, which must be UTF-8, as a string.
func (w *Writer) String(text string) { w.Text = appendQuoted(w.Text, text, true) }

// Quote returns text as a string.
func Quote(text string) string { return string(appendQuoted(nil, text, false)) }

// appendQuoted appends a string. If usual is set, it has the escapes of encoding/json.
func appendQuoted(b []byte, text string, usual bool) []byte {
	const digits, controls = "0123456789abcdef", "\b\t\n\f\r"
	b = append(slices.Grow(b, len(text)+2), '"')
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"' || c == '\\':
			b = append(b, '\\', c)
		case c == 0xe2 && usual && (strings.HasPrefix(text[i:], "\u2028") || strings.HasPrefix(text[i:], "\u2029")):
			i += 2
			b = append(append(b, `\u202`...), digits[text[i]&15])
		case c >= ' ':
			b = append(b, c)
		case usual && strings.IndexByte(controls, c) >= 0:
			b = append(b, '\\', "btnfr"[strings.IndexByte(controls, c)])
		default:
			b = append(b, '\\', 'u', '0', '0', digits[c>>4], digits[c&15])
		}
	}
	return append(b, '"')
}

// Float writes a finite float of the given size.
func (w *Writer) Float(f float64, bitSize int) {
	small, large := 1e-6, 1e21
	if bitSize == 32 {
		small, large = float64(float32(small)), float64(float32(large))
	}
	if abs := math.Abs(f); abs == 0 || small <= abs && abs < large {
		w.Text = strconv.AppendFloat(w.Text, f, 'f', -1, bitSize)
		return
	}
	w.Text = strconv.AppendFloat(w.Text, f, 'e', -1, bitSize)
	if exponent := len(w.Text) - len("-07"); string(w.Text[exponent:exponent+2]) == "-0" {
		w.Text = slices.Delete(w.Text, exponent+1, exponent+2)
	}
}

// Value writes v in the layout of w. It gives up, and reports false, once more does.
func (w *Writer) Value(v Value, more func() bool) bool {
	if v.Doc == nil || !v.Holds() {
		if kind := v.Kind(); kind >= Array {
			w.Raw([...]string{"[]", "{}"}[kind-Array])
		} else {
			w.Raw(v.Raw())
		}
		return more()
	}
	opener, nodes := v.Doc.byteAt(v.Node.start), v.children()
	w.Open(opener)
	for i := 0; i < len(nodes); i++ {
		if w.Next(); !more() {
			return false
		} else if opener == '{' {
			w.Raw(Value{v.Doc, nodes[i]}.Raw())
			w.Raw(w.colon)
			i++
		}
		if !w.Value(Value{v.Doc, nodes[i]}, more) {
			return false
		}
	}
	w.Close(opener + 2)
	return more()
}

// Depth returns how deep the containers in v are nested.
func (v Value) Depth() (depth int) {
	if v.Kind() < Array {
		return 0
	}
	for _, node := range v.children() {
		depth = max(depth, Value{v.Doc, node}.Depth())
	}
	return depth + 1
}
