package edit

import (
	"reflect"
	"strings"

	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/value"
)

// This file refuses edits that could be made, but were probably meant otherwise, and so would leave
// a secret in place or damage the data. For those in lists of pairs, see pairs.go.

// A path that is passed as a string would be taken for one key. Real keys look like paths too,
// so only the data can tell: it lacks the key, and has the path.

// checkLoneString refuses steps that are one such string.
func (e *editor) checkLoneString(steps []any) *placeError {
	if len(steps) != 1 {
		return nil
	}
	text, _ := steps[0].(string)
	if !mayBePath(text) || e.tryAsRead(e.path) == status.OK {
		return nil
	}
	code := e.trySplit(text)
	if code == status.NoMatch {
		code = e.tryParsed(text)
	}

	step := link{key: &e.path.Segments[0].Key}
	switch {
	case code == status.OK:
		return e.failStep(nil, step, refusal(status.PathAsKey, nil))
	case code != status.NoMatch && !e.op.makes():
		// To do nothing, and return nil, might leave a secret that the search had yet to come to.
		return e.failStep(nil, step, refusal(status.UncheckedKey, nil))
	}
	return nil
}

// mayBePath reports whether text has a mark that could start a second segment.
func mayBePath(text string) bool {
	isPointer := strings.HasPrefix(text, "/") || strings.HasPrefix(text, "#/")
	return isPointer || strings.Contains(text, ".") || strings.Contains(text, "[")
}

// trySplit is tryAsRead for the parts between the dots of text. They may lead to a value where
// text does not parse, as with a space in a name.
func (e *editor) trySplit(text string) status.Code {
	if !strings.Contains(text, ".") {
		return status.NoMatch
	}
	var path eval.Path
	path.AddTokens(strings.SplitN(text, ".", limit.MaxDepth))
	return e.tryAsRead(&path)
}

// tryParsed is tryAsRead for text, if that is an expression that goes below the children of the
// root. One that stays among those, as /health does, is likely to be a key.
func (e *editor) tryParsed(text string) status.Code {
	if e.op.makes() && isFormKey(text) {
		return status.NoMatch
	}
	var path eval.Path
	_, ok := path.Parse(text)
	if !ok || len(path.Segments) == 0 || len(path.Segments) == 1 && !path.Segments[0].Descend {
		return status.NoMatch
	}
	return e.tryAsRead(&path)
}

// isFormKey reports whether text is a name and then only brackets, with no wildcard or filter.
// A form may well have both the keys ids and ids[0].
func isFormKey(text string) bool {
	name, brackets, hasBrackets := strings.Cut(text, "[")
	if !hasBrackets || name == "" || name == "$" || mayBePath(name) {
		return false
	}
	return !strings.Contains(brackets, "].") && !strings.ContainsAny(text, "*?")
}

// briefSearch is the most work that an edit which may add a key does to tell that from a path.
// With more, a loop that adds keys such as *.example.com to one map would be quadratic.
const briefSearch = 1 << 10

// tryAsRead returns OK if a read would find a value at path, which has no Borrowed key.
// It returns NoMatch if that would find none, and otherwise the limit that has stopped it.
func (e *editor) tryAsRead(path *eval.Path) status.Code {
	meter := &e.resolver.Meter
	if path.Branches && e.op.makes() {
		meter.SetBudget(limit.Budget{Fixed: briefSearch, Grace: briefSearch})
	}
	found := false
	e.evaluator.SkipBadJSON = true
	f := e.evaluator.Run(e.root, path, nil, func(value.Node) eval.Verdict {
		found = true
		return eval.Stop
	})

	// This was no part of the edit, which must start afresh.
	e.evaluator.Reset()
	e.resolver.Branched = false
	e.resolver.CloseListings(0)
	meter.SetBudget(limit.Default)

	switch {
	case found || f.Code == status.Sealed && f.Segments == len(path.Segments):
		return status.OK
	case f.Code.Class() == status.OverLimit:
		return f.Code
	}
	return status.NoMatch
}

// After a branch, Delete passes over a struct that lacks a name, but only if some other value has
// that name. The same goes for any value that lacks a name which is written as for another tool.

// names holds what has become of the names in a search.
type names struct {
	had     map[*keys.Key]bool // false if only values that lack it have been met
	lacking []*placeError      // for each name, the first such value
}

// note records the outcome of the last step, which has looked for k in parent, of type t.
func (n *names) note(f *finder, k *keys.Key, parent value.Node, t *value.Type, code status.Code) {
	lacks := lacksField(t, code)
	has := code == status.OK || code.Absent() && t.Fields() != nil
	if k.Foreign && code != status.OK {
		lacks, has = true, false
		code = status.ForeignStep
	}
	if !lacks && !has {
		return
	}

	had, isKnown := n.had[k]
	if had || isKnown && lacks {
		return
	}
	if n.had == nil {
		n.had = map[*keys.Key]bool{}
	}
	n.had[k] = has
	if lacks {
		p := f.keepPlaceAt(len(f.e.evaluator.Locations()) - 1)
		n.lacking = append(n.lacking, f.e.failStep(p, link{from: p, key: k}, failure.Failure{Code: code, Found: parent}))
	}
}

// lacksField reports whether code says that a struct of type t has no such field to be edited.
func lacksField(t *value.Type, code status.Code) bool {
	if t.IsWrapper() && t.Codec.Marshals() {
		return false // A time, say, is a struct only to Go.
	}
	return code == status.NoField || code == status.Unexported || code == status.Ambiguous
}

// check fails for the first name that nothing has had.
func (n *names) check() *placeError {
	for _, err := range n.lacking {
		if !n.had[err.step.key] {
			return err
		}
	}
	return nil
}

// A root may hold its keys in another form than the path takes it for.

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
