package trial

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/safe/safe"
)

// Edit makes random data and a path, and makes one of the edits there.
func Edit(seed int) Report {
	m := newMaker(seed)
	method := oneOf(m, "Set", "Set", "Set", "Append", "Append", "Insert", "Insert", "Insert", "Delete", "Delete", "Update", "Update", "DeleteFunc")
	m.traits[method] = true
	m.endsInLists = (method == "Append" || method == "Insert") && !m.oneIn(3)

	data := m.root()
	w := m.walkToEdit(data, method)
	p := m.path(w)

	e := edit{root: m.rootToEdit(data), steps: p.steps, method: method}
	switch method {
	case "Set":
		e.values = []any{m.valueFor(slotType(w.end))}
	case "Append":
		e.values = m.elementsFor(w.end)
	case "Insert":
		e.values = m.elementsFor(w.lastContainer())
	case "Update":
		e.function = m.function(w.end)
		e.values = []any{m.variable(e.function.target.t, m.IntN(3)).Interface()}
	case "DeleteFunc":
		e.function = m.function(w.end)
	}

	report := Report{Path: e.String(), Traits: m.traits, Results: map[string]string{}}
	var seen viewer
	report.Data = seen.show(e.root)
	m.noteSharing(&seen)

	m.traits["changed"] = e.run(&report, "")
	return report
}

// An edit is one call of a method of [safe.Editor], or of Update or DeleteFunc.
type edit struct {
	root     any
	steps    []any
	method   string
	values   []any
	function *function // for Update and DeleteFunc
}

func (e edit) String() string {
	text := view(e.steps) + " " + e.method + " " + view(e.values)
	if e.function != nil {
		text += " " + e.function.String()
	}
	return text
}

// run makes the edit, and records its error and all that it may have changed.
// The name of each result ends in where. It reports whether the root looks different afterwards.
func (e edit) run(r *Report, where string) (changed bool) {
	var before viewer
	old := before.show(e.root)
	before.show(e.values)

	note := Note{Call: e.String(), Root: old}
	r.record("error"+where, func() string {
		err := e.call()
		note.Message = fmt.Sprint(err)
		return outcome(err)
	})

	// The calls that come before a limit depend on how work is counted.
	if e.function != nil && !strings.HasPrefix(r.Results["error"+where], "ErrLimit") {
		r.Results["calls"+where] = strings.Join(e.function.calls, ", ")
	}

	// One viewer shows both, so that the aliases tell which parts of the root are the old ones.
	var after viewer
	r.Results["root"+where] = after.show(e.root)
	r.Results["aliases"+where] = after.show(before.aliases)

	note.Changed = r.Results["root"+where] != old
	if note.Changed && e.function != nil {
		note.Decoded = decodedText(e.root)
	}
	if r.Edits == nil {
		r.Edits = map[string]Note{}
	}
	r.Edits[where] = note
	return note.Changed
}

// decodedText returns what root decodes to if it is the address of JSON text, and otherwise "".
func decodedText(root any) string {
	var text []byte
	switch root := root.(type) {
	case *[]byte:
		text = *root
	case *json.RawMessage:
		text = *root
	case *column:
		text = *root
	case **safe.JSON:
		text = []byte((*root).String())
	}
	var decoded any
	_ = json.Unmarshal(text, &decoded) // It goes on past a number that no float holds.
	if decoded == nil {
		return ""
	}
	return fmt.Sprint(decoded)
}

func (e edit) call() error {
	editor := safe.Edit(e.root, e.steps...)
	switch e.method {
	case "Set":
		return editor.Set(e.values[0])
	case "Append":
		return editor.Append(slices.Clone(e.values)...)
	case "Insert":
		return editor.Insert(slices.Clone(e.values)...)
	case "Update":
		e.function.calls = nil
		return e.function.target.update(e)
	case "DeleteFunc":
		e.function.calls = nil
		return e.function.target.deleteFunc(e)
	}
	return editor.Delete()
}

// walkToEdit returns a walk that mostly ends where the method can make a change.
func (m *maker) walkToEdit(data reflect.Value, method string) walk {
	w := m.walk(data)
	if method == "Append" && !m.oneIn(4) {
		w = w.toLastList()
	}
	if method == "Insert" && !m.oneIn(4) {
		w = m.toElement(w.toLastList())
	}
	makesAbsent := method == "Set" || method == "Append" && !isList(w.end)
	if !makesAbsent {
		return m.extend(w, oneOf(m, 0, 0, 0, 0, 0, 1))
	}

	// A made-up step is best taken in a container, so it may replace the last step.
	madeUp := oneOf(m, 0, 0, 0, 1, 1, 2)
	if madeUp > 0 && len(w.moves) > 0 && m.oneIn(2) {
		last := len(w.moves) - 1
		w = walk{w.moves[:last], w.moves[last].from}
	}
	return m.extend(w, madeUp)
}

// rootToEdit mostly returns the address of the variable data. Other roots may be refused.
func (m *maker) rootToEdit(data reflect.Value) any {
	data = m.perhapsPlainBytes(data)
	if m.oneIn(200) {
		return safe.Lax(data.Addr().Interface())
	}
	if m.oneIn(7) {
		return data.Interface()
	}
	return data.Addr().Interface()
}

// slotType returns the type of the variable v, or any if it is absent.
func slotType(v reflect.Value) reflect.Type {
	if !v.IsValid() {
		return anyType
	}
	return v.Type()
}

// elementType returns the type of the elements of v, or any if it is no slice.
func elementType(v reflect.Value) reflect.Type {
	v = indirect(v)
	if v.Kind() != reflect.Slice {
		return anyType
	}
	return v.Type().Elem()
}

// elementsFor returns a few values, which often suit the list.
func (m *maker) elementsFor(list reflect.Value) []any {
	var values []any
	for range oneOf(m, 0, 1, 1, 1, 2, 3) {
		values = append(values, m.valueFor(elementType(list)))
	}
	return values
}

// valueFor returns a value to store, which often suits a slot of type t.
// If the data shares its parts, the value may be one of them.
func (m *maker) valueFor(t reflect.Type) any {
	switch m.IntN(10) {
	case 0, 1:
		return m.leaf()
	case 2:
		m.traits["lax"] = true
		return safe.Lax(oneOf(m, "7", "7", "true", "0.5", "1s", "text", "", `[1, 2]`))
	case 3, 4:
		return oneOf[any](m, "new", "new", 9, 9.0, false, nil)
	}
	return m.variable(t, m.IntN(3)).Interface()
}
