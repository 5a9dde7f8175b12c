package trial

import (
	"strconv"
	"strings"
)

// This file makes random JSON text.

// A layout is the white space of a text, which an edit is to keep and to follow.
type layout struct {
	afterColon, afterComma string
	newline, indent        string
	inside                 string // between a bracket and what it holds
}

var layouts = []layout{
	{},
	{afterColon: " ", afterComma: " "},
	{afterColon: " ", afterComma: " ", inside: " "},
	{afterColon: " ", newline: "\n", indent: "  "},
	{afterColon: " ", newline: "\n", indent: "  "},
	{newline: "\r\n", indent: "\t"},
	{afterColon: "    ", newline: "\n", indent: " "},
	{afterColon: "\n", afterComma: "\n"},
}

// text returns valid JSON text, which may have equal keys.
func (m *maker) text(depth int) string {
	value := m.textValue(oneOf(m, layouts...), 0, max(depth, 1))
	if m.oneIn(5) {
		return oneOf(m, "", " ", "\n", "\ufeff") + value + oneOf(m, "", " ", "\n")
	}
	return value
}

// rawText returns JSON text that no parser has seen, so a few are empty or damaged.
func (m *maker) rawText(depth int) []byte {
	text := m.text(depth)
	switch m.IntN(30) {
	case 0:
		return nil
	case 1:
		text = text[:m.IntN(len(text))]
	case 2:
		text += oneOf(m, ",", " 1", "// comment")
	}
	// The capacity is exact, since what the conversion would leave spare is not always the same.
	raw := make([]byte, len(text))
	copy(raw, text)
	return raw
}

// textValue returns a value that stands level containers deep in its text.
func (m *maker) textValue(l layout, level, depth int) string {
	if depth <= 0 || m.oneIn(8) {
		return m.textScalar()
	}
	if m.oneIn(15) {
		l = oneOf(m, layouts...)
	}

	isObject := !m.wantsList(depth) && !m.oneIn(3)
	parts := make([]string, m.size(depth))
	for i := range parts {
		parts[i] = m.textValue(l, level+1, depth-1)
		if isObject {
			parts[i] = m.textKey(i) + ":" + l.afterColon + parts[i]
		}
	}

	if isObject {
		return "{" + m.join(parts, l, level) + "}"
	}
	return "[" + m.join(parts, l, level) + "]"
}

// join returns what stands between the brackets of a container with these parts.
func (m *maker) join(parts []string, l layout, level int) string {
	outerLine := l.newline + strings.Repeat(l.indent, level)
	innerLine := outerLine + l.indent
	if len(parts) == 0 {
		return oneOf(m, "", "", l.inside+outerLine)
	}

	text := l.inside + innerLine + parts[0]
	for _, part := range parts[1:] {
		separator := "," + l.afterComma + innerLine
		if m.oneIn(10) {
			separator = ", " // Two parts share a line.
		}
		text += separator + part
	}
	return text + outerLine + l.inside
}

func (m *maker) textKey(i int) string {
	if m.oneIn(20) {
		// The first is "a". The others are equal once what is invalid in them is replaced.
		return oneOf(m, `"\u0061"`, `"\u0061"`, "\"\xe9\"", "\"\xe8\"", `"\ud800"`)
	}
	return strconv.Quote(m.nameOf(i))
}

func (m *maker) textScalar() string {
	if m.oneIn(2) {
		return oneOf(m, "null", "true", "1", "2", `"a"`, `"text"`)
	}
	return oneOf(m, "false", "0", "1.0", "2.50", "-1e2", "300", "9007199254740993", "1e999",
		`""`, `" "`, `"7"`, `"1s"`, `"t\u0065xt\n"`, `"\ud83d\ude00"`, `"2024-06-01T10:30:00Z"`, `"[1, {\"a\": 2}]"`, "[]", "{}")
}
