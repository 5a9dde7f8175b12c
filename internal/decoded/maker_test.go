package decoded_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
	"time"

	. "github.com/safe/safe/internal/safetest"
)

// A maker makes data and paths from a list of choices. The same choices make an equal copy.
type maker struct {
	choices []byte

	// made has each map and list so far, for a later part to share. A list is there at its full capacity too.
	made []any
}

func (m *maker) intN(n int) int {
	if len(m.choices) == 0 {
		return 0
	}
	choice := int(m.choices[0]) % n
	m.choices = m.choices[1:]
	return choice
}

func oneOf[T any](m *maker, options ...T) T { return options[m.intN(len(options))] }

func (m *maker) name() string { return oneOf(m, "a", "a", "a", "b", "b", "c", "0", "-") }

func (m *maker) scalar() any {
	if m.intN(12) > 0 {
		return oneOf[any](m, 1.0, 1.0, 2.0, 2.5, "x", "x", "y", true, false, nil)
	}
	return oneOf[any](m, 1, int64(2), uint8(1), json.Number("1"), json.Number("1e999"), 0.1, math.NaN(), math.Copysign(0, -1), float64(1<<53), "1s",
		strings.Repeat("x", 300), Label("x"), time.Second, time.Time{}, Squares(2), Ptr(1.0), struct{ A int }{1}, json.RawMessage(`{"a":1}`),
		map[string]any(nil), []any(nil), map[any]any{"a": 1.0}, []string{"x"})
}

// value returns a value that is nested at most depth deep, but for what it shares.
func (m *maker) value(depth int) any {
	switch choice := m.intN(16); {
	case depth == 0 || choice == 15:
		return m.scalar()
	case choice < 2 && len(m.made) > 0:
		return oneOf(m, m.made...)
	case choice < 10:
		return m.object(depth)
	}
	return m.list(depth)
}

func (m *maker) object(depth int) any {
	object := map[string]any{}
	if m.intN(20) == 0 {
		m.made = append(m.made, object) // It may come to hold itself.
	}
	for range 1 + m.intN(3) {
		object[m.name()] = m.value(depth - 1)
	}
	m.made = append(m.made, object)
	return object
}

func (m *maker) list(depth int) any {
	n := m.intN(4)
	all := make([]any, n+m.intN(3))
	if m.intN(20) == 0 {
		m.made = append(m.made, all)
	}
	for i := range oneOf(m, n, n, len(all)) {
		all[i] = m.value(depth - 1)
	}
	m.made = append(m.made, all, all[:n], all[:n/2], all[n/2:n])
	return all[:n]
}

// root returns a document, or its address.
func (m *maker) root() any {
	doc := oneOf(m, m.object, m.list)(oneOf(m, 2, 2, 2, 2, 3, 3, 4))
	list, isList := doc.([]any)
	switch choice := m.intN(4); {
	case choice == 0:
		return &doc
	case choice == 1 && isList:
		return &list
	}
	return doc
}

func (m *maker) filter() string {
	query := oneOf(m, "@", "@.a", "@.a", "@.b", "@.a.a")
	literal := oneOf(m, "1", "1", "2", "0.1", "2.5", "9007199254740993", "1e999", "'x'", "'y'", "true", "false", "null")
	operator := oneOf(m, "==", "==", "!=", "<", "<=", ">", ">=")
	switch m.intN(8) {
	case 0:
		return oneOf(m, "", "!") + query
	case 1:
		return literal + operator + query
	case 2:
		return "!(" + query + operator + literal + oneOf(m, " && ", " || ") + "@.b)"
	}
	return query + operator + literal
}

// expression returns a path that mostly branches, and ends in a name.
func (m *maker) expression() string {
	text := ""
	for range oneOf(m, 0, 1, 1, 1, 1, 2) {
		text += oneOf(m, "[*]", "[*]", "[*]", "[*]", "[?"+m.filter()+"]", "[?"+m.filter()+"]", ".a", "[0]", "[-1]", ".0", "..a")
	}
	return text + oneOf(m, ".a", ".a", ".a", ".b", "..a", "..b", "[0]", "[*]", ".a.a", ".#")
}

// A viewer writes values as text. It numbers each map and list, so the text shows what is shared.
type viewer struct {
	numbers map[identity]int
	text    strings.Builder
}

type identity struct {
	address uintptr
	length  int
}

func view(values ...any) string {
	w := viewer{numbers: map[identity]int{}}
	for _, x := range values {
		w.write(x)
	}
	return w.text.String()
}

func (w *viewer) write(x any) {
	switch x := x.(type) {
	case *any:
		w.write(*x)
	case *[]any:
		w.write(*x)
	case *float64:
		fmt.Fprint(&w.text, "&", *x, " ")
	case map[string]any:
		if w.open(reflect.ValueOf(x)) {
			for _, key := range slices.Sorted(maps.Keys(x)) {
				w.text.WriteString(key + ":")
				w.write(x[key])
			}
			w.text.WriteString(") ")
		}
	case []any:
		if w.open(reflect.ValueOf(x)) {
			fmt.Fprint(&w.text, "cap ", cap(x), " ")
			for _, element := range x {
				w.write(element)
			}
			w.text.WriteString(") ")
		}
	default:
		fmt.Fprintf(&w.text, "%T(%[1]v) ", x)
	}
}

// open writes the number of the map or list v, and reports whether its parts are to follow.
func (w *viewer) open(v reflect.Value) bool {
	if v.IsNil() || v.Kind() == reflect.Slice && v.Cap() == 0 {
		fmt.Fprintf(&w.text, "%#v ", v)
		return false
	}
	id := identity{v.Pointer(), v.Len()}
	number, isKnown := w.numbers[id]
	if isKnown {
		fmt.Fprint(&w.text, "#", number, " ")
		return false
	}
	w.numbers[id] = len(w.numbers)
	fmt.Fprint(&w.text, "#", w.numbers[id], "=", v.Kind(), "(")
	return true
}
