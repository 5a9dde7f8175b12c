package trial

import (
	"encoding/json"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// This file spells a walk as an expression, which may select more than the walk reaches.

// expression returns a dotted expression or a JSONPath for the moves.
func (m *maker) expression(moves []move) string {
	dotted := m.oneIn(2)
	branches := !m.oneIn(3)
	start := moves[0].from
	descents := 0

	var text string
	for i := 0; i < len(moves); i++ {
		if !branches || m.oneIn(2) {
			text += m.plainSegment(moves[i].step, dotted)
			continue
		}

		m.traits["branch"] = true
		// More than two would multiply the data, and might be stopped at a limit.
		if descents == 2 || !m.oneIn(3) {
			text += m.branch(moves[i], start)
			continue
		}

		m.traits["descent"] = true
		descents++
		i += m.IntN(len(moves) - i) // The descent stands for the moves that this skips.
		segment := m.plainSegment(moves[i].step, dotted)
		if m.oneIn(3) {
			segment = m.branch(moves[i], start)
		}
		text += ".." + strings.TrimPrefix(segment, ".")
	}

	if !dotted {
		return "$" + text
	}
	if strings.HasPrefix(text, "..") || m.oneIn(4) {
		return text
	}
	return strings.TrimPrefix(text, ".")
}

var (
	plainName  = regexp.MustCompile(`^[a-zA-Z_]\w*$`)
	plainToken = regexp.MustCompile(`^[\w-]+$`)
)

// plainSegment returns a segment that selects the child at step.
func (m *maker) plainSegment(step any, dotted bool) string {
	token, _ := tokenFor(step)
	bare := plainName.MatchString(token) || dotted && plainToken.MatchString(token)
	if bare && !m.oneIn(4) {
		return "." + token
	}
	return "[" + selector(step) + "]"
}

// selector returns a step as it is written in brackets, or a wildcard if it cannot be.
func selector(step any) string {
	switch step := step.(type) {
	case string:
		text, _ := json.Marshal(step)
		return string(text)
	case int:
		const largest = 1<<53 - 1
		if -largest <= step && step <= largest {
			return strconv.Itoa(step)
		}
	}
	return "*"
}

// branch returns a segment that probably selects the child of the move, among others.
// The expression starts at start.
func (m *maker) branch(mv move, start reflect.Value) string {
	_, isIndex := mv.step.(int)
	one := selector(mv.step)

	switch choice := m.IntN(10); {
	case choice < 3:
		m.traits["filter"] = true
		return "[?" + m.test(mv.from, start, 2) + "]"
	case choice == 3:
		other := oneOf(m, one, "*", "0", "-1", "1:", selector(m.name()))
		return "[" + oneOf(m, one+","+other, other+","+one) + "]"
	case choice < 6 && isIndex, choice == 4 && m.oneIn(3):
		return oneOf(m, "[:]", "[1:]", "[:1]", "[:-1]", "[-2:]", "[::2]", "[::-1]", "[2:0:-1]", "[::0]")
	}
	return oneOf(m, ".*", "[*]")
}

// test returns the text of a filter for the children of parent. It has at most 2^depth terms.
func (m *maker) test(parent, start reflect.Value, depth int) string {
	if depth > 0 && m.oneIn(4) {
		left := m.test(parent, start, depth-1)
		right := m.test(parent, start, depth-1)
		return oneOf(m, "", "", "!") + "(" + left + oneOf(m, " && ", " || ", " || ") + right + ")"
	}

	var current reflect.Value
	if all := children(parent); len(all) > 0 {
		current = oneOf(m, all...).value
	}
	query, found := m.query("@", current)
	operator := oneOf(m, " == ", " == ", " == ", " != ", " < ", " <= ", " > ", " >= ")

	switch m.IntN(12) {
	case 0, 1:
		return oneOf(m, "", "", "!") + query
	case 2:
		return oneOf(m, "", "!") + query + oneOf(m, ".*", "..a", "[0,'b']", "[?@ == 1]", "[?@.a]")
	case 3:
		return oneOf(m, "match(", "search(", "!search(") + query + oneOf(m, `, "t.*")`, `, "a|x")`, `, "^[0-9]")`, ", @.a)")
	case 4:
		return "length(" + query + ")" + operator + oneOf(m, "0", "1", "2", "4")
	case 5:
		return oneOf(m, "count(", "value(") + query + oneOf(m, "", ".*", "..a", "..*") + ")" + operator + oneOf(m, "1", "2")
	case 6:
		other, _ := m.query("$", start)
		return query + operator + other
	case 7:
		other, _ := m.query("@", current)
		return query + operator + other
	}

	value, ok := literal(found)
	if !ok {
		value = oneOf(m, "null", "true", "1", `"text"`)
	}
	return oneOf(m, query+operator+value, query+operator+value, value+operator+query)
}

// query returns a query for one part of v, which is called name in the filter, and that part.
func (m *maker) query(name string, v reflect.Value) (string, reflect.Value) {
	for range m.IntN(4) {
		all := children(v)
		if len(all) == 0 {
			break
		}
		next := oneOf(m, all...)
		if selector(next.step) == "*" {
			break
		}
		name += m.plainSegment(next.step, false)
		v = next.value
	}
	return name, v
}

// literal returns v as a filter would write it, if v has no children and encodes to a scalar.
func literal(v reflect.Value) (string, bool) {
	if !indirect(v).IsValid() || len(children(v)) > 0 {
		return "", false
	}
	return scalarJSON(v.Interface())
}

// scalarJSON returns the JSON form of x, if that is a valid scalar.
func scalarJSON(x any) (string, bool) {
	text, ok := encode(x)
	if !ok || text[0] == '{' || text[0] == '[' || !utf8.Valid(text) {
		return "", false
	}
	return string(text), true
}

// encode returns the JSON form of x, if it has one.
func encode(x any) (text json.RawMessage, ok bool) {
	// encoding/json calls a marshaler even through a nil embedded pointer, which panics.
	defer func() { _ = recover() }()
	text, err := json.Marshal(x)
	return text, err == nil
}
