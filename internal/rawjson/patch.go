package rawjson

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"github.com/safe/safe/internal/reuse"
)

// This file makes a new text from an old one and some changes, laid out as the old one is.

// A Patch gathers changes to a text as ranges, and applies them once. What it adds is written
// through its Writer, between a call that begins a change and End.
type Patch struct {
	Writer
	root     Value
	doc      *Doc
	laid     bool   // the Writer has its Layout
	from, to uint32 // the text that is changed
	cuts     []cut
	path     []frame // the containers that it is in
	deepest  int
}

// A cut puts Text[start:end] in place of a range. Before that goes the text of embedded, if it has a Doc.
type cut struct {
	from, to   uint32
	embedded   Value
	start, end int
}

type frame struct {
	Value
	layout    Layout // if known is set
	known     bool
	emptiedBy int // the cut, counted from 1, by which Remove has taken out all its children
}

// Begin readies p for the text of root. If whole is set, that includes what is around it.
func (p *Patch) Begin(root Value, whole bool) {
	clear(p.cuts)
	clear(p.path[:min(p.deepest, cap(p.path))])
	p.Text, p.paid, p.cuts, p.path, p.deepest = p.Text[:0], 0, p.cuts[:0], p.path[:0], 0
	p.root, p.doc, p.from, p.to, p.Layout = root, root.Doc, 0, 0, Layout{}
	if root.Doc != nil && whole {
		p.to = uint32(root.Doc.Size())
	} else if root.Doc != nil {
		p.from, p.to = root.Node.start, root.end()
	}
}

// Reset drops all that p knows of any text, and the memory that is not to be kept for another.
func (p *Patch) Reset() {
	p.Begin(Value{}, false)
	p.Text = reuse.Buffer(p.Text)
	p.cuts = reuse.Slice(p.cuts)
	p.path = reuse.Slice(p.path)
}

// Enter moves p into a container.
func (p *Patch) Enter(container Value) {
	p.path = append(p.path, frame{})
	p.path[len(p.path)-1].Value, p.deepest = container, max(p.deepest, len(p.path))
}

// Leave undoes Enter.
func (p *Patch) Leave() { p.path = p.path[:len(p.path)-1] }

func (p *Patch) begin(from, to uint32) {
	p.cuts = append(p.cuts, cut{from: from, to: to, start: len(p.Text), end: len(p.Text)})
	p.laid, p.Depth, p.level, p.empty = false, len(p.path), 0, false
}

// Lay gives the Writer the layout of the place, which a scalar does not need.
func (p *Patch) Lay() {
	switch {
	case p.laid:
	case len(p.path) == 0 && p.doc != nil && p.root.Holds():
		p.Enter(p.root) // A new root is laid out as the old one was.
		p.Layout = p.layoutIn(0)
		p.indent = strings.TrimSuffix(p.indent, p.unit)
		p.Leave()
	default:
		p.Layout = p.layoutIn(len(p.path) - 1)
	}
	p.laid = true
}

// Replace begins a value in place of v, which is the root or a child of the container that p is in.
func (p *Patch) Replace(v Value) {
	if v.Doc == nil {
		p.begin(0, 0)
	} else {
		p.begin(v.Node.start, v.end())
	}
}

// Rename gives member i of the object that p is in that name, which must be UTF-8.
func (p *Patch) Rename(i int, name string) {
	key, _ := p.path[len(p.path)-1].Member(i)
	p.Replace(key)
	p.String(name)
	p.End()
}

// Before begins an element in front of v, which is one of the array that p is in. Next follows its value.
func (p *Patch) Before(v Value) {
	p.begin(v.Node.start, v.Node.start)
	p.Lay()
}

// Extend begins further children of the container that p is in, each of which starts with Next or Key.
// It comes after any Remove there.
func (p *Patch) Extend() {
	f := &p.path[len(p.path)-1]
	v := f.Value
	if f.emptiedBy > 0 {
		p.refill(f)
		return
	}
	if n := v.count(); n > 0 {
		_, end := v.span(n - 1)
		p.begin(end, end)
		p.Lay()
		return
	}
	p.Leave()
	outer := p.layoutIn(len(p.path) - 1)
	p.Enter(v)
	start, end := v.Node.start+1, v.end()-1
	inside := p.doc.gap(end)

	// An empty container is laid out as a new one would be, unless only it spans lines.
	level := 1
	switch {
	case outer.newline != "":
		p.begin(start, end)
		p.Layout = outer
	case strings.Contains(inside, "\n"):
		p.begin(start, start)
		p.Layout = layoutBetween(inside, outer)
		level = 0 // The closing bracket has its line already.
	default:
		p.begin(start, start)
		p.Layout = outer
	}
	p.laid = true
	p.level = level
	p.empty = true
}

// refill is Extend for a container that has lost all its children. The new ones stand where those did.
func (p *Patch) refill(f *frame) {
	from, _ := f.span(0)
	_, to := f.span(f.count() - 1)
	if p.layoutIn(len(p.path)-1).newline != "" {
		from -= uint32(len(p.doc.gap(from))) // The Writer starts the line itself.
	}
	p.cuts[f.emptiedBy-1] = cut{from: from, to: from}
	f.emptiedBy = 0
	p.begin(from, to)
	p.Lay()
	p.empty = true
}

// Embed writes v as it is. Its text is copied only into the result, and must last until then.
func (p *Patch) Embed(v Value) {
	if v.Doc == nil {
		p.Raw("null")
		return
	}
	last := &p.cuts[len(p.cuts)-1]
	last.end = len(p.Text)
	p.cuts = append(p.cuts, cut{from: last.to, to: last.to, embedded: v, start: last.end, end: last.end})
	p.paid -= v.Size() // It counts as written.
}

// End ends what Replace, Before or Extend began.
func (p *Patch) End() {
	if p.level > 0 {
		p.level = 0
		p.line()
	}
	p.cuts[len(p.cuts)-1].end = len(p.Text)
}

// Remove takes children out of the container that p is in, each with its comma and its line.
// It sorts their indexes.
func (p *Patch) Remove(children []int) {
	slices.Sort(children)
	v, children := p.path[len(p.path)-1].Value, slices.Compact(children)
	kept := v.count() // from this index, all are removed
	for len(children) > 0 && children[len(children)-1] == kept-1 {
		kept, children = kept-1, children[:len(children)-1]
	}
	for len(children) > 0 {
		first, n := children[0], 1 // a run of neighbours
		for n < len(children) && children[n] == first+n {
			n++
		}
		from, _ := v.span(first)
		to, _ := v.span(first + n)
		switch before, after := p.doc.gap(from), p.doc.gap(to); {
		case !strings.Contains(after, "\n"):
		case strings.Contains(before, "\n"): // They are whole lines.
			from, to = from-uint32(len(lastLine(before))), to-uint32(len(after)-strings.IndexByte(after, '\n')-1)
		case first > 0: // They end a line that stays.
			from, to = from-uint32(len(before)), to-uint32(len(after))
		}
		p.cuts, children = append(p.cuts, cut{from: from, to: to}), children[n:]
	}
	if kept == 0 {
		p.cuts = append(p.cuts, cut{from: v.Node.start + 1, to: v.end() - 1})
		p.path[len(p.path)-1].emptiedBy = len(p.cuts)
	} else if kept < v.count() {
		_, from := v.span(kept - 1)
		_, to := v.span(v.count() - 1)
		p.cuts = append(p.cuts, cut{from: from, to: to})
	}
}

// Changes reports whether p holds any.
func (p *Patch) Changes() bool { return len(p.cuts) > 0 }

// Size ends the changes, puts them in order, and returns the length of the result.
func (p *Patch) Size() int64 {
	if len(p.cuts) > 1 {
		slices.SortStableFunc(p.cuts, func(a, b cut) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to)) })
	}
	p.cuts = append(p.cuts, cut{from: p.to, to: p.to}) // It ends the last part that stays.
	size := int64(p.to-p.from) + int64(len(p.Text))
	for i := range p.cuts {
		c := &p.cuts[i]
		size -= int64(c.to - c.from)
		if c.embedded.Doc != nil {
			size += int64(c.embedded.Size())
		}
	}
	return size
}

// Bytes returns the result, which is of that Size.
func (p *Patch) Bytes(size int) []byte {
	out := make([]byte, 0, size)
	p.eachPart(func(text string, bytes []byte) {
		out = append(append(out, text...), bytes...)
	})
	return out
}

// Result is Bytes as a string.
func (p *Patch) Result(size int) string {
	var out strings.Builder
	out.Grow(size)
	p.eachPart(func(text string, bytes []byte) {
		out.WriteString(text)
		out.Write(bytes)
	})
	return out.String()
}

// eachPart calls write with each part of the result, in one of its two forms.
func (p *Patch) eachPart(write func(text string, bytes []byte)) {
	done := p.from
	for i := range p.cuts {
		c := &p.cuts[i]
		if c.from > done {
			write(p.doc.part(done, c.from))
		}
		if v := c.embedded; v.Doc != nil {
			write(v.Doc.part(v.Node.start, v.end()))
		}
		write("", p.Text[c.start:c.end])
		done = c.to
	}
}

// count returns the number of elements or members of v.
func (v Value) count() int {
	if v.Kind() == Object {
		return v.Members()
	}
	return v.Len()
}

// span returns the offsets of child i of v, with its key.
func (v Value) span(i int) (from, to uint32) {
	if v.Kind() == Object {
		key, value := v.Member(i)
		return key.Node.start, value.end()
	}
	return v.At(i).Node.start, v.At(i).end()
}

// IndexOf returns the index of an element of v, or of the value of a member, and reports
// whether child is one.
func (v Value) IndexOf(child Value) (int, bool) {
	nodes := v.children()
	i := sort.Search(len(nodes), func(i int) bool { return nodes[i].start >= child.Node.start })
	if child.Doc != v.Doc || i == len(nodes) || nodes[i] != child.Node {
		return 0, false
	}
	if v.Kind() == Object {
		return i / 2, true
	}
	return i, true
}

// gap returns the white space before an offset.
func (d *Doc) gap(to uint32) string {
	from := to
	for from > 0 && d.byteAt(from-1) <= ' ' {
		from--
	}
	return d.spacing(from, to)
}

// spacing is slice for a colon or white space. The usual ones are not allocated.
func (d *Doc) spacing(from, to uint32) string {
	const usual = " : \r\n                \r\n\t\t\t\t\t\t\t\t"
	if n := int(to - from); d.bytes != nil && n <= 18 {
		if i := strings.Index(usual, string(d.bytes[from:to])); i >= 0 {
			return usual[i : i+n]
		}
	}
	return d.slice(from, to)
}

func lastLine(gap string) string { return gap[strings.LastIndexByte(gap, '\n')+1:] }

// layoutIn returns that of the children of container i of the path, which has some: the
// last says how. For -1 it is that of the root.
func (p *Patch) layoutIn(i int) Layout {
	if i < 0 {
		return Layout{colon: ":"}
	}
	f := &p.path[i]
	if f.known {
		return f.layout
	}
	outer, n := p.layoutIn(i-1), f.count()
	start, _ := f.span(n - 1)
	l, gap := Layout{colon: outer.colon}, p.doc.gap(start)
	if end := strings.LastIndexByte(gap, '\n'); end >= 0 {
		l.newline, l.indent = "\n", gap[end+1:]
		if strings.HasSuffix(gap[:end], "\r") {
			l.newline = "\r\n"
		}
		around := outer.indent
		if closing := p.doc.gap(f.end() - 1); strings.Contains(closing, "\n") {
			around = lastLine(closing)
		}
		l.unit = strings.TrimPrefix(l.indent, around)
	}
	if f.Kind() == Object {
		key, value := f.Member(n - 1)
		if l.colon = p.doc.spacing(key.end(), value.Node.start); len(l.colon) > len(" : ") || strings.Contains(l.colon, "\n") {
			l.colon = ": " // The values are lined up, or start a line.
		}
	} else if gap != "" && !outer.inObject {
		l.colon = ": "
	}
	l.inObject = outer.inObject || f.Kind() == Object
	if l.newline == "" && (n > 1 || gap != "") {
		l.space = gap
	} else if l.newline == "" && l.colon != ":" {
		l.space = " "
	}
	f.layout, f.known = l, true
	return l
}

// layoutBetween returns that for the first children of a container whose brackets have the white
// space inside between them, with a line end. The text around it is on one line, and laid out as outer.
func layoutBetween(inside string, outer Layout) Layout {
	l := Layout{newline: "\n", unit: "  ", colon: ": "}
	if strings.Contains(inside, "\r\n") {
		l.newline = "\r\n"
	}
	closing := lastLine(inside)
	if strings.HasSuffix(closing, "\t") {
		l.unit = "\t"
	}
	l.indent = closing + l.unit
	if outer.inObject {
		l.colon = outer.colon
	}
	return l
}
