// Package explain says in words why a read or an edit failed. It names types, keys and
// lengths, but never a stored value.
//
// Start in explain.go, at [Describe]. Each code has its message in messages.go. A hint follows the
// message, and guesses at the cause. Advice is given instead where a value is rightly refused.
package explain

import (
	"reflect"
	"strconv"
	"strings"

	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

// A Report is all that an error holds. Unlike a Failure, it outlasts its call.
type Report struct {
	Class    status.Class
	Path, At string
	Text     string
	Cause    error // never printed, as it may hold a stored value
}

// HintBudget is the work that it is worth doing for a hint.
var HintBudget = limit.Budget{Fixed: 1 << 13, Grace: 1 << 13}

// Describe returns the report for f, with which e has just failed on path.
func Describe(e *eval.Evaluator, path *eval.Path, f *failure.Failure) *Report {
	e.Resolver.Meter.Start(HintBudget)
	report := &Report{Class: f.Code.Class(), Path: writeSegments(e, path.Segments), Cause: f.Cause}
	d := describer{resolver: e.Resolver, path: path, failure: f}
	switch {
	case f.Segments == 0:
		report.At = writeLocations(f.At)
	case f.Segments < len(path.Segments):
		report.At = writeSegments(e, path.Segments[:f.Segments])
	default:
		report.At = report.Path
	}
	d.found, d.foundType, _ = e.Resolver.Indirect(f.Found)
	report.Text = d.text()
	return report
}

// NoDestination returns the report of a read by path that has nowhere to store its value.
func NoDestination(path *eval.Path) *Report {
	text := writeSegments(new(eval.Evaluator), path.Segments)
	return &Report{Class: status.WrongType, Path: text, At: text, Text: "the destination is nil"}
}

// A describer writes the text for one failure.
type describer struct {
	resolver *value.Resolver
	path     *eval.Path
	failure  *failure.Failure

	// What was found, after Indirect. There is no type for a null.
	found     value.Node
	foundType *value.Type
}

// text returns the message, and then each hint that applies.
func (d *describer) text() string {
	f := d.failure
	var b strings.Builder
	b.Grow(128)
	if f.InValue {
		b.WriteString("in the value: ")
	}

	advice := d.advice()
	if advice != "" {
		d.fill(&b, mismatch)
		b.WriteString(" (" + advice + ")")
		return b.String()
	}
	d.fill(&b, d.message())
	b.WriteString(d.hint())
	isAtStep := f.Segments > 0 || d.key().Foreign
	if isAtStep && f.Want == nil && !f.Code.Final() {
		b.WriteString(d.path.Hint)
	}
	b.WriteString(laxHints[f.Lax])
	return b.String()
}

// message returns the words for the failure, in which the blanks are still to be filled.
func (d *describer) message() string {
	f := d.failure
	if f.Code == status.Nil {
		return d.nilMessage()
	}
	m := messages[f.Code]
	if f.Op == failure.Edit && m.edit != "" {
		return m.edit
	}
	return m.text
}

// nilMessage says where the nil is, if what was found is not plainly one.
func (d *describer) nilMessage() string {
	f, t := d.failure, d.foundType
	switch {
	case t == nil:
		return mismatch
	case f.Want != nil && t.IsBytes:
		return mismatch + ": it is nil"
	case f.Want != nil:
		return mismatch
	case d.resolver.Lax && t.IsWrapper() && !t.HasField(d.step().Name):
		return "found {found}, which is read as null"
	}
	return "found a nil embedded field on the way through {found}"
}

// fill writes message to b, with its blanks filled in.
func (d *describer) fill(b *strings.Builder, message string) {
	for {
		before, rest, ok := strings.Cut(message, "{")
		b.WriteString(before)
		if !ok {
			return
		}
		var blank string
		blank, message, _ = strings.Cut(rest, "}")
		b.WriteString(d.blank(blank))
	}
}

// blank returns the words for one blank in a message.
func (d *describer) blank(name string) string {
	f := d.failure
	switch name {
	case "found":
		if f.InKey {
			return "key of type " + nameOf(f.Found)
		}
		return nameOf(d.foundForMessage())
	case "want":
		if f.Want != nil {
			return typeName(f.Want)
		}
		return d.wantedByStep()
	case "type":
		return typeName(f.Want)
	case "length":
		children, _ := d.resolver.Children(d.found, d.foundType, keys.Trusted)
		return strconv.Itoa(children.Len())
	case "json":
		return d.resolver.JSONError.String()
	case "step":
		return describeBadStep(d.key().Type)
	}
	return "{" + name + "}" // It is Go code, such as []any{key}.
}

// foundForMessage returns the container that a step has failed in, or else the value as it was met.
func (d *describer) foundForMessage() value.Node {
	if d.failure.Want == nil {
		return d.found
	}
	return d.failure.Found
}

// segment returns the segment that failed, or nil if the failure is at a value.
func (d *describer) segment() *eval.Segment {
	if d.failure.Segments == 0 {
		return nil
	}
	return &d.path.Segments[d.failure.Segments-1]
}

// key returns that of the step that failed. It is the zero Key if there is none.
func (d *describer) key() *keys.Key {
	if s := d.segment(); s != nil {
		return &s.Key
	}
	at := d.failure.At
	if len(at) == 0 || at[len(at)-1].Key == nil {
		return new(keys.Key)
	}
	return at[len(at)-1].Key
}

// step returns the step that failed, or the first selector of it.
func (d *describer) step() syntax.Selector {
	if s := d.segment(); s != nil && s.Branches() {
		return s.Selectors[0].Syntax
	}
	return selectorOf(d.key())
}

// The rest writes paths as JSONPath, and names types.

// writeSegments returns segments as they were asked for.
func writeSegments(e *eval.Evaluator, segments []eval.Segment) string {
	var w syntax.Writer
	for i := range segments {
		s := &segments[i]
		if !s.Branches() {
			add(&w, selectorOf(&s.Key), e.TakenAsName(s))
			continue
		}
		for j := range s.Selectors {
			add(&w, s.Selectors[j].Syntax, e.TakenAsName(s))
		}
	}
	return w.String()
}

// writeLocations returns the way to one value.
func writeLocations(locations []value.Location) string {
	var w syntax.Writer
	for i := range locations {
		at := &locations[i]
		if at.Children != nil {
			key := keys.Keep(at.Children.KeyValue(at.Index))
			add(&w, selectorOf(&key), false)
			continue
		}
		add(&w, selectorOf(at.Key), at.ByName)
	}
	return w.String()
}

// add writes sel. A numeric token is written as an index, unless it was taken as a name.
func add(w *syntax.Writer, sel syntax.Selector, asName bool) {
	if asName {
		sel.Numeric = false
	}
	w.Add(&sel)
}

// selectorOf returns the selector that shows k.
func selectorOf(k *keys.Key) syntax.Selector {
	switch {
	case k.Pointer:
		return syntax.Selector{Kind: syntax.Part, Name: k.Name, Index: k.Index, Numeric: k.IsIndex}
	case k.IsName:
		return syntax.Selector{Kind: syntax.Token, Name: k.Name, Index: k.Index, Numeric: k.IsIndex}
	case k.IsIndex:
		return syntax.Selector{Kind: syntax.Index, Index: k.Index}
	}
	return syntax.Selector{Kind: syntax.Key, Name: keyText(k)}
}

// keyText shows a key that is neither a string nor an integer. One that has no short text is
// shown by its type, since no String method may be called.
func keyText(k *keys.Key) string {
	if k.Type == nil || k.Type == reflect.TypeFor[keys.Null]() {
		return "nil"
	}
	switch k.Type.Kind() {
	case reflect.Bool:
		return strconv.FormatBool(reflect.ValueOf(k.Step()).Bool())
	case reflect.Float32, reflect.Float64:
		return "(" + strconv.FormatFloat(reflect.ValueOf(k.Step()).Float(), 'g', -1, k.Type.Bits()) + ")"
	}
	return "(" + typeName(k.Type) + ")"
}

var jsonNames = [...]string{
	rawjson.Null:   "null",
	rawjson.False:  "JSON bool",
	rawjson.True:   "JSON bool",
	rawjson.Number: "JSON number",
	rawjson.String: "JSON string",
	rawjson.Array:  "JSON array",
	rawjson.Object: "JSON object",
}

// nameOf says what n is, without its value.
func nameOf(n value.Node) string {
	if j, ok := n.JSON(); ok {
		return jsonNames[j.Kind()]
	}
	t := n.GoType()
	switch {
	case t == nil:
		return "null"
	case t.Kind() == reflect.Pointer && n.IsNil():
		return "nil " + typeName(t)
	}
	return typeName(t)
}

// typeName returns the name of t, which may be nil, as a message shows it.
func typeName(t reflect.Type) string {
	if t == nil {
		return "nil"
	}
	if t == reflect.TypeFor[value.Digits]() {
		return jsonNames[rawjson.Number] // No caller can name this type.
	}
	known := &value.TypeOf(t).Name
	if name := known.Load(); name != nil {
		return *name
	}

	name := strings.ReplaceAll(t.String(), "interface {}", "any")
	name = strings.ReplaceAll(name, "[]uint8", "[]byte")
	if before, _, ok := strings.Cut(name, "struct {"); ok {
		name = before + "struct{…}" // Its tags could be long.
	}
	name = syntax.Cut(name)
	known.Store(&name)
	return name
}
