package edit

import (
	"reflect"
	"strings"

	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/methods"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file says which roots an edit refuses, and which it takes for JSON text.

// checkRoot refuses a root that no edit of this kind could change.
func (e *editor) checkRoot(root any) failure.Failure {
	v := reflect.ValueOf(root)
	holder := value.NoHolder
	if v.IsValid() {
		holder = value.TypeOf(methods.Pointee(v.Type())).Holder
	}
	isNil := !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil()
	isReference := v.Kind() == reflect.Pointer || v.Kind() == reflect.Map || v.Kind() == reflect.Slice && holder != value.RawJSON

	switch {
	case holder == value.LaxRoot:
		return refusal(status.LaxRoot, nil)
	case holder == value.ParsedJSON:
		return refusal(status.SharedRoot, v.Type())
	case e.op == Delete && len(e.path.Segments) == 0:
		return refusal(status.WholeRoot, nil)
	case e.op == Delete && isNil:
		return failure.Failure{}
	case e.op == update && isNil:
		return failure.Failure{Code: status.Nil, Segments: min(len(e.path.Segments), 1)}
	case isNil || !isReference:
		return refusal(status.ValueRoot, reflect.TypeOf(root))
	}
	return failure.Failure{}
}

// chooseRoot sets e.root. Plain bytes are JSON text if they are empty or start as that, unless
// the path is meant for bytes. Unlike in a read, a filter is taken to be meant for JSON.
func (e *editor) chooseRoot(root any) failure.Failure {
	e.root = value.Of(root)
	bytes, isBytes := value.RootBytes(root)
	if !isBytes || len(bytes) > 0 && !value.StartsAsJSON(bytes) {
		return failure.Failure{}
	}
	if e.path.SuitsBytes() && !e.path.HasFilter() {
		return e.checkEditOfBytes(bytes)
	}
	if !e.root.IsPointer() {
		return refusal(status.ValueRoot, reflect.TypeOf(root))
	}
	e.root = e.resolver.AsText(bytes)
	e.isRootText = true
	return failure.Failure{}
}

// checkEditOfBytes refuses to change the single bytes of a valid object or array, as the path was
// probably meant for its elements. To replace them all, or to add a line end, is no such slip.
func (e *editor) checkEditOfBytes(bytes []byte) failure.Failure {
	isWhole := len(e.path.Segments) == 0
	if len(bytes) == 0 || isWhole && (e.op == Set || areCharacters(e.values)) {
		return failure.Failure{}
	}
	_, code := e.resolver.OpenJSON(e.resolver.AsText(bytes))
	if code != status.OK {
		return failure.Failure{}
	}
	return refusal(status.BytesOfJSON, nil)
}

// areCharacters reports whether each of values is a byte or a rune.
func areCharacters(values []any) bool {
	for _, x := range values {
		switch x.(type) {
		case byte, rune:
		default:
			return false
		}
	}
	return true
}

// checkEmptyDescent is for a search with ".." that has found nothing. It refuses a root that has
// its keys where no search sees them, and so may well hold what was looked for.
func (e *editor) checkEmptyDescent() failure.Failure {
	n, t, code := e.resolver.Indirect(e.root)
	switch {
	case code != status.OK:
		return failure.Failure{}
	case isYAMLNode(n.GoType()):
		return refusal(status.YAMLNode, n.GoType())
	case t.IsBytes && !e.isNull(n):
		return refusal(status.BytesNotJSON, n.GoType())
	}
	return failure.Failure{}
}

// isYAMLNode reports whether t, which may be nil, is the Node of the YAML package, under any of
// its import paths. That keeps the keys of a mapping as values in a list.
func isYAMLNode(t reflect.Type) bool {
	if t == nil || t.Kind() != reflect.Struct || t.Name() != "Node" || !strings.Contains(t.PkgPath(), "yaml") {
		return false
	}
	_, hasContent := t.FieldByName("Content")
	return hasContent
}

// isNull reports whether bytes are empty, or are the JSON text null.
func (e *editor) isNull(bytes value.Node) bool {
	root, code := e.rootOf(bytes.Reflect())
	return code == status.OK && root.Kind() == rawjson.Null
}
