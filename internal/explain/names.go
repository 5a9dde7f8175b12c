package explain

import (
	"reflect"
	"strconv"
	"strings"

	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/syntax"
	"github.com/safe/safe/internal/value"
)

// This file writes paths as JSONPath, and names types.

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
