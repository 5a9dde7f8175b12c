package rawjson

import (
	"sort"
	"strings"
)

// This file finds where children are in a text, and how they are laid out.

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
