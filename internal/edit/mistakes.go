package edit

import (
	"reflect"
	"strings"

	"github.com/safe/safe/internal/eval"
	"github.com/safe/safe/internal/failure"
	"github.com/safe/safe/internal/fields"
	"github.com/safe/safe/internal/keys"
	"github.com/safe/safe/internal/limit"
	"github.com/safe/safe/internal/rawjson"
	"github.com/safe/safe/internal/status"
	"github.com/safe/safe/internal/syntax"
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

// After a branch, Delete and Rename pass over a struct that lacks a name, but only if some other
// value has that name. The same goes for any value that lacks a name which is written as for another tool.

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

// A key may be absent as it is spelt, though the container's own library would find it. To delete
// it would then leave the value, and to set it would add a second.

// checkNearMiss refuses the step l, whose key the container c lacks, if that is such a key.
func (e *editor) checkNearMiss(c *container, l link) *placeError {
	meant, isNear := e.meantKey(c.node, c.typ, l.key)
	if !isNear {
		return nil
	}
	err := e.stepFailure(c, l, nil, status.NearMiss)
	err.step.listed = false
	err.meant = spell(&meant)
	return err
}

// checkNearMiss is the same for the last step of the search, which is at.
func (f *finder) checkNearMiss(at *value.Location) *placeError {
	k := at.Key
	if k.Mode.Has(keys.Descent) {
		return nil // Most containers that it comes to are not meant at all.
	}
	parent, t, code := f.e.resolver.ContainerFor(at.Parent, k.Name)
	if code != status.OK {
		return nil
	}
	meant, isNear := f.e.meantKey(parent, t, k)
	if !isNear {
		return nil
	}
	p := f.keepPlaceAt(len(f.e.evaluator.Locations()) - 1)
	if p == nil || f.e.stopsAt(p) {
		return nil
	}
	err := f.e.failStep(p, link{from: p, key: k}, failure.Failure{Code: status.NearMiss, Found: parent})
	err.meant = spell(&meant)
	return err
}

// meantKey returns the key that k was probably meant to be in n, which is of type t and has no
// such key. It reports whether there is one.
func (e *editor) meantKey(n value.Node, t *value.Type, k *keys.Key) (keys.Key, bool) {
	goType := n.GoType()
	switch {
	case !k.IsName || goType == nil:
		return keys.Key{}, false
	case t.Fields() != nil:
		return e.meantInStruct(n, t.Fields(), k)
	case isHeader(goType):
		canonical := keys.Keep(canonicalKey(k.Name))
		return canonical, e.hasKey(n, t, canonical)
	case t.IsPairs() || goType.Kind() == reflect.Map && goType.Key().Kind() == reflect.Interface:
		token := keys.Token(k.Name)
		return token, token.IsIndex && e.hasKey(n, t, token)
	}
	return keys.Key{}, false
}

// meantInStruct is meantKey for a struct with those fields. Unless it has an inline map, a name
// that it lacks is an error already.
func (e *editor) meantInStruct(n value.Node, table *fields.Table, k *keys.Key) (keys.Key, bool) {
	scope := k.Mode.Scope()
	inline := table.Maps(scope)
	if len(inline) == 0 {
		return keys.Key{}, false
	}
	for _, name := range table.Names(scope) {
		if strings.EqualFold(name, k.Name) && name != k.Name && table.Lookup(name, scope).Problem == fields.None {
			return keys.Keep(name), true
		}
	}
	for _, index := range inline {
		field, _ := n.FieldAt(index)
		field, t, code := e.resolver.Indirect(field)
		if code != status.OK {
			continue
		}
		if meant, isNear := e.meantKey(field, t, k); isNear {
			return meant, true
		}
	}
	return keys.Key{}, false
}

// spell returns such a key as a message shows it.
func spell(meant *keys.Key) string {
	if meant.IsIndex {
		return "the integer " + meant.Name
	}
	return syntax.Quote(meant.Name)
}

// hasKey reports whether n, a container of type t, has the key k.
func (e *editor) hasKey(n value.Node, t *value.Type, k keys.Key) bool {
	if t.IsPairs() {
		return t.HasPair(n, &k)
	}
	_, code := e.resolver.Child(n, &k, new(value.Location))
	return code == status.OK
}

// isHeader reports whether t is http.Header or textproto.MIMEHeader. To import either would add
// much to every program.
func isHeader(t reflect.Type) bool {
	return t.Name() == "Header" && t.PkgPath() == "net/http" || t.Name() == "MIMEHeader" && t.PkgPath() == "net/textproto"
}

// canonicalKey returns the key under which those keep the header of that name: each word between
// hyphens has one capital. A name that is not valid is its own key.
func canonicalKey(name string) string {
	isInvalid := func(r rune) bool { return r <= ' ' || r > '~' || strings.ContainsRune(`"(),/:;<=>?@[\]{}`, r) }
	if strings.ContainsFunc(name, isInvalid) {
		return name
	}
	words := strings.Split(strings.ToLower(name), "-")
	for i, word := range words {
		if word != "" {
			words[i] = strings.ToUpper(word[:1]) + word[1:]
		}
	}
	return strings.Join(words, "-")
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
	root, code := rootOf(&e.resolver, bytes.Reflect())
	return code == status.OK && root.Kind() == rawjson.Null
}
